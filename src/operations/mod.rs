//! What an operation does at the machine. Each kind has a module, with its moves and with what its
//! passes are made of, which `estimate` turns into minutes.

pub mod boring;
pub mod drilling;
pub mod estimate;
pub mod facing;
pub mod heights;
mod kit;
pub mod milling;
mod nearest;
pub mod pocket;
mod routing;
pub mod sequence;
pub mod timing;
pub mod whole;

pub use kit::{Bit, Kit};
pub use nearest::nearest;
pub use routing::{RoutedPlan, feature_moves};

#[cfg(test)]
mod tests;

//! Sets the feed of each move by the stock that the tool really meets there.
//!
//! `schedule` follows a path through the stock of `swept`, and gives each stretch the feed that
//! `load` allows. `plans` does that for every operation of a plan, in running order.

mod load;
mod plans;
mod schedule;
mod swept;

pub use load::steady_feed;
pub use plans::{for_feature, for_pockets, for_whole};

#[cfg(test)]
mod tests;

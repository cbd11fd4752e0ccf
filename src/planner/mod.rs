//! From a searched job and a set of tools to a process plan: its setups, its order, and its reasons
//! in words.

mod assemble;
pub mod buying;
mod calibration;
mod explain;
mod numbers;
pub mod race;
mod warnings;
pub mod whole;

pub use assemble::process_plan;
pub use calibration::{correction_for, correction_for_whole};
pub use explain::Explainer;
pub use warnings::{fewer_warning, problem_warnings};

#[cfg(test)]
mod accuracy;
#[cfg(test)]
mod shop_tests;
#[cfg(test)]
mod tests;

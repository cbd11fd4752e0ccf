//! Choosing the tools: the two models that price a set, and the searches for the best one.
//!
//! In here a pocket is a row of the batch, and a tool is an index in the library, so that a list of
//! tools is in cutting order. The planner turns the outcome into a process plan, which has ids
//! instead.

pub mod advice;
mod caches;
mod combination;
mod evaluation;
mod paper;
mod problem;
pub mod search;
mod shop;
mod study;
mod tool_sets;
pub mod whole;

pub use caches::Caches;
pub use combination::Combination;
pub use evaluation::{Evaluation, Shortfall, Standing};
pub use problem::Problem;
pub use shop::MAX_LOADED;
pub use study::{PocketBest, PocketStudy};
pub use tool_sets::{Role, Verdict};

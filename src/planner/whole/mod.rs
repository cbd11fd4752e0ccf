//! From a selection of ways to the plan for whole parts.
//!
//! `assemble` makes a plan with estimates, and `left` and `warnings` put into words what it does
//! not do. `prove` gives it moves, which `descents` softens, and checks them. `settle` times its
//! close rivals, `totals` adds up its figures, `quote` holds them against others, and `solution`
//! takes those steps in turn.

mod assemble;
mod buying;
mod descents;
mod left;
mod prove;
mod quote;
mod settle;
mod solution;
mod totals;
mod warnings;

pub use assemble::{placed, zero_of};
pub use buying::shop_for;

pub use solution::{Solution, best_solution, find_tools, optimum, solution, with_tools};

#[cfg(test)]
pub use settle::Entrant;

#[cfg(test)]
mod tests;

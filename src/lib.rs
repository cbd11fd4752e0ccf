//! Picks the best set of end mills for roughing a part's 2.5D pockets.
//!
//! ```
//! let mut job = millpick::Job::open("sample:bracket", "sample:paper-tools")?;
//! job.set("model", "shop")?.set("count", "2")?;
//! let solution = job.solve()?;
//! assert!(solution.proven_optimal && solution.unfinished.is_empty());
//! println!("{:?}: {:.1} min", solution.tools, solution.minutes);
//! # Ok::<(), millpick::Error>(())
//! ```

// Each module imports only from those above it. docs/architecture.md has the map, and a test holds it.
mod text;

mod error;

mod files;
mod units;

mod geometry;

mod part;
mod tool;

mod shop;

mod settings;

mod import;
mod job;

mod reach;
mod samples;

mod model;

mod search;

mod plan;

mod report;
mod toolpath;

mod config;
mod export;

mod crib;

mod solver;

mod tui;

mod api;
mod cli;

#[cfg(test)]
mod testing;

pub use api::{Job, Solution};
pub use cli::run;
pub use error::Error;

//! The bench. `panes` lays out the four panes and gives each its keys; each has a file of its own.

mod features;
mod panes;
mod picture;
mod population;
mod preview;
mod progress;
mod tools;
mod viewport;

pub use panes::Bench;

//! From a job's parts to workpieces: the stock, how it is held, and what is cut in each setup. None
//! of it depends on which tools are chosen, only on how long the longest are.
//!
//! `stock` sizes the blank. `setups` decides what each side does and where the jaws are, `zones`
//! and `slopes` turn the features of one side into zones, and `tabs` places the tabs.
//! `splits` shares deep work between the sides, and `datum` and `holding` prepare for the second.

mod datum;
mod holding;
mod outlines;
mod setups;
mod slopes;
mod splits;
mod stock;
mod tabs;
mod zones;

pub use holding::needs_soft_jaws;
pub use setups::workpiece;
pub use tabs::tab_at;

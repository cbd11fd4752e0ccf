//! Milling a zone of a whole part to size: roughing, floors, walls, slopes, and cutting round.
//!
//! `survey` says which tools fit a zone and how much of its wall each finishes, and `estimate`
//! sizes their work, both from the zone's rim alone. `clearing`, `walls` and `slopes` make the
//! moves, on the loops and passes of `pocket`, and `tabs` lifts them over the tabs.

mod clearing;
pub mod estimate;
mod passes;
pub mod slopes;
mod survey;
mod tabs;
mod walls;

pub use clearing::Miller;
pub use survey::{Finish, Survey};

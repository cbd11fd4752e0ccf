//! Regions bounded by lines and arcs, and what a round cutter reaches in them.

mod arc_offset;
mod arrangement;
mod body;
mod bounds;
mod chain;
mod clearance;
mod edge;
mod figures;
mod index;
mod nest;
pub mod polygon;
pub mod raster;
mod refit;
mod region;
mod rim;
mod ring;
mod room;
mod sweep;
mod validate;

#[cfg(test)]
pub mod random;
#[cfg(test)]
mod tests;

pub use arrangement::{Arrangement, SNAP, Side, Winding, crossings};
pub use body::{Body, Facet, corners_of_box, place};
pub use bounds::Bounds;
pub use chain::chain;
pub use edge::Edge;
pub use figures::SweepFigures;
pub use index::{BoxIndex, EdgeIndex};
pub use nest::containers;
pub use refit::Fit;
pub use region::{Region, Shape};
pub use rim::{Probe, Rim, Span, Stretch};
pub use ring::{Path, Ring, Vertex, edges_of};
pub use sweep::{Gauge, Sweep, Sweeper};
pub use validate::{contacts, validate_ring};

pub use glam::DVec3 as Point3;
pub type Point = glam::DVec2;

/// Named tolerances, in millimetres.
pub mod tolerance {
    /// Points nearer than this are one point.
    pub const SAME_POINT: f64 = 1e-4;
    /// An arc that leaves its chord by less than this is a line.
    pub const STRAIGHT: f64 = 1e-5;
    /// Taken off a tool's radius, so that a tool as wide as a slot enters it and offsets avoid
    /// exact ties.
    pub const FIT: f64 = 0.002;
    /// How far a chord may leave its arc where polygons stand in for arcs.
    pub const CHORD: f64 = 2e-4;
    /// No coordinate or length may be larger: beyond it a double cannot hold the tolerances above.
    pub const FARTHEST: f64 = 1e7;
}

/// A position as messages give it.
pub fn position(point: Point) -> String {
    format!(
        "({}, {})",
        crate::text::trimmed(point.x, 2),
        crate::text::trimmed(point.y, 2)
    )
}

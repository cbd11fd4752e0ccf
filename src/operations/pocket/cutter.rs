//! One tool in one pocket, with the rules for entering that the moves and the estimate share.

use crate::{
    domain::{CuttingData, Machine},
    operations::heights::APPROACH,
};

/// A helix's radius, as a share of the tool's flat end. Under a half, it leaves no core.
const HELIX_RADIUS: f64 = 0.4;
/// With less room than this share of the diameter, the tool ramps instead.
const MIN_HELIX_RADIUS: f64 = 0.15;
/// Where it cannot ramp either, a helix as tight as this is still gentler than a plunge.
const TIGHT_HELIX_RADIUS: f64 = 0.05;
/// A ramp turns back after this many diameters at most.
const MAX_RAMP_LENGTH: f64 = 3.0;

pub struct Cutter<'a> {
    pub diameter: f64,
    /// Less than the diameter for a bull nose.
    pub flat_diameter: f64,
    /// How high the bull noses of the plan leave stock at the foot of a wall.
    pub fillet: f64,
    /// Whether it may go straight down where a tool has been, and so into that fillet.
    pub may_sink: bool,
    pub data: &'a CuttingData,
    pub machine: &'a Machine,
    pub top: f64,
    pub depth: f64,
}

impl Cutter<'_> {
    pub fn height(&self) -> f64 {
        self.depth - self.top
    }

    pub fn passes(&self) -> f64 {
        self.data.passes(self.height())
    }

    /// The depth of a full pass.
    pub fn step(&self) -> f64 {
        self.data.stepdown.min(self.height())
    }

    /// The helix that fits where the tool's centre has this much room, if one does. A tighter one
    /// will do where the loop is too short to ramp along.
    pub fn helix_radius(&self, room: f64, can_ramp: bool) -> Option<f64> {
        let least = if can_ramp {
            MIN_HELIX_RADIUS
        } else {
            TIGHT_HELIX_RADIUS
        };
        Some(room.min(HELIX_RADIUS * self.flat_diameter))
            .filter(|&radius| radius >= least * self.diameter)
    }

    /// How far a ramp runs out before it turns back.
    pub fn ramp_length(&self) -> f64 {
        (self.step() / self.data.ramp_slope / 2.0).min(MAX_RAMP_LENGTH * self.diameter)
    }

    /// Up from the floor, across and down again.
    pub fn hop_minutes(&self, distance: f64) -> f64 {
        let sink = self
            .machine
            .move_minutes(APPROACH + self.depth - self.top, self.data.feed);
        2.0 * self
            .machine
            .rapid_minutes(self.machine.safe_height + self.depth)
            + self.machine.rapid_minutes(distance)
            + sink
    }
}

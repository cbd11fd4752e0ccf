//! One thing to be cut out of a part.

use std::sync::Arc;

use crate::{
    error::{Error, Result},
    geometry::Region,
};

/// Floors nearer than this, in millimetres, are one level.
pub const SAME_LEVEL: f64 = 1e-4;
const MAX_DEPTH: f64 = 10_000.0;
const MAX_WEIGHT: f64 = 1e6;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum FeatureKind {
    #[default]
    Pocket,
    /// Round, and small enough to drill. It is milled like a pocket only if it is switched on.
    Hole,
}

/// How a feature ends, beyond what its region and its depth say.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Ends {
    pub is_through: bool,
    /// Of the drill's point under a hole, in degrees.
    pub point_angle: Option<f64>,
    pub countersink: Option<Countersink>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Countersink {
    pub diameter: f64,
    /// Between its opposite sides, in degrees.
    pub angle: f64,
}

impl Countersink {
    /// Of the ring that it takes from the mouth of a hole of this diameter.
    pub fn volume(self, hole: f64) -> f64 {
        let width = (self.diameter - hole) / 2.0;
        let height = width / (self.angle / 2.0).to_radians().tan();
        std::f64::consts::PI * (hole + 2.0 * width / 3.0) * width * height / 2.0
    }
}

/// The paper's sub-feature: a region to clear between two levels, both measured down from the top
/// of the stock.
#[derive(Debug, Clone, PartialEq)]
pub struct Feature {
    pub name: String,
    pub kind: FeatureKind,
    pub ends: Ends,
    pub region: Arc<Region>,
    pub top: f64,
    pub depth: f64,
    /// The paper's ω.
    pub weight: f64,
    /// The index, in the same part, of the feature in whose floor this one lies.
    pub parent: Option<usize>,
    pub selected: bool,
    pub note: String,
}

impl Feature {
    pub fn height(&self) -> f64 {
        self.depth - self.top
    }

    pub(super) fn check(&self) -> Result<()> {
        let fault = if !(self.depth > 0.0 && self.depth <= MAX_DEPTH) {
            Error::new(format!(
                "the depth is {}, but must be above 0 and at most {MAX_DEPTH} mm",
                self.depth
            ))
            .fix("Give it as a positive distance down from the top of the stock")
        } else if !(self.top >= 0.0 && self.top < self.depth) {
            Error::new(format!(
                "it starts {} mm down, but its floor is {} mm down",
                self.top, self.depth
            ))
            .fix("Measure both down from the top of the stock, with the floor the lower")
        } else if !(self.weight > 0.0 && self.weight <= MAX_WEIGHT) {
            Error::new(format!(
                "the weight is {}, but must be above 0 and at most {MAX_WEIGHT}",
                self.weight
            ))
            .fix("Use 1 for an ordinary pocket")
        } else {
            return Ok(());
        };
        Err(fault.at(pocket_named(&self.name)))
    }
}

/// A feature as a file gives it, before it is known which other it lies in.
#[derive(Debug, Clone)]
pub struct FeatureDraft {
    pub name: String,
    pub kind: FeatureKind,
    pub ends: Ends,
    pub region: Arc<Region>,
    /// When absent: the floor of the pocket that it lies in, or else the top of the stock.
    pub top: Option<f64>,
    pub depth: f64,
    pub weight: f64,
    pub parent: Option<String>,
    pub selected: bool,
    pub note: String,
}

impl FeatureDraft {
    pub fn new(name: String, region: Region, depth: f64) -> Self {
        Self {
            name,
            kind: FeatureKind::Pocket,
            ends: Ends::default(),
            region: Arc::new(region),
            top: None,
            depth,
            weight: 1.0,
            parent: None,
            selected: true,
            note: String::new(),
        }
    }
}

/// How an error names a pocket as its place.
pub fn pocket_named(name: &str) -> String {
    format!("pocket \"{name}\"")
}

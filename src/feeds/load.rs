//! What the front half of a cutter meets, and the feed that this allows.
//!
//! A tool's feed and stepdown are those of its *rated slot*. At no feed is the chip thicker than
//! there, nor the mean force by Kienzle's law greater, nor the removal rate.

use std::{array, f64::consts::PI, sync::LazyLock};

use super::swept::Swept;
use crate::{
    domain::{LoadedTool, Material},
    geometry::{Point, Point3},
};

const PROBES: usize = 24;
/// Stock that reaches less far into the tool, or stands less high, is rounding.
const SKIN: f64 = 0.008;

/// From the right of the way round to its left, as directions for a tool that goes along X.
static AROUND: LazyLock<[Point; PROBES]> = LazyLock::new(|| {
    array::from_fn(|probe| Point::from_angle((probe as f64 + 0.5) * PI / PROBES as f64 - PI / 2.0))
});

/// Each but `chip` is a share of the rated slot's, at the rated feed.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Load {
    /// The thickest chip, over the feed for each tooth.
    pub chip: f64,
    pub force: f64,
    pub rate: f64,
}

impl Load {
    pub fn is_air(self) -> bool {
        self.rate == 0.0
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            chip: self.chip.max(other.chip),
            force: self.force.max(other.force),
            rate: self.rate.max(other.rate),
        }
    }
}

/// One tool in one material.
pub struct Gauge {
    radius: f64,
    stepdown: f64,
    /// The force grows with the feed to this power.
    exponent: f64,
    /// For each probe, its share of the rated slot's force and rate.
    shares: [(f64, f64); PROBES],
}

impl Gauge {
    pub fn new(loaded: &LoadedTool, material: &Material) -> Self {
        let exponent = (1.0 - material.mc).max(0.1);
        let force: f64 = AROUND.iter().map(|probe| probe.x.powf(exponent)).sum();
        let rate: f64 = AROUND.iter().map(|probe| probe.x).sum();
        Self {
            radius: loaded.tool.diameter / 2.0 - SKIN,
            stepdown: loaded.cutting.stepdown,
            exponent,
            shares: AROUND.map(|probe| (probe.x.powf(exponent) / force, probe.x / rate)),
        }
    }

    /// With its tip at a point, going in a direction.
    pub fn load(&self, stock: &Swept, tip: Point3, direction: Point) -> Load {
        let mut load = Load::default();
        for (probe, (force, rate)) in AROUND.iter().zip(self.shares) {
            let height = stock.height_over(
                tip.truncate() + direction.rotate(*probe) * self.radius,
                -tip.z,
            );
            if height > SKIN {
                // The stock may go on to just short of the next probe.
                load.chip = load
                    .chip
                    .max((probe.x + probe.y.abs() * PI / PROBES as f64).min(1.0));
                load.force += force * height / self.stepdown;
                load.rate += rate * height / self.stepdown;
            }
        }
        load
    }

    /// Whether there is no stock under the tool, down to its tip.
    pub fn is_clear(&self, stock: &Swept, tip: Point3) -> bool {
        let ring = |share: f64| {
            AROUND
                .iter()
                .flat_map(move |&probe| [probe * share, -probe * share])
        };
        let mut probes = ring(self.radius)
            .chain(ring(self.radius / 2.0))
            .chain([Point::ZERO]);
        probes.all(|probe| stock.height_over(tip.truncate() + probe, -tip.z) <= SKIN)
    }

    /// The most that the rated feed may be multiplied by.
    pub fn allowed(&self, load: Load) -> f64 {
        (1.0 / load.chip)
            .min(load.force.powf(-1.0 / self.exponent))
            .min(1.0 / load.rate)
    }
}

//! Machines and materials, and the speeds and feeds that they give a tool.

mod cutting;

use std::{ops::RangeInclusive, sync::LazyLock};

pub use cutting::{CuttingData, preset_for};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    error::{Error, Result},
    text, units,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub name: String,
    pub max_rpm: f64,
    pub min_rpm: f64,
    pub max_feed: f64,
    pub rapid: f64,
    pub acceleration: f64,
    pub power: f64,
    pub tool_change: f64,
    pub tool_load: f64,
    pub rate: f64,
    pub correction: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Material {
    pub name: String,
    pub speed: f64,
    pub feed_at_6: f64,
    pub feed_at_12: f64,
    pub kc1: f64,
    pub mc: f64,
    pub stepover: f64,
    pub stepdown: f64,
    pub ramp: f64,
    pub life: f64,
    pub taylor: f64,
}

/// One number of a profile. Its help gives its unit.
pub struct Figure<P> {
    pub key: &'static str,
    pub help: &'static str,
    field: fn(&mut P) -> &mut f64,
    range: RangeInclusive<f64>,
}

const fn figure<P>(
    key: &'static str,
    help: &'static str,
    field: fn(&mut P) -> &mut f64,
    range: RangeInclusive<f64>,
) -> Figure<P> {
    Figure { key, help, field, range }
}

impl<P: Clone> Figure<P> {
    pub fn get(&self, profile: &P) -> f64 {
        *(self.field)(&mut profile.clone())
    }

    pub fn set(&self, profile: &mut P, typed: &str) -> Result<()> {
        *(self.field)(profile) = self.checked(units::parse_number(typed)?)?;
        Ok(())
    }

    fn checked(&self, value: f64) -> Result<f64> {
        units::within(value, &self.range, "")
    }
}

/// A named set of figures that is built in, and that a crib may override.
pub trait Profile: Clone + PartialEq + Serialize + DeserializeOwned + 'static {
    const NOUN: &'static str;
    const FIGURES: &'static [Figure<Self>];

    fn built_in() -> &'static [Self];
    fn name(&self) -> &str;
    fn rename(&mut self, name: &str);

    /// What no one figure's range can say.
    fn check_together(&self) -> Result<()> {
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let each =
            |figure: &Figure<Self>| figure.checked(figure.get(self)).map(drop).map_err(|error| error.at(figure.key));
        Self::FIGURES
            .iter()
            .try_for_each(each)
            .and_then(|()| self.check_together())
            .map_err(|error| error.at(format!("{} \"{}\"", Self::NOUN, self.name())))
    }

    fn figure(key: &str) -> Result<&'static Figure<Self>> {
        Self::FIGURES.iter().find(|figure| figure.key == key.replace('-', "_")).ok_or_else(|| {
            Error::new(format!("a {} has no figure \"{key}\"", Self::NOUN))
                .fix(text::suggestion(key, Self::FIGURES.iter().map(|figure| figure.key)))
        })
    }

    /// By its name, or by a part of it that only one has.
    fn find(profiles: &[Self], name: &str) -> Result<Self> {
        let plain = |name: &str| {
            name.to_lowercase()
                .replace(['-', '_', '\u{a0}'], " ")
                .replace("aluminum", "aluminium")
                .replace("center", "centre")
        };
        let exact = profiles.iter().find(|profile| plain(profile.name()) == plain(name));
        let partial: Vec<&Self> =
            profiles.iter().filter(|profile| plain(profile.name()).contains(&plain(name))).collect();
        exact.or(partial.first().copied().filter(|_| partial.len() == 1)).cloned().ok_or_else(|| {
            Error::new(format!("there is no {} \"{name}\"", Self::NOUN))
                .fix(text::suggestion(name, profiles.iter().map(Self::name)))
        })
    }
}

#[derive(Deserialize)]
struct BuiltIn {
    machines: Vec<Machine>,
    materials: Vec<Material>,
}

#[expect(clippy::expect_used, reason = "the file is compiled in, and a test reads it")]
static BUILT_IN: LazyLock<BuiltIn> =
    LazyLock::new(|| toml::from_str(include_str!("../../samples/profiles.toml")).expect("valid profiles"));

impl Profile for Machine {
    const NOUN: &'static str = "machine";
    #[rustfmt::skip]
    const FIGURES: &'static [Figure<Self>] = &[
        figure("max_rpm", "Fastest spindle speed, rpm", |m| &mut m.max_rpm, 100.0..=200_000.0),
        figure("min_rpm", "Slowest spindle speed, rpm", |m| &mut m.min_rpm, 0.0..=200_000.0),
        figure("max_feed", "Fastest cutting feed, mm/min", |m| &mut m.max_feed, 10.0..=200_000.0),
        figure("rapid", "Rapid traverse, mm/min", |m| &mut m.rapid, 10.0..=200_000.0),
        figure("acceleration", "Axis acceleration, mm/s²", |m| &mut m.acceleration, 1.0..=50_000.0),
        figure("power", "Spindle power at the cutter, kW", |m| &mut m.power, 0.01..=500.0),
        figure("tool_change", "One tool change, seconds", |m| &mut m.tool_change, 0.0..=36_000.0),
        figure("tool_load", "Setting and loading one tool for a batch, minutes", |m| &mut m.tool_load, 0.0..=600.0),
        figure("rate", "Cost of one hour", |m| &mut m.rate, 0.01..=1e7),
        figure("correction", "Measured over estimated cutting and moving time", |m| &mut m.correction, 0.1..=10.0),
    ];

    fn built_in() -> &'static [Self] {
        &BUILT_IN.machines
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn rename(&mut self, name: &str) {
        self.name = name.into();
    }

    fn check_together(&self) -> Result<()> {
        if self.min_rpm > self.max_rpm { Err(Error::new("min_rpm is above max_rpm").fix("Lower it")) } else { Ok(()) }
    }
}

impl Profile for Material {
    const NOUN: &'static str = "material";
    #[rustfmt::skip]
    const FIGURES: &'static [Figure<Self>] = &[
        figure("speed", "Cutting speed, m/min", |m| &mut m.speed, 1.0..=5000.0),
        figure("feed_at_6", "Feed per tooth at Ø6.35, mm", |m| &mut m.feed_at_6, 0.001..=5.0),
        figure("feed_at_12", "Feed per tooth at Ø12.7, mm", |m| &mut m.feed_at_12, 0.001..=5.0),
        figure("kc1", "Specific cutting force for a 1 mm chip, N/mm²", |m| &mut m.kc1, 1.0..=10_000.0),
        figure("mc", "Kienzle's exponent", |m| &mut m.mc, 0.0..=1.0),
        figure("stepover", "Stepover, as a share of the diameter", |m| &mut m.stepover, 0.02..=1.0),
        figure("stepdown", "Stepdown, as a share of the diameter", |m| &mut m.stepdown, 0.02..=5.0),
        figure("ramp", "Angle of helix and ramp entries, degrees", |m| &mut m.ramp, 0.2..=45.0),
        figure("life", "Tool life at the cutting speed, minutes", |m| &mut m.life, 0.1..=100_000.0),
        figure("taylor", "Taylor's exponent", |m| &mut m.taylor, 0.05..=1.0),
    ];

    fn built_in() -> &'static [Self] {
        &BUILT_IN.materials
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn rename(&mut self, name: &str) {
        self.name = name.into();
    }
}

impl Machine {
    /// Minutes for a rapid from rest to rest.
    pub fn rapid_minutes(&self, distance: f64) -> f64 {
        self.move_minutes(distance, self.rapid)
    }

    /// Minutes for a straight move from rest to rest, which a short one spends wholly on speeding up and slowing down.
    pub fn move_minutes(&self, distance: f64, feed: f64) -> f64 {
        self.minutes_between(distance, 0.0, feed)
    }

    /// The same, for a move that starts and ends at `slow`.
    pub fn minutes_between(&self, distance: f64, slow: f64, feed: f64) -> f64 {
        let acceleration = self.acceleration * 3600.0;
        match distance * acceleration + slow * slow {
            peak_squared if peak_squared > feed * feed => (distance + (feed - slow).powi(2) / acceleration) / feed,
            peak_squared => 2.0 * (peak_squared.sqrt() - slow) / acceleration,
        }
    }

    /// The fastest feed round an arc of this radius.
    pub fn turning_feed(&self, radius: f64) -> f64 {
        (self.acceleration * 3600.0 * radius).sqrt()
    }
}

#[cfg(test)]
mod tests;

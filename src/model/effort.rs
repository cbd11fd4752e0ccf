//! Minutes and money for one tool's work in one pocket, estimated from the reach table.

use std::{
    f64::consts::{PI, TAU},
    iter::Sum,
    ops::{Add, Mul},
};

use serde::Serialize;

use crate::{job::Job, reach::PocketReach, settings::Goal, shop::CuttingData};

/// Rapids run this far above the stock, in millimetres.
pub const SAFE_HEIGHT: f64 = 5.0;
/// Feeding starts this far above a pocket's top.
pub const APPROACH: f64 = 1.0;
/// An entry starts this far above the stock that it goes into.
pub const ENTRY_GAP: f64 = 0.2;
/// A helix's radius, as a share of the tool's diameter. Under a half, it leaves no core.
pub const HELIX_RADIUS: f64 = 0.4;
/// With less room than this share of the diameter, the tool ramps instead.
pub const TIGHTEST_HELIX: f64 = 0.15;

/// Where the time goes, in minutes, and the tool wear, in money.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Effort {
    pub cutting: f64,
    pub moving: f64,
    pub changing: f64,
    pub loading: f64,
    pub wear: f64,
}

impl Effort {
    pub fn minutes(&self) -> f64 {
        self.cutting + self.moving + self.changing + self.loading
    }

    pub fn cost(&self, hourly_rate: f64) -> f64 {
        self.minutes() * hourly_rate / 60.0 + self.wear
    }
}

impl Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cutting: self.cutting + other.cutting,
            moving: self.moving + other.moving,
            changing: self.changing + other.changing,
            loading: self.loading + other.loading,
            wear: self.wear + other.wear,
        }
    }
}

impl Mul<f64> for Effort {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        Self {
            cutting: self.cutting * by,
            moving: self.moving * by,
            changing: self.changing * by,
            loading: self.loading * by,
            wear: self.wear * by,
        }
    }
}

impl Sum for Effort {
    fn sum<I: Iterator<Item = Self>>(efforts: I) -> Self {
        efforts.fold(Self::default(), Add::add)
    }
}

/// What is made least: a price for each minute, and a weight for wear.
#[derive(Debug, Clone, Copy)]
pub struct Tariff {
    pub per_minute: f64,
    pub per_wear: f64,
}

impl Tariff {
    pub fn new(goal: Goal, hourly_rate: f64) -> Self {
        match goal {
            Goal::Cost => Self { per_minute: hourly_rate / 60.0, per_wear: 1.0 },
            Goal::Time => Self { per_minute: 1.0, per_wear: 0.0 },
        }
    }

    pub fn price(self, effort: Effort) -> f64 {
        self.per_minute * effort.minutes() + self.per_wear * effort.wear
    }
}

/// What one pass through a pocket is made of.
struct Pass {
    /// Along loops and the links between them.
    length: f64,
    /// Times that the tool all but stops.
    stops: f64,
    /// Places where it must dig its own way down.
    entries: f64,
    /// Separate patches, each cut to depth before the next.
    visits: f64,
    /// Times that it lifts out within a patch.
    lifts: f64,
    /// Half the width of the centre region.
    room: f64,
}

#[derive(Clone, Copy)]
pub struct Estimator<'a> {
    pub job: &'a Job,
    pub table: &'a [PocketReach],
    /// One for each tool.
    pub cutting: &'a [CuttingData],
}

impl Estimator<'_> {
    /// For the whole batch.
    pub fn cut(&self, pocket: usize, before: Option<usize>, tool: usize) -> Effort {
        let (data, machine, cutter) = (&self.cutting[tool], &self.job.settings.machine, &self.job.tools[tool]);
        let feature = &self.job.part.pockets()[pocket];
        let pass = match before.filter(|&before| self.table[pocket].tools[before].loops > 0) {
            Some(before) => self.rest_pass(pocket, before, tool),
            None => self.first_pass(pocket, tool),
        };
        let (height, passes) = (feature.height(), data.passes(feature.height()));
        let along = pass.stops * machine.move_minutes(pass.length / pass.stops, data.feed);
        let descent = height + passes * ENTRY_GAP;
        let radius = pass.room.min(HELIX_RADIUS * cutter.diameter);
        let entry = if self.table[pocket].tools[tool].length < cutter.diameter {
            descent / data.plunge
        } else {
            let turning = if radius > 0.5 * HELIX_RADIUS * cutter.diameter {
                (3600.0 * machine.acceleration * radius).sqrt()
            } else {
                f64::INFINITY
            };
            (descent / data.ramp_slope + passes * TAU * radius) / data.feed.min(turning)
        };
        let cutting = passes * along + pass.entries * entry;

        let hop = machine.rapid_minutes(0.7 * feature.region.bounds().size().length() / pass.visits.sqrt());
        let in_and_out = |depth: f64| {
            machine.rapid_minutes(SAFE_HEIGHT + feature.top - APPROACH)
                + machine.rapid_minutes(SAFE_HEIGHT + feature.top + depth)
                + hop
        };
        let sinking = passes * machine.move_minutes((APPROACH + height) / passes, data.feed);
        let lift = in_and_out(height / 2.0) + machine.move_minutes(APPROACH + height / 2.0, data.feed);
        let moving = pass.visits * in_and_out(height)
            + (pass.visits - pass.entries).max(0.0) * sinking
            + passes * pass.lifts * lift;
        let once = Effort { cutting, moving, wear: cutter.price() * cutting / data.life, ..Effort::default() };
        once * (machine.correction * self.job.part.quantity_of(pocket))
    }

    /// One tool change for each of this many parts, and loading the tool once.
    pub fn fitting(&self, parts: f64) -> Effort {
        let machine = &self.job.settings.machine;
        Effort { changing: parts * machine.tool_change / 60.0, loading: machine.tool_load, ..Effort::default() }
    }

    /// Loops a stepover apart, each shorter than the last as a rectangle's are.
    fn first_pass(&self, pocket: usize, tool: usize) -> Pass {
        let (reach, stepover) = (&self.table[pocket].tools[tool], self.cutting[tool].stepover);
        let loops = f64::from(reach.loops.max(1));
        let holes = f64::from(reach.holes);
        let shrinking = TAU * (loops - holes) + (4.0 / PI - 1.0) * reach.corner_turn;
        let room = 2.0 * reach.centre_area
            / (reach.length + (reach.length.powi(2) - 2.0 * shrinking * reach.centre_area).max(0.0).sqrt()).max(1e-9);
        let rings = (room / stepover).floor() + 1.0;
        let length = if holes == 0.0 {
            rings * reach.length - shrinking * stepover * rings * (rings - 1.0) / 2.0
        } else {
            (reach.centre_area / stepover + reach.length / 2.0).max(reach.length)
        };
        let is_open = self.job.part.pockets()[pocket].region.has_open_edge();
        Pass {
            length: length + 2.0 * (loops + holes) * (rings - 1.0) * stepover,
            stops: (f64::from(reach.corners.max(2)) + loops + holes) * rings,
            entries: if is_open { 0.0 } else { loops },
            visits: loops,
            lifts: 0.0,
            room,
        }
    }

    /// The part of the tool's centre region that lies beyond the one before, grown by the difference in radius.
    fn rest_pass(&self, pocket: usize, before: usize, tool: usize) -> Pass {
        let (wider, reach) = (&self.table[pocket].tools[before], &self.table[pocket].tools[tool]);
        let (stepover, growth) =
            (self.cutting[tool].stepover, (self.job.tools[before].diameter - self.job.tools[tool].diameter) / 2.0);
        let turn = TAU * (wider.loops as f64 - f64::from(wider.holes));
        let wall = (reach.length - wider.length - growth * (turn - wider.corner_turn)).clamp(0.0, reach.length);
        let grown = wider.centre_area + wider.length * growth + turn * growth * growth / 2.0;
        let area = (reach.centre_area - grown).clamp(0.0, (reach.reach_area - wider.reach_area).max(0.0));
        // A neck has a corner at each mouth, and is one patch.
        let necks =
            (wider.loops as f64 - reach.loops as f64 + f64::from(reach.holes) - f64::from(wider.holes)).max(0.0);
        let entries = reach.loops.saturating_sub(wider.loops) as f64;
        let visits = (f64::from(wider.corners) - necks + entries).max(1.0);
        let length = (area / stepover + wall / 2.0).max(wall);
        let rings = length / wall.max(1e-9);
        Pass { length: 1.7 * length, stops: 2.5 * visits * rings.max(1.0), entries, visits, lifts: 0.0, room: 0.0 }
    }
}

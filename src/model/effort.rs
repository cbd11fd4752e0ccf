//! Minutes and money for one tool's work in one pocket, estimated from the reach table.
//!
//! The bare factors were fitted to the time of real toolpaths; `toolpath/accuracy.rs` measures the fit.

use std::{
    f64::consts::{FRAC_PI_2, PI, TAU},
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

/// How far a ramp runs out before it turns back, for a pass of this depth.
pub fn ramp_length(step: f64, data: &CuttingData, diameter: f64) -> f64 {
    (step / data.ramp_slope / 2.0).min(3.0 * diameter)
}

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
    /// Times round the centre region's arcs.
    laps: f64,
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
        let Some(before) = before.filter(|&before| self.table[pocket].tools[before].loops > 0) else {
            return self.effort(pocket, tool, self.first_pass(pocket, tool));
        };
        let [apart, together] = self.rest_passes(pocket, before, tool).map(|pass| self.effort(pocket, tool, pass));
        if together.minutes() < apart.minutes() { together } else { apart }
    }

    fn effort(&self, pocket: usize, tool: usize, pass: Pass) -> Effort {
        let (data, machine, cutter) = (&self.cutting[tool], &self.job.settings.machine, &self.job.tools[tool]);
        let feature = &self.job.part.pockets()[pocket];
        let (height, passes) = (feature.height(), data.passes(feature.height()));
        let along = pass.stops * machine.move_minutes(pass.length / pass.stops, data.feed);
        let cornering = if pass.laps > 0.0 { 0.9 * pass.laps * self.cornering(pocket, tool) } else { 0.0 };
        let entering = if pass.entries > 0.0 { pass.entries * self.entry(pocket, tool, pass.room) } else { 0.0 };
        let cutting = passes * (along + cornering) + entering;

        let hop = machine.rapid_minutes(0.7 * feature.region.bounds().size().length() / pass.visits.sqrt());
        let in_and_out = machine.rapid_minutes(SAFE_HEIGHT + feature.top - APPROACH)
            + machine.rapid_minutes(SAFE_HEIGHT + feature.depth);
        let sinking = passes * machine.move_minutes((APPROACH + height) / passes, data.feed);
        let moving = 1.1 * machine.rapid_minutes(self.table[pocket].travel) - self.shared_travel(pocket)
            + (pass.visits - 1.0) * hop
            + pass.visits * in_and_out
            + (pass.visits - pass.entries).max(0.0) * sinking;
        let once = Effort { cutting, moving, wear: cutter.price() * cutting / data.life, ..Effort::default() };
        once * (machine.correction * self.job.part.quantity_of(pocket))
    }

    /// For each of this many parts, one tool change and getting about the part; and loading the tool once.
    pub fn fitting(&self, parts: f64) -> Effort {
        let machine = &self.job.settings.machine;
        let part = &self.job.part;
        let tours: f64 =
            (0..self.table.len()).map(|pocket| self.shared_travel(pocket) * part.quantity_of(pocket)).sum();
        let moving = machine.correction * tours * parts / part.total_quantity();
        Effort { moving, changing: parts * machine.tool_change / 60.0, loading: machine.tool_load, ..Effort::default() }
    }

    /// A tool that visits few pockets has farther to go to each. So every tool is charged a share of the way to
    /// this one, unless it lies far out.
    fn shared_travel(&self, pocket: usize) -> f64 {
        0.25 * self.job.settings.machine.rapid_minutes(self.table[pocket].travel.min(500.0))
    }

    /// Loops a stepover apart, and the links between them.
    fn first_pass(&self, pocket: usize, tool: usize) -> Pass {
        let (reach, stepover) = (&self.table[pocket].tools[tool], self.cutting[tool].stepover);
        let (loops, holes) = (f64::from(reach.loops.max(1)), f64::from(reach.holes));
        // Each loop is shorter than the last, as a rectangle's are.
        let shrinking = TAU * (loops - holes) + (4.0 / PI - 1.0) * reach.corner_turn;
        let spare = (reach.length.powi(2) - 2.0 * shrinking * reach.centre_area).max(0.0);
        let room = 2.0 * reach.centre_area / (reach.length + spare.sqrt()).max(1e-9);
        let rings = (room / stepover).floor() + 1.0;
        // A fillet that the outer loop follows is a corner for the loops inside it.
        let corners =
            (1.1 * reach.corner_turn * rings + (TAU * loops - reach.corner_turn).max(0.0) * (rings - 1.0)) / FRAC_PI_2;
        let closed = Pass {
            length: (reach.centre_area / stepover + reach.length / 2.0).max(reach.length)
                + 2.2 * loops * (rings - 1.0) * stepover,
            stops: corners + 0.5 * (loops + holes) * rings,
            laps: 0.0,
            entries: loops,
            visits: loops,
            room,
        };
        if self.job.part.pockets()[pocket].region.has_open_edge() {
            // The loops run out into the air, and each is cut one way. The way back is at feed, or over the top if quicker.
            let (data, machine) = (&self.cutting[tool], &self.job.settings.machine);
            let wall = reach.length * self.table[pocket].wall_share;
            let (length, strokes) = ((reach.centre_area / stepover + wall / 2.0).max(wall), 2.0 * rings);
            let all_strokes = strokes * data.passes(self.job.part.pockets()[pocket].height());
            let hop = 2.0 * machine.rapid_minutes(SAFE_HEIGHT + self.job.part.pockets()[pocket].depth)
                + machine.rapid_minutes(length / strokes);
            return Pass {
                length: length + (1.0 - 1.0 / all_strokes) * (0.8 * length).min(strokes * hop * data.feed),
                entries: 0.0,
                ..closed
            };
        }
        Pass { laps: closed.length / reach.length.max(1e-9), ..closed }
    }

    /// The part of the tool's centre region that lies beyond the one before, grown by the difference in radius.
    /// It is cut patch by patch, or in laps that take in every patch.
    fn rest_passes(&self, pocket: usize, before: usize, tool: usize) -> [Pass; 2] {
        let (wider, reach) = (&self.table[pocket].tools[before], &self.table[pocket].tools[tool]);
        let growth = (self.job.tools[before].diameter - self.job.tools[tool].diameter) / 2.0;
        let turn = TAU * (f64::from(wider.loops) - f64::from(wider.holes));
        let wall = (reach.length - wider.length - growth * (turn - wider.corner_turn)).max(0.0).min(reach.length);
        let grown = wider.centre_area + wider.length * growth + turn * growth * growth / 2.0;
        let (left, radius) = (reach.reach_area - wider.reach_area, self.job.tools[tool].diameter / 2.0);
        // Growing overstates what is gone where the wider tool only nibbled at an open edge.
        let least = if self.table[pocket].wall_share < 1.0 { left - wall * radius - PI * radius * radius } else { 0.0 };
        let area = (reach.centre_area - grown).max(least).min(left).max(0.0);
        let entries = f64::from(reach.loops_missed_by(wider, self.job.tools[before].diameter / 2.0));
        // A neck has a corner at each mouth, and is mostly one patch. Each joins two loops or closes a hole.
        let necks = (entries + f64::from(wider.loops + reach.holes) - f64::from(reach.loops + wider.holes)).max(0.0);
        let visits = (f64::from(wider.corners) - 0.8 * necks + 0.5 * entries).max(1.0);
        let strokes = (area / self.cutting[tool].stepover + wall / 2.0).max(wall);
        let rings = (strokes / wall.max(1e-9)).clamp(1.0, growth / self.cutting[tool].stepover + 3.0);
        let apart = Pass {
            length: 1.8 * strokes - 0.45 * wall + 1.25 * visits,
            stops: 2.3 * visits * rings + 0.8 * f64::from(reach.arcs) * wall / reach.length.max(1e-9),
            laps: 0.0,
            entries,
            visits,
            room: 0.0,
        };
        let together = Pass {
            length: reach.length + 1.8 * (strokes - wall),
            stops: apart.stops - 0.3 * visits,
            laps: 1.0,
            visits: f64::from(reach.loops.max(1)),
            ..apart
        };
        [apart, together]
    }

    /// What one lap loses by slowing down for its arcs.
    fn cornering(&self, pocket: usize, tool: usize) -> f64 {
        let (reach, feed, machine) =
            (&self.table[pocket].tools[tool], self.cutting[tool].feed, &self.job.settings.machine);
        let (arcs, speed) = (f64::from(reach.arcs), machine.turning_feed(reach.arc_length / reach.arc_turn).min(feed));
        if reach.arcs == 0 || speed >= feed {
            return 0.0;
        }
        let between = arcs * machine.minutes_between((reach.length - reach.arc_length).max(0.0) / arcs, speed, feed);
        reach.arc_length / speed + between - reach.length / feed
    }

    /// Down through every pass, by helix, ramp or plunge, whichever has room.
    fn entry(&self, pocket: usize, tool: usize, room: f64) -> f64 {
        let (data, machine, diameter) =
            (&self.cutting[tool], &self.job.settings.machine, self.job.tools[tool].diameter);
        let (height, reach) = (self.job.part.pockets()[pocket].height(), &self.table[pocket].tools[tool]);
        let (radius, slope, passes) =
            (room.min(HELIX_RADIUS * diameter), height / data.ramp_slope, data.passes(height));
        let lap = reach.length / f64::from(reach.loops.max(1));
        if lap < diameter {
            (height + ENTRY_GAP) / data.plunge
        } else if radius >= TIGHTEST_HELIX * diameter {
            (slope + 0.7 * passes * TAU * radius) / data.feed.min(machine.turning_feed(radius))
        } else {
            let step = data.stepdown.min(height);
            let leg = ramp_length(step, data, diameter).min(lap);
            // Each pass takes whole trips out and back.
            let legs = |fall: f64| 2.0 * (fall / data.ramp_slope / (2.0 * leg) - 1e-6).ceil();
            let later =
                if passes > 1.0 { (passes - 2.0) * legs(step) + legs(height - (passes - 1.0) * step) } else { 0.0 };
            let stops = 1.0 + 0.5 * reach.corner_turn / FRAC_PI_2 * leg / reach.length;
            (legs(step + ENTRY_GAP) + later) * stops * machine.move_minutes(leg / stops, data.feed)
        }
    }
}

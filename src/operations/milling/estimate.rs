//! Minutes and wear of milling, from a zone's rim and without its moves.

use super::survey::{Finish, Survey};
use crate::{
    domain::{Effort, pass_count, whole::Zone},
    geometry::{Rim, Span, tolerance},
    operations::{
        heights::{APPROACH, ENTRY_GAP, SKIN},
        kit::{Bit, Kit},
    },
};

/// The link from one loop to the next and the way back over it, in stepovers.
const LINK_LENGTH: f64 = 2.2;
/// The way back from the end of an open stroke, as a share of the stroke.
const RETURN_LENGTH: f64 = 0.9;
/// What a finishing stroke adds for leading in and out, in diameters.
const LEAD_LENGTH: f64 = 0.9;
/// The share of the first loop that is a slot. The way back beside it is not.
const BURIED_IN_FIRST_LOOP: f64 = 0.5;
/// Of the way into a corner, in diameters.
const BURIED_AT_CORNER: f64 = 0.4;
const MOST_BURIED: f64 = 0.55;
/// By hand, for each tab.
const TAB_MINUTES: f64 = 0.1;

/// What one pass is made of.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lap {
    length: f64,
    /// Of that, how much is in a slot, and the corners in which the tool is as buried.
    buried: f64,
    corners: f64,
    /// Times that the tool all but stops.
    stops: f64,
    /// Closed loops, and strokes that start and end in the air, with the length of the latter.
    loops: f64,
    strokes: f64,
    stroke_length: f64,
    /// Separate patches, each cut to depth before the next.
    visits: f64,
    /// Of those, the ones where the tool must dig its own way down.
    entries: f64,
}

impl Lap {
    /// Loops a stepover apart over the stock in `spans`. `overrun` is added to each open stroke.
    pub fn over(rim: &Rim, spans: &[Span], bit: &Bit, allowance: f64, overrun: f64) -> Self {
        let radius = bit.radius();
        let stock = rim
            .probes
            .iter()
            .zip(spans)
            .filter(|(_, span)| !span.is_empty());
        let farthest = stock
            .map(|(probe, span)| probe.room.min(span.to + radius))
            .fold(0.0, f64::max);
        let mut lap = Self::default();
        let mut distance = allowance + radius;
        while distance <= farthest + 2.0 * tolerance::FIT {
            let before = lap;
            lap.add_path(rim, distance, |probe| {
                let span = spans[probe];
                !span.is_empty()
                    && span.to > distance - radius + 0.02
                    && span.from < distance + radius
            });
            if before.visits == 0.0 {
                lap.visits = lap.strokes.max(lap.loops.min(1.0));
            }
            if lap.length > before.length {
                lap.buried = BURIED_IN_FIRST_LOOP * (lap.length - before.length);
            }
            distance += bit.data.stepover;
        }
        lap.stroke_length += overrun * lap.strokes;
        lap.length +=
            overrun * lap.strokes + LINK_LENGTH * bit.data.stepover * (lap.loops - 1.0).max(0.0);
        lap
    }

    /// One path along the walls, where it is wanted.
    fn along(rim: &Rim, distance: f64, is_wanted: impl Fn(usize) -> bool, lead: f64) -> Self {
        let mut lap = Self::default();
        lap.add_path(rim, distance, is_wanted);
        lap.visits = lap.strokes + lap.loops;
        lap.length += lead * lap.visits;
        lap.stops += 2.0 * lap.visits;
        lap
    }

    fn add_path(&mut self, rim: &Rim, distance: f64, is_cut: impl Fn(usize) -> bool) {
        for chain in &rim.chains {
            let passed = chain
                .probes
                .clone()
                .filter(|&probe| rim.probes[probe].has_room(distance));
            let (mut length, mut starts) = (0.0, 0.0);
            let mut before = passed
                .clone()
                .next_back()
                .filter(|&last| chain.is_closed && is_cut(last));
            for probe in passed {
                if !is_cut(probe) {
                    before = None;
                    continue;
                }
                length += rim.probes[probe].length_at(distance);
                match before {
                    None => starts += 1.0,
                    // The probes between have no room, so the path has a corner.
                    Some(before) if before + 1 < probe => {
                        (self.stops, self.corners) = (self.stops + 1.0, self.corners + 1.0)
                    }
                    Some(_) => {}
                }
                before = Some(probe);
            }
            self.length += length;
            self.stops += 2.0 * starts;
            if starts > 0.0 {
                self.strokes += starts;
                self.stroke_length += length;
            } else if length > 0.0 {
                self.loops += 1.0;
                self.stops += 2.0;
            }
        }
    }

    /// In the deepest passes that the tool may take, which are slower where it is buried.
    pub fn roughing(self, kit: &Kit, bit: &Bit, [top, depth]: [f64; 2]) -> Effort {
        let passes = pass_count(depth - top, bit.data.deep_step);
        let deeper = ((depth - top) / passes / bit.data.stepdown).max(1.0);
        let slower = deeper.powf(1.0 / (1.0 - kit.material.mc).max(0.1)) - 1.0;
        let buried = (self.buried + BURIED_AT_CORNER * bit.diameter() * self.corners)
            .min(MOST_BURIED * self.length);
        Self {
            length: self.length + slower * buried,
            ..self
        }
        .effort(kit, bit, [top, depth], passes)
    }

    /// Cut `passes` times, from the depth `top` down to `depth`.
    pub fn effort(self, kit: &Kit, bit: &Bit, [top, depth]: [f64; 2], passes: f64) -> Effort {
        if self.visits == 0.0 {
            return Effort::default();
        }
        let (machine, data) = (&kit.machine, &bit.data);
        let stops = self.stops.max(1.0);
        let along = stops * machine.move_minutes(self.length / stops, data.feed);
        let up_and_down = machine.rapid_minutes(machine.safe_height + depth)
            + machine.rapid_minutes(machine.safe_height + top);
        let sinking = machine.move_minutes(APPROACH + depth - top, data.air_feed);
        let stroke = self.stroke_length / self.strokes.max(1.0);
        let hop = up_and_down + machine.rapid_minutes(stroke) + sinking;
        let back =
            hop.min(machine.move_minutes(RETURN_LENGTH * stroke, data.air_feed) + 2.0 * sinking);
        let returns = (self.strokes * passes - self.visits).max(0.0);
        let digging =
            self.entries * (depth - top + passes * ENTRY_GAP) / data.ramp_slope / data.ramp;
        let cutting =
            passes * along + returns * back + digging + (self.visits - self.entries) * sinking;
        let between = (self.visits - 1.0) * machine.rapid_minutes(4.0 * bit.diameter() + 10.0);
        kit.effort(bit, cutting, self.visits * up_and_down + between)
    }
}

/// The estimates for one zone.
#[derive(Clone, Copy)]
pub struct Estimator<'a> {
    pub kit: &'a Kit,
    pub zone: &'a Zone,
    pub survey: &'a Survey,
    /// On a sheet, what lies beyond an open edge is stock too.
    pub is_on_sheet: bool,
}

impl Estimator<'_> {
    /// The first tool clears all that it reaches.
    pub fn rough(&self, bit: &Bit) -> Effort {
        let (zone, survey) = (self.zone, self.survey);
        let depth = zone.depth - if zone.has_floor() { SKIN } else { 0.0 };
        let lap = self.whole_lap(&survey.stock, bit);
        let is_dug = !zone.region.has_open_edge() || self.is_on_sheet;
        let lap = Lap {
            entries: if is_dug { lap.visits.min(1.0) } else { 0.0 },
            buried: if is_dug { lap.buried } else { 0.0 },
            ..lap
        };
        lap.roughing(self.kit, bit, [zone.top, depth])
    }

    fn whole_lap(&self, spans: &[Span], bit: &Bit) -> Lap {
        let survey = self.survey;
        let lap = Lap::over(&survey.rim, spans, bit, survey.allowance, bit.diameter());
        if survey.rim.own().next().is_some() {
            return lap;
        }
        // With no wall to follow, it runs in straight lanes.
        let lanes = self.zone.region.bounds().size().y / bit.data.stepover + 1.0;
        let length = self.zone.region.area() / bit.data.stepover + lanes * bit.diameter();
        Lap {
            length,
            stops: 2.0 * lanes,
            strokes: lanes,
            stroke_length: length,
            visits: 1.0,
            ..Lap::default()
        }
    }

    /// What a wider tool has left, which is `left` in front of each probe.
    pub fn rest(&self, left: &[Span], bit: &Bit) -> Effort {
        let (zone, survey) = (self.zone, self.survey);
        Lap::over(&survey.rim, left, bit, survey.allowance, 2.0).roughing(
            self.kit,
            bit,
            [zone.top, zone.depth],
        )
    }

    pub fn left_by(&self, bit: &Bit) -> Vec<Span> {
        let left = self.survey.rim.left_by(bit.radius(), self.survey.allowance);
        left.into_iter()
            .zip(&self.survey.stock)
            .map(|(left, &stock)| left.within(stock))
            .collect()
    }

    pub fn floor(&self, bit: &Bit) -> Effort {
        let lap = self.whole_lap(&self.survey.floor, bit);
        lap.effort(
            self.kit,
            bit,
            [self.zone.depth - SKIN, self.zone.depth],
            1.0,
        )
    }

    /// The walls that `own` finishes and `wider` has not.
    pub fn walls(&self, bit: &Bit, own: &Finish, wider: Option<&Finish>) -> Effort {
        let lap = self.wall_lap(bit, 0.0, own, wider);
        let passes = pass_count(self.zone.height(), finishing_step(bit));
        lap.effort(self.kit, bit, [self.zone.top, self.zone.depth], passes)
    }

    /// A slot along the same walls. Only the first tool leaves an allowance, and tabs.
    pub fn cut_round(&self, bit: &Bit, own: &Finish, wider: Option<&Finish>) -> Effort {
        let zone = self.zone;
        let is_first = wider.is_none();
        let lap = self.wall_lap(
            bit,
            if is_first {
                slot_allowance(self.kit, self.survey.allowance)
            } else {
                0.0
            },
            own,
            wider,
        );
        let lap = Lap {
            entries: if is_first { lap.visits } else { 0.0 },
            ..lap
        };
        let mut effort = lap.effort(
            self.kit,
            bit,
            [zone.top, zone.depth],
            bit.data.passes(zone.height()),
        );
        if is_first {
            let hops: f64 = zone
                .tabs
                .iter()
                .map(|tab| (zone.depth - tab.top) / bit.data.plunge)
                .sum();
            effort = effort + self.kit.effort(bit, 2.0 * hops, 0.0);
            effort.loading = TAB_MINUTES * zone.tabs.len() as f64;
        }
        effort
    }

    fn wall_lap(&self, bit: &Bit, allowance: f64, own: &Finish, wider: Option<&Finish>) -> Lap {
        let rim = &self.survey.rim;
        let own_walls = rim.own().count();
        let is_wanted = |probe: usize| {
            probe < own_walls
                && own.is_done[probe]
                && wider.is_none_or(|wider| !wider.is_done[probe])
        };
        Lap::along(
            rim,
            bit.radius() + allowance,
            is_wanted,
            LEAD_LENGTH * bit.diameter(),
        )
    }
}

/// The depth of a finishing pass. The cut is light, so it is deeper than a roughing one.
pub fn finishing_step(bit: &Bit) -> f64 {
    (2.5 * bit.data.stepdown).min(bit.tool.flute_length())
}

/// Wood and plastic are cut round to size in one go.
pub fn slot_allowance(kit: &Kit, allowance: f64) -> f64 {
    if kit.material.family.is_metal() {
        allowance
    } else {
        0.0
    }
}

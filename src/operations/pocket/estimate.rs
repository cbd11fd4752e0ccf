//! Minutes and money for one tool's work in one pocket, from the figures of its reach alone.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::{domain::{CuttingData, Effort, Feature, Job, Machine, Tool, pass_count}, geometry::SweepFigures, operations::heights::{APPROACH, ENTRY_GAP}, reach::PocketReach};
use super::{cutter::Cutter, factors::*};

/// Keeps a divisor away from zero.
const TINY: f64 = 1e-9;

/// Pockets are rows of the batch, and tools are indices in the library.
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
        let job = self.job;
        let row = &self.table[pocket];
        let work = self.work(pocket, tool);
        let once = match before.filter(|&before| row.tools[before].loops > 0) {
            None => work.effort(work.first_pass()),
            Some(before) => {
                let passes = work.rest_passes(&row.tools[before], job.tools[before].diameter);
                let [apart, together] = passes.map(|pass| work.effort(pass));
                if together.minutes() < apart.minutes() {
                    together
                } else {
                    apart
                }
            }
        };
        once * (job.settings.machine.correction * job.batch.quantity_of(pocket))
    }

    /// Whether the tool fits the pocket, goes to its floor, and has a way in.
    pub fn can_cut(&self, pocket: usize, tool: usize) -> bool {
        let cutter = &self.job.tools[tool];
        self.table[pocket].tools[tool].loops > 0
            && cutter.clears(self.job.batch[pocket].depth)
            && (cutter.centre_cutting != Some(false) || !self.work(pocket, tool).must_plunge())
    }

    fn work(&self, pocket: usize, tool: usize) -> Work<'_> {
        let job = self.job;
        let (feature, row) = (&job.batch[pocket], &self.table[pocket]);
        let cutter = Cutter {
            diameter: job.tools[tool].diameter,
            flat_diameter: job.tools[tool].flat_diameter(),
            fillet: 0.0,
            may_sink: true,
            data: &self.cutting[tool],
            machine: &job.settings.machine,
            top: feature.top,
            depth: feature.depth,
passes: pass_count(feature.depth - feature.top, self.cutting[tool].deep_step),
        };
        Work {
            feature,
            row,
            reach: &row.tools[tool],
            tool: &job.tools[tool],
            cutter,
        }
    }

    /// For each of this many parts, one tool change and getting about the part; and loading the
    /// tool once.
    pub fn fitting(&self, parts: f64) -> Effort {
        let machine = &self.job.settings.machine;
        let batch = &self.job.batch;
        let tours: f64 = batch
            .rows()
            .map(|row| shared_travel(machine, &self.table[row]) * batch.quantity_of(row))
            .sum();
        Effort {
            moving: machine.correction * tours * parts / batch.total_quantity(),
            changing: parts * machine.tool_change / 60.0,
            loading: machine.tool_load,
            ..Effort::default()
        }
    }
}

fn shared_travel(machine: &Machine, row: &PocketReach) -> f64 {
    SHARED_TRAVEL * machine.rapid_minutes(row.travel.min(MAX_SHARED_TRAVEL))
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

/// One tool in one pocket of one part.
struct Work<'a> {
    feature: &'a Feature,
    row: &'a PocketReach,
    reach: &'a SweepFigures,
    tool: &'a Tool,
    cutter: Cutter<'a>,
}

impl Work<'_> {
    fn effort(&self, pass: Pass) -> Effort {
        let cutting = self.cutting_minutes(&pass);
        let wear = self.tool.price() * cutting / self.cutter.data.life;
        Effort {
            cutting,
            moving: self.moving_minutes(&pass),
            wear,
            ..Effort::default()
        }
    }

    fn cutting_minutes(&self, pass: &Pass) -> f64 {
        let cutter = &self.cutter;
        let along = pass.stops
            * cutter
                .machine
                .move_minutes(pass.length / pass.stops, cutter.data.feed);
        let in_arcs = if pass.laps > 0.0 {
            ARC_LOSS * pass.laps * self.lost_in_arcs()
        } else {
            0.0
        };
        let entering = if pass.entries > 0.0 {
            pass.entries * self.entry_minutes(pass.room)
        } else {
            0.0
        };
        cutter.passes * (along + in_arcs) + entering
    }

    fn moving_minutes(&self, pass: &Pass) -> f64 {
        let Cutter {
            machine,
            data,
            top,
            depth,
            ..
        } = self.cutter;
        let passes = self.cutter.passes;
        let arriving = TRAVEL_DETOUR * machine.rapid_minutes(self.row.travel)
            - shared_travel(machine, self.row);
        let hop = machine.rapid_minutes(
            HOP_LENGTH * self.feature.region.bounds().size().length() / pass.visits.sqrt(),
        );
        let in_and_out = machine.rapid_minutes(machine.safe_height + top - APPROACH)
            + machine.rapid_minutes(machine.safe_height + depth);
        let sinking =
            passes * machine.move_minutes((APPROACH + self.cutter.height()) / passes, data.feed);
        arriving
            + (pass.visits - 1.0) * hop
            + pass.visits * in_and_out
            + (pass.visits - pass.entries).max(0.0) * sinking
    }

    /// Loops a stepover apart, and the links between them.
    fn first_pass(&self) -> Pass {
        let reach = self.reach;
        let stepover = self.cutter.stepover();
        let loops = f64::from(reach.loops.max(1));
        let holes = f64::from(reach.holes);
        // Each loop is shorter than the last, as a rectangle's are.
        let shrinking = TAU * (loops - holes) + (4.0 / PI - 1.0) * reach.corner_turn;
        let spare = (reach.length.powi(2) - 2.0 * shrinking * reach.centre_area).max(0.0);
        let room = 2.0 * reach.centre_area / (reach.length + spare.sqrt()).max(TINY);
        let rings = (room / stepover).floor() + 1.0;
        let roundness = 2.0 * TAU * reach.centre_area * loops / reach.length.powi(2).max(TINY);
        // A fillet that the outer loop follows is a corner for the loops inside it, unless it is a
        // whole circle.
        let fillet_turn = if roundness > CIRCLE {
            0.0
        } else {
            (TAU * loops - reach.corner_turn).max(0.0)
        };
        let along_rings = if roundness > COMPACT && reach.holes == 0 {
            reach.length * rings * (1.0 - (rings - 1.0) * stepover / (2.0 * room.max(TINY)))
        } else {
            self.stroke_length(reach.centre_area, reach.length)
        };
        let corner_stops = (STOPS_PER_CORNER * reach.corner_turn * rings
            + fillet_turn * (rings - 1.0))
            / FRAC_PI_2;
        let length = along_rings + LINK_LENGTH * loops * (rings - 1.0) * stepover;
        let closed = Pass {
            length,
            stops: corner_stops + STOPS_PER_LOOP * (loops + holes) * rings,
            laps: length / reach.length.max(TINY),
            entries: loops,
            visits: loops,
            room,
        };
        if self.feature.region.has_open_edge() {
            Pass {
                length: self.open_length(rings),
                entries: 0.0,
                laps: 0.0,
                ..closed
            }
        } else {
            closed
        }
    }

    /// To cover an area of the centre region that has this much wall, without the links.
    fn stroke_length(&self, area: f64, wall: f64) -> f64 {
        (area / self.cutter.stepover() + wall / 2.0).max(wall)
    }

    /// The loops run out into the air, and each is cut one way. The way back is at feed, or over
    /// the top if quicker.
    fn open_length(&self, rings: f64) -> f64 {
        let Cutter {
            machine,
            data,
            depth,
            ..
        } = self.cutter;
        let length = self.stroke_length(
            self.reach.centre_area,
            self.reach.length * self.row.wall_share,
        );
        let strokes = 2.0 * rings;
        let hop = 2.0 * machine.rapid_minutes(machine.safe_height + depth)
            + machine.rapid_minutes(length / strokes);
        let returning = 1.0 - 1.0 / (strokes * self.cutter.passes);
        length + returning * (RETURN_LENGTH * length).min(strokes * hop * data.feed)
    }

    /// The part of the tool's centre region that lies beyond the wider tool's, grown by the
    /// difference in radius. It is cut patch by patch, or in laps that take in every patch.
    fn rest_passes(&self, wider: &SweepFigures, wider_diameter: f64) -> [Pass; 2] {
        let reach = self.reach;
        let radius = self.cutter.diameter / 2.0;
        let growth = (wider_diameter - self.cutter.diameter) / 2.0;
        let turn = TAU * (f64::from(wider.loops) - f64::from(wider.holes));
        let wall = (reach.length - wider.length - growth * (turn - wider.corner_turn))
            .max(0.0)
            .min(reach.length);
        let grown = wider.centre_area + wider.length * growth + turn * growth * growth / 2.0;
        let left = reach.reach_area - wider.reach_area;
        // Growing overstates what is gone where the wider tool only nibbled at an open edge.
        let least = if self.row.wall_share < 1.0 {
            left - wall * radius - PI * radius * radius
        } else {
            0.0
        };
        let area = (reach.centre_area - grown).max(least).min(left).max(0.0);

        let entries = f64::from(reach.loops_missed_by(wider, wider_diameter / 2.0));
        // Each neck joins two loops or closes a hole.
        let necks = (entries + f64::from(wider.loops + reach.holes)
            - f64::from(reach.loops + wider.holes))
        .max(0.0);
        let visits = (f64::from(wider.corners) - VISITS_SAVED_PER_NECK * necks
            + VISITS_PER_ENTRY * entries)
            .max(1.0);
        let strokes = self.stroke_length(area, wall);
        let rings = (strokes / wall.max(TINY))
            .clamp(1.0, growth / self.cutter.stepover() + MAX_EXTRA_STROKES);
        let arc_stops = STOPS_PER_ARC * f64::from(reach.arcs) * wall / reach.length.max(TINY);
        let apart = Pass {
            length: PATH_PER_STROKE * strokes - WALL_WITHOUT_RETURN * wall + AIR_PER_VISIT * visits,
            stops: STOPS_PER_STROKE * visits * rings + arc_stops,
            laps: 0.0,
            entries,
            visits,
            room: 0.0,
        };
        let together = Pass {
            length: reach.length + PATH_PER_STROKE * (strokes - wall),
            stops: apart.stops - STOPS_SAVED_PER_VISIT * visits,
            laps: 1.0,
            visits: f64::from(reach.loops.max(1)),
            ..apart
        };
        [apart, together]
    }

    /// The minutes that one lap loses by slowing down for its arcs.
    fn lost_in_arcs(&self) -> f64 {
        let Cutter { machine, data, .. } = self.cutter;
        let reach = self.reach;
        let speed = machine
            .turning_feed(reach.arc_length / reach.arc_turn)
            .min(data.feed);
        if reach.arcs == 0 || speed >= data.feed {
            return 0.0;
        }
        let arcs = f64::from(reach.arcs);
        let between = arcs
            * machine.minutes_between(
                (reach.length - reach.arc_length).max(0.0) / arcs,
                speed,
                data.feed,
            );
        reach.arc_length / speed + between - reach.length / data.feed
    }

    /// The mean length of the centre region's loops.
    fn lap(&self) -> f64 {
        self.reach.length / f64::from(self.reach.loops.max(1))
    }

    fn can_ramp(&self) -> bool {
        self.lap() >= self.cutter.diameter
    }

    fn must_plunge(&self) -> bool {
        let pass = self.first_pass();
        pass.entries > 0.0
            && !self.can_ramp()
            && self.cutter.helix_radius(pass.room, false).is_none()
    }

    /// Down through every pass, by plunge, helix or ramp, whichever has room.
    fn entry_minutes(&self, room: f64) -> f64 {
        let cutter = &self.cutter;
        let radius = match cutter.helix_radius(room, self.can_ramp()) {
            Some(radius) => radius,
            None if self.can_ramp() => return self.ramp_minutes(self.lap()),
            None => return (cutter.height() + ENTRY_GAP) / cutter.data.plunge,
        };
        let length = cutter.height() / cutter.data.ramp_slope
            + EXTRA_HELIX_TURNS * cutter.passes * TAU * radius;
        length / cutter.data.ramp.min(cutter.machine.turning_feed(radius))
    }

    fn ramp_minutes(&self, lap: f64) -> f64 {
        let cutter = &self.cutter;
        let step = cutter.step();
        let passes = cutter.passes;
        let leg = cutter.ramp_length(lap);
        // Each pass takes whole trips out and back.
        let legs_to_fall =
            |fall: f64| 2.0 * (fall / cutter.data.ramp_slope / (2.0 * leg) - 1e-6).ceil();
        let mut legs = legs_to_fall(step + ENTRY_GAP);
        if passes > 1.0 {
            legs += (passes - 2.0) * legs_to_fall(step)
                + legs_to_fall(cutter.height() - (passes - 1.0) * step);
        }
        let stops = 1.0
            + RAMP_STOPS_PER_CORNER * self.reach.corner_turn / FRAC_PI_2 * leg / self.reach.length;
        legs * stops * cutter.machine.move_minutes(leg / stops, cutter.data.ramp)
    }
}

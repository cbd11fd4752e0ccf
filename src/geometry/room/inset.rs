//! The figures of one tool's centre region and reach, from the room along the walls.

use std::{
    cell::OnceCell,
    f64::consts::{PI, TAU},
    ops::RangeInclusive,
};

use super::site::{Site, Touch};
use super::{Knot, Room, root};
use crate::geometry::{Point, SweepFigures, tolerance};

/// Two ends nearer than this, in millimetres, meet.
const JOINED: f64 = 3e-4;
/// The fans at two corners that could overlap by less, in mm², are taken not to.
const LEAST_OVERLAP: f64 = 1e-5;

/// A stretch of the centre region's boundary that follows one site.
struct Stretch {
    /// On the centre region's boundary, not the wall.
    ends: [Touch; 2],
    length: f64,
    turn: f64,
    most_room: f64,
    ring: usize,
}

/// The sector that the tool sweeps at a corner of its centre region.
struct Fan {
    centre: Point,
    /// The outward direction at which it starts.
    first: Point,
    turn: f64,
    /// The wall runs on round it with no room for the tool, so no other fan can lie ahead.
    is_dead_end: bool,
}

impl Room {
    /// For a tool of this radius that keeps `standoff` from the walls. Nothing unless every loop closes.
    pub fn figures(&self, standoff: f64, radius: f64) -> Option<SweepFigures> {
        let stretches = self.stretches(standoff);
        let (mut figures, mut fans) = (SweepFigures::default(), Vec::with_capacity(stretches.len()));
        let (mut is_used, mut widest) = (vec![false; stretches.len()], Vec::new());
        let by_x = OnceCell::new();
        for first in 0..stretches.len() {
            let (mut at, mut area, mut turning, origin) = (first, 0.0, 0.0, stretches[first].ends[0].at);
            if is_used[first] {
                continue;
            }
            let mut most_room = standoff;
            while !std::mem::replace(&mut is_used[at], true) {
                let (stretch, along_wall) = (&stretches[at], at + 1);
                at = following(&stretches, &by_x, at, first)?;
                let (end, next) = (stretch.ends[1], stretches[at].ends[0]);
                let corner = corner_turn(end.inward, next.inward);
                area += stretch.area_from(origin) + (end.at - origin).perp_dot(next.at - origin) / 2.0;
                turning += stretch.turn + corner;
                most_room = most_room.max(stretch.most_room);
                figures.add_side(stretch.length, stretch.turn);
                figures.add_corner(corner, radius);
                fans.extend((radius * radius * corner.powi(3) > 6.0 * LEAST_OVERLAP).then_some(Fan {
                    centre: end.at,
                    first: -end.inward,
                    turn: corner,
                    is_dead_end: at == along_wall && stretches[at].ring == stretch.ring,
                }));
            }
            (at == first && (turning - TAU.copysign(area)).abs() < 1e-3).then_some(())?;
            figures.add_ring(area);
            widest.extend((area >= 0.0).then_some(radius + most_room - standoff + tolerance::FIT));
        }
        // Steiner's formula, which counts twice what the fans on the two sides of a neck share.
        let grown = figures.centre_area
            + figures.length * radius
            + PI * radius * radius * (f64::from(figures.loops) - f64::from(figures.holes));
        let widest_in_loops = if figures.loops > 1 { widest.into() } else { Box::default() };
        Some(SweepFigures { reach_area: grown - overlap(&mut fans, radius)?, widest_in_loops, ..figures })
    }

    fn stretches(&self, standoff: f64) -> Vec<Stretch> {
        let mut stretches = Vec::with_capacity(self.sites.len());
        for ((site, knots), &(least, most)) in self.sites.iter().zip(&self.knots).zip(&self.ranges) {
            if most <= standoff {
                continue;
            } else if least > standoff {
                stretches.push(Stretch::new(site, site.ends, 1.0, standoff, most));
                continue;
            }
            let mut add = |from: f64, to: f64| {
                let ends = [site.touch(from), site.touch(to)];
                stretches.push(Stretch::new(site, ends, to - from, standoff, most_room(knots, from..=to)));
            };
            let mut from = (knots[0].room > standoff).then_some(0.0);
            for pair in knots.windows(2).filter(|pair| (pair[0].room > standoff) != (pair[1].room > standoff)) {
                let spare = |t: f64| self.sites[pair[0].blocker].unbounded_room(site.touch(t)) - standoff;
                let t = root(spare, (pair[0].t, pair[0].room - standoff), (pair[1].t, pair[1].room - standoff));
                match from.take() {
                    Some(from) => add(from, t),
                    None => from = Some(t),
                }
            }
            from.into_iter().for_each(|from| add(from, 1.0));
        }
        stretches
    }
}

fn most_room(knots: &[Knot], span: RangeInclusive<f64>) -> f64 {
    knots.iter().filter(|knot| span.contains(&knot.t)).map(|knot| knot.room).fold(0.0, f64::max)
}

impl Stretch {
    /// Beside the share of a site that lies between two of its points.
    fn new(site: &Site, [from, to]: [Touch; 2], share: f64, standoff: f64, most_room: f64) -> Self {
        let moved = |touch: Touch| Touch { at: touch.centre(standoff), ..touch };
        let length = (site.length - site.turn * standoff) * share;
        Self { ends: [moved(from), moved(to)], length, turn: site.turn * share, most_room, ring: site.ring }
    }

    fn area_from(&self, origin: Point) -> f64 {
        let segment = match self.turn {
            turn if turn.abs() < 1e-3 => turn / 6.0,
            turn => (turn - self.ends[0].inward.perp_dot(self.ends[1].inward)) / (turn * turn),
        };
        ((self.ends[0].at - origin).perp_dot(self.ends[1].at - origin) + self.length * self.length * segment) / 2.0
    }
}

/// Nearly always the next along the wall, or the loop's first; otherwise the boundary has jumped a neck.
fn following(stretches: &[Stretch], by_x: &OnceCell<Vec<usize>>, at: usize, first: usize) -> Option<usize> {
    let gap = |other: usize| stretches[other].ends[0].at.distance_squared(stretches[at].ends[1].at);
    let next = [(at + 1, JOINED), (first, tolerance::SAME_POINT)]
        .into_iter()
        .find(|&(next, within)| next < stretches.len() && gap(next) < within * within);
    next.map(|(next, _)| next).or_else(|| {
        let by_x = by_x.get_or_init(|| {
            let mut by_x: Vec<usize> = (0..stretches.len()).collect();
            by_x.sort_unstable_by(|&a, &b| stretches[a].ends[0].at.x.total_cmp(&stretches[b].ends[0].at.x));
            by_x
        });
        near_in_x(by_x, |&other| stretches[other].ends[0].at.x - stretches[at].ends[1].at.x, JOINED)
            .iter()
            .copied()
            .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
            .filter(|&nearest| gap(nearest) < JOINED * JOINED)
    })
}

/// Of items in rising order of their offset, those whose offset is within the distance.
fn near_in_x<T>(items: &[T], offset: impl Fn(&T) -> f64, distance: f64) -> &[T] {
    let items = &items[items.partition_point(|item| offset(item) < -distance)..];
    &items[..items.partition_point(|item| offset(item) <= distance)]
}

/// A centre region's corners all point outwards, so a cusp is a half turn anticlockwise.
fn corner_turn(before: Point, after: Point) -> f64 {
    match (before.perp_dot(after), before.dot(after)) {
        (sine, 0.0..) if sine.abs() < 1e-3 => sine,
        (sine, cosine) => {
            let turn = sine.atan2(cosine);
            if turn < -PI / 2.0 { turn + TAU } else { turn }
        }
    }
}

/// The area within the arcs of fans that other fans' discs cover. Nothing unless those arcs close up.
fn overlap(fans: &mut [Fan], radius: f64) -> Option<f64> {
    fans.sort_unstable_by(|a, b| a.centre.x.total_cmp(&b.centre.x));
    let (mut area, mut gap) = (0.0, Point::ZERO);
    let mut covered: Vec<(f64, f64)> = Vec::new();
    for fan in fans.iter().filter(|fan| !fan.is_dead_end) {
        let (half, middle) = (fan.turn / 2.0, Point::from_angle(fan.turn / 2.0).rotate(fan.first));
        // A disc can cover the arc, and not its ends, only from straight ahead.
        let is_ahead = |across: &Point| {
            across.length_squared() < 4.0 * radius * radius
                && across.dot(middle) > across.length() * middle.dot(fan.first)
        };
        covered.clear();
        let near = near_in_x(fans, |other| other.centre.x - fan.centre.x, 2.0 * radius);
        for across in near.iter().map(|other| other.centre - fan.centre).filter(is_ahead) {
            let (towards, width) = (middle.angle_to(across), (across.length() / (2.0 * radius)).acos());
            covered.push(((towards - width).max(-half), (towards + width).min(half)));
        }
        covered.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut done = -half;
        for &(from, to) in &covered {
            let (from, to) = (from.max(done), to.max(done));
            let chord = (Point::from_angle(to) - Point::from_angle(from)).rotate(middle) * radius;
            area += (radius * radius * (to - from) + fan.centre.perp_dot(chord)) / 2.0;
            (gap, done) = (gap + chord, to);
        }
    }
    (gap.length() < JOINED / 3.0).then_some(area)
}

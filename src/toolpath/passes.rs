//! Tours into moves: down in passes, the last one partial, and out again.

use super::{
    Move, above,
    route::{length, reversed},
    tour::{Entry, Leg, Tour},
};
use crate::{
    geometry::{Edge, Point, Point3},
    model::effort::{APPROACH, ENTRY_GAP, SAFE_HEIGHT},
    shop::{CuttingData, Machine},
};

/// Shorter moves are dropped, and flatter arcs are lines: rounded for a control, either could become a full circle.
const LEAST_MOVE: f64 = 0.001;

/// One tool in one pocket.
pub struct Cutter<'a> {
    pub diameter: f64,
    pub data: &'a CuttingData,
    pub machine: &'a Machine,
    pub top: f64,
    pub depth: f64,
}

impl Cutter<'_> {
    /// The depth of a full pass.
    pub fn step(&self) -> f64 {
        self.data.stepdown.min(self.depth - self.top)
    }

    pub fn hop_minutes(&self, distance: f64) -> f64 {
        let sink = self.machine.move_minutes(APPROACH + self.depth - self.top, self.data.feed);
        2.0 * self.machine.rapid_minutes(SAFE_HEIGHT + self.depth) + self.machine.rapid_minutes(distance) + sink
    }

    pub fn moves(&self, tours: &[Tour]) -> Vec<Move> {
        let mut writer = Writer { cutter: self, moves: Vec::new(), at: Point3::INFINITY };
        let passes = self.data.passes(self.depth - self.top) as usize;
        for tour in tours {
            writer.come_down_at(tour.start);
            for pass in 1..=passes {
                let z = -if pass == passes { self.depth } else { self.top + pass as f64 * self.data.stepdown };
                writer.enter(&tour.entry, z);
                for leg in &tour.legs {
                    writer.follow(leg);
                    writer.feed_to(z, self.data.feed);
                }
                if pass < passes {
                    writer.follow(&tour.back);
                }
            }
            writer.push(above(writer.at.truncate()), 0.0, None);
        }
        writer.moves
    }
}

struct Writer<'a> {
    cutter: &'a Cutter<'a>,
    moves: Vec<Move>,
    at: Point3,
}

impl Writer<'_> {
    fn push(&mut self, to: Point3, bulge: f64, feed: Option<f64>) {
        if to.distance(self.at) >= LEAST_MOVE {
            let chord = to.truncate().distance(self.at.truncate());
            let is_arc = (bulge * chord / 2.0).abs() >= LEAST_MOVE && chord >= 10.0 * LEAST_MOVE;
            self.moves.push(Move { to, bulge: if is_arc { bulge } else { 0.0 }, feed });
            self.at = to;
        }
    }

    fn feed_to(&mut self, z: f64, feed: f64) {
        self.push(self.at.with_z(z), 0.0, Some(feed));
    }

    fn come_down_at(&mut self, place: Point) {
        self.push(above(place), 0.0, None);
        self.push(place.extend(APPROACH - self.cutter.top), 0.0, None);
    }

    fn follow(&mut self, leg: &Leg) {
        match leg {
            Leg::Feed(edges) => self.slope(edges, self.at.z),
            Leg::Hop(place) => {
                self.push(above(self.at.truncate()), 0.0, None);
                self.come_down_at(*place);
            }
        }
    }

    /// Along the edges, and evenly to this Z.
    fn slope(&mut self, edges: &[Edge], z: f64) {
        let (fall, mut left) = ((self.at.z - z) / length(edges).max(LEAST_MOVE), length(edges));
        for edge in edges {
            left -= edge.length();
            self.push(edge.end.extend(z + fall * left), edge.bulge, Some(self.cutter.data.feed));
        }
    }

    fn enter(&mut self, entry: &Entry, z: f64) {
        let (data, start) = (self.cutter.data, self.at.truncate());
        let lap = match entry {
            Entry::Clear => return self.feed_to(z, data.feed),
            Entry::Plunge => Vec::new(),
            Entry::Helix { centre } => {
                vec![Edge::new(start, 2.0 * *centre - start, 1.0), Edge::new(2.0 * *centre - start, start, 1.0)]
            }
            Entry::Ramp(edges) => [edges.clone(), reversed(edges)].concat(),
        };
        self.feed_to(self.at.z.min(ENTRY_GAP - self.cutter.top), data.feed);
        if !lap.is_empty() {
            let (from, laps) = (self.at.z, ((self.at.z - z) / data.ramp_slope / length(&lap) - 1e-6).ceil());
            (1..=laps as usize).for_each(|done| self.slope(&lap, from + (z - from) * done as f64 / laps));
        }
        self.feed_to(z, data.plunge);
    }
}

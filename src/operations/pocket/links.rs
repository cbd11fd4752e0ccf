//! Ways along a ring, and from one point of a centre region to another without leaving it.

use crate::{
    geometry::{Edge, EdgeIndex, Point, Ring, Shape, tolerance},
    operations::nearest::nearest,
};

/// A link may stray this far from the centre region, so that one along its boundary counts as
/// inside.
const ON_BOUNDARY: f64 = 0.002;

pub fn length(edges: &[Edge]) -> f64 {
    edges.iter().map(Edge::length).sum()
}

pub fn reversed(edges: &[Edge]) -> Vec<Edge> {
    edges.iter().rev().map(Edge::reversed).collect()
}

/// A closed run of edges. A position on it is an edge's number plus a share of that edge.
pub struct Track(pub Vec<Edge>);

impl Track {
    pub fn new(ring: &Ring) -> Self {
        Self(ring.edges().collect())
    }

    /// The position nearest to a point, and how far away it is.
    pub fn locate(&self, point: Point) -> (f64, f64) {
        let on_each = self
            .0
            .iter()
            .enumerate()
            .map(|(i, edge)| (i, edge.nearest_point(point)));
        nearest(on_each, |(_, on)| on.distance_squared(point))
            .map_or((0.0, f64::INFINITY), |(i, on)| {
                (i as f64 + self.0[i].share_at(on), on.distance(point))
            })
    }

    pub fn point_at(&self, position: f64) -> Point {
        self.0[position as usize % self.0.len()].point_at(position.fract())
    }

    /// The start of each edge, and points along it that are at most this far apart.
    pub fn positions(&self, spacing: f64) -> impl Iterator<Item = f64> + '_ {
        self.0.iter().enumerate().flat_map(move |(index, edge)| {
            let steps = (edge.length() / spacing).ceil().max(1.0);
            (0..steps as usize).map(move |step| index as f64 + step as f64 / steps)
        })
    }

    /// The position that lies this many millimetres on.
    pub fn ahead(&self, position: f64, distance: f64) -> f64 {
        let (first, count) = (position as usize, self.0.len());
        let mut left = distance + position.fract() * self.0[first % count].length();
        for edge in (first..first + count).map(|edge| edge % count) {
            let length = self.0[edge].length();
            if left < length {
                return edge as f64 + left / length;
            }
            left -= length;
        }
        position
    }

    /// Forwards, past the start if need be.
    pub fn between(&self, from: f64, to: f64) -> Vec<Edge> {
        let to = if to < from {
            to + self.0.len() as f64
        } else {
            to
        };
        let part = |i: usize| {
            self.0[i % self.0.len()].between((from - i as f64).max(0.0), (to - i as f64).min(1.0))
        };
        (from as usize..to.ceil() as usize).map(part).collect()
    }

    pub fn round_from(&self, point: Point) -> Vec<Edge> {
        let start = self.locate(point).0;
        self.between(start, start + self.0.len() as f64)
    }

    fn shorter_way(&self, from: Point, to: Point) -> Vec<Edge> {
        let (from, to) = (self.locate(from).0, self.locate(to).0);
        let (forwards, backwards) = (self.between(from, to), self.between(to, from));
        if length(&forwards) <= length(&backwards) {
            forwards
        } else {
            reversed(&backwards)
        }
    }
}

/// One connected piece of a centre region.
pub struct CentreRegion<'a> {
    shape: &'a Shape,
    tracks: Vec<Track>,
    edges: EdgeIndex,
}

impl<'a> CentreRegion<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        Self {
            shape,
            tracks: shape.rings.iter().map(Track::new).collect(),
            edges: EdgeIndex::new(shape.edges()),
        }
    }

    /// How far inside the point is.
    pub fn clearance(&self, point: Point) -> f64 {
        if self.shape.contains(point) {
            self.edges.nearest(point).1
        } else {
            0.0
        }
    }

    /// Straight, but round the boundary wherever that is in the way.
    pub fn link(&self, from: Point, to: Point) -> Vec<Edge> {
        if from.distance(to) < tolerance::SAME_POINT {
            return Vec::new();
        }
        let near = self
            .edges
            .boxes
            .overlapping(Edge::new(from, to, 0.0).bounds().grown(ON_BOUNDARY));
        let mut shares: Vec<f64> = near
            .into_iter()
            .flat_map(|i| self.edges.edges[i].crossings(from, to))
            .chain([0.0, 1.0])
            .collect();
        shares.sort_by(f64::total_cmp);
        let stops: Vec<Point> = shares
            .into_iter()
            .map(|share| from.lerp(to, share))
            .collect();
        let (mut way, mut start, mut next) = (Vec::new(), from, 0);
        while next + 1 < stops.len() {
            let (here, middle) = (stops[next], stops[next].midpoint(stops[next + 1]));
            next += 1;
            if self.edges.comes_within(ON_BOUNDARY, middle) || self.shape.contains(middle) {
                continue;
            }
            let Some(track) = nearest(self.tracks.iter(), |track| track.locate(here).1) else {
                continue;
            };
            next = (next..stops.len())
                .rfind(|&i| track.locate(stops[i]).1 < ON_BOUNDARY)
                .unwrap_or(next);
            way.push(Edge::new(start, here, 0.0));
            way.extend(track.shorter_way(here, stops[next]));
            start = stops[next];
        }
        way.push(Edge::new(start, to, 0.0));
        way
    }
}

//! What loops leave between them when they are more than a tool's radius apart.
//!
//! ```text
//!   ╲  ╲   ╲ inner loop
//!    ╲  ╲   ╲___          In a sharp corner or a neck the inner loop falls back, and the tool
//!     ╲  ╲______ fringe   no longer reaches the fringe from it. There, and only there, it
//!      ╲________ outer    also follows the fringe.
//! ```
//!
//! The *fringe* is the offset one radius inside the outer loop, which is as far as that loop cuts.

use super::{
    links::Track,
    patches::{Patches, Stroke, StrokeKind},
};
use crate::geometry::{Edge, EdgeIndex, Point, Shape};

/// A point counts as cut if the inner loop comes within this share of the radius.
const SURELY_CUT: f64 = 0.95;
/// The fringe is tried at points this many radii apart.
const SPACING: f64 = 0.1;

pub struct Ridges {
    inner: EdgeIndex,
    /// Of the tool's flat end.
    radius: f64,
}

impl Ridges {
    pub fn new(inner: &[Shape], radius: f64) -> Self {
        Self {
            inner: EdgeIndex::new(inner.iter().flat_map(Shape::edges)),
            radius,
        }
    }

    fn is_missed(&self, point: Point) -> bool {
        !self.inner.comes_within(SURELY_CUT * self.radius, point)
    }

    /// Where all is stock: the stretches of a fringe that are needed, each led in from the inner
    /// loop.
    pub fn strokes_along(&self, fringe: Track) -> Vec<Stroke> {
        let positions = fringe.positions(SPACING * self.radius);
        let mut samples: Vec<(f64, bool)> = positions
            .map(|at| (at, self.is_missed(fringe.point_at(at))))
            .collect();
        let Some(reached) = samples.iter().position(|&(_, is_missed)| !is_missed) else {
            return vec![Stroke {
                track: fringe,
                kind: StrokeKind::Loop,
                patch: 0,
            }];
        };
        samples.rotate_left(reached);
        let spur = |run: &[(f64, bool)]| {
            let (&(from, _), &(to, _)) = (run.first()?, run.last()?);
            let start = fringe.point_at(from);
            let mut edges = vec![Edge::new(self.inner.nearest(start).0, start, 0.0)];
            edges.extend(fringe.between(from, to));
            Some(Stroke {
                track: Track(edges),
                kind: StrokeKind::Spur,
                patch: 0,
            })
        };
        samples
            .split(|&(_, is_missed)| !is_missed)
            .filter_map(spur)
            .collect()
    }

    /// Where the stock is patches: keeps those strokes of a fringe that cut some which is missed.
    pub fn keep_needed(&self, strokes: &mut Vec<Stroke>, fringe: &Shape, stock: &Patches) {
        let inside = EdgeIndex::new(fringe.edges());
        let is_ridge = |&corner: &Point| {
            self.is_missed(corner) && inside.encloses(corner) && !self.inner.encloses(corner)
        };
        let corners: Vec<Point> = stock.corners_in(fringe.bounds()).filter(is_ridge).collect();
        strokes.retain(|Stroke { track, .. }| {
            let mut points = track
                .positions(SPACING * self.radius)
                .map(|at| track.point_at(at));
            points.any(|point| self.is_missed(point) && stock.cover(point))
                || corners
                    .iter()
                    .any(|&corner| track.locate(corner).1 < self.radius)
        });
    }
}

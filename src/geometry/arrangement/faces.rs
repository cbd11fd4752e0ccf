//! The pieces' sides, followed round each face.

use super::split::{Piece, split};
use crate::{
    error::Result,
    geometry::{Bounds, BoxIndex, Edge, Point, tolerance},
};

/// The face that lies round everything.
pub const OUTSIDE: usize = 0;
/// Keeps a ray off the vertices that are level with its start.
const RAY_NUDGE: Point = Point::new(-1e-7, 0.2718 * tolerance::SAME_POINT);

/// A piece in one of its two directions. Its face lies to its left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Side(usize);

impl Side {
    pub fn twin(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn piece(self) -> usize {
        self.0 / 2
    }

    pub(super) fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

#[derive(Default)]
pub struct Face {
    /// Anticlockwise. [`OUTSIDE`] has none.
    pub outline: Vec<Side>,
    /// Clockwise, round each connected figure that lies in it.
    pub holes: Vec<Vec<Side>>,
    pub area: f64,
}

impl Face {
    pub fn sides(&self) -> impl Iterator<Item = Side> + '_ {
        self.outline
            .iter()
            .chain(self.holes.iter().flatten())
            .copied()
    }
}

pub struct Arrangement {
    pub faces: Vec<Face>,
    pieces: Vec<Piece>,
    /// For each node, the sides that leave it, anticlockwise.
    leaving: Vec<Vec<Side>>,
    /// For each side, the next round its face, and that face.
    next: Vec<Side>,
    face_of: Vec<usize>,
}

impl Arrangement {
    /// Each edge comes with a number for what it belongs to, which its pieces keep.
    pub fn new(edges: impl Iterator<Item = (Edge, usize)>) -> Result<Self> {
        let (pieces, nodes) = split(edges)?;
        let mut arrangement = Self {
            faces: vec![Face::default()],
            leaving: vec![Vec::new(); nodes],
            next: vec![Side(0); 2 * pieces.len()],
            face_of: vec![OUTSIDE; 2 * pieces.len()],
            pieces,
        };
        arrangement.link_sides();
        let hulls = arrangement.close_faces();
        arrangement.place(hulls);
        Ok(arrangement)
    }

    /// One side of each piece.
    pub fn forward_sides(&self) -> impl Iterator<Item = Side> + use<> {
        (0..self.pieces.len()).map(|piece| Side(2 * piece))
    }

    pub fn edge(&self, side: Side) -> Edge {
        let edge = self.pieces[side.piece()].edge;
        if side.is_forward() {
            edge
        } else {
            edge.reversed()
        }
    }

    /// The node at which it starts.
    pub fn node(&self, side: Side) -> usize {
        self.pieces[side.piece()].nodes[side.0 % 2]
    }

    /// Anticlockwise round the node.
    pub fn leaving(&self, node: usize) -> &[Side] {
        &self.leaving[node]
    }

    pub fn face_of(&self, side: Side) -> usize {
        self.face_of[side.0]
    }

    pub(super) fn next(&self, side: Side) -> Side {
        self.next[side.0]
    }

    /// What runs along it, each with 1 if it runs the same way and -1 if not.
    pub fn sources(&self, side: Side) -> impl Iterator<Item = (usize, i32)> + '_ {
        let sense = if side.is_forward() { 1 } else { -1 };
        let sources = self.pieces[side.piece()].sources.iter();
        sources.map(move |&(source, own)| (source, own * sense))
    }

    /// The signed area inside a cycle.
    pub fn area_of(&self, cycle: &[Side]) -> f64 {
        let origin = cycle
            .first()
            .map_or(Point::ZERO, |&side| self.edge(side).start);
        cycle
            .iter()
            .map(|&side| self.edge(side).area_from(origin))
            .sum()
    }

    pub fn length_of(&self, sides: impl IntoIterator<Item = Side>) -> f64 {
        sides.into_iter().map(|side| self.edge(side).length()).sum()
    }

    /// Half way across the face from its longest side.
    pub fn point_in(&self, face: usize) -> Point {
        let face = &self.faces[face];
        let outline = face.outline.iter().map(|&side| self.edge(side));
        let across = outline
            .clone()
            .map(|edge| edge.bounds())
            .collect::<Bounds>()
            .size()
            .length();
        let Some(longest) = outline.max_by(|a, b| a.length().total_cmp(&b.length())) else {
            return Point::ZERO;
        };
        let inward = longest.direction_at(0.5).perp();
        let from = longest.middle() + inward * 2.0 * tolerance::SAME_POINT;
        let to = from + inward * across;
        let shares = face
            .sides()
            .flat_map(|side| self.edge(side).crossings(from, to));
        from.lerp(to, shares.fold(1.0, f64::min) / 2.0)
    }

    /// Sides that leave a node along one tangent are told apart by where they are a little way out.
    fn link_sides(&mut self) {
        for side in (0..self.next.len()).map(Side) {
            let node = self.node(side);
            self.leaving[node].push(side);
        }
        for node in 0..self.leaving.len() {
            let mut sides = std::mem::take(&mut self.leaving[node]);
            if sides.len() > 2 {
                let chords = sides.iter().map(|&side| self.edge(side).chord());
                let way_out = 0.9 * chords.fold(f64::INFINITY, f64::min);
                let bearing = |side: Side| bearing(&self.edge(side), way_out);
                sides.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));
            }
            for (turn, &side) in sides.iter().enumerate() {
                self.next[sides[(turn + 1) % sides.len()].twin().0] = side;
            }
            self.leaving[node] = sides;
        }
    }

    /// Makes a face of each cycle, but for the one round each connected figure. It gives those.
    fn close_faces(&mut self) -> Vec<Vec<Side>> {
        let mut is_followed = vec![false; self.next.len()];
        let mut hulls = Vec::new();
        for first in self.forward_sides() {
            let mut cycles = Vec::new();
            let mut waiting = vec![first];
            while let Some(mut side) = waiting.pop() {
                let mut cycle = Vec::new();
                while !is_followed[side.0] {
                    is_followed[side.0] = true;
                    cycle.push(side);
                    waiting.push(side.twin());
                    side = self.next(side);
                }
                if !cycle.is_empty() {
                    cycles.push((self.area_of(&cycle), cycle));
                }
            }
            cycles.sort_by(|a, b| b.0.total_cmp(&a.0));
            hulls.extend(cycles.pop().map(|(_, hull)| hull));
            for (area, outline) in cycles {
                for side in &outline {
                    self.face_of[side.0] = self.faces.len();
                }
                self.faces.push(Face {
                    outline,
                    holes: Vec::new(),
                    area,
                });
            }
        }
        hulls
    }

    /// Each figure lies in the face that is next to the left of it. Going from left to right, that
    /// face is known.
    fn place(&mut self, hulls: Vec<Vec<Side>>) {
        let boxes: Vec<Bounds> = self
            .pieces
            .iter()
            .map(|piece| piece.edge.bounds())
            .collect();
        let left_edge = boxes.iter().copied().collect::<Bounds>().min.x;
        let index = BoxIndex::new(boxes);
        let mut hulls: Vec<(Point, Vec<Side>)> = hulls
            .into_iter()
            .map(|hull| (self.leftmost(&hull), hull))
            .collect();
        hulls.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        for (leftmost, hull) in hulls {
            let face = self
                .side_left_of(leftmost + RAY_NUDGE, left_edge, &index)
                .map_or(OUTSIDE, |side| self.face_of(side));
            for side in &hull {
                self.face_of[side.0] = face;
            }
            self.faces[face].area += self.area_of(&hull);
            self.faces[face].holes.push(hull);
        }
    }

    fn leftmost(&self, cycle: &[Side]) -> Point {
        let extremes = cycle.iter().flat_map(|&side| {
            let edge = self.edge(side);
            let on_arc = edge
                .circle
                .map(|circle| circle.centre - Point::X * circle.radius);
            on_arc
                .filter(|&point| edge.bulges_towards(point))
                .into_iter()
                .chain([edge.start])
        });
        extremes
            .min_by(|a, b| a.x.total_cmp(&b.x))
            .unwrap_or_default()
    }

    /// The side that faces the point. The ray grows until it hits, so that it costs what lies near.
    fn side_left_of(&self, from: Point, left_edge: f64, index: &BoxIndex) -> Option<Side> {
        let mut reach = 0.25;
        loop {
            let end = from - Point::X * reach;
            let hits = index
                .overlapping(Bounds {
                    min: end,
                    max: from,
                })
                .into_iter()
                .flat_map(|piece| {
                    level_crossings(&self.pieces[piece].edge, from.y)
                        .map(move |(x, is_rising)| (x, Side(2 * piece + usize::from(is_rising))))
                });
            let nearest = hits
                .filter(|(x, _)| (end.x..from.x).contains(x))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            if nearest.is_some() || end.x < left_edge || reach > 4.0 * tolerance::FARTHEST {
                return nearest.map(|(_, side)| side);
            }
            reach *= 4.0;
        }
    }
}

/// The angle from an edge's start to its point at this distance.
fn bearing(edge: &Edge, distance: f64) -> f64 {
    let bend = edge.circle.map_or(0.0, |circle| {
        (distance / (2.0 * circle.radius))
            .asin()
            .copysign(edge.bulge)
    });
    Point::from_angle(bend)
        .rotate(edge.direction_at(0.0))
        .to_angle()
}

/// Each X at which the edge passes a height, and whether it rises there.
fn level_crossings(edge: &Edge, y: f64) -> impl Iterator<Item = (f64, bool)> + use<> {
    let Edge { start, end, .. } = *edge;
    let found = match edge.circle {
        Some(circle) => [-1.0, 1.0].map(|hand: f64| {
            let rise = y - circle.centre.y;
            let x =
                circle.centre.x + hand * ((circle.radius - rise) * (circle.radius + rise)).sqrt();
            edge.bulges_towards(Point::new(x, y))
                .then_some((x, hand * edge.bulge > 0.0))
        }),
        None if (start.y > y) != (end.y > y) => {
            let x = start.x + (y - start.y) / (end.y - start.y) * (end.x - start.x);
            [Some((x, end.y > start.y)), None]
        }
        None => [None, None],
    };
    found.into_iter().flatten()
}

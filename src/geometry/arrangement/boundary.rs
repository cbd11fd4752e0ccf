//! A set of faces, as rings.

use std::collections::{HashMap, HashSet};

use super::faces::{Arrangement, Side};
use crate::geometry::{Edge, Ring, Vertex, tolerance};

/// Where a boundary would touch itself, its corners are cut off by this much, in millimetres.
const PINCH_RELIEF: f64 = 0.03;

impl Arrangement {
    /// The cycles between these faces and the rest, each with the faces on its left. `is_inside`
    /// tells them, and any that they adjoin which count as theirs.
    pub fn boundary(&self, faces: &[usize], is_inside: impl Fn(usize) -> bool) -> Vec<Vec<Side>> {
        let is_boundary = |side: Side| !is_inside(self.face_of(side.twin()));
        let mut followed = HashSet::new();
        let mut cycles = Vec::new();
        for mut side in faces.iter().flat_map(|&face| self.faces[face].sides()) {
            let mut cycle = Vec::new();
            while is_boundary(side) && followed.insert(side) {
                cycle.push(side);
                side = self.next(side);
                while !is_boundary(side) {
                    side = self.next(side.twin());
                }
            }
            if !cycle.is_empty() {
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// A cycle's corners as they are.
    pub fn ring(&self, cycle: &[Side]) -> Ring {
        whole_edges(cycle.iter().map(|&side| (self.edge(side), false)).collect())
    }

    /// Rings that touch neither themselves nor each other. They enclose no more than the cycles do.
    pub fn rings_apart(&self, cycles: &[Vec<Side>], is_open: impl Fn(Side) -> bool) -> Vec<Ring> {
        let mut visits: HashMap<usize, usize> = HashMap::new();
        for &side in cycles.iter().flatten() {
            *visits.entry(self.node(side)).or_default() += 1;
        }
        let ring = |cycle: &Vec<Side>| {
            let count = cycle.len();
            let is_relieved = |at: usize| {
                let arriving = self.edge(cycle[(at + count - 1) % count]).direction_at(1.0);
                let turn = arriving.angle_to(self.edge(cycle[at]).direction_at(0.0));
                // Cutting off a corner that points into the faces would add to them.
                let is_reflex = (-3.0..-0.01).contains(&turn);
                visits[&self.node(cycle[at])] > 1 && !is_reflex
            };
            let shortened = |at: usize| {
                let edge = self.edge(cycle[at]);
                let relief = (PINCH_RELIEF / edge.length()).min(0.4);
                match [at, (at + 1) % count].map(is_relieved) {
                    [false, false] => edge,
                    [start, end] => {
                        edge.between(f64::from(start) * relief, 1.0 - f64::from(end) * relief)
                    }
                }
            };
            let mut edges = Vec::with_capacity(count);
            for (at, &side) in cycle.iter().enumerate() {
                let edge = shortened(at);
                edges.push((edge, is_open(side)));
                if is_relieved((at + 1) % count) {
                    edges.push((
                        Edge::new(edge.end, shortened((at + 1) % count).start, 0.0),
                        false,
                    ));
                }
            }
            whole_edges(edges)
        };
        cycles.iter().map(ring).collect()
    }
}

/// Joins the pieces of each line and arc again. Each comes with whether it is open.
fn whole_edges(mut pieces: Vec<(Edge, bool)>) -> Ring {
    let count = pieces.len();
    let is_corner = |&at: &usize| joined(pieces[(at + count - 1) % count], pieces[at]).is_none();
    let corner = (0..count).find(is_corner).unwrap_or(0);
    pieces.rotate_left(corner);
    let mut whole: Vec<(Edge, bool)> = Vec::with_capacity(count);
    for piece in pieces {
        match whole
            .last_mut()
            .and_then(|last| Some((joined(*last, piece)?, last)))
        {
            Some((longer, last)) => last.0 = longer,
            None => whole.push(piece),
        }
    }
    let vertex = |(edge, open): (Edge, bool)| Vertex {
        at: edge.start,
        bulge: edge.bulge,
        open,
    };
    whole.into_iter().map(vertex).collect::<Ring>().cleaned()
}

fn joined((first, is_open): (Edge, bool), (second, is_also_open): (Edge, bool)) -> Option<Edge> {
    let bulge = ((first.sweep() + second.sweep()) / 4.0).tan();
    let whole = Edge::new(first.start, second.end, bulge);
    let follows = [first.middle(), first.end, second.middle()]
        .into_iter()
        .all(|point| whole.distance_to(point) < tolerance::SAME_POINT / 100.0);
    (is_open == is_also_open && bulge.abs() <= 1.0 + 1e-9 && follows).then_some(whole)
}

//! Contours from lines that overlap, cross and fork.
//!
//! A stroke that can be followed round, straight on at each crossing, is a contour. What remains
//! are networks, each with an outline and the faces inside it.

use std::collections::{HashMap, HashSet};

use super::linework::{Linework, Walls};
use crate::{
    error::Result,
    geometry::{Arrangement, Ring, Shape, Side},
};

/// In a top view, one face has at least this share of the outline. Otherwise the faces may as well
/// be parts that share their cuts.
const BODY_SHARE: f64 = 2.0 / 3.0;
/// A step at a corner has half of its boundary on the outline, and so has a tab.
const RECESS_OPENING: f64 = 0.45;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Drawn,
    /// Closed only across a wide gap.
    Open,
    /// A face of a top view that lies within the part, or opens through its wall.
    Recess,
    /// A face of a top view that may be a step, or may stand out from the part.
    Ledge,
    /// One of several faces of equal standing.
    Tile,
}

impl Origin {
    pub fn is_face(self) -> bool {
        matches!(self, Self::Recess | Self::Ledge | Self::Tile)
    }
}

pub struct Found {
    pub ring: Ring,
    /// One of the paths that it is made of.
    pub path: usize,
    pub origin: Origin,
}

/// The sources of an arrangement's edges: the paths, and after them the walls.
struct Sources {
    first_wall: usize,
}

pub fn contours(linework: &Linework, walls: &Walls) -> Result<Vec<Found>> {
    let first_wall = linework.edges.last().map_or(0, |&(_, path)| path + 1);
    let sources = Sources { first_wall };
    let of_walls = linework.walls.iter().flat_map(|&wall| {
        walls.rings[wall]
            .edges()
            .map(move |edge| (edge, first_wall + wall))
    });
    let all = Arrangement::new(linework.edges.iter().copied().chain(of_walls))?;
    let (closed, forked) = strokes(&all);
    let mut found = Vec::new();
    for cycle in closed.iter().flat_map(|stroke| simple_cycles(&all, stroke)) {
        found.extend(sources.outline(&all, &cycle));
    }
    let rest = Arrangement::new(forked.iter().flat_map(|&side| {
        let edge = all.edge(side);
        all.sources(side).map(move |(source, _)| (edge, source))
    }))?;
    for hull in rest.faces.iter().flat_map(|face| &face.holes) {
        for cycle in simple_cycles(&rest, hull) {
            let outline = sources.outline(&rest, &cycle);
            found.extend(sources.faces(&rest, &cycle, outline.is_some()));
            found.extend(outline);
        }
    }
    found.retain(|found| {
        !Shape {
            rings: vec![found.ring.clone().oriented(true)],
        }
        .is_sliver()
    });
    Ok(found)
}

/// The strokes that close, and the sides of those that end at a fork. What has one face on both
/// sides bounds nothing, and is in neither.
fn strokes(lines: &Arrangement) -> (Vec<Vec<Side>>, Vec<Side>) {
    let bounds_a_face = |side: &Side| lines.face_of(*side) != lines.face_of(side.twin());
    let mut followed = HashSet::new();
    let mut closed = Vec::new();
    let mut forked = Vec::new();
    for first in lines.forward_sides().filter(bounds_a_face) {
        let mut stroke = Vec::new();
        let mut next = Some(first);
        while let Some(side) = next.filter(|side| followed.insert(side.piece())) {
            stroke.push(side);
            let ways: Vec<Side> = lines
                .leaving(lines.node(side.twin()))
                .iter()
                .copied()
                .filter(bounds_a_face)
                .take(5)
                .collect();
            next = way_on(lines, &ways, side.twin());
        }
        if next == Some(first) && !stroke.is_empty() {
            closed.push(stroke);
        } else {
            forked.extend(stroke);
        }
    }
    (closed, forked)
}

/// `ways` leave a node anticlockwise, and `back` is the one that was come by.
fn way_on(lines: &Arrangement, ways: &[Side], back: Side) -> Option<Side> {
    const NEARLY_ONE: f64 = 0.9999;
    let alike = |a: usize, b: usize| {
        lines
            .edge(ways[a])
            .direction_at(0.0)
            .dot(lines.edge(ways[b]).direction_at(0.0))
    };
    let is_crossing = ways.len() == 4
        && alike(0, 2) < -NEARLY_ONE
        && alike(1, 3) < -NEARLY_ONE
        && alike(0, 1).abs() < NEARLY_ONE;
    let came_by = ways.iter().position(|&way| way == back)?;
    (ways.len() == 2 || is_crossing).then(|| ways[(came_by + ways.len() / 2) % ways.len()])
}

/// A cycle, parted wherever it comes back to a node.
fn simple_cycles(lines: &Arrangement, cycle: &[Side]) -> Vec<Vec<Side>> {
    let mut cycles = Vec::new();
    let mut open: Vec<Side> = Vec::new();
    let mut left_at: HashMap<usize, usize> = HashMap::new();
    for &side in cycle {
        left_at.insert(lines.node(side), open.len());
        open.push(side);
        if let Some(&start) = left_at.get(&lines.node(side.twin())) {
            let closed = open.split_off(start);
            for &side in &closed {
                left_at.remove(&lines.node(side));
            }
            cycles.push(closed);
        }
    }
    cycles
}

impl Sources {
    fn path_of(&self, lines: &Arrangement, side: Side) -> Option<usize> {
        lines
            .sources(side)
            .map(|(source, _)| source)
            .find(|&source| source < self.first_wall)
    }

    fn is_new(&self, lines: &Arrangement, side: Side) -> bool {
        lines
            .sources(side)
            .all(|(source, _)| source < self.first_wall)
    }

    /// Nothing if a wall has a share in it, since the wall would then lie in it like a pocket.
    fn outline(&self, lines: &Arrangement, cycle: &[Side]) -> Option<Found> {
        let paths: Option<Vec<usize>> = cycle
            .iter()
            .map(|&side| self.path_of(lines, side))
            .collect();
        let is_new = cycle.iter().any(|&side| self.is_new(lines, side));
        Some(Found {
            ring: lines.ring(cycle),
            path: *paths.filter(|_| is_new)?.first()?,
            origin: Origin::Drawn,
        })
    }

    /// Those inside a hull, but for the body of a top view. Where the hull gave no outline, faces
    /// that are drawn on to the outside of a wall are contours of their own.
    fn faces(&self, lines: &Arrangement, hull: &[Side], has_outline: bool) -> Vec<Found> {
        let rim: HashSet<Side> = hull.iter().map(|side| side.twin()).collect();
        let mut faces: Vec<usize> = hull
            .first()
            .map(|side| lines.face_of(side.twin()))
            .into_iter()
            .collect();
        let mut seen: HashSet<usize> = faces.iter().copied().collect();
        let mut next = 0;
        while let Some(&face) = faces.get(next) {
            let inner = lines.faces[face]
                .outline
                .iter()
                .filter(|side| !rim.contains(side));
            faces.extend(
                inner
                    .map(|side| lines.face_of(side.twin()))
                    .filter(|&beyond| seen.insert(beyond)),
            );
            next += 1;
        }
        let on_rim = |face: usize| {
            lines.length_of(
                lines.faces[face]
                    .outline
                    .iter()
                    .copied()
                    .filter(|side| rim.contains(side)),
            )
        };
        let rim_length = lines.length_of(hull.iter().copied());
        let body = faces
            .iter()
            .copied()
            .find(|&face| on_rim(face) >= BODY_SHARE * rim_length);
        let found = |face: usize| {
            let outline = &lines.faces[face].outline;
            let is_drawn_on = !has_outline
                && outline
                    .iter()
                    .any(|side| rim.contains(side) && self.is_new(lines, *side));
            let origin = match body {
                _ if is_drawn_on => Origin::Drawn,
                Some(body) if body == face => return None,
                None => Origin::Tile,
                Some(_)
                    if on_rim(face) < RECESS_OPENING * lines.length_of(outline.iter().copied()) =>
                {
                    Origin::Recess
                }
                Some(_) => Origin::Ledge,
            };
            // A face that walls alone bound is theirs.
            let new = outline.iter().find(|&&side| self.is_new(lines, side))?;
            Some(Found {
                ring: lines.ring(outline),
                path: self.path_of(lines, *new)?,
                origin,
            })
        };
        faces.iter().copied().filter_map(found).collect()
    }
}

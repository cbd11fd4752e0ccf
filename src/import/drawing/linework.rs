//! Paths that do not join end to end: which of them can bound a face, and which are strays.
//!
//! Centre lines and leaders cross each other and the part, and would enclose faces that nobody
//! drew. They are told by their ends, which lie on nothing.

use std::collections::BTreeSet;

use crate::{
    error::{Error, Result},
    geometry::{Bounds, Edge, EdgeIndex, Path, Point, Ring, SNAP, crossings, edges_of, position},
};

/// A line may run this far past a corner and still be meant to end there, in millimetres.
const OVERSHOOT: f64 = 1.0;
/// Edges that are looked at round the ends: this many, and some more for each path.
const MAX_LOOKED_AT: usize = 2_000_000;
const LOOKED_AT_PER_PATH: usize = 40;

/// The contours that are closed already, on which a path may end.
pub struct Walls {
    pub rings: Vec<Ring>,
    index: EdgeIndex,
    ring_of_edge: Vec<usize>,
}

impl Walls {
    pub fn new(rings: Vec<Ring>) -> Self {
        let owners = rings.iter().enumerate();
        Self {
            index: EdgeIndex::new(rings.iter().flat_map(Ring::edges)),
            ring_of_edge: owners
                .flat_map(|(owner, ring)| ring.vertices.iter().map(move |_| owner))
                .collect(),
            rings,
        }
    }
}

#[derive(Default)]
pub struct Linework {
    /// What may bound a face, each edge with its path. Lines across small gaps are among them.
    pub edges: Vec<(Edge, usize)>,
    /// The walls on which those end.
    pub walls: BTreeSet<usize>,
    pub strays: Vec<usize>,
    pub loose_ends: Vec<Point>,
    pub widest_gap: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Support {
    Path(usize),
    Wall(usize),
}

/// What one end of a path lies on.
#[derive(Default)]
struct End {
    at: Point,
    supports: Vec<Support>,
    /// Where it is drawn on to, if it falls short.
    bridge: Option<Point>,
}

struct Neighbours<'a> {
    walls: &'a Walls,
    index: EdgeIndex,
    /// For each edge: its path, and the length of that before it.
    owners: Vec<(usize, f64)>,
    gap: f64,
    looks_left: usize,
}

impl Linework {
    pub fn new(paths: &[&Path], walls: &Walls, gap: f64) -> Result<Self> {
        let mut neighbours = Neighbours::new(paths, walls, gap);
        let mut ends = Vec::with_capacity(paths.len());
        for (index, path) in paths.iter().enumerate() {
            let edges: Vec<Edge> = edges_of(path).filter(|edge| edge.length() > 0.0).collect();
            let length = edges.iter().map(Edge::length).sum();
            ends.push(match (edges.first(), edges.last()) {
                (Some(first), Some(last)) => [
                    neighbours.end(index, &first.reversed(), 0.0)?,
                    neighbours.end(index, last, length)?,
                ],
                _ => Default::default(),
            });
        }
        let is_stray = strays(&ends);
        let mut linework = Self::default();
        for (index, own) in ends.iter().enumerate() {
            let loose = own.iter().filter(|end| end.supports.is_empty());
            linework.loose_ends.extend(loose.map(|end| end.at));
            if is_stray[index] {
                linework.strays.push(index);
                continue;
            }
            linework
                .edges
                .extend(edges_of(paths[index]).map(|edge| (edge, index)));
            for end in own {
                linework.add_end(end, index);
            }
        }
        Ok(linework)
    }

    fn add_end(&mut self, end: &End, path: usize) {
        if let Some(to) = end.bridge {
            self.edges.push((Edge::new(end.at, to, 0.0), path));
            self.widest_gap = self.widest_gap.max(end.at.distance(to));
        }
        for support in &end.supports {
            if let Support::Wall(wall) = support {
                self.walls.insert(*wall);
            }
        }
    }
}

/// A path is a stray if an end of it lies on nothing but strays, unless a path that is none ends in
/// its middle.
fn strays(ends: &[[End; 2]]) -> Vec<bool> {
    // For each path, those that end on it, and whether they do so in its middle.
    let mut leaning: Vec<Vec<(usize, bool)>> = vec![Vec::new(); ends.len()];
    for (path, end) in ends
        .iter()
        .enumerate()
        .flat_map(|(path, own)| own.iter().map(move |end| (path, end)))
    {
        for support in &end.supports {
            if let Support::Path(other) = *support {
                let is_at_end = |own: &End| {
                    let apart = own.at.distance(end.at);
                    apart < SNAP
                        || (apart < 2.0 * OVERSHOOT && own.supports.contains(&Support::Path(path)))
                };
                leaning[other].push((path, !ends[other].iter().any(is_at_end)));
            }
        }
    }
    let mut is_stray = vec![false; ends.len()];
    let mut waiting: Vec<usize> = (0..ends.len()).collect();
    while let Some(path) = waiting.pop() {
        let is_gone =
            |support: &Support| matches!(*support, Support::Path(other) if is_stray[other]);
        let hangs = || {
            ends[path]
                .iter()
                .any(|end| end.supports.iter().all(is_gone))
        };
        let carries = || {
            leaning[path]
                .iter()
                .any(|&(other, in_middle)| in_middle && !is_stray[other])
        };
        if !is_stray[path] && hangs() && !carries() {
            is_stray[path] = true;
            waiting.extend(leaning[path].iter().map(|&(other, _)| other));
            for support in ends[path].iter().flat_map(|end| &end.supports) {
                if let Support::Path(other) = *support {
                    waiting.push(other);
                }
            }
        }
    }
    is_stray
}

impl<'a> Neighbours<'a> {
    fn new(paths: &[&Path], walls: &'a Walls, gap: f64) -> Self {
        let mut owners = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            let mut before = 0.0;
            for edge in edges_of(path) {
                owners.push((index, before));
                before += edge.length();
            }
        }
        Self {
            walls,
            index: EdgeIndex::new(paths.iter().flat_map(|path| edges_of(path))),
            owners,
            gap: gap.max(SNAP),
            looks_left: MAX_LOOKED_AT + LOOKED_AT_PER_PATH * paths.len(),
        }
    }

    /// `arriving` is the path's edge that runs to the end, which lies `along` the path.
    fn end(&mut self, path: usize, arriving: &Edge, along: f64) -> Result<End> {
        let at = arriving.end;
        let tail = arriving.between(1.0 - (OVERSHOOT / arriving.length()).min(0.5), 1.0);
        let mut end = End {
            at,
            ..End::default()
        };
        let mut touches = false;
        for (edge, support) in self.near(path, along, at, tail.bounds().grown(self.gap))? {
            let nearest = edge.nearest_point(at);
            let apart = nearest.distance(at);
            // What lies behind the end is only the way that the contour came.
            let is_ahead = (nearest - at).dot(arriving.direction_at(1.0)) > -apart / 2.0;
            if apart < SNAP || crossings(&tail, &edge).next().is_some() {
                touches = true;
            } else if apart <= self.gap && is_ahead {
                let corner = [edge.start, edge.end]
                    .into_iter()
                    .find(|corner| corner.distance(at) <= self.gap);
                let to = corner.unwrap_or(nearest);
                end.bridge = end
                    .bridge
                    .filter(|other| other.distance(at) < to.distance(at))
                    .or(Some(to));
            } else {
                continue;
            }
            end.supports.push(support);
        }
        end.bridge = end.bridge.filter(|_| !touches);
        Ok(end)
    }

    /// The edges in an area round an end, without the path's own way there.
    fn near(
        &mut self,
        path: usize,
        along: f64,
        at: Point,
        area: Bounds,
    ) -> Result<Vec<(Edge, Support)>> {
        let mut near = Vec::new();
        for found in self.index.boxes.overlapping(area) {
            let (edge, (owner, before)) = (self.index.edges[found], self.owners[found]);
            let from_end = (before - along)
                .abs()
                .min((before + edge.length() - along).abs());
            if owner != path || from_end > 2.0 * (OVERSHOOT + self.gap) {
                near.push((edge, Support::Path(owner)));
            }
        }
        for found in self.walls.index.boxes.overlapping(area) {
            near.push((
                self.walls.index.edges[found],
                Support::Wall(self.walls.ring_of_edge[found]),
            ));
        }
        self.looks_left = self.looks_left.checked_sub(near.len()).ok_or_else(|| {
            Error::new(format!("the drawing is over the limit of {MAX_LOOKED_AT} open ends and lines that lie over one another"))
                .at(format!("near {}", position(at)))
                .fix("Leave out the layers with hatching or shading (--layers)")
        })?;
        Ok(near)
    }
}

//! The paper's feature recognition: from what is cleared down to each floor level, to sub-features.

use rayon::{iter::Either, prelude::*};

use crate::{
    domain::Ends,
    geometry::{
        Bounds, BoxIndex, EdgeIndex, Fit, Point, Region, Ring, Shape, Vertex, polygon::Cover,
        position,
    },
    import::cavity::{Cavity, Making},
    text,
};

/// Half the width of the cracks and slivers that booleans leave, in millimetres.
const CRACK: f64 = 0.002;
/// An edge this near the stock's boundary is on it.
const ON_BOUNDARY: f64 = 0.01;
/// As a share of all that is cleared.
const WORTH_A_STEP: f64 = 5e-4;
/// A piece ends where slopes start that take up this share of it.
const MUCH_SLOPE: f64 = 0.1;

pub struct Level {
    pub depth: f64,
    /// What is cleared at least this deep, as polygons.
    pub cleared: Shape,
    /// Where there is a floor at this depth. The last level has none, and goes through.
    pub floors: Option<Shape>,
    /// Where there are slopes whose highest point is at this depth.
    pub slopes: Shape,
    /// Whether the stock over a slope is cleared down to it.
    pub steps_slopes: bool,
}

pub struct Slicer<'a> {
    /// As polygons, or empty.
    pub stock: &'a Shape,
    pub fit: Fit,
}

impl Slicer<'_> {
    /// Levels run from the top down. A piece with no floor of its own merges with those below it,
    /// unless those are so much smaller that it is worth a step of its own.
    pub fn features(&self, levels: &[Level], warnings: &mut Vec<String>) -> Vec<Cavity> {
        let boundary = EdgeIndex::new(self.stock.edges());
        let pieces: Vec<Nearby> = levels
            .par_iter()
            .map(|level| Nearby::new(&without_slivers(&level.cleared)))
            .collect();
        let areas = pieces
            .iter()
            .map(|pieces| pieces.0.iter().map(Shape::area).sum::<f64>());
        let tops = std::iter::once(0.0).chain(levels.iter().map(|level| level.depth));
        let volume: f64 = areas
            .zip(tops)
            .zip(levels)
            .map(|((area, top), level)| area * (level.depth - top))
            .sum();
        let mut found = Vec::new();
        // For each piece of the level above, the depth at which what lies under it starts.
        let mut cleared_to: Vec<f64> = Vec::new();
        for (k, level) in levels.iter().enumerate() {
            let floors = level.floors.as_ref().map(Nearby::new);
            let slopes = Nearby::new(&level.slopes);
            let mut area_below = vec![0.0; pieces[k].0.len()];
            for lower in pieces.get(k + 1).iter().flat_map(|below| &below.0) {
                if let Some(piece) = pieces[k].holding(lower) {
                    area_below[piece] += lower.area();
                }
            }
            let judge = |(piece, area_below): (&Shape, f64)| {
                let top = k
                    .checked_sub(1)
                    .and_then(|above| pieces[above].holding(piece))
                    .map_or(0.0, |parent| cleared_to[parent]);
                let is_step = level.steps_slopes
                    && (piece.area() - area_below) * (level.depth - top) > WORTH_A_STEP * volume;
                let has_floor = |floors: &Nearby| {
                    !Cover::of(piece)
                        .intersect(floors.around(piece.bounds()))
                        .is_sliver()
                };
                let is_over_slopes = || {
                    !slopes.0.is_empty()
                        && Cover::of(piece)
                            .intersect(slopes.around(piece.bounds()))
                            .area()
                            > MUCH_SLOPE * piece.area()
                };
                (
                    top,
                    is_step || floors.as_ref().is_none_or(has_floor) || is_over_slopes(),
                )
            };
            let verdicts: Vec<(f64, bool)> =
                pieces[k].0.par_iter().zip(area_below).map(judge).collect();
            cleared_to = verdicts
                .iter()
                .map(|&(top, ends)| if ends { level.depth } else { top })
                .collect();
            found.extend(
                pieces[k]
                    .0
                    .iter()
                    .zip(verdicts)
                    .filter(|(_, (_, ends))| *ends)
                    .map(|(piece, (top, _))| (piece, top, level)),
            );
        }
        let cavity = |&(piece, top, level): &(&Shape, f64, &Level)| {
            let region = self
                .region(piece, &level.cleared, &boundary)
                .ok_or_else(|| position(piece.bounds().centre()))?;
            Ok(Cavity {
                region,
                top,
                depth: level.depth,
                note: String::new(),
                making: Making::BySize,
                ends: Ends::default(),
            })
        };
        let (cavities, failed): (Vec<Cavity>, Vec<String>) =
            found.par_iter().partition_map(|found| match cavity(found) {
                Ok(cavity) => Either::Left(cavity),
                Err(place) => Either::Right(place),
            });
        warnings.extend(text::findings([(
            "Left out, since their walls could not be traced, pockets at",
            text::listed(failed),
        )]));
        cavities
    }

    /// Those pieces of what is cleared at one level that pass the test, and can be traced.
    pub fn regions(
        &self,
        cleared: &Shape,
        boundary: &EdgeIndex,
        test: impl Fn(&Shape) -> bool,
    ) -> Vec<Region> {
        let pieces = Nearby::new(&without_slivers(cleared)).0;
        let wanted = pieces.iter().filter(|piece| test(piece));
        wanted
            .filter_map(|piece| self.region(piece, cleared, boundary))
            .collect()
    }

    fn region(&self, piece: &Shape, exact: &Shape, boundary: &EdgeIndex) -> Option<Region> {
        let snapped = snapped(piece, exact);
        let attempt = |shape: &Shape, fit: Fit| {
            let rings: Vec<Ring> = shape
                .rings
                .iter()
                .map(|ring| self.traced(ring, fit, boundary))
                .collect();
            Region::new(&rings[0], &rings[1..]).ok()
        };
        // Refitting can make walls that nearly touch cross, and so can snapping.
        let unfitted = Fit {
            points: 0.0,
            chords: 0.0,
        };
        [
            (&snapped, self.fit),
            (&snapped, unfitted),
            (piece, self.fit),
            (piece, unfitted),
        ]
        .into_iter()
        .find_map(|(shape, fit)| attempt(shape, fit))
    }

    /// The polygon as lines and arcs, with the edges on the stock's boundary open.
    fn traced(&self, polygon: &Ring, fit: Fit, boundary: &EdgeIndex) -> Ring {
        let is_on_boundary = |point: Point| boundary.comes_within(ON_BOUNDARY, point);
        let is_open = |edge: crate::geometry::Edge| {
            [0.0, 0.3, 0.5, 1.0]
                .into_iter()
                .all(|t| is_on_boundary(edge.point_at(t)))
        };
        let mut sides: Vec<(Point, bool)> = polygon
            .edges()
            .map(|edge| (edge.start, is_open(edge)))
            .collect();
        let Some(change) =
            (0..sides.len()).find(|&i| sides[i].1 != sides[(i + sides.len() - 1) % sides.len()].1)
        else {
            let corners: Vec<Point> = sides.iter().map(|side| side.0).collect();
            return fit
                .ring(&corners)
                .vertices
                .iter()
                .map(|&vertex| Vertex {
                    open: sides.first().is_some_and(|side| side.1),
                    ..vertex
                })
                .collect();
        };
        sides.rotate_left(change);
        let mut vertices = Vec::new();
        let mut next = 0;
        for run in sides.chunk_by(|a, b| a.1 == b.1) {
            next += run.len();
            let points: Vec<Point> = run
                .iter()
                .chain([&sides[next % sides.len()]])
                .map(|side| side.0)
                .collect();
            vertices.extend(fit.path(&points).into_iter().map(|vertex| Vertex {
                open: run[0].1,
                ..vertex
            }));
        }
        Ring { vertices }
    }
}

/// A shape's pieces, to be taken a few at a time.
struct Nearby(Vec<Shape>, BoxIndex);

impl Nearby {
    fn new(shape: &Shape) -> Self {
        let pieces: Vec<Shape> = shape
            .split()
            .into_iter()
            .filter(|piece| !piece.is_sliver())
            .collect();
        let index = BoxIndex::new(pieces.iter().map(Shape::bounds).collect());
        Self(pieces, index)
    }

    /// The one that a piece of a lower level lies in.
    fn holding(&self, lower: &Shape) -> Option<usize> {
        let probe = lower.rings[0].point_just_inside(5.0 * CRACK);
        self.1
            .overlapping(Bounds::around(probe, 0.0))
            .into_iter()
            .find(|&piece| self.0[piece].contains(probe))
    }

    fn around(&self, area: Bounds) -> Cover {
        self.1
            .overlapping(area)
            .into_iter()
            .fold(Cover::default(), |all, piece| {
                all.and(Cover::of(&self.0[piece]))
            })
    }
}

fn without_slivers(shape: &Shape) -> Shape {
    Cover::offset(&Cover::offset(shape, -CRACK).shape(), CRACK).shape()
}

/// Puts back the sharp corners that removing slivers rounded.
fn snapped(piece: &Shape, exact: &Shape) -> Shape {
    let area = piece.bounds().grown(ON_BOUNDARY);
    let corners = exact
        .rings
        .iter()
        .flat_map(|ring| &ring.vertices)
        .map(|vertex| vertex.at);
    let corners: Vec<Point> = corners
        .filter(|&corner| area.encloses(Bounds::around(corner, 0.0)))
        .collect();
    let index = BoxIndex::new(
        corners
            .iter()
            .map(|&corner| Bounds::around(corner, 0.0))
            .collect(),
    );
    let snap = |point: Point| {
        let near = index
            .overlapping(Bounds::around(point, ON_BOUNDARY))
            .into_iter()
            .map(|i| corners[i]);
        near.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
            .unwrap_or(point)
    };
    let ring =
        |ring: &Ring| Ring::polygon(ring.vertices.iter().map(|vertex| snap(vertex.at))).cleaned();
    Shape {
        rings: piece.rings.iter().map(ring).collect(),
    }
}

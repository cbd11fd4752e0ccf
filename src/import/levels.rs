//! The paper's feature recognition: from what is cleared down to each floor level, to sub-features.

use std::collections::HashMap;

use crate::{
    domain::{FeatureDraft, FeatureKind, Part, SAME_LEVEL},
    error::{Error, Result},
    geometry::{
        Bounds, BoxIndex, EdgeIndex, Fit, Point, Region, Ring, Shape, Vertex, polygon::Cover,
        position,
    },
    text,
    units::Unit,
};

/// Half the width of the cracks and slivers that booleans leave, in millimetres.
const CRACK: f64 = 0.002;
/// An edge this near the stock's boundary is on it.
const ON_BOUNDARY: f64 = 0.01;
pub const MAX_LEVELS: usize = 200;

pub struct Level {
    pub depth: f64,
    /// What is cleared at least this deep, as polygons.
    pub cleared: Shape,
    /// Where there is a flat floor at this depth. Absent, it is wherever the next level is not
    /// cleared.
    pub floors: Option<Shape>,
}

/// Whether a cavity is milled, or left to a drill.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Making {
    /// Drilled if it is round and within the drill limit.
    BySize,
    Drilled,
    Milled,
    /// Its depth is a guess, so it starts switched off.
    Unsure,
}

pub struct Cavity {
    pub region: Region,
    pub top: f64,
    pub depth: f64,
    pub note: String,
    pub making: Making,
}

pub struct Slicer<'a> {
    /// As polygons, or empty.
    pub stock: &'a Shape,
    /// Rings as they were drawn, which are used again wherever slicing left one whole.
    pub drawn: Vec<&'a Ring>,
    pub fit: Fit,
}

impl Slicer<'_> {
    /// Levels run from the top down. A piece with no floor of its own merges with those below it.
    pub fn features(&self, levels: &[Level], warnings: &mut Vec<String>) -> Vec<Cavity> {
        let boundary = EdgeIndex::new(self.stock.edges());
        let drawn = BoxIndex::new(self.drawn.iter().map(|ring| ring.bounds()).collect());
        let (mut features, mut failed) = (Vec::new(), Vec::new());
        // The pieces of the level above, each with the depth at which what lies under it starts.
        let mut above: Vec<(Shape, f64)> = Vec::new();
        for (k, level) in levels.iter().enumerate() {
            let around = BoxIndex::new(above.iter().map(|(piece, _)| piece.bounds()).collect());
            let floors = Nearby::new(
                level
                    .floors
                    .as_ref()
                    .or(levels.get(k + 1).map(|next| &next.cleared)),
            );
            let mut pieces = Vec::new();
            for piece in without_slivers(&level.cleared)
                .split()
                .into_iter()
                .filter(|piece| !piece.is_sliver())
            {
                let probe = piece.rings[0].point_just_inside(5.0 * CRACK);
                let parent = around
                    .overlapping(Bounds::around(probe, 0.0))
                    .into_iter()
                    .find(|&i| above[i].0.contains(probe));
                let top = parent.map_or(0.0, |parent| above[parent].1);
                let (cover, near) = (Cover::of(&piece), floors.around(piece.bounds()));
                let has_floor = !if level.floors.is_some() {
                    cover.intersect(near)
                } else {
                    cover.minus(near)
                }
                .is_sliver();
                if has_floor {
                    match self.region(&piece, &level.cleared, &boundary, &drawn) {
                        Some(region) => features.push(Cavity {
                            region,
                            top,
                            depth: level.depth,
                            note: String::new(),
                            making: Making::BySize,
                        }),
                        None => failed.push(position(piece.bounds().centre())),
                    }
                }
                pieces.push((piece, if has_floor { level.depth } else { top }));
            }
            above = pieces;
        }
        warnings.extend(text::findings([(
            "Left out, since their walls could not be traced, pockets at",
            text::listed(failed),
        )]));
        features
    }

    fn region(
        &self,
        piece: &Shape,
        exact: &Shape,
        boundary: &EdgeIndex,
        drawn: &BoxIndex,
    ) -> Option<Region> {
        let snapped = snapped(piece, exact);
        let attempt = |shape: &Shape, fit: Fit| {
            let rings: Vec<Ring> = shape
                .rings
                .iter()
                .map(|ring| self.traced(ring, fit, boundary, drawn))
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
    fn traced(&self, polygon: &Ring, fit: Fit, boundary: &EdgeIndex, drawn: &BoxIndex) -> Ring {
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
            let as_drawn = drawn
                .overlapping(polygon.bounds())
                .into_iter()
                .map(|i| self.drawn[i])
                .find(|ring| ring.is_like(polygon));
            let ring = as_drawn
                .filter(|_| fit.points > 0.0)
                .cloned()
                .unwrap_or_else(|| fit.ring(&corners));
            return ring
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
    fn new(shape: Option<&Shape>) -> Self {
        let pieces = shape.map(Shape::split).unwrap_or_default();
        let index = BoxIndex::new(pieces.iter().map(Shape::bounds).collect());
        Self(pieces, index)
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

pub fn too_many_levels(count: usize) -> Error {
    Error::new(format!(
        "it has {count} floor levels, over the limit of {MAX_LEVELS}"
    ))
    .fix("Export a 2.5D part with flat floors")
}

/// Names the features in reading order, and switches off the holes that a drill would make.
pub fn into_part(
    name: &str,
    mut features: Vec<Cavity>,
    stock: Shape,
    drill_limit: f64,
    mut warnings: Vec<String>,
) -> Result<Part> {
    let whole = |length: f64| (length * 10.0).round() as i64;
    features.sort_by_key(|feature| {
        let bounds = feature.region.bounds();
        (
            whole(feature.top),
            -whole(bounds.max.y),
            whole(bounds.min.x),
            whole(feature.depth),
        )
    });
    let mut drilled: HashMap<String, usize> = HashMap::new();
    let draft = |(
        i,
        Cavity {
            region,
            top,
            depth,
            note,
            making,
        },
    ): (usize, Cavity)| {
        let is_plain = region.islands().is_empty() && !region.has_open_edge();
        let hole = region
            .outline()
            .as_circle()
            .filter(|&diameter| match making {
                Making::BySize | Making::Unsure => is_plain && diameter <= drill_limit + SAME_LEVEL,
                Making::Drilled => is_plain,
                Making::Milled => false,
            });
        let hole = hole.map(|diameter| format!("Ø{}", text::trimmed(diameter, 2)));
        hole.iter()
            .for_each(|size| *drilled.entry(size.clone()).or_default() += 1);
        FeatureDraft {
            kind: if hole.is_some() {
                FeatureKind::Hole
            } else {
                FeatureKind::Pocket
            },
            top: Some(top),
            selected: hole.is_none() && making != Making::Unsure,
            note: hole.map_or(note, |size| format!("hole: drill {size}")),
            ..FeatureDraft::new(format!("F{}", i + 1), region, depth)
        }
    };
    let drafts = features.into_iter().enumerate().map(draft).collect();
    let mut drilled: Vec<String> = drilled
        .into_iter()
        .map(|(size, count)| format!("{count} × {size}"))
        .collect();
    drilled.sort();
    let what = format!(
        "Round holes up to {} are taken as drilled, and start switched off",
        Unit::Mm.length(drill_limit)
    );
    warnings.extend(text::findings([(what.as_str(), text::listed(drilled))]));
    let mut part = Part::new(name.to_owned(), drafts, stock, warnings)?;
    let under_holes = text::listed(part.switch_off_buried());
    part.warnings.extend(text::findings([(
        "These lie under a drilled hole, and start switched off too",
        under_holes,
    )]));
    Ok(part)
}

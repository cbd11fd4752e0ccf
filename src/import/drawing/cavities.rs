//! The depth of each face, and the sub-features that the faces unite into.

use super::{
    evidence::Evidence,
    findings::{Finding, Mark},
    verdict::{Shield, Verdict},
};
use crate::{
    domain::{Ends, SAME_LEVEL},
    error::Result,
    geometry::{Arrangement, Fit, Point, Region, Ring, SNAP, Shape, Side, validate_ring},
    import::{
        Role,
        cavity::{self, Cavity, Making},
    },
};

/// Polylines are taken at their word, but for chords too short to be meant.
const CHORDS: Fit = Fit {
    points: 0.002,
    chords: 0.01,
};

/// How a face is cut.
#[derive(Clone, Copy)]
struct Floor {
    depth: f64,
    contour: usize,
}

pub struct Relief<'a> {
    evidence: &'a Evidence<'a>,
    verdicts: &'a [Verdict],
    /// For each face.
    is_stock: Vec<bool>,
    floors: Vec<Option<Floor>>,
}

impl<'a> Relief<'a> {
    pub fn new(evidence: &'a Evidence, verdicts: &'a [Verdict]) -> Self {
        let stacks = &evidence.nest.stacks;
        let is_stock: Vec<bool> = stacks
            .iter()
            .map(|stack| {
                stack
                    .iter()
                    .any(|&contour| verdicts[contour].role.is_stock())
            })
            .collect();
        let has_stock = is_stock.contains(&true);
        // What the user calls a cut is one, even where no stock is drawn.
        let is_free = |contour: usize| {
            evidence.is_chosen(contour)
                && verdicts[contour].role.is_cut()
                && !evidence.nest.faces[contour]
                    .iter()
                    .any(|&face| is_stock[face])
        };
        let is_free: Vec<bool> = (0..verdicts.len()).map(is_free).collect();
        let floors = stacks.iter().zip(&is_stock).map(|(stack, &is_stock)| {
            let has_material =
                is_stock || !has_stock || stack.iter().any(|&contour| is_free[contour]);
            deepest_cut(stack, evidence, verdicts).filter(|_| has_material)
        });
        Self {
            evidence,
            verdicts,
            floors: floors.collect(),
            is_stock,
        }
    }

    fn arrangement(&self) -> &Arrangement {
        &self.evidence.nest.arrangement
    }

    /// Whether it would be cut, but lies beside the stock.
    pub fn is_off_stock(&self, contour: usize) -> bool {
        let is_air = |&face: &usize| !self.is_stock[face] && self.floors[face].is_none();
        self.verdicts[contour].cut().is_some()
            && self.evidence.nest.faces[contour].iter().all(is_air)
    }

    /// The share of a contour that is cut by those which pass the test.
    pub fn share_cut(&self, contour: usize, counts: impl Fn(usize) -> bool) -> f64 {
        let is_cut = |&&face: &&usize| self.floors[face].is_some_and(|floor| counts(floor.contour));
        let faces = self.evidence.nest.faces[contour].iter().filter(is_cut);
        faces
            .map(|&face| self.arrangement().faces[face].area)
            .sum::<f64>()
            / self.evidence.nest.areas[contour]
    }

    /// The outlines of the sheets, and of the parts that lie on none.
    pub fn stock(&self) -> Shape {
        let faces: Vec<usize> = (0..self.is_stock.len())
            .filter(|&face| self.is_stock[face])
            .collect();
        let mut cycles = self
            .arrangement()
            .boundary(&faces, |face| self.is_stock[face]);
        cycles.retain(|cycle| self.arrangement().area_of(cycle) > 0.0);
        let traced = self.arrangement().rings_apart(&cycles, |_| false);
        let sound = |(cycle, traced): (&Vec<Side>, Ring)| {
            let ring = self
                .as_drawn(cycle)
                .cloned()
                .unwrap_or_else(|| traced.clone());
            [refitted(&ring), traced]
                .into_iter()
                .find(|ring| validate_ring(ring).is_ok())
        };
        Shape {
            rings: cycles
                .iter()
                .zip(traced)
                .filter_map(sound)
                .map(|ring| ring.oriented(true))
                .collect(),
        }
    }

    /// At each depth, every connected piece of what is cut at least that deep and has a floor
    /// there.
    pub fn cavities(&self, marks: &mut Vec<Mark>) -> Result<Vec<Cavity>> {
        let mut seeds: Vec<(usize, Floor)> = self
            .floors
            .iter()
            .enumerate()
            .filter_map(|(face, floor)| Some((face, (*floor)?)))
            .collect();
        seeds.sort_by(|a, b| a.1.depth.total_cmp(&b.1.depth));
        let level_count = seeds.chunk_by(|a, b| a.1.depth == b.1.depth).count();
        if level_count > cavity::MAX_LEVELS {
            return Err(cavity::too_many_levels(level_count));
        }
        let mut cleared_to = vec![0.0; self.floors.len()];
        let mut cavities = Vec::new();
        for (seed, floor) in seeds {
            let top = cleared_to[seed];
            if floor.depth - top < SAME_LEVEL || self.is_sliver(seed) {
                continue;
            }
            let faces = self.clear_from(seed, floor.depth, &mut cleared_to);
            match self.region(&faces, floor.depth) {
                Some(region) => cavities.push(Cavity {
                    region,
                    top,
                    depth: floor.depth,
                    note: self.evidence.uses[self.evidence.contours[floor.contour].layer].note(),
                    making: self.making(floor.contour),
                    ends: Ends {
                        is_through: self.goes_through(floor),
                        ..Ends::default()
                    },
                }),
                None => marks.push(Finding::Untraced.at(self.arrangement().point_in(seed))),
            }
        }
        Ok(cavities)
    }

    /// A layer for holes or openings may give a depth that is less than the thickness.
    fn goes_through(&self, floor: Floor) -> bool {
        let thickness = self.evidence.uses[self.evidence.contours[floor.contour].layer].thickness;
        match thickness {
            Some(thickness) => floor.depth > thickness.millimetres - SAME_LEVEL,
            None => {
                self.verdicts[floor.contour].role == Role::Through
                    && self.evidence.clues[floor.contour].depth.is_none()
            }
        }
    }

    fn is_sliver(&self, face: usize) -> bool {
        let face = &self.arrangement().faces[face];
        face.area < 2.0 * SNAP * self.arrangement().length_of(face.sides())
    }

    fn making(&self, contour: usize) -> Making {
        match self.verdicts[contour] {
            Verdict {
                role: Role::Hole, ..
            } if self.evidence.is_chosen(contour) => Making::Drilled,
            Verdict {
                is_switched_off: true,
                ..
            } => Making::Unsure,
            Verdict {
                role: Role::Pocket, ..
            } if self.evidence.clues[contour].chosen.is_some() => Making::Milled,
            _ => Making::BySize,
        }
    }

    fn reaches(&self, face: usize, depth: f64) -> bool {
        self.floors[face].is_some_and(|floor| floor.depth >= depth)
    }

    /// The faces that are connected to one at this depth. It notes that they are cleared to it.
    fn clear_from(&self, seed: usize, depth: f64, cleared_to: &mut [f64]) -> Vec<usize> {
        let arrangement = self.arrangement();
        let mut faces = vec![seed];
        cleared_to[seed] = depth;
        let mut next = 0;
        while let Some(&face) = faces.get(next) {
            for beyond in arrangement.faces[face]
                .sides()
                .map(|side| arrangement.face_of(side.twin()))
            {
                if self.reaches(beyond, depth) && cleared_to[beyond] < depth {
                    cleared_to[beyond] = depth;
                    faces.push(beyond);
                }
            }
            next += 1;
        }
        faces
    }

    fn region(&self, faces: &[usize], depth: f64) -> Option<Region> {
        let arrangement = self.arrangement();
        let mut cycles = arrangement.boundary(faces, |face| self.reaches(face, depth));
        // A crack between two pockets that were meant to meet is no island.
        cycles.retain(|cycle| {
            arrangement.area_of(cycle).abs() > SNAP * arrangement.length_of(cycle.iter().copied())
        });
        cycles.sort_by_cached_key(|cycle| {
            (
                arrangement.area_of(cycle) < 0.0,
                cycle.iter().min().copied(),
            )
        });
        let is_open = |side: Side| {
            self.is_stock[arrangement.face_of(side)]
                && !self.is_stock[arrangement.face_of(side.twin())]
        };
        let traced = arrangement.rings_apart(&cycles, is_open);
        let best = cycles
            .iter()
            .zip(&traced)
            .map(|(cycle, traced)| match self.as_drawn(cycle) {
                _ if cycle.iter().any(|&side| is_open(side)) => traced.clone(),
                Some(drawn) => refitted(drawn),
                None => refitted(traced),
            });
        let region = |rings: &[Ring]| Region::new(rings.first()?, &rings[1..]).ok();
        region(&best.collect::<Vec<Ring>>()).or_else(|| region(&traced))
    }

    /// The contour that a cycle follows all the way round, whose points no snapping has moved.
    fn as_drawn(&self, cycle: &[Side]) -> Option<&Ring> {
        let arrangement = self.arrangement();
        let length = arrangement.length_of(cycle.iter().copied());
        let is_followed = |&contour: &usize| {
            (self.evidence.contours[contour].ring.length() - length).abs() < SNAP
                && cycle.iter().all(|&side| {
                    arrangement
                        .sources(side)
                        .any(|(source, _)| source == contour)
                })
        };
        let contour = arrangement
            .sources(*cycle.first()?)
            .map(|(source, _)| source)
            .take(4)
            .find(is_followed)?;
        Some(&self.evidence.contours[contour].ring)
    }
}

/// Of the contours round a face. Each may leave it standing in those that came before.
fn deepest_cut(stack: &[usize], evidence: &Evidence, verdicts: &[Verdict]) -> Option<Floor> {
    let group = |contour: usize| evidence.contours[contour].group;
    let mut cuts: Vec<Floor> = Vec::new();
    let mut is_protected = false;
    for &contour in stack {
        match verdicts[contour].shield {
            Shield::None => {}
            Shield::Everything => {
                is_protected = true;
                cuts.clear();
            }
            Shield::OwnShape => cuts.retain(|cut| group(cut.contour) != group(contour)),
            Shield::From(depth) => cuts.retain(|cut| cut.depth < depth - SAME_LEVEL),
        }
        let cut = verdicts[contour]
            .cut()
            .filter(|_| !is_protected || evidence.clues[contour].chosen.is_some());
        cuts.extend(cut.map(|depth| Floor {
            depth: depth.millimetres,
            contour,
        }));
    }
    cuts.into_iter().max_by(|a, b| a.depth.total_cmp(&b.depth))
}

fn refitted(ring: &Ring) -> Ring {
    const FEWEST_CHORDS: usize = 16;
    if ring.vertices.len() < FEWEST_CHORDS || ring.vertices.iter().any(|vertex| vertex.bulge != 0.0)
    {
        return ring.clone();
    }
    let fitted = CHORDS.ring(
        &ring
            .vertices
            .iter()
            .map(|vertex| vertex.at)
            .collect::<Vec<Point>>(),
    );
    if validate_ring(&fitted).is_ok() {
        fitted
    } else {
        ring.clone()
    }
}

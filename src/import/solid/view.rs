//! A body with one side turned up: what lies over and under a point, and which facets adjoin.

use std::collections::HashSet;

use glam::{DAffine3, DMat3, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use crate::geometry::{Body, Bounds, BoxIndex, Facet, Point, corners_of_box};

/// Heights nearer than this, in millimetres, are one level.
pub const FLAT: f64 = 0.005;
/// Less than this, in mm², is no floor and no fault.
pub const SPECK: f64 = 0.05;
/// The least Z of a level facet's normal.
pub const LEVEL_NORMAL: f64 = 0.99999;
/// Walls may lean by this much, as a sine, and still be upright.
pub const UPRIGHT: f64 = 0.002;
/// A wall that leans less than this, as a sine, may be a twisted facet of an upright one.
pub const STEEPEST: f64 = 4.0 * UPRIGHT;

pub struct View {
    pub facets: Vec<Facet>,
    pub top: f64,
    pub bottom: f64,
    /// From the file to here.
    pub turn: DMat3,
    /// The facets that cast a shadow, and their boxes from above.
    pub shading: Vec<usize>,
    index: BoxIndex,
    /// For each facet, those beyond its edges.
    neighbours: Vec<[Option<u32>; 3]>,
}

impl View {
    pub fn new(body: &Body, turn: DMat3) -> Self {
        let facets: Vec<Facet> = body
            .facets
            .iter()
            .map(|facet| facet.moved(DAffine3::from_mat3(turn)))
            .collect();
        let [min, max] = corners_of_box(&facets);
        let shades = |&index: &usize| {
            facets[index].normal.z.abs() > 1e-6 && facets[index].area_vector().z.abs() > 1e-10
        };
        let shading: Vec<usize> = (0..facets.len()).filter(shades).collect();
        let box_of = |&index: &usize| {
            facets[index]
                .corners
                .iter()
                .fold(Bounds::EMPTY, |bounds, corner| {
                    bounds.including(corner.xy())
                })
        };
        Self {
            top: max.z,
            bottom: min.z,
            turn,
            index: BoxIndex::new(shading.iter().map(box_of).collect()),
            shading,
            neighbours: neighbours(&facets),
            facets,
        }
    }

    /// To a thousandth, so that one floor has one depth.
    pub fn depth_of(&self, height: f64) -> f64 {
        ((self.top - height) * 1e3).round() / 1e3 + 0.0
    }

    pub fn in_file(&self, point: DVec3) -> DVec3 {
        self.turn.transpose() * point
    }

    /// Whether any face lies above the point, and whether any lies below.
    pub fn cover(&self, point: DVec3) -> (bool, bool) {
        let (mut above, mut below) = (false, false);
        self.index.any(Bounds::around(point.xy(), 0.0), |found| {
            if let Some(height) = height_at(&self.facets[self.shading[found]], point.xy()) {
                above |= height > point.z;
                below |= height < point.z;
            }
            above && below
        });
        (above, below)
    }

    /// How far it is from the point straight up to the next face, or straight down.
    pub fn headroom(&self, point: DVec3, upwards: bool) -> Option<f64> {
        let crossed = self
            .index
            .overlapping(Bounds::around(point.xy(), 0.0))
            .into_iter();
        let heights =
            crossed.filter_map(|found| height_at(&self.facets[self.shading[found]], point.xy()));
        let distances = heights.map(|height| {
            if upwards {
                height - point.z
            } else {
                point.z - height
            }
        });
        distances
            .filter(|&distance| distance > FLAT)
            .reduce(f64::min)
    }

    pub fn neighbours(&self, facet: usize) -> impl Iterator<Item = usize> + '_ {
        self.neighbours[facet]
            .into_iter()
            .flatten()
            .map(|other| other as usize)
    }

    /// The connected sets among some facets. `joins` says whether two neighbours belong together.
    pub fn clusters(
        &self,
        members: impl IntoIterator<Item = usize>,
        joins: impl Fn(&Facet, &Facet) -> bool,
    ) -> Vec<Vec<usize>> {
        let members: Vec<usize> = members.into_iter().collect();
        let mut waiting: HashSet<usize> = members.iter().copied().collect();
        let mut clusters = Vec::new();
        for seed in members {
            let mut cluster: Vec<usize> = waiting.take(&seed).into_iter().collect();
            let mut next = 0;
            while let Some(&facet) = cluster.get(next) {
                let joining = self
                    .neighbours(facet)
                    .filter(|&other| joins(&self.facets[facet], &self.facets[other]));
                cluster.extend(joining.filter(|other| waiting.remove(other)));
                next += 1;
            }
            if !cluster.is_empty() {
                clusters.push(cluster);
            }
        }
        clusters
    }
}

/// Level, and facing up.
pub fn is_floor(facet: &Facet) -> bool {
    let (low, high) = facet.heights();
    high - low < FLAT && facet.normal.z > LEVEL_NORMAL
}

fn height_at(facet: &Facet, point: Point) -> Option<f64> {
    let [a, b, c] = facet.corners;
    let whole = (b - a).xy().perp_dot((c - a).xy());
    let [of_a, of_b] =
        [(b, c), (c, a)].map(|(from, to)| (from.xy() - point).perp_dot(to.xy() - point) / whole);
    let of_c = 1.0 - of_a - of_b;
    (of_a.min(of_b).min(of_c) >= -1e-9).then_some(a.z * of_a + b.z * of_b + c.z * of_c)
}

fn neighbours(facets: &[Facet]) -> Vec<[Option<u32>; 3]> {
    // The shift keeps round figures off the places where rounding tips over.
    let key = |corner: DVec3| {
        (corner * 1e4 + 0.37)
            .round()
            .to_array()
            .map(|part| part as i64)
    };
    let mut edges: Vec<([[i64; 3]; 2], u32)> = Vec::with_capacity(3 * facets.len());
    for facet in facets {
        let corners = facet.corners.map(key);
        for side in 0..3 {
            let (from, to) = (corners[side], corners[(side + 1) % 3]);
            edges.push(([from.min(to), from.max(to)], edges.len() as u32));
        }
    }
    edges.par_sort_unstable();
    let mut neighbours = vec![[None; 3]; facets.len()];
    for shared in edges
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|shared| shared.len() > 1)
    {
        for (&(_, own), &(_, other)) in shared.iter().zip(shared.iter().cycle().skip(1)) {
            neighbours[own as usize / 3][own as usize % 3] = Some(other / 3);
        }
    }
    neighbours
}

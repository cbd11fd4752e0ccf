//! What roughing does about sloped faces: where it steps down to them, and what it leaves on them.

use std::collections::HashSet;

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::{
    body::Facet,
    view::{FLAT, LEVEL_NORMAL, STEEPEST, View, is_floor},
};
use crate::{
    geometry::{Bounds, BoxIndex},
    import::cavity::Cavity,
};

/// Each costs a slice through the whole part.
const MOST_STEPS: usize = 16;
/// A slope that covers less, in mm², is not worth a step.
const SMALLEST: f64 = 10.0;

/// The facets that face up, as floors and slopes.
pub struct Upward<'a> {
    pub floors: Vec<&'a Facet>,
    /// The largest of those that stay below the part's top.
    pub slopes: Vec<Slope<'a>>,
}

/// Sloped faces that adjoin, such as a tilted floor, or the fillet round a level one.
pub struct Slope<'a> {
    /// No point of it is higher.
    pub top: f64,
    pub facets: Vec<&'a Facet>,
}

/// `cones` are facets that belong to holes.
pub fn upward<'a>(view: &'a View, cones: &HashSet<usize>) -> Upward<'a> {
    let tilted = on_tilted_planes(view);
    let (floors, sloped): (Vec<usize>, Vec<usize>) = (0..view.facets.len())
        .filter(|&facet| view.facets[facet].normal.z > STEEPEST && !cones.contains(&facet))
        .partition(|&facet| is_floor(&view.facets[facet]) && !tilted.contains(&facet));
    let facets = |indices: Vec<usize>| -> Vec<&Facet> {
        indices
            .into_iter()
            .map(|facet| &view.facets[facet])
            .collect()
    };
    let mut slopes: Vec<Slope> = view
        .clusters(sloped, |_, _| true)
        .into_iter()
        .map(|cluster| Slope::of(facets(cluster)))
        .filter(|slope| slope.top < view.top - FLAT && slope.covered_area() > SMALLEST)
        .collect();
    slopes.sort_by(|a, b| b.covered_area().total_cmp(&a.covered_area()));
    slopes.truncate(MOST_STEPS);
    Upward {
        floors: facets(floors),
        slopes,
    }
}

impl<'a> Slope<'a> {
    fn of(facets: Vec<&'a Facet>) -> Self {
        let tops = facets
            .iter()
            .map(|facet| facet.heights().1 + facet.bulge.max(0.0));
        Self {
            top: tops.fold(f64::NEG_INFINITY, f64::max),
            facets,
        }
    }

    fn covered_area(&self) -> f64 {
        self.facets
            .iter()
            .map(|facet| facet.area() * facet.normal.z)
            .sum()
    }
}

/// On a plane that is tilted very slightly, each small facet would pass for a floor of its own.
fn on_tilted_planes(view: &View) -> HashSet<usize> {
    let nearly_level =
        (0..view.facets.len()).filter(|&facet| view.facets[facet].normal.z > LEVEL_NORMAL);
    let is_tilted = |plane: &Vec<usize>| plane.iter().any(|&facet| !is_floor(&view.facets[facet]));
    view.clusters(nearly_level, |a, b| a.normal.distance(b.normal) < 2e-5)
        .into_iter()
        .filter(is_tilted)
        .flatten()
        .collect()
}

/// The volume between some facets and the deepest cavity over each, or the part's top.
pub fn stock_over(view: &View, facets: &[usize], cavities: &[Cavity]) -> f64 {
    let index = BoxIndex::new(
        cavities
            .iter()
            .map(|cavity| cavity.region.bounds())
            .collect(),
    );
    let over = |&facet: &usize| {
        let facet = &view.facets[facet];
        let middle = facet.middle();
        let cleared_to = index
            .overlapping(Bounds::around(middle.xy(), 0.0))
            .into_iter()
            .map(|cavity| &cavities[cavity])
            .filter(|cavity| cavity.region.shape().contains(middle.xy()))
            .map(|cavity| cavity.depth)
            .fold(0.0, f64::max);
        facet.area() * facet.normal.z * (view.top - middle.z - cleared_to).max(0.0)
    };
    facets
        .par_iter()
        .map(over)
        .collect::<Vec<f64>>()
        .iter()
        .sum()
}

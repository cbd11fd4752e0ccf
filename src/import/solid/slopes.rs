//! What roughing does about sloped faces: where it steps down to them, and what it leaves on them.

use std::collections::HashSet;

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::view::{FLAT, LEVEL_NORMAL, STEEPEST, View, is_floor};
use crate::geometry::{Bounds, BoxIndex, EdgeIndex, Facet, Point, Point3, Region};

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

/// The volume between some facets and the deepest that is cleared over each, or the part's top.
/// `cleared` are regions with their depths.
pub fn stock_over(view: &View, facets: &[usize], cleared: &[(&Region, f64)]) -> f64 {
    volume_over(view, facets, cleared, |facet| vec![facet.middle()])
}

/// The same where a facet may lie under many steps, so that one point of it says too little.
pub fn stock_between_steps(view: &View, facets: &[usize], cleared: &[(&Region, f64)]) -> f64 {
    const MOST_POINTS: f64 = 40.0;
    // The plastic number's powers scatter points evenly over a square, which folds into a triangle.
    const SCATTER: Point = Point::new(0.754_877_666, 0.569_840_291);
    volume_over(view, facets, cleared, |facet| {
        let [a, b, c] = facet.corners;
        let point = |step: usize| {
            let shares = (SCATTER * step as f64 + 1.0 / 3.0).fract();
            let shares = if shares.element_sum() > 1.0 {
                1.0 - shares
            } else {
                shares
            };
            a + (b - a) * shares.x + (c - a) * shares.y
        };
        (0..facet.area().ceil().min(MOST_POINTS) as usize)
            .map(point)
            .collect()
    })
}

fn volume_over(
    view: &View,
    facets: &[usize],
    cleared: &[(&Region, f64)],
    points_of: impl Fn(&Facet) -> Vec<Point3> + Sync,
) -> f64 {
    let index = BoxIndex::new(cleared.iter().map(|(region, _)| region.bounds()).collect());
    let edges: Vec<EdgeIndex> = cleared
        .iter()
        .map(|(region, _)| EdgeIndex::new(region.shape().edges()))
        .collect();
    let height_over = |point: &Point3| {
        let mut around = index.overlapping(Bounds::around(point.xy(), 0.0));
        around.sort_by(|&a, &b| cleared[b].1.total_cmp(&cleared[a].1));
        let deepest = around
            .into_iter()
            .find(|&region| edges[region].encloses(point.xy()));
        (view.top - point.z - deepest.map_or(0.0, |region| cleared[region].1)).max(0.0)
    };
    let over = |&facet: &usize| {
        let facet = &view.facets[facet];
        let points = points_of(facet);
        let height = points.iter().map(height_over).sum::<f64>() / points.len().max(1) as f64;
        facet.area() * facet.normal.z * height
    };
    facets
        .par_iter()
        .map(over)
        .collect::<Vec<f64>>()
        .iter()
        .sum()
}

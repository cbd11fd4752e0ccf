//! Whether a part that is turned over has sides that plain jaws can grip.

use crate::{
    domain::whole::{Mounting, ZoneKind},
    geometry::Edge,
};

/// Both jaws must bear on at least this share of the part's length.
const LEAST_BEARING: f64 = 0.2;

pub fn closes_along_y(first: &Mounting) -> bool {
    let size = first.outline.bounds().size();
    let across_shorter = size.y <= size.x;
    let has_flats = |along_y: bool| bearing(first, along_y) >= LEAST_BEARING;
    across_shorter == (has_flats(across_shorter) || !has_flats(!across_shorter))
}

pub fn needs_soft_jaws(first: &Mounting) -> bool {
    bearing(first, closes_along_y(first)) < LEAST_BEARING
}

/// The share of the part's length on which the worse jaw bears, just under the first side's top.
fn bearing(first: &Mounting, close_along_y: bool) -> f64 {
    const ON_SIDE: f64 = 0.05;
    const BELOW_TOP: f64 = 1.5;
    let (axis, bounds) = (usize::from(close_along_y), first.outline.bounds());
    let steps = first
        .zones
        .iter()
        .filter(|zone| zone.kind == ZoneKind::Pocket && zone.parent.is_none());
    let steps = steps.filter(|zone| zone.depth > first.surface + BELOW_TOP);
    let cut_away: Vec<Edge> = steps
        .flat_map(|zone| zone.region.outline().edges_where(true))
        .collect();
    let on_side = |side: f64| {
        let lies_on = |edge: &Edge| {
            [edge.start, edge.middle(), edge.end]
                .iter()
                .all(|point| (point[axis] - side).abs() < ON_SIDE)
        };
        let whole: f64 = first
            .outline
            .edges()
            .filter(lies_on)
            .map(|edge| edge.length())
            .sum();
        whole
            - cut_away
                .iter()
                .filter(|edge| lies_on(edge))
                .map(Edge::length)
                .sum::<f64>()
    };
    on_side(bounds.min[axis]).min(on_side(bounds.max[axis])) / bounds.size()[1 - axis]
}

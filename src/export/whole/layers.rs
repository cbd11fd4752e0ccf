//! What a CAM program needs to cut a whole part as planned: for each setup, tool and depth, the
//! zones that the tool works in. Each setup has its own program's origin, and lies beside the last.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    domain::whole::{Plan, Setup},
    export::boundaries::Layer,
    geometry::{Point, Region},
};

/// Between setups that are drawn side by side, in millimetres.
const SPACING: f64 = 80.0;

/// How far each setup's own X and Y are moved. The first has its origin where its program has.
pub fn offsets(plan: &Plan) -> Vec<Point> {
    let mut offsets: Vec<Point> = Vec::new();
    let mut corner: Option<Point> = None;
    for setup in &plan.setups {
        let bounds = setup.mounting().blank.bounds();
        let offset = corner.map_or(-setup.zero, |corner| corner - bounds.min);
        corner = Some(Point::new(bounds.max.x + SPACING, bounds.min.y) + offset);
        offsets.push(offset);
    }
    offsets
}

pub fn of(plan: &Plan) -> Vec<Layer> {
    let setups = (1..).zip(&plan.setups).zip(offsets(plan));
    setups
        .flat_map(|((number, setup), offset)| of_setup(plan, setup, number, offset))
        .collect()
}

fn of_setup(plan: &Plan, setup: &Setup, number: usize, offset: Point) -> Vec<Layer> {
    let mut by_depth: BTreeMap<(u64, usize), Layer> = BTreeMap::new();
    let cuts: BTreeSet<(usize, usize)> = setup
        .operations
        .iter()
        .map(|operation| (operation.zone, operation.tool))
        .collect();
    for (zone, turn) in cuts {
        let (zone, loaded) = (&setup.mounting().zones[zone], &plan.tools[turn]);
        let mut regions: Vec<(&Region, f64)> = zone
            .terraces()
            .iter()
            .map(|terrace| (&*terrace.region, terrace.depth))
            .collect();
        regions.extend(regions.is_empty().then_some((&*zone.region, zone.depth)));
        for (region, depth) in regions {
            let layer = by_depth.entry(((depth * 1e3).round() as u64, turn));
            let name = format!("S{number}_{}", Layer::name_for(loaded, depth));
            let layer = layer.or_insert(Layer {
                name,
                turn: Some(turn),
                depth,
                shapes: Vec::new(),
            });
            layer.shapes.push(region.shape().translated(offset));
        }
    }
    let mounting = setup.mounting();
    let outlines = [
        ("OUTLINE", &mounting.outline),
        ("STOCK", &mounting.blank.outline),
    ];
    let outlines = outlines.map(|(name, shape)| {
        Layer::outlines(&format!("S{number}_{name}"), vec![shape.translated(offset)])
    });
    by_depth.into_values().chain(outlines).collect()
}

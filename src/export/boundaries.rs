//! What a CAM program needs to cut as planned: for each tool and depth, the areas that the tool is
//! to clear.

use std::collections::BTreeMap;

use crate::{
    domain::{LoadedTool, ProcessPlan},
    geometry::{Bounds, Fit, Point, Ring, Shape, polygon::Cover},
    reach::PlanShapes,
    units::Unit,
};

pub struct Layer {
    pub name: String,
    /// The tool's turn in the plan. The part's own outlines have none.
    pub turn: Option<usize>,
    pub depth: f64,
    /// One for each pocket.
    pub shapes: Vec<Shape>,
}

impl Layer {
    pub fn name_for(loaded: &LoadedTool, depth: f64) -> String {
        let [diameter, down] = [loaded.tool.diameter, depth].map(|length| Unit::Mm.number(length));
        format!("T{}_D{diameter}_DEPTH_{down}", loaded.number).replace('.', "p")
    }

    pub fn outlines(name: &str, shapes: Vec<Shape>) -> Self {
        Self {
            name: name.into(),
            turn: None,
            depth: 0.0,
            shapes,
        }
    }
}

/// How far each part is moved, and the bounds of them all. The first has its origin where its
/// program has.
pub fn laid_out(plan: &ProcessPlan) -> (Vec<Point>, Bounds) {
    let (offsets, bounds) = plan.batch.side_by_side();
    let zero = plan
        .setups
        .first()
        .map_or(Point::ZERO, |setup| setup.frame.zero);
    (
        offsets.into_iter().map(|offset| offset - zero).collect(),
        Bounds {
            min: bounds.min - zero,
            max: bounds.max - zero,
        },
    )
}

/// The tools' layers, from the top down, and then the outlines. Several parts lie side by side.
pub fn layers(plan: &ProcessPlan, shapes: &PlanShapes) -> Vec<Layer> {
    let batch = &plan.batch;
    let (offsets, _) = laid_out(plan);
    let mut by_depth: BTreeMap<(u64, usize), Layer> = BTreeMap::new();
    for (id, operations) in plan.operations_by_feature() {
        let depth = batch[id].depth;
        let mut cleared: Option<&Shape> = None;
        for (operation, sweep) in operations.into_iter().zip(&shapes[&id].sweeps) {
            let turn = plan.turn_for(operation);
            let name = Layer::name_for(&plan.tools[turn], depth);
            let layer = by_depth.entry(((depth * 1e3).round() as u64, turn));
            let layer = layer.or_insert(Layer {
                name,
                turn: Some(turn),
                depth,
                shapes: Vec::new(),
            });
            layer
                .shapes
                .push(boundary(&sweep.reach, cleared).translated(offsets[id.part.0]));
            cleared = Some(&sweep.reach);
        }
    }
    let mut layers: Vec<Layer> = by_depth.into_values().collect();
    let walls = batch
        .ids()
        .iter()
        .map(|&id| batch[id].region.shape().translated(offsets[id.part.0]));
    layers.push(Layer::outlines("WALLS", walls.collect()));
    let stocks = plan
        .setups
        .iter()
        .filter(|setup| !setup.stock.rings.is_empty());
    let stocks: Vec<Shape> = stocks
        .map(|setup| setup.stock.translated(offsets[setup.part.0]))
        .collect();
    if !stocks.is_empty() {
        layers.push(Layer::outlines("STOCK", stocks));
    }
    layers
}

/// In lines and arcs, without slivers.
fn boundary(reach: &Shape, cleared: Option<&Shape>) -> Shape {
    let is_polygon = |ring: &Ring| ring.vertices.iter().all(|vertex| vertex.bulge == 0.0);
    let polygons = match cleared {
        None if !reach.rings.iter().all(is_polygon) => return reach.clone(),
        None => reach.clone(),
        Some(cleared) => Cover::of(reach).minus(Cover::offset(cleared, 0.001)),
    };
    let pieces = Fit::PATH
        .pieces(&polygons)
        .into_iter()
        .filter(|piece| !piece.is_sliver());
    Shape {
        rings: pieces.flat_map(|piece| piece.rings).collect(),
    }
}

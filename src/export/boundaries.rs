//! What a CAM program needs to cut as planned: for each tool and depth, the areas that the tool is to clear.

use std::collections::BTreeMap;

use super::Setup;
use crate::{
    geometry::{Fit, Ring, Shape, polygon::Cover},
    units::Unit,
};

pub struct Layer {
    pub name: String,
    /// The tool's place in the plan. The part's own outlines have none.
    pub place: Option<usize>,
    pub depth: f64,
    /// One for each pocket.
    pub shapes: Vec<Shape>,
}

/// The tools' layers, from the top down, and then the part's outlines.
pub fn layers(setup: &Setup) -> Vec<Layer> {
    let (job, numbers) = (&setup.problem.job, setup.tool_numbers());
    let mut by_depth: BTreeMap<(u64, usize), Layer> = BTreeMap::new();
    for cut in &setup.plan.pockets {
        let (depth, sweeps) = (job.part.pockets()[cut.pocket].depth, &setup.regions[cut.pocket].sweeps);
        let mut cleared: Option<&Shape> = None;
        for tool in cut.cuts.iter().map(|cut| cut.tool) {
            let place = setup.plan.place_of(tool);
            let [diameter, down] = [job.tools[tool].diameter, depth].map(|length| Unit::Mm.number(length));
            let name = format!("T{}_D{diameter}_DEPTH_{down}", numbers[place]).replace('.', "p");
            let layer = by_depth.entry(((depth * 1e3).round() as u64, place));
            let layer = layer.or_insert(Layer { name, place: Some(place), depth, shapes: Vec::new() });
            layer.shapes.push(boundary(&sweeps[place].reach, cleared.replace(&sweeps[place].reach)));
        }
    }
    let outlines = |name: &str, shapes: Vec<Shape>| Layer { name: name.into(), place: None, depth: 0.0, shapes };
    let walls = job.part.pockets().iter().map(|pocket| pocket.region.shape().clone()).collect();
    let stock = (!job.part.stock.rings.is_empty()).then(|| outlines("STOCK", vec![Shape::clone(&job.part.stock)]));
    by_depth.into_values().chain([outlines("WALLS", walls)]).chain(stock).collect()
}

/// In lines and arcs, without slivers.
fn boundary(reach: &Shape, cleared: Option<&Shape>) -> Shape {
    let is_polygon = |ring: &Ring| ring.vertices.iter().all(|vertex| vertex.bulge == 0.0);
    let polygons = match cleared {
        None if !reach.rings.iter().all(is_polygon) => return reach.clone(),
        None => reach.clone(),
        Some(cleared) => Cover::of(reach).minus(Cover::offset(cleared, 0.001)),
    };
    let pieces = Fit::PATH.pieces(&polygons).into_iter().filter(|piece| !piece.is_sliver());
    Shape { rings: pieces.flat_map(|piece| piece.rings).collect() }
}

//! Which sub-feature is which hole.

use super::{recognition::Hole, view::FLAT};
use crate::{
    domain::Part,
    geometry::{Bounds, BoxIndex, Region, Ring},
    import::cavity::Cavity,
    text,
};

/// Shadows of the faces round a hole's mouth stray this far from its wall, in millimetres.
const APART: f64 = 0.06;

/// Tells each cavity how it ends. One that is a hole takes that hole's exact circle.
pub fn complete(cavities: &mut [Cavity], holes: &[Hole], thickness: f64) {
    let index = BoxIndex::new(
        holes
            .iter()
            .map(|hole| Bounds::around(hole.centre, APART))
            .collect(),
    );
    for cavity in cavities {
        cavity.ends.is_through = cavity.depth > thickness - FLAT;
        let near = index.overlapping(Bounds::around(cavity.region.bounds().centre(), 0.0));
        let mut own = near
            .into_iter()
            .map(|hole| &holes[hole])
            .filter(|hole| is_wall_of(cavity.region.outline(), hole));
        let Some(hole) = own.find(|hole| hole.is_through || hole.depth > cavity.depth - FLAT)
        else {
            continue;
        };
        if cavity.ends.is_through || hole.depth < cavity.depth + FLAT {
            cavity.ends.point_angle = hole.point_angle;
            cavity.ends.countersink = hole.countersink;
        }
        if let Ok(exact) = Region::new(
            &Ring::circle(hole.centre, hole.diameter / 2.0),
            cavity.region.islands(),
        ) && !cavity.region.has_open_edge()
        {
            cavity.region = exact;
        }
    }
}

fn is_wall_of(ring: &Ring, hole: &Hole) -> bool {
    let mut points = ring.edges().flat_map(|edge| [edge.start, edge.middle()]);
    points.all(|point| (point.distance(hole.centre) - hole.diameter / 2.0).abs() < APART)
}

/// After the shallowest sub-feature that lies round a hole's middle and reaches its end.
pub fn name(holes: &mut [Hole], part: &Part) {
    let features = part.features();
    let index = BoxIndex::new(
        features
            .iter()
            .map(|feature| feature.region.bounds())
            .collect(),
    );
    for hole in holes.iter_mut() {
        let around = index
            .overlapping(Bounds::around(hole.centre, 0.0))
            .into_iter()
            .map(|feature| &features[feature]);
        let reaching = around.filter(|feature| {
            feature.depth > hole.depth - FLAT && feature.region.outline().contains(hole.centre)
        });
        hole.name = reaching
            .min_by(|a, b| a.depth.total_cmp(&b.depth))
            .map(|feature| feature.name.clone())
            .unwrap_or_default();
    }
    holes.sort_by(|a, b| text::natural_order(&a.name, &b.name));
}

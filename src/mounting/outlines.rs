//! The shapes of a blank and of what lies round a part.

use std::sync::Arc;

use crate::{
    domain::whole::Blank,
    error::Result,
    geometry::{Bounds, Fit, Point, Region, Ring, Shape, Vertex, polygon::Cover},
};

pub fn rectangle(centre: Point, size: Point) -> Shape {
    Shape {
        rings: vec![Ring::rectangle(centre - size / 2.0, size)],
    }
}

/// What lies in a box and outside the part. The box is open all round.
pub fn around(blank: Bounds, outline: &Shape) -> Result<Arc<Region>> {
    let bounds = blank.union(outline.bounds()).grown(Blank::TOLERANCE);
    let mut open = Ring::rectangle(bounds.min, bounds.size());
    for vertex in &mut open.vertices {
        vertex.open = true;
    }
    // Parts that touch are cut round as one.
    let united = || {
        let pieces = Fit::CURVE.pieces(&Cover::offset(outline, 0.003).shape());
        Region::new(
            &open,
            &pieces
                .into_iter()
                .map(|mut piece| piece.rings.swap_remove(0))
                .collect::<Vec<Ring>>(),
        )
    };
    let region = Region::new(&open, &outline.rings).or_else(|_| united());
    Ok(region
        .map_err(|error| error.at("the part's outside"))?
        .into())
}

pub fn turned_over(shape: &Shape) -> Shape {
    let ring = |ring: &Ring| {
        let mirrored = ring.vertices.iter().map(|vertex| Vertex {
            at: vertex.at * Point::new(1.0, -1.0),
            bulge: -vertex.bulge,
            ..*vertex
        });
        mirrored.collect::<Ring>().reversed()
    };
    Shape {
        rings: shape.rings.iter().map(ring).collect(),
    }
}

//! The faces of AP242 that come as triangles already.

use glam::DVec3;

use super::{
    context::{Units, triple},
    entity::{Entity, Field},
};
use crate::{error::Result, geometry::Facet};

pub fn facets(face: &Entity, units: Units) -> Result<Vec<Facet>> {
    let (strips, fans) = match face.kind() {
        "TRIANGULATED_FACE" => (face.field(6), None),
        "COMPLEX_TRIANGULATED_FACE" => (face.field(6), Some(face.field(7))),
        _ => return Err(face.not_understood("a face")),
    };
    let coordinates = face.field(1).entity()?;
    let points: Vec<DVec3> = coordinates
        .field(2)
        .list()?
        .map(triple)
        .collect::<Result<_>>()?;
    // Numbers count from 1, and go through this list if it has any.
    let renumbering = face.field(5).numbers()?;
    let corner = |number: f64| {
        let index = |number: f64| (number as usize).checked_sub(1);
        let number = if renumbering.is_empty() {
            number
        } else {
            *renumbering.get(index(number)?)?
        };
        Some(points.get(index(number)?)? * units.millimetres)
    };
    let corners = |run: Field| {
        let corners: Option<Vec<DVec3>> = run.numbers()?.into_iter().map(corner).collect();
        corners.ok_or_else(|| face.fault("a triangle has a corner that is not in its list"))
    };
    let mut facets = Vec::new();
    for strip in strips.list()? {
        for (step, three) in corners(strip)?.windows(3).enumerate() {
            facets.extend(Facet::flat([
                three[step % 2],
                three[1 - step % 2],
                three[2],
            ]));
        }
    }
    for fan in fans.map(Field::list).transpose()?.into_iter().flatten() {
        let corners = corners(fan)?;
        facets.extend(
            corners
                .windows(2)
                .skip(1)
                .filter_map(|pair| Facet::flat([corners[0], pair[0], pair[1]])),
        );
    }
    Ok(facets)
}

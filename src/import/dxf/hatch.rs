//! The boundary of a hatch. Each of its edges is read as the entity that it stands for.

use glam::{DAffine3, DVec3};

use super::{entities, groups::Record};
use crate::{error::Result, geometry::Path};

type Group = (u16, f64);

/// With its height.
pub fn paths(hatch: &Record, transform: DAffine3) -> Result<(Vec<Path>, f64)> {
    const IS_POLYLINE: i64 = 2;
    const IS_TEXT_BOX: i64 = 8;
    let plane = transform
        * entities::object_axes(hatch)
        * DAffine3::from_translation(DVec3::Z * hatch.number(30));
    // The loops start at the first 92, and the pattern at 75.
    let groups: Vec<Group> = hatch
        .numbers()
        .skip_while(|&(code, _)| code != 92)
        .take_while(|&(code, _)| code != 75)
        .collect();
    let mut edges = Vec::new();
    for boundary in groups.chunk_by(|_, next| next.0 != 92) {
        match boundary[0].1 as i64 {
            flags if flags & IS_TEXT_BOX != 0 => {}
            flags if flags & IS_POLYLINE != 0 => edges.push(Record::of_numbers(
                "LWPOLYLINE",
                boundary.iter().copied().chain([(70, 1.0)]),
            )),
            _ => edges.extend(boundary.chunk_by(|_, next| next.0 != 72).skip(1).map(edge)),
        }
    }
    let mut paths = Vec::with_capacity(edges.len());
    for edge in &edges {
        paths.extend(entities::path(&[edge], plane)?.map(|(path, _)| path));
    }
    Ok((paths, plane.translation.z))
}

fn edge(groups: &[Group]) -> Record {
    let own = Record::of_numbers("", groups.iter().copied());
    // An edge that runs clockwise has its angles mirrored.
    let [from, to] = if own.number_or(73, 1.0) == 0.0 {
        [-own.number(51), -own.number(50)]
    } else {
        [own.number(50), own.number(51)]
    };
    let with =
        |kind: &str, first: &[Group]| Record::of_numbers(kind, first.iter().chain(groups).copied());
    match groups[0].1 as i64 {
        1 => with("LINE", &[]),
        2 => with("ARC", &[(50, from), (51, to)]),
        3 => {
            let parameter = |degrees: f64| {
                let (sine, cosine) = degrees.to_radians().sin_cos();
                sine.atan2(cosine * own.number_or(40, 1.0))
            };
            let last = if (to - from).abs() > 359.999 {
                parameter(from)
            } else {
                parameter(to)
            };
            with("ELLIPSE", &[(41, parameter(from)), (42, last)])
        }
        _ => {
            let as_in_spline = |&(code, number): &Group| match code {
                94 => (71, number),
                42 => (41, number),
                _ => (code, number),
            };
            Record::of_numbers("SPLINE", groups.iter().map(as_in_spline))
        }
    }
}

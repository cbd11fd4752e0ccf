//! Sub-features from a mesh. Whatever lies under any face stays, so slopes and undercuts are never
//! cut into.

mod faces;
mod stl;

use glam::{DVec3, Vec3Swizzles};

use self::faces::{Faces, area_vector, heights, is_flat};
use super::{
    Guess, ReadOptions, Survey,
    drawing::scale_note,
    levels::{self, Level, Slicer},
};
use crate::{
    domain::Part,
    error::{Error, Result},
    geometry::{
        Bounds, Fit, Point, Ring, Shape, polygon::Cover, position, tolerance, validate_ring,
    },
    text,
    units::Unit,
};

type Triangle = [DVec3; 3];

/// Heights nearer than this, in millimetres, are one level.
const FLAT: f64 = 0.005;
/// Less than this, in mm², is no floor and no fault.
const SPECK: f64 = 0.05;

pub fn read(
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
    survey: &mut Option<Survey>,
) -> Result<Part> {
    let mut triangles = stl::parse(bytes)?;
    let (unit, how) = options.units.map_or_else(
        || (guessed_unit(&triangles), "since STL names no unit"),
        |unit| (unit, "as asked"),
    );
    triangles
        .iter_mut()
        .flatten()
        .for_each(|corner| *corner *= unit.millimetres());
    if triangles
        .iter()
        .flatten()
        .any(|corner| corner.abs().max_element() > tolerance::FARTHEST)
    {
        return Err(
            Error::new("a corner lies over 10 km from the origin").fix("Check the units (--units)")
        );
    }
    let origin = triangles[0][0];
    if triangles
        .iter()
        .map(|&triangle| area_vector(triangle).dot(triangle[0] - origin))
        .sum::<f64>()
        < 0.0
    {
        triangles
            .iter_mut()
            .for_each(|inside_out| inside_out.reverse());
    }
    let faces = Faces::new(&triangles, options.direction);
    let better = faces::better_direction(&triangles, &faces).map(|side| {
        format!(
            "It is more nearly 2.5D from another side: try --direction={}",
            text::name_of(&side)
        )
    });
    triangles
        .iter_mut()
        .flatten()
        .for_each(|corner| *corner = options.direction.turn(*corner));
    let bounds = triangles
        .iter()
        .flatten()
        .fold(Bounds::EMPTY, |bounds, corner| {
            bounds.including(corner.xy())
        });
    let (scale, doubt) = scale_note(
        bounds,
        &format!("{} {how}", unit.name()),
        options.units.is_none(),
    );
    *survey = Some(Survey {
        is_mesh: true,
        scale,
        guesses: doubt
            .iter()
            .filter(|_| options.units.is_none())
            .map(|_| Guess::Unit)
            .collect(),
        ..Survey::default()
    });
    if faces.is_free_form() {
        let flat =
            text::percent(faces.floors / (faces.floors + faces.sloped.area).max(f64::MIN_POSITIVE));
        return Err(Error::new(format!(
            "the mesh is free-form, not 2.5D: {flat} of what faces the tool is flat"
        ))
        .fix(better.unwrap_or_else(|| {
            "Only parts with flat floors and upright walls can be planned".into()
        })));
    }

    let mut warnings: Vec<String> = doubt
        .into_iter()
        .chain(better.as_ref().map(|advice| format!("{advice}.")))
        .collect();
    for (patch, what) in [
        (&faces.sloped, "sloped faces, over which the stock is left"),
        (&faces.undercut, "undercuts, under which the stock is left"),
    ] {
        if patch.area > SPECK {
            warnings.push(format!(
                "It has {} of {what}. The largest is at {}.",
                Unit::Mm.area(patch.area),
                position(patch.at)
            ));
        }
    }
    if triangles
        .iter()
        .map(|&triangle| area_vector(triangle))
        .sum::<DVec3>()
        .length()
        > 1e-4 * faces.total
    {
        warnings.push(
            "The mesh is not closed, so a missing face may read as a pocket. Check the preview."
                .into(),
        );
    }
    warnings.extend(text::findings([(
        "A mesh has no use for",
        text::listed(options.drawing_flags()),
    )]));
    let (stock, levels) = slice(&triangles)?;
    let features = Slicer {
        stock: &stock,
        drawn: Vec::new(),
        fit: Fit::FACETS,
    }
    .features(&levels, &mut warnings);
    if features.is_empty() {
        return Err(Error::new(format!(
            "seen from {}, the mesh has no pocket",
            text::name_of(&options.direction)
        ))
        .fix(
            better.unwrap_or_else(|| "Give the side that the tool comes from (--direction)".into()),
        ));
    }
    let refitted = |ring: &Ring| {
        let fitted = Fit::FACETS.ring(
            &ring
                .vertices
                .iter()
                .map(|vertex| vertex.at)
                .collect::<Vec<_>>(),
        );
        [fitted, ring.cleaned()]
            .into_iter()
            .find(|ring| validate_ring(ring).is_ok())
    };
    let mut part = levels::into_part(
        name,
        features,
        Shape {
            rings: stock.rings.iter().filter_map(refitted).collect(),
        },
        options.drill_limit,
        warnings,
    )?;
    part.side = options.direction;
    Ok(part)
}

/// Nobody mills a part that is under a millimetre long, and few one under eight.
fn guessed_unit(triangles: &[Triangle]) -> Unit {
    let corners = || triangles.iter().flatten().copied();
    match (corners().fold(DVec3::NEG_INFINITY, DVec3::max)
        - corners().fold(DVec3::INFINITY, DVec3::min))
    .max_element()
    {
        ..0.8 => Unit::M,
        ..8.0 => Unit::In,
        _ => Unit::Mm,
    }
}

/// The outer silhouette, and at each floor the part of it that no face above shades.
fn slice(triangles: &[Triangle]) -> Result<(Shape, Vec<Level>)> {
    let (bottom, top) = triangles
        .iter()
        .map(heights)
        .fold((f64::INFINITY, f64::NEG_INFINITY), |a, b| {
            (a.0.min(b.0), a.1.max(b.1))
        });
    let mut flats: Vec<&Triangle> = triangles
        .iter()
        .filter(|triangle| is_flat(triangle) && area_vector(**triangle).z > 0.0)
        .collect();
    flats.sort_by(|a, b| b[0].z.total_cmp(&a[0].z));
    let is_floor = |faces: &&[&Triangle]| {
        (bottom + FLAT..top - FLAT).contains(&faces[0][0].z)
            && faces.iter().map(|&&face| area_vector(face).z).sum::<f64>() > SPECK
    };
    let floors: Vec<&[&Triangle]> = flats
        .chunk_by(|a, b| a[0].z - b[0].z < FLAT)
        .filter(is_floor)
        .collect();
    if floors.len() > levels::MAX_LEVELS {
        return Err(levels::too_many_levels(floors.len()));
    }
    let shading: Vec<&Triangle> = triangles
        .iter()
        .filter(|&&triangle| area_vector(triangle).z.abs() > 1e-9)
        .collect();
    let (mut shade, mut ceiling) = (Shape::default(), f64::INFINITY);
    let mut shades = Vec::new();
    for (height, floor) in floors
        .iter()
        .map(|faces| (faces[0][0].z, Some(*faces)))
        .chain([(bottom, None)])
    {
        // At the bottom every face counts, so that the silhouette is whole.
        let above = if floor.is_some() {
            height + FLAT
        } else {
            f64::NEG_INFINITY
        };
        let in_band = shading
            .iter()
            .filter(|triangle| heights(triangle).1 > above && heights(triangle).0 <= ceiling);
        shade = Cover::of(&shade)
            .and(Cover::polygons(
                in_band.map(|triangle| shadow(triangle, above)),
            ))
            .shape();
        ceiling = above;
        let floors = floor.map(|faces| {
            Cover::polygons(faces.iter().map(|face| shadow(face, f64::NEG_INFINITY))).shape()
        });
        shades.push((((top - height) * 1e3).round() / 1e3, shade.clone(), floors));
    }
    let outlines = Shape {
        rings: shade
            .rings
            .into_iter()
            .filter(|ring| ring.signed_area() > SPECK)
            .collect(),
    };
    let stock = Cover::of(&outlines).shape();
    let level = |(depth, shade, floors)| Level {
        depth,
        cleared: Cover::of(&stock).minus(Cover::of(&shade)),
        floors,
    };
    let levels = shades
        .into_iter()
        .filter(|(depth, ..)| *depth > 0.0)
        .map(level)
        .collect();
    Ok((stock, levels))
}

/// The part of a triangle that is above a height, seen from above and running anticlockwise.
fn shadow(triangle: &Triangle, above: f64) -> Vec<Point> {
    let mut corners = Vec::with_capacity(4);
    for (from, to) in [(0, 1), (1, 2), (2, 0)].map(|(from, to)| (triangle[from], triangle[to])) {
        corners.extend((from.z > above).then_some(from.xy()));
        if (from.z > above) != (to.z > above) {
            // Two faces must cut the edge that they share at the very same point.
            let (low, high) = if from.z < to.z {
                (from, to)
            } else {
                (to, from)
            };
            corners.push(low.lerp(high, (above - low.z) / (high.z - low.z)).xy());
        }
    }
    if area_vector(*triangle).z < 0.0 {
        corners.reverse();
    }
    corners
}

//! Each kind of DXF entity that can be a wall, as a path seen from above.

use std::f64::consts::TAU;

use glam::{DAffine2, DAffine3, DVec3, Vec3Swizzles};

use super::{groups::Record, spline};
use crate::{
    error::{Error, Result},
    geometry::{Path, Point, Vertex},
    import::drawing::Pen,
};

/// Draws on the plane at this height.
fn world(transform: DAffine3, height: f64) -> Pen {
    let origin = transform.transform_point3(DVec3::Z * height);
    Pen(DAffine2::from_cols(
        transform.matrix3.x_axis.xy(),
        transform.matrix3.y_axis.xy(),
        origin.xy(),
    ))
}

fn extrusion(entity: &Record) -> DVec3 {
    DVec3::new(
        entity.number(210),
        entity.number(220),
        entity.number_or(230, 1.0),
    )
    .normalize_or(DVec3::Z)
}

/// The object coordinate system, by AutoCAD's arbitrary axis algorithm. Extrusion along -Z mirrors
/// X.
pub fn object_axes(entity: &Record) -> DAffine3 {
    let z = extrusion(entity);
    let x = if z.xy().abs().max_element() < 1.0 / 64.0 {
        DVec3::Y
    } else {
        DVec3::Z
    }
    .cross(z)
    .normalize();
    DAffine3::from_cols(x, z.cross(x), z, DVec3::ZERO)
}

pub fn check_numbers(entity: &Record) -> Result<()> {
    match entity.numbers().find(|(_, number)| !number.is_finite()) {
        Some((code, _)) => {
            Err(Error::new(format!("its group {code} is not a number"))
                .fix("Export the drawing again"))
        }
        None => Ok(()),
    }
}

/// With its height. Nothing for a kind that is not read.
pub fn path(entity: &[&Record], transform: DAffine3) -> Result<Option<(Path, f64)>> {
    let head = entity[0];
    let is_mesh = &*head.kind == "POLYLINE" && head.has_flag(70, 16 | 64);
    if is_mesh
        || !matches!(
            &*head.kind,
            "LINE" | "CIRCLE" | "ARC" | "ELLIPSE" | "LWPOLYLINE" | "POLYLINE" | "SPLINE"
        )
    {
        return Ok(None);
    }
    entity.iter().copied().try_for_each(check_numbers)?;
    // A spline-fitted polyline also lists its control points, which are off the curve.
    let on_curve = entity
        .iter()
        .filter(|record| &*record.kind == "VERTEX" && !record.has_flag(70, 16));
    let in_object = transform * object_axes(head);
    let on_plane = |height: f64, draw: &dyn Fn(Pen) -> Path| {
        (
            draw(world(in_object, height)),
            in_object.transform_point3(DVec3::Z * height).z,
        )
    };
    let closed = |mut vertices: Vec<Vertex>| {
        vertices.extend(vertices.first().copied().filter(|_| head.has_flag(70, 1)));
        vertices
    };
    Ok(Some(match &*head.kind {
        "LINE" => in_space([10, 11].map(|code| head.point_3d(code)), transform),
        "CIRCLE" | "ARC" => on_plane(head.number(30), &|pen| arc(head, pen)),
        "ELLIPSE" => ellipse(head, transform),
        "LWPOLYLINE" => on_plane(head.number(38), &|pen| {
            pen.polyline(&closed(light_vertices(head)))
        }),
        "POLYLINE" if head.has_flag(70, 8) => {
            let (vertices, height) =
                in_space(on_curve.map(|vertex| vertex.point_3d(10)), transform);
            (closed(vertices), height)
        }
        "POLYLINE" => {
            let vertices = closed(
                on_curve
                    .map(|vertex| Vertex::new(vertex.point(10), vertex.number(42)))
                    .collect(),
            );
            on_plane(head.number(30), &|pen| pen.polyline(&vertices))
        }
        _ => {
            let (_, height) = in_space([head.points(10), head.points(11)].concat(), transform);
            (spline::path(head, transform)?, height)
        }
    }))
}

/// Straight lines through the points, and the height of the highest.
fn in_space(points: impl IntoIterator<Item = DVec3>, transform: DAffine3) -> (Path, f64) {
    let points: Vec<DVec3> = points
        .into_iter()
        .map(|point| transform.transform_point3(point))
        .collect();
    let height = points
        .iter()
        .map(|point| point.z)
        .reduce(f64::max)
        .unwrap_or(0.0);
    (
        points
            .iter()
            .map(|point| Vertex::new(point.xy(), 0.0))
            .collect(),
        height,
    )
}

fn arc(arc: &Record, pen: Pen) -> Path {
    let radius = Point::X * arc.number(40);
    let [from, to] = [50, 51].map(|code| arc.number(code).to_radians());
    match &*arc.kind {
        "CIRCLE" => pen.ellipse(arc.point(10), radius, radius.perp(), 0.0, TAU),
        _ if from == to => Vec::new(),
        _ => pen.ellipse(arc.point(10), radius, radius.perp(), from, sweep(from, to)),
    }
}

fn ellipse(ellipse: &Record, transform: DAffine3) -> (Path, f64) {
    let centre = transform.transform_point3(ellipse.point_3d(10));
    let major = ellipse.point_3d(11);
    let minor = extrusion(ellipse).cross(major) * ellipse.number_or(40, 1.0);
    let [major, minor] = [major, minor].map(|axis| transform.transform_vector3(axis).xy());
    let from = ellipse.number(41);
    (
        Pen::PLAIN.ellipse(
            centre.xy(),
            major,
            minor,
            from,
            sweep(from, ellipse.number_or(42, TAU)),
        ),
        centre.z,
    )
}

/// Anticlockwise from one angle to another. Angles that are equal but for rounding make a whole
/// turn.
fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    if sweep < 1e-6 && (to - from).abs() > 1.0 || sweep == 0.0 {
        TAU
    } else {
        sweep
    }
}

fn light_vertices(polyline: &Record) -> Vec<Vertex> {
    let mut vertices: Vec<Vertex> = Vec::new();
    for (code, number) in polyline.numbers() {
        match (code, vertices.last_mut()) {
            (10, _) => vertices.push(Vertex::new(Point::X * number, 0.0)),
            (20, Some(last)) => last.at.y = number,
            (42, Some(last)) => last.bulge = number,
            _ => {}
        }
    }
    vertices
}

//! DXF splines: rational B-splines, or curves through fit points.

use glam::{DAffine3, DVec3, Vec3Swizzles};

use super::groups::Record;
use crate::{
    error::{Error, Result},
    geometry::{Path, Point, tolerance},
    import::{
        drawing::Pen,
        nurbs::{self, Basis},
    },
};

const MAX_POINTS: usize = 20_000;

pub fn path(spline: &Record, transform: DAffine3) -> Result<Path> {
    let [controls, fits] = [10, 11].map(|code| {
        let points = spline.points(code).into_iter();
        points
            .map(|point| transform.transform_point3(point).xy())
            .collect::<Vec<Point>>()
    });
    if controls.len().max(fits.len()) > MAX_POINTS {
        return Err(
            Error::new(format!("it is over the limit of {MAX_POINTS} points"))
                .fix("Simplify the curve"),
        );
    }
    if controls.is_empty() {
        let tangents = [12, 13].map(|code| {
            transform
                .transform_vector3(spline.point_3d(code))
                .xy()
                .try_normalize()
        });
        return Ok(through(fits, spline.has_flag(70, 1), tangents));
    }
    let basis = Basis::new(
        spline.number_or(71, 3.0) as usize,
        spline.all(40).collect(),
        controls.len(),
    );
    let controls: Vec<DVec3> = controls.iter().map(|point| point.extend(0.0)).collect();
    let Some((basis, controls)) = basis.zip(nurbs::weighted(&controls, spline.all(41))) else {
        return Err(
            Error::new("its degree, knots, weights and control points do not agree")
                .fix("Export splines as polylines"),
        );
    };
    Ok(Pen::PLAIN.curve(&basis.breaks(), |t| {
        nurbs::unweighted(basis.blend(t, |i| controls[i])).xy()
    }))
}

/// The cubic spline that AutoCAD draws through fit points: chord-length parameters, and free ends
/// unless tangents are given.
fn through(mut points: Vec<Point>, is_closed: bool, [first, last]: [Option<Point>; 2]) -> Path {
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup_by(|a, b| a.distance(*b) < tolerance::SAME_POINT / 100.0);
    let Some(spans) = points.len().checked_sub(1).filter(|&spans| spans > 0) else {
        return Vec::new();
    };
    let length = |i: usize| points[i].distance(points[i + 1]);
    let chord = |i: usize| (points[i + 1] - points[i]) / length(i);

    let mut slopes = vec![Point::ZERO; spans + 1];
    // The equations for smooth curvature are diagonally dominant, so each sweep at least halves the
    // error.
    for _ in 0..48 {
        for i in 0..=spans {
            let (before, after) = ((i + spans - 1) % spans, i % spans);
            slopes[i] = match i {
                0 if !is_closed => first.unwrap_or((3.0 * chord(0) - slopes[1]) / 2.0),
                _ if i == spans && !is_closed => {
                    last.unwrap_or((3.0 * chord(before) - slopes[before]) / 2.0)
                }
                _ => {
                    let share = length(before) / (length(before) + length(after));
                    (3.0 * chord(before) - slopes[before])
                        .lerp(3.0 * chord(after) - slopes[after + 1], share)
                        / 2.0
                }
            };
        }
    }
    let breaks: Vec<f64> = (0..=spans).map(|i| i as f64).collect();
    Pen::PLAIN.curve(&breaks, |t| {
        let i = (t as usize).min(spans - 1);
        let (s, pull) = (t - i as f64, length(i));
        points[i].lerp(points[i + 1], s * s * (3.0 - 2.0 * s))
            + (slopes[i] * (1.0 - s) - slopes[i + 1] * s) * s * (1.0 - s) * pull
    })
}

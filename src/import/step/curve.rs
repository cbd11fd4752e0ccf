//! The curves that edges lie on, and points along them.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3, DVec4};

use super::{
    context::{Units, direction},
    entity::{Entity, Field},
};
use crate::{
    error::Result,
    import::nurbs::{self, Basis},
};

/// How far a chord may leave an edge, in millimetres.
pub const EDGE_SAG: f64 = 0.002;
const MAX_ARC_STEPS: f64 = 4096.0;
const MAX_HALVINGS: u32 = 9;
/// Ends this near are one.
const CLOSED: f64 = 1e-4;

#[derive(Debug, Clone)]
pub enum Curve {
    Line {
        origin: DVec3,
        direction: DVec3,
    },
    /// The unit circle, placed and stretched.
    Ellipse(DAffine3),
    Hyperbola(DAffine3),
    Parabola(DAffine3),
    Spline {
        basis: Basis,
        controls: Vec<DVec4>,
    },
}

impl Curve {
    /// With whether it runs the way that the entity does.
    pub fn read(entity: &Entity, units: Units, depth: usize) -> Result<(Self, bool)> {
        let conic = |x: usize, y: usize| -> Result<DAffine3> {
            let size = DVec3::new(
                units.length(entity.field(x))?,
                units.length(entity.field(y))?,
                1.0,
            );
            if size.abs().min_element() < 1e-9 || size.abs().max_element() > 1e9 {
                return Err(entity.fault("its size is 0, or absurd"));
            }
            Ok(units.placement(entity.field(1))? * DAffine3::from_scale(size))
        };
        let curve = match entity.kind() {
            _ if entity.is("B_SPLINE_CURVE") || entity.is("B_SPLINE_CURVE_WITH_KNOTS") => {
                spline(entity, units)?
            }
            "QUASI_UNIFORM_CURVE" | "BEZIER_CURVE" | "UNIFORM_CURVE" => spline(entity, units)?,
            "LINE" => Self::Line {
                origin: units.point(entity.field(1))?,
                direction: direction(entity.field(2))?,
            },
            "CIRCLE" => Self::Ellipse(conic(2, 2)?),
            "ELLIPSE" => Self::Ellipse(conic(2, 3)?),
            "HYPERBOLA" => Self::Hyperbola(conic(2, 3)?),
            "PARABOLA" => Self::Parabola(conic(2, 2)?),
            "POLYLINE" => polyline(entity, units)?,
            "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {
                return Self::read(&entity.field(1).entity()?, units, entity.deeper(depth)?);
            }
            // An edge's vertices trim it, so only the sense counts.
            "TRIMMED_CURVE" => {
                let (basis, is_forward) =
                    Self::read(&entity.field(1).entity()?, units, entity.deeper(depth)?)?;
                return Ok((basis, is_forward == entity.field(4).is_true()));
            }
            _ => return Err(entity.not_understood("a curve")),
        };
        Ok((curve, true))
    }

    pub fn point(&self, t: f64) -> DVec3 {
        match self {
            Self::Line { origin, direction } => origin + direction * t,
            Self::Ellipse(frame) => frame.transform_point3(DVec3::new(t.cos(), t.sin(), 0.0)),
            Self::Hyperbola(frame) => frame.transform_point3(DVec3::new(t.cosh(), t.sinh(), 0.0)),
            Self::Parabola(frame) => frame.transform_point3(DVec3::new(t * t, 2.0 * t, 0.0)),
            Self::Spline { basis, controls } => nurbs::unweighted(basis.blend(t, |i| controls[i])),
        }
    }

    /// Of its parameter, unless that has no ends.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse(_) => Some([0.0, TAU]),
            Self::Spline { basis, .. } => Some(basis.range()),
            _ => None,
        }
    }

    /// Of its nearest point.
    pub fn parameter(&self, point: DVec3) -> f64 {
        let local = |frame: &DAffine3| frame.inverse().transform_point3(point);
        match self {
            Self::Line { origin, direction } => direction.dot(point - origin),
            Self::Ellipse(frame) => local(frame).truncate().to_angle(),
            Self::Hyperbola(frame) => local(frame).y.asinh(),
            Self::Parabola(frame) => local(frame).y / 2.0,
            Self::Spline { basis, .. } => self.nearest(point, &basis.breaks()),
        }
    }

    /// Each stretch that comes nearer than its neighbours is searched, since the ends of a curve
    /// that almost closes are both near.
    fn nearest(&self, point: DVec3, breaks: &[f64]) -> f64 {
        const PROBES_PER_SPAN: u32 = 8;
        const SEARCHED: usize = 3;
        let distance = |t: f64| self.point(t).distance_squared(point);
        let spans = breaks.windows(2).flat_map(|span| {
            (0..PROBES_PER_SPAN)
                .map(|i| span[0] + (span[1] - span[0]) * f64::from(i) / f64::from(PROBES_PER_SPAN))
        });
        let probes: Vec<(f64, f64)> = spans
            .chain(breaks.last().copied())
            .map(|t| (t, distance(t)))
            .collect();
        let beside = |i: usize| {
            [
                probes[i.saturating_sub(1)],
                probes[(i + 1).min(probes.len() - 1)],
            ]
        };
        let mut dips: Vec<usize> = (0..probes.len())
            .filter(|&i| beside(i).iter().all(|other| other.1 >= probes[i].1))
            .collect();
        dips.sort_by(|&a, &b| probes[a].1.total_cmp(&probes[b].1));
        let searched = dips.into_iter().take(SEARCHED).map(|dip| {
            let [(mut low, _), (mut high, _)] = beside(dip);
            for _ in 0..48 {
                let third = (high - low) / 3.0;
                if distance(low + third) < distance(high - third) {
                    high -= third
                } else {
                    low += third
                }
            }
            low.midpoint(high)
        });
        searched
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(0.0)
    }

    /// From `from` to `to`, in the direction of its parameter if it is closed.
    pub fn sample(&self, from: DVec3, to: DVec3) -> Vec<DVec3> {
        let mut points = vec![from];
        match self {
            Self::Line { .. } => {}
            Self::Ellipse(frame)
                if (frame.x_axis.length() - frame.y_axis.length()).abs() < 1e-9 =>
            {
                points.extend(arc(frame, from, to))
            }
            _ => {
                for stops in self.stretches(from, to) {
                    for pair in stops.windows(2) {
                        self.halve(pair[0], pair[1], 0, &mut points);
                    }
                }
                points.truncate(points.len().max(2) - 1);
            }
        }
        points.push(to);
        points
    }

    /// The parameters of the way between two points, with each break on it. It comes in two if it
    /// passes the place where a closed curve starts.
    fn stretches(&self, from: DVec3, to: DVec3) -> Vec<Vec<f64>> {
        let breaks = match self {
            Self::Spline { basis, .. } => basis.breaks(),
            Self::Ellipse(_) => (-4..=4)
                .map(|eighth| f64::from(eighth) * PI / 4.0)
                .collect(),
            _ => Vec::new(),
        };
        let between = |start: f64, end: f64| {
            let mut stops = vec![start.min(end)];
            stops.extend(
                breaks
                    .iter()
                    .filter(|&&t| start.min(end) < t && t < start.max(end)),
            );
            stops.push(start.max(end));
            if start > end {
                stops.reverse();
            }
            stops
        };
        let (start, end) = (self.parameter(from), self.parameter(to));
        match breaks[..] {
            [first, .., last] if self.point(first).distance(self.point(last)) < CLOSED => {
                let is_at_seam = |point: DVec3| point.distance(self.point(first)) < 10.0 * CLOSED;
                let start = if is_at_seam(from) { first } else { start };
                let end = if is_at_seam(to) { last } else { end };
                if start < end && (from.distance(to) > CLOSED || is_at_seam(from)) {
                    vec![between(start, end)]
                } else {
                    vec![between(start, last), between(first, end)]
                }
            }
            // Its ends miss each other by more than rounding, but its edge is a whole loop.
            [first, .., last] if from == to => vec![between(first, last)],
            _ => vec![between(start, end)],
        }
    }

    fn halve(&self, from: f64, to: f64, halvings: u32, points: &mut Vec<DVec3>) {
        let (start, end) = (self.point(from), self.point(to));
        let along = (end - start).normalize_or_zero();
        // Two probes, since the middle of an S lies on its chord.
        let strays = [0.4, 0.7].into_iter().any(|share| {
            (self.point(from + (to - from) * share) - start)
                .reject_from_normalized(along)
                .length()
                > EDGE_SAG
        });
        if strays && halvings < MAX_HALVINGS {
            self.halve(from, from.midpoint(to), halvings + 1, points);
            self.halve(from.midpoint(to), to, halvings + 1, points);
        } else {
            points.push(end);
        }
    }
}

/// The inner points of an arc. They depend only on its circle, so that the rims of a wall, and the
/// faces above and below it, have the very same.
fn arc(frame: &DAffine3, from: DVec3, to: DVec3) -> impl Iterator<Item = DVec3> + use<> {
    let (centre, radius) = (frame.translation, frame.x_axis.length());
    let axis = frame.z_axis;
    let reference = [DVec3::X, DVec3::Y]
        .into_iter()
        .find(|reference| reference.dot(axis).abs() < 0.8)
        .unwrap_or(DVec3::X);
    let x = reference.reject_from_normalized(axis).normalize();
    let y = axis.cross(x);
    let angle = |point: DVec3| y.dot(point - centre).atan2(x.dot(point - centre));
    let steps =
        ((TAU / (8.0 * EDGE_SAG / radius).sqrt() / 4.0).ceil() * 4.0).clamp(24.0, MAX_ARC_STEPS);
    let step = TAU / steps;
    let start = angle(from);
    let sweep = if from.distance(to) < CLOSED {
        TAU
    } else {
        (angle(to) - start).rem_euclid(TAU)
    };
    let first = (start / step + 1e-3).floor() as i64 + 1;
    let last = ((start + sweep) / step - 1e-3).ceil() as i64 - 1;
    (first..=last).map(move |stop| {
        let (sine, cosine) = (stop as f64 * step).sin_cos();
        centre + (x * cosine + y * sine) * radius
    })
}

fn polyline(entity: &Entity, units: Units) -> Result<Curve> {
    let points = points(entity.field(1), units)?;
    let last = points.len().saturating_sub(1);
    let knots = [0]
        .into_iter()
        .chain(0..=last)
        .chain([last])
        .map(|knot| knot as f64)
        .collect();
    let spline = Basis::new(1, knots, points.len()).zip(nurbs::weighted(&points, []));
    spline
        .map(|(basis, controls)| Curve::Spline { basis, controls })
        .ok_or_else(|| entity.fault("it has too few points"))
}

fn spline(entity: &Entity, units: Units) -> Result<Curve> {
    let points = points(entity.own_field("B_SPLINE_CURVE", 1, 1), units)?;
    let weights = if entity.is("RATIONAL_B_SPLINE_CURVE") {
        entity.field_of("RATIONAL_B_SPLINE_CURVE", 0).numbers()?
    } else {
        Vec::new()
    };
    let knots = [0, 1].map(|index| entity.own_field("B_SPLINE_CURVE_WITH_KNOTS", 6, index));
    Ok(Curve::Spline {
        basis: basis(
            entity,
            entity.own_field("B_SPLINE_CURVE", 1, 0),
            knots,
            points.len(),
        )?,
        controls: nurbs::weighted(&points, weights).ok_or_else(|| unsound(entity))?,
    })
}

pub fn points(field: Field, units: Units) -> Result<Vec<DVec3>> {
    field.list()?.map(|point| units.point(point)).collect()
}

/// Without knots of its own, a spline has those that its kind implies.
pub fn basis(
    entity: &Entity,
    degree: Field,
    [repeats, values]: [Field; 2],
    controls: usize,
) -> Result<Basis> {
    let degree = (degree.number()? as usize).min(controls);
    let all = 0..=controls + degree;
    let knots: Vec<f64> = if !repeats.is_absent() {
        let repeated = repeats.numbers()?.into_iter().zip(values.numbers()?);
        repeated
            .flat_map(|(count, knot)| std::iter::repeat_n(knot, count as usize))
            .take(controls + degree + 2)
            .collect()
    } else if entity.is("UNIFORM_CURVE") || entity.is("UNIFORM_SURFACE") {
        all.map(|knot| knot as f64).collect()
    } else if entity.is("BEZIER_CURVE") || entity.is("BEZIER_SURFACE") {
        all.map(|knot| {
            (knot.clamp(1, controls.max(1)) - 1)
                .checked_div(degree)
                .unwrap_or(0) as f64
        })
        .collect()
    } else {
        all.map(|knot| knot.clamp(degree, controls) as f64)
            .collect()
    };
    let basis = Basis::new(degree, knots, controls);
    basis
        .filter(|basis| (1e-12..1e12).contains(&(basis.range()[1] - basis.range()[0])))
        .ok_or_else(|| unsound(entity))
}

pub fn unsound(spline: &Entity) -> crate::error::Error {
    spline.fault("its degree, knots, weights and control points do not agree")
}

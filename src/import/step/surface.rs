//! The surfaces that faces lie on, each with two parameters, `u` and `v`.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DAffine3, DMat2, DQuat, DVec2, DVec3, DVec4};

use super::{
    context::{Units, direction},
    curve::{self, Curve},
    entity::Entity,
};
use crate::{
    error::Result,
    import::nurbs::{self, Basis},
};

/// Probes along each direction of a spline, for where to start a search.
const MAX_PROBES: usize = 40;

pub enum Surface {
    Plane(DAffine3),
    /// A cylinder is a cone whose radius does not grow with its height, `v`.
    Cone {
        frame: DAffine3,
        radius: f64,
        growth: f64,
    },
    /// A sphere is a torus whose `major` is 0.
    Torus {
        frame: DAffine3,
        major: f64,
        minor: f64,
    },
    Extrusion {
        curve: Curve,
        direction: DVec3,
    },
    Revolution {
        curve: Curve,
        origin: DVec3,
        axis: DVec3,
    },
    Spline(Box<Spline>),
    Offset {
        basis: Box<Surface>,
        distance: f64,
    },
}

pub struct Spline {
    bases: [Basis; 2],
    /// A row for each `u`.
    controls: Vec<Vec<DVec4>>,
    probes: Vec<(DVec2, DVec3)>,
}

/// The values that one parameter takes.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
    /// Beyond `high` it starts again.
    pub is_closed: bool,
}

impl Extent {
    const ENDLESS: Self = Self::open(f64::NEG_INFINITY, f64::INFINITY);
    const TURN: Self = Self {
        low: 0.0,
        high: TAU,
        is_closed: true,
    };

    const fn open(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_closed: false,
        }
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn within(self, t: f64) -> f64 {
        if self.is_closed {
            self.low + (t - self.low).rem_euclid(self.length())
        } else {
            t.max(self.low).min(self.high)
        }
    }

    fn of(curve: &Curve) -> Self {
        curve.range().map_or(Self::ENDLESS, |[low, high]| Self {
            low,
            high,
            is_closed: curve.point(low).distance(curve.point(high)) < 1e-4,
        })
    }
}

impl Surface {
    /// With whether its normal points the way that the entity's does. `on_face` is some point of
    /// the face, which tells apart the two sheets of a torus that passes through itself.
    pub fn read(
        entity: &Entity,
        units: Units,
        on_face: &[DVec3],
        depth: usize,
    ) -> Result<(Self, bool)> {
        let frame = || units.placement(entity.field(1));
        let size = |index: usize| match units.length(entity.field(index))? {
            size if size.abs() < 1e9 => Ok(size),
            _ => Err(entity.fault("its size is absurd")),
        };
        let basis = || {
            Self::read(
                &entity.field(1).entity()?,
                units,
                on_face,
                entity.deeper(depth)?,
            )
        };
        let swept = || Curve::read(&entity.field(1).entity()?, units, depth);
        let surface = match entity.kind() {
            _ if entity.is("B_SPLINE_SURFACE") || entity.is("B_SPLINE_SURFACE_WITH_KNOTS") => {
                Self::Spline(Spline::read(entity, units)?.into())
            }
            "QUASI_UNIFORM_SURFACE" | "BEZIER_SURFACE" | "UNIFORM_SURFACE" => {
                Self::Spline(Spline::read(entity, units)?.into())
            }
            "PLANE" => Self::Plane(frame()?),
            "CYLINDRICAL_SURFACE" => Self::Cone {
                frame: frame()?,
                radius: size(2)?,
                growth: 0.0,
            },
            "CONICAL_SURFACE" => Self::Cone {
                frame: frame()?,
                radius: size(2)?,
                growth: (entity.field(3).number()? * units.radians).tan(),
            },
            "SPHERICAL_SURFACE" => Self::Torus {
                frame: frame()?,
                major: 0.0,
                minor: size(2)?.abs(),
            },
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
                return Ok(torus(frame()?, size(2)?, size(3)?.abs(), on_face, entity));
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                let (curve, is_forward) = swept()?;
                return Ok((
                    Self::Extrusion {
                        curve,
                        direction: direction(entity.field(2))?,
                    },
                    is_forward,
                ));
            }
            "SURFACE_OF_REVOLUTION" => {
                let (curve, is_forward) = swept()?;
                let axis = units.placement(entity.field(2))?;
                return Ok((
                    Self::Revolution {
                        curve,
                        origin: axis.translation,
                        axis: axis.z_axis,
                    },
                    is_forward,
                ));
            }
            "OFFSET_SURFACE" => {
                let (basis, is_forward) = basis()?;
                if matches!(basis, Self::Offset { .. }) {
                    return Err(
                        entity.not_understood("a surface, since it is the offset of an offset")
                    );
                }
                let distance = if is_forward { size(2)? } else { -size(2)? };
                return Ok((
                    Self::Offset {
                        basis: basis.into(),
                        distance,
                    },
                    is_forward,
                ));
            }
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let (basis, is_forward) = basis()?;
                return Ok((
                    basis,
                    is_forward == (entity.field(6).is_true() == entity.field(7).is_true()),
                ));
            }
            _ => return Err(entity.not_understood("a surface")),
        };
        Ok((surface, true))
    }

    pub fn extents(&self) -> [Extent; 2] {
        match *self {
            Self::Plane(_) => [Extent::ENDLESS; 2],
            Self::Cone { growth: 0.0, .. } => [Extent::TURN, Extent::ENDLESS],
            Self::Cone { radius, growth, .. } if growth > 0.0 => {
                [Extent::TURN, Extent::open(-radius / growth, f64::INFINITY)]
            }
            Self::Cone { radius, growth, .. } => [
                Extent::TURN,
                Extent::open(f64::NEG_INFINITY, -radius / growth),
            ],
            Self::Torus { major, minor, .. } if major > minor * (1.0 + 1e-9) => [Extent::TURN; 2],
            Self::Torus { major, minor, .. } => {
                let pole = if major == 0.0 {
                    FRAC_PI_2
                } else {
                    (-major / minor).clamp(-1.0, 1.0).acos().min(PI)
                };
                [Extent::TURN, Extent::open(-pole, pole)]
            }
            Self::Extrusion { ref curve, .. } => [Extent::of(curve), Extent::ENDLESS],
            Self::Revolution { ref curve, .. } => [Extent::TURN, Extent::of(curve)],
            Self::Spline(ref spline) => spline.extents(),
            Self::Offset { ref basis, .. } => basis.extents(),
        }
    }

    /// Whether each line of one `u` is straight.
    pub fn is_ruled(&self) -> bool {
        matches!(
            self,
            Self::Plane(_) | Self::Cone { .. } | Self::Extrusion { .. }
        )
    }

    pub fn point(&self, at: DVec2) -> DVec3 {
        let round = |frame: &DAffine3, radius: f64, height: f64| {
            frame.transform_point3((DVec2::from_angle(at.x) * radius).extend(height))
        };
        match self {
            Self::Plane(frame) => frame.transform_point3(at.extend(0.0)),
            Self::Cone {
                frame,
                radius,
                growth,
            } => round(frame, radius + growth * at.y, at.y),
            Self::Torus {
                frame,
                major,
                minor,
            } => round(frame, major + minor * at.y.cos(), minor * at.y.sin()),
            Self::Extrusion { curve, direction } => curve.point(at.x) + direction * at.y,
            Self::Revolution {
                curve,
                origin,
                axis,
            } => origin + DQuat::from_axis_angle(*axis, at.x) * (curve.point(at.y) - origin),
            Self::Spline(spline) => spline.point(at),
            Self::Offset { basis, distance } => basis.point(at) + basis.normal(at) * *distance,
        }
    }

    fn tangents(&self, at: DVec2) -> [DVec3; 2] {
        let extents = self.extents_roughly();
        [0, 1].map(|axis| {
            let step = DVec2::AXES[axis] * 1e-6 * extents[axis];
            (self.point(at + step) - self.point(at - step)) / (2.0 * step[axis])
        })
    }

    /// The size of each parameter, for steps that are small beside it.
    fn extents_roughly(&self) -> [f64; 2] {
        let of_curve = |curve: &Curve| curve.range().map_or(1.0, |[low, high]| high - low);
        match self {
            Self::Extrusion { curve, .. } => [of_curve(curve), 1.0],
            Self::Revolution { curve, .. } => [1.0, of_curve(curve)],
            Self::Spline(spline) => [0, 1]
                .map(|axis| spline.bases[axis].range())
                .map(|[low, high]| high - low),
            Self::Offset { basis, .. } => basis.extents_roughly(),
            _ => [1.0; 2],
        }
    }

    /// Zero at a pole.
    pub fn normal(&self, at: DVec2) -> DVec3 {
        let outward = DVec2::from_angle(at.x);
        match self {
            Self::Plane(frame) => frame.z_axis,
            Self::Cone { frame, growth, .. } => {
                frame.transform_vector3(outward.extend(-growth).normalize())
            }
            Self::Torus { frame, .. } => {
                frame.transform_vector3((outward * at.y.cos()).extend(at.y.sin()))
            }
            Self::Offset { basis, .. } => basis.normal(at),
            _ => {
                let [along_u, along_v] = self.tangents(at);
                along_u.cross(along_v).normalize_or_zero()
            }
        }
    }

    /// The parameters of its point nearest to one that should lie on it. `hint` is those of a point
    /// nearby.
    pub fn parameters(&self, point: DVec3, hint: Option<DVec2>, extents: [Extent; 2]) -> DVec2 {
        let local = |frame: &DAffine3| frame.matrix3.transpose() * (point - frame.translation);
        match self {
            Self::Plane(frame) => local(frame).truncate(),
            Self::Cone { frame, .. } => {
                DVec2::new(local(frame).truncate().to_angle(), local(frame).z)
            }
            Self::Torus { frame, major, .. } => {
                let local = local(frame);
                DVec2::new(
                    local.truncate().to_angle(),
                    local.z.atan2(local.truncate().length() - major),
                )
            }
            _ => {
                let miss = |at: &DVec2| self.point(*at).distance(point);
                let from_hint = hint.map(|hint| self.descend(point, hint, extents));
                if let Some(found) = from_hint.filter(|found| miss(found) < 0.002) {
                    return found;
                }
                let searched = self
                    .starts(point)
                    .into_iter()
                    .map(|start| self.descend(point, start, extents));
                from_hint
                    .into_iter()
                    .chain(searched)
                    .min_by(|a, b| miss(a).total_cmp(&miss(b)))
                    .unwrap_or_default()
            }
        }
    }

    /// Where a search for a point's parameters may begin.
    fn starts(&self, point: DVec3) -> Vec<DVec2> {
        const TRIED: usize = 3;
        let along = |curve: &Curve| match curve.range() {
            Some([low, high]) => (0..=64)
                .map(|step| low + (high - low) * f64::from(step) / 64.0)
                .collect(),
            None => vec![curve.parameter(point), -10.0, 10.0],
        };
        let mut starts: Vec<(DVec2, DVec3)> = match self {
            Self::Spline(spline) => spline.probes.clone(),
            Self::Offset { basis, .. }
                if matches!(
                    **basis,
                    Self::Plane(_) | Self::Cone { .. } | Self::Torus { .. }
                ) =>
            {
                return vec![basis.parameters(point, None, basis.extents())];
            }
            Self::Offset { basis, .. } => return basis.starts(point),
            Self::Extrusion { curve, direction } => {
                let starts = along(curve)
                    .into_iter()
                    .map(|u| DVec2::new(u, direction.dot(point - curve.point(u))));
                starts.map(|at| (at, self.point(at))).collect()
            }
            Self::Revolution {
                curve,
                origin,
                axis,
            } => {
                let spoke = |point: DVec3| (point - origin).reject_from_normalized(*axis);
                let turn = |from: DVec3| {
                    axis.dot(spoke(from).cross(spoke(point)))
                        .atan2(spoke(from).dot(spoke(point)))
                };
                along(curve)
                    .into_iter()
                    .map(|v| DVec2::new(turn(curve.point(v)), v))
                    .map(|at| (at, self.point(at)))
                    .collect()
            }
            _ => Vec::new(),
        };
        if starts.len() > TRIED {
            starts.select_nth_unstable_by(TRIED, |a, b| {
                a.1.distance_squared(point)
                    .total_cmp(&b.1.distance_squared(point))
            });
        }
        starts.into_iter().take(TRIED).map(|(at, _)| at).collect()
    }

    /// By Gauss and Newton, with each step halved until it helps.
    fn descend(&self, point: DVec3, start: DVec2, extents: [Extent; 2]) -> DVec2 {
        let within = |at: DVec2| DVec2::new(extents[0].within(at.x), extents[1].within(at.y));
        let mut at = within(start);
        for _ in 0..24 {
            let miss = point - self.point(at);
            if miss.length() < 1e-7 {
                break;
            }
            let [u, v] = self.tangents(at);
            let damping = 1e-12 * (u.length_squared() + v.length_squared());
            let metric = DMat2::from_cols_array(&[
                u.dot(u) + damping,
                u.dot(v),
                u.dot(v),
                v.dot(v) + damping,
            ]);
            let step = metric.inverse() * DVec2::new(u.dot(miss), v.dot(miss));
            let mut tries = [1.0, 0.5, 0.2, 0.05]
                .into_iter()
                .map(|share| within(at + step * share));
            match tries
                .find(|&next| self.point(next).distance(point) < miss.length() * (1.0 - 1e-6))
            {
                Some(next) => at = next,
                None => break,
            }
        }
        at
    }
}

/// The inner sheet of a torus that passes through itself is the outer sheet of one with the
/// opposite major radius. Only the degenerate kind defines its normal as pointing outwards there.
fn torus(
    frame: DAffine3,
    major: f64,
    minor: f64,
    on_face: &[DVec3],
    entity: &Entity,
) -> (Surface, bool) {
    let miss = |major: f64| {
        let local = on_face
            .iter()
            .map(|&point| frame.matrix3.transpose() * (point - frame.translation));
        local
            .map(|local| ((local.truncate().length() - major).hypot(local.z) - minor).abs())
            .sum::<f64>()
    };
    let is_inner = major.abs() < minor && miss(-major) < miss(major);
    let major = if is_inner { -major } else { major };
    (
        Surface::Torus {
            frame,
            major,
            minor,
        },
        !is_inner || entity.is("DEGENERATE_TOROIDAL_SURFACE"),
    )
}

impl Spline {
    fn read(entity: &Entity, units: Units) -> Result<Self> {
        let own = |index: usize| entity.own_field("B_SPLINE_SURFACE", 1, index);
        let rows: Vec<Vec<DVec3>> = own(2)
            .list()?
            .map(|row| curve::points(row, units))
            .collect::<Result<_>>()?;
        let mut weights: Vec<Vec<f64>> = Vec::new();
        if entity.is("RATIONAL_B_SPLINE_SURFACE") {
            weights = entity
                .field_of("RATIONAL_B_SPLINE_SURFACE", 0)
                .list()?
                .map(|row| row.numbers())
                .collect::<Result<_>>()?;
        }
        weights.resize(rows.len(), Vec::new());
        let columns = rows.first().map_or(0, Vec::len);
        let controls = rows
            .iter()
            .zip(weights)
            .map(|(row, weights)| nurbs::weighted(row, weights).filter(|row| row.len() == columns));
        let basis = |axis: usize, controls: usize| {
            let knots = [axis, 2 + axis]
                .map(|index| entity.own_field("B_SPLINE_SURFACE_WITH_KNOTS", 8, index));
            curve::basis(entity, own(axis), knots, controls)
        };
        let mut spline = Self {
            controls: controls
                .collect::<Option<_>>()
                .ok_or_else(|| curve::unsound(entity))?,
            bases: [basis(0, rows.len())?, basis(1, columns)?],
            probes: Vec::new(),
        };
        let [us, vs] = [0, 1].map(|axis| probes(&spline.bases[axis]));
        let grid = us
            .iter()
            .flat_map(|&u| vs.iter().map(move |&v| DVec2::new(u, v)));
        spline.probes = grid.map(|at| (at, spline.point(at))).collect();
        Ok(spline)
    }

    fn point(&self, at: DVec2) -> DVec3 {
        nurbs::unweighted(self.bases[0].blend(at.x, |row| {
            self.bases[1].blend(at.y, |column| self.controls[row][column])
        }))
    }

    fn extents(&self) -> [Extent; 2] {
        [0, 1].map(|axis| {
            let ([low, high], [first, last]) =
                (self.bases[axis].range(), self.bases[1 - axis].range());
            let meets = |share: f64| {
                let at = |end: f64| {
                    DVec2::AXES[axis] * end
                        + DVec2::AXES[1 - axis] * (first + (last - first) * share)
                };
                self.point(at(low)).distance(self.point(at(high))) < 1e-4
            };
            Extent {
                low,
                high,
                is_closed: [0.1, 0.5, 0.8].into_iter().all(meets),
            }
        })
    }
}

/// A few in each span, and none on an edge, which may be a pole.
fn probes(basis: &Basis) -> Vec<f64> {
    let breaks = basis.breaks();
    let spans = (breaks.len() - 1) as f64;
    let count = (4 * breaks.len()).min(MAX_PROBES);
    let probe = |step: usize| {
        let along = (step as f64 + 0.5) / count as f64 * spans;
        breaks[along as usize]
            + (breaks[along as usize + 1] - breaks[along as usize]) * along.fract()
    };
    (0..count).map(probe).collect()
}

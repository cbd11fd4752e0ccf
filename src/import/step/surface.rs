//! The surfaces that faces lie on, each with two parameters, `u` and `v`.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::{
    context::{Units, direction},
    curve::Curve,
    entity::Entity,
    extent::Extent,
    spline::Spline,
};
use crate::error::Result;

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

    pub fn tangents(&self, at: DVec2) -> [DVec3; 2] {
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
            Self::Spline(spline) => spline.ranges().map(|[low, high]| high - low),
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

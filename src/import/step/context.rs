//! The units of a representation, and points and placements in them.

use glam::{DAffine3, DVec3};

use super::entity::{Entity, Field};
use crate::{error::Result, geometry::tolerance, units::Unit};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Units {
    pub millimetres: f64,
    pub radians: f64,
    pub is_stated: bool,
}

impl Units {
    /// A file may have several contexts, and units that none of them uses.
    pub fn of(representation: &Entity, given: Option<Unit>) -> Result<Self> {
        const ASSIGNED: &str = "GLOBAL_UNIT_ASSIGNED_CONTEXT";
        let mut units = Self {
            millimetres: 1.0,
            radians: 1.0,
            is_stated: false,
        };
        let context = representation.own_field("REPRESENTATION", 0, 2).entity()?;
        let assigned = if context.is(ASSIGNED) {
            context.own_field(ASSIGNED, 2, 0).entities()?
        } else {
            Vec::new()
        };
        for unit in assigned {
            if unit.is("LENGTH_UNIT") {
                units.millimetres = 1000.0 * in_si(&unit, 0)?;
                units.is_stated = true;
            } else if unit.is("PLANE_ANGLE_UNIT") {
                units.radians = in_si(&unit, 0)?;
            }
        }
        units.millimetres = given.map_or(units.millimetres, Unit::millimetres);
        Ok(units)
    }

    pub fn length(self, field: Field) -> Result<f64> {
        Ok(field.number()? * self.millimetres)
    }

    pub fn point(self, field: Field) -> Result<DVec3> {
        let point = field.entity()?;
        if !point.is("CARTESIAN_POINT") {
            return Err(point.not_understood("a point"));
        }
        let at = triple(point.field(1))? * self.millimetres;
        if at.abs().max_element() > tolerance::FARTHEST {
            return Err(point
                .fault("it lies over 10 km from the origin")
                .fix("Check the units (--units)"));
        }
        Ok(at)
    }

    /// From its own frame to its representation's.
    pub fn placement(self, field: Field) -> Result<DAffine3> {
        let placement = field.entity()?;
        if !placement.is("AXIS2_PLACEMENT_3D") && !placement.is("AXIS1_PLACEMENT") {
            return Err(placement.not_understood("a placement"));
        }
        let axis = |index: usize, usual: DVec3| match placement.field(index) {
            absent if absent.is_absent() => Ok(usual),
            given => direction(given),
        };
        let z = axis(2, DVec3::Z)?;
        let x = [axis(3, DVec3::X)?, DVec3::Y, DVec3::X]
            .into_iter()
            .map(|hint| hint.reject_from_normalized(z))
            .find(|x| x.length() > 1e-6);
        let x = x.unwrap_or(DVec3::X).normalize();
        Ok(DAffine3::from_cols(
            x,
            z.cross(x),
            z,
            self.point(placement.field(1))?,
        ))
    }
}

pub fn triple(field: Field) -> Result<DVec3> {
    let mut triple = DVec3::ZERO;
    for (axis, number) in field.list()?.take(3).enumerate() {
        triple[axis] = number.number()?;
    }
    Ok(triple)
}

/// Of a direction or a vector.
pub fn direction(field: Field) -> Result<DVec3> {
    let mut entity = field.entity()?;
    if entity.is("VECTOR") {
        entity = entity.field(1).entity()?;
    }
    triple(entity.field(1))?
        .try_normalize()
        .ok_or_else(|| entity.fault("it has no length"))
}

/// By a conversion's factor and not its name, which may be anything.
fn in_si(unit: &Entity, depth: usize) -> Result<f64> {
    if unit.is("CONVERSION_BASED_UNIT") {
        let measure = unit.field_of("CONVERSION_BASED_UNIT", 1).entity()?;
        let field = |index: usize| measure.own_field("MEASURE_WITH_UNIT", 0, index);
        let factor = field(0).number()? * in_si(&field(1).entity()?, unit.deeper(depth)?)?;
        return if factor > 0.0 {
            Ok(factor)
        } else {
            Err(measure.fault("its factor is not positive"))
        };
    }
    match unit.own_field("SI_UNIT", 1, 0).text() {
        "" if unit.is("SI_UNIT") => Ok(1.0),
        "KILO" => Ok(1e3),
        "DECI" => Ok(1e-1),
        "CENTI" => Ok(1e-2),
        "MILLI" => Ok(1e-3),
        "MICRO" => Ok(1e-6),
        "NANO" => Ok(1e-9),
        _ => Err(unit.not_understood("a unit")),
    }
}

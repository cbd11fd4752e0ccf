//! From a solid to its faces, their loops and their edges.

use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::{
    context::Units,
    curve::{self, Curve},
    entity::{Entity, Field},
    facets,
    surface::Surface,
    tessellated,
    trim::Outline,
};
use crate::{
    error::Result,
    geometry::{Facet, place},
    import::solid::MAX_FACETS,
};

/// Counts the points and facets that are made, over all bodies.
#[derive(Default)]
pub struct Sampler {
    made: AtomicUsize,
}

impl Sampler {
    fn spend(&self, count: usize, entity: &Entity) -> Result<()> {
        if self.made.fetch_add(count, Ordering::Relaxed) + count > 2 * MAX_FACETS {
            let cause = format!(
                "the model is over the limit of {} points and facets",
                2 * MAX_FACETS
            );
            return Err(entity
                .fault(cause)
                .fix("Export the part by itself, without threads or lettering"));
        }
        Ok(())
    }

    /// Of a solid's outer shell, or of all the shells of a surface model.
    pub fn item(&self, item: &Entity, units: Units) -> Result<Vec<Facet>> {
        let mut facets = Vec::new();
        if item.kind().starts_with("TESSELLATED") {
            for face in item.field(1).list()? {
                let own = tessellated::facets(&face.entity()?, units)?;
                self.spend(1 + own.len(), item)?;
                facets.extend(own);
            }
            return Ok(facets);
        }
        let shells: Vec<Field> = if item.is("SHELL_BASED_SURFACE_MODEL") {
            item.field(1).list()?.collect()
        } else {
            vec![item.field(1)]
        };
        for shell in shells {
            let (shell, is_forward) = unwrapped(
                shell.entity()?,
                &["ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL"],
            )?;
            let faces: Vec<Field> = shell.field(1).list()?.collect();
            // Collected whole, so that the first fault is the one reported.
            let filled: Vec<Result<Vec<Facet>>> = faces
                .par_iter()
                .map(|face| self.face(face.entity()?, is_forward, units))
                .collect();
            for own in filled {
                facets.extend(own?);
            }
        }
        Ok(facets)
    }

    fn face(&self, face: Entity, is_shell_forward: bool, units: Units) -> Result<Vec<Facet>> {
        self.spend(1, &face)?;
        let (face, is_face_forward) = unwrapped(face, &["ORIENTED_FACE"])?;
        if !matches!(face.kind(), "ADVANCED_FACE" | "FACE_SURFACE" | "FACE") {
            return Err(face.not_understood("a face"));
        }
        let mut loops = Vec::new();
        for bound in face.field(1).list()? {
            let bound = bound.entity()?;
            let mut points = self.points(&bound.field(1).entity()?, units)?;
            if !bound.field(2).is_true() {
                points.reverse();
            }
            loops.push(points);
        }
        let (surface, is_surface_forward) = match face.field(2) {
            absent if absent.is_absent() => (
                plane_through(loops.first().map_or(&[], Vec::as_slice)),
                true,
            ),
            given => Surface::read(&given.entity()?, units, &loops.concat(), 0)?,
        };
        let agrees = face.field(3).is_true() == is_surface_forward;
        if !agrees {
            loops.iter_mut().for_each(|points| points.reverse());
        }
        let mut filled = fill(&face, &surface, &loops)?;
        if filled.is_empty() {
            // Between rims that run the wrong way round, there seems to be nothing.
            loops.iter_mut().for_each(|points| points.reverse());
            filled = fill(&face, &surface, &loops)?;
        }
        if filled.is_empty()
            && loops
                .iter()
                .any(|points| area_vector(points).length() > 0.01)
        {
            return Err(face.fault("its edges enclose nothing of its surface"));
        }
        self.spend(filled.len(), &face)?;
        if agrees != (is_face_forward == is_shell_forward) {
            filled.iter_mut().for_each(Facet::turn_over);
        }
        Ok(filled)
    }

    /// Once round a loop, without coming back to the first.
    fn points(&self, edge_loop: &Entity, units: Units) -> Result<Vec<DVec3>> {
        let mut points = Vec::new();
        match edge_loop.kind() {
            "VERTEX_LOOP" => {}
            "POLY_LOOP" => {
                points = curve::points(edge_loop.field(1), units)?;
                self.spend(points.len(), edge_loop)?;
            }
            "EDGE_LOOP" => {
                for edge in edge_loop.field(1).list()? {
                    let mut own = edge_points(edge.entity()?, units)?;
                    self.spend(own.len(), edge_loop)?;
                    own.pop();
                    points.extend(own);
                }
            }
            _ => return Err(edge_loop.not_understood("a loop")),
        }
        points.dedup();
        Ok(points)
    }
}

fn fill(face: &Entity, surface: &Surface, loops: &[Vec<DVec3>]) -> Result<Vec<Facet>> {
    let outline = Outline::new(surface, loops).map_err(|point| {
        face.fault(format!(
            "its edge at {} is not on its surface",
            place(point)
        ))
    })?;
    Ok(facets::fill(surface, &outline))
}

/// What an entity of one of these kinds only gives a sense to, and whether that is its own.
fn unwrapped<'a>(mut entity: Entity<'a>, wrappers: &[&str]) -> Result<(Entity<'a>, bool)> {
    let mut is_forward = true;
    let mut depth = 0;
    while wrappers.contains(&entity.kind()) {
        depth = entity.deeper(depth)?;
        let first = if entity.is("ORIENTED_EDGE") { 3 } else { 2 };
        is_forward = is_forward == entity.field(first + 1).is_true();
        entity = entity.field(first).entity()?;
    }
    Ok((entity, is_forward))
}

fn edge_points(edge: Entity, units: Units) -> Result<Vec<DVec3>> {
    let (edge, is_forward) = unwrapped(edge, &["ORIENTED_EDGE"])?;
    if !edge.is("EDGE_CURVE") {
        return Err(edge.not_understood("an edge"));
    }
    let end = |index: usize| units.point(edge.field(index).entity()?.field(1));
    let (curve, is_curve_forward) = Curve::read(&edge.field(3).entity()?, units, 0)?;
    let follows_curve = is_curve_forward == edge.field(4).is_true();
    let mut points = if follows_curve {
        curve.sample(end(1)?, end(2)?)
    } else {
        curve.sample(end(2)?, end(1)?)
    };
    if follows_curve != is_forward {
        points.reverse();
    }
    Ok(points)
}

/// Along the normal of a loop, and as long as its area.
fn area_vector(points: &[DVec3]) -> DVec3 {
    points
        .windows(2)
        .map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]))
        .sum::<DVec3>()
        / 2.0
}

fn plane_through(points: &[DVec3]) -> Surface {
    let normal = area_vector(points).normalize_or(DVec3::Z);
    let x = normal.any_orthonormal_vector();
    Surface::Plane(DAffine3::from_cols(
        x,
        normal.cross(x),
        normal,
        points.first().copied().unwrap_or_default(),
    ))
}

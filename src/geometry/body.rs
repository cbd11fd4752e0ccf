//! A solid as facets.

use glam::{DAffine3, DVec3};

use crate::{
    error::{Error, Result},
    geometry::tolerance,
    text,
};

#[derive(Debug, Clone, Copy)]
pub struct Facet {
    /// Anticlockwise from outside.
    pub corners: [DVec3; 3],
    /// That of the true surface, where that is known.
    pub normal: DVec3,
    /// How far the true surface lies outside its middle. It is negative in a hollow.
    pub bulge: f64,
}

impl Facet {
    /// Nothing if it has no area.
    pub fn flat(corners: [DVec3; 3]) -> Option<Self> {
        let facet = Self {
            corners,
            normal: DVec3::Z,
            bulge: 0.0,
        };
        let area = facet.area_vector();
        (area.length() > 1e-12).then(|| Self {
            normal: area.normalize(),
            ..facet
        })
    }

    /// Square to it, and as long as its area.
    pub fn area_vector(&self) -> DVec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a) / 2.0
    }

    pub fn area(&self) -> f64 {
        self.area_vector().length()
    }

    pub fn middle(&self) -> DVec3 {
        self.corners.into_iter().sum::<DVec3>() / 3.0
    }

    /// Its lowest and highest Z.
    pub fn heights(&self) -> (f64, f64) {
        let z = DVec3::from(self.corners.map(|corner| corner.z));
        (z.min_element(), z.max_element())
    }

    pub fn turn_over(&mut self) {
        self.corners.reverse();
        self.normal = -self.normal;
        self.bulge = -self.bulge;
    }

    /// `by` only turns and shifts.
    pub fn moved(self, by: DAffine3) -> Self {
        Self {
            corners: self.corners.map(|corner| by.transform_point3(corner)),
            normal: by.transform_vector3(self.normal),
            ..self
        }
    }
}

#[derive(Debug)]
pub struct Body {
    pub name: String,
    pub facets: Vec<Facet>,
    pub min: DVec3,
    pub max: DVec3,
    pub volume: f64,
}

impl Body {
    /// One that is inside out is put right.
    pub fn new(name: String, mut facets: Vec<Facet>) -> Result<Self> {
        let Some(origin) = facets.first().map(|first| first.corners[0]) else {
            return Err(Error::new("a body has no face with any area").fix("Export it again"));
        };
        let is_in_range =
            |corner: &DVec3| corner.abs().cmple(DVec3::splat(tolerance::FARTHEST)).all();
        if !facets
            .iter()
            .flat_map(|facet| &facet.corners)
            .all(is_in_range)
        {
            return Err(Error::new("a corner lies over 10 km from the origin")
                .fix("Check the units (--units)"));
        }
        let volume: f64 = facets
            .iter()
            .map(|facet| facet.area_vector().dot(facet.corners[0] - origin) / 3.0)
            .sum();
        if volume < 0.0 {
            facets.iter_mut().for_each(Facet::turn_over);
        }
        let [min, max] = corners_of_box(&facets);
        Ok(Self {
            name,
            facets,
            min,
            max,
            volume: volume.abs(),
        })
    }

    pub fn is_closed(&self) -> bool {
        let gap = self
            .facets
            .iter()
            .map(Facet::area_vector)
            .sum::<DVec3>()
            .length();
        gap <= 1e-4 * self.facets.iter().map(Facet::area).sum::<f64>()
    }
}

pub fn corners_of_box(facets: &[Facet]) -> [DVec3; 2] {
    let corners = facets.iter().flat_map(|facet| facet.corners);
    corners.fold(
        [DVec3::INFINITY, DVec3::NEG_INFINITY],
        |[min, max], corner| [min.min(corner), max.max(corner)],
    )
}

/// A point of the file, as messages give it.
pub fn place(point: DVec3) -> String {
    format!(
        "({})",
        point.to_array().map(|at| text::trimmed(at, 2)).join(", ")
    )
}

//! How a drawing was read.

use serde::Serialize;

use crate::{import::Survey, text};

#[derive(Serialize)]
pub struct Faces {
    faces: Vec<Face>,
    marks: Vec<Mark>,
}

#[derive(Serialize)]
struct Face {
    role: String,
    depth: Option<f64>,
    layer: String,
    area: f64,
    at: Option<[f64; 2]>,
    reason: &'static str,
}

#[derive(Serialize)]
struct Mark {
    what: &'static str,
    at: [f64; 2],
}

impl Faces {
    pub fn new(survey: &Survey) -> Self {
        let faces = survey.review.faces.iter().map(|face| Face {
            role: text::name_of(&face.role),
            depth: face.depth,
            layer: survey.layers[face.layer].name.clone(),
            area: face.area,
            at: face.at.map(|at| at.to_array()),
            reason: face.reason,
        });
        let marks = survey.review.marks.iter().map(|mark| Mark {
            what: mark.finding.label(),
            at: mark.at.to_array(),
        });
        Self {
            faces: faces.collect(),
            marks: marks.collect(),
        }
    }
}

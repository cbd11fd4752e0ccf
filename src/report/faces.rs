//! A drawing's faces in words.

use super::table::Table;
use crate::{
    import::{ReviewedFace, Subject, Survey},
    text,
    units::Unit,
};

pub fn table(survey: &Survey, unit: Unit) -> Table {
    let rows = survey.review.faces.iter().map(|face| {
        vec![
            face.at
                .map(|at| Subject::Face(at).to_string())
                .unwrap_or_default(),
            text::name_of(&face.role),
            depth(face, unit),
            size(face, unit),
            text::cut(&survey.layers[face.layer].name, 30),
            face.reason.into(),
        ]
    });
    let mut table = Table::new(
        survey.scale.clone(),
        &["face", "role", ">depth", "size", "layer", "why"],
        rows,
    );
    table
        .notes
        .push("To change one: --role @X,Y=ROLE. ~ marks a depth that is assumed.".into());
    table
}

/// `Ø6.8`, or `40 × 22`.
pub fn size(face: &ReviewedFace, unit: Unit) -> String {
    match face.outline.as_circle() {
        Some(diameter) => format!("Ø{}", unit.rough(diameter)),
        None => format!(
            "{} × {}",
            unit.rough(face.bounds.size().x),
            unit.rough(face.bounds.size().y)
        ),
    }
}

pub fn depth(face: &ReviewedFace, unit: Unit) -> String {
    let mark = if face.is_depth_assumed { "~" } else { "" };
    face.depth
        .map(|depth| format!("{mark}{}", unit.number(depth)))
        .unwrap_or_default()
}

//! The rows of each tab: how they read, and what choosing one does.

use crate::{
    document::Drawing,
    error::{Error, Result},
    geometry::{Point, position},
    import::{Finding, Subject},
    report::faces,
    session::Request,
    text,
    tui::{command::Command, forms},
    units::Unit,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Faces,
    Layers,
    Doubts,
}

/// An index into the survey, which is made again after every change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Face(usize),
    Layer(usize),
    Mark(usize),
}

impl Tab {
    pub const ALL: [Self; 3] = [Self::Faces, Self::Layers, Self::Doubts];

    pub fn title(self, drawing: &Drawing) -> String {
        match self {
            Self::Faces => "Faces".into(),
            Self::Layers => "Layers".into(),
            Self::Doubts => format!("Doubts {}", drawing.survey.review.marks.len()),
        }
    }

    pub fn items(self, drawing: &Drawing) -> Vec<Item> {
        let survey = &drawing.survey;
        match self {
            Self::Faces => (0..survey.review.faces.len()).map(Item::Face).collect(),
            Self::Layers => (0..survey.layers.len()).map(Item::Layer).collect(),
            Self::Doubts => (0..survey.review.marks.len()).map(Item::Mark).collect(),
        }
    }
}

impl Item {
    /// What stands at the left of its row, and at the right.
    pub fn row(self, drawing: &Drawing, unit: Unit) -> [String; 2] {
        let survey = &drawing.survey;
        match self {
            Self::Face(face) => {
                let face = &survey.review.faces[face];
                [
                    format!("{:8}{}", text::name_of(&face.role), faces::size(face, unit)),
                    faces::depth(face, unit),
                ]
            }
            Self::Layer(layer) => {
                let roles = roles_on(drawing, layer);
                let roles = match &roles[..] {
                    [] if survey.layers[layer].left_out.is_some() => "off",
                    [] => "open",
                    [(only, _)] => only,
                    _ => "mixed",
                };
                [survey.layers[layer].name.clone(), roles.into()]
            }
            Self::Mark(mark) => {
                let mark = survey.review.marks[mark];
                [
                    mark.finding.label().into(),
                    position((mark.at / unit.millimetres() * 10.0).round() / 10.0),
                ]
            }
        }
    }

    pub fn explanation(self, drawing: &Drawing, unit: Unit) -> String {
        let survey = &drawing.survey;
        match self {
            Self::Face(face) => {
                let face = &survey.review.faces[face];
                let assumed = if face.is_depth_assumed {
                    " (assumed)"
                } else {
                    ""
                };
                let depth = face
                    .depth
                    .map(|depth| format!(", {} deep{assumed}", unit.length(depth)))
                    .unwrap_or_default();
                let (role, layer) = (
                    text::sentence(&text::name_of(&face.role)),
                    &survey.layers[face.layer].name,
                );
                format!(
                    "{role}{depth}: {}. {} on layer \"{layer}\".",
                    face.reason,
                    unit.area(face.area)
                )
            }
            Self::Layer(index) => {
                let layer = &survey.layers[index];
                let mut words = vec![text::counted(layer.paths, "path")];
                words.extend(layer.left_out.map(|why| format!("left out ({why})")));
                words.extend(
                    roles_on(drawing, index)
                        .iter()
                        .map(|(role, count)| format!("{count} × {role}")),
                );
                format!("\"{}\": {}.", layer.name, words.join(", "))
            }
            Self::Mark(mark) => format!("{}.", survey.review.marks[mark].finding.explanation()),
        }
    }

    /// Where to look for it.
    pub fn centre(self, drawing: &Drawing) -> Option<Point> {
        let review = &drawing.survey.review;
        match self {
            Self::Face(face) => Some(review.faces[face].bounds.centre()),
            Self::Layer(_) => None,
            Self::Mark(mark) => Some(review.marks[mark].at),
        }
    }

    pub fn is_loose_end(self, drawing: &Drawing) -> bool {
        matches!(self, Self::Mark(mark) if drawing.survey.review.marks[mark].finding == Finding::LooseEnd)
    }

    /// The face that it is, or that it is a doubt about.
    pub fn face(self, drawing: &Drawing) -> Option<usize> {
        let review = &drawing.survey.review;
        match self {
            Self::Face(face) => Some(face),
            Self::Mark(mark) if !self.is_loose_end(drawing) => {
                review.face_at(review.marks[mark].at)
            }
            _ => None,
        }
    }

    pub fn choose(self, drawing: &Drawing, unit: Unit) -> Result<Command> {
        let survey = &drawing.survey;
        if let Self::Layer(layer) = self {
            let name = &survey.layers[layer].name;
            let title = format!("Layer {}", text::cut(name, 40));
            return Ok(forms::role::of(
                drawing,
                Subject::Layer(name.clone()),
                title,
                self.explanation(drawing, unit),
                unit,
            )
            .into());
        }
        if let Some(end) = self.centre(drawing).filter(|_| self.is_loose_end(drawing)) {
            let mut options = drawing.options.clone();
            options.closed_ends.push(end);
            return Ok(Request::reread(drawing.source(), options).into());
        }
        let Some((index, at)) = self
            .face(drawing)
            .and_then(|index| Some((index, survey.review.faces[index].at?)))
        else {
            return Err(
                Error::new("smaller faces cover this one").fix("Change those, or its layer")
            );
        };
        // An earlier choice may name the same face by another point.
        let mut earlier = drawing.options.roles.iter().map(|choice| &choice.subject);
        let earlier = earlier.rfind(|subject| matches!(subject, Subject::Face(at) if survey.review.face_at(*at) == Some(index)));
        let title = format!("Face {}", faces::size(&survey.review.faces[index], unit));
        let now = Self::Face(index).explanation(drawing, unit);
        Ok(forms::role::of(
            drawing,
            earlier.cloned().unwrap_or(Subject::Face(at)),
            title,
            now,
            unit,
        )
        .into())
    }
}

/// Each role that a layer's faces have, with their number.
fn roles_on(drawing: &Drawing, layer: usize) -> Vec<(String, usize)> {
    let faces = drawing.survey.review.faces.iter();
    let mut roles: Vec<_> = faces
        .filter(|face| face.layer == layer)
        .map(|face| face.role)
        .collect();
    roles.sort();
    roles
        .chunk_by(|a, b| a == b)
        .map(|alike| (text::name_of(&alike[0]), alike.len()))
        .collect()
}

//! What is found in a solid, beside its pockets.

use glam::DVec3;

use crate::{
    domain::Countersink,
    geometry::{Point, Shape, place},
    text,
    units::Unit,
};

/// One body of a file. They are numbered from 1, the largest first.
#[derive(Debug, Clone, PartialEq)]
pub struct BodySurvey {
    pub name: String,
    /// The corners of its box, in the file.
    pub min: DVec3,
    pub max: DVec3,
    pub volume: f64,
    /// Absent if another body was picked.
    pub recognition: Option<Recognition>,
}

/// Seen from one side.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Recognition {
    /// An axis of the file, or a vector.
    pub direction: String,
    pub thickness: f64,
    /// The outside profile.
    pub outline: Shape,
    pub holes: Vec<Hole>,
    pub slopes: Vec<Patch>,
    pub out_of_reach: Vec<Patch>,
}

/// A round hole along the tool's axis. Its depths are from the top of the stock.
#[derive(Debug, Clone, PartialEq)]
pub struct Hole {
    /// That of the sub-feature which it ends with.
    pub name: String,
    pub centre: Point,
    pub diameter: f64,
    pub top: f64,
    pub depth: f64,
    pub is_through: bool,
    pub point_angle: Option<f64>,
    pub countersink: Option<Countersink>,
    /// The diameter and the depth of the wider hole above it.
    pub counterbore: Option<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Patch {
    pub kind: PatchKind,
    pub area: f64,
    /// Of the stock that it hides from both sides, roughly. A slope has none.
    pub volume: f64,
    /// In the file.
    pub at: DVec3,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PatchKind {
    /// From the horizontal.
    Slope {
        degrees: f64,
    },
    /// Hollow, as between a floor and a wall.
    Fillet {
        radius: f64,
    },
    RoundedEdge {
        radius: f64,
    },
    Curved,
    CrossHole {
        diameter: f64,
        axis: DVec3,
    },
    Undercut,
}

impl PatchKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Slope { .. } => "slope",
            Self::Fillet { .. } => "fillet",
            Self::RoundedEdge { .. } => "rounded edge",
            Self::Curved => "curved surface",
            Self::CrossHole { .. } => "cross hole",
            Self::Undercut => "undercut",
        }
    }

    pub fn describe(self, unit: Unit) -> String {
        let name = self.name();
        match self {
            Self::Slope { degrees } => format!("{name} of {}°", text::trimmed(degrees, 1)),
            Self::Fillet { radius } | Self::RoundedEdge { radius } => {
                format!("{name} R{}", unit.rough(radius))
            }
            Self::CrossHole { diameter, axis } => {
                let along = ["X", "Y", "Z"]
                    .into_iter()
                    .zip(axis.to_array())
                    .find(|(_, part)| part.abs() > 0.9999);
                format!(
                    "{name} Ø{} along {}",
                    unit.number(diameter),
                    along.map_or_else(|| place(axis), |(name, _)| name.into())
                )
            }
            Self::Curved | Self::Undercut => name.into(),
        }
    }
}

impl Patch {
    pub fn place(&self) -> String {
        place(self.at)
    }
}

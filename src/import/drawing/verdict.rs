//! What one contour is taken to be.

use super::{findings::Finding, layers::Depth};
use crate::import::Role;

/// Which of the larger cuts round a contour leave it standing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shield {
    None,
    /// Those of the filled shape in which it is an opening.
    OwnShape,
    /// Those at least this deep.
    From(f64),
    /// All, and the smaller ones in it too.
    Everything,
}

#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    pub role: Role,
    /// For a role that is cut.
    pub depth: Option<Depth>,
    pub shield: Shield,
    /// Nothing but nesting speaks for its role.
    pub is_guessed: bool,
    /// It is a face that only shares the role of the outline round it.
    pub is_inherited: bool,
    /// It would be cut, but for a fault.
    pub is_withheld: bool,
    /// It is listed, but starts switched off.
    pub is_switched_off: bool,
    pub finding: Option<Finding>,
}

impl Verdict {
    pub fn stated(role: Role) -> Self {
        Self {
            role,
            depth: None,
            shield: Shield::None,
            is_guessed: false,
            is_inherited: false,
            is_withheld: false,
            is_switched_off: false,
            finding: None,
        }
    }

    pub fn guessed(role: Role) -> Self {
        Self {
            is_guessed: true,
            ..Self::stated(role)
        }
    }

    pub fn because(self, finding: Finding) -> Self {
        Self {
            finding: Some(finding),
            ..self
        }
    }

    pub fn shielded(self, shield: Shield) -> Self {
        Self { shield, ..self }
    }

    /// How deep it is cut, if it is.
    pub fn cut(&self) -> Option<Depth> {
        self.depth
            .filter(|_| self.role.is_cut() && !self.is_inherited && !self.is_withheld)
    }
}

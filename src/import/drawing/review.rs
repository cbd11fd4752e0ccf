//! The drawing as it was read, for the user to check.

use super::{evidence::Evidence, findings::Mark, layers::DepthSource, verdict::Verdict};
use crate::{
    geometry::{Bounds, Path, Point, Ring},
    import::Role,
};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Review {
    /// The largest first, so that each may be painted over those before it.
    pub faces: Vec<ReviewedFace>,
    /// Open contours, and the layers that are left out. Each comes with its layer.
    pub lines: Vec<(usize, Path)>,
    pub marks: Vec<Mark>,
}

impl Review {
    /// The smallest that lies round the point.
    pub fn face_at(&self, point: Point) -> Option<usize> {
        self.faces.iter().rposition(|face| {
            face.bounds.encloses(Bounds::around(point, 0.0)) && face.outline.contains(point)
        })
    }
}

/// What lies inside one outline.
#[derive(Debug, Clone, PartialEq)]
pub struct ReviewedFace {
    pub outline: Ring,
    pub bounds: Bounds,
    pub area: f64,
    pub layer: usize,
    pub role: Role,
    /// For a role that is cut.
    pub depth: Option<f64>,
    pub is_depth_assumed: bool,
    /// Why it has that role.
    pub reason: &'static str,
    /// A point by which to name it. There is none if smaller faces cover it.
    pub at: Option<Point>,
}

impl ReviewedFace {
    pub(super) fn new(
        evidence: &Evidence,
        contour: usize,
        verdict: &Verdict,
        drill_limit: f64,
    ) -> Self {
        let own = &evidence.contours[contour];
        let clues = &evidence.clues[contour];
        let is_drilled = own
            .ring
            .as_circle()
            .is_some_and(|diameter| diameter <= drill_limit);
        let role = match verdict.role {
            _ if verdict.is_withheld => Role::Ignored,
            role if role.is_cut() && is_drilled && clues.chosen.is_none() => Role::Hole,
            role => role,
        };
        let reason = match verdict.finding {
            _ if evidence.is_chosen(contour) => "chosen",
            Some(finding) => finding.label(),
            None if verdict.is_withheld => "open contour",
            None if clues.is_frame => "sheet frame",
            None if verdict.is_guessed => "guessed from nesting",
            None => "as stated",
        };
        let depth = verdict.depth.filter(|_| role.is_cut());
        Self {
            outline: own.ring.clone(),
            bounds: own.ring.bounds(),
            area: evidence.nest.areas[contour],
            layer: own.layer,
            role,
            depth: depth.map(|depth| depth.millimetres),
            is_depth_assumed: verdict.is_switched_off
                || depth.is_some_and(|depth| depth.source == DepthSource::Assumed),
            reason,
            at: evidence.own_point(contour),
        }
    }
}

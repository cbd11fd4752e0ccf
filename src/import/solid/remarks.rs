//! In words, what the pockets of a solid leave unmade.

use super::{holes::Holes, patches::Patches, recognition::Patch, view::SPECK};
use crate::{geometry::Body, text, units::Unit};

/// `over_slopes` is the volume that stays on them.
pub fn unmade(holes: &Holes, patches: &Patches, over_slopes: f64) -> Vec<String> {
    let placed = |patches: &[Patch]| {
        text::listed(
            patches
                .iter()
                .map(|patch| format!("{} at {}", patch.kind.describe(Unit::Mm), patch.place())),
        )
    };
    let stock_left = format!(
        "About {} mm³ of stock is left over these sloped faces, and is in no total",
        text::grouped(over_slopes, 0)
    );
    let mut remarks = text::findings([
        (
            "Not made, since neither this side nor the opposite one reaches them",
            placed(&patches.out_of_reach),
        ),
        (stock_left.as_str(), placed(&patches.slopes)),
    ]);
    if patches.other_side_area > SPECK {
        let holes = (holes.from_below > 0)
            .then(|| format!(", with {}", text::counted(holes.from_below, "hole")));
        remarks.push(format!(
            "{} of undercuts can be cut only from the other side{}.",
            Unit::Mm.area(patches.other_side_area),
            holes.unwrap_or_default()
        ));
    }
    remarks
}

pub fn open_faces(body: &Body) -> Option<String> {
    let words = "Its faces do not close, so a missing one may read as a pocket. Check the preview.";
    (!body.is_closed()).then(|| words.into())
}

/// What there is to a side that has no pocket.
pub fn without_pockets(patches: &Patches) -> &'static str {
    if !patches.slopes.is_empty() {
        "It has sloped or curved faces, but no floor or upright wall to rough down to"
    } else if patches.other_side_area > SPECK || !patches.out_of_reach.is_empty() {
        "Some of its faces can be reached only from other sides (--direction)"
    } else {
        "Only its outside is left to cut"
    }
}

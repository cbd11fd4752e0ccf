//! How deep a contour that is cut goes.

use super::{
    evidence::Evidence,
    findings::Finding,
    ground::Ground,
    layers::DepthSource,
    model::Purpose,
    verdict::{Shield, Verdict},
};
use crate::{domain::SAME_LEVEL, import::Role};

/// `verdicts` has those of all larger contours.
pub fn with_depth(
    mut verdict: Verdict,
    contour: usize,
    ground: Ground,
    evidence: &Evidence,
    verdicts: &[Verdict],
) -> Verdict {
    let layer = &evidence.uses[evidence.contours[contour].layer];
    let own = evidence.clues[contour].depth;
    let goes_through = verdict.role != Role::Pocket;
    let thickness = layer.thickness.filter(|_| goes_through);
    // A pocket's layer gives the pocket's depth, and not that of a hole which was picked in it.
    let is_pocket_depth =
        matches!(layer.purpose, Purpose::Pocket | Purpose::Depth) && own == layer.own_depth;
    let known = if goes_through && is_pocket_depth {
        thickness
    } else {
        own.or(thickness)
    };
    verdict.depth = known.or(own).or(Some(layer.usual_depth));
    if let Some((depth, thickness)) = verdict.depth.zip(layer.thickness)
        && !goes_through
        && depth.millimetres > thickness.millimetres + SAME_LEVEL
    {
        verdict.finding = Some(Finding::BreaksThrough);
    }
    if let Ground::Cut(host) = ground
        && let Some(floor) = verdicts[host].depth
        && let Some(depth) = verdict.depth
        && depth.millimetres < floor.millimetres + SAME_LEVEL
    {
        if goes_through && known.is_none() {
            verdict.depth = Some(DepthSource::Given.of(2.0 * floor.millimetres));
            verdict.is_switched_off = true;
            verdict.finding.get_or_insert(Finding::ThroughFloor);
        } else if evidence.clues[contour].chosen.is_some() {
            verdict.shield = Shield::From(depth.millimetres);
        }
    }
    verdict
}

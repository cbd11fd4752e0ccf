//! Facing the top of the stock: straight passes, all climb milling, that start and end in the air.

use super::{
    heights::{OVERCUT, SKIN},
    kit::Bit,
};
use crate::{
    domain::{Machine, Move, ToolShape, whole::Zone},
    geometry::Point,
};

/// The tool starts this far from the stock, in millimetres.
const RUN_UP: f64 = 2.0;
/// The last layer is this thin. On a part that is turned over it takes the foil that is left of the
/// grip, so nothing heavier ever falls.
const LAST_LAYER: f64 = OVERCUT + SKIN;

pub fn moves(zone: &Zone, bit: &Bit, machine: &Machine) -> Vec<Move> {
    let bounds = zone.region.bounds();
    let along = usize::from(bounds.size().y > bounds.size().x);
    let across = 1 - along;
    // Along X the stock lies at lower Y than the tool, and along Y at higher X: on its right.
    let (first_edge, inward) = if along == 0 {
        (bounds.max.y, -1.0)
    } else {
        (bounds.min.x, 1.0)
    };
    let lanes = (bounds.size()[across] / bit.data.stepover - 1e-6)
        .ceil()
        .max(1.0);
    let width = bounds.size()[across] / lanes;
    // A little of the cutter hangs over the far edge in the last lane, so that it leaves no burr.
    let overhang = ((bit.diameter() - width) / 2.0).min(1.0);

    let mut moves = Vec::new();
    let mut go = |position: f64, lane: f64, z: f64, feed: Option<f64>| {
        let mut at = Point::ZERO;
        (at[along], at[across]) = (position, lane);
        moves.push(Move {
            to: at.extend(z),
            bulge: 0.0,
            feed,
        });
    };
    let start = bounds.min[along] - bit.radius() - RUN_UP;
    let end = bounds.max[along] + bit.radius() + RUN_UP;
    let height = machine.safe_height;
    for depth in layers(zone, bit) {
        for lane in 1..=lanes as usize {
            let lane = first_edge + inward * (lane as f64 * width + overhang - bit.radius());
            go(start, lane, height, None);
            go(start, lane, -depth, None);
            go(end, lane, -depth, Some(bit.data.feed));

            go(end, lane, height, None);
        }
    }
    moves
}

fn layers(zone: &Zone, bit: &Bit) -> Vec<f64> {
    if zone.height() <= bit.data.stepdown.min(2.0 * LAST_LAYER) + 1e-6 {
        return vec![zone.depth];
    }
    let last = LAST_LAYER.min(bit.data.stepdown);
    let rough = zone.height() - last;
    let passes = bit.data.passes(rough);
    let depths = (1..=passes as usize).map(|pass| zone.top + rough * pass as f64 / passes);
    depths.chain([zone.depth]).collect()
}

/// An end mill's shank would rub on the next lane, but a face mill is wider than what holds it.
pub fn can_face(zone: &Zone, bit: &Bit) -> bool {
    match bit.tool.shape {
        ToolShape::FaceMill => bit.tool.holder_clears(zone.depth),
        ToolShape::Flat => bit.reaches(zone.depth),
        _ => false,
    }
}

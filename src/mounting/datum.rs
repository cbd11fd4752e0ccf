//! The hole by which the second setup finds the part.

use crate::{
    domain::whole::{Blank, Mounting, Zone},
    operations::{Kit, drilling, heights::OVERCUT, nearest},
};

/// An indicator or a probe needs a hole of about this diameter, in millimetres, and at least the
/// second.
const BEST_DIAMETER: f64 = 8.0;
const LEAST_DIAMETER: f64 = 3.0;
/// The parallels under the stock lie within this of its sides.
const PARALLELS: f64 = 5.0;

/// Takes a through hole on down through the stock that is gripped, if some tool can.
pub fn choose(mounting: &mut Mounting, kit: &Kit, is_split: impl Fn(&Zone) -> bool) {
    let depth = mounting.blank.thickness + Blank::TOLERANCE + OVERCUT;
    let needed = depth - mounting.surface;
    let inside = mounting.blank.bounds().grown(-PARALLELS);
    let will_do = |zone: &Zone| {
        let bore = zone.bore().filter(|bore| bore.diameter >= LEAST_DIAMETER)?;
        let drills = drilling::drills_for(kit, bore.diameter)
            .into_iter()
            .map(|drill| &kit.bits[drill]);
        let can_drill = drills
            .clone()
            .any(|drill| drill.reaches(needed + drilling::point_length(drill)));
        let can_mill = kit.deepest_milled(0.85 * bore.diameter) >= needed;
        let is_free = zone.is_through
            && zone.tabs.is_empty()
            && !is_split(zone)
            && inside.encloses(zone.region.bounds());
        // Milling it deeper could cost a longer tool.
        let penalty = if can_drill { 0.0 } else { 10.0 };
        (is_free && (can_drill || can_mill))
            .then(|| penalty + (bore.diameter / BEST_DIAMETER).ln().abs())
    };
    let holes = mounting
        .zones
        .iter()
        .enumerate()
        .filter_map(|(index, zone)| Some((index, will_do(zone)?)));
    mounting.datum = nearest(holes, |&(_, demerit)| demerit).map(|(index, _)| index);
    if let Some(datum) = mounting.datum {
        mounting.zones[datum].depth = depth;
    }
}

//! One tool between two depths, as the loops and passes of a pocket take it.

use crate::{
    domain::{CuttingData, pass_count},
    operations::{
        kit::{Bit, Kit},
        pocket::cutter::Cutter,
    },
};

/// With a stepdown of at most `deepest` that divides the height evenly.
pub fn in_equal_passes(data: &CuttingData, deepest: f64, [top, depth]: [f64; 2]) -> CuttingData {
    let passes = pass_count(depth - top, deepest);
    CuttingData {
        stepdown: ((depth - top) / passes).max(1e-3),
        ..data.clone()
    }
}

pub fn cutter<'a>(
    kit: &'a Kit,
    bit: &Bit,
    data: &'a CuttingData,
    [top, depth]: [f64; 2],
) -> Cutter<'a> {
    Cutter {
        diameter: bit.diameter(),
        flat_diameter: bit.diameter(),
        fillet: 0.0,
        may_sink: true,
        data,
        machine: &kit.machine,
        top,
        depth,
    }
}

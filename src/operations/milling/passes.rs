//! One tool between two depths, as the loops and passes of a pocket take it.

use crate::{
    domain::pass_count,
    operations::{
        kit::{Bit, Kit},
        pocket::cutter::Cutter,
    },
};

/// In the fewest equal passes of at most `step`.
pub fn cutter<'a>(kit: &'a Kit, bit: &'a Bit, step: f64, [top, depth]: [f64; 2]) -> Cutter<'a> {
    Cutter {
        diameter: bit.diameter(),
        flat_diameter: bit.diameter(),
        fillet: 0.0,
        may_sink: true,
        data: &bit.data,
        passes: pass_count(depth - top, step),
        machine: &kit.machine,
        top,
        depth,
    }
}

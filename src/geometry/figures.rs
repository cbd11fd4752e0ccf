//! The few figures of a sweep from which plans are priced, and path lengths and visits estimated.

use super::Sweep;

/// A gentler turn is a facet of a curve.
const LEAST_TURN: f64 = 0.15;
/// A corner that leaves less stock than this, in mm², is not worth a visit.
const LEAST_STOCK: f64 = 0.05;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct SweepFigures {
    /// The paper's S, in mm².
    pub reach_area: f64,
    pub centre_area: f64,
    /// Of the centre region's boundary.
    pub length: f64,
    /// The centre region's pieces, and the holes in them.
    pub loops: u32,
    pub holes: u32,
    /// Where there are several pieces, the radius of the widest tool that fits each. Only the room
    /// can tell.
    pub widest_in_loops: Box<[f64]>,
    /// How much wider than the tool's that radius is, in the mean of the pieces, if the room has
    /// told.
    pub room: Option<f64>,
    /// Its outward corners. At each the tool turns short of the wall, and leaves a patch of stock.
    pub corners: u32,
    /// The sum of their angles, in radians.
    pub corner_turn: f64,
    /// The arcs of its boundary, which a machine must slow down for: how many, and their length and
    /// turn in all.
    pub arcs: u32,
    pub arc_length: f64,
    pub arc_turn: f64,
}

impl SweepFigures {
    pub fn of(sweep: &Sweep, radius: f64) -> Self {
        let mut figures = Self {
            reach_area: sweep.reach.area(),
            ..Self::default()
        };
        for ring in &sweep.centres.rings {
            figures.add_ring(ring.signed_area());
            for (edge, next) in ring
                .edges()
                .zip(ring.edges().skip(1).chain(ring.edges().take(1)))
            {
                figures.add_side(edge.length(), edge.sweep());
                figures.add_corner(
                    edge.direction_at(1.0).angle_to(next.direction_at(0.0)),
                    radius,
                );
            }
        }
        figures
    }

    /// The pieces that the tool before never got into, so that this one must dig its own way down.
    pub fn loops_missed_by(&self, wider: &Self, wider_radius: f64) -> u32 {
        // The counts alone would let a neck that opens cancel a chamber that appears.
        let too_tight = self
            .widest_in_loops
            .iter()
            .filter(|&&widest| widest < wider_radius)
            .count() as u32;
        too_tight
            .min(self.loops.saturating_sub(1))
            .max(self.loops.saturating_sub(wider.loops))
    }

    pub(super) fn add_ring(&mut self, signed_area: f64) {
        self.centre_area += signed_area;
        *if signed_area < 0.0 {
            &mut self.holes
        } else {
            &mut self.loops
        } += 1;
    }

    pub(super) fn add_side(&mut self, length: f64, turn: f64) {
        self.length += length;
        if turn.abs() > 1e-3 {
            self.arcs += 1;
            self.arc_length += length;
            self.arc_turn += turn.abs();
        }
    }

    pub(super) fn add_corner(&mut self, turn: f64, radius: f64) {
        if turn > LEAST_TURN {
            self.corner_turn += turn;
            self.corners +=
                u32::from(radius * radius * ((turn / 2.0).tan().abs() - turn / 2.0) > LEAST_STOCK);
        }
    }
}

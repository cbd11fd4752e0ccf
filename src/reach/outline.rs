//! The few figures of a centre region from which path lengths and visits are estimated.

use crate::geometry::Sweep;

/// A gentler turn is a facet of a curve.
const LEAST_TURN: f64 = 0.15;
/// A corner that leaves less stock than this, in mm², is not worth a visit.
const LEAST_STOCK: f64 = 0.05;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Outline {
    pub area: f64,
    pub length: f64,
    pub holes: u32,
    /// Outward corners. At each the tool turns short of the wall, and leaves a patch of stock.
    pub corners: u32,
    /// The sum of their angles, in radians.
    pub corner_turn: f64,
}

impl Outline {
    pub fn new(sweep: &Sweep, diameter: f64) -> Self {
        let mut outline = Self::default();
        for ring in &sweep.centres.rings {
            let edges: Vec<_> = ring.edges().collect();
            let area: f64 = edges.iter().map(|edge| edge.area_from(ring.start())).sum();
            outline.area += area;
            outline.holes += u32::from(area < 0.0);
            for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
                outline.length += edge.length();
                let turn = edge.direction_at(1.0).angle_to(next.direction_at(0.0));
                if turn > LEAST_TURN {
                    outline.corner_turn += turn;
                    outline.corners +=
                        u32::from(diameter * diameter / 4.0 * ((turn / 2.0).tan() - turn / 2.0) > LEAST_STOCK);
                }
            }
        }
        outline
    }
}

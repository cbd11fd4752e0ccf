//! B-spline surfaces.

use glam::{DVec2, DVec3, DVec4};

use super::{context::Units, curve, entity::Entity, extent::Extent};
use crate::{
    error::Result,
    import::nurbs::{self, Basis},
};

/// Probes along each direction of a spline, for where to start a search.
const MAX_PROBES: usize = 40;

pub struct Spline {
    bases: [Basis; 2],
    /// A row for each `u`.
    controls: Vec<Vec<DVec4>>,
    /// Parameters, each with its point.
    pub probes: Vec<(DVec2, DVec3)>,
}

impl Spline {
    pub fn read(entity: &Entity, units: Units) -> Result<Self> {
        let own = |index: usize| entity.own_field("B_SPLINE_SURFACE", 1, index);
        let rows: Vec<Vec<DVec3>> = own(2)
            .list()?
            .map(|row| curve::points(row, units))
            .collect::<Result<_>>()?;
        let mut weights: Vec<Vec<f64>> = Vec::new();
        if entity.is("RATIONAL_B_SPLINE_SURFACE") {
            weights = entity
                .field_of("RATIONAL_B_SPLINE_SURFACE", 0)
                .list()?
                .map(|row| row.numbers())
                .collect::<Result<_>>()?;
        }
        weights.resize(rows.len(), Vec::new());
        let columns = rows.first().map_or(0, Vec::len);
        let controls = rows
            .iter()
            .zip(weights)
            .map(|(row, weights)| nurbs::weighted(row, weights).filter(|row| row.len() == columns));
        let basis = |axis: usize, controls: usize| {
            let knots = [axis, 2 + axis]
                .map(|index| entity.own_field("B_SPLINE_SURFACE_WITH_KNOTS", 8, index));
            curve::basis(entity, own(axis), knots, controls)
        };
        let mut spline = Self {
            controls: controls
                .collect::<Option<_>>()
                .ok_or_else(|| curve::unsound(entity))?,
            bases: [basis(0, rows.len())?, basis(1, columns)?],
            probes: Vec::new(),
        };
        let [us, vs] = [0, 1].map(|axis| probes(&spline.bases[axis]));
        let grid = us
            .iter()
            .flat_map(|&u| vs.iter().map(move |&v| DVec2::new(u, v)));
        spline.probes = grid.map(|at| (at, spline.point(at))).collect();
        Ok(spline)
    }

    pub fn ranges(&self) -> [[f64; 2]; 2] {
        self.bases.each_ref().map(Basis::range)
    }

    pub fn point(&self, at: DVec2) -> DVec3 {
        nurbs::unweighted(self.bases[0].blend(at.x, |row| {
            self.bases[1].blend(at.y, |column| self.controls[row][column])
        }))
    }

    pub fn extents(&self) -> [Extent; 2] {
        [0, 1].map(|axis| {
            let ([low, high], [first, last]) =
                (self.bases[axis].range(), self.bases[1 - axis].range());
            let meets = |share: f64| {
                let at = |end: f64| {
                    DVec2::AXES[axis] * end
                        + DVec2::AXES[1 - axis] * (first + (last - first) * share)
                };
                self.point(at(low)).distance(self.point(at(high))) < 1e-4
            };
            Extent {
                low,
                high,
                is_closed: [0.1, 0.5, 0.8].into_iter().all(meets),
            }
        })
    }
}

/// A few in each span, and none on an edge, which may be a pole.
fn probes(basis: &Basis) -> Vec<f64> {
    let breaks = basis.breaks();
    let spans = (breaks.len() - 1) as f64;
    let count = (4 * breaks.len()).min(MAX_PROBES);
    let probe = |step: usize| {
        let along = (step as f64 + 0.5) / count as f64 * spans;
        breaks[along as usize]
            + (breaks[along as usize + 1] - breaks[along as usize]) * along.fract()
    };
    (0..count).map(probe).collect()
}

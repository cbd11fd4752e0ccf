//! The shapes behind the table, kept only for the tools being looked at.

use std::{collections::HashMap, sync::Arc};

use rayon::prelude::*;

use super::{NOISE, PocketReach, RowKey, Watcher, row_key};
use crate::{
    geometry::{Shape, Sweep, Sweeper},
    job::Job,
};

/// Shapes for this many diameters are kept, so that stepping between combinations seldom computes.
const KEPT_DIAMETERS: usize = 12;

#[derive(Debug, Clone)]
pub struct PocketRegions {
    pub target: Arc<Shape>,
    /// One for each tool that was asked for.
    pub sweeps: Vec<Arc<Sweep>>,
}

#[derive(Default)]
struct KnownShapes {
    target: Option<Arc<Shape>>,
    /// The most recently used last.
    sweeps: Vec<(f64, Arc<Sweep>)>,
}

#[derive(Default)]
pub struct RegionCache {
    rows: HashMap<RowKey, KnownShapes>,
}

impl RegionCache {
    /// What these tools sweep in each of these pockets, or nothing if it was cancelled. Other pockets are forgotten.
    pub fn regions(
        &mut self,
        job: &Job,
        table: &[PocketReach],
        pockets: &[usize],
        tools: &[usize],
        watcher: &dyn Watcher,
    ) -> Option<Vec<PocketRegions>> {
        let (pockets, table): (Vec<_>, Vec<_>) =
            pockets.iter().map(|&pocket| (&job.part.pockets()[pocket], &table[pocket])).unzip();
        let keys: Vec<RowKey> = pockets.iter().map(|pocket| row_key(&pocket.region, job.settings.allowance)).collect();
        let mut known: Vec<KnownShapes> = keys.iter().map(|key| self.rows.remove(key).unwrap_or_default()).collect();
        let regions = (pockets.par_iter().zip(table).zip(&mut known))
            .map(|((pocket, row), known)| {
                let prepared = std::cell::OnceCell::new();
                let sweeper = || prepared.get_or_init(|| Sweeper::new(&pocket.region, job.settings.allowance));
                let mut sweeps = Vec::with_capacity(tools.len());
                for &tool in tools {
                    if watcher.is_cancelled() {
                        return None;
                    }
                    let diameter = job.tools[tool].diameter;
                    let sweep = match known.sweeps.iter().position(|(other, _)| *other == diameter) {
                        Some(kept) => known.sweeps.remove(kept).1,
                        None => Arc::new(sweep_as_tabled(sweeper, diameter, &row.tools[tool])),
                    };
                    known.sweeps.push((diameter, Arc::clone(&sweep)));
                    sweeps.push(sweep);
                }
                known.sweeps.drain(..known.sweeps.len().saturating_sub(KEPT_DIAMETERS));
                let target = Arc::clone(known.target.get_or_insert_with(|| Arc::new(sweeper().target())));
                Some(PocketRegions { target, sweeps })
            })
            .collect();
        self.rows = keys.into_iter().zip(known).collect();
        regions
    }
}

/// The table has been through one more check than a lone sweep, so where they differ the table is right.
fn sweep_as_tabled<'a>(
    sweeper: impl Fn() -> &'a Sweeper,
    diameter: f64,
    tabled: &crate::geometry::SweepFigures,
) -> Sweep {
    if tabled.loops == 0 {
        return Sweep::default();
    }
    let agrees = |sweep: &Sweep| (sweep.reach.area() - tabled.reach_area).abs() < 2.0 * NOISE;
    sweeper().sweep_on_arcs(diameter).filter(agrees).unwrap_or_else(|| sweeper().sweep_on_polygons(diameter))
}

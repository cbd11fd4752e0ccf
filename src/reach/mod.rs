//! The table of what each tool clears in each pocket. Models and searches work from it alone.

mod leftover;
mod regions;

use std::{
    collections::HashMap,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use rayon::prelude::*;

pub use leftover::Widest;
pub use regions::{PocketRegions, RegionCache};

use crate::{
    geometry::{Gauge, Region, SweepFigures},
    job::Job,
};

/// Reach that grows with diameter by more than this, in mm², is a wrong offset rather than noise.
pub const NOISE: f64 = 0.02;

#[derive(Debug, Clone)]
pub struct PocketReach {
    /// The pocket less its allowance, in mm².
    pub target_area: f64,
    /// One for each tool of the library.
    pub tools: Vec<SweepFigures>,
    /// Where every tool is too wide: the diameter that would finish the pocket, if any would.
    pub would_finish: Option<f64>,
    /// How far a tool travels to get here from another pocket.
    pub travel: f64,
    /// The share of its boundary that is wall, and not open.
    pub wall_share: f64,
}

impl PocketReach {
    pub fn coverage(&self, tool: usize) -> f64 {
        if self.target_area > 0.0 { self.tools[tool].reach_area / self.target_area } else { 0.0 }
    }
}

/// How a long computation reports its progress and learns that it is no longer wanted.
pub trait Watcher: Sync {
    fn progress(&self, _done: usize, _total: usize) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Lets a computation run to its end in silence.
pub struct Unwatched;

impl Watcher for Unwatched {}

/// What is remembered from one job to the next.
#[derive(Default)]
pub struct Caches {
    pub reach: ReachCache,
    pub leftover: leftover::LeftoverCache,
    pub regions: RegionCache,
}

impl Caches {
    /// For a job that is going to be edited.
    pub fn for_editing() -> Self {
        Self { reach: ReachCache { keeps_gauges: true, ..ReachCache::default() }, ..Self::default() }
    }
}

/// A region and an allowance.
type RowKey = (u64, u64);

fn row_key(region: &Region, allowance: f64) -> RowKey {
    (region.fingerprint(), allowance.to_bits())
}

#[derive(Default)]
struct KnownRow {
    gauge: OnceLock<Gauge>,
    target_area: Option<f64>,
    /// The widest first, as in a library, and the figures of each.
    diameters: Vec<f64>,
    figures: Vec<SweepFigures>,
    /// The coverage asked for, and the diameter that gives it.
    would_finish: Option<(f64, Option<f64>)>,
}

/// Remembers the last job's reaches, so that an edit computes only what it changed.
#[derive(Default)]
pub struct ReachCache {
    rows: HashMap<RowKey, KnownRow>,
    /// A pocket's gauge is most of its cost, and is worth its memory only where a new diameter may follow.
    keeps_gauges: bool,
}

impl ReachCache {
    /// A row for each of the job's pockets, or nothing if it was cancelled.
    pub fn table(&mut self, job: &Job, watcher: &dyn Watcher) -> Option<Vec<PocketReach>> {
        let pockets = job.part.pockets();
        let keys: Vec<RowKey> = pockets.iter().map(|pocket| row_key(&pocket.region, job.settings.allowance)).collect();
        let mut known: Vec<KnownRow> = keys.iter().map(|key| self.rows.remove(key).unwrap_or_default()).collect();
        let done = AtomicUsize::new(0);
        let table = (pockets.par_iter().zip(&mut known).zip(job.part.travels()).with_max_len(1))
            .map(|((pocket, known), travel)| {
                let row = measure(&pocket.region, job, known, watcher)?;
                if !self.keeps_gauges {
                    known.gauge.take();
                }
                watcher.progress(done.fetch_add(1, Ordering::Relaxed) + 1, pockets.len());
                Some(PocketReach { travel, ..row })
            })
            .collect();
        self.rows = keys.into_iter().zip(known).collect();
        table
    }
}

fn measure(region: &Arc<Region>, job: &Job, known: &mut KnownRow, watcher: &dyn Watcher) -> Option<PocketReach> {
    let gauge = || known.gauge.get_or_init(|| Gauge::new(Arc::clone(region), job.settings.allowance));
    let target_area = *known.target_area.get_or_insert_with(|| gauge().target_area());

    let mut missing: Vec<f64> = job.tools.iter().map(|tool| tool.diameter).collect();
    missing.dedup();
    let place = |known: &[f64], diameter: f64| known.partition_point(|&other| other > diameter);
    missing.retain(|&diameter| known.diameters.get(place(&known.diameters, diameter)) != Some(&diameter));
    let swept = |&diameter: &f64| (!watcher.is_cancelled()).then(|| gauge().figures(diameter));
    let least_share = if region.has_open_edge() { 1 } else { 64 };
    let found: Vec<SweepFigures> = missing.par_iter().with_min_len(least_share).map(swept).collect::<Option<_>>()?;
    for (diameter, figures) in missing.into_iter().zip(found) {
        let at = place(&known.diameters, diameter);
        known.diameters.insert(at, diameter);
        known.figures.insert(at, figures);
    }

    let mut tools: Vec<SweepFigures> =
        job.tools.iter().map(|tool| known.figures[place(&known.diameters, tool.diameter)].clone()).collect();
    settle(&mut tools, target_area, |tool| gauge().figures_on_polygons(job.tools[tool].diameter));

    let coverage = job.settings.coverage;
    let too_wide = job.tools.last().zip(tools.last()).filter(|(_, reach)| reach.reach_area <= coverage * target_area);
    let would_finish = too_wide.and_then(|(smallest, _)| {
        let found = known.would_finish.filter(|&(asked, _)| asked == coverage);
        let found =
            found.unwrap_or_else(|| (coverage, widest_to_clear(gauge(), coverage * target_area, smallest.diameter)));
        known.would_finish.insert(found).1
    });
    Some(PocketReach { target_area, tools, would_finish, travel: 0.0, wall_share: region.wall_share() })
}

/// Holds a row, largest tool first, to the rule that reach never grows with diameter.
fn settle(row: &mut [SweepFigures], target_area: f64, recompute: impl Fn(usize) -> SweepFigures) {
    let mut recomputed = vec![false; row.len()];
    let mut tool = 1;
    while tool < row.len() {
        let doubtful = [tool - 1, tool].into_iter().find(|&either| !recomputed[either]);
        match doubtful.filter(|_| row[tool - 1].reach_area > row[tool].reach_area + NOISE) {
            Some(doubtful) => {
                (row[doubtful], recomputed[doubtful]) = (recompute(doubtful), true);
                tool = doubtful.max(1);
            }
            None => tool += 1,
        }
    }
    let mut limit = target_area;
    for reach in row.iter_mut().rev() {
        reach.reach_area = reach.reach_area.min(limit);
        limit = reach.reach_area;
    }
}

/// The largest diameter under `too_wide`, in steps of 0.05 mm, that clears more than `area`.
fn widest_to_clear(gauge: &Gauge, area: f64, too_wide: f64) -> Option<f64> {
    const STEPS_PER_MM: f64 = 20.0;
    let (mut clears, mut fails) = (0.0, (too_wide * STEPS_PER_MM).ceil());
    while fails - clears > 1.0 {
        let middle = f64::midpoint(clears, fails).floor();
        *if gauge.figures(middle / STEPS_PER_MM).reach_area > area { &mut clears } else { &mut fails } = middle;
    }
    (clears > 0.0).then_some(clears / STEPS_PER_MM)
}

#[cfg(test)]
mod tests;

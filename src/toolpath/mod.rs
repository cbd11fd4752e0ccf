//! Roughing toolpaths for a plan: contour-parallel and climb milling, with later tools cutting only what is left.

mod loops;
mod passes;
pub mod race;
mod route;
mod simulate;
mod stock;
mod timing;
mod tour;

use rayon::prelude::*;

pub use simulate::check;

use crate::{
    geometry::{Edge, Point, Point3},
    model::effort::SAFE_HEIGHT,
    part::Part,
    plan::{Plan, PocketPlan, Problem},
    reach::{PocketRegions, Watcher},
};

/// One block of a program. Z is zero at the top of the stock, and negative below it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Move {
    pub to: Point3,
    /// As for an edge. An arc that also changes Z is a helix.
    pub bulge: f64,
    /// In mm/min. A rapid has none.
    pub feed: Option<f64>,
}

impl Move {
    /// Seen from above.
    pub fn edge(&self, from: Point3) -> Edge {
        Edge::new(from.truncate(), self.to.truncate(), self.bulge)
    }
}

/// One tool's work in one pocket. Its moves start and end at the safe height.
#[derive(Debug, Clone, PartialEq)]
pub struct Operation {
    pub tool: usize,
    pub pocket: usize,
    pub moves: Vec<Move>,
}

impl Operation {
    /// Each move but the first, with where it starts.
    pub fn steps(&self) -> impl Iterator<Item = (Point3, &Move)> {
        self.moves.windows(2).map(|pair| (pair[0].to, &pair[1]))
    }

    fn ends(&self) -> [Point; 2] {
        [self.moves.first(), self.moves.last()].map(|end| end.map_or(Point::ZERO, |end| end.to.truncate()))
    }
}

/// The operations in the order in which they run: part by part of the batch, and then tool by tool.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Toolpaths {
    pub operations: Vec<Operation>,
}

impl Toolpaths {
    /// `regions` are those of the plan's tools. Nothing if it was cancelled.
    pub fn new(problem: &Problem, plan: &Plan, regions: &[PocketRegions], watcher: &dyn Watcher) -> Option<Self> {
        let in_pocket = |pocket: &PocketPlan| {
            (!watcher.is_cancelled()).then(|| operations(problem, plan, pocket, &regions[pocket.pocket]))
        };
        let by_pocket: Vec<Vec<Operation>> = plan.pockets.par_iter().map(in_pocket).collect::<Option<_>>()?;
        let part = &problem.job.part;
        let run = |operation: &Operation| (part.pockets()[operation.pocket].member, operation.tool);
        let mut all: Vec<Operation> = by_pocket.into_iter().flatten().collect();
        all.sort_by_key(run);
        all.chunk_by_mut(|a, b| run(a) == run(b)).for_each(|run| order(run, part));
        Some(Self { operations: all })
    }

    /// For one part of the batch, each tool's operations.
    pub fn runs<'a>(&'a self, part: &'a Part, member: usize) -> impl Iterator<Item = &'a [Operation]> {
        let member_of = |operation: &Operation| part.pockets()[operation.pocket].member;
        let runs = self.operations.chunk_by(move |a, b| a.tool == b.tool && member_of(a) == member_of(b));
        runs.filter(move |run| member_of(&run[0]) == member)
    }

    /// Minutes of motion for the whole batch, with acceleration and before the machine's correction.
    pub fn motion_minutes(&self, problem: &Problem) -> f64 {
        let (part, machine) = (&problem.job.part, &problem.job.settings.machine);
        let of_run = |run: &[Operation]| {
            let moves: Vec<Move> = run.iter().flat_map(|operation| operation.moves.iter().copied()).collect();
            timing::minutes(&moves, machine) * part.quantity_of(run[0].pocket)
        };
        (0..part.members().len()).flat_map(|member| self.runs(part, member)).map(of_run).sum()
    }

    /// What to hold against the plan's own minutes.
    pub fn minutes(&self, problem: &Problem, plan: &Plan) -> f64 {
        self.motion_minutes(problem) * problem.job.settings.machine.correction
            + plan.effort.changing
            + plan.effort.loading
    }
}

/// Each tool's work in one pocket.
pub fn operations(problem: &Problem, plan: &Plan, pocket: &PocketPlan, regions: &PocketRegions) -> Vec<Operation> {
    let (job, feature) = (&problem.job, &problem.job.part.pockets()[pocket.pocket]);
    let reach = |tool: usize| &regions.sweeps[plan.place_of(tool)].reach;
    let offsets = loops::Offsets::new(&feature.region, job.settings.allowance);
    let mut before: Option<usize> = None;
    let operation = |tool: usize| {
        let (diameter, data) = (job.tools[tool].diameter, &problem.cutting[tool]);
        let cleared = before.replace(tool).map(|before| (reach(before), job.tools[before].diameter));
        let pieces = offsets.loops(diameter, data.stepover, reach(tool), cleared);
        let cutter =
            passes::Cutter { diameter, data, machine: &job.settings.machine, top: feature.top, depth: feature.depth };
        Operation { tool, pocket: pocket.pocket, moves: cutter.moves(&tour::tours(&pieces, &cutter)) }
    };
    pocket.cuts.iter().map(|cut| cut.tool).map(operation).filter(|operation| !operation.moves.is_empty()).collect()
}

/// The nearest next, of those that wait for no pocket above.
fn order(run: &mut [Operation], part: &Part) {
    let mut is_waiting = vec![false; part.pockets().len()];
    run.iter().for_each(|operation| is_waiting[operation.pocket] = true);
    let mut at = part.bounds().min;
    for done in 0..run.len() {
        let ready = (done..run.len()).filter(|&i| !part.ancestors(run[i].pocket).any(|above| is_waiting[above]));
        let next = nearest(ready, |&i| run[i].ends()[0].distance_squared(at)).unwrap_or(done);
        run.swap(done, next);
        is_waiting[run[done].pocket] = false;
        at = run[done].ends()[1];
    }
}

fn nearest<T>(items: impl Iterator<Item = T>, distance: impl Fn(&T) -> f64) -> Option<T> {
    items.map(|item| (distance(&item), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

fn above(point: Point) -> Point3 {
    point.extend(SAFE_HEIGHT)
}

#[cfg(test)]
mod accuracy;
#[cfg(test)]
mod tests;

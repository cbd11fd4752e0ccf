//! Estimates can misplace sets that are a few per cent apart. Their toolpaths settle it.

use super::Toolpaths;
use crate::{
    model::effort::{Effort, Tariff},
    plan::{Plan, Problem},
    reach::{Caches, Watcher},
    report::{Notation, Table},
    search::branch::Shortlist,
    text,
};

const ENTRANTS: usize = 10;

/// A set of tools, with what its toolpaths take.
pub struct Timed {
    pub tools: Vec<usize>,
    /// The plan's own minutes.
    pub estimate: f64,
    pub minutes: f64,
    /// With the wear as estimated.
    pub cost: f64,
    objective: f64,
}

/// A set that was chosen and the shop model's ten best, the best by its toolpaths first. Nothing if it was cancelled.
pub fn run(problem: &Problem, chosen: &Plan, watcher: &dyn Watcher) -> Option<Shortlist<Timed>> {
    let (settings, mut caches) = (&problem.job.settings, Caches::default());
    let timed = |plan: &Plan| {
        let toolpaths = Toolpaths::new(problem, plan, &problem.regions(plan, &mut caches, watcher)?, watcher)?;
        let effort = Effort { cutting: toolpaths.minutes(problem, plan), wear: plan.effort.wear, ..Effort::default() };
        Some(Timed {
            tools: plan.tools.clone(),
            estimate: plan.effort.minutes(),
            minutes: effort.minutes(),
            cost: effort.cost(settings.machine.rate),
            objective: Tariff::new(settings.goal, settings.machine.rate).price(effort),
        })
    };
    let best = problem.best_few(ENTRANTS, watcher);
    // A set that leaves a pocket would win by cutting less.
    let chosen = Some(chosen).filter(|plan| !plan.tools.is_empty() && problem.is_comparable(plan));
    let others = best.entries.iter().filter(|plan| chosen.is_none_or(|chosen| chosen.tools != plan.tools));
    let mut all: Vec<Timed> = chosen.into_iter().chain(others).map(timed).collect::<Option<_>>()?;
    all.sort_by(|a, b| a.objective.total_cmp(&b.objective));
    Some(Shortlist { entries: all, is_cut_short: best.is_cut_short })
}

pub fn table(problem: &Problem, chosen: &Plan, race: &[Timed], notation: &Notation) -> Table {
    let row = |set: &Timed| {
        vec![
            text::gap(set.objective, race[0].objective),
            text::grouped(set.minutes, 2),
            text::grouped(set.estimate, 2),
            notation.money(set.cost),
            notation.tools(problem, &set.tools) + if set.tools == chosen.tools { " (this set)" } else { "" },
        ]
    };
    let title = format!("The best sets, by the {} of their toolpaths", text::name_of(&problem.job.settings.goal));
    Table::new(title, &[">gap", ">minutes", ">estimate", ">cost", "tools"], race.iter().map(row))
}

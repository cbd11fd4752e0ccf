//! What to buy: the tools of a vendor's catalogue that would save most on this job, or finish what
//! is unfinished.

use std::collections::BTreeMap;

use super::warnings::problem_warnings;
use crate::{
    domain::{Job, Library, Model, Tool, ToolId},
    error::Result,
    select::{
        Caches, Combination, Evaluation, Problem, Verdict,
        search::branch::{Draw, Search},
    },
    units::Unit,
    watch::Watcher,
};

const SINGLES_SHOWN: usize = 3;

#[derive(Debug, Clone)]
pub struct Purchase {
    pub buy: Vec<Tool>,
    /// The ids of the best combination once they are bought.
    pub combination: Vec<ToolId>,
    /// For each part made, on average.
    pub saving: f64,
    pub minutes_saved: f64,
    /// Parts until the saving has paid the price. Absent when time is saved but no money.
    pub payback: Option<f64>,
    /// Pockets that the tool count left unfinished before, and no longer does.
    pub finishes: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Shopping {
    /// The best single tools, and the best pair if it beats them.
    pub purchases: Vec<Purchase>,
    /// For pockets that no tool in stock finishes, the cheapest tool that does.
    pub remedies: Vec<(Tool, Vec<String>)>,
    pub is_proven: bool,
    pub warnings: Vec<String>,
}

/// Savings are for removing the same stock from the same pockets, under the shop model.
pub fn shop_for(
    job: &Job,
    catalogue: &Library,
    unit: Unit,
    watcher: &dyn Watcher,
) -> Result<Shopping> {
    let mut job = job.clone();
    job.settings.model = Model::Shop;
    let offers = for_sale(catalogue, &job.tools);
    // Barred, the catalogue's tools get their reach and prices, but have no say in what must be
    // cut.
    job.settings
        .barred
        .extend(offers.iter().map(|tool| tool.id.clone()));
    job.tools = Library::new([job.tools.all(), offers.as_slice()].concat())?;
    let offers = offers
        .iter()
        .map(|tool| job.tools.find(&tool.id))
        .collect::<Result<Vec<usize>>>()?;
    let offers: Vec<usize> = offers
        .into_iter()
        .filter(|&tool| job.why_unsuited(tool).is_none())
        .collect();
    let problem = Problem::solve(job, &mut Caches::default(), watcher)?;
    let mut shopping = Shopping {
        remedies: remedies(&problem, &offers),
        is_proven: true,
        warnings: problem_warnings(&problem, unit),
        ..Shopping::default()
    };
    find_purchases(&problem, offers, watcher, &mut shopping);
    Ok(shopping)
}

/// Under ids that none of the shop's own tools has.
pub(super) fn for_sale(catalogue: &[Tool], owned: &Library) -> Vec<Tool> {
    let offer = |tool: &Tool| {
        let mark = if owned.with_id(&tool.id).is_some() {
            " (new)"
        } else {
            ""
        };
        Tool {
            id: format!("{}{mark}", tool.id).into(),
            quantity: None,
            loaded_in: String::new(),
            ..tool.clone()
        }
    };
    catalogue.iter().map(offer).collect()
}

fn remedies(problem: &Problem, offers: &[usize]) -> Vec<(Tool, Vec<String>)> {
    let Job { batch, tools, .. } = &problem.job;
    let mut by_tool: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for pocket in batch.rows().filter(|&pocket| {
        matches!(
            problem.sets.verdicts[pocket],
            Verdict::Uncovered | Verdict::Partly { .. }
        )
    }) {
        let finishes = |&tool: &usize| {
            tools[tool].clears(batch[pocket].depth)
                && problem.table[pocket].coverage(tool) > problem.job.settings.coverage
        };
        let cheapest = || {
            offers
                .iter()
                .copied()
                .filter(finishes)
                .min_by(|&a, &b| tools[a].price().total_cmp(&tools[b].price()))
        };
        if let Some(tool) = by_tool.keys().copied().find(finishes).or_else(cheapest) {
            by_tool
                .entry(tool)
                .or_default()
                .push(batch.row_label(pocket));
        }
    }
    by_tool
        .into_iter()
        .map(|(tool, names)| (tools[tool].clone(), names))
        .collect()
}

fn find_purchases(
    problem: &Problem,
    mut offers: Vec<usize>,
    watcher: &dyn Watcher,
    shopping: &mut Shopping,
) {
    let (Some(model), Some(now)) = (problem.shop_model(), problem.optimum()) else {
        return;
    };
    offers.sort_unstable();
    let (pinned, owned) = problem.pinned_and_free();
    let mut best_with = |offers: &[usize], bought: usize, to_beat: &Combination| {
        let search = Search {
            model,
            pinned: &pinned,
            keep_going: &problem.within_time_limit(watcher),
        };
        let mut best = to_beat.clone();
        for take in (0..=owned.len())
            .filter(|take| pinned.len() + take + bought <= problem.count && bought <= offers.len())
        {
            let draws = [
                Draw {
                    from: offers,
                    take: bought,
                },
                Draw { from: &owned, take },
            ];
            let proof = search.better_than(
                best,
                draws.into_iter().filter(|draw| draw.take > 0).collect(),
            );
            shopping.is_proven &= proof.is_optimal();
            best = proof.best;
        }
        (best != *to_beat).then_some(best)
    };
    let mut found: Vec<Combination> = Vec::new();
    let mut left = offers.clone();
    while found.len() < SINGLES_SHOWN
        && let Some(single) = best_with(&left, 1, now)
    {
        left.retain(|tool| !single.tools.contains(tool));
        found.push(single);
    }
    found.extend(best_with(&offers, 2, found.first().unwrap_or(now)));
    let (before, parts) = (
        Evaluation::new(problem, &now.tools),
        problem.job.batch.total_quantity(),
    );
    let purchase = |best: Combination| {
        let after = Evaluation::new(problem, &best.tools);
        let buy: Vec<Tool> = best
            .tools
            .iter()
            .filter(|tool| offers.contains(tool))
            .map(|&tool| problem.job.tools[tool].clone())
            .collect();
        let saving = (before.cost - after.cost) / parts;
        Purchase {
            payback: (saving > 0.0)
                .then(|| (buy.iter().map(Tool::price).sum::<f64>() / saving).ceil()),
            combination: problem.job.tools.ids(&best.tools),
            minutes_saved: (before.effort.minutes() - after.effort.minutes()) / parts,
            finishes: before
                .unfinished
                .len()
                .saturating_sub(after.unfinished.len()),
            buy,
            saving,
        }
    };
    shopping.purchases = found.into_iter().map(purchase).collect();
}

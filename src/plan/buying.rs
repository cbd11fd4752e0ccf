//! What to buy: the tools of a vendor's catalogue that would save most on this job, or finish what is unfinished.

use std::collections::BTreeMap;

use super::Problem;
use crate::{
    error::{Error, Result},
    job::Job,
    model::{Combination, tool_sets::Verdict},
    reach::{Caches, Watcher},
    search::branch::{Draw, Search},
    settings::Model,
    tool::{Library, Tool},
    units::Unit,
};

const SINGLES_SHOWN: usize = 3;

#[derive(Debug, Clone)]
pub struct Purchase {
    pub buy: Vec<Tool>,
    /// The ids of the best combination once they are bought.
    pub combination: Vec<String>,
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
pub fn shop_for(job: &Job, catalogue: &Library, unit: Unit, watcher: &dyn Watcher) -> Result<Shopping> {
    let mut job = job.clone();
    job.settings.model = Model::Shop;
    let is_owned = |id: &str| job.tools.iter().any(|tool| tool.id == id);
    let for_sale = |tool: &Tool| Tool {
        id: format!("{}{}", tool.id, if is_owned(&tool.id) { " (new)" } else { "" }),
        quantity: None,
        ..tool.clone()
    };
    let offers: Vec<Tool> = catalogue.iter().map(for_sale).collect();
    // Barred, the catalogue's tools get their reach and prices, but have no say in what must be cut.
    job.settings.barred.extend(offers.iter().map(|tool| tool.id.clone()));
    job.tools = Library::new([&job.tools, offers.as_slice()].concat())?;
    let offers = offers.iter().map(|tool| job.tools.find(&tool.id)).collect::<Result<Vec<usize>>>()?;
    let problem = Problem::new(job, unit, &mut Caches::default(), watcher).ok_or_else(Error::cancelled)?;
    let mut shopping = Shopping {
        remedies: problem.remedies(&offers),
        is_proven: true,
        warnings: problem.warnings.clone(),
        ..Shopping::default()
    };
    problem.find_purchases(offers, watcher, &mut shopping);
    Ok(shopping)
}

impl Problem {
    fn remedies(&self, offers: &[usize]) -> Vec<(Tool, Vec<String>)> {
        let (tools, pockets) = (&self.job.tools, self.job.part.pockets());
        let mut by_tool: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for pocket in (0..pockets.len()).filter(|&pocket| self.sets.verdicts[pocket] == Verdict::Uncovered) {
            let finishes = |&tool: &usize| {
                tools[tool].clears(pockets[pocket].depth)
                    && self.table[pocket].coverage(tool) > self.job.settings.coverage
            };
            let cheapest = || {
                offers.iter().copied().filter(finishes).min_by(|&a, &b| tools[a].price().total_cmp(&tools[b].price()))
            };
            if let Some(tool) = by_tool.keys().copied().find(finishes).or_else(cheapest) {
                by_tool.entry(tool).or_default().push(pockets[pocket].name.clone());
            }
        }
        by_tool.into_iter().map(|(tool, names)| (tools[tool].clone(), names)).collect()
    }

    fn find_purchases(&self, mut offers: Vec<usize>, watcher: &dyn Watcher, shopping: &mut Shopping) {
        let (Some(model), Some(now)) = (self.shop_model(), self.optimum()) else { return };
        offers.sort_unstable();
        let (pinned, owned) = self.pinned_and_free();
        let mut best_with = |offers: &[usize], bought: usize, to_beat: &Combination| {
            let search = Search { model, pinned: &pinned, keep_going: &self.patience(watcher) };
            let mut best = to_beat.clone();
            for take in
                (0..=owned.len()).filter(|take| pinned.len() + take + bought <= self.count && bought <= offers.len())
            {
                let draws = [Draw { from: offers, take: bought }, Draw { from: &owned, take }];
                let proof = search.better_than(best, draws.into_iter().filter(|draw| draw.take > 0).collect());
                shopping.is_proven &= proof.is_optimal();
                best = proof.best;
            }
            (best != *to_beat).then_some(best)
        };
        let mut found: Vec<Combination> = Vec::new();
        let mut left = offers.clone();
        while let Some(single) = (found.len() < SINGLES_SHOWN).then(|| best_with(&left, 1, now)).flatten() {
            left.retain(|tool| !single.tools.contains(tool));
            found.push(single);
        }
        found.extend(best_with(&offers, 2, found.first().unwrap_or(now)));
        let (before, parts) = (self.plan(&now.tools), self.job.part.total_quantity());
        let purchase = |best: Combination| {
            let after = self.plan(&best.tools);
            let buy: Vec<Tool> = best
                .tools
                .iter()
                .filter(|tool| offers.contains(tool))
                .map(|&tool| self.job.tools[tool].clone())
                .collect();
            let saving = (before.cost - after.cost) / parts;
            Purchase {
                payback: (saving > 0.0).then(|| (buy.iter().map(Tool::price).sum::<f64>() / saving).ceil()),
                combination: self.job.tools.ids(&best.tools),
                minutes_saved: (before.effort.minutes() - after.effort.minutes()) / parts,
                finishes: before.unfinished.len().saturating_sub(after.unfinished.len()),
                buy,
                saving,
            }
        };
        shopping.purchases = found.into_iter().map(purchase).collect();
    }
}

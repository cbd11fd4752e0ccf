//! Why these tools: what each is worth, what the usual habits would cost, and how time trades against money.

use rayon::prelude::*;

use super::{Plan, Problem, problem::Pricing};
use crate::{
    model::{
        effort::Tariff,
        shop::{MOST_LOADED, ShopModel},
        tool_sets::Role,
    },
    reach::{Caches, Watcher},
    search::branch::{Search, Shortlist},
    settings::{Goal, Model},
};

/// Between least time, where wear counts for nothing, and least cost, where it counts in full.
const WEAR_WEIGHTS: [f64; 4] = [0.0, 0.2, 0.5, 1.0];

/// Another set of tools, to hold against the chosen one.
#[derive(Debug, Clone)]
pub struct Alternative {
    pub name: String,
    pub plan: Plan,
    /// Pockets that the chosen set finishes and this one does not.
    pub fails: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TradeOff {
    pub tools: Vec<usize>,
    /// What each pocket's sequence was chosen for.
    pub goal: Goal,
    pub minutes: f64,
    pub cost: f64,
    /// Whether no other is both quicker and cheaper.
    pub is_efficient: bool,
}

/// The shop model's best set, where it is better than the paper model's.
#[derive(Debug, Clone, PartialEq)]
pub struct Rival {
    pub tools: Vec<String>,
    /// As a share of what the paper's set takes. Absent when that set leaves too much stock to compare.
    pub saving: Option<f64>,
}

impl Problem {
    /// Holds this paper problem's optimum against the shop model's. The outer nothing means cancelled.
    pub fn shop_rival(&self, caches: &mut Caches, watcher: &dyn Watcher) -> Option<Option<Rival>> {
        const LEAST_SAVING: f64 = 0.005;
        const MOST_SECONDS: f64 = 2.0;
        let Some(own) = self.optimum().filter(|own| !self.is_shop() && own.tools.len() <= MOST_LOADED) else {
            return Some(None);
        };
        let mut job = self.job.clone();
        job.settings.model = Model::Shop;
        job.settings.time_limit = job.settings.time_limit.min(MOST_SECONDS);
        let shop = Self::new(job, self.unit, caches, watcher)?;
        let Some(best) = shop.optimum().filter(|best| best.tools != own.tools) else { return Some(None) };
        let (theirs, ours) = (shop.plan(&best.tools), shop.plan(&own.tools));
        let saving =
            (theirs.unfinished.len() >= ours.unfinished.len()).then(|| 1.0 - theirs.objective / ours.objective);
        Some(
            saving
                .is_none_or(|saving| saving > LEAST_SAVING)
                .then(|| Rival { tools: self.job.tools.ids(&best.tools), saving }),
        )
    }

    /// The plan without each of its tools in turn, and then the two habits.
    pub fn alternatives(&self, chosen: &Plan) -> Vec<Alternative> {
        let without = chosen.tools.iter().filter(|_| chosen.tools.len() > 1).map(|&out| {
            (
                format!("without {}", self.job.tools[out].id),
                chosen.tools.iter().copied().filter(|&tool| tool != out).collect(),
            )
        });
        let (single, halving) = rayon::join(|| self.single_tool(), || self.halving());
        let habits = [("one tool", single), ("halving", halving)].map(|(name, tools)| (name.to_owned(), tools));
        let alternative = |(name, tools): (String, Vec<usize>)| {
            let plan = self.plan(&tools);
            Alternative { name, fails: plan.unfinished.len().saturating_sub(chosen.unfinished.len()), plan }
        };
        let sets: Vec<_> = without.chain(habits).filter(|(_, tools)| !tools.is_empty()).collect();
        sets.into_par_iter().map(alternative).collect()
    }

    /// The best few plans of the shop model, the best first. None is half as dear again as the optimum.
    pub fn best_few(&self, few: usize, watcher: &dyn Watcher) -> Shortlist<Plan> {
        let Some((model, optimum)) = self.shop_model().zip(self.optimum()) else { return Shortlist::default() };
        let (pinned, free) = self.pinned_and_free();
        let search = Search { model, pinned: &pinned, keep_going: &self.patience(watcher) };
        let best = search.best_few(&free, self.count, few, 1.5 * optimum.objective);
        let plans = best.entries.iter().map(|set| self.plan(&set.tools)).filter(|plan| self.is_comparable(plan));
        Shortlist { entries: plans.collect(), is_cut_short: best.is_cut_short }
    }

    /// The largest tool that finishes every pocket, or else the one that leaves the fewest.
    fn single_tool(&self) -> Vec<usize> {
        let key_tools = self.sets.with_role(Role::Key).into_iter();
        let finishing = key_tools.clone().find(|&tool| self.is_comparable(&self.plan(&[tool])));
        finishing.or_else(|| key_tools.min_by_key(|&tool| self.plan(&[tool]).unfinished.len())).into_iter().collect()
    }

    /// From the largest tool that fits, the next of at most half the diameter, until the part is finished.
    fn halving(&self) -> Vec<usize> {
        let (usable, diameter) = (self.space.tools(), |tool: usize| self.job.tools[tool].diameter);
        let mut tools: Vec<usize> = usable.first().copied().into_iter().collect();
        while let Some(&last) =
            tools.last().filter(|_| tools.len() < MOST_LOADED && !self.is_comparable(&self.plan(&tools)))
        {
            let half = usable.iter().copied().find(|&tool| diameter(tool) <= diameter(last) / 2.0 + 1e-9);
            let Some(next) = half.or(usable.last().copied().filter(|&smallest| smallest > last)) else { break };
            tools.push(next);
        }
        // A machinist whose smallest tool is too short for a floor adds one that is not.
        if !self.is_comparable(&self.plan(&tools)) && tools.len() < MOST_LOADED {
            tools.extend(self.single_tool());
            tools.sort_unstable();
            tools.dedup();
        }
        tools
    }

    /// The best sets of each count as wear counts for more and more, the quickest first. Only the shop model has any.
    pub fn trade_offs(&self, watcher: &dyn Watcher) -> Shortlist<TradeOff> {
        let Pricing::Shop(own) = &self.pricing else { return Shortlist::default() };
        let (estimator, rate) = (self.estimator(), self.job.settings.machine.rate);
        let (mut sets, mut is_cut_short) = (Vec::new(), false);
        for per_wear in WEAR_WEIGHTS {
            let tables = own.at_tariff(estimator, &self.sets, Tariff { per_minute: rate / 60.0, per_wear });
            for (_, proof) in self.search(ShopModel { estimator, tables: &tables }, watcher) {
                is_cut_short |= !proof.is_optimal();
                sets.push(proof.best.tools);
            }
        }
        sets.sort();
        sets.dedup();
        let mut points: Vec<TradeOff> = Vec::new();
        for goal in [Goal::Cost, Goal::Time] {
            let problem = self.for_goal(goal, own.at_tariff(estimator, &self.sets, Tariff::new(goal, rate)));
            for plan in sets.iter().map(|tools| problem.plan(tools)).filter(|plan| self.is_comparable(plan)) {
                if !points.iter().any(|other| other.tools == plan.tools && (other.cost / plan.cost - 1.0).abs() < 1e-3)
                {
                    points.push(TradeOff {
                        minutes: plan.effort.minutes(),
                        cost: plan.cost,
                        tools: plan.tools,
                        goal,
                        is_efficient: false,
                    });
                }
            }
        }
        points.sort_by(|a, b| a.minutes.total_cmp(&b.minutes).then(a.cost.total_cmp(&b.cost)));
        let mut cheapest = f64::INFINITY;
        for point in &mut points {
            point.is_efficient = point.cost < cheapest;
            cheapest = cheapest.min(point.cost);
        }
        Shortlist { entries: points, is_cut_short }
    }
}

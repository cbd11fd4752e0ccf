//! A job made ready to search, and a chosen combination with its figures.

pub mod advice;
pub mod buying;
mod calibration;
mod explain;
mod problem;
pub mod study;
mod warnings;

pub use problem::Problem;

use crate::{
    model::{Cut, effort::Effort},
    reach::{Caches, PocketRegions, Watcher},
};

#[derive(Debug, Clone, PartialEq)]
pub struct PocketPlan {
    pub pocket: usize,
    /// The share of the target that is cleared.
    pub coverage: f64,
    pub cuts: Vec<Cut>,
    /// One for each cut.
    pub efforts: Vec<Effort>,
    /// This pocket's share of the plan's objective.
    pub objective: f64,
}

impl PocketPlan {
    /// Those that cut it, in turn.
    pub fn tools(&self) -> Vec<usize> {
        self.cuts.iter().map(|cut| cut.tool).collect()
    }

    pub fn effort(&self) -> Effort {
        self.efforts.iter().copied().sum()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Unfinished {
    pub pocket: usize,
    pub reason: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub tools: Vec<usize>,
    pub objective: f64,
    /// For the whole batch, as are all minutes and money.
    pub effort: Effort,
    pub cost: f64,
    /// The pockets that are cut, in the part's order.
    pub pockets: Vec<PocketPlan>,
    pub unfinished: Vec<Unfinished>,
    /// One for each tool, in the same order.
    pub totals: Vec<ToolTotal>,
    /// The share of the cut pockets' target volume that stays.
    pub left_share: f64,
    /// What is doubtful about this combination, beyond the problem's own warnings.
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ToolTotal {
    pub pockets: usize,
    pub area: f64,
    /// Its share of the cut pockets' target volume.
    pub share: f64,
    pub effort: Effort,
}

impl Plan {
    pub fn pocket(&self, pocket: usize) -> Option<&PocketPlan> {
        self.pockets.binary_search_by_key(&pocket, |plan| plan.pocket).ok().map(|at| &self.pockets[at])
    }

    pub fn why_unfinished(&self, pocket: usize) -> Option<&str> {
        let at = self.unfinished.binary_search_by_key(&pocket, |unfinished| unfinished.pocket).ok()?;
        Some(&self.unfinished[at].reason)
    }

    /// The turn of one of its tools.
    pub fn place_of(&self, tool: usize) -> usize {
        self.tools.partition_point(|&other| other < tool)
    }

    pub fn total(&self, tool: usize) -> Option<ToolTotal> {
        self.tools.iter().position(|&other| other == tool).map(|at| self.totals[at])
    }
}

impl Problem {
    /// What any tools of the library, in cutting order, make of the part.
    pub fn plan(&self, tools: &[usize]) -> Plan {
        let part = &self.job.part;
        let sequences = self.shop_model().map(|model| model.sequences(tools));
        let mut pockets = Vec::new();
        let mut reasons: Vec<Option<String>> = vec![None; part.pockets().len()];
        for pocket in part.top_down().into_iter().filter(|&pocket| part.pockets()[pocket].selected) {
            if let Some(above) = part.ancestors(pocket).find(|&above| reasons[above].is_some()) {
                reasons[pocket] = Some(self.why_buried(above));
                continue;
            }
            let sequence = sequences.as_ref().map(|sequences| sequences[pocket].as_slice());
            let depth = part.pockets()[pocket].depth;
            let can_cut = |&&tool: &&usize| {
                if self.is_shop() { self.job.tools[tool].clears(depth) } else { self.job.tools[tool].reaches(depth) }
            };
            let coverage_of =
                |tools: &[usize]| tools.iter().rfind(can_cut).map_or(0.0, |&tool| self.table[pocket].coverage(tool));
            let coverage = coverage_of(sequence.unwrap_or(tools));
            if coverage <= self.job.settings.coverage {
                reasons[pocket] = Some(self.why_unfinished(pocket, coverage_of(tools)));
            }
            // The paper sends its tools into every planned pocket. The shop model leaves alone what it cannot finish.
            if reasons[pocket].is_none() || (!self.is_shop() && self.sets.key_tool(pocket).is_some()) {
                pockets.push(self.pocket_plan(pocket, tools, sequence, coverage));
            }
        }
        pockets.sort_by_key(|plan| plan.pocket);
        let unfinished =
            reasons.into_iter().enumerate().filter_map(|(pocket, reason)| Some(Unfinished { pocket, reason: reason? }));
        let totals = self.totals(tools, &pockets);
        let effort: Effort = totals.iter().map(|total| total.effort).sum();
        let by_pocket = || pockets.iter().map(|plan| plan.objective).sum::<f64>() + 0.0;
        let mut plan = Plan {
            tools: tools.to_vec(),
            objective: self.shop_model().map_or_else(by_pocket, |model| model.tables.tariff.price(effort)),
            cost: effort.cost(self.job.settings.machine.rate),
            left_share: (1.0 - totals.iter().map(|total| total.share).sum::<f64>()).max(0.0),
            unfinished: unfinished.collect(),
            effort,
            pockets,
            totals,
            warnings: Vec::new(),
        };
        plan.warnings = self.plan_warnings(&plan);
        plan
    }

    fn pocket_plan(&self, pocket: usize, tools: &[usize], sequence: Option<&[usize]>, coverage: f64) -> PocketPlan {
        let reach = &self.table[pocket].tools;
        let mut cleared = 0.0;
        let cut = |&tool: &usize| Cut {
            tool,
            area: reach[tool].reach_area - std::mem::replace(&mut cleared, reach[tool].reach_area),
        };
        let cuts: Vec<Cut> = sequence
            .map_or_else(|| self.paper_model().cuts(pocket, tools), |sequence| sequence.iter().map(cut).collect());
        let mut before = None;
        let efforts: Vec<Effort> =
            cuts.iter().map(|cut| self.estimator().cut(pocket, before.replace(cut.tool), cut.tool)).collect();
        let objective = match self.shop_model() {
            Some(model) => model.tables.tariff.price(efforts.iter().copied().sum()),
            None => self.paper_model().pocket_objective(pocket, &cuts),
        };
        PocketPlan { pocket, coverage, cuts, efforts, objective }
    }

    fn totals(&self, tools: &[usize], pockets: &[PocketPlan]) -> Vec<ToolTotal> {
        let part = &self.job.part;
        let height = |plan: &PocketPlan| part.pockets()[plan.pocket].height();
        let volume: f64 = pockets.iter().map(|plan| self.table[plan.pocket].target_area * height(plan)).sum();
        let mut totals = vec![ToolTotal::default(); tools.len()];
        let mut parts_using = vec![vec![0.0; part.members().len()]; tools.len()];
        for plan in pockets {
            for (cut, &effort) in plan.cuts.iter().zip(&plan.efforts) {
                let place = tools.partition_point(|&tool| tool < cut.tool);
                let total = &mut totals[place];
                total.pockets += 1;
                total.area += cut.area;
                total.share += cut.area * height(plan) / volume;
                total.effort = total.effort + effort;
                parts_using[place][part.pockets()[plan.pocket].member] = part.quantity_of(plan.pocket);
            }
        }
        for (total, parts) in totals.iter_mut().zip(parts_using) {
            total.effort = total.effort + self.estimator().fitting(parts.iter().sum());
        }
        totals
    }

    /// What the plan's tools sweep in each pocket, or nothing if it was cancelled.
    pub fn regions(&self, plan: &Plan, caches: &mut Caches, watcher: &dyn Watcher) -> Option<Vec<PocketRegions>> {
        let all: Vec<usize> = (0..self.table.len()).collect();
        caches.regions.regions(&self.job, &self.table, &all, &plan.tools, watcher)
    }

    /// Whether the plan finishes just the pockets that the search plans.
    pub fn is_comparable(&self, plan: &Plan) -> bool {
        let finished =
            plan.pockets.iter().map(|plan| plan.pocket).filter(|&pocket| plan.why_unfinished(pocket).is_none());
        finished.eq(self.sets.planned().map(|(pocket, _)| pocket))
    }
}

#[cfg(test)]
mod shop_tests;
#[cfg(test)]
mod tests;

//! A job with its reach table, tool sets and proven optima.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    error::{Error, Result},
    job::Job,
    model::{
        Combination,
        effort::{Estimator, Tariff},
        paper::{PaperModel, StateGraph},
        shop::{self, ShopModel, ShopTables},
        tool_sets::{Role, ToolSets},
    },
    reach::{Caches, PocketReach, Unwatched, Watcher},
    search::{
        Space,
        branch::{Proof, Search},
        exact,
        genetic::Evolution,
    },
    settings::{Goal, Model},
    shop::CuttingData,
    units::Unit,
};

/// The paper's study of tool counts goes at least this far.
const STUDIED_COUNTS: usize = 8;

#[derive(Debug)]
pub(super) enum Pricing {
    Paper(StateGraph),
    Shop(ShopTables),
}

#[derive(Debug)]
pub struct Problem {
    pub job: Job,
    /// One row for each pocket.
    pub table: Vec<PocketReach>,
    /// One for each tool.
    pub cutting: Vec<CuttingData>,
    pub sets: ToolSets,
    pub space: Space,
    /// The tool count asked for, or the nearest that the part allows.
    pub count: usize,
    /// The best of each count, the smallest first; in the shop model, of at most that count.
    /// It is empty when no pocket can be planned.
    pub by_count: Vec<(usize, Proof)>,
    pub warnings: Vec<String>,
    /// The unit in which reasons are worded.
    pub unit: Unit,
    pub(super) pricing: Pricing,
}

impl Problem {
    /// Runs to its end, with nothing remembered.
    pub fn solve(job: Job, unit: Unit) -> Result<Self> {
        job.settings.check()?;
        Self::new(job, unit, &mut Caches::default(), &Unwatched).ok_or_else(Error::cancelled)
    }

    /// Nothing if it was cancelled.
    pub fn new(job: Job, unit: Unit, caches: &mut Caches, watcher: &dyn Watcher) -> Option<Self> {
        let mut problem = Self::unsearched(job, unit, caches, watcher)?;
        problem.by_count = match (&problem.pricing, problem.shop_model()) {
            (Pricing::Paper(graph), _) => {
                let proven =
                    |best: Combination| (best.tools.len(), Proof { bound: best.objective, best, evaluated: 0 });
                exact::best_by_count(graph, &problem.space, problem.count.max(STUDIED_COUNTS))
                    .into_iter()
                    .map(proven)
                    .collect()
            }
            (_, model) => model.map(|model| problem.search(model, watcher)).unwrap_or_default(),
        };
        problem.warnings = problem.find_warnings();
        (!watcher.is_cancelled()).then_some(problem)
    }

    /// For pricing a combination that is chosen already. It has no optimum.
    pub fn for_review(job: Job, unit: Unit, caches: &mut Caches) -> Result<Self> {
        job.settings.check()?;
        let mut problem = Self::unsearched(job, unit, caches, &Unwatched).ok_or_else(Error::cancelled)?;
        problem.warnings = problem.find_warnings();
        Ok(problem)
    }

    /// Refuses a set picked by hand that the model cannot price.
    pub fn check_choice(&self, tools: &[usize]) -> Result<()> {
        if self.is_shop() && tools.len() > shop::MOST_LOADED {
            return Err(
                Error::new(format!("the shop model loads at most {} tools", shop::MOST_LOADED)).fix("Choose fewer")
            );
        }
        Ok(())
    }

    pub(super) fn unsearched(job: Job, unit: Unit, caches: &mut Caches, watcher: &dyn Watcher) -> Option<Self> {
        let table = caches.reach.table(&job, watcher)?;
        let settings = &job.settings;
        let cutting: Vec<CuttingData> =
            job.tools.iter().map(|tool| CuttingData::new(tool, &settings.machine, &settings.material)).collect();
        let is_pinned = |tool: usize| settings.pinned.contains(&job.tools[tool].id);
        let (sets, space, pricing) = match settings.model {
            Model::Paper => {
                let sets = ToolSets::new(&job, &table);
                let space = Space::new(sets.with_role(Role::Performance), sets.with_role(Role::Key), is_pinned);
                let planned: Vec<usize> = sets.planned().map(|(pocket, _)| pocket).collect();
                let graph = PaperModel { job: &job, table: &table }.graph(&planned, &space.tools());
                (sets, space, Pricing::Paper(graph))
            }
            Model::Shop => {
                let estimator = Estimator { job: &job, table: &table, cutting: &cutting };
                let widest = caches.leftover.widest(&job, &table, &ToolSets::narrowest(&job), watcher)?;
                let sets =
                    ToolSets::for_shop(&job, &table, |pocket, tool| shop::finishes(estimator, &widest, pocket, tool));
                let space = Space::at_most(
                    sets.with_role(Role::Performance),
                    sets.with_role(Role::Key),
                    is_pinned,
                    settings.count,
                );
                let tables =
                    ShopTables::new(estimator, &sets, widest, Tariff::new(settings.goal, settings.machine.rate));
                (sets, space, Pricing::Shop(tables))
            }
        };
        let most = if settings.model == Model::Shop { shop::MOST_LOADED } else { usize::MAX };
        let count = settings.count.clamp(*space.counts().start(), *space.counts().end()).min(most);
        Some(Self {
            job,
            table,
            cutting,
            sets,
            space,
            count,
            by_count: Vec::new(),
            warnings: Vec::new(),
            unit,
            pricing,
        })
    }

    /// Says yes until the time limit, counted from now, or until the job is cancelled.
    pub(super) fn patience<'a>(&self, watcher: &'a dyn Watcher) -> impl Fn() -> bool + Sync + 'a {
        let deadline = Instant::now() + Duration::from_secs_f64(self.job.settings.time_limit);
        move || Instant::now() < deadline && !watcher.is_cancelled()
    }

    /// The tools that a shop combination must hold, and those that it may.
    pub(super) fn pinned_and_free(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut pinned, free): (Vec<usize>, Vec<usize>) = self
            .space
            .tools()
            .into_iter()
            .partition(|&tool| self.job.settings.pinned.contains(&self.job.tools[tool].id));
        pinned.truncate(shop::MOST_LOADED);
        (pinned, free)
    }

    pub(super) fn search(&self, model: ShopModel, watcher: &dyn Watcher) -> Vec<(usize, Proof)> {
        let (pinned, free) = self.pinned_and_free();
        if self.space.key.is_empty() {
            return Vec::new();
        }
        Search { model, pinned: &pinned, keep_going: &self.patience(watcher) }.by_count(&free, self.count)
    }

    /// The same shop problem with other tables, unsearched.
    pub(super) fn for_goal(&self, goal: Goal, tables: ShopTables) -> Self {
        let mut job = self.job.clone();
        job.settings.goal = goal;
        let (table, cutting, sets, space) =
            (self.table.clone(), self.cutting.clone(), self.sets.clone(), self.space.clone());
        Self {
            job,
            table,
            cutting,
            sets,
            space,
            by_count: Vec::new(),
            warnings: Vec::new(),
            pricing: Pricing::Shop(tables),
            ..*self
        }
    }

    /// The tool counts that can be asked for.
    pub fn counts(&self) -> std::ops::RangeInclusive<usize> {
        let counts = self.space.counts();
        *counts.start()..=if self.is_shop() { shop::MOST_LOADED } else { *counts.end() }
    }

    pub fn proof(&self) -> Option<&Proof> {
        self.by_count.iter().rfind(|(count, _)| *count <= self.count).map(|(_, proof)| proof)
    }

    pub fn optimum(&self) -> Option<&Combination> {
        self.proof().map(|proof| &proof.best)
    }

    /// The objective of a combination from the search space.
    pub fn objective(&self, tools: &[usize]) -> f64 {
        match &self.pricing {
            Pricing::Paper(graph) => graph.objective(tools),
            Pricing::Shop(tables) => ShopModel { estimator: self.estimator(), tables }.objective(tools),
        }
    }

    /// The genetic algorithm at its start, unless no pocket can be planned. It sees only the objective.
    pub fn evolution(self: &Arc<Self>) -> Option<Evolution<impl FnMut(&[usize]) -> f64 + use<>>> {
        let problem = Arc::clone(self);
        let objective = move |tools: &[usize]| problem.objective(tools);
        let count = self.count.max(*self.space.counts().start());
        (!self.space.key.is_empty())
            .then(|| Evolution::new(self.space.clone(), count, self.job.settings.genetic, objective))
    }

    pub fn estimator(&self) -> Estimator<'_> {
        Estimator { job: &self.job, table: &self.table, cutting: &self.cutting }
    }

    pub(super) fn paper_model(&self) -> PaperModel<'_> {
        PaperModel { job: &self.job, table: &self.table }
    }

    pub(super) fn shop_model(&self) -> Option<ShopModel<'_>> {
        if let Pricing::Shop(tables) = &self.pricing {
            Some(ShopModel { estimator: self.estimator(), tables })
        } else {
            None
        }
    }

    pub fn is_shop(&self) -> bool {
        self.job.settings.model == Model::Shop
    }
}

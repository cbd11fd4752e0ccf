//! Estimates can misplace sets of tools that are a few per cent apart. Their toolpaths settle it.

use rayon::prelude::*;

use super::{assemble, prove};
use crate::{
    domain::{
        Effort, Placement, ToolShape,
        whole::{Check, Plan, Rival},
    },
    error::Result,
    select::whole::{Problem, Selection},
    watch::Watcher,
};

/// Beside the optimum.
const MOST_RIVALS: usize = 2;
/// Rivals are sought by doing without one of this many end mills, those that work the longest.
const MILLS_TRIED: usize = 4;
/// A rival is dearer by no more than this share of the optimum's motion, which is about as far as
/// the estimates of two sets are out against each other.
const DOUBT: f64 = 0.05;
/// A longer cycle, in minutes, takes too long to route more than once.
const LONGEST_RIVALLED: f64 = 30.0;

/// A selection, with its plan before it has moves and after.
pub struct Entrant {
    pub selection: Selection,
    pub estimated: Plan,
    pub plan: Plan,
}

impl Entrant {
    pub fn timed(
        problem: &Problem,
        selection: Selection,
        placement: Placement,
        watcher: &dyn Watcher,
    ) -> Result<Self> {
        let estimated = assemble::plan(problem, &selection, &problem.quantities(), placement)?;
        Ok(Self {
            plan: prove::timed(&estimated, watcher)?,
            selection,
            estimated,
        })
    }

    pub fn proved(self, watcher: &dyn Watcher) -> Result<Self> {
        Ok(Self {
            plan: prove::proved(&self.estimated, self.plan, watcher)?,
            ..self
        })
    }

    fn unmade(&self) -> usize {
        self.plan.left.iter().filter(|left| !left.is_meant).count()
    }
}

/// The optimum, or a close rival whose toolpaths are better, pass their check and leave no more.
pub fn winner(
    problem: &Problem,
    optimum: &Selection,
    placement: Placement,
    watcher: &dyn Watcher,
) -> Result<Entrant> {
    let estimated = assemble::plan(problem, optimum, &problem.quantities(), placement)?;
    let (own, others) = rayon::join(
        || Entrant::timed(problem, optimum.clone(), placement, watcher),
        || {
            let rivals = rivals(problem, optimum, &estimated, watcher).into_par_iter();
            rivals
                .filter_map(|rival| Entrant::timed(problem, rival, placement, watcher).ok())
                .collect::<Vec<Entrant>>()
        },
    );
    let (own, mut others) = (own?, others);
    others.retain(|other| other.unmade() <= own.unmade());
    others.sort_by(|a, b| a.plan.objective().total_cmp(&b.plan.objective()));
    let rival = |entrant: &Entrant| Rival {
        tools: entrant.plan.quote.tools.clone(),
        estimate: entrant.estimated.estimate,
        objective: entrant.plan.objective(),
    };
    let timed: Vec<Rival> = [&own].into_iter().chain(&others).map(rival).collect();

    let mut winner = None;
    for other in others
        .into_iter()
        .take_while(|other| other.plan.objective() < own.plan.objective())
    {
        let other = other.proved(watcher)?;
        if matches!(other.plan.check, Check::Passed) {
            winner = Some(other);
            break;
        }
    }
    let mut winner = match winner {
        Some(winner) => winner,
        None => own.proved(watcher)?,
    };
    winner.plan.quote.is_proven = optimum.is_optimal();
    winner.plan.timed = timed;
    Ok(winner)
}

fn rivals(
    problem: &Problem,
    optimum: &Selection,
    estimated: &Plan,
    watcher: &dyn Watcher,
) -> Vec<Selection> {
    if estimated.quote.minutes_each > LONGEST_RIVALLED {
        return Vec::new();
    }
    let motion = |effort: Effort| Effort {
        changing: 0.0,
        loading: 0.0,
        ..effort
    };
    let all: Effort = estimated
        .tools
        .iter()
        .map(|loaded| motion(loaded.effort))
        .sum();
    let dearest = optimum.price + DOUBT * problem.tariff().price(all);

    let mut mills: Vec<_> = estimated
        .tools
        .iter()
        .filter(|loaded| loaded.tool.shape == ToolShape::Flat)
        .collect();
    mills.sort_by(|a, b| b.effort.cutting.total_cmp(&a.effort.cutting));
    let mills = mills
        .iter()
        .filter_map(|loaded| problem.kit.find(&loaded.tool.id).ok());
    let seconds = problem.job.settings.time_limit / MILLS_TRIED as f64;
    let without = |mill: usize| {
        let best = problem.best(&problem.quantities(), |tool| tool != mill, seconds, watcher);
        Selection {
            bound: optimum.bound,
            ..best
        }
    };
    let mut rivals: Vec<Selection> = mills
        .filter(|mill| !problem.pinned.contains(mill))
        .take(MILLS_TRIED)
        .map(without)
        .collect();
    rivals.retain(|rival| rival.price <= dearest && rival.penalty <= optimum.penalty);
    rivals.sort_by(|a, b| a.price.total_cmp(&b.price));
    rivals.dedup_by(|a, b| a.tools == b.tools);
    rivals.truncate(MOST_RIVALS);
    rivals
}

//! What the solver has sent for the job, and where the user is in the GA's run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::plan::advice::Rival;
use crate::plan::{Plan, Problem};
use crate::search::genetic::Generation;
use crate::solver::{Shown, Wish};

const WATCHABLE: Duration = Duration::from_millis(250);
/// Generations that are bred before they are asked for, so that a step does not wait.
const AHEAD: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Pace {
    #[default]
    Paused,
    /// With the time of the next step.
    Watchable(Instant),
    FlatOut,
}

/// Which combination is on show.
#[derive(Debug, Clone, PartialEq)]
pub enum Chosen {
    /// A chromosome of the generation, by rank.
    Member(usize),
    Optimum,
    /// Ids, so that the choice outlasts a change to the library.
    ByHand(Vec<String>),
}

impl Default for Chosen {
    fn default() -> Self {
        Self::Member(0)
    }
}

#[derive(Default)]
pub struct Run {
    pub problem: Option<Arc<Problem>>,
    /// Pockets done and in all, until there is a problem.
    pub progress: (usize, usize),
    pub is_cancelled: bool,
    pub generations: Vec<Generation>,
    /// The generation asked for, which may not be bred yet.
    pub wanted: usize,
    pub pace: Pace,
    pub chosen: Chosen,
    pub shown: Option<Shown>,
    pub rival: Option<Rival>,
    /// What the solver was last asked for.
    pub asked: (Option<usize>, Option<Wish>),
}

impl Run {
    /// At generation 0 of a changed job. A set that was picked stays on show.
    pub fn restarted(&self) -> Self {
        let chosen = if matches!(self.chosen, Chosen::Member(_)) { Chosen::default() } else { self.chosen.clone() };
        Self { chosen, ..Self::default() }
    }

    pub fn generation(&self) -> Option<&Generation> {
        self.generations.get(self.wanted).or(self.generations.last())
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.shown.as_ref().map(|shown| &shown.plan)
    }

    /// The tools to show, once they are known. There are none when no pocket can be planned.
    pub fn tools(&self) -> Option<Vec<usize>> {
        let problem = self.problem.as_ref()?;
        match &self.chosen {
            Chosen::ByHand(ids) => {
                let tools = (0..problem.job.tools.len()).filter(|&tool| ids.contains(&problem.job.tools[tool].id));
                Some(tools.collect())
            }
            Chosen::Member(rank) if problem.optimum().is_some() => {
                Some(self.generation()?.members.get(*rank)?.combination.tools.clone())
            }
            _ => Some(problem.optimum().map(|best| best.tools.clone()).unwrap_or_default()),
        }
    }

    /// Whether the generation asked for is still to come.
    pub fn is_breeding(&self) -> bool {
        let can_breed = self.problem.as_ref().is_none_or(|problem| problem.optimum().is_some());
        can_breed && self.generation().is_none_or(|latest| latest.number < self.wanted && latest.ending.is_none())
    }

    pub fn breed_until(&self) -> usize {
        self.wanted.saturating_add(AHEAD) / AHEAD * AHEAD
    }

    pub fn go_to(&mut self, generation: usize) {
        (self.wanted, self.chosen) = (generation, Chosen::default());
        self.stop_at_end();
    }

    pub fn pause(&mut self) {
        if std::mem::take(&mut self.pace) == Pace::FlatOut {
            self.wanted = self.generation().map_or(0, |generation| generation.number);
        }
    }

    pub fn bred(&mut self, generations: Vec<Generation>) {
        self.generations.extend(generations);
        self.stop_at_end();
    }

    fn stop_at_end(&mut self) {
        if let Some(last) = self.generation().filter(|last| last.ending.is_some()) {
            (self.wanted, self.pace) = (last.number, Pace::Paused);
        }
    }

    pub fn next_tick(&self) -> Option<Instant> {
        let can_step = !self.is_breeding() && self.generation().is_some();
        if let (Pace::Watchable(next), true) = (self.pace, can_step) { Some(next) } else { None }
    }

    pub fn tick(&mut self, now: Instant) {
        if self.next_tick().is_some_and(|next| next <= now) {
            self.pace = Pace::Watchable(now + WATCHABLE);
            self.go_to(self.wanted + 1);
        }
    }
}

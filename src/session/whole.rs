//! The plan for the whole part: its problem, its GA, and the set of tools that is on show.
//!
//! It is worked out only while a page needs it, one [`Wanted`] thing after another.

use std::sync::{Arc, Mutex};

use super::run::Drive;
use crate::{
    domain::{Job, Model, Placement, ToolId},
    error::{Error, Result},
    planner::{self, whole::Solution},
    samples,
    select::{
        search::genetic::Generation,
        whole::{Problem, Selection},
    },
    watch::Watcher,
};

/// Which set of tools the user has asked to see.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Showing {
    #[default]
    Optimum,
    /// The best of this generation, or of the last if the run ends sooner.
    Generation(usize),
    Tools(Vec<ToolId>),
}

/// It keeps what it has bred, so that a task which is cancelled loses none.
struct Breeder {
    run: Box<dyn Iterator<Item = Generation> + Send>,
    bred: Vec<Generation>,
}

/// What is known once the job has been searched.
#[derive(Clone)]
pub struct Searched {
    pub problem: Arc<Problem>,
    pub optimum: Selection,
    breeder: Arc<Mutex<Breeder>>,
}

/// The tools that a plan is made with.
#[derive(Debug, Clone, PartialEq)]
pub enum Set {
    /// The optimum, or a rival whose toolpaths are better.
    Best,
    Given(Vec<usize>),
}

pub struct Shown {
    tools: Set,
    /// With its penalty, so that it compares with the optimum's price.
    pub selection: Selection,
    /// With the default placement. An error for a set that cannot make the part at all.
    pub solution: Result<Arc<Solution>>,
}

#[derive(Default)]
pub struct Whole {
    pub showing: Showing,
    pub searched: Option<Result<Searched>>,
    pub generations: Vec<Generation>,
    is_bred_out: bool,
    /// The last that was worked out, which stays on the screen until the next is there.
    pub shown: Option<Shown>,
}

/// The next thing to be done in the background.
#[derive(Debug, Clone, PartialEq)]
pub enum Wanted {
    Search,
    /// Up to this generation.
    Breed(usize),
    Plan(Set),
}

pub enum Worked {
    Searched(Result<Searched>),
    Bred {
        generations: Vec<Generation>,
        is_over: bool,
    },
    Planned(Box<Shown>),
}

impl Whole {
    pub fn ready(&self) -> Option<&Searched> {
        self.searched.as_ref()?.as_ref().ok()
    }

    /// The one that is asked for, once it has been bred.
    pub fn generation(&self) -> Option<&Generation> {
        let Showing::Generation(number) = self.showing else {
            return None;
        };
        self.generations
            .get(number)
            .or(self.generations.last().filter(|_| self.is_bred_out))
    }

    pub fn drive(&mut self, drive: Drive) {
        let now = match self.showing {
            Showing::Generation(number) => Some(
                self.generation()
                    .map_or(number, |generation| generation.number),
            ),
            Showing::Optimum | Showing::Tools(_) => None,
        };
        let latest = self.generations.len().saturating_sub(1);
        self.showing = match drive {
            Drive::Step => Showing::Generation(now.map_or(0, |now| now + 1)),
            Drive::Back => Showing::Generation(now.unwrap_or(0).saturating_sub(1)),
            Drive::GoTo(number) => Showing::Generation(number),
            Drive::RunOrPause | Drive::FlatOut => Showing::Generation(usize::MAX - 1),
            Drive::ToggleOptimum if self.showing == Showing::Optimum => Showing::Generation(latest),
            Drive::ToggleOptimum | Drive::ShowMember(_) => Showing::Optimum,
        };
    }

    fn tools(&self) -> Option<Set> {
        let searched = self.ready()?;
        match &self.showing {
            Showing::Generation(_) if !self.generations.is_empty() || !self.is_bred_out => self
                .generation()
                .map(|generation| Set::Given(generation.best().tools.clone())),
            Showing::Tools(ids) => Some(Set::Given(
                ids.iter()
                    .filter_map(|id| searched.problem.kit.find(id).ok())
                    .collect(),
            )),
            Showing::Generation(_) | Showing::Optimum => Some(Set::Best),
        }
    }

    pub fn wanted(&self) -> Option<Wanted> {
        if self.searched.is_none() {
            return Some(Wanted::Search);
        }
        self.ready()?;
        match (self.tools(), &self.showing) {
            (Some(tools), _) => {
                let is_shown = self
                    .shown
                    .as_ref()
                    .is_some_and(|shown| shown.tools == tools);
                (!is_shown).then_some(Wanted::Plan(tools))
            }
            (None, &Showing::Generation(number)) => Some(Wanted::Breed(number)),
            (None, _) => None,
        }
    }

    /// The plan that is asked for. An error while it is still to come.
    pub fn settled(&self) -> Result<(Arc<Problem>, Arc<Solution>)> {
        let waiting =
            || Error::new("the plan is still being computed").fix("Try again in a moment");
        let searched = self.searched.clone().ok_or_else(waiting)??;
        let shown = self
            .shown
            .as_ref()
            .filter(|_| self.wanted().is_none())
            .ok_or_else(waiting)?;
        Ok((searched.problem, shown.solution.clone()?))
    }

    pub(super) fn take_in(&mut self, worked: Worked) {
        match worked {
            Worked::Searched(searched) => self.searched = Some(searched),
            Worked::Bred {
                generations,
                is_over,
            } => {
                self.generations = generations;
                self.is_bred_out = is_over;
            }
            Worked::Planned(shown) => self.shown = Some(*shown),
        }
    }
}

impl Wanted {
    /// Off the drawing thread. `searched` is there for all but the search itself.
    pub(super) fn work(
        self,
        job: Job,
        searched: Option<Searched>,
        watcher: &dyn Watcher,
    ) -> Result<Worked> {
        let worked = match (self, searched) {
            (Self::Breed(until), Some(searched)) => searched.breed(until, watcher),
            (
                Self::Plan(tools),
                Some(Searched {
                    problem, optimum, ..
                }),
            ) => {
                let selection = match &tools {
                    Set::Best => optimum,
                    Set::Given(tools) => {
                        planner::whole::with_tools(&problem, tools, &optimum, watcher)
                    }
                };
                let solve = if tools == Set::Best {
                    planner::whole::best_solution
                } else {
                    planner::whole::solution
                };
                let solution =
                    solve(&problem, &selection, Placement::default(), watcher).map(Arc::new);
                Worked::Planned(Box::new(Shown {
                    tools,
                    selection,
                    solution,
                }))
            }
            _ => Worked::Searched(Searched::new(job, watcher)),
        };
        watcher.check()?;
        Ok(worked)
    }
}

impl Searched {
    fn new(mut job: Job, watcher: &dyn Watcher) -> Result<Self> {
        job.settings.model = Model::Shop;
        let problem = Arc::new(Problem::new(samples::with_forms(job)?, watcher)?);
        Ok(Self {
            optimum: planner::whole::optimum(&problem, watcher),
            breeder: Arc::new(Mutex::new(Breeder {
                run: Box::new(problem.evolution().into_iter().flatten()),
                bred: Vec::new(),
            })),
            problem,
        })
    }

    fn breed(&self, until: usize, watcher: &dyn Watcher) -> Worked {
        let mut breeder = self
            .breeder
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner);
        while breeder.bred.len() <= until
            && !watcher.is_cancelled()
            && let Some(next) = breeder.run.next()
        {
            breeder.bred.push(next);
        }
        Worked::Bred {
            is_over: breeder.bred.last().is_none_or(|last| last.ending.is_some()),
            generations: breeder.bred.clone(),
        }
    }
}

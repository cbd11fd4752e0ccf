//! The workbench's one state, and how it keeps in step with the solver.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::commands::{Action, Keymap};
use super::drafts::{Draft, Drafts};
use super::form::Form;
use super::lists::{Cursor, List};
use super::mouse::Mouse;
use super::page::{Page, Subject};
use super::run::{Chosen, Run};
use super::theme::Theme;
use super::view::Viewport;
use super::{Drawing, Start, forms};
use crate::config::Config;
use crate::crib::{Crib, Saved, StoredJob};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::plan::{Plan, Problem};
use crate::reach::Watcher;
use crate::solver::{Envelope, Event, Solver, Wish};
use crate::text;
use crate::units::Unit;

const MOST_UNDOS: usize = 100;

/// What is to be done with a background task's result.
pub type Reply = Box<dyn FnOnce(&mut App) -> Result<()> + Send>;
pub type CribUndo = Box<dyn Fn(&Crib) -> Result<()>>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Tools,
    Features,
    Preview,
    Progress,
}

/// What only the owner of the terminal can do.
pub enum Errand {
    Quit,
    Suspend,
    Redraw,
}

pub enum Message {
    Note(String),
    Fault(String),
}

/// A job with where it came from.
#[derive(Clone)]
pub struct Work {
    pub job: Job,
    pub drawing: Option<Drawing>,
}

/// The work as it was last opened or saved.
pub struct Safe {
    pub job: Job,
    chosen: Chosen,
    generation: usize,
    /// What it is in the crib, if it is there.
    pub saved: Option<Saved>,
}

pub struct Undo {
    pub what: String,
    pub work: Option<(Work, Chosen)>,
    pub crib: Option<CribUndo>,
}

pub struct Task {
    pub what: &'static str,
    /// The form that started it, which comes back if it fails.
    pub form: Option<Form>,
    /// The page that it is to fill.
    page: Option<Subject>,
}

pub struct App {
    pub config: Config,
    pub keys: Keymap,
    pub theme: Theme,
    pub has_colour: bool,
    pub crib: Crib,
    pub drafts: Drafts,
    pub job: Job,
    pub drawing: Option<Drawing>,
    pub run: Run,
    pub focus: Pane,
    /// The last key was for the tool list, so the footer explains the tool rather than the plan.
    pub is_browsing: bool,
    pub tools: List,
    pub features: List,
    pub population: Cursor,
    pub viewport: Viewport,
    pub page: Option<Page>,
    pub form: Option<Form>,
    /// The form last closed with Esc, which keeps what was typed in it.
    pub set_aside: Option<Form>,
    pub message: Option<Message>,
    pub mouse: Mouse,
    pub undos: Vec<Undo>,
    pub tasks: VecDeque<Task>,
    pub errand: Option<Errand>,
    pub safe: Safe,
    /// As last drawn.
    pub screen: std::cell::Cell<ratatui::layout::Rect>,
    /// The draft that the work came from. It stays on the disk until something has taken its place.
    pub restored: Option<PathBuf>,
    /// To print when the workbench ends.
    pub farewells: Vec<String>,
    solver: Solver<Reply>,
}

impl App {
    pub fn new(
        Start { config, crib, job, drawing, chosen }: Start,
        solver: Solver<Reply>,
        drafts: Drafts,
    ) -> Result<Self> {
        let chosen = chosen.map(Chosen::ByHand).unwrap_or_default();
        let mut app = Self {
            keys: Keymap::new(&config.keys).map_err(|error| error.at("keys").in_file(&config.path))?,
            theme: Theme::load(&config.theme, &config.path)?,
            has_colour: true,
            run: Run { chosen: chosen.clone(), ..Run::default() },
            focus: Pane::Tools,
            is_browsing: false,
            tools: List::default(),
            features: List::default(),
            population: Cursor::default(),
            viewport: Viewport::default(),
            page: None,
            form: None,
            set_aside: None,
            message: None,
            mouse: Mouse::default(),
            undos: Vec::new(),
            tasks: VecDeque::new(),
            errand: None,
            safe: Safe { job: job.clone(), chosen, generation: 0, saved: None },
            screen: Default::default(),
            restored: None,
            farewells: Vec::new(),
            config,
            crib,
            drafts,
            job,
            drawing,
            solver,
        };
        app.solve();
        forms::reading::introduce(&mut app);
        if let Some(draft) = app.drafts.paths().first().and_then(|path| Draft::read(path).ok()) {
            let offer = format!(
                "There is unsaved work on {}. {} brings it back.",
                draft.describe(),
                app.keys.key(Action::Drafts)
            );
            let said = if let Some(Message::Note(said)) = &app.message { said.as_str() } else { "" };
            app.say(format!("{offer} {said}"));
        }
        Ok(app)
    }

    pub fn unit(&self) -> Unit {
        self.config.notation.unit
    }

    pub fn say(&mut self, note: impl Into<String>) {
        self.message = Some(Message::Note(note.into()));
    }

    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.message = Some(Message::Fault(text::sentence(&error.without_force().to_string())));
        }
    }

    /// Changes the job, in a way that can be undone.
    pub fn change(&mut self, what: impl Into<String>, edit: impl FnOnce(&mut Job)) {
        let mut job = self.job.clone();
        edit(&mut job);
        if job != self.job {
            self.replace(what, Work { job, drawing: self.drawing.clone() });
        }
    }

    /// Notes a change that was made to the crib, and makes the job follow it. One undo takes back both.
    pub fn change_with_crib(&mut self, what: String, job: Option<Job>, revert: CribUndo) {
        let job = job.filter(|job| *job != self.job);
        let work = job.as_ref().map(|_| self.undoable_work());
        self.say(format!("Done in the crib: {what}. {} undoes it.", self.keys.key(Action::Undo)));
        self.remember(Undo { what, work, crib: Some(revert) });
        if let Some(job) = job {
            self.set_work(Work { job, drawing: self.drawing.clone() });
        }
    }

    fn undoable_work(&self) -> (Work, Chosen) {
        (Work { job: self.job.clone(), drawing: self.drawing.clone() }, self.run.chosen.clone())
    }

    /// Puts other work on the bench, in a way that can be undone.
    pub fn replace(&mut self, what: impl Into<String>, work: Work) {
        self.remember(Undo { what: what.into(), work: Some(self.undoable_work()), crib: None });
        self.set_work(work);
    }

    /// As `replace`, for work that is stored somewhere. What is unsaved on the bench becomes a draft first.
    pub fn open(&mut self, what: impl Into<String>, work: Work, chosen: Chosen) -> Result<()> {
        self.keep_draft(false)?;

        self.replace(what, work);
        (self.run.chosen, self.page, self.features) = (chosen, None, List::default());
        self.mark_saved(None);
        self.viewport.fit();
        self.arrange();
        Ok(())
    }

    pub fn remember(&mut self, undo: Undo) {
        self.undos.drain(..(self.undos.len() + 1).saturating_sub(MOST_UNDOS));
        self.undos.push(undo);
    }

    pub fn undo(&mut self) -> Result<()> {
        let undo = self.undos.last().ok_or_else(|| Error::new("there is nothing to undo"))?;
        undo.crib.iter().try_for_each(|revert| revert(&self.crib))?;
        if let Some(Undo { what, work, .. }) = self.undos.pop() {
            if let Some((work, chosen)) = work {
                self.run.chosen = chosen;
                self.set_work(work);
            }
            self.say(format!("Undone: {what}."));
        }
        Ok(())
    }

    fn set_work(&mut self, Work { job, drawing }: Work) {
        let tool = self.tools.current().and_then(|tool| job.tools.find(&self.job.tools[tool].id).ok());
        (self.job, self.drawing) = (job, drawing);
        self.solve();
        self.tools.point_at(tool);
    }

    pub fn solve(&mut self) {
        self.run = self.run.restarted();
        self.solver.solve(self.job.clone(), self.unit());
        self.viewport.forget_part();
        self.arrange();
    }

    pub fn cancel(&mut self) {
        if !self.tasks.is_empty() {
            self.solver.cancel_tasks();
            self.tasks.clear();
            self.say("Cancelled.");
        } else if self.run.problem.is_none() {
            self.solver.cancel_job();
            self.run = Run { is_cancelled: true, ..self.run.restarted() };
        } else {
            self.run.pause();
            self.viewport.shows_toolpaths &= !self.is_waiting();
        }
    }

    pub fn arrange(&mut self) {
        self.tools.arrange_tools(&self.job, self.run.problem.as_deref());
        self.features.arrange_features(&self.job, self.run.problem.as_deref());
    }

    /// Does slow work on the solver thread, and then something here with its result.
    pub fn in_background<T: Send + 'static>(
        &mut self,
        what: &'static str,
        work: impl FnOnce(&dyn Watcher) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Self, T) -> Result<()> + Send + 'static,
    ) {
        self.tasks.push_back(Task { what, form: None, page: None });
        self.solver.run(move |watcher| {
            let result = work(watcher);
            Box::new(move |app: &mut Self| then(app, result?))
        });
    }

    /// Makes the newest task one that is wanted only while this page is open.
    pub fn bind_task_to(&mut self, page: Subject) {
        self.tasks.back_mut().into_iter().for_each(|task| task.page = Some(page));
    }

    /// Tasks run before anything else, so one for a page that was left would hold up the bench.
    pub fn drop_page_tasks_but(&mut self, open: Option<Subject>) {
        if !self.tasks.is_empty() && self.tasks.iter().all(|task| task.page.is_some() && task.page != open) {
            self.solver.cancel_tasks();
            self.tasks.clear();
        }
    }

    pub fn receive(&mut self, envelope: Envelope<Reply>) {
        match self.solver.accept(envelope) {
            Some(Event::Progress(done, total)) => self.run.progress = (done, total),
            Some(Event::Solved(problem)) => {
                self.run.problem = Some(problem);
                if let Some(Err(error)) =
                    self.run.problem.as_ref().zip(self.run.tools()).map(|(problem, tools)| problem.check_choice(&tools))
                {
                    self.run.chosen = Chosen::default();
                    self.report(Err(error));
                }
                self.arrange();
            }
            Some(Event::Bred(generations)) => self.run.bred(generations),
            Some(Event::Shown(shown)) => {
                self.run.shown = Some(shown);
                self.viewport.forget();
            }
            Some(Event::Rival(rival)) => self.run.rival = Some(rival),
            Some(Event::Done(reply)) => match (self.tasks.pop_front().and_then(|task| task.form), reply(self)) {
                (Some(form), Err(error)) if self.form.is_none() => self.form = Some(form.failed(error)),
                (_, outcome) => self.report(outcome),
            },
            None => {}
        }
    }

    fn wish(&self) -> Option<Wish> {
        Some(Wish {
            tools: self.run.tools()?,
            pockets: self.viewport.detailed(self),
            loops_of: self.tools.current().filter(|_| self.viewport.shows_loops),
            toolpaths: self.viewport.shows_toolpaths,
        })
    }

    /// Asks for whatever the screen needs and has not asked for yet.
    pub fn ask_solver(&mut self) {
        self.drop_page_tasks_but(self.page.as_ref().map(|page| page.subject));
        let until = self.run.breed_until();
        if self.run.asked.0.replace(until) != Some(until) {
            self.solver.breed(until);
        }
        if let Some(wish) =
            self.wish().filter(|wish| !self.run.asked.1.as_ref().is_some_and(|asked| asked.covers(wish)))
        {
            self.solver.show(wish.clone());
            self.run.asked.1 = Some(wish);
        }
    }

    /// Whether the solver owes something that the screen needs.
    pub fn is_waiting(&self) -> bool {
        let is_shown = self.run.shown.as_ref().is_some_and(|shown| Some(&shown.wish) == self.run.asked.1.as_ref());
        !self.tasks.is_empty() || (!self.run.is_cancelled && (self.run.is_breeding() || !is_shown))
    }

    /// The problem, and the plan that the user has asked to see.
    pub fn planned(&self) -> Result<(Arc<Problem>, Arc<Plan>)> {
        match (&self.run.problem, self.run.tools().filter(|_| !self.run.is_breeding())) {
            (Some(problem), Some(tools)) => {
                let shown = self.run.plan().filter(|plan| plan.tools == tools).cloned();
                Ok((Arc::clone(problem), shown.unwrap_or_else(|| Arc::new(problem.plan(&tools)))))
            }
            _ if self.run.is_cancelled => {
                Err(Error::new("the job was cancelled").fix(format!("{} computes it", self.keys.key(Action::Run))))
            }
            _ => Err(Error::new("the job is still being computed").fix("Try again in a moment")),
        }
    }

    /// Whether there was something to keep. A place in the run counts only when the user was cut off, since
    /// the seed brings it back.
    fn keep_draft(&mut self, was_cut_off: bool) -> Result<bool> {
        let chosen = match &self.run.chosen {
            Chosen::Member(0) => None,
            Chosen::ByHand(ids) => Some(ids.clone()),
            _ => self.run.tools().map(|tools| self.job.tools.ids(&tools)),
        };
        let is_picked = matches!(self.run.chosen, Chosen::ByHand(_)) && self.run.chosen != self.safe.chosen;
        let has_moved = was_cut_off && (self.run.wanted, &self.run.chosen) != (self.safe.generation, &self.safe.chosen);
        if self.job == self.safe.job && !is_picked && !has_moved && self.restored.is_none() {
            return Ok(false);
        }
        let generation = self.run.generation().map_or(0, |generation| generation.number);
        let (part, job) = (self.job.part.name.clone(), StoredJob::new(&self.job)?);
        self.drafts.keep(&Draft { part, kept_at: jiff::Timestamp::now(), generation, chosen, job })?;
        self.drop_restored_draft();
        Ok(true)
    }

    pub fn mark_saved(&mut self, saved: Option<&Saved>) {
        self.safe = Safe {
            job: self.job.clone(),
            chosen: self.run.chosen.clone(),
            generation: self.run.wanted,
            saved: saved.cloned(),
        };
        self.drop_restored_draft();
    }

    /// The crib's entry for what is on show, if nothing has changed since.
    pub fn saved(&self, plan: &Plan) -> Option<&Saved> {
        self.safe
            .saved
            .as_ref()
            .filter(|saved| saved.tools == self.job.tools.ids(&plan.tools) && self.safe.job == self.job)
    }

    fn drop_restored_draft(&mut self) {
        self.restored.take().into_iter().for_each(|path| _ = std::fs::remove_file(path));
    }

    /// What to print once the terminal is given back.
    pub fn leave(&mut self, was_cut_off: bool) -> Result<String> {
        if self.keep_draft(was_cut_off)? {
            self.farewells.push(format!(
                "Unsaved work is kept: {} in the workbench brings it back.",
                self.keys.key(Action::Drafts)
            ));
        }
        Ok(self.farewells.iter().map(|line| format!("{}\n", text::printable(line))).collect())
    }
}

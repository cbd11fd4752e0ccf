//! What a screen may look at.

use std::{path::PathBuf, sync::Arc};

use super::{
    crib_contents::CribContents,
    notice::{NextStep, Notice},
    run::Run,
    study::Study,
    whole::{Showing, Whole},
};
use crate::{
    document::{Document, Drawing, Position},
    domain::{Job, ProcessPlan},
    error::{Error, Result},
    report::Notation,
    select::Problem,
    solver::Planned,
};

pub struct State {
    pub document: Document,
    pub run: Run,
    pub notation: Notation,
    pub crib_path: PathBuf,
    /// While a page needs them, and once they have been read.
    pub crib: Option<Result<CribContents>>,
    /// The same for the study of this revision.
    pub study: Option<Study>,
    /// Of this revision, as far as a page has needed it.
    pub whole: Whole,
    /// The drawing that was read last, while that has given no part.
    pub misread: Option<(Drawing, Error)>,
    /// The generation at which the next run starts, for work that was stored with one.
    pub(super) resume_at: usize,
    /// The same for the whole part's tools.
    pub(super) resume_whole: Showing,
    pub(super) notices: Vec<Notice>,
    /// To print when the session ends.
    pub(super) farewells: Vec<String>,
}

impl State {
    pub(super) fn new(document: Document, notation: Notation, crib_path: PathBuf) -> Self {
        let mut state = Self {
            document,
            run: Run::default(),
            notation,
            crib_path,
            crib: None,
            study: None,
            misread: None,
            resume_at: 0,
            resume_whole: Showing::default(),
            whole: Whole::default(),
            notices: Vec::new(),
            farewells: Vec::new(),
        };
        state.introduce_drawing();
        state
    }

    pub fn job(&self) -> &Job {
        self.document.job()
    }

    /// The one that the user may read in another way.
    pub fn drawing(&self) -> Option<&Drawing> {
        self.misread
            .as_ref()
            .map(|(drawing, _)| drawing)
            .or(self.document.work().drawing.as_ref())
    }

    pub fn problem(&self) -> Option<&Problem> {
        self.run.problem.as_deref()
    }

    /// The plan that is drawn.
    pub fn plan(&self) -> Option<&ProcessPlan> {
        self.run.planned().map(|planned| &planned.plan)
    }

    /// The tools that the user has asked to see, once they are known.
    pub fn tools(&self) -> Option<Vec<usize>> {
        self.run.tools(&self.document.work().chosen)
    }

    /// The problem, and the tools that the user has asked to see. An error while either is still to
    /// come.
    pub fn settled(&self) -> Result<(Arc<Problem>, Vec<usize>)> {
        match (
            &self.run.problem,
            self.tools().filter(|_| !self.run.is_breeding()),
        ) {
            (Some(problem), Some(tools)) => Ok((Arc::clone(problem), tools)),
            _ if self.run.is_cancelled => {
                Err(Error::new("the job was cancelled").fix("Run it again"))
            }
            _ => Err(Error::new("the job is still being computed").fix("Try again in a moment")),
        }
    }

    /// The plan of those tools, with the work's placement.
    pub fn settled_plan(&self) -> Result<Planned> {
        let (problem, tools) = self.settled()?;
        Ok(Planned::new(
            &problem,
            &tools,
            self.document.work().placement,
            self.notation.unit,
        ))
    }

    pub(super) fn say(&mut self, words: impl Into<String>, next: Option<NextStep>) {
        self.notices.push(Notice::Said(words.into(), next));
    }

    /// Says it now, and again once the screen is gone.
    pub(super) fn tell_on_leaving(&mut self, words: String, next: Option<NextStep>) {
        self.say(&words, next);
        self.farewells.push(words);
    }

    pub(super) fn misread(&mut self, drawing: Drawing, fault: Error) {
        self.misread = Some((drawing, fault));
        self.notices.push(Notice::Misread);
    }

    /// If the part on the bench came from a drawing, tells of it and remembers the choices about
    /// it.
    pub(super) fn introduce_drawing(&mut self) {
        let Some(drawing) = &self.document.work().drawing else {
            return;
        };
        self.notices.push(Notice::Read);
        if let Some(warning) = self
            .document
            .drafts()
            .readings()
            .remember(&drawing.source())
        {
            self.say(warning, None);
        }
    }

    pub(super) fn position(&self) -> Position {
        Position {
            generation: self
                .run
                .generation()
                .map_or(self.run.wanted, |generation| generation.number),
            tools: self.tools().map(|tools| self.job().tools.ids(&tools)),
        }
    }
}

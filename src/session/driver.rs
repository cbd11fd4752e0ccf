//! Takes requests in their turn, hands slow work to the background, and takes in its replies.

use std::{collections::VecDeque, mem, sync::Arc, time::Instant};

use super::{
    crib_contents::CribContents,
    notice::Notice,
    outcomes,
    request::{Needs, Request, Scope},
    requests::{self, Handled, SlowWork},
    run::Run,
    slow_work::Outcome,
    state::State,
    study::{Study, StudyKind},
    tasks::{Kind, Reply, SendReply, Tasks, Ticket},
    whole::{Wanted, Whole},
};
use crate::{
    document::{Chosen, Document, Drawing},
    domain::{FeatureId, Job},
    error::{Error, Result},
    files::Existing,
    report::Notation,
    solver::{self, Event, Revision, Solver, View},
    store::Crib,
};

struct Waiting {
    ticket: Ticket,
    request: Request,
    existing: Existing,
}

/// What has been asked of the background for this revision, so that nothing is asked twice.
#[derive(Default)]
struct Asked {
    generations: Option<usize>,
    view: Option<View>,
    study: Option<(StudyKind, Vec<usize>)>,
    whole: Option<Wanted>,
}

pub struct Session {
    state: State,
    solver: Solver,
    tasks: Tasks,
    /// The job that the run is of.
    solving: Job,
    asked: Asked,
    is_crib_needed: bool,
    waiting: VecDeque<Waiting>,
    last_ticket: Ticket,
}

impl Session {
    /// Whatever is given to `send`, from any thread, is to be handed to [`receive`](Self::receive).
    pub fn start(document: Document, crib: Crib, notation: Notation, send: SendReply) -> Self {
        let to_owner = Arc::clone(&send);
        let mut session = Self {
            solver: Solver::start(move |reply| to_owner(Reply::Solver(reply))),
            solving: document.job().clone(),
            state: State::new(document, notation, crib.path().to_owned()),
            tasks: Tasks::new(crib, send),
            asked: Asked::default(),
            is_crib_needed: false,
            waiting: VecDeque::new(),
            last_ticket: Ticket::default(),
        };
        session.solve();
        session
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// The file that the workbench was started with gave no part.
    pub fn begin_with_misread(&mut self, drawing: Drawing, fault: Error) {
        self.state.misread(drawing, fault);
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        mem::take(&mut self.state.notices)
    }

    /// `existing` says whether it may replace a file or an entry of the same name.
    pub fn request(&mut self, request: Request, existing: Existing) -> Ticket {
        let ticket = self.next_ticket();
        self.waiting.push_back(Waiting {
            ticket,
            request,
            existing,
        });
        self.take_turns();
        ticket
    }

    fn next_ticket(&mut self) -> Ticket {
        self.last_ticket = self.last_ticket.next();
        self.last_ticket
    }

    fn take_turns(&mut self) {
        while self.is_next_due()
            && let Some(Waiting {
                ticket,
                request,
                existing,
            }) = self.waiting.pop_front()
        {
            let edition = self.state.document.edition();
            let is_undoable = request.is_undoable();
            match requests::handle(&mut self.state, request, existing) {
                Ok(Handled::Done) => self.state.notices.push(Notice::Done(ticket)),
                Ok(Handled::SolveAgain) => {
                    self.solve();
                    self.state.notices.push(Notice::Done(ticket));
                }
                Ok(Handled::Later(SlowWork { kind, work })) => {
                    self.tasks
                        .start(ticket, self.state.run.revision, kind, work)
                }
                Err(error) => self.fail(ticket, error, is_undoable),
            }
            self.follow_document(edition != self.state.document.edition());
        }
    }

    /// A crib that another program holds does not keep the user from stepping through the run.
    fn is_next_due(&self) -> bool {
        let is_drive = matches!(
            self.waiting.front(),
            Some(Waiting {
                request: Request::Drive(_),
                ..
            })
        );
        !self
            .tasks
            .kinds()
            .any(|kind| kind.holds_requests() && !(is_drive && kind != Kind::Opening))
    }

    fn fail(&mut self, ticket: Ticket, error: Error, was_undoable: bool) {
        self.state.notices.push(Notice::Failed(ticket, error));
        if was_undoable {
            self.drop_its_undo();
        }
    }

    /// A change has come to nothing. If its undo was typed ahead, that must not take back the
    /// change before it.
    fn drop_its_undo(&mut self) {
        let mut later_changes = 0;
        for (position, waiting) in self.waiting.iter().enumerate() {
            match &waiting.request {
                Request::Undo if later_changes == 0 => {
                    self.state.notices.push(Notice::Cancelled(waiting.ticket));
                    self.waiting.remove(position);
                    return;
                }
                Request::Undo => later_changes -= 1,
                other => later_changes += usize::from(other.is_undoable()),
            }
        }
    }

    /// Starts the run again if the job is no longer the one that it is of.
    fn follow_document(&mut self, is_other_work: bool) {
        if is_other_work || *self.state.job() != self.solving {
            self.solve();
        }
    }

    fn solve(&mut self) {
        self.forget_run();
        if matches!(self.state.document.work().chosen, Chosen::Member(_)) {
            self.state.document.choose(Chosen::default());
        }
        self.state.run.wanted = mem::take(&mut self.state.resume_at);
        self.state.whole.showing = mem::take(&mut self.state.resume_whole);
        self.solving = self.state.job().clone();
        self.solver.solve(
            self.state.run.revision,
            self.solving.clone(),
            self.state.notation.unit,
        );
    }

    fn forget_run(&mut self) {
        self.state.run = self.state.run.restarted();
        self.state.study = None;
        self.state.whole = Whole::default();
        self.asked = Asked::default();
        self.tasks
            .cancel(|kind| matches!(kind, Kind::Comparing | Kind::PlanningWhole));
    }

    pub fn receive(&mut self, reply: Reply) {
        match reply {
            Reply::Solver(solver::Reply { revision, event })
                if revision == self.state.run.revision =>
            {
                self.take_in(event)
            }
            Reply::Solver(_) => {}
            Reply::Task {
                ticket,
                revision,
                outcome,
            } => self.finish(ticket, revision, *outcome),
        }
    }

    fn take_in(&mut self, event: Event) {
        let is_solution = matches!(event, Event::Solved(_));
        let is_first_view = matches!(event, Event::Shown(_)) && self.state.run.shown.is_none();
        self.state.run.take_in(event);
        if is_solution
            && let Some((problem, tools)) = self.state.problem().zip(self.state.tools())
            && let Err(error) = problem.check_choice(&tools)
        {
            self.state.document.choose(Chosen::default());
            self.state
                .say(crate::text::sentence(&error.to_string()), None);
        }
        if is_first_view {
            outcomes::compare_with_saved(&mut self.state);
        }
    }

    fn finish(&mut self, ticket: Ticket, revision: Revision, outcome: Result<Outcome>) {
        let Some(task) = self.tasks.finish(ticket) else {
            return;
        };
        let edition = self.state.document.edition();
        match outcome.and_then(|outcome| outcomes::take_in(&mut self.state, outcome, revision)) {
            Ok(()) => self.state.notices.push(Notice::Done(ticket)),
            Err(error) => self.fail(ticket, error, task.kind.is_undoable()),
        }
        self.follow_document(edition != self.state.document.edition());
        if let Some(notice) = self.tasks.take_migration_notice() {
            self.state.tell_on_leaving(notice, None);
        }
        if self.is_crib_needed
            && matches!(
                task.kind,
                Kind::ChangingCrib | Kind::UndoingInCrib | Kind::Saving
            )
        {
            self.read_crib();
        }
        self.take_turns();
    }

    /// Asks the solver for whatever the bench needs and has not asked for yet.
    pub fn look_at(&mut self, features: &[FeatureId], loops_of: Option<usize>, toolpaths: bool) {
        let until = self.state.run.breed_until();
        if self.asked.generations.replace(until) != Some(until) {
            self.solver.breed(until);
        }
        let Some(tools) = self.state.tools() else {
            return;
        };
        let view = View {
            tools,
            features: features.to_vec(),
            loops_of,
            toolpaths,
        };
        if !self
            .asked
            .view
            .as_ref()
            .is_some_and(|asked| asked.covers(&view))
        {
            self.solver.show(view.clone());
            self.asked.view = Some(view);
        }
    }

    /// Starts what the open page needs, and drops what no page needs any longer.
    pub fn provide(&mut self, needs: Needs) {
        if mem::replace(&mut self.is_crib_needed, needs.crib) != needs.crib {
            self.state.crib = None;
            self.tasks.cancel(|kind| kind == Kind::ReadingCrib);
            if needs.crib {
                self.read_crib();
            }
        }
        self.provide_whole(needs.scope == Scope::Whole);
        let settled = needs
            .study
            .and_then(|kind| Some((kind, self.state.settled().ok()?)));
        let study = settled
            .as_ref()
            .map(|(kind, (_, tools))| (*kind, tools.clone()));
        if study == self.asked.study {
            return;
        }
        self.asked.study = study;
        self.state.study = None;
        self.tasks.cancel(|kind| kind == Kind::Comparing);
        if let Some((kind, (problem, tools))) = settled {
            let notation = self.state.notation.clone();
            let ticket = self.next_ticket();
            self.tasks.start(
                ticket,
                self.state.run.revision,
                Kind::Comparing,
                move |_, token| {
                    Ok(Outcome::Studied(Study::new(
                        kind, &problem, &tools, &notation, token,
                    )?))
                },
            );
        }
    }

    fn provide_whole(&mut self, is_needed: bool) {
        let wanted = self.state.whole.wanted().filter(|_| is_needed);
        if wanted == self.asked.whole {
            return;
        }
        self.asked.whole.clone_from(&wanted);
        self.tasks.cancel(|kind| kind == Kind::PlanningWhole);
        let Some(wanted) = wanted else { return };
        let (job, searched) = (self.state.job().clone(), self.state.whole.ready().cloned());
        let ticket = self.next_ticket();
        self.tasks.start(
            ticket,
            self.state.run.revision,
            Kind::PlanningWhole,
            move |_, token| wanted.work(job, searched, token).map(Outcome::Whole),
        );
    }

    fn read_crib(&mut self) {
        self.tasks.cancel(|kind| kind == Kind::ReadingCrib);
        let ticket = self.next_ticket();
        self.tasks.start(
            ticket,
            self.state.run.revision,
            Kind::ReadingCrib,
            |crib, _| Ok(Outcome::CribRead(CribContents::read(crib))),
        );
    }

    pub fn pause(&mut self) {
        self.state.run.pause();
    }

    pub fn tick(&mut self, now: Instant) {
        self.state.run.tick(now);
    }

    /// Stops the tasks or, if there are none, the solving of the job. False if there was neither.
    pub fn cancel(&mut self) -> bool {
        if self.tasks.kinds().next().is_some() {
            if self.cancel_tasks().is_empty() {
                self.state.say("It is too late to cancel that.", None);
            } else {
                self.state.say("Cancelled. Nothing was written.", None);
            }
            self.take_turns();
        } else if self.state.run.problem.is_none() {
            self.solver.stop();
            self.forget_run();
            self.state.run = Run {
                is_cancelled: true,
                ..mem::take(&mut self.state.run)
            };
        } else {
            self.pause();
            return false;
        }
        true
    }

    fn cancel_tasks(&mut self) -> Vec<Kind> {
        let cancelled = self.tasks.cancel(|_| true);
        if cancelled.iter().any(|task| task.kind.is_undoable()) {
            self.drop_its_undo();
        }
        self.state
            .notices
            .extend(cancelled.iter().map(|task| Notice::Cancelled(task.ticket)));
        cancelled.into_iter().map(|task| task.kind).collect()
    }

    /// What the oldest task is doing, if there is one.
    pub fn doing(&self) -> Option<&'static str> {
        self.tasks.kinds().next().map(Kind::doing)
    }

    /// Whether quitting now would leave something undone that the user has asked for.
    pub fn has_unfinished_requests(&self) -> bool {
        !self.waiting.is_empty() || self.tasks.kinds().any(Kind::writes)
    }

    /// Whether what the next key would act on is about to change.
    pub fn is_unsettled(&self) -> bool {
        self.doing().is_some() || (!self.state.run.is_cancelled && self.state.tools().is_none())
    }

    /// Whether the background owes something that the screen needs.
    pub fn is_waiting(&self) -> bool {
        let run = &self.state.run;
        let is_shown = run
            .shown
            .as_ref()
            .is_some_and(|shown| Some(&shown.view) == self.asked.view.as_ref());
        self.doing().is_some() || (!run.is_cancelled && (run.is_breeding() || !is_shown))
    }

    /// Ends the session: it stops what can be stopped, waits through `next_reply` for what is being
    /// written, and keeps what is unsaved. It gives the lines to print, and whether a draft was
    /// kept.
    pub fn close(
        mut self,
        was_cut_off: bool,
        mut next_reply: impl FnMut() -> Option<Reply>,
    ) -> (Vec<String>, Result<bool>) {
        let mut is_interrupted = was_cut_off;
        while self.doing().is_some() {
            for kind in self.cancel_tasks().into_iter().filter(|kind| kind.writes()) {
                self.state.farewells.push(format!(
                    "{} was cancelled, and nothing was written.",
                    kind.doing()
                ));
                is_interrupted = true;
            }
            if self.doing().is_none() {
                self.take_turns();
            } else if let Some(reply) = next_reply() {
                self.receive(reply);
            } else {
                break;
            }
        }
        let position = self.state.position();
        let kept = self.state.document.keep_draft(&position, is_interrupted);
        (self.state.farewells, kept)
    }
}

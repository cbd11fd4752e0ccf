//! The solver thread's loop: read every request, then do the most urgent thing.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::{Bells, Envelope, Event, Request, Shown, Task, Urgency, Wish};
use crate::job::Job;
use crate::plan::{Plan, Problem};
use crate::reach::{Caches, PocketRegions, Watcher};
use crate::search::genetic::Generation;
use crate::toolpath;
use crate::units::Unit;

/// Progress and generations are merged into one event for each such span, to spare a slow link.
const REPORT_EVERY: Duration = Duration::from_millis(100);
/// Advice that nobody asked for waits for this much quiet.
const QUIET: Duration = Duration::from_millis(300);
const KEPT_PLANS: usize = 8;

struct Run {
    problem: Arc<Problem>,
    evolution: Option<Box<dyn Iterator<Item = Generation>>>,
    bred: usize,
    /// The most recently made last.
    plans: VecDeque<Arc<Plan>>,
    needs_advice: bool,
}

struct Worker<'a, T> {
    send: &'a (dyn Fn(Envelope<T>) + Sync),
    caches: Caches,
    number: u64,
    tasks: VecDeque<(u64, Task<T>)>,
    job: Option<(Box<Job>, Unit)>,
    run: Option<Run>,
    wish: Option<Wish>,
    until: usize,
}

pub(super) fn run<T>(inbox: &Receiver<Request<T>>, bells: &Bells, send: &(dyn Fn(Envelope<T>) + Sync)) {
    let mut worker = Worker {
        send,
        caches: Caches::for_editing(),
        number: 0,
        tasks: VecDeque::new(),
        job: None,
        run: None,
        wish: None,
        until: 0,
    };
    loop {
        // The bells are read before the requests, so that none can slip between the two.
        let alarms = bells.by_urgency.each_ref().map(|bell| Alarm(bell, bell.load(Ordering::SeqCst)));
        inbox.try_iter().for_each(|request| worker.note(request));
        if worker.work(bells, &alarms).is_some() {
            continue;
        }
        let wait = if worker.run.as_ref().is_some_and(|run| run.needs_advice) { QUIET } else { Duration::MAX };
        match inbox.recv_timeout(wait) {
            Ok(request) => worker.note(request),
            Err(RecvTimeoutError::Timeout) => _ = worker.advise(&alarms[Urgency::Advising as usize]),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

impl<T> Worker<'_, T> {
    fn note(&mut self, request: Request<T>) {
        match request {
            Request::Task(round, task) => self.tasks.push_back((round, task)),
            Request::Solve(number, job) => {
                (self.number, self.job, self.run, self.wish, self.until) = (number, job, None, None, 0)
            }
            Request::Show(wish) => self.wish = Some(wish),
            Request::Breed(until) => self.until = until,
        }
    }

    /// Nothing when there is nothing to do. Work that is interrupted stays to be done.
    fn work(&mut self, bells: &Bells, alarms: &[Alarm; 3]) -> Option<()> {
        let (number, send) = (self.number, self.send);
        let tell = |event: Event<T>| send(Envelope { number, event });
        if let Some((round, task)) = self.tasks.pop_front() {
            let alarm = Alarm(&bells.task_round, round);
            if !alarm.is_cancelled() {
                send(Envelope { number: round, event: Event::Done(task(&alarm)) });
            }
        } else if let Some((job, unit)) = &self.job {
            let watcher =
                Reporter { alarm: &alarms[Urgency::Solving as usize], last: Mutex::new(Instant::now()), tell: &tell };
            if let Some(problem) = Problem::new((**job).clone(), *unit, &mut self.caches, &watcher).map(Arc::new) {
                tell(Event::Solved(Arc::clone(&problem)));
                let evolution = problem.evolution().map(|evolution| Box::new(evolution) as _);
                self.run = Some(Run { problem, evolution, bred: 0, plans: VecDeque::new(), needs_advice: true });
                self.job = None;
            }
        } else if let Some(wish) = &self.wish {
            if let Some(shown) = self.run.as_mut()?.show(wish, &mut self.caches, &alarms[Urgency::Showing as usize]) {
                tell(Event::Shown(shown));
                self.wish = None;
            }
        } else {
            tell(Event::Bred(self.run.as_mut()?.breed(self.until)?));
        }
        Some(())
    }

    fn advise(&mut self, alarm: &Alarm) -> Option<()> {
        let run = self.run.as_mut()?;
        let rival = run.problem.shop_rival(&mut self.caches, alarm)?;
        run.needs_advice = false;
        (self.send)(Envelope { number: self.number, event: Event::Rival(rival?) });
        Some(())
    }
}

impl Run {
    fn breed(&mut self, until: usize) -> Option<Vec<Generation>> {
        let (evolution, started) = (self.evolution.as_mut()?, Instant::now());
        let mut generations = Vec::new();
        while self.bred <= until && started.elapsed() < REPORT_EVERY {
            let Some(generation) = evolution.next() else { break };
            generations.push(generation);
            self.bred += 1;
        }
        (!generations.is_empty()).then_some(generations)
    }

    fn show(&mut self, wish: &Wish, caches: &mut Caches, alarm: &Alarm) -> Option<Shown> {
        let problem = &*self.problem;
        let plan = self.plans.iter().find(|plan| plan.tools == wish.tools).cloned().unwrap_or_else(|| {
            let plan = Arc::new(problem.plan(&wish.tools));
            self.plans.push_back(Arc::clone(&plan));
            self.plans.drain(..self.plans.len().saturating_sub(KEPT_PLANS));
            plan
        });
        let tools: Vec<usize> = wish.tools.iter().copied().chain(wish.loops_of).collect();
        let regions = caches.regions.regions(&problem.job, &problem.table, &wish.pockets, &tools, alarm)?;
        let with_paths = |(&pocket, regions): (&usize, PocketRegions)| {
            let cut = plan.pocket(pocket).filter(|_| wish.toolpaths && !alarm.is_cancelled());
            let operations = cut.map(|cut| toolpath::operations(problem, &plan, cut, &regions));
            (pocket, (regions, operations.unwrap_or_default()))
        };
        let pockets = wish.pockets.par_iter().zip(regions).map(with_paths).collect();
        (!alarm.is_cancelled()).then(|| Shown { wish: wish.clone(), plan, pockets })
    }
}

/// A bell, and what it read when the work began.
struct Alarm<'a>(&'a AtomicU64, u64);

impl Watcher for Alarm<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed) != self.1
    }
}

struct Reporter<'a, T> {
    alarm: &'a Alarm<'a>,
    last: Mutex<Instant>,
    tell: &'a (dyn Fn(Event<T>) + Sync),
}

impl<T> Watcher for Reporter<'_, T> {
    fn progress(&self, done: usize, total: usize) {
        if let Ok(mut last) = self.last.lock()
            && (done == total || last.elapsed() >= REPORT_EVERY)
        {
            *last = Instant::now();
            (self.tell)(Event::Progress(done, total));
        }
    }

    fn is_cancelled(&self) -> bool {
        self.alarm.is_cancelled()
    }
}

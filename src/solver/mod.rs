//! The background thread: requests in and events out, over channels.
//!
//! Each job has a number. A newer job cancels the older, and what the older still sends is dropped.

mod worker;

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};

use crate::job::Job;
use crate::plan::advice::Rival;
use crate::plan::{Plan, Problem};
use crate::reach::{PocketRegions, Watcher};
use crate::search::genetic::Generation;
use crate::toolpath::Operation;
use crate::units::Unit;

/// What is to be looked at. Shapes are computed only for that.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Wish {
    pub tools: Vec<usize>,
    /// In rising order.
    pub pockets: Vec<usize>,
    /// This tool's sweep follows those of `tools`.
    pub loops_of: Option<usize>,
    pub toolpaths: bool,
}

impl Wish {
    pub fn covers(&self, other: &Self) -> bool {
        (&self.tools, self.loops_of, self.toolpaths) == (&other.tools, other.loops_of, other.toolpaths)
            && other.pockets.iter().all(|pocket| self.pockets.binary_search(pocket).is_ok())
    }
}

pub struct Shown {
    pub wish: Wish,
    pub plan: Arc<Plan>,
    pub pockets: HashMap<usize, (PocketRegions, Vec<Operation>)>,
}

pub enum Event<T> {
    /// Pockets done, and in all.
    Progress(usize, usize),
    Solved(Arc<Problem>),
    /// The next generations of the run.
    Bred(Vec<Generation>),
    Shown(Shown),
    Rival(Rival),
    /// What a task gave.
    Done(T),
}

/// An event that may be stale. [`Solver::accept`] opens it.
pub struct Envelope<T> {
    number: u64,
    event: Event<T>,
}

type Task<T> = Box<dyn FnOnce(&dyn Watcher) -> T + Send>;

enum Request<T> {
    Task(u64, Task<T>),
    Solve(u64, Option<(Box<Job>, Unit)>),
    Show(Wish),
    Breed(usize),
}

/// Kinds of work, the most urgent first. A request interrupts work of its own kind and of every later one.
#[derive(Clone, Copy)]
enum Urgency {
    Solving,
    Showing,
    Advising,
}

/// A change in one of these tells the worker to drop what it is doing and read its requests.
#[derive(Default)]
struct Bells {
    by_urgency: [AtomicU64; 3],
    /// Tasks are never interrupted, only cancelled all together.
    task_round: AtomicU64,
}

pub struct Solver<T> {
    requests: mpsc::Sender<Request<T>>,
    bells: Arc<Bells>,
    job: u64,
}

impl<T: Send + 'static> Solver<T> {
    pub fn start(send: impl Fn(Envelope<T>) + Send + Sync + 'static) -> Self {
        let ((requests, inbox), bells) = (mpsc::channel(), Arc::<Bells>::default());
        let shared = Arc::clone(&bells);
        std::thread::spawn(move || worker::run(&inbox, &shared, &send));
        Self { requests, bells, job: 0 }
    }

    pub fn solve(&mut self, job: Job, unit: Unit) {
        self.job += 1;
        self.request(Request::Solve(self.job, Some((Box::new(job), unit))), Urgency::Solving);
    }

    pub fn cancel_job(&mut self) {
        self.job += 1;
        self.request(Request::Solve(self.job, None), Urgency::Solving);
    }

    /// Breeds up to this generation, and no further.
    pub fn breed(&self, until: usize) {
        self.request(Request::Breed(until), Urgency::Advising);
    }

    pub fn show(&self, wish: Wish) {
        self.request(Request::Show(wish), Urgency::Showing);
    }

    /// Tasks run in turn, before anything else. A job that one interrupts goes on afterwards.
    pub fn run(&self, task: impl FnOnce(&dyn Watcher) -> T + Send + 'static) {
        self.request(Request::Task(self.bells.task_round.load(Ordering::SeqCst), Box::new(task)), Urgency::Solving);
    }

    pub fn cancel_tasks(&self) {
        self.bells.task_round.fetch_add(1, Ordering::SeqCst);
    }

    /// The event, unless its job or task is no longer wanted.
    pub fn accept(&self, Envelope { number, event }: Envelope<T>) -> Option<Event<T>> {
        let current =
            if matches!(event, Event::Done(_)) { self.bells.task_round.load(Ordering::SeqCst) } else { self.job };
        (number == current).then_some(event)
    }

    fn request(&self, request: Request<T>, urgency: Urgency) {
        // Only a panic ends the worker, and the panic hook reports that.
        _ = self.requests.send(request);
        self.bells.by_urgency[urgency as usize..].iter().for_each(|bell| _ = bell.fetch_add(1, Ordering::SeqCst));
    }
}

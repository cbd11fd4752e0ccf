//! The workbench.
//!
//! - `app` is the one state. `run` holds what the solver has sent for the job, and `lists` the two lists' order.
//! - `events` brings keys, signals and the solver's events in on one channel.
//! - `commands` names the actions, and `actions` and `mouse` carry them out.
//! - `form` and `page` are the two kinds of overlay. `forms` and `pages` make each one.
//! - `view` draws the state, with one file for each pane, and `terminal` sends what changed.

mod actions;
mod app;
mod commands;
mod drafts;
mod events;
mod form;
mod forms;
mod lists;
mod mouse;
mod page;
mod pages;
mod run;
mod terminal;
mod theme;
mod view;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::Event as Input;

use self::app::{App, Errand};
use self::events::Event;
use self::terminal::Terminal;
use crate::config::Config;
use crate::crib::Crib;
use crate::error::{Error, Result};
use crate::import::{ReadOptions, Survey};
use crate::job::Job;
use crate::solver::Solver;

/// A frame waits this long for the solver, so that a quick answer is drawn once and does not flicker.
const PATIENCE: Duration = Duration::from_millis(40);

/// A drawing or a mesh, and how it was read.
#[derive(Debug, Clone)]
pub struct Drawing {
    pub path: PathBuf,
    pub options: ReadOptions,
    pub survey: Survey,
    /// Why that gave no part.
    pub fault: Option<Error>,
}

pub struct Start {
    pub config: Config,
    pub crib: Crib,
    pub job: Job,
    pub drawing: Option<Drawing>,
    /// The ids of a combination to show first.
    pub chosen: Option<Vec<String>>,
}

/// Runs until the user quits, and gives what to print after that.
pub fn run(mut start: Start) -> Result<String> {
    let variable = |name: &str| std::env::var(name).ok();
    start.config.glyphs = terminal::glyphs(start.config.glyphs, variable);
    let has_colour = variable("NO_COLOR").is_none_or(|set| set.is_empty());
    if !has_colour {
        start.config.theme = "monochrome".into();
    }
    let (sender, inbox) = mpsc::channel();
    let to_inbox = sender.clone();
    let solver = Solver::start(move |envelope| _ = to_inbox.send(Event::Solver(envelope)));
    let mut app = App::new(start, solver, drafts::Drafts::of_user())?;
    app.has_colour = has_colour;

    let unusable =
        |error: io::Error| Error::new(format!("the terminal cannot be used: {error}")).fix("Use `millpick solve PART`");
    let mut terminal = Terminal::open(app.config.mouse).map_err(unusable)?;
    events::listen(&sender).map_err(unusable)?;
    let ending = panic::catch_unwind(AssertUnwindSafe(|| event_loop(&mut app, &mut terminal, &inbox)));
    // The draft comes first, since a terminal that has stalled may never take another byte.
    let farewell = app.leave(!matches!(ending, Ok(Ok(None))));
    drop(terminal);
    drop(panic::take_hook());
    match ending
        .ok()
        .and_then(|ending| ending.ok().flatten())
        .into_iter()
        .chain(inbox.try_iter())
        .find_map(panic_message)
    {
        Some(message) => {
            Err(Error::new(format!("millpick has a bug: {message}. {}", farewell?.trim())).fix("Please report it"))
        }
        None => farewell,
    }
}

fn panic_message(event: Event) -> Option<String> {
    if let Event::Panic(message) = event { Some(message.replace('\n', " ")) } else { None }
}

/// Gives the event that ended it, or nothing if the user did.
fn event_loop(app: &mut App, terminal: &mut Terminal, inbox: &Receiver<Event>) -> io::Result<Option<Event>> {
    loop {
        terminal.show(view::draw(app, terminal.area()))?;
        app.ask_solver();
        let until = |time: Instant| time.saturating_duration_since(Instant::now());
        let mut next = inbox.recv_timeout(app.run.next_tick().map_or(Duration::MAX, until)).ok();
        let deadline = Instant::now() + PATIENCE;
        app.run.tick(Instant::now());
        loop {
            match next {
                Some(Event::Input(Input::Resize(..))) => terminal.resized()?,
                Some(Event::Input(input)) => app.input(input),
                Some(Event::Solver(envelope)) => app.receive(envelope),
                Some(Event::Continued) => terminal.take_over()?,
                Some(Event::Stop | Event::Panic(_)) => return Ok(next),
                None => {}
            }
            match app.errand.take() {
                Some(Errand::Quit) => return Ok(None),
                Some(Errand::Suspend) => terminal.suspend()?,
                Some(Errand::Redraw) => terminal.take_over()?,
                None => {}
            }
            app.ask_solver();
            if Instant::now() >= deadline {
                break;
            }
            next = inbox.recv_timeout(if app.is_waiting() { until(deadline) } else { Duration::ZERO }).ok();
            if next.is_none() {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests;

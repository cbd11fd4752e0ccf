//! The workbench. Keys go down, commands come back up, and imports run one way:
//!
//! ```text
//! run        the terminal and the event loop
//! app        the session, the screens, the open form and the message; it carries out commands
//! screens    the bench and the pages; each owns its state, keys and hints, and returns commands
//! forms      each asks for some values, and returns a command
//! widgets    a canvas, lists, rows and forms, which know nothing of jobs
//! ```

mod app;
mod command;
mod events;
mod forms;
mod header;
mod keymap;
mod look;
mod message;
mod run;
mod screens;
mod sources;
mod terminal;
mod theme;
mod widgets;

pub use run::{Start, run};

#[cfg(test)]
mod tests;

//! What a screen or a form can ask for. Neither changes anything beyond its own state.

use super::{keymap::Action, widgets::Form};
use crate::{domain::FeatureId, session::Request};

pub enum Command {
    Request(Request),
    Ask(Box<Form<Command>>),
    /// For the screen that is on show.
    Filter(String),
    ClosePage,
    /// As if its key were pressed.
    Act(Action),
    /// Shows it alone in the preview.
    LookAt(FeatureId),
    /// Reads a saved job's file again, and then asks how to read it.
    AskReading,
    NextGlyphs,
    NextTheme,
    /// In this order.
    All(Vec<Command>),
}

impl Command {
    pub const NOTHING: Self = Self::All(Vec::new());
}

impl From<Request> for Command {
    fn from(request: Request) -> Self {
        Self::Request(request)
    }
}

impl From<Form<Command>> for Command {
    fn from(form: Form<Command>) -> Self {
        Self::Ask(Box::new(form))
    }
}

//! A form: some fields, checked at every key, and what Enter does with them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use super::app::App;
use crate::error::{Error, Result};
use crate::files::Existing;
use crate::text;

const MOST_PASTED: usize = 4000;

/// What a form that checks out will do.
pub type Effect = Box<dyn FnOnce(&mut App, Existing) -> Result<()>>;

pub fn effect(run: impl FnOnce(&mut App, Existing) -> Result<()> + 'static) -> Result<Effect> {
    Ok(Box::new(run))
}

pub enum Entry {
    Text(Box<TextArea<'static>>),
    /// The choices, and the one that is chosen.
    Choice(Vec<String>, usize),
}

pub struct Field {
    pub label: String,
    pub help: String,
    pub entry: Entry,
    first: String,
}

impl Field {
    pub fn text(label: impl Into<String>, value: impl Into<String>, help: impl Into<String>) -> Self {
        let first = value.into();
        Self { label: label.into(), help: help.into(), entry: text_entry(&first), first }
    }

    pub fn choice(label: &str, mut choices: Vec<String>, chosen: &str, help: &str) -> Self {
        let at = choices.iter().position(|choice| choice == chosen).unwrap_or_else(|| {
            choices.insert(0, chosen.into());
            0
        });
        Self { label: label.into(), help: help.into(), entry: Entry::Choice(choices, at), first: chosen.into() }
    }

    pub fn variants<T: clap::ValueEnum>(label: &str, chosen: &T, help: &str) -> Self {
        Self::choice(label, T::value_variants().iter().map(text::name_of).collect(), &text::name_of(chosen), help)
    }

    pub fn value(&self) -> &str {
        match &self.entry {
            Entry::Text(area) if area.lines()[0] == text::printable(&self.first) => &self.first,
            Entry::Text(area) => &area.lines()[0],
            Entry::Choice(choices, at) => &choices[*at],
        }
    }
}

fn text_entry(value: &str) -> Entry {
    let mut area = TextArea::new(vec![text::printable(value).into_owned()]);
    area.set_cursor_line_style(ratatui::style::Style::new());
    area.set_selection_style(ratatui::style::Style::new().underlined());
    area.move_cursor(CursorMove::End);
    Entry::Text(Box::new(area))
}

pub struct Values<'a>(&'a [Field]);

impl Values<'_> {
    pub fn get(&self, label: &str) -> &str {
        self.0.iter().find(|field| field.label == label).map_or("", |field| field.value().trim())
    }

    /// Reads a field only if it was changed, so that rounding for display never alters a value.
    pub fn set<T>(&self, label: &str, slot: &mut T, read: impl FnOnce(&str) -> Result<T>) -> Result<()> {
        self.changed(label, |typed| read(typed).map(|value| *slot = value))
    }

    /// As `set`, where an empty field means no value.
    pub fn set_optional<T>(
        &self,
        label: &str,
        slot: &mut Option<T>,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Result<()> {
        self.set(label, slot, |typed| (!typed.is_empty()).then(|| read(typed)).transpose())
    }

    pub fn changed(&self, label: &str, apply: impl FnOnce(&str) -> Result<()>) -> Result<()> {
        let field = self.0.iter().find(|field| field.label == label && field.value() != field.first);
        field.map_or(Ok(()), |field| apply(field.value().trim()).map_err(|error| error.at(label)))
    }
}

type Check = dyn Fn(&Values) -> Result<Effect>;

pub struct Form {
    pub title: String,
    pub intro: String,
    pub fields: Vec<Field>,
    pub at: usize,
    pub fault: Option<Error>,
    /// It is drawn in the footer, and takes effect at every key.
    pub is_live: bool,
    /// What the one field could be completed to, and which of them is chosen.
    pub offers: (Vec<String>, Option<usize>),
    complete: Option<fn(&str) -> Vec<String>>,
    check: Box<Check>,
}

impl Form {
    /// There must be a field.
    pub fn new(
        title: impl Into<String>,
        fields: Vec<Field>,
        check: impl Fn(&Values) -> Result<Effect> + 'static,
    ) -> Self {
        let (title, check) = (title.into(), Box::new(check));
        let mut form = Self {
            title,
            intro: String::new(),
            fields,
            at: 0,
            fault: None,
            is_live: false,
            offers: Default::default(),
            complete: None,
            check,
        };
        form.focus(0);
        form
    }

    pub fn intro(self, intro: impl Into<String>) -> Self {
        Self { intro: intro.into(), ..self }
    }

    pub fn live(self) -> Self {
        Self { is_live: true, ..self }
    }

    pub fn completing(mut self, complete: fn(&str) -> Vec<String>) -> Self {
        self.complete = Some(complete);
        self.refresh_offers();
        self
    }

    fn refresh_offers(&mut self) {
        self.offers = (self.complete.map(|complete| complete(self.fields[0].value())).unwrap_or_default(), None);
    }

    pub fn failed(self, error: Error) -> Self {
        Self { fault: Some(error), ..self }
    }

    pub fn is_completing(&self) -> bool {
        self.complete.is_some()
    }

    /// Typing replaces what a field holds, and an arrow key keeps it.
    fn focus(&mut self, field: usize) {
        self.at = field % self.fields.len();
        if let Entry::Text(area) = &mut self.fields[self.at].entry {
            area.cancel_selection();
            if !area.is_empty() {
                area.select_all();
            }
        }
    }

    pub fn click(&mut self, field: usize) {
        if field == self.at { self.key(KeyCode::Right.into()) } else { self.focus(field) }
    }

    /// Line ends become spaces, so that a paste never submits.
    pub fn paste(&mut self, pasted: &str) {
        if let Entry::Text(area) = &mut self.fields[self.at].entry {
            let line = pasted.split(['\r', '\n', '\t']).filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" ");
            area.insert_str(text::printable(&line).chars().take(MOST_PASTED).collect::<String>());
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let (count, offers) = (self.fields.len(), self.offers.0.len());
        match (key.code, &mut self.fields[self.at].entry) {
            (KeyCode::Down, _) if offers > 0 => self.offers.1 = Some(self.offers.1.map_or(0, |at| (at + 1) % offers)),
            (KeyCode::Up, _) if offers > 0 => self.offers.1 = Some((self.offers.1.unwrap_or(0) + offers - 1) % offers),
            (KeyCode::Tab, _) if offers > 0 => self.take_offer(),
            (KeyCode::Down | KeyCode::Tab, _) => self.focus(self.at + 1),
            (KeyCode::Up | KeyCode::BackTab, _) => self.focus(self.at + count - 1),
            (KeyCode::Right | KeyCode::Char(' ' | 'l'), Entry::Choice(choices, at)) => *at = (*at + 1) % choices.len(),
            (KeyCode::Left | KeyCode::Char('h'), Entry::Choice(choices, at)) => {
                *at = (*at + choices.len() - 1) % choices.len()
            }
            (KeyCode::Char('u'), entry @ Entry::Text(_)) if key.modifiers == KeyModifiers::CONTROL => {
                *entry = text_entry("")
            }
            (_, Entry::Text(area)) => _ = area.input(key),
            _ => {}
        }
    }

    /// The one that is chosen, or else as much as they all share.
    fn take_offer(&mut self) {
        let (offers, chosen) = &self.offers;
        let shared =
            |a: String, b: &String| a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
        let taken = chosen.map_or_else(|| offers.iter().fold(offers[0].clone(), shared), |at| offers[at].clone());
        if chosen.is_some() || taken.len() > self.fields[0].value().len() {
            self.fields[0].entry = text_entry(&taken);
        }
    }

    fn checked(&self) -> Result<Effect> {
        (self.check)(&Values(&self.fields))
    }
}

impl App {
    /// A form that was closed with Esc comes back with what was typed in it.
    pub fn ask(&mut self, mut form: Form) {
        let start =
            |form: &Form| (form.title.clone(), form.fields.iter().map(|field| field.first.clone()).collect::<Vec<_>>());
        if let Some(old) = self.set_aside.take_if(|old| start(old) == start(&form)) {
            form.fields = old.fields;
            form.focus(old.at);
            form.refresh_offers();
        }
        self.run.pause();
        self.form = Some(form);
    }

    pub fn form_key(&mut self, key: KeyEvent) {
        let can_replace = self.form.as_ref().is_some_and(|form| form.fault.as_ref().is_some_and(Error::is_taken));
        match (key.code, key.modifiers == KeyModifiers::CONTROL) {
            (KeyCode::Esc, _) => {
                self.set_aside = self.form.take().filter(|form| !form.is_live).or(self.set_aside.take())
            }
            (KeyCode::Enter, _) | (KeyCode::Char('j' | 'm'), true) => self.submit(Existing::Keep),
            (KeyCode::Char('r'), true) if can_replace => self.submit(Existing::Replace),
            _ => self.edit_form(|form| form.key(key)),
        }
    }

    pub fn edit_form(&mut self, edit: impl FnOnce(&mut Form)) {
        let Some(form) = &mut self.form else { return };
        let values = |form: &Form| form.fields.iter().map(|field| field.value().to_owned()).collect::<Vec<_>>();
        let before = values(form);
        edit(form);
        if values(form) == before {
            return;
        }
        form.refresh_offers();
        form.fault = None;
        match form.checked() {
            Ok(effect) if form.is_live => {
                let outcome = effect(self, Existing::Keep);
                self.report(outcome);
            }
            checked => form.fault = checked.err(),
        }
    }

    fn submit(&mut self, existing: Existing) {
        if self.form.as_ref().is_some_and(|form| form.offers.1.is_some()) {
            self.edit_form(Form::take_offer);
        }
        let Some(form) = self.form.take_if(|form| !(form.is_completing() && form.fields[0].value().ends_with('/')))
        else {
            return;
        };
        let tasks = self.tasks.len();
        self.message = None;
        match form.checked().and_then(|effect| effect(self, existing)) {
            Err(error) => self.form = Some(form.failed(error)),
            Ok(()) => {
                if let Some(started) = self.tasks.get_mut(tasks) {
                    started.form = Some(form);
                }
            }
        }
    }
}

//! The mouse. It does nothing that a key cannot.

use std::cell::RefCell;

use crossterm::event::{KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::app::{App, Pane};
use super::commands::Action;
use super::page::Subject;
use super::run::Chosen;

/// What a place on the screen stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Pane(Pane),
    Row(Pane, usize),
    Checkbox(Pane, usize),
    Hint(Action),
    PageRow(usize),
    Tab(Subject),
    Field(usize),
    FormKey(KeyEvent),
}

#[derive(Default)]
pub struct Mouse {
    /// As last drawn, the topmost last.
    pub targets: RefCell<Vec<(Rect, Target)>>,
    dragged_from: Option<Position>,
}

impl App {
    pub fn point(&mut self, event: MouseEvent) {
        let at = Position::new(event.column, event.row);
        let target = self.mouse.targets.borrow().iter().rfind(|(area, _)| area.contains(at)).map(|&(_, target)| target);
        match (event.kind, target) {
            (MouseEventKind::Down(MouseButton::Left), Some(target)) => self.click(target, at),
            (MouseEventKind::Drag(MouseButton::Left), _) => {
                if let Some(from) = self.mouse.dragged_from.as_mut() {
                    self.viewport.drag(std::mem::replace(from, at), at);
                }
            }
            (MouseEventKind::Up(_), _) => self.mouse.dragged_from = None,
            (MouseEventKind::ScrollUp, _) => self.scroll(Action::Up, target, at),
            (MouseEventKind::ScrollDown, _) => self.scroll(Action::Down, target, at),
            _ => {}
        }
    }

    fn scroll(&mut self, action: Action, target: Option<Target>, at: Position) {
        match target {
            Some(Target::Pane(Pane::Preview)) => {
                self.viewport.zoom(if action == Action::Up { 1.0 } else { -1.0 }, Some(at))
            }
            Some(Target::Pane(pane) | Target::Row(pane, _) | Target::Checkbox(pane, _)) => {
                _ = self.act_in(pane, action)
            }
            _ if self.page.is_some() && self.form.is_none() => self.act(action),
            _ => {}
        }
    }

    fn click(&mut self, target: Target, at: Position) {
        self.message = None;
        match target {
            Target::Pane(Pane::Preview) => {
                (self.focus, self.mouse.dragged_from) = (Pane::Preview, Some(at));
                self.features.point_at(self.viewport.pocket_at(&self.job.part, at));
            }
            Target::Pane(pane) => self.focus = pane,
            Target::Row(pane, row) | Target::Checkbox(pane, row) => {
                (self.focus, self.is_browsing) = (pane, true);
                match pane {
                    Pane::Tools => self.tools.cursor.at = row,
                    Pane::Features => self.features.cursor.at = row,
                    _ => self.run.chosen = Chosen::Member(row),
                }
                if matches!(target, Target::Checkbox(..)) {
                    self.act(Action::Toggle);
                }
            }
            Target::Hint(action) => self.act(action),
            Target::PageRow(row) => {
                if self.page.as_mut().is_some_and(|page| std::mem::replace(&mut page.cursor.at, row) == row) {
                    self.act(Action::Choose);
                }
            }
            Target::Tab(subject) => {
                let outcome = self.open_page(subject);
                self.report(outcome);
            }
            Target::Field(field) => self.edit_form(|form| form.click(field)),
            Target::FormKey(key) => self.form_key(key),
        }
    }
}

//! What each key does to the state.

use std::sync::Arc;
use std::time::Instant;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::app::{App, Errand, Pane};
use super::commands::Action;
use super::lists::{FEATURE_SORTS, TOOL_SORTS};
use super::page::Subject;
use super::run::{Chosen, Pace};
use super::theme::{self, Theme};
use super::{forms, pages};
use crate::config::Glyphs;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::settings::{MOST_COUNT, Model};
use crate::text;

const PANES: [Pane; 4] = [Pane::Tools, Pane::Features, Pane::Preview, Pane::Progress];

impl App {
    pub fn input(&mut self, input: Input) {
        match input {
            Input::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Input::Paste(pasted) => self.edit_form(|form| form.paste(&pasted)),
            Input::Mouse(event) => self.point(event),
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let is_control = key.modifiers == KeyModifiers::CONTROL;
        match self.keys.action(key) {
            _ if is_control && key.code == KeyCode::Char('c') => self.errand = Some(Errand::Quit),
            Some(action @ (Action::Redraw | Action::Suspend)) if is_control => self.act(action),
            _ if self.form.is_some() => self.form_key(key),
            Some(action) => self.act(action),
            None => {}
        }
    }

    pub fn act(&mut self, action: Action) {
        self.message = None;
        self.is_browsing = matches!(action, Action::Tools | Action::NextPane | Action::PreviousPane);
        let outcome = self.act_anywhere(action);
        self.report(outcome);
    }

    fn act_anywhere(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Quit => self.errand = Some(Errand::Quit),
            Action::Suspend => self.errand = Some(Errand::Suspend),
            Action::Redraw => self.errand = Some(Errand::Redraw),
            Action::Cancel => self.cancel(),
            Action::Undo => self.undo().and_then(|()| self.refresh_page())?,
            Action::Help => self.toggle_page(Subject::Help)?,
            Action::Crib => self.toggle_page(Subject::Combinations)?,
            Action::Machine => self.toggle_page(Subject::Machines)?,
            Action::Compare => self.toggle_page(Subject::Counts)?,
            Action::Details => self.toggle_page(Subject::Plan)?,
            Action::Warnings => self.toggle_page(Subject::Warnings)?,
            Action::Drafts => self.toggle_page(Subject::Drafts)?,
            Action::Save => forms::files::save(self),
            Action::Export => forms::files::export(self),
            Action::ExportCrib => forms::crib::export(self),
            Action::ImportCrib => forms::crib::import(self),
            _ if self.page.is_some() => pages::act(self, action)?,
            _ => self.act_on_bench(action)?,
        }
        Ok(())
    }

    fn act_on_bench(&mut self, action: Action) -> Result<()> {
        let next_pane = |steps: usize| PANES[(self.focus as usize + steps) % PANES.len()];
        match action {
            Action::NextPane => self.focus = next_pane(1),
            Action::PreviousPane => self.focus = next_pane(PANES.len() - 1),
            Action::Tools => self.focus = Pane::Tools,
            Action::Features => self.focus = Pane::Features,
            Action::Preview => self.focus = Pane::Preview,
            Action::Progress => self.focus = Pane::Progress,
            Action::Step | Action::Back | Action::Run | Action::FlatOut | Action::Optimum => self.drive(action),
            Action::Jump => forms::job::jump(self),
            Action::Reseed => {
                self.run.chosen = Chosen::default();
                self.change("a new seed", |job| job.settings.genetic.seed = job.settings.genetic.seed.wrapping_add(1));
            }
            Action::MoreTools => self.set_count(self.count() + 1)?,
            Action::FewerTools => self.set_count(self.count() - 1)?,
            Action::Model => {
                let other = if self.job.settings.model == Model::Paper { Model::Shop } else { Model::Paper };
                self.change("the change of model", |job| job.settings.model = other);
            }
            Action::Settings => forms::job::settings(self),
            Action::Reading => forms::reading::change(self)?,
            Action::Open => forms::files::open(self),
            Action::SavePart => forms::files::save_part(self),
            Action::Buy => forms::files::buy(self),
            Action::KeepTools => forms::tool::keep_all(self)?,
            Action::Add => forms::tool::edit(self, None, false),
            Action::ZoomIn => self.viewport.zoom(1.0, None),
            Action::ZoomOut => self.viewport.zoom(-1.0, None),
            Action::Fit => self.viewport.fit(),
            Action::Stock => self.viewport.next_stage(self.run.plan().map_or(0, |plan| plan.tools.len())),
            Action::Loops => self.viewport.shows_loops ^= true,
            Action::Toolpaths => self.viewport.shows_toolpaths ^= true,
            Action::Glyphs => self.next_glyphs(),
            Action::Theme => self.next_theme()?,
            _ => self.act_in(self.focus, action)?,
        }
        Ok(())
    }

    pub fn act_in(&mut self, pane: Pane, action: Action) -> Result<()> {
        match (pane, action) {
            (Pane::Tools | Pane::Features, Action::Filter) => forms::job::filter(self),
            (_, Action::Filter) => {
                self.focus = Pane::Features;
                forms::job::filter(self);
            }
            (Pane::Tools | Pane::Features, Action::Sort | Action::Close) => {
                let (list, sorts) = if pane == Pane::Tools {
                    (&mut self.tools, TOOL_SORTS)
                } else {
                    (&mut self.features, FEATURE_SORTS)
                };
                if action == Action::Sort {
                    list.sort = (list.sort + 1) % sorts.len()
                } else {
                    list.filter.clear()
                }
                self.arrange();
            }
            (Pane::Tools, _) => self.act_on_tool(action)?,
            (Pane::Features, _) => self.act_on_feature(action)?,
            (_, Action::Edit) => forms::job::settings(self),
            (Pane::Preview, Action::Left) => self.viewport.pan(Point::NEG_X),
            (Pane::Preview, Action::Right) => self.viewport.pan(Point::X),
            (Pane::Preview, Action::Up) => self.viewport.pan(Point::Y),
            (Pane::Preview, Action::Down) => self.viewport.pan(Point::NEG_Y),
            (Pane::Preview, Action::Choose) => self.viewport.toggle_one(),
            (Pane::Preview, _) => {}
            (Pane::Progress, Action::Left) => self.drive(Action::Back),
            (Pane::Progress, Action::Right) => self.drive(Action::Step),
            (Pane::Progress, _) => {
                self.population.at = if let Chosen::Member(rank) = self.run.chosen { rank } else { 0 };
                if self.population.moved(action, self.job.settings.genetic.population) {
                    self.run.pause();
                    self.run.chosen = Chosen::Member(self.population.at);
                }
            }
        }
        Ok(())
    }

    fn drive(&mut self, action: Action) {
        if self.run.is_cancelled {
            return self.solve();
        }
        let (was_running, run) = (self.run.pace != Pace::Paused, &mut self.run);
        run.pause();
        let is_over = run.generation().is_some_and(|generation| generation.ending.is_some());
        match action {
            Action::Back => run.go_to(run.wanted.saturating_sub(1)),
            Action::Optimum => {
                run.chosen = if run.chosen == Chosen::Optimum { Chosen::default() } else { Chosen::Optimum }
            }
            Action::Run if was_running => {}
            _ if is_over && run.chosen == Chosen::default() => {
                let [reseed, jump, best] =
                    [Action::Reseed, Action::Jump, Action::Optimum].map(|action| self.keys.key(action));
                self.say(format!(
                    "The run is over. {reseed} tries a new seed, {jump} goes back, and {best} shows the proven best."
                ));
            }
            Action::Run => run.pace = Pace::Watchable(Instant::now()),
            Action::FlatOut => {
                run.pace = Pace::FlatOut;
                run.go_to(self.job.settings.genetic.generations);
            }
            _ => run.go_to(run.wanted + 1),
        }
    }

    /// The count in force, which the part may hold below the one asked for.
    fn count(&self) -> usize {
        self.run
            .problem
            .as_ref()
            .filter(|problem| problem.optimum().is_some())
            .map_or(self.job.settings.count, |problem| problem.count)
    }

    fn set_count(&mut self, count: usize) -> Result<()> {
        let counts = self.run.problem.as_ref().map_or(1..=MOST_COUNT, |problem| problem.counts());
        if !counts.contains(&count) {
            return Err(Error::new(format!(
                "with this part and these tools, a combination has {} to {}",
                counts.start(),
                text::counted(*counts.end(), "tool")
            )));
        }
        self.change("the change of tool count", |job| job.settings.count = count);
        if matches!(self.run.chosen, Chosen::ByHand(_)) {
            self.run.chosen = Chosen::default();
        }
        Ok(())
    }

    fn act_on_tool(&mut self, action: Action) -> Result<()> {
        let Some(place) = self.tools.current() else { return Ok(()) };
        let tool = self.job.tools[place].clone();
        self.is_browsing = true;
        match action {
            Action::Toggle | Action::ToggleAll => {
                let ids = if action == Action::Toggle { vec![tool.id] } else { self.job.tools.ids(&self.tools.rows) };
                let are_barred = ids.iter().any(|id| self.job.settings.barred.contains(id));
                self.change(format!("switching {}", text::listed(&ids)), |job| {
                    job.settings.barred.retain(|id| !ids.contains(id));
                    job.settings.barred.extend(ids.into_iter().filter(|_| !are_barred));
                    job.settings.pinned.retain(|id| !job.settings.barred.contains(id))
                });
            }
            Action::Pin => self.change(format!("pinning {}", tool.id), |job| {
                job.settings.barred.remove(&tool.id);
                if !job.settings.pinned.remove(&tool.id) {
                    job.settings.pinned.insert(tool.id);
                }
            }),
            Action::Choose => {
                let (problem, plan) = self.planned()?;
                let mut tools = plan.tools.clone();
                match tools.binary_search(&place) {
                    Ok(at) => _ = tools.remove(at),
                    Err(at) => tools.insert(at, place),
                }
                problem.check_choice(&tools)?;
                self.run.pause();
                self.run.chosen = Chosen::ByHand(self.job.tools.ids(&tools));
            }
            Action::Edit => forms::tool::edit(self, Some(tool), false),
            Action::Remove => forms::tool::exchange(self, Some(&tool), None, false)?,
            _ => _ = self.tools.cursor.moved(action, self.tools.rows.len()),
        }
        Ok(())
    }

    fn act_on_feature(&mut self, action: Action) -> Result<()> {
        let Some(pocket) = self.features.current() else { return Ok(()) };
        match action {
            Action::Toggle | Action::ToggleAll => {
                let which = if action == Action::Toggle { vec![pocket] } else { self.features.rows.clone() };
                let pockets = self.job.part.pockets();
                let selected = !which.iter().all(|&each| pockets[each].selected);
                self.change(
                    format!("switching {}", text::listed(which.iter().map(|&each| &pockets[each].name))),
                    |job| which.iter().for_each(|&each| Arc::make_mut(&mut job.part).select(each, selected)),
                );
            }
            Action::Choose => self.viewport.toggle_one(),
            Action::Edit => forms::job::pocket(self, pocket),
            _ => {
                if self.features.cursor.moved(action, self.features.rows.len()) {
                    self.viewport.follow();
                }
            }
        }
        Ok(())
    }

    fn next_glyphs(&mut self) {
        self.config.glyphs = match self.config.glyphs {
            Glyphs::Blocks => Glyphs::Ascii,
            Glyphs::Ascii => Glyphs::Braille,
            Glyphs::Braille | Glyphs::Auto => Glyphs::Blocks,
        };
        self.say(format!("Drawn with {}. `glyphs` in the config file keeps that.", text::name_of(&self.config.glyphs)));
    }

    fn next_theme(&mut self) -> Result<()> {
        if !self.has_colour {
            return Err(Error::new("NO_COLOR is set, so the theme stays monochrome"));
        }
        let names = theme::BUILT_IN.map(|(name, _)| name);
        let next = names.iter().position(|name| *name == self.theme.name).map_or(0, |at| (at + 1) % names.len());
        self.theme = Theme::load(names[next], &self.config.path)?;
        self.say(format!("Theme: {}. `theme` in the config file keeps it.", names[next]));
        Ok(())
    }
}

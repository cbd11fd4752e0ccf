//! The four panes together: their layout, the focus, and the keys that work in all of them.

use ratatui::layout::{
    Constraint::{Fill, Length},
    Layout, Position, Rect,
};

use super::{
    features::FeaturesPane, preview::PreviewPane, progress::ProgressPane, tools::ToolsPane,
};
use crate::{
    document::{Edit, Edition},
    domain::{FeatureId, Job},
    error::Result,
    report,
    select::advice::ShopAdvice,
    session::{CribChange, Drive, Pace, Request, Scope, State},
    solver::Revision,
    text,
    tui::{
        command::Command,
        forms::{self, tool::Keeper},
        keymap::Action,
        screens::screen::{Context, Pointer, Screen},
        widgets::{Canvas, Explanation, Hints, Pane, Target},
    },
};

/// Below this, only the pane that has the focus is drawn.
const MIN_WIDTH: u16 = 64;
const MIN_HEIGHT: u16 = 16;
/// From this height on, the population is always on show.
const TALL: u16 = 40;

/// What the preview needs of the solver.
pub struct PreviewNeeds<'a> {
    pub features: &'a [FeatureId],
    pub loops_of: Option<usize>,
    pub toolpaths: bool,
}

#[derive(Default)]
pub struct Bench {
    focus: Pane,
    /// The last key was for the tool list, so the footer explains the tool rather than the plan.
    is_browsing: bool,
    tools: ToolsPane,
    features: FeaturesPane,
    preview: PreviewPane,
    progress: ProgressPane,
    edition: Edition,
    /// The revision that the lists are arranged for, and whether it was solved by then.
    arranged_for: Option<(Revision, bool)>,
}

impl Bench {
    pub fn view(&mut self, state: &State) -> PreviewNeeds<'_> {
        let loops_of = self
            .tools
            .current_index()
            .filter(|_| self.preview.shows_loops);
        let toolpaths = self.preview.shows_toolpaths;
        let features = self
            .preview
            .viewport
            .detailed(&state.job().batch, self.features.current());
        PreviewNeeds {
            features,
            loops_of,
            toolpaths,
        }
    }

    pub fn stop_slow_views(&mut self) {
        self.preview.shows_toolpaths = false;
    }

    pub fn look_at(&mut self, feature: FeatureId) {
        self.features.point_at(Some(feature));
        self.focus = Pane::Features;
        self.preview.viewport.show_one();
    }

    fn act_in(&mut self, pane: Pane, action: Action, context: Context) -> Command {
        let state = context.state;
        match (pane, action) {
            (Pane::Preview | Pane::Progress, Action::Filter) => {
                self.focus = Pane::Features;
                self.features.act(action, state)
            }
            (Pane::Preview | Pane::Progress, Action::Edit) => forms::job::settings(state).into(),
            (Pane::Features | Pane::Preview, Action::Choose) => {
                self.preview.viewport.toggle_one();
                Command::NOTHING
            }
            (Pane::Tools, _) => {
                self.is_browsing = true;
                self.tools.act(action, state)
            }
            (Pane::Features, _) => {
                let before = self.features.current();
                let command = self.features.act(action, state);
                if self.features.current() != before {
                    self.preview.viewport.follow();
                }
                command
            }
            (Pane::Preview, _) => {
                self.preview.pan(action);
                Command::NOTHING
            }
            (Pane::Progress, _) => self.progress.act(action, state),
        }
    }

    fn click_row(&mut self, pane: Pane, row: usize) -> Command {
        self.focus = pane;
        self.is_browsing = true;
        match pane {
            Pane::Tools => self.tools.go_to(row),
            Pane::Features => self.features.go_to(row),
            Pane::Preview | Pane::Progress => return Request::Drive(Drive::ShowMember(row)).into(),
        }
        Command::NOTHING
    }

    fn layout(&self, area: Rect, job: &Job) -> Vec<(Pane, Rect)> {
        if area.width < MIN_WIDTH || area.height < MIN_HEIGHT {
            return vec![(self.focus, area)];
        }
        let is_progress_wide = self.focus == Pane::Progress && area.height < TALL;
        let progress_height = match area.height {
            TALL.. => area.height / 3 + 2,
            height if is_progress_wide => height * 3 / 5,
            28.. => 9,
            _ => 7,
        };
        let [top, bottom] = Layout::vertical([Fill(1), Length(progress_height)]).areas(area);
        let columns = Layout::horizontal([Length((area.width * 3 / 10).clamp(31, 56)), Fill(1)]);
        let [lists, _] = columns.areas(if is_progress_wide { top } else { area });
        let [_, preview] = columns.areas(top);
        let [_, under_preview] = columns.areas(bottom);

        // The tools take what they need, up to half, or more where the features do not need theirs.
        let spared_by_features = lists
            .height
            .saturating_sub(job.batch.rows().len().min(999) as u16 + 4);
        let tools_height = (job.tools.len() as u16 + 3)
            .max(6)
            .min(lists.height.div_ceil(2).max(spared_by_features));
        let [tools, features] = Layout::vertical([Length(tools_height), Fill(1)]).areas(lists);
        Pane::ALL
            .into_iter()
            .zip([
                tools,
                features,
                preview,
                if is_progress_wide {
                    bottom
                } else {
                    under_preview
                },
            ])
            .collect()
    }
}

impl Screen for Bench {
    fn refresh(&mut self, context: Context) {
        let state = context.state;
        if state.document.edition() != self.edition {
            self.edition = state.document.edition();
            self.features = FeaturesPane::default();
            self.preview.viewport.fit();
        }
        let now = Some((state.run.revision, state.problem().is_some()));
        if self.arranged_for != now {
            self.arranged_for = now;
            self.tools.arrange(state);
            self.features.arrange(state);
            self.preview.forget_job();
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Command> {
        let state = context.state;
        self.is_browsing = matches!(
            action,
            Action::Tools | Action::NextPane | Action::PreviousPane
        );
        if let Some(command) = job_command(action, context)? {
            return Ok(command);
        }
        let steps_on = |steps: usize| Pane::ALL[(self.focus as usize + steps) % Pane::ALL.len()];
        match action {
            Action::NextPane => self.focus = steps_on(1),
            Action::PreviousPane => self.focus = steps_on(Pane::ALL.len() - 1),
            Action::Tools => self.focus = Pane::Tools,
            Action::Features => self.focus = Pane::Features,
            Action::Preview => self.focus = Pane::Preview,
            Action::Progress => self.focus = Pane::Progress,
            Action::ZoomIn => self.preview.viewport.zoom(1.0, None),
            Action::ZoomOut => self.preview.viewport.zoom(-1.0, None),
            Action::Fit => self.preview.viewport.fit(),
            Action::Stock => self
                .preview
                .next_stage(state.plan().map_or(0, |plan| plan.tools.len())),
            Action::Loops => self.preview.shows_loops = !self.preview.shows_loops,
            Action::Toolpaths => self.preview.shows_toolpaths = !self.preview.shows_toolpaths,
            _ => return Ok(self.act_in(self.focus, action, context)),
        }
        Ok(Command::NOTHING)
    }

    fn point(&mut self, pointer: Pointer, at: Position, context: Context) -> Result<Command> {
        let viewport = &mut self.preview.viewport;
        match pointer {
            Pointer::Click(Target::Pane(Pane::Preview)) => {
                self.focus = Pane::Preview;
                viewport.start_drag(at);
                self.features
                    .point_at(viewport.feature_at(&context.state.job().batch, at));
            }
            Pointer::Click(Target::Pane(pane)) => self.focus = pane,
            Pointer::Click(Target::Row(pane, row)) => return Ok(self.click_row(pane, row)),
            Pointer::Click(Target::Checkbox(pane, row)) => {
                self.click_row(pane, row);
                return Ok(self.act_in(pane, Action::Toggle, context));
            }
            Pointer::Scroll(direction, Some(Target::Pane(Pane::Preview))) => {
                viewport.zoom(if direction == Action::Up { 1.0 } else { -1.0 }, Some(at));
            }
            Pointer::Scroll(
                direction,
                Some(Target::Pane(pane) | Target::Row(pane, _) | Target::Checkbox(pane, _)),
            ) => {
                return Ok(self.act_in(pane, direction, context));
            }
            Pointer::Drag => viewport.drag(at),
            Pointer::Release => viewport.end_drag(),
            Pointer::Click(_) | Pointer::Scroll(..) => {}
        }
        Ok(Command::NOTHING)
    }

    fn set_filter(&mut self, words: String, context: Context) {
        match self.focus {
            Pane::Tools => self.tools.set_filter(words, context.state),
            _ => self.features.set_filter(words, context.state),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: Context) {
        for (pane, area) in self.layout(area, context.state.job()) {
            let has_focus = pane == self.focus;
            match pane {
                Pane::Tools => self.tools.draw(canvas, area, has_focus, context.state),
                Pane::Features => self.features.draw(canvas, area, has_focus, context.state),
                Pane::Preview => {
                    let cursors = super::preview::Cursors {
                        tool: self.tools.current(),
                        feature: self.features.current(),
                        is_feature_lit: self.focus == Pane::Features,
                    };
                    self.preview
                        .draw(canvas, area, has_focus, cursors, context.state);
                }
                Pane::Progress => self.progress.draw(canvas, area, has_focus, context),
            }
        }
    }

    /// About what is under the cursor or, until a key has moved one, about the plan.
    fn explanation(&self, context: Context) -> Option<Explanation> {
        let plain = |words: String| Explanation::brief(words, context.look.theme.text);
        match self.focus {
            Pane::Tools if self.is_browsing => self.tools.explanation(context.state).map(plain),
            Pane::Features => self.features.explanation(context),
            Pane::Progress => self
                .progress
                .explanation(context.state)
                .map(plain)
                .or_else(|| about_plan(context)),
            Pane::Tools | Pane::Preview => about_plan(context),
        }
    }

    fn hints(&self, context: Context) -> Hints {
        let mut local = vec![(Action::NextPane, "pane")];
        match context.state.drawing() {
            Some(drawing) if drawing.survey.is_solid => {
                local.extend([(Action::Flip, "turn over"), (Action::Review, "features")])
            }
            None if context.state.job().sources.is_empty() => {}
            _ => local.push((Action::Review, "review")),
        }
        local.extend(match self.focus {
            Pane::Tools => ToolsPane::HINTS,
            Pane::Features => FeaturesPane::HINTS,
            Pane::Preview => PreviewPane::HINTS,
            Pane::Progress => ProgressPane::HINTS,
        });
        let main = vec![
            (Action::Step, "step"),
            (Action::Back, "back"),
            (
                Action::Run,
                if context.state.run.pace == Pace::Paused {
                    "run"
                } else {
                    "pause"
                },
            ),
            (Action::MoreTools, "tools"),
            (Action::Whole, "whole part"),
            (Action::Save, "save"),
            (Action::Crib, "crib"),
            (Action::Open, "open"),
            (Action::Model, "model"),
            (Action::Compare, "compare"),
            (Action::Details, "details"),
            (Action::Export, "export"),
            (Action::Settings, "settings"),
            (Action::Machine, "machine"),
            (Action::Optimum, "optimum"),
            (Action::Undo, "undo"),
            (Action::Help, "help"),
            (Action::Quit, "quit"),
        ];
        Hints { local, main }
    }
}

/// For the keys that concern the job as a whole, whichever pane has the focus.
fn job_command(action: Action, context: Context) -> Result<Option<Command>> {
    let state = context.state;
    let drive = |drive: Drive| Command::from(Request::Drive(drive));
    Ok(Some(match action {
        Action::Step => drive(Drive::Step),
        Action::Back => drive(Drive::Back),
        Action::Run => drive(Drive::RunOrPause),
        Action::FlatOut => drive(Drive::FlatOut),
        Action::Optimum => drive(Drive::ToggleOptimum),
        Action::Jump => forms::job::jump(state.job().settings.genetic.generations).into(),
        Action::Reseed => Request::edit("a new seed", Edit::NextSeed).into(),
        Action::MoreTools => Request::StepCount(1).into(),
        Action::FewerTools => Request::StepCount(-1).into(),
        Action::Model => Request::edit("the change of model", Edit::OtherModel).into(),
        Action::Settings => forms::job::settings(state).into(),
        Action::Reading => match state.drawing() {
            Some(drawing) => forms::reading::of(drawing, context.unit()).into(),
            None => Command::AskReading,
        },
        Action::Open => forms::files::open(context.drill_limit).into(),
        Action::SavePart => forms::files::save_part(&state.job().batch.name).into(),
        Action::Buy => forms::files::buy(Scope::Roughing).into(),
        Action::KeepTools => Request::ChangeCrib(CribChange::KeepTools).into(),
        Action::Add => forms::tool::edit(state, None, Keeper::Job).into(),
        Action::Glyphs => Command::NextGlyphs,
        Action::Theme => Command::NextTheme,
        _ => return Ok(None),
    }))
}

fn about_plan(context: Context) -> Option<Explanation> {
    let plan = context.state.plan()?;
    let counts = [
        (plan.unfinished.len(), "unfinished pocket"),
        (plan.warnings.len(), "warning"),
    ];
    let doubts: Vec<String> = counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| text::counted(count, noun))
        .collect();
    let mut sentences = Vec::new();
    if !doubts.is_empty() {
        sentences.push(format!(
            "{} ({}).",
            doubts.join(", "),
            context.key(Action::Warnings)
        ));
    }
    if let Some(advice) = &context.state.run.advice {
        let better = match advice {
            ShopAdvice::Saves(tools, saving) => {
                format!("{} saves {}", report::ids(tools), text::percent(*saving))
            }
            ShopAdvice::LeavesLess(tools) => format!("{} leaves less stock", report::ids(tools)),
        };
        sentences.push(format!(
            "The shop model ({}) has a better set: {better}.",
            context.key(Action::Model)
        ));
    }
    let theme = &context.look.theme;
    Some(Explanation::brief(
        sentences.join(" "),
        if plan.unfinished.is_empty() {
            theme.text
        } else {
            theme.warning
        },
    ))
}

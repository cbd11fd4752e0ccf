//! The whole plan's keys and layout.

use std::{mem, sync::Arc};

use ratatui::layout::{
    Constraint::{Fill, Length},
    Layout, Position, Rect,
};

use super::{
    picture,
    rows::{Item, Row, View},
    summary,
};
use crate::{
    document::{Edit, WholeEdit},
    domain::{
        ToolId,
        whole::{Tab, TabPlace},
    },
    error::Result,
    planner::{self, whole::Solution},
    session::{Drive, Needs, Request, Scope},
    text,
    tui::{
        command::Command,
        forms,
        keymap::Action,
        screens::{
            graphics::{self, KeptPicture, Lens},
            pages::page::{AnyPage, draw_tabs},
            screen::{Context, PageId, Pointer, Screen},
        },
        widgets::{Canvas, Explanation, Hints, List, Pane, Target, beyond, row},
    },
};

#[derive(Default)]
pub struct WholePage {
    view: View,
    list: List<Item>,
    rows: Vec<Row>,
    /// What the rows are of, and how wide the list was when last drawn.
    solution: Option<Arc<Solution>>,
    columns: usize,
    lens: Lens,
    kept: KeptPicture<Item>,
}

impl AnyPage for WholePage {
    fn id(&self) -> Option<PageId> {
        Some(PageId::Whole)
    }

    fn needs(&self) -> Needs {
        Needs {
            scope: Scope::Whole,
            ..Needs::default()
        }
    }
}

impl WholePage {
    fn current(&self) -> Option<Item> {
        self.list.current().copied()
    }

    fn open_view(&mut self, view: usize, context: Context) {
        self.view = View::ALL[view % View::ALL.len()];
        self.list = List::default();
        self.fill(context);
    }

    fn fill(&mut self, context: Context) {
        let placed = |solution: &Solution| Solution {
            plan: planner::whole::placed(&solution.plan, context.state.document.work().placement),
            comparison: solution.comparison.clone(),
        };
        let rows = self.solution.as_deref().map(|solution| {
            self.view
                .rows(&placed(solution), &context.state.notation, self.columns)
        });
        self.rows = rows.unwrap_or_default();
        self.rows.retain(|row| {
            text::has_all_words(
                &format!("{} {}", row.left, row.explanation),
                &self.list.filter,
            )
        });
        // While a plan is worked out again, the cursor waits where it was.
        if self.solution.is_some() {
            self.list
                .set_rows(self.rows.iter().map(|row| row.item).collect());
        }
        self.kept.forget();
    }

    /// The tab under the cursor, with its number if it can be moved by that.
    fn tab(&self) -> Option<(Tab, Option<usize>)> {
        let Item::Tab { setup, tab } = self.current()? else {
            return None;
        };
        let setup = self.solution.as_ref()?.plan.setups.get(setup)?;
        let &(zone, tab) = setup.tabs.get(tab)?;
        // One that was added for a loose piece goes by itself once another holds that.
        let is_placed = setup.mounting().zones[zone].tabs.contains(&tab);
        Some((tab, is_placed.then_some(tab.number)))
    }

    fn tool(&self) -> Option<ToolId> {
        let Item::Tool(turn) = self.current()? else {
            return None;
        };
        Some(
            self.solution
                .as_ref()?
                .plan
                .tools
                .get(turn)?
                .tool
                .id
                .clone(),
        )
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, context: Context) {
        let inner = canvas.frame(area, "The whole part", !canvas.has_dialog);
        draw_tabs(
            canvas,
            inner,
            View::ALL.map(View::title).into_iter(),
            Some(self.view as usize),
        );
        let rows = beyond(inner, 0, 1);
        let columns = usize::from(rows.width).saturating_sub(2);
        if mem::replace(&mut self.columns, columns) != columns {
            self.fill(context);
        }
        let style = context.look.theme.text;
        if self.rows.is_empty() {
            canvas.text(
                beyond(rows, 1, 0),
                0,
                if self.solution.is_some() {
                    "There are none."
                } else {
                    ""
                },
                style,
            );
            return;
        }
        for (line, index) in self.list.window(rows.height).enumerate() {
            let Row {
                item, left, right, ..
            } = &self.rows[index];
            let style = if matches!(item, Item::Setup(_)) {
                style.bold()
            } else {
                style
            };
            let area = row(rows, line);
            let taken = canvas.text_at_right(beyond(area, 1, 0), 0, right, style);
            let room = Rect {
                width: area
                    .width
                    .saturating_sub(taken.width + u16::from(!right.is_empty())),
                ..area
            };
            canvas.text(beyond(room, 1, 0), 0, left, style);
            self.list
                .finish_row(canvas, area, Pane::Features, index, !canvas.has_dialog);
        }
        self.list.draw_footnote(canvas, area, None);
    }

    fn draw_picture(&mut self, canvas: &mut Canvas, area: Rect, context: Context) {
        let (solution, current) = (self.solution.clone(), self.current());
        let shown = solution.as_ref().and_then(|solution| {
            solution
                .plan
                .setups
                .get(current.map_or(0, |item| item.setup(&solution.plan)))
        });
        let inner = canvas.frame(area, shown.map_or("Setup", |setup| &setup.name), false);
        let Some(setup) = shown.filter(|_| !inner.is_empty()) else {
            return;
        };
        let [inner, legend] =
            Layout::vertical([Fill(1), Length(u16::from(inner.height > 1))]).areas(inner);
        if matches!(current, Some(Item::Operations { .. } | Item::Tool(_))) {
            canvas.spans(legend, 0, graphics::load::legend(&context.look.theme));
        }
        canvas.target(inner, Target::Pane(Pane::Preview));
        self.lens = Lens::fitting(inner, picture::extent(setup));
        let subject = (self.lens, context.look.glyphs, current);
        let cells = self.kept.cells(subject, || {
            picture::cells(setup, &subject.0, subject.1, subject.2)
        });
        graphics::show(canvas, inner, cells);
        let zero = planner::whole::zero_of(setup, context.state.document.work().placement);
        picture::draw_marks(canvas, inner, setup, zero, &self.lens, current);
        canvas.footnote(area, &self.lens.scale_bar(context.unit()));
    }
}

impl Screen for WholePage {
    fn refresh(&mut self, context: Context) {
        let shown = context.state.whole.shown.as_ref();
        self.solution = shown.and_then(|shown| shown.solution.clone().ok());
        self.fill(context);
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Command> {
        let state = context.state;
        let drive = |drive: Drive| Ok(Request::DriveWhole(drive).into());
        match action {
            Action::Close if !self.list.filter.is_empty() => {
                self.set_filter(String::new(), context)
            }
            Action::Close => return Ok(Command::ClosePage),
            Action::Filter => return Ok(forms::filter::of(&self.list.filter).into()),
            Action::NextPane | Action::Right => self.open_view(self.view as usize + 1, context),
            Action::PreviousPane | Action::Left => {
                self.open_view(self.view as usize + View::ALL.len() - 1, context)
            }
            Action::Step => return drive(Drive::Step),
            Action::Back => return drive(Drive::Back),
            Action::Run | Action::FlatOut => return drive(Drive::FlatOut),
            Action::Optimum => return drive(Drive::ToggleOptimum),
            Action::Settings => return Ok(forms::whole::choices(state).into()),
            Action::Buy => return Ok(forms::files::buy(Scope::Whole).into()),
            Action::Open => {
                return Ok(Command::All(vec![Command::ClosePage, Command::Act(action)]));
            }
            Action::Glyphs => return Ok(Command::NextGlyphs),
            Action::Choose | Action::Edit | Action::Add => {
                let form = self.tab().map(|(tab, number)| {
                    forms::whole::tab(state, tab, number.filter(|_| action != Action::Add))
                });
                return Ok(form.map_or(Command::NOTHING, Command::from));
            }
            Action::Remove if self.view == View::Tabs => {
                return Ok(Request::edit(
                    "putting the tabs back",
                    Edit::Whole(WholeEdit::UsualTabs),
                )
                .into());
            }
            Action::Toggle => {
                let bar = self
                    .tool()
                    .map(|id| Request::edit(format!("barring {id}"), Edit::ToggleBar(vec![id])));
                return Ok(bar.map_or(Command::NOTHING, Command::from));
            }
            _ => _ = self.list.moved(action),
        }
        Ok(Command::NOTHING)
    }

    fn point(&mut self, pointer: Pointer, at: Position, context: Context) -> Result<Command> {
        match pointer {
            Pointer::Click(Target::Row(_, row)) => self.list.go_to(row),
            Pointer::Click(Target::Tab(view)) => self.open_view(view, context),
            Pointer::Click(Target::Pane(_)) => {
                if let Some((_, number)) = self.tab() {
                    let place = TabPlace {
                        number,
                        at: self.lens.point_at(at),
                    };
                    return Ok(Request::edit(
                        "the change of tabs",
                        Edit::Whole(WholeEdit::Tab(place)),
                    )
                    .into());
                }
            }
            Pointer::Scroll(direction, _) => _ = self.list.moved(direction),
            _ => {}
        }
        Ok(Command::NOTHING)
    }

    fn set_filter(&mut self, words: String, context: Context) {
        self.list.filter = words;
        self.fill(context);
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: Context) {
        let lines = summary::lines(context);
        let [top, body] = Layout::vertical([Length(lines.len() as u16), Fill(1)]).areas(area);
        for (line, (words, style)) in lines.iter().enumerate() {
            canvas.text(beyond(top, 1, 0), line, words, *style);
        }
        if !self.view.has_picture() {
            return self.draw_list(canvas, body, context);
        }
        let [list, picture] =
            Layout::horizontal([Length((area.width * 3 / 10).clamp(38, 46)), Fill(1)]).areas(body);
        self.draw_list(canvas, list, context);
        self.draw_picture(canvas, picture, context);
    }

    fn explanation(&self, context: Context) -> Option<Explanation> {
        let theme = &context.look.theme;
        if let Some(Err(fault)) = &context.state.whole.searched {
            return Some(Explanation {
                words: fault.to_string(),
                style: theme.error,
                max_lines: 4,
            });
        }
        let words = self
            .rows
            .get(self.list.cursor.at)
            .map(|row| row.explanation.clone())
            .filter(|words| !words.is_empty())?;
        Some(Explanation {
            words,
            style: theme.text,
            max_lines: 4,
        })
    }

    fn hints(&self, _: Context) -> Hints {
        let mut local = vec![
            (Action::NextPane, "next tab"),
            (Action::Settings, "quantity, stock"),
        ];
        match self.view {
            View::Tools => local.push((Action::Toggle, "bar")),
            View::Tabs => local.extend([
                (Action::Choose, "move"),
                (Action::Add, "add"),
                (Action::Remove, "put back"),
            ]),
            View::Work | View::Quote | View::Left => {}
        }
        let main = vec![
            (Action::Step, "step"),
            (Action::Back, "back"),
            (Action::Run, "run"),
            (Action::Save, "save"),
            (Action::Export, "export"),
            (Action::Machine, "machine"),
            (Action::Close, "close"),
            (Action::Buy, "buy"),
            (Action::Undo, "undo"),
            (Action::Help, "help"),
            (Action::Quit, "quit"),
        ];
        Hints { local, main }
    }
}

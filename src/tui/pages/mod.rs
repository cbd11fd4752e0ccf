//! Each page of the workbench: its rows, and what the keys do there.

mod compare;
mod crib;

use super::app::{App, Pane, Work};
use super::commands::{Action, COMMANDS};
use super::drafts::Draft;
use super::forms;
use super::page::{Kind, Page, Pick, Row, Subject};
use super::run::Chosen;
use crate::error::{Error, Result};
use crate::report::Table;
use crate::text;

impl App {
    /// The key that opens a page closes it too.
    pub fn toggle_page(&mut self, subject: Subject) -> Result<()> {
        if self.page.take_if(|page| page.subject == subject).is_none() { self.open_page(subject) } else { Ok(()) }
    }

    pub fn open_page(&mut self, subject: Subject) -> Result<()> {
        self.run.pause();
        self.page = Some(Page::new(subject, self.rows(subject)?));
        Ok(())
    }

    pub fn show_tables(&mut self, subject: Subject, tables: Vec<Table>) {
        self.page = Some(Page::new(subject, self.plain_rows(&tables)));
    }

    /// After a change. A page about a plan that is gone is closed.
    pub fn refresh_page(&mut self) -> Result<()> {
        let Some(mut page) = self.page.take() else { return Ok(()) };
        if matches!(page.subject.book().0, "Crib" | "Unsaved work") {
            page.set_rows(self.rows(page.subject)?);
        } else if self.run.problem.is_none() {
            return Ok(());
        }
        self.page = Some(page);
        Ok(())
    }

    fn page_width(&self) -> usize {
        usize::from(self.screen.get().width.saturating_sub(4)).clamp(20, 140)
    }

    fn plain_rows(&self, tables: &[Table]) -> Vec<Row> {
        tables.iter().flat_map(|table| Row::of_table(table, [], self.page_width())).collect()
    }

    fn rows(&mut self, subject: Subject) -> Result<Vec<Row>> {
        match subject {
            Subject::Help => Ok(self.help_rows()),
            Subject::Drafts => Ok(self.draft_rows()),
            Subject::Combinations | Subject::Tools | Subject::Machines | Subject::Materials => {
                crib::rows(self, subject)
            }
            Subject::Plan | Subject::Features | Subject::Warnings | Subject::Shopping => self.detail_rows(subject),
            Subject::Counts | Subject::Pockets | Subject::Why | Subject::TradeOffs | Subject::Race => {
                compare::rows(self, subject)
            }
        }
    }

    fn help_rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for group in COMMANDS.chunk_by(|a, b| a.group == b.group) {
            rows.push(Row::new(group[0].group, Kind::Title));
            rows.extend(group.iter().map(|command| {
                let keys = self.keys.keys(command.action).collect::<Vec<_>>().join(" ");
                let line = format!("{keys:<10} {:<50} {}", command.help, command.name);
                Row { pick: Some(Pick::Command(command.action)), ..Row::new(line, Kind::Item) }
            }));
        }
        let marks = "The last column is the command's name in the config file. In the tool list, a number is a tool's \
            place in the combination on show, ! pins it and ~ marks an estimate. A key tool finishes every pocket; a \
            performance tool (perf) is wider, and clears some quickly. The mouse picks, scrolls, zooms and drags.";
        rows.extend(Row::of_table(&Table::new("Marks", &[], []).note(marks), [], self.page_width()));
        rows
    }

    fn draft_rows(&self) -> Vec<Row> {
        let paths = self.drafts.paths();
        let describe = |path| {
            Draft::read(path).map_or_else(
                |error| error.to_string(),
                |draft| format!("{}, at generation {}", draft.describe(), draft.generation),
            )
        };
        let table = Table::new(
            "Kept when the workbench ended",
            &["part"],
            paths.iter().map(|path: &std::path::PathBuf| vec![describe(path)]),
        );
        let table = if paths.is_empty() { table.note("There is none.") } else { table };
        Row::of_table(&table, paths.iter().map(|path| (Pick::Draft(path.clone()), String::new())), self.page_width())
    }

    fn detail_rows(&self, subject: Subject) -> Result<Vec<Row>> {
        let ((problem, plan), notation) = (self.planned()?, &self.config.notation);
        let tables = match subject {
            Subject::Features => vec![notation.pocket_table(&problem, &plan)],
            Subject::Warnings => {
                let unfinished = plan
                    .unfinished
                    .iter()
                    .map(|each| format!("{}: {}", self.job.part.pockets()[each.pocket].name, each.reason));
                let warnings = problem.warnings.iter().chain(&plan.warnings).map(|warning| format!("- {warning}"));
                let uncut = notation.uncut_table(&problem, &plan);
                vec![
                    Table { notes: warnings.collect(), ..Table::new("Assumed, or to be checked", &[], []) },
                    Table { notes: unfinished.chain(uncut.notes).collect(), ..Table::new(uncut.title, &[], []) },
                ]
            }
            _ => vec![
                notation.tool_table(&problem, &plan, "Tools, in cutting order"),
                notation.cutting_table(&problem, &plan.tools),
                notation.time_table(&problem, &plan),
            ],
        };
        Ok(self.plain_rows(&tables))
    }

    fn show_set(&mut self, tools: &[usize]) {
        (self.run.chosen, self.page) = (Chosen::ByHand(self.job.tools.ids(tools)), None);
    }

    fn restore(&mut self, path: &std::path::Path) -> Result<()> {
        let draft = Draft::read(path)?;
        let work = Work { job: draft.job.open()?, drawing: None };
        self.open("bringing back unsaved work", work, draft.chosen.clone().map(Chosen::ByHand).unwrap_or_default())?;
        (self.run.wanted, self.restored) = (draft.generation, Some(path.to_owned()).filter(|path| path.exists()));
        self.say(format!("Brought back the work on {}.", draft.describe()));
        Ok(())
    }

    fn discard(&mut self, path: &std::path::Path) -> Result<()> {
        let (contents, path) = (crate::files::read(path)?, path.to_owned());
        std::fs::remove_file(&path).map_err(|error| Error::io("remove it", &path, &error))?;
        let put_back = Box::new(move |_: &_| crate::files::write(&path, &contents, crate::files::Existing::Replace));
        self.remember(super::app::Undo { what: "discarding unsaved work".into(), work: None, crib: Some(put_back) });
        self.say(format!("Discarded. {} undoes it.", self.keys.key(Action::Undo)));
        self.refresh_page()
    }
}

pub fn act(app: &mut App, action: Action) -> Result<()> {
    let Some(page) = &mut app.page else { return Ok(()) };
    let (subject, pick) = (page.subject, page.current().and_then(|row| row.pick.clone()));
    match (action, pick) {
        (Action::Close, _) if !page.filter.is_empty() => {
            page.filter.clear();
            page.arrange();
        }
        (Action::Close, _) => app.page = None,
        (Action::Filter, _) => forms::job::filter(app),
        (Action::NextPane | Action::Right, _) if subject.beside(true) != subject => {
            app.open_page(subject.beside(true))?
        }
        (Action::PreviousPane | Action::Left, _) if subject.beside(false) != subject => {
            app.open_page(subject.beside(false))?
        }
        (Action::Choose, Some(Pick::Command(action))) => {
            app.page = None;
            app.act(action);
        }
        (Action::Choose, Some(Pick::Draft(path))) => app.restore(&path)?,
        (Action::Remove, Some(Pick::Draft(path))) => app.discard(&path)?,
        (Action::Choose, Some(Pick::Set(tools))) => app.show_set(&tools),
        (Action::Choose, Some(Pick::Pocket(pocket, tools))) => {
            app.planned()?.0.check_choice(&tools)?;
            app.show_set(&tools);
            app.features.point_at(Some(pocket));
            app.focus = Pane::Features;
            app.viewport.show_one();
        }
        (Action::Choose, Some(Pick::TradeOff(point))) => {
            app.show_set(&point.tools);
            app.change(format!("planning for least {}", text::name_of(&point.goal)), |job| {
                job.settings.goal = point.goal
            });
        }
        (Action::Choose | Action::Add | Action::Edit | Action::Remove, pick) => crib::act(app, subject, action, pick)?,
        _ => {
            let rows = page.len();
            page.cursor.moved(action, rows);
        }
    }
    Ok(())
}

//! The pages that hold one set of tools against others.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::plan::advice::Alternative;
use crate::plan::study::PocketStudy;
use crate::plan::{Plan, Problem};
use crate::reach::Watcher;
use crate::report::Notation;
use crate::toolpath::race;
use crate::tui::app::App;
use crate::tui::commands::Action;
use crate::tui::page::{Kind, Pick, Row, Subject};

pub fn rows(app: &mut App, subject: Subject) -> Result<Vec<Row>> {
    let ((problem, plan), notation, width) = (app.planned()?, app.config.notation.clone(), app.page_width());
    let set = |tools: &Vec<usize>| (Pick::Set(tools.clone()), String::new());
    let note = |words: String| Ok(vec![Row::new(words, Kind::Note)]);
    match subject {
        _ if problem.optimum().is_none() => note("There is nothing to compare, since no pocket can be planned.".into()),
        Subject::Counts => {
            let sets = problem.by_count.iter().map(|(_, proof)| set(&proof.best.tools));
            Ok(Row::of_table(&notation.count_table(&problem), sets, width))
        }
        Subject::Why => {
            let optimum =
                problem.optimum().filter(|best| best.tools != plan.tools).map(|best| problem.plan(&best.tools));
            let optimum = optimum.map(|best| Alternative { name: "the optimum".into(), fails: 0, plan: best });
            let others: Vec<Alternative> = optimum.into_iter().chain(problem.alternatives(&plan)).collect();
            let sets = [&plan.tools].into_iter().chain(others.iter().map(|other| &other.plan.tools)).map(set);
            Ok(Row::of_table(&notation.why_table(&problem, &plan, &others), sets, width))
        }
        Subject::TradeOffs | Subject::Race if !problem.is_shop() => note(format!(
            "Only the shop model compares sets by time and cost. {} on the bench switches to it.",
            app.keys.key(Action::Model)
        )),
        _ => {
            let studied = Arc::clone(&problem);
            let study = move |watcher: &dyn Watcher| match subject {
                Subject::Pockets => Ok(pockets(&studied, &notation, width)),
                Subject::Race => raced(&studied, &plan, &notation, width, watcher),
                _ => Ok(trade_offs(&studied, &notation, width, watcher)),
            };
            app.drop_page_tasks_but(None);
            app.in_background("Comparing", study, move |app, rows| {
                let is_current = app.run.problem.as_ref().is_some_and(|now| Arc::ptr_eq(now, &problem));
                let page = app.page.as_mut().filter(|page| is_current && page.subject == subject);
                if let Some(page) = page {
                    page.set_rows(rows);
                }
                Ok(())
            });
            app.bind_task_to(subject);
            Ok(Vec::new())
        }
    }
}

/// The conclusions come before the list, which may be long.
fn pockets(problem: &Problem, notation: &Notation, width: usize) -> Vec<Row> {
    let Some(study) = PocketStudy::new(problem) else { return Vec::new() };
    let picks = study.pockets.iter().map(|best| (Pick::Pocket(best.pocket, best.own.tools.clone()), String::new()));
    let mut rows = Row::of_table(&notation.study_table(problem, &study), picks, width);
    rows[1..].sort_by_key(|row| row.kind != Kind::Note);
    rows
}

fn trade_offs(problem: &Problem, notation: &Notation, width: usize, watcher: &dyn Watcher) -> Vec<Row> {
    let points = problem.trade_offs(watcher);
    let mut table = notation.trade_off_table(problem, &points.entries);
    table.notes.extend(points.warning("trade-offs"));
    table.columns.insert(0, (String::new(), false));
    table.rows.iter_mut().enumerate().for_each(|(place, row)| row.insert(0, crate::tui::view::plot_mark(place).into()));
    Row::of_table(&table, points.entries.into_iter().map(|point| (Pick::TradeOff(point), String::new())), width)
}

fn raced(problem: &Problem, plan: &Plan, notation: &Notation, width: usize, watcher: &dyn Watcher) -> Result<Vec<Row>> {
    let timed = race::run(problem, plan, watcher).ok_or_else(Error::cancelled)?;
    let mut table = race::table(problem, plan, &timed.entries, notation).note(if timed.entries.is_empty() {
        "No set of this many tools finishes the part."
    } else {
        "Estimates can misplace sets that are a few per cent apart. These minutes are measured on each set's toolpaths."
    });
    table.notes.extend(timed.warning("sets to time"));
    Ok(Row::of_table(&table, timed.entries.into_iter().map(|set| (Pick::Set(set.tools), String::new())), width))
}

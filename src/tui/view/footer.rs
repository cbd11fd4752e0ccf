//! Under the panes: a line that explains, and two lines of hints.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;

use super::canvas::{Canvas, Span, beyond, row};
use super::{form, population};
use crate::tui::app::{App, Message, Pane};
use crate::tui::commands::Action::{self, *};
use crate::tui::form::{Entry, Form};
use crate::tui::mouse::Target;
use crate::tui::page::Subject;
use crate::tui::run::Pace;
use crate::{report, text};

/// A key's name, what it does, and what a click on it does.
type Hint = (String, &'static str, Target);

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let app = canvas.app;
    let area = beyond(area, 1, 0);
    match &app.form {
        Some(open) if open.is_live => {
            let label = canvas.text(area, 0, "Filter: ", app.theme.focus);
            form::draw_entry(canvas, beyond(row(area, 0), label.width.into(), 0), &open.fields[0].entry, true);
        }
        Some(_) => {}
        None => draw_explanation(canvas, area),
    }
    if let Some(open) = &app.form {
        canvas.app.mouse.targets.borrow_mut().clear();
        return draw_hints(canvas, row(area, 2), form_hints(open), 1);
    }
    let hints = |list: Vec<(Action, &'static str)>| {
        list.into_iter().map(|(action, word)| (key_name(app, action), word, Target::Hint(action))).collect()
    };
    draw_hints(canvas, row(area, 1), hints(local_hints(app)), 0);
    draw_hints(canvas, row(area, 2), hints(main_hints(app)), 2);
}

fn key_name(app: &App, action: Action) -> String {
    match action {
        MoreTools => format!("{}/{}", app.keys.key(action), app.keys.key(FewerTools)),
        ZoomIn => format!("{}/{}", app.keys.key(action), app.keys.key(ZoomOut)),
        Down => format!("{}/{}", app.keys.key(Up), app.keys.key(action)),
        _ => app.keys.key(action),
    }
}

/// Those that do not fit are dropped from the end, but never the last `kept`.
fn draw_hints(canvas: &mut Canvas, mut area: Rect, mut hints: Vec<Hint>, kept: usize) {
    let width = |hints: &[Hint]| hints.iter().map(|(key, word, _)| text::width(key) + word.len() + 3).sum::<usize>();
    while hints.len() > kept && width(&hints) > usize::from(area.width) + 2 {
        hints.remove(hints.len() - kept - 1);
    }
    for (key, word, target) in hints {
        let columns = text::width(&key) + word.len() + 1;
        canvas.spans(area, 0, [(key, canvas.app.theme.focus), (format!(" {word}"), canvas.app.theme.text)]);
        canvas.target(Rect { width: area.width.min(columns as u16), ..area }, target);
        area = beyond(area, columns + 2, 0);
    }
}

fn main_hints(app: &App) -> Vec<(Action, &'static str)> {
    if app.page.is_some() {
        return vec![
            (Close, "close"),
            (Down, "move"),
            (Filter, "search"),
            (Undo, "undo"),
            (Help, "help"),
            (Quit, "quit"),
        ];
    }
    let run = if app.run.pace == Pace::Paused { "run" } else { "pause" };
    vec![
        (Step, "step"),
        (Back, "back"),
        (Run, run),
        (MoreTools, "tools"),
        (Save, "save"),
        (Crib, "crib"),
        (Open, "open"),
        (Model, "model"),
        (Compare, "compare"),
        (Details, "details"),
        (Export, "export"),
        (Settings, "settings"),
        (Machine, "machine"),
        (Optimum, "optimum"),
        (Undo, "undo"),
        (Help, "help"),
        (Quit, "quit"),
    ]
}

fn local_hints(app: &App) -> Vec<(Action, &'static str)> {
    if let Some(page) = &app.page {
        let own: &[_] = match page.subject {
            Subject::Help => &[(Choose, "do it")],
            Subject::Drafts => &[(Choose, "bring back"), (Remove, "discard")],
            Subject::Combinations => &[
                (Choose, "open"),
                (Edit, "rename"),
                (Remove, "remove"),
                (ExportCrib, "export crib"),
                (ImportCrib, "import"),
            ],
            Subject::Tools => {
                &[(Choose, "plan with these"), (Add, "add"), (Edit, "edit"), (Remove, "remove"), (ImportCrib, "import")]
            }
            Subject::Machines | Subject::Materials => {
                &[(Choose, "use"), (Edit, "edit"), (Add, "copy"), (Remove, "remove")]
            }
            Subject::Counts | Subject::Pockets | Subject::Why | Subject::TradeOffs | Subject::Race => {
                &[(Choose, "show this set")]
            }
            Subject::Plan | Subject::Features | Subject::Warnings | Subject::Shopping => {
                &[(Save, "save"), (Export, "export")]
            }
        };
        return (page.subject.book().1.len() > 1)
            .then_some((NextPane, "next tab"))
            .into_iter()
            .chain(own.iter().copied())
            .collect();
    }
    let own: &[_] = match app.focus {
        Pane::Tools => &[
            (Choose, "pick"),
            (Toggle, "on/off"),
            (Pin, "pin"),
            (Edit, "edit"),
            (Add, "add"),
            (Filter, "filter"),
            (Remove, "remove"),
            (Sort, "sort"),
            (Loops, "loops"),
        ],
        Pane::Features => &[
            (Toggle, "on/off"),
            (Choose, "look"),
            (Edit, "edit"),
            (Filter, "filter"),
            (Sort, "sort"),
            (ToggleAll, "all"),
            (SavePart, "save part"),
        ],
        Pane::Preview => &[
            (ZoomIn, "zoom"),
            (Fit, "fit"),
            (Stock, "stock"),
            (Loops, "loops"),
            (Toolpaths, "toolpaths"),
            (Down, "pan"),
            (Glyphs, "glyphs"),
        ],
        Pane::Progress => &[
            (Down, "chromosome"),
            (FlatOut, "flat out"),
            (Jump, "go to"),
            (Reseed, "new seed"),
            (Optimum, "optimum"),
            (Edit, "edit"),
        ],
    };
    let reading = app.drawing.as_ref().map(|_| (Reading, "layers"));
    [(NextPane, "pane")].into_iter().chain(reading).chain(own.iter().copied()).collect()
}

fn form_hints(form: &Form) -> Vec<Hint> {
    let hint = |name: &str, word: &'static str, code: KeyCode| (name.to_owned(), word, Target::FormKey(code.into()));
    let replace =
        ("Ctrl-R".into(), "replace it", Target::FormKey(KeyEvent::new(KeyCode::Char('r'), KeyModifiers::CONTROL)));
    let hints = [
        form.fault.as_ref().is_some_and(|fault| fault.is_taken()).then_some(replace),
        Some(hint("Enter", "done", KeyCode::Enter)),
        form.is_completing().then(|| hint("Up/Down", "choose", KeyCode::Down)),
        form.is_completing().then(|| hint("Tab", "complete", KeyCode::Tab)),
        (form.fields.len() > 1).then(|| hint("Tab", "next field", KeyCode::Tab)),
        matches!(form.fields[form.at].entry, Entry::Choice(..)).then(|| hint("Left/Right", "change", KeyCode::Right)),
        Some(hint("Esc", "close", KeyCode::Esc)),
    ];
    hints.into_iter().flatten().collect()
}

/// A long one grows upwards, over the panes' bottom border.
fn draw_explanation(canvas: &mut Canvas, area: Rect) {
    let (app, width) = (canvas.app, usize::from(area.width));
    let ((words, style), most) = match (app.tasks.front(), &app.message) {
        (Some(task), _) => ((format!("{}… {} cancels.", task.what, app.keys.key(Cancel)), app.theme.warning), 1),
        (_, Some(Message::Fault(fault))) => ((fault.clone(), app.theme.error), 6),
        (_, Some(Message::Note(note))) => ((note.clone(), app.theme.good), 4),
        _ => (explanation(app).unwrap_or_default(), 2),
    };
    let mut lines = text::wrap(words.trim(), width);
    let count = lines.len().min(most).min(usize::from(area.y) + 1);
    let last = lines.split_off(count - 1).join(" ");
    let top = area.y + 1 - count as u16;
    let place =
        Rect { x: 0, y: top, width: area.width + area.x, height: count as u16 }.intersection(canvas.buffer.area);
    canvas.clear(place);
    lines
        .iter()
        .chain([&last])
        .enumerate()
        .for_each(|(line, words)| _ = canvas.text(beyond(place, 1, 0), line, words, style));
}

/// About what is under the cursor or, until a key has moved one, about the plan.
fn explanation(app: &App) -> Option<Span> {
    let plain = |words: String| (words, app.theme.text);
    if let Some(page) = &app.page {
        return page.current().map(|row| plain(row.detail.clone()));
    }
    match app.focus {
        Pane::Tools if app.is_browsing => {
            let (problem, tool) = (app.run.problem.as_ref()?, app.tools.current()?);
            Some(plain(format!("{}. {}", app.job.tools[tool].label(app.unit()), problem.why_role(tool))))
        }
        Pane::Features => about_pocket(app, app.features.current()?),
        Pane::Progress => population::ancestry(app).map(plain).or_else(|| about_plan(app)),
        _ => about_plan(app),
    }
}

fn about_pocket(app: &App, place: usize) -> Option<Span> {
    let (pocket, unit, problem, plan) =
        (&app.job.part.pockets()[place], app.unit(), app.run.problem.as_ref()?, app.run.plan()?);
    let facts = format!(
        "{}: {}, {} to {} down.",
        pocket.name,
        unit.area(pocket.region.area()),
        unit.number(pocket.top),
        unit.length(pocket.depth)
    );
    Some(match (plan.why_unfinished(place), plan.pocket(place)) {
        (Some(reason), _) => (format!("{} is unfinished. {reason}", pocket.name), app.theme.warning),
        (_, Some(cut)) => (
            format!("{facts} {} in {}.", report::ids(problem, &cut.tools()), text::duration(cut.effort().minutes())),
            app.theme.text,
        ),
        _ => (format!("{facts} Switched off. {}", text::sentence(&pocket.note)), app.theme.text),
    })
}

fn about_plan(app: &App) -> Option<Span> {
    let (problem, plan) = (app.run.problem.as_ref()?, app.run.plan()?);
    let counted = |count: usize, noun: &str| (count > 0).then(|| text::counted(count, noun));
    let doubts = [
        counted(plan.unfinished.len(), "unfinished pocket"),
        counted(problem.warnings.len() + plan.warnings.len(), "warning"),
    ];
    let doubts = Some(doubts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|doubts| !doubts.is_empty());
    let rival = app.run.rival.as_ref().map(|rival| {
        let gain = rival
            .saving
            .map_or_else(|| "leaves less stock".into(), |saving| format!("saves {}", text::percent(saving)));
        format!("The shop model ({}) has a better set: {} {gain}.", app.keys.key(Model), rival.tools.join(" "))
    });
    let doubts = doubts.map(|doubts| format!("{doubts} ({}).", app.keys.key(Warnings)));
    let style = if plan.unfinished.is_empty() { app.theme.text } else { app.theme.warning };
    Some((doubts.into_iter().chain(rival).collect::<Vec<_>>().join(" "), style))
}

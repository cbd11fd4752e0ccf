//! The GA's progress: where the run is, the set on show, and the best and mean of each generation.

use ratatui::layout::Rect;
use ratatui::widgets::{Sparkline, Widget};

use super::canvas::{Canvas, beyond};
use super::population;
use crate::plan::{Plan, Problem};
use crate::search::genetic::{Ending, Generation};
use crate::tui::app::{App, Pane};
use crate::tui::commands::Action;
use crate::tui::run::{Chosen, Pace};
use crate::{report, text};

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let (app, run, theme) = (canvas.app, &canvas.app.run, &canvas.app.theme);
    let inner = canvas.pane(area, Pane::Progress, &format!("seed {}", app.job.settings.genetic.seed));
    let inner = Rect { width: inner.width.saturating_sub(2), ..beyond(inner, 1, 0) };
    let Some(problem) = &run.problem else { return draw_waiting(canvas, inner) };
    if problem.optimum().is_none() {
        let advice =
            format!("No pocket can be planned, so there is no run. {} says why.", app.keys.key(Action::Warnings));
        return text::wrap(&advice, inner.width.into())
            .iter()
            .enumerate()
            .for_each(|(line, words)| _ = canvas.text(inner, line, words, theme.warning));
    }
    let Some(generation) = run.generation() else { return };
    let state = match (generation.ending, run.pace) {
        (Some(Ending::Limit), _) => "finished",
        (Some(Ending::Settled), _) => "settled",
        (_, Pace::Paused) => "paused",
        _ => "running",
    };
    let number = format!("Generation {} of {}", generation.number, app.job.settings.genetic.generations);
    canvas.spans(inner, 0, [(number, theme.text.bold()), (format!("  {state}"), theme.text)]);
    if let Some(plan) = run.plan() {
        draw_plan(canvas, inner, problem, plan);
    }
    let has_population = inner.height >= 9;
    let height = match inner.height {
        ..7 => 1,
        7..9 => 2,
        rows => ((rows - 5) / 4).clamp(1, 3),
    };
    let history = &run.generations[..=generation.number];
    type Figure = fn(&Generation) -> f64;
    let series: [(&str, Figure); 2] = [("best", |each| each.best().objective), ("mean", |each| each.mean)];
    for (place, (name, value)) in series.into_iter().enumerate() {
        let area = beyond(inner, 0, 3 + place * usize::from(height));
        draw_series(
            canvas,
            Rect { height: height.min(area.height), ..area },
            problem,
            name,
            &history.iter().map(value).collect::<Vec<_>>(),
        );
    }
    if has_population {
        population::draw(canvas, beyond(inner, 0, 3 + 2 * usize::from(height)), problem, generation);
    }
}

fn draw_waiting(canvas: &mut Canvas, area: Rect) {
    let (app, (done, total)) = (canvas.app, canvas.app.run.progress);
    let key = |action: Action| app.keys.key(action);
    if app.run.is_cancelled {
        canvas.text(area, 0, "Cancelled", app.theme.warning);
        canvas.text(area, 1, &format!("{} computes it again.", key(Action::Run)), app.theme.text);
        return;
    }
    let pockets = app.job.part.pockets().len();
    let doing = if total > 0 && done == total {
        "Searching for the optimum".into()
    } else {
        format!("Computing reach: {done} of {pockets} pockets")
    };
    let width = usize::from(area.width);
    canvas.text(area, 0, &doing, app.theme.text.bold());
    canvas.spans(
        area,
        1,
        [
            ("█".repeat(width * done / pockets), app.theme.good),
            ("·".repeat(width - width * done / pockets), app.theme.dim),
        ],
    );
    canvas.text(area, 2, &format!("{} cancels.", key(Action::Cancel)), app.theme.text);
}

fn draw_plan(canvas: &mut Canvas, area: Rect, problem: &Problem, plan: &Plan) {
    let (app, theme) = (canvas.app, &canvas.app.theme);
    let standing = problem.standing(plan);
    let style = if problem.is_proven_best(plan) { theme.good } else { theme.warning };
    let taken = canvas.text_at_right(area, 2, &standing, style).width;
    let objective =
        format!("{} {}", report::objective_name(problem), app.config.notation.objective(problem, plan.objective));
    canvas.text(Rect { width: area.width.saturating_sub(taken + 1), ..area }, 2, &objective, theme.text);

    let figures = app.config.notation.time_and_cost(plan);
    let tools = plan
        .tools
        .iter()
        .enumerate()
        .map(|(place, &tool)| (format!(" {}", app.job.tools[tool].id), theme.tool(place).bold()));
    let spans: Vec<_> = [(origin(app, plan), theme.text)].into_iter().chain(tools).collect();
    let has_room =
        spans.iter().map(|(words, _)| text::width(words)).sum::<usize>() + text::width(&figures) < area.width.into();
    canvas.spans(area, 1, spans);
    if has_room {
        canvas.text_at_right(area, 1, &figures, theme.text);
    } else if area.width > 44 {
        canvas.text_at_right(area, 0, &text::duration(plan.effort.minutes()), theme.text);
    }
}

fn origin(app: &App, plan: &Plan) -> String {
    match app.run.chosen {
        Chosen::Member(0) => "Its best:".into(),
        Chosen::Member(rank) => format!("No. {}:", rank + 1),
        Chosen::Optimum => "Exact:".into(),
        Chosen::ByHand(_)
            if app.safe.saved.as_ref().is_some_and(|saved| saved.tools == app.job.tools.ids(&plan.tools)) =>
        {
            "Saved:".into()
        }
        Chosen::ByHand(_) => "Picked:".into(),
    }
}

/// Heights are the square root of the gap to the optimum, so that small late gains still show.
/// The lowest bar is the optimum, and nothing else.
fn draw_series(canvas: &mut Canvas, area: Rect, problem: &Problem, name: &str, values: &[f64]) {
    let (app, last) = (canvas.app, usize::from(area.height.saturating_sub(1)));
    let optimum = problem.optimum().map_or(0.0, |best| best.objective);
    let latest = values.last().copied().unwrap_or(optimum);
    canvas.text(area, last, name, app.theme.text);
    canvas.text_at_right(area, last, &text::gap(latest, optimum), app.theme.text);
    let bars = Rect { width: area.width.saturating_sub(14), ..beyond(area, 5, 0) };
    let (width, levels) = (usize::from(bars.width), 8 * u64::from(bars.height));
    let worst = values.iter().copied().fold(optimum, f64::max);
    let level = |value: f64| match value - optimum {
        gap if gap <= optimum * 1e-9 => 1,
        gap => 2 + ((gap / (worst - optimum)).sqrt() * (levels as f64 - 2.0)).round() as u64,
    };
    let span = (app.job.settings.genetic.generations + 1).min(width.max(values.len()));
    let heights: Vec<u64> = (0..width)
        .filter_map(|column| values.get(((column + 1) * span - 1) / width))
        .map(|&value| level(value))
        .collect();
    let style = if name == "best" { app.theme.good } else { app.theme.warning };
    Sparkline::default().data(heights).max(levels).style(style).render(bars, &mut canvas.buffer);
}

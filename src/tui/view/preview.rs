//! The preview: the picture, its legend and its scale bar.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::{Canvas, Span};
use super::picture::{Ink, Picture};
use super::viewport::Lens;
use crate::text;
use crate::tui::app::{App, Pane};
use crate::tui::theme::Theme;
use crate::units::Unit;

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let (app, viewport) = (canvas.app, &canvas.app.viewport);
    let inner = canvas.pane(area, Pane::Preview, &subject(app));
    let lens = viewport.lens(app, Rect { height: inner.height.saturating_sub(1), ..inner });
    if lens.area.is_empty() {
        return;
    }
    let chosen = app.features.current().filter(|_| app.focus == Pane::Features && !viewport.shows_one);
    let key = (lens, chosen.or(viewport.alone(app)), viewport.shows_one, viewport.stage);
    let mut kept = viewport.picture.borrow_mut();
    kept.take_if(|(old, _)| *old != key);
    let (_, picture) = kept.get_or_insert_with(|| (key, Picture::new(app, &lens, chosen)));
    for (at, &(symbol, ink)) in lens.area.positions().zip(&picture.0).filter(|(_, (symbol, _))| *symbol != ' ') {
        canvas.buffer[at].set_char(symbol).set_style(style(&app.theme, ink));
    }
    canvas.spans(inner, lens.area.height.into(), legend(app, inner.width.into()));
    canvas.footnote(area, &scale_bar(&lens, app.unit()));
}

fn style(theme: &Theme, ink: Ink) -> Style {
    match ink {
        Ink::Blank | Ink::Faint => theme.dim,
        Ink::Bulk => theme.tool(0),
        Ink::Cut(place) | Ink::Speck(place) => theme.tool(place.into()),
        Ink::Wall => theme.wall,
        Ink::Left => theme.left,
        Ink::Path => theme.path,
        Ink::Chosen => theme.text.patch(theme.path).reversed(),
    }
}

fn subject(app: &App) -> String {
    let viewport = &app.viewport;
    let id = |tool: usize| app.job.tools[tool].id.as_str();
    let stage = viewport.stage.zip(app.run.plan()).map(|(stage, plan)| {
        match plan.tools[..stage.min(plan.tools.len())].last() {
            Some(&last) => format!("after {}", id(last)),
            None => "before any tool".into(),
        }
    });
    let words = [
        viewport.alone(app).map(|pocket| app.job.part.pockets()[pocket].name.clone()),
        stage,
        app.tools.current().filter(|_| viewport.shows_loops).map(|tool| format!("loops of {}", id(tool))),
        viewport.shows_toolpaths.then(|| "toolpaths".into()),
    ];
    words.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn legend(app: &App, width: usize) -> Vec<Span> {
    let (Some(problem), Some(plan)) = (&app.run.problem, app.run.plan()) else { return Vec::new() };
    let done = app.viewport.stage.unwrap_or(usize::MAX).min(plan.tools.len());
    let cleared: f64 = match app.viewport.alone(app) {
        Some(pocket) => {
            let cuts = plan
                .pocket(pocket)
                .into_iter()
                .flat_map(|cut| &cut.cuts)
                .filter(|cut| plan.tools[..done].contains(&cut.tool));
            cuts.map(|cut| cut.area / problem.table[pocket].target_area).sum()
        }
        None => plan.totals[..done].iter().map(|total| total.share).sum(),
    };
    let entry =
        |ink: Ink, words: String| (format!(" {0}{0} {words}", ink.swatch(app.config.glyphs)), style(&app.theme, ink));
    let entries = |with_sizes: bool| {
        let name = |tool: usize| {
            if with_sizes { app.job.tools[tool].label(app.unit()) } else { text::cut(&app.job.tools[tool].id, 8) }
        };
        let tools = plan.tools[..done].iter().enumerate().map(|(place, &tool)| entry(Ink::of_tool(place), name(tool)));
        tools.chain([entry(Ink::Left, format!("left {}", text::percent(1.0 - cleared)))]).collect::<Vec<Span>>()
    };
    Some(entries(true))
        .filter(|all| all.iter().map(|(words, _)| text::width(words)).sum::<usize>() <= width)
        .unwrap_or_else(|| entries(false))
}

/// The longest round length that takes at most a third of the width. It runs from tick to tick.
fn scale_bar(lens: &Lens, unit: Unit) -> String {
    let most = (f64::from(lens.area.width) / 3.0).clamp(2.0, 30.0) * lens.cell / unit.millimetres();
    let decade = 10f64.powf(most.log10().floor());
    let length = [5.0, 2.0].map(|digit| digit * decade).into_iter().find(|&length| length <= most).unwrap_or(decade)
        * unit.millimetres();
    format!("├{}┤ {}", "─".repeat(((length / lens.cell).round() as usize).saturating_sub(1)), unit.length(length))
}

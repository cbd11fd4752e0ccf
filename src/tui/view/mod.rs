//! Drawing the state: one file for each pane, each with a plain render function.

mod canvas;
mod features;
mod footer;
mod form;
mod page;
mod picture;
mod plot;
mod population;
mod preview;
mod progress;
mod tools;
mod viewport;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use self::canvas::Canvas;
pub use self::plot::mark as plot_mark;
pub use self::viewport::Viewport;
use super::app::{App, Pane};
use crate::{report, text};

/// Below this, only the pane that has the focus is drawn.
const SMALLEST_BENCH: (u16, u16) = (64, 16);
/// From this height on, the population is always on show.
const TALL: u16 = 40;

pub fn draw(app: &App, area: Rect) -> Buffer {
    app.screen.set(area);
    let mut canvas = Canvas::new(app, area);
    let [header, body, footer] = Layout::vertical([Length(1), Fill(1), Length(3)]).areas(area);
    draw_header(&mut canvas, header);
    match &app.page {
        Some(page) => page::draw(&mut canvas, body, page),
        None => draw_bench(&mut canvas, body),
    }
    footer::draw(&mut canvas, footer);
    if let Some(open) = app.form.as_ref().filter(|open| !open.is_live) {
        form::draw(&mut canvas, body, open);
    }
    canvas.finish()
}

fn draw_header(canvas: &mut Canvas, area: Rect) {
    let (app, room) = (canvas.app, usize::from(area.width).saturating_sub(11));
    let mut phrases = report::headline(&app.job, app.unit());
    phrases[0] = text::cut(&phrases[0], (room / 3).max(12));
    while phrases.len() > 1 && text::width(&phrases.join(" · ")) > room {
        phrases.pop();
    }
    canvas.spans(area, 0, [(" millpick  ".into(), app.theme.focus), (phrases.join(" · "), app.theme.text)]);
}

fn draw_bench(canvas: &mut Canvas, area: Rect) {
    let app = canvas.app;
    let mut panes = [(app.focus, area)].to_vec();
    if area.width >= SMALLEST_BENCH.0 && area.height >= SMALLEST_BENCH.1 {
        let is_wide = app.focus == Pane::Progress && area.height < TALL;
        let progress_height = match area.height {
            TALL.. => area.height / 3 + 2,
            height if is_wide => height * 3 / 5,
            height => 7 + 2 * u16::from(height >= 28),
        };
        let [top, bottom] = Layout::vertical([Fill(1), Length(progress_height)]).areas(area);
        let columns = Layout::horizontal([Length((area.width * 3 / 10).clamp(31, 56)), Fill(1)]);
        let ([lists, _], [_, preview]) = (columns.areas(if is_wide { top } else { area }), columns.areas(top));
        let tools_height = (app.job.tools.len() as u16 + 3).max(6).min(
            lists.height.div_ceil(2).max(lists.height.saturating_sub(app.job.part.pockets().len().min(999) as u16 + 4)),
        );
        let [tools, features] = Layout::vertical([Length(tools_height), Fill(1)]).areas(lists);
        let progress = if is_wide { bottom } else { columns.areas::<2>(bottom)[1] };
        panes = vec![
            (Pane::Tools, tools),
            (Pane::Features, features),
            (Pane::Preview, preview),
            (Pane::Progress, progress),
        ];
    }
    for (pane, area) in panes {
        match pane {
            Pane::Tools => tools::draw(canvas, area),
            Pane::Features => features::draw(canvas, area),
            Pane::Preview => preview::draw(canvas, area),
            Pane::Progress => progress::draw(canvas, area),
        }
    }
}

//! The line above every screen, which names the job.

use ratatui::layout::Rect;

use super::{screens::Context, widgets::Canvas};
use crate::{report, text};

pub fn draw(canvas: &mut Canvas, area: Rect, context: Context) {
    const TITLE: &str = " millpick  ";
    let job = context.state.job();
    let room = usize::from(area.width).saturating_sub(TITLE.len());
    let mut phrases = report::headline(&job.batch, &job.settings, context.unit());
    phrases[0] = text::cut(&phrases[0], (room / 3).max(12));
    while phrases.len() > 1 && text::width(&phrases.join(" · ")) > room {
        phrases.pop();
    }
    let theme = &context.look.theme;
    canvas.spans(
        area,
        0,
        [
            (TITLE.into(), theme.focus),
            (phrases.join(" · "), theme.text),
        ],
    );
}

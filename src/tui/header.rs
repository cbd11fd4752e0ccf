//! The line above every screen, which names the job.

use ratatui::layout::Rect;

use super::{screens::Context, widgets::Canvas};
use crate::{report, session::Scope, text};

pub fn draw(canvas: &mut Canvas, area: Rect, scope: Scope, context: Context) {
    const TITLE: &str = " millpick  ";
    let job = context.state.job();
    let room = usize::from(area.width).saturating_sub(TITLE.len());
    let settings = &job.settings;
    let mut phrases = match scope {
        Scope::Roughing => report::headline(&job.batch, settings, context.unit()),
        Scope::Whole => vec![
            job.batch.name.clone(),
            "the whole part".into(),
            format!("least {}", text::name_of(&settings.goal)),
        ],
    };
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

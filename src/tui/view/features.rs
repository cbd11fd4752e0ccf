//! The sub-features, as a tree.

use ratatui::layout::Rect;

use super::canvas::{Canvas, beyond, row};
use super::tools::{finish_row, footnote};
use crate::tui::app::Pane;
use crate::tui::lists::FEATURE_SORTS;
use crate::tui::mouse::Target;
use crate::{report, text};

/// The box before a name, and the depth and state after it.
const FIXED: usize = 20;
const TOOLS: usize = 14;

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let app = canvas.app;
    let (list, theme, part, plan) = (&app.features, &app.theme, &app.job.part, app.run.plan());
    let inner = canvas.pane(area, Pane::Features, "");
    let tools_width = if usize::from(inner.width) >= FIXED + TOOLS + 9 { TOOLS } else { 0 };
    let name_width = usize::from(inner.width).saturating_sub(FIXED + tools_width);
    let columns = |name: &str, depth: &str, state: &str, tools: &str| {
        let tools = text::padded(&format!(" {tools}"), tools_width, false);
        [text::padded(name, name_width, false), text::padded(depth, 7, true), text::padded(state, 8, true), tools]
            .concat()
    };
    let has_heading = inner.height > 3;
    if has_heading {
        canvas.text(inner, 0, &format!("     {}", columns("name", "depth", "cleared", "tools")), theme.dim);
    }
    let body = beyond(inner, 0, has_heading.into());
    for (line, at) in list.cursor.window(list.rows.len(), body.height.into()).enumerate() {
        let (place, pocket) = (list.rows[at], &part.pockets()[list.rows[at]]);
        let cut = plan.and_then(|plan| plan.pocket(place));
        let (state, style) = match cut {
            _ if !pocket.selected => (if pocket.note.contains("drill") { "drill" } else { "off" }.into(), theme.dim),
            _ if plan.is_some_and(|plan| plan.why_unfinished(place).is_some()) => ("! uncut".into(), theme.warning),
            _ => (cut.map(|cut| text::percent(cut.coverage)).unwrap_or_default(), theme.text),
        };
        let tools = cut.map(|cut| cut.tools()).unwrap_or_default();
        let tools = app.run.problem.as_ref().map(|problem| report::ids(problem, &tools)).unwrap_or_default();
        let name = match part.ancestors(place).count() {
            0 => pocket.name.clone(),
            level => format!("{}└{}", " ".repeat(level.min(4) - 1), pocket.name),
        };
        let figures = columns(&name, &app.unit().number(pocket.depth), &state, &tools);
        canvas.text(body, line, &format!(" [{}] {figures}", if pocket.selected { 'x' } else { ' ' }), style);
        finish_row(canvas, row(body, line), Pane::Features, list, at);
        canvas.target(Rect { width: 4, ..row(body, line) }, Target::Checkbox(Pane::Features, at));
    }
    footnote(canvas, area, list, &FEATURE_SORTS);
}

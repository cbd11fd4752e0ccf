//! The tool library.

use ratatui::layout::Rect;

use super::canvas::{Canvas, beyond, row};
use crate::model::tool_sets::Role;
use crate::text;
use crate::tui::app::Pane;
use crate::tui::lists::{List, TOOL_SORTS};
use crate::tui::mouse::Target;

/// The marks before a name, and the columns after it that are always there.
const FIXED: usize = 21;
/// Flute length and price, where there is room.
const MORE: usize = 15;

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let (app, unit) = (canvas.app, canvas.app.unit());
    let (list, theme, plan) = (&app.tools, &app.theme, app.run.plan());
    let inner = canvas.pane(area, Pane::Tools, app.job.tool_source.name());
    let has_more = usize::from(inner.width) >= FIXED + MORE + 6;
    let id_width = usize::from(inner.width).saturating_sub(FIXED + if has_more { MORE } else { 0 });
    let columns = |id: &str, diameter: &str, more: [&str; 2], set: &str| {
        let more =
            if has_more { text::padded(more[0], 7, true) + &text::padded(more[1], 8, true) } else { String::new() };
        format!("{}{}{more} {set:<10}", text::padded(id, id_width, false), text::padded(diameter, 7, true))
    };
    canvas.text(inner, 0, &format!("   {}", columns("id", "Ø", ["flute", "price"], "set   cuts")), theme.dim);
    let body = beyond(inner, 0, 1);
    for (line, at) in list.cursor.window(list.rows.len(), body.height.into()).enumerate() {
        let (place, tool) = (list.rows[at], &app.job.tools[list.rows[at]]);
        let role = app.run.problem.as_ref().map(|problem| problem.sets.roles[place]);
        let turn = plan.and_then(|plan| plan.tools.iter().position(|&chosen| chosen == place));
        let set = match (plan.and_then(|plan| plan.total(place)), role) {
            (Some(total), Some(role)) if role <= Role::Key => {
                format!("{:<4}{:>6}", role.name(), text::percent(total.share))
            }
            _ if app.job.settings.barred.contains(&tool.id) => Role::Barred.name().into(),
            _ => role.map_or("", Role::name).into(),
        };
        let style = match turn {
            Some(turn) => theme.tool(turn).bold(),
            None if role.is_some_and(|role| role > Role::Key) => theme.dim,
            None => theme.text,
        };
        let pin = if app.job.settings.pinned.contains(&tool.id) { '!' } else { ' ' };
        let mark = turn.and_then(|turn| char::from_digit(turn as u32 + 1, 36)).unwrap_or(' ');
        let figures = columns(
            &tool.id,
            &unit.number(tool.diameter),
            [&tool.flute_length_text(unit), &tool.price_text(&app.config.notation.currency)],
            &set,
        );
        canvas.text(body, line, &format!(" {mark}{pin}{figures}"), style);
        finish_row(canvas, row(body, line), Pane::Tools, list, at);
    }
    footnote(canvas, area, list, &TOOL_SORTS);
}

/// The cursor, and the place for the mouse.
pub fn finish_row(canvas: &mut Canvas, area: Rect, pane: Pane, list: &List, at: usize) {
    canvas.target(area, Target::Row(pane, at));
    if at == list.cursor.at {
        canvas.text(area, 0, ">", canvas.app.theme.text);
        if canvas.app.focus == pane {
            canvas.highlight(area);
        }
    }
}

pub fn footnote(canvas: &mut Canvas, area: Rect, list: &List, sorts: &[&str]) {
    let filter = (!list.filter.is_empty()).then(|| format!("/{}", text::cut(&list.filter, 10)));
    let sort = (list.sort > 0).then(|| format!("by {}", sorts[list.sort]));
    let place =
        if list.rows.is_empty() { "no match".into() } else { format!("{}/{}", list.cursor.at + 1, list.rows.len()) };
    canvas.footnote(area, &filter.into_iter().chain(sort).chain([place]).collect::<Vec<_>>().join("  "));
}

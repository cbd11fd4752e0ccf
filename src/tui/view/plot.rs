//! Cost against time, with a letter for each set of tools.

use ratatui::layout::Rect;

use super::canvas::{Canvas, beyond};
use crate::geometry::{Bounds, Point};
use crate::plan::advice::TradeOff;
use crate::text;
use crate::tui::page::{Page, Pick, Row};

const AXIS: usize = 11;

pub fn mark(place: usize) -> char {
    ('a'..='z').nth(place).unwrap_or('*')
}

pub fn draw(canvas: &mut Canvas, area: Rect, page: &Page) {
    fn point_of(row: &Row) -> Option<&TradeOff> {
        if let Some(Pick::TradeOff(point)) = &row.pick { Some(point) } else { None }
    }
    let (app, theme) = (canvas.app, &canvas.app.theme);
    let field = Rect { height: area.height.saturating_sub(2), ..beyond(area, AXIS + 1, 0) };
    if field.is_empty() {
        return;
    }
    let at = |point: &TradeOff| Point::new(point.minutes, point.cost);
    // Sets that are beaten by far would crowd the rest into one corner, so they sit on the plot's edge.
    let extent = |efficient_only: bool| -> Bounds {
        page.rows()
            .filter_map(point_of)
            .filter(|point| point.is_efficient || !efficient_only)
            .map(|point| Bounds::around(at(point), 0.0))
            .collect()
    };
    let (all, efficient) = (extent(false), extent(true));
    let bounds = Bounds { min: all.min, max: all.max.min(efficient.max.max(all.min) * 1.25) };
    let beyond_edge: (&str, &str) =
        <[bool; 2]>::from(all.max.cmpgt(bounds.max)).map(|is_cut| if is_cut { "+" } else { "" }).into();
    let last_row = usize::from(field.height) - 1;
    (0..=last_row).for_each(|line| _ = canvas.text(beyond(area, AXIS, 0), line, "│", theme.border));
    canvas.text(beyond(area, AXIS, 0), last_row + 1, &format!("└{}", "─".repeat(field.width.into())), theme.border);
    for (line, label) in [
        (last_row / 2, "cost".into()),
        (0, app.config.notation.money(bounds.max.y) + beyond_edge.1),
        (last_row, app.config.notation.money(bounds.min.y)),
    ] {
        canvas.text(area, line, &text::padded(&label, AXIS - 1, true), theme.text);
    }
    canvas.text(beyond(area, AXIS + 1, 0), last_row + 2, &text::duration(bounds.min.x), theme.text);
    canvas.text_at_right(area, last_row + 2, &(text::duration(bounds.max.x) + beyond_edge.0), theme.text);

    let mut rows: Vec<&Row> = page.rows().collect();
    rows.sort_by_key(|row| point_of(row).map(|point| point.is_efficient));
    for (row, is_current) in rows.into_iter().map(|row| (row, false)).chain(page.current().map(|row| (row, true))) {
        let Some(point) = point_of(row) else { continue };
        let share = ((at(point) - bounds.min) / bounds.size().max(Point::splat(1e-9))).min(Point::ONE);
        let cell = (share * Point::new((field.width - 1).into(), last_row as f64)).round();
        let style = match (is_current, point.is_efficient) {
            (true, _) => theme.selected,
            (_, true) => theme.good.bold(),
            _ => theme.dim,
        };
        canvas.text(
            beyond(field, cell.x as usize, 0),
            last_row - cell.y as usize,
            row.text.get(..1).unwrap_or_default(),
            style,
        );
    }
}

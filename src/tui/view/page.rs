//! A page, in place of the panes.

use ratatui::layout::{Margin, Rect};

use super::canvas::{Canvas, beyond, row};
use super::plot;
use crate::tui::mouse::Target;
use crate::tui::page::{Kind, Page, Subject};

pub fn draw(canvas: &mut Canvas, area: Rect, page: &Page) {
    let (theme, (title, tabs)) = (&canvas.app.theme, page.subject.book());
    let mut body = canvas.frame(area, title, canvas.app.form.is_none()).inner(Margin::new(1, 0));
    let mut rest = beyond(row(area, 0), title.len() + 5, 0);
    for &(subject, name) in tabs.iter().filter(|_| tabs.len() > 1) {
        let is_open = subject == page.subject;
        let tab = canvas.text(
            rest,
            0,
            &if is_open { format!("[{name}]") } else { format!(" {name} ") },
            if is_open { theme.focus } else { theme.text.not_bold() },
        );
        canvas.target(tab, Target::Tab(subject));
        rest = beyond(rest, usize::from(tab.width) + 1, 0);
    }
    if page.subject == Subject::TradeOffs && page.rows().any(|row| row.pick.is_some()) {
        let height = body.height.saturating_sub(page.len() as u16).max(body.height * 3 / 5).min(24);
        plot::draw(canvas, Rect { height, ..body }, page);
        body = beyond(body, 0, height.into());
    }
    for (line, at) in page.cursor.window(page.len(), body.height.into()).enumerate() {
        let style = match page.row(at).kind {
            Kind::Title => theme.text.bold(),
            Kind::Heading => theme.dim,
            Kind::Item | Kind::Note => theme.text,
        };
        canvas.text(body, line, &page.row(at).text, style);
        canvas.target(row(body, line), Target::PageRow(at));
        if at == page.cursor.at && (page.row(at).pick.is_some() || page.len() > body.height.into()) {
            canvas.highlight(row(body, line));
        }
    }
    let filter = if page.filter.is_empty() { String::new() } else { format!("/{}  ", page.filter) };
    if page.len() > body.height.into() || !filter.is_empty() {
        canvas.footnote(area, &format!("{filter}{}/{}", page.cursor.at + 1, page.len()));
    }
}

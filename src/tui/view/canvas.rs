//! The frame being drawn. All text goes through here, so none leaves its area or acts on the terminal.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, Clear, Widget};

use crate::config::Glyphs;
use crate::text;
use crate::tui::app::{App, Pane};
use crate::tui::mouse::Target;

pub type Span = (String, Style);

pub struct Canvas<'a> {
    pub app: &'a App,
    pub buffer: Buffer,
}

/// One row of an area. It is empty when the area has no such row.
pub fn row(area: Rect, row: usize) -> Rect {
    Rect { y: area.y.saturating_add(row as u16), height: 1, ..area }.intersection(area)
}

/// What is left of an area beyond some columns and rows.
pub fn beyond(area: Rect, columns: usize, rows: usize) -> Rect {
    let (columns, rows) = (columns.min(area.width.into()) as u16, rows.min(area.height.into()) as u16);
    Rect::new(area.x + columns, area.y + rows, area.width - columns, area.height - rows)
}

impl<'a> Canvas<'a> {
    pub fn new(app: &'a App, area: Rect) -> Self {
        app.mouse.targets.borrow_mut().clear();
        let mut buffer = Buffer::empty(area);
        buffer.set_style(area, app.theme.text);
        Self { app, buffer }
    }

    /// Gives the area that the text took.
    pub fn text(&mut self, area: Rect, line: usize, words: &str, style: Style) -> Rect {
        let area = row(area, line);
        if area.is_empty() {
            return area;
        }
        let width = usize::from(area.width);
        let (end, _) = self.buffer.set_stringn(area.x, area.y, text::cut(words, width), width, style);
        Rect { width: end - area.x, ..area }
    }

    pub fn spans(&mut self, area: Rect, line: usize, spans: impl IntoIterator<Item = Span>) {
        spans.into_iter().fold(row(area, line), |rest, (words, style)| {
            beyond(rest, self.text(rest, 0, &words, style).width.into(), 0)
        });
    }

    pub fn text_at_right(&mut self, area: Rect, line: usize, words: &str, style: Style) -> Rect {
        self.text(beyond(area, usize::from(area.width).saturating_sub(text::width(words)), 0), line, words, style)
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, &mut self.buffer);
        self.buffer.set_style(area, self.app.theme.text);
    }

    pub fn target(&self, area: Rect, target: Target) {
        self.app.mouse.targets.borrow_mut().push((area, target));
    }

    /// Gives the area inside the border. Without colour, the focus still shows by its title in reverse.
    pub fn frame(&mut self, area: Rect, title: &str, has_focus: bool) -> Rect {
        let theme = &self.app.theme;
        let block = Block::bordered().border_style(if has_focus { theme.focus } else { theme.border });
        let inner = block.inner(area);
        block.render(area, &mut self.buffer);
        self.text(
            edge(area, 0),
            0,
            &format!(" {title} "),
            if has_focus { theme.focus.reversed() } else { theme.text.bold() },
        );
        inner
    }

    pub fn pane(&mut self, area: Rect, pane: Pane, remark: &str) -> Rect {
        let title = ["1 Tools", "2 Sub-features", "3 Preview", "4 Progress"][pane as usize];
        self.target(area, Target::Pane(pane));
        let inner =
            self.frame(area, title, self.app.focus == pane && self.app.form.as_ref().is_none_or(|form| form.is_live));
        let room = beyond(edge(area, 0), title.len() + 3, 0);
        if !remark.is_empty() && room.width > 4 {
            self.text_at_right(
                room,
                0,
                &format!(" {} ", text::cut(remark, usize::from(room.width) - 2)),
                self.app.theme.text,
            );
        }
        inner
    }

    /// In the bottom border.
    pub fn footnote(&mut self, area: Rect, words: &str) {
        self.text_at_right(
            edge(area, area.height.saturating_sub(1).into()),
            0,
            &format!(" {words} "),
            self.app.theme.text,
        );
    }

    /// Marks the row under a cursor. Colours within it would be lost on its background.
    pub fn highlight(&mut self, area: Rect) {
        self.buffer.set_style(area, Style::reset().patch(self.app.theme.text).patch(self.app.theme.selected));
    }

    pub fn finish(mut self) -> Buffer {
        let glyphs = self.app.config.glyphs;
        for cell in self.buffer.content.iter_mut().filter(|cell| cell.symbol().len() > 1) {
            let symbol = cell.symbol().chars().next().unwrap_or(' ');
            match glyphs {
                Glyphs::Ascii => _ = cell.set_char(in_ascii(symbol)),
                Glyphs::Blocks if ('▁'..='▇').contains(&symbol) => {
                    _ = cell.set_char(['_', '_', '▄', '▄', '▄', '█', '█'][symbol as usize - '▁' as usize])
                }
                _ => {}
            }
        }
        self.buffer
    }
}

/// A row of a frame, between its corners.
fn edge(area: Rect, line: usize) -> Rect {
    row(Rect { width: area.width.saturating_sub(2), ..beyond(area, 1, 0) }, line)
}

fn in_ascii(symbol: char) -> char {
    match symbol {
        '─' | '·' => '-',
        '│' | '├' | '┤' => '|',
        '┌' | '┐' | '└' | '┘' => '+',
        '▁'..='█' => ['_', '.', ',', '-', '=', '+', '*', '#'][symbol as usize - '▁' as usize],
        '■' => '#',
        'Ø' => 'D',
        '²' => '2',
        '×' => 'x',
        '…' => '~',
        _ => '?',
    }
}

//! The bench, and the page that may lie over it.

use ratatui::layout::Rect;

use super::{
    bench::Bench,
    pages::{self, AnyPage},
    screen::{Context, PageId, Screen},
};
use crate::{
    report::Table,
    session::{Needs, Scope},
    tui::widgets::Canvas,
};

#[derive(Default)]
pub struct Screens {
    pub bench: Bench,
    page: Option<Box<dyn AnyPage>>,
    /// The whole plan, while another page lies over it.
    beneath: Option<Box<dyn AnyPage>>,
}

impl Screens {
    pub fn current(&mut self) -> &mut dyn Screen {
        match &mut self.page {
            Some(page) => page.as_mut(),
            None => &mut self.bench,
        }
    }

    pub fn shown(&self) -> &dyn Screen {
        match &self.page {
            Some(page) => page.as_ref(),
            None => &self.bench,
        }
    }

    /// The key that opens a page closes it too.
    pub fn toggle_page(&mut self, id: PageId, context: Context) {
        let is_open = self.page.as_ref().is_some_and(|page| page.id() == Some(id));
        if is_open || (id == PageId::Whole && self.beneath.is_some()) {
            self.close_page();
        } else {
            self.open(pages::open(id));
        }
        self.refresh(context);
    }

    fn open(&mut self, page: Box<dyn AnyPage>) {
        let covered = self
            .page
            .replace(page)
            .filter(|page| page.id() == Some(PageId::Whole));
        self.beneath = covered.or(self.beneath.take());
    }

    pub fn show_shopping(&mut self, table: Table, context: Context) {
        self.open(pages::shopping(table));
        self.refresh(context);
    }

    pub fn is_reviewing(&self) -> bool {
        self.page
            .as_ref()
            .is_some_and(|page| matches!(page.id(), Some(PageId::Review | PageId::Solid)))
    }

    pub fn close_page(&mut self) {
        self.page = self.beneath.take();
    }

    pub fn close_all_pages(&mut self) {
        (self.page, self.beneath) = (None, None);
    }

    /// Which plan saving and exporting are about.
    pub fn scope(&self) -> Scope {
        if self.beneath.is_some() {
            Scope::Whole
        } else {
            self.needs().scope
        }
    }

    pub fn refresh(&mut self, context: Context) {
        self.bench.refresh(context);
        for page in self.page.iter_mut().chain(&mut self.beneath) {
            page.refresh(context);
        }
    }

    pub fn needs(&self) -> Needs {
        self.page
            .as_ref()
            .map(|page| page.needs())
            .unwrap_or_default()
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: Context) {
        self.current().draw(canvas, area, context);
    }
}

//! Which page each id opens.

use super::{
    compare::Compare,
    crib::CribTab,
    details::{DetailsTab, Shopping},
    drafts::Drafts,
    help::Help,
    page::{AnyPage, Page},
    review::ReviewPage,
    solid::Solid,
    whole::WholePage,
};
use crate::{report::Table, session::StudyKind, tui::screens::screen::PageId};

pub fn open(id: PageId) -> Box<dyn AnyPage> {
    match id {
        PageId::Review => Box::new(ReviewPage::default()),
        PageId::Whole => Box::new(WholePage::default()),
        PageId::Solid => Page::boxed(Solid),
        PageId::Help => Page::boxed(Help),
        PageId::Drafts => Page::boxed(Drafts),
        PageId::Combinations => Page::boxed(CribTab::Combinations),
        PageId::Machines => Page::boxed(CribTab::Machines),
        PageId::Compare => Page::boxed(Compare(StudyKind::Counts)),
        PageId::Details => Page::boxed(DetailsTab::Tools),
        PageId::Warnings => Page::boxed(DetailsTab::Warnings),
    }
}

pub fn shopping(table: Table) -> Box<dyn AnyPage> {
    Page::boxed(Shopping(table))
}

//! A picture that is made again only when what it shows has changed.

use super::{ink::Ink, lens::Lens};
use crate::config::Glyphs;

/// What a picture is made for. The last is the item under the cursor.
type Subject<Item> = (Lens, Glyphs, Option<Item>);

pub struct KeptPicture<Item> {
    subject: Option<Subject<Item>>,
    cells: Vec<(char, Ink)>,
}

impl<Item> Default for KeptPicture<Item> {
    fn default() -> Self {
        Self {
            subject: None,
            cells: Vec::new(),
        }
    }
}

impl<Item: PartialEq> KeptPicture<Item> {
    pub fn cells(
        &mut self,
        subject: Subject<Item>,
        make: impl FnOnce() -> Vec<(char, Ink)>,
    ) -> &[(char, Ink)] {
        if self.subject.as_ref() != Some(&subject) {
            self.cells = make();
            self.subject = Some(subject);
        }
        &self.cells
    }

    pub fn forget(&mut self) {
        self.subject = None;
    }
}

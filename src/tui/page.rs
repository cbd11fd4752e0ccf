//! A page: rows of text over the whole bench, with a cursor, a filter and tabs.

use std::path::PathBuf;

use super::commands::Action;
use super::lists::Cursor;
use crate::crib::Saved;
use crate::plan::advice::TradeOff;
use crate::report::Table;
use crate::shop::{Machine, Material};
use crate::text;
use crate::tool::Tool;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Help,
    Drafts,
    Shopping,
    Combinations,
    Tools,
    Machines,
    Materials,
    Counts,
    Pockets,
    Why,
    TradeOffs,
    Race,
    Plan,
    Features,
    Warnings,
}

/// Each page's title, and its tabs.
#[rustfmt::skip]
const BOOKS: [(&str, &[(Subject, &str)]); 6] = [
    ("Help", &[(Subject::Help, "")]),
    ("Unsaved work", &[(Subject::Drafts, "")]),
    ("What to buy", &[(Subject::Shopping, "")]),
    ("Crib", &[(Subject::Combinations, "Combinations"), (Subject::Tools, "Tools"), (Subject::Machines, "Machines"), (Subject::Materials, "Materials")]),
    ("Compare", &[(Subject::Counts, "Tool counts"), (Subject::Pockets, "Pockets"), (Subject::Why, "Why these"), (Subject::TradeOffs, "Time and cost"), (Subject::Race, "Toolpaths")]),
    ("Details", &[(Subject::Plan, "By tool"), (Subject::Features, "By pocket"), (Subject::Warnings, "Warnings")]),
];

impl Subject {
    pub fn book(self) -> (&'static str, &'static [(Self, &'static str)]) {
        BOOKS.into_iter().find(|(_, tabs)| tabs.iter().any(|&(tab, _)| tab == self)).unwrap_or(BOOKS[0])
    }

    pub fn beside(self, forwards: bool) -> Self {
        let tabs = self.book().1;
        let at = tabs.iter().position(|&(tab, _)| tab == self).unwrap_or(0);
        tabs[(at + if forwards { 1 } else { tabs.len() - 1 }) % tabs.len()].0
    }
}

/// What a row stands for.
#[derive(Debug, Clone)]
pub enum Pick {
    Command(Action),
    Draft(PathBuf),
    Saved(Box<Saved>),
    Tool(Box<Tool>),
    Machine(Machine),
    Material(Material),
    Set(Vec<usize>),
    Pocket(usize, Vec<usize>),
    TradeOff(TradeOff),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Title,
    Heading,
    Item,
    Note,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub text: String,
    pub kind: Kind,
    pub pick: Option<Pick>,
    /// Shown under the rows while the cursor is on this one.
    pub detail: String,
}

impl Row {
    pub fn new(text: impl Into<String>, kind: Kind) -> Self {
        Self { text: text.into(), kind, pick: None, detail: String::new() }
    }

    /// A table's rows with what each stands for, and its detail. Its last column is wrapped to the width.
    pub fn of_table(table: &Table, picks: impl IntoIterator<Item = (Pick, String)>, width: usize) -> Vec<Self> {
        if table.is_empty() {
            return Vec::new();
        }
        let (mut picks, mut lines) = (picks.into_iter(), table.lines().into_iter());
        let mut rows = vec![Self::new(&table.title, Kind::Title)];
        rows.extend(lines.next().filter(|_| !table.rows.is_empty()).map(|heading| Self::new(heading, Kind::Heading)));
        for line in lines {
            let (pick, detail) = picks.next().unzip();
            let overflow = (text::width(&line) > width).then(|| line.split_whitespace().collect::<Vec<_>>().join(" "));
            rows.push(Self {
                pick,
                detail: detail.filter(|detail| !detail.is_empty()).or(overflow).unwrap_or_default(),
                ..Self::new(line, Kind::Item)
            });
        }
        rows.extend(
            table
                .notes
                .iter()
                .flat_map(|note| text::wrap(note, width))
                .chain([String::new()])
                .map(|line| Self::new(line, Kind::Note)),
        );
        rows
    }
}

pub struct Page {
    pub subject: Subject,
    all: Vec<Row>,
    /// The places of the rows that pass the filter.
    listed: Vec<usize>,
    pub cursor: Cursor,
    pub filter: String,
}

impl Page {
    pub fn new(subject: Subject, rows: Vec<Row>) -> Self {
        let mut page =
            Self { subject, all: rows, listed: Vec::new(), cursor: Cursor::default(), filter: String::new() };
        page.arrange();
        page
    }

    /// Keeps the cursor where it is.
    pub fn set_rows(&mut self, rows: Vec<Row>) {
        let at = self.cursor.at;
        self.all = rows;
        self.arrange();
        let pickable = (0..self.len()).filter(|&row| self.row(row).pick.is_some());
        self.cursor.at = pickable.min_by_key(|row| row.abs_diff(at)).unwrap_or(self.cursor.at);
    }

    pub fn arrange(&mut self) {
        let passes = |row: &Row| {
            row.kind != Kind::Item || text::has_all_words(&format!("{} {}", row.text, row.detail), &self.filter)
        };
        self.listed = (0..self.all.len()).filter(|&row| passes(&self.all[row])).collect();
        self.cursor.at = (0..self.len()).find(|&row| self.row(row).kind == Kind::Item).unwrap_or(0);
    }

    pub fn len(&self) -> usize {
        self.listed.len()
    }

    pub fn row(&self, row: usize) -> &Row {
        &self.all[self.listed[row]]
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.listed.iter().map(|&row| &self.all[row])
    }

    pub fn current(&self) -> Option<&Row> {
        self.listed.get(self.cursor.at).map(|&row| &self.all[row])
    }
}

//! Rows of text under headings.

use crate::text;

/// A longer cell is cut, unless it is the last of its row.
const WIDEST_CELL: usize = 60;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub title: String,
    /// Each heading, and whether its column holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: Vec<Vec<String>>,
    /// Sentences that stand under it.
    pub notes: Vec<String>,
}

impl Table {
    /// A heading that starts with `>` heads a column of numbers.
    pub fn new(
        title: impl Into<String>,
        headings: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let columns = headings.iter().map(|heading| {
            (
                heading.trim_start_matches('>').to_owned(),
                heading.starts_with('>'),
            )
        });
        Self {
            title: title.into(),
            columns: columns.collect(),
            rows: rows.into_iter().collect(),
            notes: Vec::new(),
        }
    }

    /// Sentences under a title, with no rows.
    pub fn of_notes(title: impl Into<String>, notes: Vec<String>) -> Self {
        Self {
            title: title.into(),
            notes,
            ..Self::default()
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The headings and then each row, printable and aligned.
    pub fn lines(&self) -> Vec<String> {
        let headings: Vec<String> = self
            .columns
            .iter()
            .map(|(heading, _)| heading.clone())
            .collect();
        let all = || std::iter::once(&headings).chain(&self.rows);
        let widest = |column: usize| {
            all()
                .filter_map(|row| row.get(column))
                .map(|cell| text::width(cell))
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..headings.len())
            .map(|column| widest(column).min(WIDEST_CELL))
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .enumerate()
                .map(|(column, cell)| match self.columns[column] {
                    (_, false) if column + 1 == widths.len() => text::printable(cell).into_owned(),
                    (_, is_number) => text::padded(cell, widths[column], is_number),
                });
            cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        all().map(line).collect()
    }

    /// Tables for a terminal or a text file, with a blank line between them. Those with nothing to
    /// say are left out.
    pub fn to_text(tables: &[Self]) -> String {
        Self::to_text_within(tables, 100)
    }

    /// The same, with the notes wrapped to so many columns.
    pub fn to_text_within(tables: &[Self], columns: usize) -> String {
        let block = |table: &Self| {
            let rows = if table.rows.is_empty() {
                Vec::new()
            } else {
                table.lines()
            };
            let notes = table
                .notes
                .iter()
                .flat_map(|note| text::wrap(note, columns - 2));
            let body = rows
                .into_iter()
                .filter(|line| !line.is_empty())
                .chain(notes)
                .map(|line| format!("  {line}\n"));
            format!(
                "{}\n{}",
                text::printable(&table.title),
                body.collect::<String>()
            )
        };
        tables
            .iter()
            .filter(|table| !table.is_empty())
            .map(block)
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.notes.is_empty()
    }
}

//! The order, filter and cursor of the tool list and the sub-feature tree.

use std::cell::Cell;
use std::cmp::Ordering;

use super::commands::Action;
use crate::job::Job;
use crate::model::tool_sets::Verdict;
use crate::plan::Problem;
use crate::text;

pub const TOOL_SORTS: [&str; 5] = ["diameter", "id", "set", "price", "flute length"];
pub const FEATURE_SORTS: [&str; 5] = ["file order", "name", "depth", "area", "key tool"];

/// A cursor among some rows, and how far they are scrolled.
#[derive(Debug, Clone, Default)]
pub struct Cursor {
    pub at: usize,
    /// The first row on show and how many fit, as they were last drawn.
    window: Cell<(usize, usize)>,
}

impl Cursor {
    /// Whether the action is one that moves a cursor.
    pub fn moved(&mut self, action: Action, rows: usize) -> bool {
        let page = self.window.get().1.max(1);
        let to = match action {
            Action::Up => self.at.saturating_sub(1),
            Action::Down => self.at + 1,
            Action::PageUp => self.at.saturating_sub(page),
            Action::PageDown => self.at + page,
            Action::First => 0,
            Action::Last => rows,
            _ => return false,
        };
        self.at = to.min(rows.saturating_sub(1));
        true
    }

    /// The rows to draw, scrolled as little as keeps the cursor and the rows beside it on show.
    pub fn window(&self, rows: usize, height: usize) -> std::ops::Range<usize> {
        self.window_at(self.at, rows, height)
    }

    pub fn window_at(&self, at: usize, rows: usize, height: usize) -> std::ops::Range<usize> {
        let margin = (height / 4).min(2);
        let first = self.window.get().0.min(at.saturating_sub(margin)).max((at + margin + 1).saturating_sub(height));
        let first = first.min(rows.saturating_sub(height));
        self.window.set((first, height));
        first..rows.min(first + height)
    }
}

#[derive(Debug, Default)]
pub struct List {
    /// Places in the library or the part.
    pub rows: Vec<usize>,
    pub cursor: Cursor,
    pub filter: String,
    pub sort: usize,
}

impl List {
    pub fn current(&self) -> Option<usize> {
        self.rows.get(self.cursor.at).copied()
    }

    pub fn point_at(&mut self, item: Option<usize>) {
        let found = self.rows.iter().position(|&row| Some(row) == item);
        self.cursor.at = found.unwrap_or(self.cursor.at.min(self.rows.len().saturating_sub(1)));
    }

    pub fn arrange_tools(&mut self, job: &Job, problem: Option<&Problem>) {
        let (tools, role) = (&job.tools, |tool: usize| problem.map(|problem| problem.sets.roles[tool]));
        let matches = |&place: &usize| {
            let (tool, role) = (&tools[place], role(place).map_or("", |role| role.name()));
            let pinned = if job.settings.pinned.contains(&tool.id) { "pinned" } else { "" };
            let words = || format!("{} Ø{} {role} {pinned} {} {}", tool.id, tool.diameter, tool.location, tool.notes);
            self.filter.is_empty() || text::has_all_words(&words(), &self.filter)
        };
        let mut rows: Vec<usize> = (0..tools.len()).filter(matches).collect();
        rows.sort_by(|&a, &b| match TOOL_SORTS[self.sort] {
            "id" => text::natural_order(&tools[a].id, &tools[b].id),
            "set" => role(a).cmp(&role(b)),
            "price" => tools[a].price().total_cmp(&tools[b].price()),
            "flute length" => tools[b].flute_length().total_cmp(&tools[a].flute_length()),
            _ => Ordering::Equal,
        });
        self.replace_rows(rows);
    }

    /// Each pocket follows its parent, and the sort orders those with one parent.
    pub fn arrange_features(&mut self, job: &Job, problem: Option<&Problem>) {
        let (pockets, verdict) =
            (job.part.pockets(), |pocket: usize| problem.map(|problem| problem.sets.verdicts[pocket]));
        let tightness = |pocket: usize| match verdict(pocket) {
            Some(Verdict::Planned { key_tool }) => key_tool + 1,
            Some(Verdict::SwitchedOff) | None => 0,
            Some(_) => usize::MAX,
        };
        let mut sorted: Vec<usize> = (0..pockets.len()).collect();
        sorted.sort_by(|&a, &b| match FEATURE_SORTS[self.sort] {
            "name" => text::natural_order(&pockets[a].name, &pockets[b].name),
            "depth" => pockets[b].depth.total_cmp(&pockets[a].depth),
            "area" => pockets[b].region.area().total_cmp(&pockets[a].region.area()),
            "key tool" => tightness(b).cmp(&tightness(a)),
            _ => Ordering::Equal,
        });
        let (mut children, mut waiting) = (vec![Vec::new(); pockets.len()], Vec::new());
        for pocket in sorted.into_iter().rev() {
            pockets[pocket].parent.map_or(&mut waiting, |parent| &mut children[parent]).push(pocket);
        }
        let in_tree = std::iter::from_fn(|| waiting.pop().inspect(|&pocket| waiting.append(&mut children[pocket])));
        let matches = |&pocket: &usize| {
            let state = match tightness(pocket) {
                usize::MAX => "unfinished",
                _ if pockets[pocket].selected => "",
                _ => "off",
            };
            self.filter.is_empty()
                || text::has_all_words(
                    &format!("{} {} {state}", pockets[pocket].name, pockets[pocket].note),
                    &self.filter,
                )
        };
        self.replace_rows(in_tree.filter(matches).collect());
    }

    fn replace_rows(&mut self, rows: Vec<usize>) {
        let current = self.current();
        self.rows = rows;
        self.point_at(current);
    }
}

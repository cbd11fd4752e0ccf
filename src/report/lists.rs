//! Tables of what there is: tools, sub-features, machines and materials.

use super::{Notation, Table, ids};
use crate::{
    model::tool_sets::{Role, Verdict},
    plan::Problem,
    shop::{Figure, Profile},
    text,
    tool::Tool,
};

impl Notation {
    pub fn library_table<'a>(&self, title: &str, tools: impl IntoIterator<Item = &'a Tool>) -> Table {
        let row = |tool: &Tool| {
            vec![
                tool.id.clone(),
                self.unit.number(tool.diameter),
                tool.flute_length_text(self.unit),
                tool.flutes_text(),
                tool.price_text(&self.currency),
                tool.quantity.map(|quantity| quantity.to_string()).unwrap_or_default(),
                tool.location.clone(),
                tool.notes.clone(),
            ]
        };
        let headings = ["id", ">Ø", ">flute", ">flutes", ">price", ">stock", "location", "notes"];
        let table = Table::new(title, &headings, tools.into_iter().map(row));
        let has_estimate = table.rows.iter().any(|row| row[2..5].iter().any(|cell| cell.starts_with('~')));
        if has_estimate { table.note("~ marks an estimate.") } else { table }
    }

    pub fn feature_table(&self, problem: &Problem) -> Table {
        let (pockets, tools) = (problem.job.part.pockets(), &problem.job.tools);
        let plan = problem.plan(&problem.sets.with_role(Role::Key).into_iter().take(1).collect::<Vec<_>>());
        let row = |i: usize| {
            let pocket = &pockets[i];
            let key_tool = match problem.sets.verdicts[i] {
                Verdict::Planned { key_tool } => tools[key_tool].label(self.unit),
                Verdict::SwitchedOff if pocket.note.is_empty() => "off".into(),
                Verdict::SwitchedOff => format!("off: {}", pocket.note),
                _ => format!("unfinished: {}", plan.why_unfinished(i).unwrap_or_default()),
            };
            vec![
                pocket.name.clone(),
                pocket.parent.map(|parent| pockets[parent].name.clone()).unwrap_or_default(),
                self.unit.number(pocket.top),
                self.unit.number(pocket.depth),
                self.unit.area(pocket.region.area()),
                pocket.region.islands().len().to_string(),
                if pocket.region.has_open_edge() { "open" } else { "closed" }.into(),
                key_tool,
            ]
        };
        let area = self.unit.area(pockets.iter().map(|pocket| pocket.region.area()).sum());
        let title =
            format!("{}: {}, {area} in all", problem.job.part.name, text::counted(pockets.len(), "sub-feature"));
        Table::new(
            title,
            &["name", "in", ">top", ">depth", ">area", ">islands", "kind", "key tool"],
            (0..pockets.len()).map(row),
        )
    }

    pub fn role_table(&self, problem: &Problem) -> Table {
        let row = |tool: usize| vec![problem.job.tools[tool].label(self.unit), problem.why_role(tool)];
        let set = |role: Role| {
            Some(ids(problem, &problem.sets.with_role(role))).filter(|ids| !ids.is_empty()).unwrap_or("none".into())
        };
        Table::new("Tool sets", &["tool", "role"], (0..problem.job.tools.len()).map(row))
            .note(format!("Performance tools: {}.", set(Role::Performance)))
            .note(format!("Key tools: {}.", set(Role::Key)))
    }
}

/// A column for each usable tool, or for as many as fit a line and then another table.
pub fn reach_tables(problem: &Problem) -> Vec<Table> {
    const ACROSS: usize = 10;
    let table = |tools: &[usize]| {
        let cell = |pocket: usize, tool: usize| match (
            problem.table[pocket].tools[tool].loops,
            problem.table[pocket].coverage(tool),
        ) {
            (0, _) => "-".into(),
            (1, coverage) => text::percent(coverage),
            (loops, coverage) => format!("{}/{loops}", text::percent(coverage)),
        };
        let rows = problem.job.part.pockets().iter().enumerate().map(|(i, pocket)| {
            std::iter::once(pocket.name.clone()).chain(tools.iter().map(|&tool| cell(i, tool))).collect()
        });
        let mut table = Table::new("Coverage, and /loops where there are several", &["name"], rows);
        table.columns.extend(tools.iter().map(|&tool| (problem.job.tools[tool].id.clone(), true)));
        table
    };
    problem.sets.usable().chunks(ACROSS).map(table).collect()
}

pub fn profile_table<P: Profile>(profiles: &[P]) -> Table {
    let row = |profile: &P| {
        let figures = P::FIGURES.iter().map(|figure| text::trimmed(figure.get(profile), 3));
        std::iter::once(profile.name().to_owned()).chain(figures).collect()
    };
    let mut table = Table::new(format!("Each {}", P::NOUN), &["name"], profiles.iter().map(row));
    table.columns.extend(P::FIGURES.iter().map(|figure| (figure.key.to_owned(), true)));
    table.notes.extend(P::FIGURES.iter().map(|Figure { key, help, .. }| format!("{key}: {help}")));
    table
}

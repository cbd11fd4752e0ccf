//! A plan under its name, and the tables of its setup sheet.

use crate::{
    domain::ProcessPlan,
    operations::RoutedPlan,
    report::{self, Notation, Table},
};

/// Everything that an export may show.
pub struct Sheet<'a> {
    pub name: &'a str,
    /// Who saved it and when, its note, and what has changed since.
    pub remarks: Vec<String>,
    pub plan: &'a ProcessPlan,
    pub notation: &'a Notation,
}

impl Sheet<'_> {
    /// With the loads too, if the plan has been routed.
    pub fn tables(&self, routed: Option<&RoutedPlan>) -> Vec<Table> {
        let Self { plan, notation, .. } = *self;
        let mut heading =
            vec![report::headline(&plan.batch, &plan.settings, notation.unit).join(", ")];
        heading.extend(self.remarks.iter().cloned());
        heading.push(format!("Estimated: {}.", notation.time_and_cost(plan)));
        heading.extend(report::plan::setup_notes(plan));

        let mut tools = report::plan::tools(plan, "Tools, in cutting order", notation);
        tools.columns.insert(0, ("T".into(), true));
        for (row, loaded) in tools.rows.iter_mut().zip(&plan.tools) {
            row.insert(0, loaded.number.to_string());
        }
        vec![
            Table::of_notes(format!("Setup sheet: {}", self.name), heading),
            tools,
            report::plan::cutting_data(plan, notation),
            routed.map_or_else(Table::default, |routed| {
                report::plan::loads(routed, notation)
            }),
            report::plan::times(plan, notation),
            report::plan::uncut(plan, notation),
            Table::of_notes("Assumed, or to be checked", plan.operator_warnings()),
            report::plan::features(plan, notation),
        ]
    }
}

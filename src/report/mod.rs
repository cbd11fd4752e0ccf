//! Results as tables for people. The commands, the workbench and the setup sheet all show these.

pub mod compare;
pub mod lists;
pub mod plan;
mod table;

pub use table::Table;

use crate::{
    plan::Problem,
    settings::{Goal, Model},
    text,
    units::Unit,
};

/// How lengths and money are shown.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Notation {
    pub unit: Unit,
    pub currency: String,
}

impl Notation {
    pub fn money(&self, amount: f64) -> String {
        format!("{}{}", self.currency, text::grouped(amount, 2))
    }

    /// A bare number in the model's own unit.
    pub fn objective(&self, problem: &Problem, value: f64) -> String {
        match (problem.job.settings.model, problem.job.settings.goal) {
            (Model::Paper, _) => text::grouped(value, if value < 1000.0 { 1 } else { 0 }),
            (Model::Shop, Goal::Cost) => self.money(value),
            (Model::Shop, Goal::Time) => text::grouped(value, 2),
        }
    }

    /// `T1 Ø20, T8 Ø6`.
    pub fn tools(&self, problem: &Problem, tools: &[usize]) -> String {
        tools.iter().map(|&tool| problem.job.tools[tool].label(self.unit)).collect::<Vec<_>>().join(", ")
    }
}

/// What the model makes least.
pub fn objective_name(problem: &Problem) -> &'static str {
    match (problem.job.settings.model, problem.job.settings.goal) {
        (Model::Paper, _) => "objective",
        (Model::Shop, Goal::Cost) => "cost",
        (Model::Shop, Goal::Time) => "minutes",
    }
}

pub fn ids(problem: &Problem, tools: &[usize]) -> String {
    problem.job.tools.ids(tools).join(" ")
}

/// The job in a few phrases, the most telling first.
pub fn headline(job: &crate::job::Job, unit: Unit) -> Vec<String> {
    let (part, settings) = (&job.part, &job.settings);
    let count = text::counted(settings.count, "tool");
    let (model, count) = match settings.model {
        Model::Paper => ("paper model".into(), count),
        Model::Shop => (format!("shop model, least {}", text::name_of(&settings.goal)), format!("up to {count}")),
    };
    let mut phrases = vec![part.name.clone(), text::counted(part.pockets().len(), "pocket"), model, count];
    phrases.extend((part.total_quantity() > 1.0).then(|| format!("batch of {}", part.total_quantity())));
    phrases.push(format!("allowance {}", unit.length(settings.allowance)));
    phrases.push(format!("{} on {}", settings.material.name, settings.machine.name));
    phrases
}

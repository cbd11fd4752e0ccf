//! The library's public face: open a job, set its options, solve it.

use std::path::Path;

use crate::{
    config,
    error::Error,
    import::ReadOptions,
    job::{self, ToolSource},
    plan::Problem,
    samples,
    settings::{Parameter, Settings},
    shop::{Machine, Material, Profile},
    units::Unit,
};

/// A part, the tools on offer, and the settings. It uses no crib and no config file.
#[derive(Debug, Clone)]
pub struct Job(job::Job);

/// The best combination for a [`Job`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Each tool's id and diameter in millimetres, in cutting order. It is empty when no pocket can be planned.
    pub tools: Vec<(String, f64)>,
    /// What the model made least.
    pub objective: f64,
    /// False when the shop model's search met its time limit.
    pub proven_optimal: bool,
    /// The estimate for the whole batch.
    pub minutes: f64,
    /// Machine time and tool wear, in the library's currency.
    pub cost: f64,
    /// Each pocket that these tools do not finish, with the reason.
    pub unfinished: Vec<(String, String)>,
    /// What was assumed or skipped.
    pub warnings: Vec<String>,
}

impl Job {
    /// Reads a part and a tool library, in any format that the program reads. `sample:NAME` is a built-in one.
    pub fn open(part: impl AsRef<Path>, tools: impl AsRef<Path>) -> Result<Self, Error> {
        let part = samples::read_part(part.as_ref(), &ReadOptions::default())?;
        let list = samples::read_tools(tools.as_ref(), None)?;
        let job = job::Job::new(part, list.library.clone(), ToolSource::of_file(tools.as_ref()), Settings::default());
        Ok(Self(job::Job { tool_warnings: list.notices(), ..job }))
    }

    /// Sets what the flag of this name sets: `model`, `objective`, `machine`, `material`, `count`, `allowance`,
    /// or another parameter of the models.
    pub fn set(&mut self, name: &str, value: &str) -> Result<&mut Self, Error> {
        let settings = &mut self.0.settings;
        match name {
            "model" => config::choice(value).map(|model| settings.model = model),
            "objective" => config::choice(value).map(|goal| settings.goal = goal),
            "machine" => Machine::find(Machine::built_in(), value).map(|machine| settings.machine = machine),
            "material" => Material::find(Material::built_in(), value).map(|material| settings.material = material),
            _ => Parameter::named(name)?.set(settings, value, Unit::Mm),
        }
        .map_err(|error| error.at(name))?;
        Ok(self)
    }

    /// Finds the optimum with the exact solver.
    pub fn solve(&self) -> Result<Solution, Error> {
        let (problem, job) = (Problem::solve(self.0.clone(), Unit::Mm)?, &self.0);
        let plan = problem.plan(problem.optimum().map_or(&[], |best| &best.tools));
        Ok(Solution {
            tools: plan.tools.iter().map(|&tool| (job.tools[tool].id.clone(), job.tools[tool].diameter)).collect(),
            objective: plan.objective,
            proven_optimal: problem.is_proven_best(&plan),
            minutes: plan.effort.minutes(),
            cost: plan.cost,
            unfinished: plan
                .unfinished
                .into_iter()
                .map(|each| (job.part.pockets()[each.pocket].name.clone(), each.reason))
                .collect(),
            warnings: [problem.warnings, plan.warnings].concat(),
        })
    }
}

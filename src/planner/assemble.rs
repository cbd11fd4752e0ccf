//! Builds the process plan. This is where the search's rows and indices become ids.

use std::sync::Arc;

use super::{
    explain::Explainer,
    numbers::tool_numbers,
    warnings::{choice_warnings, problem_warnings},
};
use crate::{
    domain::{
        FeatureOutcome, LoadedTool, Operation, OperationKind, PartId, Placement, ProcessPlan,
        Setup, Unfinished,
    },
    select::{Evaluation, Problem},
    units::Unit,
};

/// `unit` is the one in which reasons are worded.
pub fn process_plan(
    problem: &Problem,
    evaluation: &Evaluation,
    placement: Placement,
    unit: Unit,
) -> ProcessPlan {
    let batch = &problem.job.batch;
    let explainer = Explainer { problem, unit };
    let setups = batch.part_ids().map(|id| {
        Setup::new(
            id,
            &batch[id],
            placement,
            operations(problem, evaluation, id),
        )
    });
    let outcomes = evaluation.pockets.iter().map(|work| FeatureOutcome {
        feature: batch.ids()[work.pocket],
        target_area: problem.table[work.pocket].target_area,
        coverage: work.coverage,
    });
    let unfinished = evaluation
        .unfinished
        .iter()
        .map(|&(pocket, shortfall)| Unfinished {
            feature: batch.ids()[pocket],
            reason: explainer.why_unfinished(pocket, shortfall),
        });
    ProcessPlan {
        batch: Arc::clone(batch),
        settings: problem.job.settings.clone(),
        tools: loaded_tools(problem, evaluation),
        setups: setups.collect(),
        outcomes: outcomes.collect(),
        unfinished: unfinished.collect(),
        objective: evaluation.objective,
        effort: evaluation.effort,
        left_share: evaluation.left_share,
        warnings: [
            problem_warnings(problem, unit),
            choice_warnings(problem, evaluation),
        ]
        .concat(),
    }
}

/// Tool by tool, and each pocket after the one above it.
fn operations(problem: &Problem, evaluation: &Evaluation, part: PartId) -> Vec<Operation> {
    let batch = &problem.job.batch;
    let mut pockets: Vec<_> = evaluation
        .pockets
        .iter()
        .filter(|work| batch.ids()[work.pocket].part == part)
        .collect();
    pockets.sort_by(|a, b| batch[a.pocket].top.total_cmp(&batch[b.pocket].top));
    let mut operations = Vec::new();
    for &tool in &evaluation.tools {
        for work in &pockets {
            let Some(turn) = work.cuts.iter().position(|cut| cut.tool == tool) else {
                continue;
            };
            operations.push(Operation {
                kind: OperationKind::RoughPocket,
                feature: batch.ids()[work.pocket],
                tool: problem.job.tools[tool].id.clone(),
                area: work.cuts[turn].area,
                reach_area: problem.table[work.pocket].tools[tool].reach_area,
                effort: work.efforts[turn],
                moves: Vec::new(),
                loads: Vec::new(),
            });
        }
    }
    operations
}

fn loaded_tools(problem: &Problem, evaluation: &Evaluation) -> Vec<LoadedTool> {
    let numbers = tool_numbers(
        &problem.job.tools,
        evaluation
            .tools
            .iter()
            .map(|&tool| &problem.job.tools[tool]),
    );
    (evaluation.tools.iter().zip(&evaluation.totals).zip(numbers))
        .map(|((&tool, total), (number, number_source))| LoadedTool {
            number_source,
            least_stick_out: problem.job.tools[tool]
                .least_stick_out(deepest_cut(problem, evaluation, tool)),
            tool: problem.job.tools[tool].clone(),
            number,
            cutting: problem.cutting[tool].clone(),
            set_name: problem.sets.roles[tool].name(),
            features: total.pockets,
            area: total.area,
            share: total.share,
            effort: total.effort,
        })
        .collect()
}

fn deepest_cut(problem: &Problem, evaluation: &Evaluation, tool: usize) -> f64 {
    let cut = evaluation
        .pockets
        .iter()
        .filter(|work| work.cuts.iter().any(|cut| cut.tool == tool));
    cut.map(|work| problem.job.batch[work.pocket].depth)
        .fold(0.0, f64::max)
}

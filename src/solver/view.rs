//! The plan on show, with shapes for just the features that can be seen.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use rayon::prelude::*;

use crate::{
    domain::{Engagement, FeatureId, Move, Operation, Placement, ProcessPlan},
    feeds,
    geometry::{Shape, Sweep},
    operations, planner,
    reach::{self, PocketShapes, ShapeCache, Sweeping},
    select::{Evaluation, Problem},
    units::Unit,
    watch::{Cancellable, Watcher},
};

/// What is to be looked at. Tools are indices in the library of the revision that it is asked of.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct View {
    pub tools: Vec<usize>,
    /// In rising order.
    pub features: Vec<FeatureId>,
    pub loops_of: Option<usize>,
    pub toolpaths: bool,
}

impl View {
    pub fn covers(&self, other: &Self) -> bool {
        (&self.tools, self.loops_of, self.toolpaths)
            == (&other.tools, other.loops_of, other.toolpaths)
            && other
                .features
                .iter()
                .all(|feature| self.features.binary_search(feature).is_ok())
    }
}

/// One set of tools, priced and planned.
pub struct Planned {
    pub evaluation: Evaluation,
    pub plan: ProcessPlan,
    /// For each row of the batch, the turn of the first tool that cuts there.
    first_turns: Vec<Option<usize>>,
}

impl Planned {
    pub fn new(problem: &Problem, tools: &[usize], placement: Placement, unit: Unit) -> Self {
        let evaluation = Evaluation::new(problem, tools);
        let plan = planner::process_plan(problem, &evaluation, placement, unit);
        let mut first_turns = vec![None; plan.batch.rows().len()];
        for operation in plan.operations() {
            first_turns[plan.batch.row(operation.feature)]
                .get_or_insert_with(|| plan.turn_for(operation));
        }
        Self {
            evaluation,
            plan,
            first_turns,
        }
    }

    pub fn first_turn(&self, feature: FeatureId) -> Option<usize> {
        self.first_turns[self.plan.batch.row(feature)]
    }
}

pub struct ShownCut {
    /// That of its tool in the plan.
    pub turn: usize,
    pub sweep: Arc<Sweep>,
    /// There are none unless toolpaths were asked for.
    pub moves: Vec<Move>,
    pub loads: Vec<Engagement>,
}

pub struct ShownFeature {
    pub target: Arc<Shape>,
    pub cuts: Vec<ShownCut>,
    /// The sweep of the tool whose loops were asked for.
    pub loops: Option<Arc<Sweep>>,
}

pub struct Shown {
    pub view: View,
    pub planned: Arc<Planned>,
    pub features: HashMap<FeatureId, ShownFeature>,
}

impl Shown {
    pub fn new(
        problem: &Problem,
        planned: Arc<Planned>,
        view: &View,
        cache: &mut ShapeCache,
        watcher: &dyn Watcher,
    ) -> Cancellable<Self> {
        let plan = &planned.plan;
        let mut wanted = reach::sweepings(plan, &view.features);
        if let Some(tool) = view.loops_of {
            for (&id, sweepings) in &mut wanted {
                let reach_area = problem.table[plan.batch.row(id)].tools[tool].reach_area;
                sweepings.push(Sweeping {
                    diameter: problem.job.tools[tool].diameter,
                    reach_area,
                });
            }
        }
        let shapes = cache.shapes(plan, wanted, watcher)?;
        let mut operations: BTreeMap<FeatureId, Vec<&Operation>> =
            shapes.keys().map(|&id| (id, Vec::new())).collect();
        for operation in plan.operations() {
            if let Some(own) = operations.get_mut(&operation.feature) {
                own.push(operation);
            }
        }
        let features = (shapes.into_par_iter())
            .map(|(id, shapes)| {
                Ok((
                    id,
                    shown_feature(plan, &operations[&id], shapes, view, watcher)?,
                ))
            })
            .collect::<Cancellable<_>>()?;
        Ok(Self {
            view: view.clone(),
            planned,
            features,
        })
    }
}

fn shown_feature(
    plan: &ProcessPlan,
    operations: &[&Operation],
    mut shapes: PocketShapes,
    view: &View,
    watcher: &dyn Watcher,
) -> Cancellable<ShownFeature> {
    let loops = view.loops_of.and_then(|_| shapes.sweeps.pop());
    let mut routed: Vec<Operation> = operations.iter().copied().cloned().collect();
    if view.toolpaths
        && let Some(first) = operations.first()
    {
        for (operation, moves) in routed.iter_mut().zip(operations::feature_moves(
            plan, operations, &shapes, watcher,
        )?) {
            operation.moves = moves;
        }
        feeds::for_feature(&plan.batch[first.feature], &mut routed, plan, watcher)?;
    }
    let cuts = routed
        .into_iter()
        .zip(shapes.sweeps)
        .map(|(operation, sweep)| ShownCut {
            turn: plan.turn_for(&operation),
            sweep,
            moves: operation.moves,
            loads: operation.loads,
        });
    Ok(ShownFeature {
        target: shapes.target,
        cuts: cuts.collect(),
        loops,
    })
}

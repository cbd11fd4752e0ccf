//! Gives each operation of a whole plan its moves, and times them.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{boring, drilling, facing, kit::Kit};
use crate::{
    domain::{
        Effort, Move,
        whole::{Operation, Plan, Setup, Tab, Work},
    },
    geometry::Shape,
    operations::milling::{Miller, slopes},
    watch::{Cancellable, Watcher},
};

/// An operation that has only slivers to cut is dropped. Efforts stay as estimated.
pub fn route(plan: &mut Plan, watcher: &dyn Watcher) -> Cancellable<()> {
    let kit = Kit::of_plan(plan);
    plan.setups.par_iter_mut().try_for_each(|setup| {
        let mut by_zone: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (turn, operation) in setup.operations.iter().enumerate() {
            by_zone.entry(operation.zone).or_default().push(turn);
        }
        let routed: Vec<Vec<(usize, Vec<Move>)>> = by_zone
            .into_iter()
            .collect::<Vec<(usize, Vec<usize>)>>()
            .into_par_iter()
            .with_max_len(1)
            .map(|(zone, turns)| zone_moves(setup, &kit, zone, turns, watcher))
            .collect::<Cancellable<_>>()?;
        for (turn, moves) in routed.into_iter().flatten() {
            setup.operations[turn].moves = moves;
        }
        setup
            .operations
            .retain(|operation| !operation.moves.is_empty());
        Ok(())
    })
}

/// Replaces each operation's estimate with the time of its moves, and of the way to them.
pub fn time(plan: &mut Plan) {
    let kit = Kit::of_plan(plan);
    for run in plan
        .setups
        .iter_mut()
        .flat_map(|setup| setup.operations.chunk_by_mut(|a, b| a.tool == b.tool))
    {
        let mut before: Option<Move> = None;
        for operation in run {
            let moves: Vec<Move> = before.iter().chain(&operation.moves).copied().collect();
            let by_hand = operation.effort.loading;
            operation.effort = Effort {
                loading: by_hand,
                ..kit.effort_of(&kit.bits[operation.tool], &moves)
            };
            before = moves.last().copied();
        }
    }
}

/// `turns` are the positions of the zone's operations in the setup.
fn zone_moves(
    setup: &Setup,
    kit: &Kit,
    index: usize,
    turns: Vec<usize>,
    watcher: &dyn Watcher,
) -> Cancellable<Vec<(usize, Vec<Move>)>> {
    let mounting = setup.mounting();
    let (zone, machine) = (&mounting.zones[index], &kit.machine);
    let tabs: Vec<Tab> = setup
        .tabs
        .iter()
        .filter(|(_, tab)| tab.top < zone.depth)
        .map(|&(_, tab)| tab)
        .collect();
    let is_cut_round = setup.tabs.iter().any(|&(own, _)| own == index);
    let tabs = if is_cut_round { &tabs[..] } else { &[] };
    let new_miller = || {
        Miller::new(
            kit,
            zone,
            setup.allowances[index],
            mounting.is_on_sheet(),
            tabs,
        )
    };
    let mut miller: Option<Miller> = None;
    let mut routed = Vec::new();
    for turn in turns {
        watcher.check()?;
        let operation = &setup.operations[turn];
        let bit = &kit.bits[operation.tool];
        let moves = match operation.work {
            Work::Face => facing::moves(zone, bit, machine),
            Work::RoughProfile | Work::RoughPocket => {
                miller.get_or_insert_with(new_miller).rough(bit)
            }
            Work::FinishFloor => miller.get_or_insert_with(new_miller).floor(bit),
            Work::FinishWalls => miller.get_or_insert_with(new_miller).finish(bit),
            Work::CutRound => miller.get_or_insert_with(new_miller).cut_round(bit),
            Work::Bore => zone
                .bore()
                .map(|bore| boring::moves(zone, bore, bit, zone.top, machine))
                .unwrap_or_default(),
            Work::StepSlopes => slopes::moves(
                kit,
                zone,
                bit,
                &gone_before(setup, kit, turn),
                mounting.is_on_sheet(),
            ),
            Work::Countersink if operation.cycle.is_none() => {
                boring::round_countersink(zone, bit, machine).unwrap_or_default()
            }
            Work::Spot | Work::Drill | Work::Countersink => {
                let centre = zone.region.bounds().centre();
                operation
                    .cycle
                    .map(|cycle| drilling::moves(centre, cycle, machine))
                    .unwrap_or_default()
            }
        };
        routed.push((turn, moves));
    }
    Ok(routed)
}

/// What is cleared at the foot of some slopes when their turn comes, with its depth.
fn gone_before(setup: &Setup, kit: &Kit, turn: usize) -> Vec<(Shape, f64)> {
    let slopes = setup.zone(&setup.operations[turn]);
    let mut last: BTreeMap<usize, &Operation> = BTreeMap::new();
    for operation in &setup.operations[..turn] {
        if matches!(operation.work, Work::RoughPocket | Work::Bore)
            && slopes.leads_down_to(setup.zone(operation))
        {
            last.insert(operation.zone, operation);
        }
    }
    let cleared = |operation: &Operation| {
        let zone = setup.zone(operation);
        let shape = match operation.work {
            Work::Bore => zone.region.shape().clone(),
            _ => slopes::cleared_by(
                zone,
                &kit.bits[operation.tool],
                setup.allowances[operation.zone],
            ),
        };
        (shape, zone.depth)
    };
    last.into_values().map(cleared).collect()
}

//! Slowing a tool that comes down on stock which its own operation does not know of: a corner that
//! another tool has left, or a neighbour's allowance.

use rayon::prelude::*;

use crate::{
    domain::{
        LoadedTool, Move,
        whole::{Plan, Setup},
    },
    operations::heights::ENTRY_GAP,
    verify::{Assembly, Stock},
    watch::{Cancellable, Watcher},
};

pub fn soften(plan: &mut Plan, watcher: &dyn Watcher) -> Cancellable<()> {
    let tools = &plan.tools;
    plan.setups
        .par_chunk_by_mut(|_, next| next.side > 0)
        .try_for_each(|setups| {
            let mut before: Option<Stock> = None;
            for setup in setups {
                let mut stock = Stock::of_setup(setup, tools, before.as_ref());
                soften_setup(setup, tools, &mut stock, watcher)?;
                before = Some(stock);
            }
            Ok(())
        })
}

fn soften_setup(
    setup: &mut Setup,
    tools: &[LoadedTool],
    stock: &mut Stock,
    watcher: &dyn Watcher,
) -> Cancellable<()> {
    for operation in &mut setup.operations {
        watcher.check()?;
        let loaded = &tools[operation.tool];
        let (assembly, plunge) = (Assembly::new(loaded), loaded.cutting.plunge);
        let mut moves = operation.moves[..1].to_vec();
        for (from, &step) in Move::steps(&operation.moves) {
            let is_descent = step.to.z < from.z.min(0.0) && step.edge(from).length() < 1e-3;
            let is_fast = operation.cycle.is_none() && step.feed.is_none_or(|feed| feed > plunge);
            let met = (is_descent && is_fast)
                .then(|| -stock.highest(step.to.truncate(), loaded.tool.diameter / 2.0));
            match met.filter(|&height| height > step.to.z + 0.005) {
                Some(height) => {
                    if height + ENTRY_GAP < from.z {
                        moves.push(Move {
                            to: step.to.with_z(height + ENTRY_GAP),
                            ..step
                        });
                    }
                    moves.push(Move {
                        feed: Some(plunge),
                        ..step
                    });
                }
                // A hop that is only just above a floor may meet the same.
                None if step.feed.is_none()
                    && !is_descent
                    && assembly.meets(stock, from, &step) =>
                {
                    moves.push(Move {
                        feed: Some(loaded.cutting.feed),
                        ..step
                    })
                }
                None => moves.push(step),
            }
            assembly.cut(stock, from, &step);
        }
        operation.moves = moves;
    }
    Ok(())
}

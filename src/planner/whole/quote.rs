//! What a plan comes to, at its own quantity and at others.

use rayon::prelude::*;

use super::{assemble, left};
use crate::{
    domain::{
        Effort,
        whole::{Plan, Quote},
    },
    error::Result,
    select::whole::{Problem, Selection},
    watch::Watcher,
};

/// Of each part, beside what the job asks for.
const QUANTITIES: [f64; 3] = [1.0, 10.0, 100.0];

/// Sets the plan's quote, its tools' efforts, and what it says of its tabs.
pub fn add_up(plan: &mut Plan) {
    let machine = &plan.settings.machine;
    let mut efforts: Vec<Effort> = plan
        .is_loaded
        .iter()
        .map(|&is_loaded| Effort {
            loading: if is_loaded { 0.0 } else { machine.tool_load },
            ..Effort::default()
        })
        .collect();
    let (mut handling, mut stock) = (0.0, 0.0);
    for setup in &plan.setups {
        let quantity = plan.quantities[setup.workpiece.part.0];
        for run in setup.tool_runs() {
            let effort: Effort = run.iter().map(|operation| operation.effort).sum();
            handling += quantity * effort.loading;
            let called = Effort {
                changing: machine.tool_change / 60.0,
                loading: 0.0,
                ..effort
            };
            efforts[run[0].tool] = efforts[run[0].tool] + called * quantity;
        }
        handling += quantity * machine.clamping;
        stock += if setup.side == 0 {
            quantity * setup.workpiece.price
        } else {
            0.0
        };
    }
    let all: Effort = efforts.iter().copied().sum();
    let quantity: f64 = plan.quantities.iter().sum();
    let mut quote = Quote {
        quantity,
        tools: plan.tool_ids(),
        setup_minutes: all.loading + plan.setups.len() as f64 * machine.setup,
        minutes_each: (all.minutes() - all.loading) / quantity,
        handling_each: handling / quantity,
        wear_each: all.wear / quantity,
        stock_each: stock / quantity,
        cost_each: 0.0,
        is_proven: plan.quote.is_proven,
    };
    quote.cost_each =
        quote.batch_minutes() / quantity * machine.rate / 60.0 + quote.wear_each + quote.stock_each;
    plan.quote = quote;
    for (loaded, effort) in plan.tools.iter_mut().zip(efforts) {
        loaded.effort = effort;
    }
    plan.left
        .retain(|left| !left.is_meant || left.feature != "tabs");
    plan.left.extend(
        plan.setups
            .iter()
            .filter_map(|setup| left::tabs(setup, &plan.tools)),
    );
}

/// A plan beside others for the same parts.
#[derive(Debug, Clone)]
pub struct Comparison {
    /// By quantity. The plan's own is among them.
    pub quotes: Vec<Quote>,
    /// With each feature's tools chosen by itself, whatever the magazine holds.
    pub each_by_itself: Quote,
}

/// The best selections for the quantities that the job does not ask for. If its own tools leave
/// something unmade, so do these, since their prices would otherwise be for another part.
pub fn at_other_quantities(
    problem: &Problem,
    selection: &Selection,
    watcher: &dyn Watcher,
) -> Vec<(Vec<f64>, Selection)> {
    let is_allowed = |tool: usize| selection.penalty == 0.0 || selection.tools.contains(&tool);
    let own = problem.quantities();
    let seconds = problem.job.settings.time_limit / QUANTITIES.len() as f64;
    let others = QUANTITIES
        .into_par_iter()
        .map(|quantity| vec![quantity; own.len()])
        .filter(|quantities| *quantities != own);
    others
        .map(|quantities| {
            (
                quantities.clone(),
                problem.best(&quantities, is_allowed, seconds, watcher),
            )
        })
        .collect()
}

/// `estimated` and `plan` are those of `selection`, before it has moves and after. The others are
/// only estimated, and are scaled by as much as its toolpaths differ from its estimate.
pub fn compare(
    problem: &Problem,
    selection: &Selection,
    estimated: &Plan,
    plan: &Plan,
    others: Vec<(Vec<f64>, Selection)>,
) -> Result<Comparison> {
    let [real, guessed] = [plan, estimated].map(|plan| {
        plan.tools
            .iter()
            .map(|loaded| loaded.effort)
            .sum::<Effort>()
    });
    let ratio = |real: f64, guessed: f64| if guessed > 0.0 { real / guessed } else { 1.0 };
    let quote_of = |other: &Selection, quantities: &[f64]| -> Result<Quote> {
        let mut other = match other.offers == selection.offers {
            true => Plan {
                quantities: quantities.to_vec(),
                quote: Quote {
                    is_proven: other.is_optimal(),
                    ..Quote::default()
                },
                ..plan.clone()
            },
            false => {
                let mut other = assemble::plan(problem, other, quantities, plan.placement)?;
                for operation in other
                    .setups
                    .iter_mut()
                    .flat_map(|setup| &mut setup.operations)
                {
                    operation.effort.cutting *= ratio(real.cutting, guessed.cutting);
                    operation.effort.moving *= ratio(real.moving, guessed.moving);
                    operation.effort.wear *= ratio(real.wear, guessed.wear);
                }
                other
            }
        };
        add_up(&mut other);
        Ok(other.quote)
    };
    let mut quotes = others
        .iter()
        .map(|(quantities, other)| quote_of(other, quantities))
        .collect::<Result<Vec<Quote>>>()?;
    quotes.insert(
        quotes.partition_point(|other| other.quantity < plan.quote.quantity),
        plan.quote.clone(),
    );
    Ok(Comparison {
        quotes,
        each_by_itself: quote_of(&problem.each_by_itself(&plan.quantities), &plan.quantities)?,
    })
}

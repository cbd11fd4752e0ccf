//! Correcting a machine's estimates from one measured run.

use crate::{
    domain::{Effort, LoadedTool, Machine, ProcessPlan, Profile, whole},
    error::{Error, Result},
    text,
};

/// The correction under which the estimate for one of each part, with tool changes and without
/// loading, is as measured.
pub fn correction_for(plan: &ProcessPlan, measured: f64) -> Result<f64> {
    let machine = &plan.settings.machine;
    let once: Effort = plan
        .tools
        .iter()
        .map(|loaded| for_one_of_each(plan, loaded))
        .sum();
    corrected(machine, once.cutting + once.moving, once.changing, measured)
}

/// The same for all the setups of one of each whole part.
pub fn correction_for_whole(plan: &whole::Plan, measured: f64) -> Result<f64> {
    let operations = plan.setups.iter().flat_map(|setup| &setup.operations);
    let motion: f64 = operations.map(whole::Operation::minutes).sum();
    let all: f64 = plan.setups.iter().map(|setup| plan.minutes_of(setup)).sum();
    corrected(&plan.settings.machine, motion, all - motion, measured)
}

fn corrected(machine: &Machine, motion: f64, changing: f64, measured: f64) -> Result<f64> {
    let correction = ((measured - changing) / motion * machine.correction * 1e3).round() / 1e3;
    if (Machine {
        correction,
        ..machine.clone()
    })
    .check()
    .is_err()
    {
        let [measured, estimate] = [measured, motion + changing].map(text::duration);
        return Err(Error::new(format!(
            "{measured} is too far from the estimate of {estimate} to be a correction"
        ))
        .fix("Give minutes for one part, and check the machine's feeds and tool change time"));
    }
    Ok(correction)
}

fn for_one_of_each(plan: &ProcessPlan, loaded: &LoadedTool) -> Effort {
    let mut once = Effort::default();
    let mut in_operations = Effort::default();
    let mut setups = 0.0;
    let mut parts = 0.0;
    for setup in &plan.setups {
        let Some(run) = setup.tool_runs().find(|run| run[0].tool == loaded.tool.id) else {
            continue;
        };
        let effort: Effort = run.iter().map(|operation| operation.effort).sum();
        let quantity = f64::from(plan.batch[setup.part].quantity());
        once = once + effort * (1.0 / quantity);
        in_operations = in_operations + effort;
        setups += 1.0;
        parts += quantity;
    }
    if parts > 0.0 {
        // Changing to the tool and getting about the part are charged alike for each part that uses
        // it.
        once.changing = loaded.effort.changing * setups / parts;
        once.moving += (loaded.effort.moving - in_operations.moving) * setups / parts;
    }
    once
}

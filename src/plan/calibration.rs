//! Correcting a machine's estimates from one measured run.

use super::{Plan, Problem};
use crate::{
    error::{Error, Result},
    shop::{Machine, Profile},
    text,
};

impl Problem {
    /// The correction under which the estimate for one of each part, with tool changes and without loading, is as measured.
    pub fn correction_for(&self, plan: &Plan, measured: f64) -> Result<f64> {
        let (part, machine) = (&self.job.part, &self.job.settings.machine);
        let mut changes = std::collections::HashSet::new();
        let mut motion = 0.0;
        for pocket in &plan.pockets {
            motion += pocket.effort().minutes() / part.quantity_of(pocket.pocket);
            changes.extend(pocket.cuts.iter().map(|cut| (part.pockets()[pocket.pocket].member, cut.tool)));
        }
        motion += self.estimator().fitting(changes.len() as f64).moving;
        let changing = changes.len() as f64 * machine.tool_change / 60.0;
        let correction = ((measured - changing) / motion * machine.correction * 1e3).round() / 1e3;
        Machine { correction, ..machine.clone() }.check().map(|()| correction).map_err(|_| {
            let [measured, estimate] = [measured, motion + changing].map(text::duration);
            Error::new(format!("{measured} is too far from the estimate of {estimate} to be a correction"))
                .fix("Give minutes for one part, and check the machine's feeds and tool change time")
        })
    }
}

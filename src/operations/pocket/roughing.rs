//! The moves of one tool after another in one pocket.

use super::{cutter::Cutter, loops::Offsets, passes, tour};
use crate::{
    domain::{Feature, LoadedTool, Machine, Move, ProcessPlan, pass_count},
    geometry::Shape,
};

pub struct Roughing<'a> {
    feature: &'a Feature,
    machine: &'a Machine,
    fillet: f64,
    offsets: Offsets<'a>,
    /// The reach and the diameter of the tool that cut last.
    cleared: Option<(&'a Shape, f64)>,
}

impl<'a> Roughing<'a> {
    pub fn new(feature: &'a Feature, plan: &'a ProcessPlan) -> Self {
        let settings = &plan.settings;
        let offsets = Offsets::new(&feature.region, settings.allowance);
        Self {
            feature,
            machine: &settings.machine,
            fillet: plan.fillet(),
            offsets,
            cleared: None,
        }
    }

    /// Clears what is left of `reach`.
    pub fn cut(&mut self, loaded: &LoadedTool, reach: &'a Shape) -> Vec<Move> {
        let cutter = Cutter {
            diameter: loaded.tool.diameter,
            flat_diameter: loaded.tool.flat_diameter(),
            fillet: self.fillet,
            may_sink: self.fillet == 0.0 || loaded.tool.centre_cutting != Some(false),
            data: &loaded.cutting,
            machine: self.machine,
            top: self.feature.top,
            depth: self.feature.depth,
            passes: pass_count(
                self.feature.depth - self.feature.top,
                loaded.cutting.deep_step,
            ),
        };
        let pieces = self.offsets.loops(&cutter, reach, self.cleared);
        self.cleared = Some((reach, cutter.diameter));
        passes::moves(&cutter, &tour::tours(&pieces, &cutter))
    }
}

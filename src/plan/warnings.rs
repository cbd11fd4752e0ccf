//! What was assumed or is doubtful about a problem, and about one plan for it.

use super::{Plan, Problem};
use crate::{
    job::{STARTER_WARNING, ToolSource},
    model::{shop::MOST_LOADED, tool_sets::Role},
    text,
};

impl Problem {
    pub(super) fn find_warnings(&self) -> Vec<String> {
        let (job, pockets) = (&self.job, self.job.part.pockets());
        let mut warnings = [job.part.warnings.as_slice(), &job.tool_warnings].concat();
        if job.tool_source == ToolSource::Starter {
            warnings.push(STARTER_WARNING.into());
        }
        warnings.extend(self.count_warning());
        if let Some(proof) = self.proof().filter(|proof| !proof.is_optimal()) {
            let gap = text::percent(1.0 - proof.bound / proof.best.objective);
            warnings.push(format!(
                "The search stopped at its time limit. No plan is more than {gap} better than this one."
            ));
        }
        let searched = self.space.tools();
        for tool in (0..job.tools.len())
            .filter(|tool| job.settings.pinned.contains(&job.tools[*tool].id) && !searched.contains(tool))
        {
            warnings.push(format!("{} is pinned but cannot be used. {}", job.tools[tool].id, self.why_role(tool)));
        }
        let necked =
            self.sets.planned().filter(|&(pocket, key)| !self.is_shop() && self.table[pocket].tools[key].loops > 1);
        let under_unselected =
            self.sets.planned().filter(|&(pocket, _)| job.part.ancestors(pocket).any(|above| !pockets[above].selected));
        let short_by_guess =
            self.sets.with_role(Role::TooShort).into_iter().filter(|&tool| job.tools[tool].flute_length.is_none());
        let name = |(pocket, _): (usize, usize)| &pockets[pocket].name;
        warnings.extend(text::findings([
            ("No tool passes through in one loop, so a neck may stay uncut", text::listed(necked.map(name))),
            (
                "These lie under a pocket that is switched off, which must be cut first",
                text::listed(under_unselected.map(name)),
            ),
            (
                "Left out as too short on an estimated flute length",
                text::listed(short_by_guess.map(|tool| &job.tools[tool].id)),
            ),
        ]));
        if !pockets.iter().any(|pocket| pocket.selected) {
            warnings.push("Every sub-feature is switched off, so there is nothing to plan.".into());
        }
        warnings
    }

    fn count_warning(&self) -> Option<String> {
        let asked = self.job.settings.count;
        let why = match self.optimum()? {
            _ if self.count == asked => return None,
            _ if self.count > asked => "the pinned tools and a key tool come to".to_owned(),
            _ if self.is_shop() && self.count == MOST_LOADED => "the shop model loads at most".to_owned(),
            _ if self.is_shop() => return None,
            _ => format!(
                "the part has use for only {} and one key tool, so the combination has",
                text::counted(self.count - 1, "performance tool")
            ),
        };
        Some(format!("{} asked for, but {why} {}.", text::counted(asked, "tool"), self.count))
    }

    pub(super) fn plan_warnings(&self, plan: &Plan) -> Vec<String> {
        let (library, pockets) = (&self.job.tools, self.job.part.pockets());
        let deepest = plan.pockets.iter().map(|plan| pockets[plan.pocket].depth).fold(0.0, f64::max);
        let those = |test: &dyn Fn(usize) -> bool| {
            text::listed(plan.tools.iter().filter(|&&t| test(t)).map(|&t| &library[t].id))
        };
        let is_idle = |tool: usize| plan.total(tool).is_some_and(|total| total.pockets == 0);
        let is_short = |tool: usize| !self.is_shop() && !library[tool].reaches(deepest);
        let wears_out = |tool: usize| plan.total(tool).is_some_and(|total| total.effort.wear > library[tool].price());
        let mut warnings = text::findings([
            ("Nothing is left for these tools to cut, so fewer would do", those(&is_idle)),
            ("These tools are too short for some floors, and stay out of those pockets", those(&is_short)),
            (
                "The flute length is an estimate, so check it against the depth",
                those(&|t| library[t].flute_length.is_none()),
            ),
            ("The price is an estimate", those(&|t| library[t].price.is_none())),
            ("Out of stock", those(&|t| library[t].is_out_of_stock())),
            ("These are expected to wear out within the batch, so have spares", those(&wears_out)),
        ]);
        if !self.is_comparable(plan) {
            warnings.push("These tools do not finish every pocket that the library can, so the objective does not compare with one that does.".into());
        }
        warnings
    }
}

//! Why a tool has its role, and why a pocket is unfinished.

use super::{Plan, Problem};
use crate::{
    model::{
        Combination,
        tool_sets::{Role, Verdict},
    },
    text,
};

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Performance => "perf",
            Self::Key => "key",
            Self::TooWide => "too wide",
            Self::TooShort => "too short",
            Self::StandsBehind(_) => "spare",
            Self::OutOfStock => "no stock",
            Self::Barred => "barred",
        }
    }
}

impl Problem {
    pub fn is_proven_best(&self, plan: &Plan) -> bool {
        self.proof().is_some_and(|proof| proof.is_optimal() && self.equals(plan, &proof.best))
    }

    fn equals(&self, plan: &Plan, best: &Combination) -> bool {
        let is_as_good = (plan.objective - best.objective).abs() <= 1e-9 * best.objective && self.is_comparable(plan);
        plan.tools == best.tools || (is_as_good && plan.tools.len() <= self.count)
    }

    /// How the plan stands against the optimum, in a few words.
    pub fn standing(&self, plan: &Plan) -> String {
        let Some(proof) = self.proof() else { return String::new() };
        let optimum = if proof.is_optimal() { "the optimum" } else { "the best found" };
        match () {
            () if self.is_proven_best(plan) => "the proven optimum".into(),
            () if self.equals(plan, &proof.best) => "the best found, not proven".into(),
            () if !self.is_comparable(plan) => format!("{} unfinished", text::counted(plan.unfinished.len(), "pocket")),
            () => format!("{} against {optimum}", text::gap(plan.objective, proof.best.objective)),
        }
    }

    pub fn why_role(&self, tool: usize) -> String {
        let pockets = self.job.part.pockets();
        let tightest = self.sets.tightest.map_or("", |pocket| &pockets[pocket].name);
        match self.sets.roles[tool] {
            Role::Key if self.is_shop() => format!("A key tool: it finishes the tightest pocket, {tightest}."),
            Role::TooShort if self.is_shop() => "Unusable: it reaches the floor of no pocket that it fits.".into(),
            Role::Key => format!("A key tool: it finishes every planned pocket, even the tightest, {tightest}."),
            Role::Performance => {
                let entered = self.sets.planned().filter(|&(pocket, _)| self.table[pocket].tools[tool].loops > 0);
                let shortfall = match self
                    .sets
                    .tightest
                    .map(|pocket| (&self.table[pocket], self.table[pocket].coverage(tool)))
                {
                    Some((_, coverage)) if self.is_shop() && coverage > self.job.settings.coverage => {
                        format!("is too short for {tightest}, or leaves too much stock in it")
                    }
                    Some((reach, coverage)) if coverage > self.job.settings.coverage => {
                        format!("cannot pass a neck in {tightest}, where it makes {} loops", reach.tools[tool].loops)
                    }
                    Some((_, coverage)) if coverage > 0.0 => {
                        format!("clears only {} of {tightest}", text::percent(coverage))
                    }
                    _ => format!("does not fit {tightest}"),
                };
                let planned = text::counted(self.sets.planned().count(), "pocket");
                format!("A performance tool: it enters {} of {planned}, but {shortfall}.", entered.count())
            }
            Role::TooWide => "Unusable: with the allowance, it fits no pocket that can be planned.".into(),
            Role::TooShort => format!("Unusable: {}.", self.too_short_for(tool, self.sets.deepest.unwrap_or_default())),
            Role::StandsBehind(other) => {
                format!("A spare: {} has the same diameter, and is pinned or costs no more.", self.job.tools[other].id)
            }
            Role::OutOfStock => "Unusable: none is in stock. Pin it to plan with it all the same.".into(),
            Role::Barred => "Barred: it is switched off, so no combination holds it.".into(),
        }
    }

    fn too_short_for(&self, tool: usize, pocket: usize) -> String {
        let (pocket, unit) = (&self.job.part.pockets()[pocket], self.unit);
        let flutes = self.job.tools[tool].flute_length_text(unit);
        format!(
            "its {flutes} {} flutes do not reach the floor of {} at {}",
            unit.symbol(),
            pocket.name,
            unit.length(pocket.depth)
        )
    }

    pub(super) fn why_buried(&self, above: usize) -> String {
        format!("It lies under {}, which is unfinished. Finish that first.", self.job.part.pockets()[above].name)
    }

    /// Why a combination that clears only `coverage` of the pocket leaves it unfinished, and what would do.
    pub(super) fn why_unfinished(&self, pocket: usize, coverage: f64) -> String {
        let (reach, library, unit) = (&self.table[pocket], &self.job.tools, self.unit);
        let (needed, depth) = (self.job.settings.coverage, self.job.part.pockets()[pocket].depth);
        if let Verdict::Planned { key_tool } = self.sets.verdicts[pocket] {
            let cleared = text::percent(coverage);
            let fault = if coverage > needed {
                format!("leave stock thicker than {} in it", unit.length(self.job.settings.leftover))
            } else {
                format!("clear {cleared} of it")
            };
            return format!("These tools {fault}. {} would finish it.", library[key_tool].label(unit));
        }
        if reach.target_area <= 0.0 {
            let allowance = unit.length(self.job.settings.allowance);
            return format!(
                "The allowance of {allowance} leaves nothing to rough. Lower it, or leave the pocket to finishing."
            );
        }
        let covering = || (0..library.len()).filter(|&tool| reach.coverage(tool) > needed);
        let long_enough = covering().find(|&tool| library[tool].reaches(depth));
        let Some(widest) = long_enough.or_else(|| covering().next()) else {
            return self.why_every_tool_is_too_wide(pocket);
        };
        let label = library[widest].label(unit);
        match (long_enough, self.sets.roles[widest], self.sets.deepest) {
            (None, ..) => format!(
                "No tool that fits it reaches its floor. It needs Ø{} or smaller with flutes of {}.",
                unit.number(library[widest].diameter),
                unit.length(depth)
            ),
            (_, Role::TooShort, Some(deepest)) => format!(
                "{label} would finish it, but {}. Add a longer one, or plan the two pockets apart.",
                self.too_short_for(widest, deepest)
            ),
            (_, Role::OutOfStock, _) => format!("{label} would finish it, but is out of stock."),
            _ => format!("{label} would finish it, but is barred."),
        }
    }

    fn why_every_tool_is_too_wide(&self, pocket: usize) -> String {
        let (reach, library, unit) = (&self.table[pocket], &self.job.tools, self.unit);
        let Some(smallest) = library.len().checked_sub(1) else { return "The library has no tools.".into() };
        let label = library[smallest].label(unit);
        let fault = match reach.coverage(smallest) {
            0.0 => format!("The smallest tool, {label}, does not fit it"),
            coverage => format!("The smallest tool, {label}, clears only {} of it", text::percent(coverage)),
        };
        match reach.would_finish {
            Some(diameter) => format!("{fault}. Ø{} or smaller would finish it.", unit.length(diameter)),
            None => format!("{fault}, and no end mill is small enough."),
        }
    }
}

//! Tables that hold one combination against others.

use super::{Notation, Table, ids, objective_name};
use crate::{
    plan::{
        Plan, Problem,
        advice::{Alternative, TradeOff},
        buying::{Purchase, Shopping},
        study::{PocketBest, PocketStudy},
    },
    search::branch::Proof,
    text,
};

impl Notation {
    /// The paper's Table 3.
    pub fn count_table(&self, problem: &Problem) -> Table {
        let least = problem.by_count.iter().map(|(_, proof)| proof.best.objective).fold(f64::INFINITY, f64::min);
        let row = |(count, proof): &(usize, Proof)| {
            let plan = problem.plan(&proof.best.tools);
            let is_whole = problem.is_comparable(&plan);
            vec![
                count.to_string(),
                self.objective(problem, plan.objective),
                if is_whole { text::gap(plan.objective, least) } else { "unfinished".into() },
                text::duration(plan.effort.minutes()),
                self.money(plan.cost),
                self.tools(problem, &plan.tools),
            ]
        };
        let headings =
            [if problem.is_shop() { ">at most" } else { ">count" }, ">objective", ">gap", ">time", ">cost", "tools"];
        Table::new("The best set for each tool count", &headings, problem.by_count.iter().map(row))
    }

    /// The paper's Table 2.
    pub fn study_table(&self, problem: &Problem, study: &PocketStudy) -> Table {
        let amount = |value: f64| self.objective(problem, value);
        let row = |best: &PocketBest| {
            vec![
                problem.job.part.pockets()[best.pocket].name.clone(),
                amount(best.own.objective),
                amount(best.with_part_best),
                text::gap(best.with_part_best, best.own.objective),
                ids(problem, &best.own.tools),
            ]
        };
        let best = study.part_best.objective;
        let union = study.union_objective.map_or_else(
            || "more than the shop model loads".into(),
            |union| format!("{} ({})", amount(union), text::gap(union, best)),
        );
        let headings = ["pocket", ">own best", ">part's best", ">gap", "own tools"];
        Table::new("Each pocket's best against the part's", &headings, study.pockets.iter().map(row))
            .note(format!(
                "The part's best, {}: {} {}.",
                ids(problem, &study.part_best.tools),
                objective_name(problem),
                amount(best)
            ))
            .note(format!("The union of the pockets' own, {}: {union}.", ids(problem, &study.union)))
            .note(format!("Each pocket with its own set, and tool changes free: {}.", amount(study.sum_of_own())))
    }

    pub fn why_table(&self, problem: &Problem, chosen: &Plan, alternatives: &[Alternative]) -> Table {
        let row = |name: &str, plan: &Plan, fails: usize| {
            let against = |value: f64, chosen: f64| if fails > 0 { String::new() } else { text::gap(value, chosen) };
            let failing = if fails > 0 { format!(" ({fails} unfinished)") } else { String::new() };
            vec![
                name.to_owned(),
                against(plan.objective, chosen.objective),
                text::duration(plan.effort.minutes()),
                self.money(plan.cost),
                against(plan.cost, chosen.cost),
                if fails > 0 { String::new() } else { text::percent(plan.left_share) },
                ids(problem, &plan.tools) + &failing,
            ]
        };
        let others = alternatives.iter().map(|other| row(&other.name, &other.plan, other.fails));
        let rows = [row("this set", chosen, 0)].into_iter().chain(others);
        Table::new("Why these tools", &["set", ">objective", ">time", ">cost", ">cost gap", ">left", "tools"], rows).note(
            "\"One tool\" is the largest that finishes alone. \"Halving\" starts from the largest that fits, and halves the diameter. \"Left\" is the stock that stays beyond the allowance.",
        )
    }

    pub fn trade_off_table(&self, problem: &Problem, points: &[TradeOff]) -> Table {
        let row = |point: &TradeOff| {
            let standing = if point.is_efficient { "best" } else { "beaten" };
            vec![
                text::grouped(point.minutes, 2),
                self.money(point.cost),
                standing.into(),
                text::name_of(&point.goal),
                ids(problem, &point.tools),
            ]
        };
        Table::new("Time against cost", &[">minutes", ">cost", "trade", "for least", "tools"], points.iter().map(row))
    }

    pub fn shopping_table(&self, shopping: &Shopping) -> Table {
        let row = |purchase: &Purchase| {
            let is_guess = purchase.buy.iter().any(|tool| tool.price.is_none());
            let price = self.money(purchase.buy.iter().map(|tool| tool.price()).sum());
            let finishes =
                if purchase.finishes > 0 { format!(" (finishes {} more)", purchase.finishes) } else { String::new() };
            vec![
                purchase.buy.iter().map(|tool| tool.label(self.unit)).collect::<Vec<_>>().join(" + "),
                format!("{}{price}", if is_guess { "~" } else { "" }),
                self.money(purchase.saving),
                text::grouped(purchase.minutes_saved, 2),
                purchase.payback.map_or_else(|| "never".into(), |parts| text::counted(parts as usize, "part")),
                purchase.combination.join(" ") + &finishes,
            ]
        };
        let headings = ["buy", ">price", ">saves", ">minutes", ">pays back", "then use"];
        let mut table =
            Table::new("What to buy, with the saving on each part", &headings, shopping.purchases.iter().map(row));
        if table.rows.is_empty() {
            table
                .notes
                .push("No tool of the catalogue would better the plan for the pockets that can be cut now.".into());
        }
        for (tool, pockets) in &shopping.remedies {
            let price = tool.price_text(&self.currency);
            table.notes.push(format!("{}, at {price}, would finish {}.", tool.label(self.unit), text::listed(pockets)));
        }
        if !shopping.is_proven {
            table.notes.push("The search stopped at its time limit, so a better buy may exist.".into());
        }
        table
    }
}

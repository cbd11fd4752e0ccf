//! Tables about one plan.

use super::{Notation, Table, ids};
use crate::{
    model::effort::Effort,
    plan::{Plan, PocketPlan, Problem, ToolTotal},
    text,
};

impl Notation {
    /// `14.2 min, cost 21.40`.
    pub fn time_and_cost(&self, plan: &Plan) -> String {
        format!("{}, cost {}", text::duration(plan.effort.minutes()), self.money(plan.cost))
    }

    pub fn tool_table(&self, problem: &Problem, plan: &Plan, title: &str) -> Table {
        let row = |(&place, total): (&usize, &ToolTotal)| {
            let tool = &problem.job.tools[place];
            vec![
                tool.id.clone(),
                self.unit.number(tool.diameter),
                tool.flute_length_text(self.unit),
                tool.price_text(&self.currency),
                problem.sets.roles[place].name().into(),
                total.pockets.to_string(),
                self.unit.area(total.area),
                text::percent(total.share),
                tool.location.clone(),
            ]
        };
        let has_places = plan.tools.iter().any(|&tool| !problem.job.tools[tool].location.is_empty());
        let headings = [
            "tool",
            ">Ø",
            ">flute",
            ">price",
            "set",
            ">pockets",
            ">area",
            ">volume",
            if has_places { "location" } else { "" },
        ];
        Table::new(title, &headings, plan.tools.iter().zip(&plan.totals).map(row))
    }

    pub fn cutting_table(&self, problem: &Problem, tools: &[usize]) -> Table {
        let row = |&tool: &usize| {
            let data = &problem.cutting[tool];
            let per_minute =
                |feed: f64| text::trimmed(feed / self.unit.millimetres(), usize::from(self.unit.millimetres() > 1.0));
            let step = |length: f64| self.unit.number((length * 100.0).round() / 100.0);
            vec![
                problem.job.tools[tool].label(self.unit),
                format!("{:.0}", data.rpm),
                per_minute(data.feed),
                per_minute(data.plunge),
                step(data.stepover),
                step(data.stepdown),
                data.limits_text(),
            ]
        };
        let (settings, unit, symbol) = (&problem.job.settings, self.unit.name(), self.unit.symbol());
        let title = format!(
            "Cutting data: {} on {}, in {unit} and {symbol}/min",
            settings.material.name, settings.machine.name
        );
        Table::new(
            title,
            &["tool", ">rpm", ">feed", ">plunge", ">stepover", ">stepdown", "set by"],
            tools.iter().map(row),
        )
    }

    pub fn time_table(&self, problem: &Problem, plan: &Plan) -> Table {
        let row = |name: &str, effort: Effort| {
            let minutes = [effort.cutting, effort.moving, effort.changing, effort.loading, effort.minutes()];
            let money = [effort.wear, effort.cost(problem.job.settings.machine.rate)].map(|amount| self.money(amount));
            [name.to_owned()].into_iter().chain(minutes.map(|minutes| text::grouped(minutes, 2))).chain(money).collect()
        };
        let tools =
            plan.tools.iter().zip(&plan.totals).map(|(&tool, total)| row(&problem.job.tools[tool].id, total.effort));
        let headings = ["tool", ">cutting", ">moving", ">changing", ">loading", ">minutes", ">wear", ">cost"];
        let title = format!(
            "Estimated minutes and cost, for {}",
            text::counted(problem.job.part.total_quantity() as usize, "part")
        );
        Table::new(title, &headings, tools.chain([row("all", plan.effort)]))
    }

    pub fn pocket_table(&self, problem: &Problem, plan: &Plan) -> Table {
        let row = |cut: &PocketPlan| {
            let pocket = &problem.job.part.pockets()[cut.pocket];

            vec![
                pocket.name.clone(),
                self.unit.number(pocket.top),
                self.unit.number(pocket.depth),
                text::percent(cut.coverage),
                text::grouped(cut.effort().minutes(), 2),
                self.money(cut.effort().cost(problem.job.settings.machine.rate)),
                ids(problem, &cut.tools()),
            ]
        };
        Table::new(
            "Sub-features",
            &["name", ">top", ">depth", ">cleared", ">minutes", ">cost", "tools"],
            plan.pockets.iter().map(row),
        )
    }

    /// Everything that the plan leaves for another operation.
    pub fn uncut_table(&self, problem: &Problem, plan: &Plan) -> Table {
        let pockets = problem.job.part.pockets();
        let off = text::listed(pockets.iter().filter(|pocket| !pocket.selected).map(|pocket| &pocket.name));
        let rows = plan.unfinished.iter().map(|each| vec![pockets[each.pocket].name.clone(), each.reason.clone()]);
        let mut table = Table::new("Left uncut", &["unfinished", "reason"], rows);
        if !plan.pockets.is_empty() {
            table.notes.push(format!(
                "The walls keep {}. Beyond that, {} of the volume stays, in corners and gaps. Floors are cut to depth.",
                self.unit.length(problem.job.settings.allowance),
                text::percent(plan.left_share)
            ));
        }
        table.notes.extend(text::findings([("Switched off", off)]));
        table
    }
}

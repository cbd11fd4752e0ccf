//! The JSON that scripts depend on: always millimetres, minutes and the library's currency.

use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use crate::{
    crib::Saved,
    model::{Cut, effort::Effort, tool_sets::Role},
    plan::{Plan, Problem, ToolTotal, advice::TradeOff, buying::Shopping, study::PocketStudy},
    search::branch::Proof,
    text,
    tool::Tool,
};

pub fn tool(tool: &Tool) -> Value {
    let filled = Tool {
        flute_length: Some(tool.flute_length()),
        flutes: Some(tool.flutes()),
        price: Some(tool.price()),
        ..tool.clone()
    };
    joined(json!(filled), json!({"estimated": tool.estimated()}))
}

/// The fields of both objects.
pub fn joined(mut object: Value, more: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (object.as_object_mut(), more) {
        fields.extend(more);
    }
    object
}

/// The reach table is too large to hold as a tree of values, so it is written as it is read.
pub struct Inspection(pub std::sync::Arc<Problem>);

impl Serialize for Inspection {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        struct Pockets<'a>(&'a Problem);
        impl Serialize for Pockets<'_> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq((0..self.0.table.len()).map(|pocket| feature(self.0, pocket)))
            }
        }
        let (problem, mut object) = (&self.0, serializer.serialize_map(None)?);
        object.serialize_entry("part", &problem.job.part.name)?;
        object.serialize_entry("allowance", &problem.job.settings.allowance)?;
        object.serialize_entry("pockets", &Pockets(problem))?;
        object.serialize_entry("key_tools", &problem.job.tools.ids(&problem.sets.with_role(Role::Key)))?;
        object
            .serialize_entry("performance_tools", &problem.job.tools.ids(&problem.sets.with_role(Role::Performance)))?;
        object.end()
    }
}

fn feature(problem: &Problem, place: usize) -> Value {
    let (pockets, tools, row) = (problem.job.part.pockets(), &problem.job.tools, &problem.table[place]);
    let reach = |tool: usize| json!({"tool": tools[tool].id, "area": row.tools[tool].reach_area, "loops": row.tools[tool].loops});
    let pocket = &pockets[place];
    json!({
        "name": pocket.name,
        "top": pocket.top,
        "depth": pocket.depth,
        "area": pocket.region.area(),
        "islands": pocket.region.islands().len(),
        "selected": pocket.selected,
        "open": pocket.region.has_open_edge(),
        "parent": pocket.parent.map(|parent| &pockets[parent].name),
        "note": pocket.note,
        "target_area": row.target_area,
        "key_tool": problem.sets.key_tool(place).map(|tool| &tools[tool].id),
        "reach": problem.sets.usable().into_iter().map(reach).collect::<Value>(),
    })
}

fn effort(problem: &Problem, effort: Effort) -> Value {
    json!({"minutes": effort.minutes(), "cost": effort.cost(problem.job.settings.machine.rate), "effort": effort})
}

pub fn plan(problem: &Problem, plan: &Plan) -> Value {
    let (job, pockets) = (&problem.job, problem.job.part.pockets());
    let chosen = |(&place, total): (&usize, &ToolTotal)| {
        let (tool, data) = (&job.tools[place], &problem.cutting[place]);
        let cutting = json!({
            "rpm": data.rpm, "feed": data.feed, "plunge": data.plunge, "stepover": data.stepover, "stepdown": data.stepdown,
            "life": data.life, "limits": data.limits,
        });
        let own = json!({"id": tool.id, "diameter": tool.diameter, "estimated": tool.estimated(), "area": total.area, "cutting": cutting});
        joined(own, effort(problem, total.effort))
    };
    let cut = |cut: &Cut| json!({"tool": job.tools[cut.tool].id, "area": cut.area});
    let cuts = plan.pockets.iter().map(|each| {
        json!({
            "name": pockets[each.pocket].name, "coverage": each.coverage, "cuts": each.cuts.iter().map(cut).collect::<Value>(),
            "minutes": each.effort().minutes(), "cost": each.effort().cost(job.settings.machine.rate),
        })
    });
    let unfinished =
        plan.unfinished.iter().map(|each| json!({"name": pockets[each.pocket].name, "reason": each.reason}));
    let why = problem.alternatives(plan).into_iter().map(|other| {
        json!({
            "name": other.name, "tools": job.tools.ids(&other.plan.tools), "objective": other.plan.objective,
            "minutes": other.plan.effort.minutes(), "cost": other.plan.cost, "unfinished": other.plan.unfinished.len(),
        })
    });
    let mut object = json!({
        "part": job.part.name,
        "model": text::name_of(&job.settings.model),
        "machine": job.settings.machine.name,
        "material": job.settings.material.name,
        "quantity": job.part.total_quantity() as u64,
        "objective": plan.objective,
        "tools": plan.tools.iter().zip(&plan.totals).map(chosen).collect::<Value>(),
        "unfinished": unfinished.collect::<Value>(),
        "alternatives": why.collect::<Value>(),
    });
    object["pockets"] = cuts.collect();
    joined(object, effort(problem, plan.effort))
}

pub fn by_count(problem: &Problem) -> Value {
    let best = |(count, proof): &(usize, Proof)| {
        let plan = problem.plan(&proof.best.tools);
        json!({"count": count, "tools": problem.job.tools.ids(&plan.tools), "objective": plan.objective, "unfinished": plan.unfinished.len()})
    };
    problem.by_count.par_iter().map(best).collect::<Vec<_>>().into()
}

pub fn study(problem: &Problem, study: &PocketStudy) -> Value {
    let ids = |tools: &[usize]| problem.job.tools.ids(tools);
    let pockets = study.pockets.iter().map(|best| {
        let name = &problem.job.part.pockets()[best.pocket].name;
        json!({"name": name, "tools": ids(&best.own.tools), "objective": best.own.objective, "with_part_best": best.with_part_best})
    });
    json!({
        "pockets": pockets.collect::<Value>(),
        "part_best": {"tools": ids(&study.part_best.tools), "objective": study.part_best.objective},
        "union": {"tools": ids(&study.union), "objective": study.union_objective},
    })
}

pub fn trade_offs(problem: &Problem, points: &[TradeOff]) -> Value {
    let point = |point: &TradeOff| json!({"tools": problem.job.tools.ids(&point.tools), "minutes": point.minutes, "cost": point.cost, "efficient": point.is_efficient});
    points.iter().map(point).collect()
}

pub fn shopping(shopping: &Shopping) -> Value {
    let purchases = shopping.purchases.iter().map(|each| {
        json!({
            "buy": each.buy.iter().map(tool).collect::<Value>(), "tools": each.combination, "saving": each.saving,
            "minutes_saved": each.minutes_saved, "payback_parts": each.payback, "finishes": each.finishes,
        })
    });
    let remedies = shopping.remedies.iter().map(|(remedy, pockets)| json!({"buy": tool(remedy), "finishes": pockets}));
    json!({"purchases": purchases.collect::<Value>(), "remedies": remedies.collect::<Value>(), "proven_optimal": shopping.is_proven})
}

pub fn saved(saved: &Saved) -> Value {
    json!({
        "name": saved.name, "part": saved.part, "tools": saved.tools, "objective": saved.objective, "saved_at": saved.saved_at,
        "saved_by": saved.saved_by, "note": saved.note, "model": text::name_of(&saved.job.settings.model),
        "minutes": saved.minutes, "cost": saved.cost, "seed": saved.job.settings.genetic.seed, "generation": saved.generation,
    })
}

//! What `plan` prints.

use serde::Serialize;

use super::search::Generation;
use crate::{
    domain::{
        LoadedTool, ToolId,
        whole::{self, Check, Plan},
    },
    planner::whole::Solution,
    report, text,
    units::Unit,
};

#[derive(Serialize)]
pub struct Whole {
    part: String,
    quantity: u64,
    setups: Vec<Setup>,
    /// The largest first.
    tools: Vec<Tool>,
    minutes_each: f64,
    setup_minutes: f64,
    cost_each: f64,
    quote: Vec<Quote>,
    proven_optimal: bool,
    /// The batch's cost or minutes, and the same less the share that a better set might save.
    objective: f64,
    bound: f64,
    /// The same two as the search had them.
    estimate: Estimate,
    /// The sets whose toolpaths were compared, the optimum of the estimate first.
    timed: Vec<Timed>,
    each_by_itself: Quote,
    /// Whether the toolpaths passed their check.
    checked: bool,
    left: Vec<Left>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    generations: Vec<Generation>,
}

#[derive(Serialize)]
struct Estimate {
    objective: f64,
    bound: f64,
}

#[derive(Serialize)]
struct Timed {
    tools: Vec<ToolId>,
    estimate: f64,
    objective: f64,
}

#[derive(Serialize)]
struct Setup {
    name: String,
    part: String,
    direction: String,
    transform: [[f64; 4]; 3],
    stock: Stock,
    hold: String,
    instructions: Vec<String>,
    programs: Vec<String>,
    minutes: f64,
    operations: Vec<Operation>,
    tabs: Vec<Tab>,
}

#[derive(Serialize)]
struct Stock {
    min: [f64; 3],
    max: [f64; 3],
}

#[derive(Serialize)]
struct Operation {
    kind: String,
    feature: String,
    tool: ToolId,
    minutes: f64,
}

/// In the first setup's own X and Y.
#[derive(Serialize)]
struct Tab {
    number: usize,
    feature: String,
    at: [f64; 2],
    width: f64,
    height: f64,
}

#[derive(Serialize)]
struct Tool {
    id: ToolId,
    number: u32,
    #[serde(rename = "type")]
    shape: String,
    diameter: f64,
    corner_radius: f64,
    point_angle: Option<f64>,
    stick_out: f64,
    /// In kW.
    peak_power: f64,
    loaded: bool,
}

#[derive(Serialize)]
struct Quote {
    quantity: u64,
    minutes_each: f64,
    setup_minutes: f64,
    handling_each: f64,
    wear_each: f64,
    stock_each: f64,
    cost_each: f64,
    tools: Vec<ToolId>,
    proven_optimal: bool,
}

#[derive(Serialize)]
struct Left {
    feature: String,
    reason: String,
    volume: f64,
    /// Tabs, and the steps on slopes.
    meant: bool,
}

impl Whole {
    /// `programs` has the names of each setup's files.
    pub fn new(
        Solution { plan, comparison }: &Solution,
        programs: &[Vec<String>],
        generations: Vec<Generation>,
    ) -> Self {
        let mut tools: Vec<Tool> = (0..plan.tools.len())
            .map(|turn| Tool::new(plan, turn))
            .collect();
        tools.sort_by(|a, b| b.diameter.total_cmp(&a.diameter));
        let setup = |(index, setup): (usize, &whole::Setup)| {
            Setup::new(
                plan,
                setup,
                programs.get(index).cloned().unwrap_or_default(),
            )
        };
        let left = |left: &whole::Left| Left {
            feature: left.feature.clone(),
            reason: left.reason.clone(),
            volume: left.volume,
            meant: left.is_meant,
        };
        Self {
            part: plan.batch.name.clone(),
            quantity: plan.quote.quantity as u64,
            setups: plan.setups.iter().enumerate().map(setup).collect(),
            tools,
            minutes_each: plan.quote.minutes_each,
            setup_minutes: plan.quote.setup_minutes,
            cost_each: plan.quote.cost_each,
            quote: comparison.quotes.iter().map(Quote::new).collect(),
            proven_optimal: plan.quote.is_proven,
            objective: plan.objective(),
            bound: plan.objective()
                * if plan.quote.is_proven {
                    1.0
                } else {
                    1.0 - plan.gap()
                },
            estimate: Estimate {
                objective: plan.estimate,
                bound: plan.bound,
            },
            timed: plan
                .timed
                .iter()
                .map(|rival| Timed {
                    tools: rival.tools.clone(),
                    estimate: rival.estimate,
                    objective: rival.objective,
                })
                .collect(),
            each_by_itself: Quote::new(&comparison.each_by_itself),
            checked: matches!(plan.check, Check::Passed),
            left: plan.left.iter().map(left).collect(),
            generations,
        }
    }
}

impl Setup {
    fn new(plan: &Plan, setup: &whole::Setup, programs: Vec<String>) -> Self {
        let (mounting, transform) = (setup.mounting(), setup.transform());
        let row = |axis: usize| {
            transform
                .matrix3
                .row(axis)
                .extend(transform.translation[axis])
                .to_array()
                .map(|part| part + 0.0)
        };
        let [min, max] = setup.stock_box().map(|corner| corner.to_array());
        let operation = |operation: &whole::Operation| Operation {
            kind: text::name_of(&operation.work),
            feature: setup.zone(operation).name.clone(),
            tool: plan.tools[operation.tool].tool.id.clone(),
            minutes: operation.minutes(),
        };
        let tab = |(zone, tab): &(usize, whole::Tab)| Tab {
            number: tab.number,
            feature: mounting.zones[*zone].name.clone(),
            at: tab.at.to_array(),
            width: tab.width,
            height: mounting.underside - tab.top,
        };
        Self {
            name: setup.name.clone(),
            part: setup.workpiece.name.clone(),
            direction: mounting.direction.clone(),
            transform: [0, 1, 2].map(row),
            stock: Stock { min, max },
            hold: text::name_of(&setup.workpiece.hold),
            instructions: report::whole::instructions(plan, setup, Unit::Mm),
            programs,
            minutes: plan.minutes_of(setup),
            operations: setup.operations.iter().map(operation).collect(),
            tabs: setup.tabs.iter().map(tab).collect(),
        }
    }
}

impl Tool {
    fn new(plan: &Plan, turn: usize) -> Self {
        let LoadedTool {
            tool,
            number,
            least_stick_out,
            ..
        } = &plan.tools[turn];
        Self {
            id: tool.id.clone(),
            number: *number,
            shape: text::name_of(&tool.shape),
            diameter: tool.diameter,
            corner_radius: tool.corner_radius(),
            point_angle: tool.point_degrees(),
            stick_out: *least_stick_out,
            peak_power: plan.peak_power(turn),
            loaded: plan.is_loaded[turn],
        }
    }
}

impl Quote {
    fn new(quote: &whole::Quote) -> Self {
        Self {
            quantity: quote.quantity as u64,
            minutes_each: quote.minutes_each,
            setup_minutes: quote.setup_minutes,
            handling_each: quote.handling_each,
            wear_each: quote.wear_each,
            stock_each: quote.stock_each,
            cost_each: quote.cost_each,
            tools: quote.tools.clone(),
            proven_optimal: quote.is_proven,
        }
    }
}

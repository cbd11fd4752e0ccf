//! The tools that may be used on a whole part, each with its cutting data.

use super::timing;
use crate::{
    domain::{
        CuttingData, Effort, HOLDER_CLEARANCE, Job, LoadedTool, Machine, Material, Move, Tool,
        ToolId, ToolShape, Unsuited, whole,
    },
    error::{Error, Result},
    operations::estimate::Estimate,
    text,
};

#[derive(Debug, Clone)]
pub struct Bit {
    pub tool: Tool,
    pub data: CuttingData,
}

impl Bit {
    pub fn diameter(&self) -> f64 {
        self.tool.diameter
    }

    pub fn radius(&self) -> f64 {
        self.tool.diameter / 2.0
    }

    /// How far below the top of the stock it can cut.
    pub fn deepest(&self) -> f64 {
        let with_holder = self
            .tool
            .reach
            .map_or(f64::INFINITY, |reach| reach - HOLDER_CLEARANCE);
        if with_holder.is_finite() && self.tool.clears(with_holder) {
            with_holder
        } else {
            with_holder.min(self.tool.flute_length())
        }
    }

    pub fn reaches(&self, depth: f64) -> bool {
        depth <= self.deepest() + 1e-6
    }
}

/// A tool is named by its position in `bits`. The end mills come first, the largest first.
#[derive(Debug, Clone)]
pub struct Kit {
    pub bits: Vec<Bit>,
    pub machine: Machine,
    pub material: Material,
    /// The library's other tools, each with why it is not used.
    pub left_out: Vec<(ToolId, String)>,
}

impl Kit {
    pub fn new(job: &Job) -> Self {
        let settings = &job.settings;
        let (mut bits, mut left_out) = (Vec::new(), Vec::new());
        for tool in job.tools.all() {
            let data = CuttingData::new(tool, &settings.machine, &settings.material);
            let why = match Unsuited::for_any_work(tool, &data, settings) {
                Some(unsuited) => Some(unsuited.to_string()),
                None if settings.barred.contains(&tool.id) => Some("it is barred".into()),
                None if tool.is_out_of_stock() && !settings.pinned.contains(&tool.id) => {
                    Some("it is out of stock".into())
                }
                None => None,
            };
            match why {
                Some(why) => left_out.push((tool.id.clone(), why)),
                None => bits.push(Bit {
                    tool: tool.clone(),
                    data,
                }),
            }
        }
        Self {
            bits,
            machine: settings.machine.clone(),
            material: settings.material.clone(),
            left_out,
        }
    }

    /// With the plan's own positions for its tools.
    pub fn of_plan(plan: &whole::Plan) -> Self {
        let bit = |loaded: &LoadedTool| Bit {
            tool: loaded.tool.clone(),
            data: loaded.cutting.clone(),
        };
        Self {
            bits: plan.tools.iter().map(bit).collect(),
            machine: plan.settings.machine.clone(),
            material: plan.settings.material.clone(),
            left_out: Vec::new(),
        }
    }

    pub fn of_shape(&self, shape: ToolShape) -> impl Iterator<Item = (usize, &Bit)> + Clone {
        self.bits
            .iter()
            .enumerate()
            .filter(move |(_, bit)| bit.tool.shape == shape)
    }

    /// A bull nose leaves a fillet where the drawing has none, so only flat ones mill a whole part.
    pub fn mills(&self) -> impl Iterator<Item = (usize, &Bit)> + Clone {
        self.of_shape(ToolShape::Flat)
    }

    /// Of the end mills that are at most this wide.
    pub fn deepest_milled(&self, widest: f64) -> f64 {
        let fitting = self
            .mills()
            .filter(|(_, bit)| bit.diameter() <= widest + 0.01);
        fitting.map(|(_, bit)| bit.deepest()).fold(0.0, f64::max)
    }

    pub fn find(&self, id: &str) -> Result<usize> {
        if let Some(position) = self.bits.iter().position(|bit| bit.tool.id == id) {
            return Ok(position);
        }
        Err(match self.left_out.iter().find(|(other, _)| *other == id) {
            Some((_, why)) => {
                Error::new(format!("{id} cannot be used, since {why}")).fix("Name another tool")
            }
            None => Error::new(format!("the library has no tool \"{id}\"")).fix(text::suggestion(
                id,
                self.bits.iter().map(|bit| &*bit.tool.id),
            )),
        })
    }

    /// As the machine's correction has it.
    pub fn estimated(&self, bit: &Bit, estimate: Estimate) -> Effort {
        estimate.effort(&bit.tool) * self.machine.correction
    }

    pub fn effort_of(&self, bit: &Bit, moves: &[Move]) -> Effort {
        let (mut cutting, mut moving) = (0.0, 0.0);
        for (minutes, step) in timing::each(moves, &self.machine)
            .into_iter()
            .zip(moves.iter().skip(1))
        {
            *if step.feed.is_some() {
                &mut cutting
            } else {
                &mut moving
            } += minutes;
        }
        let wear = bit.tool.price() * cutting / bit.data.life;
        Effort {
            cutting,
            moving,
            wear,
            ..Effort::default()
        } * self.machine.correction
    }
}

//! The sub-features and each tool's reach in them.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::geometry::Geometry;
use crate::{
    domain::ToolId,
    report::names,
    select::{Problem, Role},
    text,
    units::Unit,
};

#[derive(Serialize)]
pub struct Inspection {
    part: String,
    allowance: f64,
    pockets: Pockets,
    key_tools: Vec<ToolId>,
    performance_tools: Vec<ToolId>,
    #[serde(flatten)]
    geometry: Geometry,
}

/// The reach table is too large to hold twice, so it is written as it is read.
struct Pockets(Arc<Problem>);

#[derive(Serialize)]
struct Pocket<'a> {
    name: String,
    kind: String,
    description: String,
    through: bool,
    inside_radius: Option<f64>,
    top: f64,
    depth: f64,
    area: f64,
    islands: usize,
    selected: bool,
    open: bool,
    parent: Option<String>,
    note: &'a str,
    target_area: f64,
    key_tool: Option<&'a ToolId>,
    reach: Vec<Reach<'a>>,
}

#[derive(Serialize)]
struct Reach<'a> {
    tool: &'a ToolId,
    area: f64,
    loops: u32,
}

impl Inspection {
    pub fn new(problem: &Arc<Problem>, geometry: Geometry) -> Self {
        let job = &problem.job;
        Self {
            part: job.batch.name.clone(),
            allowance: job.settings.allowance,
            geometry,
            pockets: Pockets(Arc::clone(problem)),
            key_tools: job.tools.ids(&problem.sets.with_role(Role::Key)),
            performance_tools: job.tools.ids(&problem.sets.with_role(Role::Performance)),
        }
    }
}

impl Serialize for Pockets {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.job.batch.rows().map(|row| pocket(&self.0, row)))
    }
}

fn pocket(problem: &Problem, row: usize) -> Pocket<'_> {
    let batch = &problem.job.batch;
    let library = &problem.job.tools;
    let feature = &batch[row];
    let figures = &problem.table[row];
    let reach = problem.sets.usable().into_iter().map(|tool| Reach {
        tool: &library[tool].id,
        area: figures.tools[tool].reach_area,
        loops: figures.tools[tool].loops,
    });
    Pocket {
        name: batch.row_label(row),
        kind: text::name_of(&feature.kind),
        description: names::describe(batch, batch.ids()[row], Unit::Mm),
        through: feature.ends.is_through,
        inside_radius: feature.region.shape().inside_radius(),
        top: feature.top,
        depth: feature.depth,
        area: feature.region.area(),
        islands: feature.region.islands().len(),
        selected: feature.selected,
        open: feature.region.has_open_edge(),
        parent: batch.parent(row).map(|parent| batch.row_label(parent)),
        note: &feature.note,
        target_area: figures.target_area,
        key_tool: problem.sets.key_tool(row).map(|tool| &library[tool].id),
        reach: reach.collect(),
    }
}

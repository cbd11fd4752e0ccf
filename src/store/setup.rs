//! The stored setups of a saved plan.

use serde::{Deserialize, Serialize};

use crate::{
    domain::{
        OperationKind, Origin, Placement, ProcessPlan, ProgramUnit, Setup, WorkOffset, whole,
    },
    error::Result,
    records::read_choice,
    text,
};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlacementRecord {
    origin: String,
    work_offset: String,
    units: String,
}

impl PlacementRecord {
    pub fn new(placement: Placement) -> Self {
        Self {
            origin: text::name_of(&placement.origin),
            work_offset: text::name_of(&placement.work_offset),
            units: text::name_of(&placement.unit),
        }
    }

    pub fn open(&self) -> Result<Placement> {
        Ok(Placement {
            origin: read_choice("origin", &self.origin, Origin::Part)?,
            work_offset: read_choice("work offset", &self.work_offset, WorkOffset::G54)?,
            unit: read_choice("unit", &self.units, ProgramUnit::Mm)?,
        })
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SetupRecord {
    part: String,
    direction: String,
    placement: PlacementRecord,
    operations: Vec<OperationRecord>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct OperationRecord {
    kind: String,
    /// Its index among the part's pockets or, for a whole part, among the setup's zones.
    feature: usize,
    tool: String,
    minutes: f64,
}

impl SetupRecord {
    pub fn new(plan: &ProcessPlan, setup: &Setup) -> Self {
        let operations = setup.operations.iter().map(|operation| OperationRecord {
            kind: text::name_of(&operation.kind),
            feature: operation.feature.index,
            tool: operation.tool.to_string(),
            minutes: operation.effort.minutes(),
        });
        Self {
            part: plan.batch[setup.part].name.clone(),
            direction: text::name_of(&setup.frame.side),
            placement: PlacementRecord::new(setup.placement),
            operations: operations.collect(),
        }
    }

    pub fn of_whole(plan: &whole::Plan, setup: &whole::Setup) -> Self {
        let operations = setup.operations.iter().map(|operation| OperationRecord {
            kind: text::name_of(&operation.work),
            feature: operation.zone,
            tool: plan.tools[operation.tool].tool.id.to_string(),
            minutes: operation.minutes(),
        });
        Self {
            part: setup.workpiece.name.clone(),
            direction: setup.mounting().direction.clone(),
            placement: PlacementRecord::new(plan.placement),
            operations: operations.collect(),
        }
    }

    /// An error if it has an operation that this release cannot plan, since that would be left out
    /// without a word.
    pub fn placement(&self, is_whole: bool) -> Result<Placement> {
        const WHAT: &str = "kind of operation";
        for OperationRecord { kind, .. } in &self.operations {
            if is_whole {
                read_choice(WHAT, kind, whole::Work::Face)?;
            } else {
                read_choice(WHAT, kind, OperationKind::RoughPocket)?;
            }
        }
        self.placement.open()
    }
}

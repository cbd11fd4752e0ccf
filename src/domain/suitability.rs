//! Whether a tool may be used for a job at all, whatever its size.

use std::fmt;

use super::{
    cutter_kind::{Hand, ToolShape},
    cutting::{CuttingData, SpeedFault},
    family::Family,
    settings::{Model, Settings},
    tool::Tool,
};
use crate::text;

/// With a larger corner radius, as a share of the diameter, too little of the end is flat to leave
/// a flat floor.
const MAX_CORNER_RADIUS: f64 = 0.25;

/// It reads as a clause about the tool.
#[derive(Debug, Clone, PartialEq)]
pub enum Unsuited {
    Shape(ToolShape),
    /// It is listed as a flat end mill, but described as this.
    Described(ToolShape),
    LeftHand,
    Material {
        suits: Vec<Family>,
        material: String,
    },
    Speed {
        fault: SpeedFault,
        slowest: f64,
    },
    BullNoseInPaperModel,
    FilletTooLarge {
        radius: f64,
    },
}

impl Unsuited {
    /// What rules a tool out of every job.
    pub fn always(tool: &Tool) -> Option<Self> {
        if !tool.shape.roughs_pockets() {
            Some(Self::Shape(tool.shape))
        } else if let Some(shape) = tool.other_shape_in_words() {
            Some(Self::Described(shape))
        } else if tool.hand == Hand::Left {
            Some(Self::LeftHand)
        } else if tool.corner_radius() > MAX_CORNER_RADIUS * tool.diameter {
            Some(Self::FilletTooLarge {
                radius: tool.corner_radius(),
            })
        } else {
            None
        }
    }

    pub fn for_job(tool: &Tool, cutting: &CuttingData, settings: &Settings) -> Option<Self> {
        if let Some(always) = Self::always(tool) {
            return Some(always);
        }
        if let Some(unfit) = Self::for_any_work(tool, cutting, settings) {
            return Some(unfit);
        }
        match (tool.shape, settings.model) {
            (ToolShape::BullNose, Model::Paper) => Some(Self::BullNoseInPaperModel),
            (ToolShape::BullNose, Model::Shop) if tool.fillet_thickness() > settings.leftover => {
                Some(Self::FilletTooLarge {
                    radius: tool.corner_radius(),
                })
            }
            _ => None,
        }
    }

    /// What rules it out of this job whatever its shape.
    pub fn for_any_work(tool: &Tool, cutting: &CuttingData, settings: &Settings) -> Option<Self> {
        let material = &settings.material;
        if let Some(shape) = tool.other_shape_in_words() {
            return Some(Self::Described(shape));
        }
        if tool.hand == Hand::Left {
            return Some(Self::LeftHand);
        }
        if !tool.suits.is_empty() && !tool.suits.contains(&material.family) {
            return Some(Self::Material {
                suits: tool.suits.clone(),
                material: material.name.clone(),
            });
        }
        if let Some(fault) = cutting.fault {
            return Some(Self::Speed {
                fault,
                slowest: settings.machine.min_rpm,
            });
        }
        None
    }

    /// Whether running it could break something, so that no program is written even if it is picked
    /// by hand.
    pub fn is_unsafe(&self) -> bool {
        !matches!(
            self,
            Self::BullNoseInPaperModel | Self::FilletTooLarge { .. }
        )
    }
}

impl fmt::Display for Unsuited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape(ToolShape::Chamfer) => {
                write!(f, "it is a pointed cutter, which leaves no flat floor")
            }
            Self::Shape(shape) => {
                write!(f, "it is a {}, which cannot rough a pocket", shape.name())
            }
            Self::Described(shape) => write!(
                f,
                "it is described as a {}, which cannot rough a pocket",
                shape.name()
            ),
            Self::LeftHand => write!(
                f,
                "it is a left-hand cutter, and programs turn the spindle clockwise"
            ),
            Self::Material { suits, material } => {
                write!(
                    f,
                    "it is for {}, not for {material}",
                    text::listed(suits.iter().map(text::name_of))
                )
            }
            Self::Speed {
                fault: SpeedFault::TooFast { speed, usual },
                slowest,
            } => write!(
                f,
                "the slowest spindle speed, {slowest} rpm, drives it at {speed:.0} m/min, over twice the {usual:.0} \
                 that the material allows"
            ),
            Self::Speed {
                fault: SpeedFault::OwnSpeedTooSlow { rpm },
                slowest,
            } => {
                write!(
                    f,
                    "its own speed, {rpm:.0} rpm, is below the slowest spindle speed, {slowest} rpm"
                )
            }
            Self::BullNoseInPaperModel => write!(
                f,
                "it is a bull nose, which only the shop model roughs with"
            ),
            Self::FilletTooLarge { radius } => {
                write!(
                    f,
                    "its corner radius of {} mm leaves too much stock",
                    text::trimmed(*radius, 2)
                )
            }
        }
    }
}

//! A stored tool.

use serde::{Deserialize, Serialize};

use super::choice::read_choice;
use crate::{
    domain::{Family, Hand, HolderStep, Preset, Substance, Tool, ToolShape},
    error::Result,
    text,
};

/// In an exported library's comment, what follows this is the tool's record, so that it imports
/// again unchanged.
pub const RECORD_MARK: &str = "millpick:";

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ToolRecord {
    pub id: String,
    /// Format 1 has none. Its tools were all taken as flat, and had their descriptions in their
    /// notes.
    #[serde(rename = "type")]
    pub shape: String,
    pub diameter: f64,
    pub flute_length: Option<f64>,
    pub flutes: Option<u32>,
    pub price: Option<f64>,
    quantity: Option<u32>,
    location: String,
    pub notes: String,
    number: Option<u32>,
    shank: Option<f64>,
    reach: Option<f64>,
    presets: Vec<PresetRecord>,
    description: String,
    pub corner_radius: Option<f64>,
    point_angle: Option<f64>,
    /// What it is made of.
    material: Option<String>,
    hand: String,
    centre_cutting: Option<bool>,
    suits: Vec<String>,
    holder: Vec<HolderStepRecord>,
    loaded_in: String,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct PresetRecord {
    name: String,
    rpm: Option<f64>,
    feed: Option<f64>,
    plunge: Option<f64>,
    stepover: Option<f64>,
    stepdown: Option<f64>,
    ramp: Option<f64>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct HolderStepRecord {
    diameter: f64,
    height: f64,
}

impl ToolRecord {
    pub fn new(tool: &Tool) -> Self {
        let holder = tool
            .holder
            .iter()
            .map(|&HolderStep { diameter, height }| HolderStepRecord { diameter, height });
        Self {
            id: tool.id.to_string(),
            shape: text::name_of(&tool.shape),
            diameter: tool.diameter,
            flute_length: tool.flute_length,
            flutes: tool.flutes,
            price: tool.price,
            quantity: tool.quantity,
            location: tool.location.clone(),
            notes: tool.notes.clone(),
            number: tool.number,
            loaded_in: tool.loaded_in.clone(),
            shank: tool.shank,
            reach: tool.reach,
            presets: tool.presets.iter().map(PresetRecord::new).collect(),
            description: tool.description.clone(),
            corner_radius: tool.corner_radius,
            point_angle: tool.point_angle,
            material: tool.substance.as_ref().map(text::name_of),
            hand: text::name_of(&tool.hand),
            centre_cutting: tool.centre_cutting,
            suits: tool.suits.iter().map(text::name_of).collect(),
            holder: holder.collect(),
        }
    }

    pub fn open(&self) -> Result<Tool> {
        let holder = self
            .holder
            .iter()
            .map(|&HolderStepRecord { diameter, height }| HolderStep { diameter, height });
        let substance = self
            .material
            .as_ref()
            .map(|name| read_choice("material", name, Substance::Carbide));
        let suits = self
            .suits
            .iter()
            .map(|name| read_choice("work material", name, Family::Other));
        let mut tool = Tool {
            id: self.id.as_str().into(),
            shape: read_choice("type", &self.shape, ToolShape::Flat)?,
            diameter: self.diameter,
            flute_length: self.flute_length,
            flutes: self.flutes,
            price: self.price,
            quantity: self.quantity,
            location: self.location.clone(),
            notes: self.notes.clone(),
            number: self.number,
            loaded_in: self.loaded_in.clone(),
            shank: self.shank,
            reach: self.reach,
            presets: self.presets.iter().map(PresetRecord::open).collect(),
            description: self.description.clone(),
            corner_radius: self.corner_radius,
            point_angle: self.point_angle,
            substance: substance.transpose()?,
            hand: read_choice("hand", &self.hand, Hand::Right)?,
            centre_cutting: self.centre_cutting,
            suits: suits.collect::<Result<_>>()?,
            holder: holder.collect(),
        };
        if self.shape.is_empty() {
            tool.learn_from_words();
        }
        tool.check()?;
        Ok(tool)
    }
}

impl PresetRecord {
    fn new(preset: &Preset) -> Self {
        let Preset {
            name,
            rpm,
            feed,
            plunge,
            ramp,
            stepover,
            stepdown,
        } = preset.clone();
        Self {
            name,
            rpm,
            feed,
            plunge,
            stepover,
            stepdown,
            ramp,
        }
    }

    fn open(&self) -> Preset {
        let Self {
            name,
            rpm,
            feed,
            plunge,
            stepover,
            stepdown,
            ramp,
        } = self.clone();
        Preset {
            name,
            rpm,
            feed,
            plunge,
            ramp,
            stepover,
            stepdown,
        }
    }
}

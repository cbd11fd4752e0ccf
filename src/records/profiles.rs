//! A stored machine or material.

use serde::{Deserialize, Serialize};

use super::choice::read_choice;
use crate::{
    domain::{Coolant, Cooling, Dialect, Family, Machine, Material, Profile, ProgramUnit, Retract},
    error::Result,
    text,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MachineRecord {
    name: String,
    max_rpm: f64,
    min_rpm: f64,
    max_feed: f64,
    rapid: f64,
    acceleration: f64,
    power: f64,
    tool_change: f64,
    tool_load: f64,
    rate: f64,
    correction: f64,
    // Format 1 has none of the rest.
    base_rpm: Option<f64>,
    magazine: Option<f64>,
    travel_x: Option<f64>,
    travel_y: Option<f64>,
    travel_z: Option<f64>,
    safe_height: Option<f64>,
    top_z: Option<f64>,
    setup: Option<f64>,
    clamping: Option<f64>,
    deepest_pass: Option<f64>,
    #[serde(default)]
    feeds: String,
    #[serde(default)]
    dialect: String,
    #[serde(default)]
    units: String,
    #[serde(default)]
    coolant: String,
    #[serde(default)]
    retract: String,
}

impl MachineRecord {
    pub fn new(machine: &Machine) -> Self {
        Self {
            name: machine.name.clone(),
            max_rpm: machine.max_rpm,
            min_rpm: machine.min_rpm,
            max_feed: machine.max_feed,
            rapid: machine.rapid,
            acceleration: machine.acceleration,
            power: machine.power,
            tool_change: machine.tool_change,
            tool_load: machine.tool_load,
            rate: machine.rate,
            correction: machine.correction,
            base_rpm: Some(machine.base_rpm),
            magazine: Some(machine.magazine),
            travel_x: Some(machine.travel_x),
            travel_y: Some(machine.travel_y),
            travel_z: Some(machine.travel_z),
            safe_height: Some(machine.safe_height),
            top_z: Some(machine.top_z),
            setup: Some(machine.setup),
            clamping: Some(machine.clamping),
            deepest_pass: Some(machine.deepest_pass),
            feeds: text::name_of(&machine.feeds),
            dialect: text::name_of(&machine.dialect),
            units: text::name_of(&machine.units),
            coolant: text::name_of(&machine.coolant),
            retract: text::name_of(&machine.retract),
        }
    }

    pub fn open(&self) -> Result<Machine> {
        let usual = self.usual();
        let machine = Machine {
            name: self.name.clone(),
            max_rpm: self.max_rpm,
            min_rpm: self.min_rpm,
            max_feed: self.max_feed,
            rapid: self.rapid,
            acceleration: self.acceleration,
            power: self.power,
            tool_change: self.tool_change,
            tool_load: self.tool_load,
            rate: self.rate,
            correction: self.correction,
            base_rpm: self.base_rpm.unwrap_or(usual.base_rpm),
            magazine: self.magazine.unwrap_or(usual.magazine),
            travel_x: self.travel_x.unwrap_or(usual.travel_x),
            travel_y: self.travel_y.unwrap_or(usual.travel_y),
            travel_z: self.travel_z.unwrap_or(usual.travel_z),
            safe_height: self.safe_height.unwrap_or(usual.safe_height),
            top_z: self.top_z.unwrap_or(usual.top_z),
            setup: self.setup.unwrap_or(usual.setup),
            clamping: self.clamping.unwrap_or(usual.clamping),
            deepest_pass: self.deepest_pass.unwrap_or(usual.deepest_pass),
            feeds: read_choice("feeds", &self.feeds, usual.feeds)?,
            dialect: read_choice("dialect", &self.dialect, usual.dialect)?,
            units: read_choice("units", &self.units, usual.units)?,
            coolant: read_choice("coolant", &self.coolant, usual.coolant)?,
            retract: read_choice("retract", &self.retract, usual.retract)?,
        };
        machine.check()?;
        Ok(machine)
    }

    /// For the fields that an older record lacks: the built-in machine of its name, or else a
    /// cautious guess.
    fn usual(&self) -> Machine {
        if let Some(built_in) = Machine::built_in()
            .iter()
            .find(|machine| machine.name == self.name)
        {
            return built_in.clone();
        }
        // A spindle that cannot turn slowly is a router's, which has its power only at top speed.
        let is_router = self.min_rpm > self.max_rpm / 10.0;
        Machine {
            base_rpm: if is_router {
                self.max_rpm
            } else {
                self.max_rpm / 3.0
            },
            magazine: 0.0,
            deepest_pass: 1.0,
            travel_x: 0.0,
            travel_y: 0.0,
            travel_z: 0.0,
            dialect: Dialect::LinuxCnc,
            units: ProgramUnit::Mm,
            coolant: if is_router {
                Coolant::None
            } else {
                Coolant::Flood
            },
            retract: Retract::Top,
            ..Machine::built_in()[0].clone()
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MaterialRecord {
    name: String,
    speed: f64,
    feed_at_6: f64,
    feed_at_12: f64,
    kc1: f64,
    mc: f64,
    stepover: f64,
    stepdown: f64,
    ramp: f64,
    life: f64,
    taylor: f64,
    // Format 1 has none of the rest.
    density: Option<f64>,
    price: Option<f64>,
    #[serde(default)]
    family: String,
    #[serde(default)]
    cooling: String,
}

impl MaterialRecord {
    pub fn new(material: &Material) -> Self {
        Self {
            name: material.name.clone(),
            speed: material.speed,
            feed_at_6: material.feed_at_6,
            feed_at_12: material.feed_at_12,
            kc1: material.kc1,
            mc: material.mc,
            stepover: material.stepover,
            stepdown: material.stepdown,
            ramp: material.ramp,
            life: material.life,
            taylor: material.taylor,
            density: Some(material.density),
            price: Some(material.price),
            family: text::name_of(&material.family),
            cooling: text::name_of(&material.cooling),
        }
    }

    pub fn open(&self) -> Result<Material> {
        let by_name = Family::named_in(&self.name)
            .first()
            .copied()
            .unwrap_or(Family::Other);
        let family = read_choice("family", &self.family, by_name)?;
        let built_in = Material::built_in();
        let alike = built_in
            .iter()
            .find(|other| other.family == family)
            .unwrap_or(&built_in[0]);
        let is_cut_wet = family.is_metal() && !matches!(family, Family::CastIron | Family::Other);
        let material = Material {
            name: self.name.clone(),
            speed: self.speed,
            feed_at_6: self.feed_at_6,
            feed_at_12: self.feed_at_12,
            kc1: self.kc1,
            mc: self.mc,
            stepover: self.stepover,
            stepdown: self.stepdown,
            ramp: self.ramp,
            life: self.life,
            taylor: self.taylor,
            density: self.density.unwrap_or(alike.density),
            price: self.price.unwrap_or(alike.price),
            family,
            cooling: read_choice(
                "cooling",
                &self.cooling,
                if is_cut_wet {
                    Cooling::Wet
                } else {
                    Cooling::Dry
                },
            )?,
        };
        material.check()?;
        Ok(material)
    }
}

//! A job's stored settings. A field that is absent has its default.

use serde::{Deserialize, Serialize};

use super::{
    choice::read_choice,
    profiles::{MachineRecord, MaterialRecord},
    whole::ChoicesRecord,
};
use crate::{
    domain::{GeneticSettings, Goal, Model, PaperSettings, Settings},
    error::Result,
    text,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct SettingsRecord {
    model: String,
    goal: String,
    machine: MachineRecord,
    material: MaterialRecord,
    machine_chosen: bool,
    material_chosen: bool,
    leftover: f64,
    time_limit: f64,
    count: usize,
    allowance: f64,
    coverage: f64,
    paper: PaperRecord,
    genetic: GeneticRecord,
    pinned: Vec<String>,
    barred: Vec<String>,
    whole: ChoicesRecord,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
struct PaperRecord {
    epsilon: f64,
    lambda: f64,
    gamma1: f64,
    gamma2: f64,
    least_cut: f64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
struct GeneticRecord {
    seed: u64,
    population: usize,
    generations: usize,
    crossover: f64,
    mutation: f64,
    settle: usize,
}

impl SettingsRecord {
    pub fn new(settings: &Settings) -> Self {
        let PaperSettings {
            epsilon,
            lambda,
            gamma1,
            gamma2,
            least_cut,
        } = settings.paper;
        let GeneticSettings {
            seed,
            population,
            generations,
            crossover,
            mutation,
            settle,
        } = settings.genetic;
        Self {
            model: text::name_of(&settings.model),
            goal: text::name_of(&settings.goal),
            machine: MachineRecord::new(&settings.machine),
            material: MaterialRecord::new(&settings.material),
            machine_chosen: settings.is_machine_chosen,
            material_chosen: settings.is_material_chosen,
            leftover: settings.leftover,
            time_limit: settings.time_limit,
            count: settings.count,
            allowance: settings.allowance,
            coverage: settings.coverage,
            paper: PaperRecord {
                epsilon,
                lambda,
                gamma1,
                gamma2,
                least_cut,
            },
            genetic: GeneticRecord {
                seed,
                population,
                generations,
                crossover,
                mutation,
                settle,
            },
            pinned: settings.pinned.iter().map(ToString::to_string).collect(),
            barred: settings.barred.iter().map(ToString::to_string).collect(),
            whole: ChoicesRecord::new(&settings.whole),
        }
    }

    pub fn open(&self) -> Result<Settings> {
        let PaperRecord {
            epsilon,
            lambda,
            gamma1,
            gamma2,
            least_cut,
        } = self.paper;
        let GeneticRecord {
            seed,
            population,
            generations,
            crossover,
            mutation,
            settle,
        } = self.genetic;
        let defaults = Settings::default();
        let machine = self.machine.open()?;
        let material = self.material.open()?;
        let settings = Settings {
            model: read_choice("model", &self.model, Model::Paper)?,
            goal: read_choice("objective", &self.goal, Goal::Cost)?,
            // Format 1 does not say, but only a choice gives any other than the defaults.
            is_machine_chosen: self.machine_chosen || machine.name != defaults.machine.name,
            is_material_chosen: self.material_chosen || material.name != defaults.material.name,
            machine,
            material,
            leftover: self.leftover,
            time_limit: self.time_limit,
            count: self.count,
            allowance: self.allowance,
            coverage: self.coverage,
            paper: PaperSettings {
                epsilon,
                lambda,
                gamma1,
                gamma2,
                least_cut,
            },
            genetic: GeneticSettings {
                seed,
                population,
                generations,
                crossover,
                mutation,
                settle,
            },
            pinned: self.pinned.iter().map(|id| id.as_str().into()).collect(),
            barred: self.barred.iter().map(|id| id.as_str().into()).collect(),
            whole: self.whole.open()?,
        };
        settings.check()?;
        Ok(settings)
    }
}

impl Default for SettingsRecord {
    fn default() -> Self {
        Self::new(&Settings::default())
    }
}

impl Default for PaperRecord {
    fn default() -> Self {
        SettingsRecord::default().paper
    }
}

impl Default for GeneticRecord {
    fn default() -> Self {
        SettingsRecord::default().genetic
    }
}

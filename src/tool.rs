//! What can cut: flat end mills, and libraries of them.

use std::{collections::HashSet, ops::Deref, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Result},
    text,
    units::Unit,
};

const THINNEST: f64 = 0.01;
const LARGEST: f64 = 1000.0;
const DEAREST: f64 = 1e9;
pub const MOST_TOOLS: usize = 20_000;
/// In an exported library's comment, what follows this is the tool as JSON, so that it imports again unchanged.
pub const RECORD_MARK: &str = "millpick:";

/// A flat end mill. What its source did not give is absent, and the methods of the same name estimate it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tool {
    pub id: String,
    pub diameter: f64,
    pub flute_length: Option<f64>,
    pub flutes: Option<u32>,
    pub price: Option<f64>,
    /// How many are in stock, where the shop counts them.
    pub quantity: Option<u32>,
    pub location: String,
    pub notes: String,
    /// The T number by which the machine knows it.
    pub number: Option<u32>,
    /// The shank's diameter.
    pub shank: Option<f64>,
    /// How far it sticks out of its holder.
    pub reach: Option<f64>,
    pub presets: Vec<Preset>,
}

/// A tool's own cutting data, in rpm, mm/min and mm.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preset {
    /// What its source calls it, which is often a material. Empty means any.
    pub name: String,
    pub rpm: Option<f64>,
    pub feed: Option<f64>,
    pub plunge: Option<f64>,
    pub stepover: Option<f64>,
    pub stepdown: Option<f64>,
}

impl Preset {
    fn fields(&self) -> [(&'static str, Option<f64>); 5] {
        [
            ("rpm", self.rpm),
            ("feed", self.feed),
            ("plunge feed", self.plunge),
            ("stepover", self.stepover),
            ("stepdown", self.stepdown),
        ]
    }

    pub fn is_empty(&self) -> bool {
        self.fields().iter().all(|(_, value)| value.is_none())
    }

    fn check(&self) -> Result<()> {
        for (field, value) in self.fields() {
            if let Some(value) = value.filter(|value| !(THINNEST..=1e6).contains(value)) {
                return Err(Error::new(format!("the {field} is {value}"))
                    .fix(format!("Give {THINNEST} or more, or leave it empty")));
            }
        }
        Ok(())
    }
}

impl Tool {
    #[cfg(test)]
    pub fn new(id: impl Into<String>, diameter: f64) -> Self {
        Self { id: id.into(), diameter, ..Self::default() }
    }

    /// Estimated as a common catalogue length, three diameters.
    pub fn flute_length(&self) -> f64 {
        self.flute_length.unwrap_or((3.0 * self.diameter * 1e3).round() / 1e3)
    }

    pub fn flutes(&self) -> u32 {
        self.flutes.unwrap_or(2)
    }

    /// Estimated as a fixed part plus carbide, which grows with the square of the diameter.
    pub fn price(&self) -> f64 {
        self.price.unwrap_or((12.0 + 0.55 * self.diameter * self.diameter).round())
    }

    /// The names of the fields that are estimates.
    pub fn estimated(&self) -> Vec<&'static str> {
        [
            ("flute_length", self.flute_length.is_none()),
            ("flutes", self.flutes.is_none()),
            ("price", self.price.is_none()),
        ]
        .into_iter()
        .filter_map(|(field, missing)| missing.then_some(field))
        .collect()
    }

    pub fn reaches(&self, depth: f64) -> bool {
        self.flute_length().min(self.reach.unwrap_or(f64::INFINITY)) >= depth - 1e-9
    }

    /// As `reaches`, but a shank thinner than the flutes may follow them down as far as the tool sticks out.
    pub fn clears(&self, depth: f64) -> bool {
        let is_relieved = self.shank.is_some_and(|shank| shank < self.diameter - 0.05);
        self.reaches(depth) || (is_relieved && self.reach.is_some_and(|reach| reach >= depth))
    }

    /// Its own number, or the one in an id like T7.
    pub fn machine_number(&self) -> Option<u32> {
        self.number.or_else(|| self.id.trim_start_matches(['T', 't']).parse().ok()).filter(|&number| number > 0)
    }

    pub fn is_out_of_stock(&self) -> bool {
        self.quantity == Some(0)
    }

    /// `T1 Ø20`.
    pub fn label(&self, unit: Unit) -> String {
        format!("{} Ø{}", self.id, unit.number(self.diameter))
    }

    pub fn flute_length_text(&self, unit: Unit) -> String {
        marked(unit.number(self.flute_length()), self.flute_length.is_none())
    }

    pub fn flutes_text(&self) -> String {
        marked(self.flutes().to_string(), self.flutes.is_none())
    }

    pub fn price_text(&self, currency: &str) -> String {
        marked(format!("{currency}{:.2}", self.price()), self.price.is_none())
    }

    /// With what differs from `old` to `new`. What somebody else has changed meanwhile stays.
    pub fn with_changes(&self, old: &Self, new: &Self) -> Self {
        macro_rules! merged {
($($field:ident),*) => { Self { $($field: (if old.$field == new.$field { &self.$field } else { &new.$field }).to_owned()),* } };
}
        merged!(id, diameter, flute_length, flutes, price, quantity, location, notes, number, shank, reach, presets)
    }

    pub fn check(&self) -> Result<()> {
        if self.id.trim().is_empty() {
            return Err(Error::new("the id is empty").fix("Give the tool a name, such as T1"));
        }
        check_length("diameter", self.diameter)?;
        for (field, length) in [("flute length", self.flute_length), ("shank", self.shank), ("reach", self.reach)] {
            length.map_or(Ok(()), |length| check_length(field, length))?;
        }
        self.presets.iter().try_for_each(Preset::check)?;
        if let Some(flutes) = self.flutes.filter(|flutes| !(1..=100).contains(flutes)) {
            return Err(Error::new(format!("the flute count is {flutes}")).fix("Give 1 to 100, or leave it empty"));
        }
        match self.price.filter(|&price| !(price > 0.0 && price <= DEAREST)) {
            Some(price) => Err(Error::new(format!("the price is {price}, but must be above 0"))
                .fix("Give what a new one costs, or leave it empty for an estimate")),
            None => Ok(()),
        }
    }
}

fn check_length(field: &str, length: f64) -> Result<()> {
    if (THINNEST..=LARGEST).contains(&length) {
        return Ok(());
    }
    Err(Error::new(format!("the {field} is {}", Unit::Mm.length(length)))
        .fix(format!("Give a length from {THINNEST} to {LARGEST} mm")))
}

/// Estimates carry a tilde wherever they show.
fn marked(value: String, estimated: bool) -> String {
    if estimated { format!("~{value}") } else { value }
}

/// Valid tools with distinct ids, in cutting order: the largest first, and the cheapest first among equals.
/// Everywhere else a tool is named by its place here.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Library(Arc<Vec<Tool>>);

impl Library {
    pub fn new(mut tools: Vec<Tool>) -> Result<Self> {
        if tools.len() > MOST_TOOLS {
            return Err(Error::new(format!("the library has {} tools, over the limit of {MOST_TOOLS}", tools.len()))
                .fix("List only the flat end mills that you would use"));
        }
        let mut ids = HashSet::new();
        for tool in &tools {
            let place = || format!("tool \"{}\"", tool.id);
            tool.check().map_err(|error| error.at(place()))?;
            if !ids.insert(&tool.id) {
                return Err(Error::new("two tools have this id").fix("Rename one").at(place()));
            }
        }
        tools.sort_by(|a, b| {
            let by_size = b.diameter.total_cmp(&a.diameter).then(a.price().total_cmp(&b.price()));
            by_size.then_with(|| text::natural_order(&a.id, &b.id))
        });
        Ok(Self(Arc::new(tools)))
    }

    pub fn find(&self, id: &str) -> Result<usize> {
        self.iter().position(|tool| tool.id == id).ok_or_else(|| {
            Error::new(format!("the library has no tool \"{id}\""))
                .fix(text::suggestion(id, self.iter().map(|tool| tool.id.as_str())))
        })
    }

    /// The library without the tool of one id and with another, either of which may be absent.
    pub fn exchanged(&self, out: Option<&str>, into: Option<Tool>) -> Result<Self> {
        Self::new(self.iter().filter(|tool| Some(tool.id.as_str()) != out).cloned().chain(into).collect())
    }

    pub fn ids(&self, tools: &[usize]) -> Vec<String> {
        tools.iter().map(|&tool| self[tool].id.clone()).collect()
    }
}

impl Deref for Library {
    type Target = [Tool];

    fn deref(&self) -> &[Tool] {
        &self.0
    }
}

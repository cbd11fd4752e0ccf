//! The stored choices about making a whole part, each as it is typed on the command line.

use serde::{Deserialize, Serialize};

use super::choice::read_choice;
use crate::{
    domain::whole::{Choices, Hold, Openings, StockSize, TabPlace},
    error::Result,
    text,
    units::Unit,
};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ChoicesRecord {
    stock: Option<String>,
    hold: Option<String>,
    one_sided: bool,
    most_tools: Option<usize>,
    loaded: Option<Vec<String>>,
    openings: String,
    tabs: Vec<String>,
    selective: bool,
}

impl ChoicesRecord {
    pub fn new(choices: &Choices) -> Self {
        Self {
            stock: choices.stock.map(|stock| stock.typed(Unit::Mm)),
            hold: choices.hold.as_ref().map(text::name_of),
            one_sided: choices.is_one_sided,
            most_tools: choices.most_tools,
            loaded: choices
                .loaded
                .as_ref()
                .map(|ids| ids.iter().map(ToString::to_string).collect()),
            tabs: choices.tabs.iter().map(ToString::to_string).collect(),
            openings: text::name_of(&choices.openings),
            selective: choices.is_selective,
        }
    }

    pub fn open(&self) -> Result<Choices> {
        let stock = self
            .stock
            .as_ref()
            .map(|typed| StockSize::parse(typed, Unit::Mm));
        let hold = self
            .hold
            .as_ref()
            .map(|name| read_choice("holding", name, Hold::Vise));
        let tabs = self
            .tabs
            .iter()
            .map(|typed| TabPlace::parse(typed, Unit::Mm));
        Ok(Choices {
            stock: stock.transpose()?,
            hold: hold.transpose()?,
            is_one_sided: self.one_sided,
            most_tools: self.most_tools,
            loaded: self
                .loaded
                .as_ref()
                .map(|ids| ids.iter().map(|id| id.as_str().into()).collect()),
            tabs: tabs.collect::<Result<_>>()?,
            openings: read_choice("choice for openings", &self.openings, Openings::Auto)?,
            is_selective: self.selective,
        })
    }
}

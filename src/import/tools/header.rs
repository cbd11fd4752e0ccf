//! A spreadsheet's header: where each field stands, and what its figures are in.

use std::collections::HashMap;

use super::{
    columns::{BRACKETED, Field, is_usual_unit, look_up, meaning},
    scale::Scale,
    table::Row,
};
use crate::error::{Error, Result};

pub struct Column {
    pub place: usize,
    pub heading: String,
    pub scale: Option<Scale>,
    /// What is said of the figures and not understood. It may be a unit.
    pub doubt: Option<String>,
    rank: usize,
}

impl Column {
    /// Takes in what follows a heading's name or stands under it. False if that contradicts its scale.
    fn qualify(&mut self, field: Field, remark: &str) -> bool {
        let remark = remark.trim();
        let scale = Scale::from_name(remark).filter(|scale| scale.suits(field));
        let is_harmless = match field {
            _ if !remark.contains(|c: char| c.is_alphanumeric() || c == '%') => true,
            _ if look_up(remark).is_some_and(|(named, _)| named == field) && !remark.contains('%') => true,
            Field::Rpm | Field::Price => is_usual_unit(field, remark),
            _ => !field.is_length(),
        };
        match scale {
            Some(scale) => return *self.scale.get_or_insert(scale) == scale,
            None if !is_harmless => self.doubt = Some(remark.into()),
            None => {}
        }
        true
    }
}

pub struct Header {
    columns: HashMap<Field, Column>,
    pub width: usize,
    pub unknown: Vec<String>,
    /// A heading that stands twice for a field which decides the plan.
    pub repeated: Option<String>,
}

impl Header {
    /// Nothing unless the row names a diameter.
    pub fn new(row: &Row) -> Option<Self> {
        let mut header = Self { columns: HashMap::new(), width: row.cells.len(), unknown: Vec::new(), repeated: None };
        for (place, heading) in row.cells.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
            let Some((field, rank, remarks)) = meaning(heading) else {
                header.unknown.push(heading.clone());
                continue;
            };
            match header.columns.get(&field) {
                Some(other)
                    if other.heading == *heading
                        && matches!(field, Field::Diameter | Field::FluteLength | Field::Price) =>
                {
                    header.repeated = Some(heading.clone());
                }
                Some(other) if other.rank <= rank => {}
                _ => {
                    let mut column = Column { place, heading: heading.clone(), scale: None, doubt: None, rank };
                    for remark in remarks {
                        if !column.qualify(field, &remark) {
                            column.doubt = Some(remark);
                        }
                    }
                    header.columns.insert(field, column);
                }
            }
        }
        header.columns.contains_key(&Field::Diameter).then_some(header)
    }

    /// Takes in the row under the header if it holds units rather than a tool, and says whether it did.
    pub fn take_units(&mut self, row: &Row) -> Result<bool> {
        let remark = |column: &Column| {
            row.cells.get(column.place).map_or_else(String::new, |cell| BRACKETED.replace_all(cell, "$1").into())
        };
        let has_unit =
            |(field, column): (&Field, &Column)| field.is_length() && Scale::from_name(&remark(column)).is_some();
        // A tool whose size was left out must not set the unit of all the others.
        let has_figure =
            |field: Field| self.column(field).is_some_and(|column| remark(column).contains(char::is_numeric));
        if [Field::Diameter, Field::Id, Field::Number, Field::Name].into_iter().any(has_figure)
            || !self.columns.iter().any(has_unit)
        {
            return Ok(false);
        }
        let mut columns: Vec<_> = self.columns.iter_mut().collect();
        columns.sort_by_key(|(_, column)| column.place);
        for (&field, column) in columns {
            let remark = remark(column);
            if !column.qualify(field, &remark) {
                return Err(Error::new(format!("\"{remark}\" stands under the heading \"{}\"", column.heading))
                    .at(format!("row {}", row.number))
                    .fix("Leave one of the two units"));
            }
        }
        Ok(true)
    }

    /// A warning for each column whose figures may be in a unit that is not known.
    pub fn doubts(&self) -> Vec<String> {
        let warning = |(field, column): (&Field, &Column)| {
            let outcome =
                if field.is_cutting_data() { "the column is left out" } else { "it is ignored. Check the figures" };
            Some(format!(
                "In the column \"{}\", \"{}\" is not understood, so {outcome}.",
                column.heading,
                column.doubt.as_ref()?
            ))
        };
        self.in_order().filter_map(warning).collect()
    }

    /// The headings of lengths and feeds that name no unit.
    pub fn without_scale(&self) -> impl Iterator<Item = &String> {
        let bare = self.in_order().filter(|(field, column)| field.is_length() && column.scale.is_none());
        bare.map(|(_, column)| &column.heading)
    }

    fn in_order(&self) -> impl Iterator<Item = (&Field, &Column)> {
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|(_, column)| column.place);
        columns.into_iter()
    }

    pub fn known(&self) -> usize {
        self.columns.len()
    }

    pub fn column(&self, field: Field) -> Option<&Column> {
        self.columns.get(&field)
    }

    /// The plain tool list, which holds nothing but flat end mills in millimetres.
    pub fn is_plain(&self) -> bool {
        let is_ours = |(field, column): (&Field, &Column)| {
            column.rank == 0 && !matches!(field, Field::Name | Field::Kind) || *field == Field::Quantity
        };
        self.unknown.is_empty() && self.columns.iter().all(is_ours)
    }
}

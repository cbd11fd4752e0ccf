//! DXF, R12 to R2018. It is read here because the crates for it refuse real files over tables that
//! geometry never uses.

mod entities;
mod groups;
mod hatch;
mod spline;
mod walk;

use std::collections::{HashMap, HashSet};

use glam::{DMat3, DVec3};
use groups::Record;

use super::{decode, drawing::Drawing};
use crate::{
    error::{Error, Result},
    units::Unit,
};

/// No machine takes a part this long, in millimetres, so the unit that gives it is wrong.
const ABSURD: f64 = 20_000.0;

/// Few mill a part that is shorter, in millimetres.
const TINY: f64 = 8.0;

/// Names are kept in upper case, since DXF ignores case.
#[derive(Default)]
struct Document<'a> {
    entities: Vec<&'a Record>,
    /// Each block's own record, and its entities.
    blocks: HashMap<String, (&'a Record, &'a [Record])>,
    layers: HashMap<String, &'a Record>,
    dashed_linetypes: HashSet<String>,
    unit_code: Option<f64>,
}

pub fn read(bytes: &[u8], given_unit: Option<Unit>) -> Result<Drawing> {
    let records = groups::parse(bytes)?;
    let document = Document::new(&records)?;
    let draw = |millimetres: f64, unit: String, is_unit_assumed: bool| {
        Ok(Drawing {
            unit,
            is_unit_assumed,
            ..in_its_plane(&document, millimetres)?
        })
    };
    if let Some(unit) = given_unit {
        return draw(
            unit.millimetres(),
            format!("{} as asked", unit.name()),
            false,
        );
    }
    let (millimetres, name) = match document.unit_code.unwrap_or(0.0) as i64 {
        1 => (25.4, "inches"),
        2 => (304.8, "feet"),
        4 => (1.0, "mm"),
        5 => (10.0, "cm"),
        6 => (1000.0, "metres"),
        9 => (0.0254, "mils"),
        13 => (0.001, "microns"),
        14 => (100.0, "decimetres"),
        _ => {
            let in_mm = draw(1.0, "mm since the file names no unit".into(), true)?;
            if in_mm.bounds().size().max_element() >= TINY {
                return Ok(in_mm);
            }
            return draw(
                25.4,
                "inches since the file names no unit, and would be tiny in mm".into(),
                true,
            );
        }
    };
    let as_stated = draw(millimetres, format!("{name} as the file says"), false)?;
    let longest = as_stated.bounds().size().max_element();
    if longest > ABSURD && millimetres > 1.0 {
        return draw(1.0, format!("mm although the file says {name}"), true);
    }
    Ok(as_stated)
}

/// A sketch that was made on the front or the side of a model is only a line from above.
fn in_its_plane(document: &Document, millimetres: f64) -> Result<Drawing> {
    let is_edge_on = |drawing: &Drawing| drawing.bounds().size().min_element() < 0.01;
    let from_above = walk::draw(document, millimetres, DMat3::IDENTITY)?;
    if is_edge_on(&from_above) {
        let front = DMat3::from_cols(DVec3::X, -DVec3::Z, DVec3::Y);
        let right = DMat3::from_cols(DVec3::Z, DVec3::X, DVec3::Y);
        for (turn, plane, side) in [(front, "XZ", "-y"), (right, "YZ", "+x")] {
            let mut drawing = walk::draw(document, millimetres, turn)?;
            if !is_edge_on(&drawing) {
                drawing.warnings.push(format!("The drawing lies in the {plane} plane, and is read as seen from {side}. From the other side it would be mirrored."));
                return Ok(drawing);
            }
        }
    }
    Ok(from_above)
}

impl<'a> Document<'a> {
    fn new(records: &'a [Record]) -> Result<Self> {
        let mut document = Self::default();
        let mut has_entities = false;
        for section in records.split_inclusive(|record| &*record.kind == "ENDSEC") {
            let Some(start) = section.iter().position(|record| &*record.kind == "SECTION") else {
                continue;
            };
            let (head, body) = (&section[start], &section[start + 1..]);
            let name = head.text(2).to_uppercase();
            let is_whole = body
                .last()
                .is_some_and(|last| matches!(&*last.kind, "ENDSEC" | "EOF"));
            if !is_whole && !has_entities {
                return Err(cut_off().at(format!("in its {name} section")));
            }
            match name.as_str() {
                "HEADER" => document.unit_code = head.variable("$INSUNITS"),
                "TABLES" => body
                    .iter()
                    .for_each(|entry| document.add_table_entry(entry)),
                "BLOCKS" => {
                    for (head, entities) in body
                        .split(|record| &*record.kind == "ENDBLK")
                        .filter_map(<[Record]>::split_first)
                    {
                        document
                            .blocks
                            .insert(head.text(2).to_uppercase(), (head, entities));
                    }
                }
                "ENTITIES" => {
                    document.entities.extend(body);
                    has_entities = true;
                }
                _ => {}
            }
        }
        match records.last() {
            _ if has_entities => Ok(document),
            None => Err(decode::wrong_type(
                "some other kind of text",
                "a DXF drawing",
            )),
            Some(last) if &*last.kind == "EOF" => {
                Err(Error::new("the drawing has no entities")
                    .fix("Export it again with its geometry"))
            }
            Some(_) => Err(cut_off()),
        }
    }

    fn add_table_entry(&mut self, entry: &'a Record) {
        match &*entry.kind {
            "LAYER" => _ = self.layers.insert(entry.text(2).to_uppercase(), entry),
            "LTYPE" if entry.all(49).any(|dash| dash < 0.0) => {
                _ = self.dashed_linetypes.insert(entry.text(2).to_uppercase())
            }
            _ => {}
        }
    }
}

fn cut_off() -> Error {
    Error::new("the file is cut off").fix("Copy or export the whole file again")
}

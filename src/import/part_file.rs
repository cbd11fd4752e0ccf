//! The part file: TOML or JSON, with one schema.

use rayon::prelude::*;
use serde_json::Value;

use super::{
    batch_file::{self, Pooled},
    decode,
    fields::{Fields, choice, count, expected, length, list, number, string, strings},
    options::ReadOptions,
    rings::{ring, stock},
    tree,
};
use crate::{
    domain::{Batch, Countersink, Ends, FeatureDraft, FeatureKind, Part, pocket_named},
    error::{Error, Result},
    geometry::Region,
    text,
    units::Unit,
};

const PART_KEYS: &[&str] = &[
    "name",
    "units",
    "pockets",
    "stock",
    "quantity",
    "direction",
    "parts",
    "assumptions",
    "note",
    "description",
];
const POCKET_KEYS: &[&str] = &[
    "name",
    "kind",
    "depth",
    "outline",
    "islands",
    "top",
    "weight",
    "parent",
    "part",
    "selected",
    "note",
    "through",
    "point_angle",
    "countersink",
];
const MAX_BYTES: usize = 32 << 20;

pub(super) fn parse(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Batch> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(format!(
            "the part file is over the limit of {} MB",
            MAX_BYTES >> 20
        ))
        .fix("Split the part"));
    }
    let decoded = decode::text(bytes, "a part file")?;
    let is_json = decoded.text.trim_start().starts_with('{');
    let tree = if is_json {
        tree::parse_json(&decoded.text)
    } else {
        tree::parse_toml(&decoded.text)
    }?;
    let mut batch = from_tree(&tree, name, options.units)?;
    batch.add_warnings(decoded.warning);
    batch.add_warnings(text::findings([(
        "A part file has no use for",
        text::listed(options.drawing_flags()),
    )]));
    Ok(batch)
}

pub fn from_tree(tree: &Value, name: &str, given_unit: Option<Unit>) -> Result<Batch> {
    if tree.get("pockets").is_none() && ["data", "tools"].iter().any(|key| tree.get(key).is_some())
    {
        return Err(
            Error::new("this file is a tool library, not a part").fix("Give it with --tools")
        );
    }
    let fields = Fields::new(tree, PART_KEYS)?;
    let stated = fields.read("units", |value| {
        let name = string(value)?;
        Unit::from_name(&name).ok_or_else(|| {
            Error::new(format!("\"{name}\" is not a unit")).fix("Use mm, cm, m or in")
        })
    })?;
    let unit = given_unit.or(stated).unwrap_or_default();
    let mut warnings = fields.read("assumptions", strings)?.unwrap_or_default();
    if let Some(stated) = stated.filter(|&stated| stated != unit) {
        warnings.push(format!(
            "The file says {}, but was read as {} on request.",
            stated.name(),
            unit.name()
        ));
    }
    let draft = |(i, value): (usize, &Value)| {
        let name = value
            .get("name")
            .and_then(|name| string(name).ok())
            .filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("F{}", i + 1));
        pocket(value, name.clone(), unit).map_err(|error| error.at(pocket_named(&name)))
    };
    let pockets = fields.read("pockets", list)?.unwrap_or_default();
    // Collected whole, so that the first fault is the one reported.
    let drafts: Vec<Result<FeatureDraft>> = pockets.par_iter().enumerate().map(draft).collect();
    let stock = fields
        .read("stock", |value| stock(value, unit))?
        .unwrap_or_default();
    let drafts = drafts.into_iter().collect::<Result<Vec<FeatureDraft>>>()?;
    let name = fields
        .read("name", string)?
        .unwrap_or_else(|| name.to_owned());
    if let Some(parts) = fields.read("parts", list)?.filter(|_| !drafts.is_empty()) {
        let owners = pockets.iter().map(|pocket| string(&pocket["part"]).ok());
        let pooled = Pooled {
            features: owners.zip(drafts).collect(),
            stock,
            assumptions: warnings,
        };
        let mut batch = batch_file::read(parts, pooled, unit).map_err(|error| error.at("parts"))?;
        batch.name = name;
        return Ok(batch);
    }
    let mut part = Part::new(name, drafts, stock, warnings)?;
    fields.read("quantity", |value| part.set_quantity(count(value)?))?;
    part.side = fields.read("direction", choice)?.unwrap_or_default();
    Ok(part.into())
}

fn pocket(value: &Value, name: String, unit: Unit) -> Result<FeatureDraft> {
    let fields = Fields::new(value, POCKET_KEYS)?;
    let outline = fields.require("outline", |value| ring(value, unit))?;
    let island = |(i, value): (usize, &Value)| {
        ring(value, unit).map_err(|error| error.at(format!("island {}", i + 1)))
    };
    let islands = fields
        .read("islands", list)?
        .unwrap_or_default()
        .iter()
        .enumerate()
        .map(island)
        .collect::<Result<Vec<_>>>()?;
    let depth = fields.require("depth", |value| length(value, unit))?;
    let is_on = |value: &Value| {
        value
            .as_bool()
            .ok_or_else(|| expected("true or false", value))
    };
    let note = fields.read("note", string)?.unwrap_or_default();
    // Before features had kinds, a hole was told by the note that a drawing gave it.
    let by_note = if note.starts_with("hole: drill") {
        FeatureKind::Hole
    } else {
        FeatureKind::Pocket
    };
    Ok(FeatureDraft {
        kind: fields.read("kind", choice)?.unwrap_or(by_note),
        ends: Ends {
            is_through: fields.read("through", is_on)?.unwrap_or(false),
            point_angle: fields.read("point_angle", number)?,
            countersink: fields.read("countersink", |value| countersink(value, unit))?,
        },
        top: fields.read("top", |value| length(value, unit))?,
        weight: fields.read("weight", number)?.unwrap_or(1.0),
        parent: fields.read("parent", string)?,
        selected: fields.read("selected", is_on)?.unwrap_or(true),
        note,
        ..FeatureDraft::new(name, Region::new(&outline, &islands)?, depth)
    })
}

fn countersink(value: &Value, unit: Unit) -> Result<Countersink> {
    let fields = Fields::new(value, &["diameter", "angle"])?;
    Ok(Countersink {
        diameter: fields.require("diameter", |value| length(value, unit))?,
        angle: fields.read("angle", number)?.unwrap_or(90.0),
    })
}

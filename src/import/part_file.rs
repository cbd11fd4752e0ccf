//! The part file: TOML or JSON, with one schema.

use rayon::prelude::*;
use serde_json::{Map, Value};

use super::{ReadOptions, decode, tree};
use crate::{
    error::{Error, Result},
    geometry::{Point, Region, Ring, Shape, Vertex, position, validate_ring},
    part::{self, Member, Part, PocketDraft},
    text,
    units::{self, Unit},
};

const PART_KEYS: &[&str] =
    &["name", "units", "pockets", "stock", "quantity", "parts", "assumptions", "note", "description"];
const POCKET_KEYS: &[&str] =
    &["name", "depth", "outline", "islands", "top", "weight", "parent", "part", "selected", "note"];
const RING_KEYS: &[&str] = &["points", "rectangle", "circle", "diameter", "radius", "corner_radius", "open"];
const SIDES: [&str; 4] = ["bottom", "right", "top", "left"];
const MOST_BYTES: usize = 32 << 20;

pub(super) fn parse(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Part> {
    if bytes.len() > MOST_BYTES {
        return Err(
            Error::new(format!("the part file is over the limit of {} MB", MOST_BYTES >> 20)).fix("Split the part")
        );
    }
    let decoded = decode::text(bytes, "a part file")?;
    let is_json = decoded.text.trim_start().starts_with('{');
    let tree = if is_json { tree::parse_json(&decoded.text) } else { tree::parse_toml(&decoded.text) }?;
    let mut part = from_tree(&tree, name, options.units)?;
    part.warnings.extend(decoded.warning);
    part.warnings.extend(text::findings([("A part file has no use for", text::listed(options.drawing_flags()))]));
    Ok(part)
}

pub fn from_tree(tree: &Value, name: &str, given_unit: Option<Unit>) -> Result<Part> {
    if tree.get("pockets").is_none() && ["data", "tools"].iter().any(|key| tree.get(key).is_some()) {
        return Err(Error::new("this file is a tool library, not a part").fix("Give it with --tools"));
    }
    let fields = Fields::new(tree, PART_KEYS)?;
    let stated = fields.read("units", |value| {
        let name = string(value)?;
        Unit::from_name(&name).ok_or_else(|| Error::new(format!("\"{name}\" is not a unit")).fix("Use mm, cm, m or in"))
    })?;
    let unit = given_unit.or(stated).unwrap_or_default();
    let mut warnings = fields
        .read("assumptions", |value| list(value)?.iter().map(string).collect::<Result<Vec<_>>>())?
        .unwrap_or_default();
    if let Some(stated) = stated.filter(|&stated| stated != unit) {
        warnings.push(format!("The file says {}, but was read as {} on request.", stated.name(), unit.name()));
    }
    let draft = |(i, value): (usize, &Value)| {
        let name = value.get("name").and_then(|name| string(name).ok()).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("F{}", i + 1));
        pocket(value, name.clone(), unit).map_err(|error| error.at(part::place(&name)))
    };
    let drafts: Vec<Result<PocketDraft>> =
        fields.read("pockets", list)?.unwrap_or_default().par_iter().enumerate().map(draft).collect();
    let stock = fields.read("stock", |value| stock(value, unit))?.unwrap_or_default();
    let name = fields.read("name", string)?.unwrap_or_else(|| name.to_owned());
    let mut part = Part::new(name, drafts.into_iter().collect::<Result<_>>()?, stock, warnings)?;
    fields.read("quantity", |value| part.set_quantity(0, count(value)?))?;
    fields.read("parts", |value| batch(&mut part, list(value)?, list(&tree["pockets"])?, unit))?;
    Ok(part)
}

/// Several parts that were planned together, and written as one.
fn batch(part: &mut Part, members: &[Value], pockets: &[Value], unit: Unit) -> Result<()> {
    let member = |value: &Value| {
        let fields = Fields::new(value, &["name", "quantity", "offset"])?;
        let offset =
            fields.read("offset", |value| Ok(Point::new(length(&value[0], unit)?, length(&value[1], unit)?)))?;
        Ok(Member {
            name: fields.require("name", string)?,
            quantity: fields.read("quantity", count)?.unwrap_or(1),
            offset: offset.unwrap_or_default(),
        })
    };
    let members = members.iter().map(member).collect::<Result<Vec<Member>>>()?;
    let member_of = |pocket: &Value| {
        members
            .iter()
            .position(|member| pocket["part"] == member.name)
            .ok_or_else(|| expected("one of them", &pocket["part"]))
    };
    let of_pockets = pockets.iter().map(member_of).collect::<Result<Vec<usize>>>()?;
    part.set_members(members, &of_pockets)
}

fn count(value: &Value) -> Result<u32> {
    units::parse_count(&string(value)?)
}

fn pocket(value: &Value, name: String, unit: Unit) -> Result<PocketDraft> {
    let fields = Fields::new(value, POCKET_KEYS)?;
    let outline = fields.require("outline", |value| ring(value, unit))?;
    let island = |(i, value): (usize, &Value)| ring(value, unit).map_err(|error| error.at(format!("island {}", i + 1)));
    let islands =
        fields.read("islands", list)?.unwrap_or_default().iter().enumerate().map(island).collect::<Result<Vec<_>>>()?;
    let depth = fields.require("depth", |value| length(value, unit))?;
    let is_on = |value: &Value| value.as_bool().ok_or_else(|| expected("true or false", value));
    Ok(PocketDraft {
        top: fields.read("top", |value| length(value, unit))?,
        weight: fields.read("weight", number)?.unwrap_or(1.0),
        parent: fields.read("parent", string)?,
        selected: fields.read("selected", is_on)?.unwrap_or(true),
        note: fields.read("note", string)?.unwrap_or_default(),
        ..PocketDraft::new(name, Region::new(&outline, &islands)?, depth)
    })
}

/// One ring, or a list of them.
fn stock(value: &Value, unit: Unit) -> Result<Shape> {
    let is_one_ring = value.is_object() || value.pointer("/0/0").is_some_and(|first| !first.is_array());
    let rings = if is_one_ring { std::slice::from_ref(value) } else { list(value)? };
    let checked = |value: &Value| {
        let ring = ring(value, unit)?.cleaned();
        validate_ring(&ring).map_err(|fault| Error::new(format!("it {fault}")).fix("Check its points"))?;
        Ok(ring.oriented(true))
    };
    Ok(Shape { rings: rings.iter().map(checked).collect::<Result<_>>()? })
}

fn ring(value: &Value, unit: Unit) -> Result<Ring> {
    if value.is_array() {
        return points(value, unit);
    }
    let fields = Fields::new(value, RING_KEYS)?;
    let size = |value: &Value| match length(value, unit)? {
        size if size > 0.0 => Ok(size),
        _ => Err(expected("a size above 0", value)),
    };
    let rectangle = |value: &Value| match list(value)? {
        [x, y, width, height] => {
            Ok(Ring::rectangle(Point::new(length(x, unit)?, length(y, unit)?), Point::new(size(width)?, size(height)?)))
        }
        _ => Err(expected("[x, y, width, height]", value)),
    };
    let circle = |value: &Value| match (list(value)?, fields.read("diameter", size)?, fields.read("radius", size)?) {
        ([x, y], Some(diameter), None) => {
            Ok(Ring::circle(Point::new(length(x, unit)?, length(y, unit)?), diameter / 2.0))
        }
        ([x, y], None, Some(radius)) => Ok(Ring::circle(Point::new(length(x, unit)?, length(y, unit)?), radius)),
        _ => Err(Error::new("it needs a centre and one size").fix("Write it like { circle = [10, 20], diameter = 8 }")),
    };
    let forms = [
        fields.read("points", |value| points(value, unit))?,
        fields.read("rectangle", rectangle)?,
        fields.read("circle", circle)?,
    ];
    let mut forms = forms.into_iter().flatten();
    let (Some(mut ring), None) = (forms.next(), forms.next()) else {
        return Err(Error::new("it needs exactly one of \"points\", \"rectangle\" and \"circle\"").fix("Keep one"));
    };
    let open_edge = |value: &Value| {
        edge_number(value, ring.vertices.len(), value.is_string() && fields.0.contains_key("rectangle"))
    };
    for edge in
        fields.read("open", |value| list(value)?.iter().map(open_edge).collect::<Result<Vec<_>>>())?.unwrap_or_default()
    {
        ring.vertices[edge].open = true;
    }
    let fillet = |value: &Value| match length(value, unit)? {
        radius if radius < 0.0 => Err(expected("a radius of 0 or more", value)),
        radius => ring
            .filleted(radius)
            .map_err(|at| Error::new(format!("it has no room at {}", position(at))).fix("Make it smaller")),
    };
    Ok(fields.read("corner_radius", fillet)?.unwrap_or(ring))
}

fn edge_number(value: &Value, edges: usize, by_side: bool) -> Result<usize> {
    if by_side {
        return SIDES
            .iter()
            .position(|side| value == side)
            .ok_or_else(|| expected("bottom, right, top or left", value));
    }
    let number = value.as_u64().map(|number| number as usize).filter(|number| (1..=edges).contains(number));
    number.map(|number| number - 1).ok_or_else(|| expected(&format!("an edge number from 1 to {edges}"), value))
}

fn points(value: &Value, unit: Unit) -> Result<Ring> {
    let vertex = |value: &Value| match value.as_array().map(Vec::as_slice) {
        Some([x, y, bulge @ ..]) if bulge.len() <= 1 => {
            Ok(Vertex::new(Point::new(length(x, unit)?, length(y, unit)?), bulge.first().map_or(Ok(0.0), number)?))
        }
        _ => Err(expected("[x, y] or [x, y, bulge]", value)),
    };
    list(value)?
        .iter()
        .enumerate()
        .map(|(i, value)| vertex(value).map_err(|error| error.at(format!("point {}", i + 1))))
        .collect()
}

/// A table in which every key is known, since a misspelt one would silently change the part.
struct Fields<'a>(&'a Map<String, Value>);

impl<'a> Fields<'a> {
    fn new(value: &'a Value, known: &[&str]) -> Result<Self> {
        let map = value.as_object().ok_or_else(|| expected("a table", value))?;
        match map.keys().find(|key| !known.contains(&key.as_str()) && !key.starts_with(['$', '_'])) {
            Some(key) => {
                Err(Error::new(format!("\"{key}\" is not a known field"))
                    .fix(text::suggestion(key, known.iter().copied())))
            }
            None => Ok(Self(map)),
        }
    }

    fn read<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Result<T>) -> Result<Option<T>> {
        self.0.get(key).filter(|value| !value.is_null()).map(read).transpose().map_err(|error| error.at(key))
    }

    fn require<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Result<T>) -> Result<T> {
        self.read(key, read)?.ok_or_else(|| Error::new(format!("it has no {key}")).fix(format!("Add \"{key}\"")))
    }
}

fn expected(what: &str, found: &Value) -> Error {
    Error::new(format!("{} is not {what}", text::cut(&found.to_string(), 40))).fix("Correct it")
}

fn list(value: &Value) -> Result<&[Value]> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| expected("a list", value))
}

fn string(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.trim().to_owned()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err(expected("text", value)),
    }
}

fn number(value: &Value) -> Result<f64> {
    match value {
        Value::String(typed) => units::parse_number(typed),
        _ => value.as_f64().ok_or_else(|| expected("a number", value)),
    }
}

fn length(value: &Value, unit: Unit) -> Result<f64> {
    match value {
        Value::String(typed) => units::parse_length(typed, unit),
        _ => Ok(number(value)? * unit.millimetres()),
    }
}

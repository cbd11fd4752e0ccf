//! STL, binary or text, as one body.

use glam::DVec3;

use super::solid::{MAX_FACETS, Model};
use crate::{
    error::{Error, Result},
    geometry::{Body, Facet},
    import::decode,
    units::{self, Unit},
};

const HEADER: usize = 84;
const RECORD: usize = 50;

type Triangle = [DVec3; 3];

pub fn read(bytes: &[u8], given_unit: Option<Unit>) -> Result<Model> {
    let triangles = parse(bytes)?;
    let unit = given_unit.unwrap_or_else(|| guessed_unit(&triangles));
    let facets = triangles
        .into_iter()
        .filter_map(|corners| Facet::flat(corners.map(|corner| corner * unit.millimetres())));
    let why = if given_unit.is_some() {
        "as asked"
    } else {
        "since STL names no unit"
    };
    Ok(Model {
        bodies: vec![Body::new(String::new(), facets.collect())?.into()],
        unit: format!("{} {why}", unit.name()),
        is_unit_assumed: given_unit.is_none(),
        ..Model::default()
    })
}

/// Nobody mills a part that is under a millimetre long, and few one under eight.
fn guessed_unit(triangles: &[Triangle]) -> Unit {
    let corners = || triangles.iter().flatten().copied();
    let size = corners().fold(DVec3::NEG_INFINITY, DVec3::max)
        - corners().fold(DVec3::INFINITY, DVec3::min);
    match size.max_element() {
        ..0.8 => Unit::M,
        ..8.0 => Unit::In,
        _ => Unit::Mm,
    }
}

fn parse(bytes: &[u8]) -> Result<Vec<Triangle>> {
    let stated = bytes
        .get(80..)
        .and_then(<[u8]>::first_chunk)
        .map(|count| u32::from_le_bytes(*count) as usize);
    // Many binary files also begin with "solid", so the length decides.
    let triangles = match (stated, decode::binary_kind(bytes)) {
        (Some(count), _) if bytes.len() == HEADER + RECORD * count => binary(bytes, count)?,
        (_, Some(kind)) => return Err(decode::wrong_type(kind, "an STL mesh")),
        (stated, None) => match (decode::text(bytes, "an STL mesh"), stated) {
            (Ok(decoded), _) => text(&decoded.text)?,
            (Err(_), Some(count)) if bytes.contains(&0) && count > 0 => binary(bytes, count)?,
            (Err(error), _) => return Err(error),
        },
    };
    match triangles
        .iter()
        .position(|triangle| !triangle.iter().all(|corner| corner.is_finite()))
    {
        Some(at) => Err(Error::new("a corner is not a number")
            .at(format!("triangle {}", at + 1))
            .fix("Export the mesh again")),
        None if triangles.is_empty() => {
            Err(Error::new("the mesh has no triangles").fix("Export it again"))
        }
        None => Ok(triangles),
    }
}

fn too_many() -> Error {
    Error::new(format!(
        "the mesh is over the limit of {MAX_FACETS} triangles"
    ))
    .fix("Export it with coarser facets")
}

fn cut_off(detail: &str) -> Error {
    Error::new(format!("the file is cut off{detail}")).fix("Copy or export the whole file again")
}

fn binary(bytes: &[u8], count: usize) -> Result<Vec<Triangle>> {
    let records = bytes[HEADER..].as_chunks::<RECORD>().0;
    if records.len() < count {
        return Err(cut_off(&format!(
            ", or is no STL mesh: it holds {} of {count} triangles",
            records.len()
        )));
    }
    if count > MAX_FACETS {
        return Err(too_many());
    }
    let triangle = |record: &[u8; RECORD]| {
        let numbers = record.as_chunks::<4>().0;
        [3, 6, 9].map(|first| {
            DVec3::from([0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[first + axis]))))
        })
    };
    Ok(records[..count].iter().map(triangle).collect())
}

fn text(text: &str) -> Result<Vec<Triangle>> {
    let starts = |line: &str, word: &str| {
        line.trim_start()
            .get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    if !starts(text, "solid") {
        return Err(decode::wrong_type("some other kind of text", "an STL mesh"));
    }
    if !text
        .lines()
        .rfind(|line| !line.trim().is_empty())
        .is_some_and(|last| starts(last, "endsolid") || starts(last, "end solid"))
    {
        return Err(cut_off(""));
    }
    let (mut triangles, mut corners) = (Vec::new(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        let fault = |error: Error| {
            error
                .at(format!("line {number}"))
                .fix("Export the mesh again")
        };
        if starts(line, "vertex") {
            let number = |word: &str| word.parse().or_else(|_| units::parse_number(word));
            let numbers = line
                .split_whitespace()
                .skip(1)
                .map(number)
                .collect::<Result<Vec<f64>>>()
                .map_err(fault)?;
            corners
                .push(DVec3::from(<[f64; 3]>::try_from(numbers).map_err(
                    |_| fault(Error::new("a vertex needs three numbers")),
                )?));
        } else if starts(line, "endfacet") {
            triangles.push(
                Triangle::try_from(std::mem::take(&mut corners))
                    .map_err(|_| fault(Error::new("a facet needs three vertices")))?,
            );
        }
        if triangles.len() > MAX_FACETS {
            return Err(too_many());
        }
    }
    Ok(triangles)
}

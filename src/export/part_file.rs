//! A part as a part file that reads back to the same part.

use serde_json::{Value, json};

use crate::{
    geometry::{Ring, Vertex},
    part::{Part, Pocket},
};

pub fn tree(part: &Part) -> Value {
    let is_batch = part.members().len() > 1;
    let pocket = |pocket: &Pocket| {
        without_nulls(json!({
            "name": pocket.name,
            "part": is_batch.then(|| &part.members()[pocket.member].name),
            "parent": pocket.parent.map(|parent| &part.pockets()[parent].name),
            "top": pocket.parent.is_none().then_some(pocket.top),
            "depth": pocket.depth,
            "weight": (pocket.weight != 1.0).then_some(pocket.weight),
            "selected": (!pocket.selected).then_some(false),
            "note": (!pocket.note.is_empty()).then_some(&pocket.note),
            "outline": ring(pocket.region.outline()),
            "islands": rings(pocket.region.islands()),
        }))
    };
    let members = part
        .members()
        .iter()
        .map(|each| json!({"name": each.name, "quantity": each.quantity, "offset": each.offset.to_array()}));
    without_nulls(json!({
        "name": part.name,
        "units": "mm",
        "quantity": (!is_batch).then(|| part.members()[0].quantity),
        "parts": is_batch.then(|| members.collect::<Value>()),
        "assumptions": (!part.warnings.is_empty()).then_some(&part.warnings),
        "stock": rings(&part.stock.rings),
        "pockets": part.pockets().iter().map(pocket).collect::<Value>(),
    }))
}

pub fn json(part: &Part) -> String {
    format!("{}\n", tree(part))
}

/// With a table for each pocket and its rings inline, as a person would lay it out.
pub fn toml(part: &Part) -> String {
    let entries = |table: &Value| -> String {
        let fields = table.as_object().into_iter().flatten().filter(|(key, _)| *key != "pockets");
        fields.filter_map(|(key, value)| Some(format!("{key} = {}\n", toml::Value::try_from(value).ok()?))).collect()
    };
    let tree = tree(part);
    let pockets =
        tree["pockets"].as_array().into_iter().flatten().map(|pocket| format!("\n[[pockets]]\n{}", entries(pocket)));
    entries(&tree) + &pockets.collect::<String>()
}

fn without_nulls(mut table: Value) -> Value {
    if let Some(fields) = table.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    table
}

fn rings(rings: &[Ring]) -> Value {
    if rings.is_empty() { Value::Null } else { rings.iter().map(ring).collect() }
}

fn ring(ring: &Ring) -> Value {
    let point = |Vertex { at, bulge, .. }: &Vertex| {
        if *bulge == 0.0 { json!([at.x, at.y]) } else { json!([at.x, at.y, bulge]) }
    };
    let points: Value = ring.vertices.iter().map(point).collect();
    let open: Vec<usize> = (1..).zip(&ring.vertices).filter(|(_, vertex)| vertex.open).map(|(edge, _)| edge).collect();
    if open.is_empty() { points } else { json!({"points": points, "open": open}) }
}

//! A batch as a part file that reads back to the same batch.

use serde_json::{Value, json};

use crate::{
    domain::{Batch, Direction, FeatureId, FeatureKind, Part},
    geometry::{Ring, Vertex},
    text,
};

pub fn tree(batch: &Batch) -> Value {
    let mut tree = json!({"name": batch.name, "units": "mm"});
    if let [only] = batch.parts() {
        add_part_fields(&mut tree, only);
    } else {
        tree["parts"] = batch.parts().iter().map(entry).collect();
        // Every part's are kept here, where programs that read these files look for them.
        tree["assumptions"] = json!(Some(batch.warnings()).filter(|warnings| !warnings.is_empty()));
        tree["stock"] = batch
            .parts()
            .iter()
            .flat_map(|part| &part.stock.rings)
            .map(ring)
            .collect();
    }
    tree["pockets"] = batch.ids().iter().map(|&id| pocket(batch, id)).collect();
    without_nulls(tree)
}

fn add_part_fields(table: &mut Value, part: &Part) {
    table["quantity"] = json!(part.quantity());
    table["direction"] = direction(part);
    table["assumptions"] = json!((!part.warnings.is_empty()).then_some(&part.warnings));
    table["stock"] = rings(&part.stock.rings);
}

/// Each part stays in its own X and Y, so it has no offset.
fn entry(part: &Part) -> Value {
    without_nulls(json!({
        "name": part.name,
        "quantity": part.quantity(),
        "offset": [0.0, 0.0],
        "direction": direction(part),
        "stock_rings": part.stock.rings.len(),
    }))
}

fn direction(part: &Part) -> Value {
    json!((part.side != Direction::PlusZ).then(|| text::name_of(&part.side)))
}

fn pocket(batch: &Batch, id: FeatureId) -> Value {
    let feature = &batch[id];
    without_nulls(json!({
        "name": batch.label(id),
        "part": batch.has_several_parts().then(|| &batch[id.part].name),
        "kind": (feature.kind != FeatureKind::Pocket).then(|| text::name_of(&feature.kind)),
        "parent": feature.parent.map(|index| batch.label(FeatureId { index, ..id })),
        "top": feature.parent.is_none().then_some(feature.top),
        "depth": feature.depth,
        "through": feature.ends.is_through.then_some(true),
        "point_angle": feature.ends.point_angle,
        "countersink": feature.ends.countersink.map(|cone| json!({"diameter": cone.diameter, "angle": cone.angle})),
        "weight": (feature.weight != 1.0).then_some(feature.weight),
        "selected": (!feature.selected).then_some(false),
        "note": (!feature.note.is_empty()).then_some(&feature.note),
        "outline": ring(feature.region.outline()),
        "islands": rings(feature.region.islands()),
    }))
}

pub fn json(batch: &Batch) -> String {
    format!("{}\n", tree(batch))
}

/// With a table for each pocket and its rings inline, as a person would lay it out.
pub fn toml(batch: &Batch) -> String {
    let entries = |table: &Value| -> String {
        let fields = table
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| *key != "pockets");
        fields
            .filter_map(|(key, value)| {
                Some(format!("{key} = {}\n", toml::Value::try_from(value).ok()?))
            })
            .collect()
    };
    let tree = tree(batch);
    let pockets = tree["pockets"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|pocket| format!("\n[[pockets]]\n{}", entries(pocket)));
    entries(&tree) + &pockets.collect::<String>()
}

fn without_nulls(mut table: Value) -> Value {
    if let Some(fields) = table.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    table
}

fn rings(rings: &[Ring]) -> Value {
    if rings.is_empty() {
        Value::Null
    } else {
        rings.iter().map(ring).collect()
    }
}

fn ring(ring: &Ring) -> Value {
    let point = |Vertex { at, bulge, .. }: &Vertex| {
        if *bulge == 0.0 {
            json!([at.x, at.y])
        } else {
            json!([at.x, at.y, bulge])
        }
    };
    let points: Value = ring.vertices.iter().map(point).collect();
    let open: Vec<usize> = (1..)
        .zip(&ring.vertices)
        .filter(|(_, vertex)| vertex.open)
        .map(|(edge, _)| edge)
        .collect();
    if open.is_empty() {
        points
    } else {
        json!({"points": points, "open": open})
    }
}

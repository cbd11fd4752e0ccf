//! What `inspect` says of a part's shape beside its pockets.

use serde::Serialize;
use serde_json::{Value, json};

use crate::{
    domain::Batch,
    import::{self, PatchKind, Recognition, Survey},
    report::names,
    text,
    units::Unit,
};

#[derive(Serialize)]
pub struct Geometry {
    direction: String,
    groups: Vec<Group>,
    holes: Vec<Hole>,
    /// The rest are empty unless it is a solid.
    bodies: Vec<Body>,
    profiles: Vec<Profile>,
    slopes: Vec<Patch>,
    unreachable: Vec<Patch>,
}

#[derive(Serialize)]
struct Group {
    description: String,
    names: Vec<String>,
}

#[derive(Serialize)]
struct Hole {
    name: String,
    diameter: f64,
    top: f64,
    depth: f64,
    through: bool,
    centre: [f64; 2],
    point_angle: Option<f64>,
    countersink: Option<Value>,
    counterbore: Option<Value>,
}

#[derive(Serialize)]
struct Body {
    number: usize,
    name: String,
    #[serde(rename = "box")]
    corners: [[f64; 3]; 2],
    volume: f64,
    direction: Option<String>,
}

#[derive(Serialize)]
struct Profile {
    body: usize,
    size: [f64; 2],
    thickness: f64,
    area: f64,
    length: f64,
    inside_radius: Option<f64>,
}

#[derive(Serialize)]
struct Patch {
    body: usize,
    kind: &'static str,
    description: String,
    /// A radius, a diameter or an angle, as its kind has.
    size: Option<f64>,
    area: f64,
    at: [f64; 3],
}

impl Geometry {
    pub fn new(batch: Option<&Batch>, solid: Option<&Survey>) -> Self {
        let found: Vec<(usize, &Recognition)> = solid
            .iter()
            .flat_map(|survey| survey.recognitions())
            .collect();
        let side = batch.map(|batch| text::name_of(&batch.parts()[0].side));
        let groups = batch.iter().flat_map(|batch| {
            names::groups(batch, Unit::Mm)
                .into_iter()
                .map(|group| Group {
                    description: group.description,
                    names: group.features.iter().map(|&id| batch.label(id)).collect(),
                })
        });
        let holes = match solid {
            Some(_) => found
                .iter()
                .flat_map(|(_, found)| &found.holes)
                .map(Hole::of_solid)
                .collect(),
            None => batch.map(Hole::of_features).unwrap_or_default(),
        };
        let bodies = (1..)
            .zip(solid.iter().flat_map(|survey| &survey.bodies))
            .map(|(number, body)| Body {
                number,
                name: body.name.clone(),
                corners: [body.min.to_array(), body.max.to_array()],
                volume: body.volume,
                direction: body
                    .recognition
                    .as_ref()
                    .map(|found| found.direction.clone()),
            });
        let patches = |pick: fn(&Recognition) -> &[import::Patch]| {
            found
                .iter()
                .flat_map(|&(body, found)| {
                    pick(found).iter().map(move |patch| Patch::new(body, patch))
                })
                .collect()
        };
        Self {
            direction: found
                .first()
                .map(|(_, found)| found.direction.clone())
                .or(side)
                .unwrap_or_default(),
            groups: groups.collect(),
            holes,
            bodies: bodies.collect(),
            profiles: found
                .iter()
                .map(|&(body, found)| Profile::new(body, found))
                .collect(),
            slopes: patches(|found| &found.slopes),
            unreachable: patches(|found| &found.out_of_reach),
        }
    }
}

impl Hole {
    fn of_solid(hole: &import::Hole) -> Self {
        Self {
            name: hole.name.clone(),
            diameter: hole.diameter,
            top: hole.top,
            depth: hole.depth,
            through: hole.is_through,
            centre: hole.centre.to_array(),
            point_angle: hole.point_angle,
            countersink: hole
                .countersink
                .map(|cone| json!({"diameter": cone.diameter, "angle": cone.angle})),
            counterbore: hole
                .counterbore
                .map(|(diameter, depth)| json!({"diameter": diameter, "depth": depth})),
        }
    }

    fn of_features(batch: &Batch) -> Vec<Self> {
        let hole = |row: usize| {
            let feature = &batch[row];
            let centre = feature.region.bounds().centre();
            let above = batch
                .parent(row)
                .map(|parent| &batch[parent])
                .filter(|above| above.region.bounds().centre().distance(centre) < 0.05);
            Some(Self::of_solid(&import::Hole {
                name: batch.row_label(row),
                centre,
                diameter: names::diameter(feature)?,
                top: feature.top,
                depth: feature.depth,
                is_through: feature.ends.is_through,
                point_angle: feature.ends.point_angle,
                countersink: feature.ends.countersink,
                counterbore: above.and_then(|above| Some((names::diameter(above)?, above.depth))),
            }))
        };
        batch.rows().filter_map(hole).collect()
    }
}

impl Profile {
    fn new(body: usize, found: &Recognition) -> Self {
        Self {
            body,
            size: found.outline.bounds().size().to_array(),
            thickness: found.thickness,
            area: found.outline.area(),
            length: found.outline.length(),
            inside_radius: found.outline.reversed().inside_radius(),
        }
    }
}

impl Patch {
    fn new(body: usize, patch: &import::Patch) -> Self {
        let size = match patch.kind {
            PatchKind::Slope { degrees } => Some(degrees),
            PatchKind::Fillet { radius } | PatchKind::RoundedEdge { radius } => Some(radius),
            PatchKind::CrossHole { diameter, .. } => Some(diameter),
            PatchKind::Curved | PatchKind::Undercut => None,
        };
        Self {
            body,
            kind: patch.kind.name(),
            description: patch.kind.describe(Unit::Mm),
            size,
            area: patch.area,
            at: patch.at.to_array(),
        }
    }
}

//! What a drawing or a solid is found to have, and how those become a part's features.

use std::collections::HashMap;

use crate::{
    domain::{Ends, FeatureDraft, FeatureKind, Form, Part, SAME_LEVEL},
    error::{Error, Result},
    geometry::{Bounds, Region, Ring, Shape},
    text,
    units::Unit,
};

pub const MAX_LEVELS: usize = 200;

/// Whether a cavity is milled, or left to a drill.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Making {
    /// Drilled if it is round and within the drill limit.
    BySize,
    Drilled,
    Milled,
    /// Its depth is a guess, so it starts switched off.
    Unsure,
}

pub struct Cavity {
    pub region: Region,
    pub top: f64,
    pub depth: f64,
    pub note: String,
    pub making: Making,
    pub ends: Ends,
}

pub fn too_many_levels(count: usize) -> Error {
    Error::new(format!(
        "it has {count} floor levels, over the limit of {MAX_LEVELS}"
    ))
    .fix("Export a 2.5D part with flat floors")
}

/// Stands for the outside of a part that has nothing else, since a part has at least one feature.
pub fn outside(bounds: Bounds, thickness: f64) -> Result<Cavity> {
    Ok(Cavity {
        region: Region::new(&Ring::rectangle(bounds.min, bounds.size()), &[])?,
        top: 0.0,
        depth: thickness,
        note: "only its outside is cut".into(),
        making: Making::Unsure,
        ends: Ends::default(),
    })
}

/// Names the features in reading order, and switches off the holes that a drill would make.
pub fn into_part(
    name: &str,
    mut features: Vec<Cavity>,
    stock: Shape,
    drill_limit: f64,
    mut warnings: Vec<String>,
) -> Result<Part> {
    let whole = |length: f64| (length * 10.0).round() as i64;
    features.sort_by_key(|feature| {
        let bounds = feature.region.bounds();
        (
            whole(feature.top),
            -whole(bounds.max.y),
            whole(bounds.min.x),
            whole(feature.depth),
        )
    });
    let unsure = (1..)
        .zip(&features)
        .filter(|(_, feature)| feature.making == Making::Unsure);
    let unsure: Vec<String> = unsure.map(|(number, _)| format!("F{number}")).collect();
    let mut drilled: HashMap<String, usize> = HashMap::new();
    let draft = |(
        i,
        Cavity {
            region,
            top,
            depth,
            note,
            making,
            ends,
        },
    ): (usize, Cavity)| {
        let is_plain = region.islands().is_empty() && !region.has_open_edge();
        let hole = region
            .outline()
            .as_circle()
            .filter(|&diameter| match making {
                Making::BySize | Making::Unsure => is_plain && diameter <= drill_limit + SAME_LEVEL,
                Making::Drilled => is_plain,
                Making::Milled => false,
            });
        let hole = hole.map(|diameter| format!("Ø{}", text::trimmed(diameter, 2)));
        hole.iter()
            .for_each(|size| *drilled.entry(size.clone()).or_default() += 1);
        FeatureDraft {
            kind: if hole.is_some() {
                FeatureKind::Hole
            } else {
                FeatureKind::Pocket
            },
            top: Some(top),
            ends,
            selected: hole.is_none() && making != Making::Unsure,
            note: hole.map_or(note, |size| format!("hole: drill {size}")),
            ..FeatureDraft::new(format!("F{}", i + 1), region, depth)
        }
    };
    let drafts = features.into_iter().enumerate().map(draft).collect();
    let mut drilled: Vec<String> = drilled
        .into_iter()
        .map(|(size, count)| format!("{count} × {size}"))
        .collect();
    drilled.sort();
    let what = format!(
        "Round holes up to {} are taken as drilled, and start switched off",
        Unit::Mm.length(drill_limit)
    );
    let mut roughing_warnings = text::findings([(what.as_str(), text::listed(drilled))]);
    warnings.extend(roughing_warnings.clone());
    let mut part = Part::new(name.to_owned(), drafts, stock, warnings)?;
    let under_holes = text::findings([(
        "These lie under a drilled hole, and start switched off too",
        text::listed(part.switch_off_buried()),
    )]);
    part.warnings.extend(under_holes.clone());
    roughing_warnings.extend(under_holes);
    part.form = Form {
        is_read: true,
        unsure,
        roughing_warnings,
        ..Form::default()
    };
    Ok(part)
}

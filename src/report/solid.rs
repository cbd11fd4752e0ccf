//! What was found in a solid, beside its pockets.

use super::{names, table::Table};
use crate::{
    import::{BodySurvey, Hole, Recognition, Survey},
    text,
    units::Unit,
};

pub fn size(body: &BodySurvey, unit: Unit) -> String {
    (body.max - body.min)
        .to_array()
        .map(|side| unit.rough(side))
        .join(" × ")
}

pub fn tables(survey: &Survey, unit: Unit) -> Vec<Table> {
    let mut tables = Vec::new();
    let has_several = survey.bodies.len() > 1;
    if has_several {
        let rows = (1..)
            .zip(&survey.bodies)
            .map(|(number, body): (usize, &BodySurvey)| {
                let side = body
                    .recognition
                    .as_ref()
                    .map(|found| found.direction.clone());
                vec![
                    number.to_string(),
                    text::cut(&body.name, 30),
                    size(body, unit),
                    side.unwrap_or_default(),
                ]
            });
        tables.push(Table::new(
            "Bodies",
            &[">body", "name", "size", "cut from"],
            rows,
        ));
    }
    for (number, found) in survey.recognitions() {
        let of_body = if has_several {
            format!(" of body {number}")
        } else {
            String::new()
        };
        if !found.holes.is_empty() {
            tables.push(holes(format!("Holes{of_body}"), &found.holes, unit));
        }
        tables.push(surfaces(
            format!("Other surfaces{of_body}, seen from {}", found.direction),
            found,
            unit,
        ));
    }
    tables
}

fn describe(hole: &Hole, unit: Unit) -> String {
    let depth = if hole.is_through {
        " through".into()
    } else {
        format!(", {} deep", unit.fine(hole.depth))
    };
    let mut words = vec![format!("Ø{}{depth}", unit.fine(hole.diameter))];
    words.extend(
        hole.point_angle
            .map(|angle| format!("{}° point", text::trimmed(angle, 0))),
    );
    words.extend(hole.countersink.map(|cone| {
        format!(
            "countersink Ø{} × {}°",
            unit.rough(cone.diameter),
            text::trimmed(cone.angle, 0)
        )
    }));
    words.extend(
        hole.counterbore
            .map(|(diameter, _)| format!("under Ø{}", unit.fine(diameter))),
    );
    words.join(", ")
}

/// Rows with the same words, each with the items that have them, in the order of the first.
fn grouped(items: impl Iterator<Item = (String, String)>) -> Vec<(String, Vec<String>)> {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for (words, item) in items {
        match groups.iter_mut().find(|(other, _)| *other == words) {
            Some((_, alike)) => alike.push(item),
            None => groups.push((words, vec![item])),
        }
    }
    groups
}

fn holes(title: String, holes: &[Hole], unit: Unit) -> Table {
    let groups = grouped(
        holes
            .iter()
            .map(|hole| (describe(hole, unit), hole.name.clone())),
    );
    let rows = groups
        .into_iter()
        .map(|(words, names)| vec![names::counted(words, names.len()), text::listed(names)]);
    Table::new(title, &["what", "in"], rows)
}

fn surfaces(title: String, found: &Recognition, unit: Unit) -> Table {
    let size = match &found.outline.rings[..] {
        [only] => names::extent(only),
        _ => found.outline.bounds().size(),
    };
    let corners = names::inside_radius(found.outline.reversed().inside_radius(), unit);
    let corners = if corners.is_empty() {
        corners
    } else {
        format!(", inside corners {corners}")
    };
    let profile = format!(
        "outside profile {} × {}, {} thick{corners}",
        unit.rough(size.x),
        unit.rough(size.y),
        unit.fine(found.thickness)
    );
    let mut rows = vec![vec![profile, String::new()]];
    for (patches, remark) in [
        (&found.slopes, ""),
        (&found.out_of_reach, ", hidden from above and below"),
    ] {
        for (words, places) in grouped(
            patches
                .iter()
                .map(|patch| (patch.kind.describe(unit), patch.place())),
        ) {
            rows.push(vec![
                names::counted(words, places.len()) + remark,
                places[0].clone(),
            ]);
        }
    }
    Table::new(title, &["what", "first at, in the file's mm"], rows)
}

//! The conventions of Shaper's hand-held router: cut types by attribute or by colour, and depths.

use crate::{
    error::{Error, Result},
    geometry::{Path, Ring},
    import::drawing::{Layer, Paint, Purpose},
    text,
    units::{self, Unit},
};

/// Its machines cut no deeper, so more is a slip of the unit.
const DEEPEST_CUT: f64 = 100.0;

enum Shade {
    Black,
    Grey,
    White,
    Red,
    Blue,
}

fn shade([red, green, blue]: Paint) -> Option<Shade> {
    let least = red.min(green).min(blue);
    match red.max(green).max(blue) {
        most if most - least <= 40 => Some(match most {
            0..=50 => Shade::Black,
            245.. => Shade::White,
            _ => Shade::Grey,
        }),
        most if most == blue => Some(Shade::Blue),
        most if most == red => Some(Shade::Red),
        _ => None,
    }
}

/// A red right triangle marks the origin, and shows that the colours mean cut types.
pub fn is_anchor(paths: &[Path], fill: Option<Paint>) -> bool {
    let [path] = paths else { return false };
    if !matches!(fill, Some([200..=255, 0..=60, 0..=60])) {
        return false;
    }
    let sides: Vec<_> = Ring {
        vertices: path.clone(),
    }
    .cleaned()
    .edges()
    .map(|edge| edge.direction_at(0.5))
    .collect();
    sides.len() == 3 && (0..3).any(|side| sides[side].dot(sides[(side + 1) % 3]).abs() < 0.01)
}

pub fn cut_type_by_colour(fill: Option<Paint>, stroke: Option<Paint>) -> &'static str {
    match (fill.and_then(shade), stroke.and_then(shade)) {
        (Some(Shade::Blue), _) | (_, Some(Shade::Blue)) => "guide",
        (Some(Shade::Red), _) => "anchor",
        (Some(Shade::Black), _) => "outside",
        (Some(Shade::White), Some(Shade::Black)) => "inside",
        (Some(Shade::Grey), _) => "pocket",
        (_, Some(Shade::Grey)) => "online",
        _ => "",
    }
}

/// The word for a cut type in a layer's name, and what it means here.
pub fn meaning(cut_type: &str) -> (&'static str, Purpose) {
    match cut_type {
        "pocket" => ("pocket", Purpose::Pocket),
        "inside" => ("inside", Purpose::Through),
        "outside" => ("outside", Purpose::Part),
        "online" => ("on line", Purpose::Other("engraving")),
        "guide" | "anchor" => ("guide", Purpose::Other("guide lines")),
        _ => ("", Purpose::Unstated),
    }
}

pub fn depth(typed: &str) -> Result<Option<f64>> {
    if typed.is_empty() {
        return Ok(None);
    }
    match units::parse_length(typed, Unit::Mm).map_err(|error| error.at("shaper:cutDepth"))? {
        depth if depth < 0.0 => {
            Err(Error::new("its shaper:cutDepth is negative").fix("Give a positive depth"))
        }
        // Some of Shaper's own files give metres, with no unit.
        depth if depth < 0.1 && typed.trim().parse::<f64>().is_ok() => {
            Ok((depth > 0.0).then_some(depth * 1000.0))
        }
        depth => Ok((depth > 0.0).then_some(depth)),
    }
}

pub fn depth_warning(layers: &[Layer]) -> Vec<String> {
    let too_deep = layers
        .iter()
        .filter(|layer| layer.depth.is_some_and(|depth| depth > DEEPEST_CUT));
    text::findings([(
        "Check the unit of these depths",
        text::listed(too_deep.map(|layer| &layer.name)),
    )])
}

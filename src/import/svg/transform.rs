//! An element's transform, in the syntax of SVG or of CSS, about its origin.

use std::f64::consts::{PI, TAU};

use glam::DAffine2;

use super::{
    cascade::Declared,
    lengths::{Viewport, faulty},
};
use crate::{
    error::Result,
    geometry::{Bounds, Point},
};

/// `own_box` gives the box round the element itself, which a transform may refer to.
pub fn of(
    declared: &Declared,
    viewport: Viewport,
    own_box: impl FnOnce() -> Result<Bounds>,
) -> Result<DAffine2> {
    let Some(typed) = declared.get("transform").filter(|&typed| typed != "none") else {
        return Ok(DAffine2::IDENTITY);
    };
    let reference = match declared.get("transform-box") {
        None | Some("view-box") => Bounds {
            min: Point::ZERO,
            max: viewport.size,
        },
        Some(_) => own_box()?,
    };
    let frame = Frame {
        viewport,
        size: reference.size(),
    };
    let transform = match typed.parse() {
        Ok(svgtypes::Transform { a, b, c, d, e, f }) => {
            DAffine2::from_cols_array(&[a, b, c, d, e, f])
        }
        Err(_) => frame
            .functions(typed)
            .ok_or_else(|| faulty("transform", typed))?,
    };
    let origin = match declared.get("transform-origin") {
        Some(typed) => frame
            .origin(typed)
            .ok_or_else(|| faulty("transform-origin", typed))?,
        None => Point::ZERO,
    };
    let origin = reference.min + origin;
    Ok(DAffine2::from_translation(origin) * transform * DAffine2::from_translation(-origin))
}

struct Frame {
    viewport: Viewport,
    size: Point,
}

impl Frame {
    fn functions(&self, typed: &str) -> Option<DAffine2> {
        let mut whole = DAffine2::IDENTITY;
        for call in typed.to_lowercase().split_terminator(')') {
            let (name, arguments) = call.split_once('(')?;
            let arguments: Vec<&str> = arguments
                .split([',', ' '])
                .filter(|argument| !argument.is_empty())
                .collect();
            whole *= self.function(name.trim(), &arguments)?;
        }
        Some(whole)
    }

    fn function(&self, name: &str, arguments: &[&str]) -> Option<DAffine2> {
        let factor = |typed: &str| self.viewport.resolve(typed, 1.0);
        let scale =
            |x: &str, y: &str| Some(DAffine2::from_scale(Point::new(factor(x)?, factor(y)?)));
        let skew = |x: &str, y: &str| {
            Some(DAffine2::from_cols_array(&[
                1.0,
                angle(y)?.tan(),
                angle(x)?.tan(),
                1.0,
                0.0,
                0.0,
            ]))
        };
        match (name, arguments) {
            ("translate" | "translatex", [x]) => self.place(x, "0").map(DAffine2::from_translation),
            ("translatey", [y]) => self.place("0", y).map(DAffine2::from_translation),
            ("translate" | "translate3d", [x, y, ..]) => {
                self.place(x, y).map(DAffine2::from_translation)
            }
            ("translatez", [_]) => Some(DAffine2::IDENTITY),
            ("scale", [both]) => scale(both, both),
            ("scale" | "scale3d", [x, y, ..]) => scale(x, y),
            ("scalex", [x]) => scale(x, "1"),
            ("scaley", [y]) => scale("1", y),
            ("rotate" | "rotatez", [turn]) => angle(turn).map(DAffine2::from_angle),
            ("skew" | "skewx", [x]) => skew(x, "0"),
            ("skewy", [y]) => skew("0", y),
            ("skew", [x, y]) => skew(x, y),
            ("matrix", [_, _, _, _, _, _]) => {
                let numbers: Option<Vec<f64>> =
                    arguments.iter().map(|typed| typed.parse().ok()).collect();
                Some(DAffine2::from_cols_slice(&numbers?))
            }
            _ => None,
        }
    }

    fn place(&self, x: &str, y: &str) -> Option<Point> {
        Some(Point::new(
            self.viewport.resolve(x, self.size.x)?,
            self.viewport.resolve(y, self.size.y)?,
        ))
    }

    fn origin(&self, typed: &str) -> Option<Point> {
        let mut words = typed.split([' ', ',']).filter(|word| !word.is_empty());
        let mut both = [words.next()?, words.next().unwrap_or("center")];
        if matches!(both, ["top" | "bottom", _] | [_, "left" | "right"]) {
            both.reverse();
        }
        let [x, y] = both.map(|word| match word {
            "left" | "top" => "0%",
            "center" => "50%",
            "right" | "bottom" => "100%",
            length => length,
        });
        self.place(x, y)
    }
}

/// In radians.
fn angle(typed: &str) -> Option<f64> {
    let units = [
        ("deg", PI / 180.0),
        ("grad", PI / 200.0),
        ("rad", 1.0),
        ("turn", TAU),
        ("", PI / 180.0),
    ];
    units
        .into_iter()
        .find_map(|(unit, radians)| Some(typed.strip_suffix(unit)?.parse::<f64>().ok()? * radians))
}

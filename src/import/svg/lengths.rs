//! Lengths, and the viewports that give per cent its meaning.

use glam::DAffine2;
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, ViewBox};

use crate::{
    error::{Error, Result},
    geometry::Point,
    text,
};

/// That of browsers, in pixels.
const FONT_SIZE: f64 = 16.0;

#[derive(Debug, Clone, Copy)]
pub struct Viewport {
    pub pixels_per_inch: f64,
    /// In user units.
    pub size: Point,
}

impl Viewport {
    /// An attribute in user units.
    pub fn length(self, node: Node, name: &str) -> Result<Option<f64>> {
        let whole = match name {
            "r" => self.size.length() / std::f64::consts::SQRT_2,
            _ if name == "height" || name.contains('y') => self.size.y,
            _ => self.size.x,
        };
        let typed = node
            .attribute(name)
            .map(str::trim)
            .filter(|typed| !["", "auto"].contains(typed));
        typed
            .map(|typed| {
                self.resolve(typed, whole)
                    .ok_or_else(|| faulty(name, typed))
            })
            .transpose()
    }

    /// Two attributes, which are 0 if they are absent.
    pub fn point(self, node: Node, [x, y]: [&str; 2]) -> Result<Point> {
        Ok(Point::new(
            self.length(node, x)?.unwrap_or(0.0),
            self.length(node, y)?.unwrap_or(0.0),
        ))
    }

    /// `whole` is 100%.
    pub fn resolve(self, typed: &str, whole: f64) -> Option<f64> {
        let length: Length = typed.parse().ok()?;
        let inch = self.pixels_per_inch;
        let unit = match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => inch,
            LengthUnit::Cm => inch / 2.54,
            LengthUnit::Mm => inch / 25.4,
            LengthUnit::Pt => inch / 72.0,
            LengthUnit::Pc => inch / 6.0,
            LengthUnit::Percent => whole / 100.0,
            LengthUnit::Em => FONT_SIZE,
            LengthUnit::Ex => FONT_SIZE / 2.0,
        };
        Some(length.number * unit)
    }
}

/// Its corner and its size.
pub fn view_box(node: Node) -> Result<Option<(Point, Point)>> {
    let Some(typed) = node.attribute("viewBox") else {
        return Ok(None);
    };
    let ViewBox { x, y, w, h } = typed.parse().map_err(|_| faulty("viewBox", typed))?;
    Ok(Some((Point::new(x, y), Point::new(w, h))))
}

/// From an element's view box to a frame of this size, as its `preserveAspectRatio` says.
pub fn fitted(node: Node, frame: Point) -> Result<DAffine2> {
    let Some((corner, size)) = view_box(node)? else {
        return Ok(DAffine2::IDENTITY);
    };
    let ratios = frame / size;
    let rule = node.attribute("preserveAspectRatio").unwrap_or_default();
    let stretch = if rule.contains("none") {
        ratios
    } else if rule.contains("slice") {
        Point::splat(ratios.max_element())
    } else {
        Point::splat(ratios.min_element())
    };
    let share = |least: &str, most: &str| {
        0.5 * (1.0 - f64::from(rule.contains(least)) + f64::from(rule.contains(most)))
    };
    let shift = (frame - size * stretch) * Point::new(share("xMin", "xMax"), share("YMin", "YMax"));
    Ok(DAffine2::from_translation(shift)
        * DAffine2::from_scale(stretch)
        * DAffine2::from_translation(-corner))
}

pub fn faulty(attribute: &str, typed: &str) -> Error {
    Error::new(format!(
        "its {attribute}, \"{}\", cannot be read",
        text::cut(typed, 40)
    ))
    .fix("Export the drawing again")
}

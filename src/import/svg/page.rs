//! From an SVG's user units to millimetres with Y up.

use glam::DAffine2;
use roxmltree::Node;
use svgtypes::{Length, LengthUnit};

use super::lengths::{Viewport, fitted, view_box};
use crate::{error::Result, geometry::Point, units::Unit};

pub struct Page {
    /// The origin is the lower left corner of the view box.
    pub transform: DAffine2,
    pub viewport: Viewport,
    /// The unit taken and why, to follow "read in".
    pub unit: String,
    pub is_assumed: bool,
}

impl Page {
    pub fn new(root: Node, source: &str, given_unit: Option<Unit>) -> Result<Self> {
        let (pixels_per_inch, why) = resolution(root, source);
        // With nothing round it, a size in per cent comes to 0, as if it were not stated.
        let outer = Viewport {
            pixels_per_inch,
            size: Point::ZERO,
        };
        let stated = outer.point(root, ["width", "height"])?;
        let view = view_box(root)?;
        let stretch = match view.map(|(_, size)| stated / size) {
            Some(ratios) if ratios.min_element() > 0.0 => {
                fitted(root, stated)?.matrix2 * Point::ONE
            }
            Some(ratios) if ratios.max_element() > 0.0 => Point::splat(ratios.max_element()),
            _ => Point::ONE,
        };
        let is_real = |name: &str| {
            let length = root
                .attribute(name)
                .and_then(|length| length.trim().parse::<Length>().ok());
            length.is_some_and(|length| {
                !matches!(
                    length.unit,
                    LengthUnit::None | LengthUnit::Px | LengthUnit::Percent
                )
            })
        };
        let is_stated = view.is_some() && (is_real("width") || is_real("height"));
        let unit = match given_unit {
            Some(unit) => format!("{} as asked", unit.name()),
            None if is_stated => "the size that the file states".into(),
            None => format!("pixels at {pixels_per_inch} to the inch, {why}"),
        };
        let stretch = given_unit.map_or(stretch * (25.4 / pixels_per_inch), |unit| {
            Point::splat(unit.millimetres())
        });
        let (corner, size) = view.unwrap_or((Point::ZERO, stated));
        Ok(Self {
            transform: DAffine2::from_scale(stretch * Point::new(1.0, -1.0))
                * DAffine2::from_translation(-corner - Point::Y * size.y),
            viewport: Viewport {
                pixels_per_inch,
                size,
            },
            unit,
            is_assumed: given_unit.is_none() && !is_stated,
        })
    }
}

/// Programs disagree on the size of a pixel.
fn resolution(root: Node, source: &str) -> (f64, &'static str) {
    let inkscape = root.attributes().find(|attribute| {
        attribute.name() == "version"
            && attribute
                .namespace()
                .is_some_and(|space| space.contains("inkscape"))
    });
    let minor = inkscape.and_then(|version| {
        version
            .value()
            .strip_prefix("0.")?
            .get(..2)?
            .parse::<u32>()
            .ok()
    });
    match (inkscape, minor) {
        (_, Some(..92)) => (90.0, "as Inkscape before 0.92 writes them"),
        (Some(_), _) => (96.0, "as Inkscape writes them"),
        _ if source.contains("Illustrator") => (72.0, "as Illustrator writes them"),
        _ if source.contains("www.serif.com") => (72.0, "as Affinity writes them"),
        _ if source.contains("shapertools.com") => (72.0, "as Shaper reads them"),
        _ => (96.0, "as the standard says"),
    }
}

//! SVG in real units, as a renderer shows it. It is walked here rather than by usvg, which turns
//! arcs into curves and drops Shaper's attributes.

mod cascade;
mod layers;
mod lengths;
mod makercam;
mod page;
mod shaper;
mod shapes;
mod style;
mod transform;
mod walk;
mod xml;

use self::page::Page;
use super::{decode, drawing::Drawing};
use crate::{error::Result, units::Unit};

pub fn read(bytes: &[u8], given_unit: Option<Unit>) -> Result<Drawing> {
    let text = decode::text(bytes, "an SVG drawing")?.text;
    let document = xml::parse(text.trim_start())?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(decode::wrong_type("some other XML", "an SVG drawing"));
    }
    let page = Page::new(root, &text, given_unit)?;
    let found = walk::walk(root, &page)?;
    let mut drawing = Drawing {
        layers: layers::sort(found.shapes, text.contains("shapertools.com")),
        texts: found.texts,
        unit: page.unit,
        is_unit_assumed: page.is_assumed,
        warnings: found.unread.warning().into_iter().collect(),
    };
    drawing
        .warnings
        .extend(shaper::depth_warning(&drawing.layers));
    Ok(drawing)
}

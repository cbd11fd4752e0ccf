//! Shapes, sorted into layers by their group, their cut type and their depth.

use std::collections::HashMap;

use super::{shaper, walk::Shape};
use crate::{
    import::drawing::{Figure, Layer, Purpose},
    units::Unit,
};

pub fn sort(shapes: Vec<Shape>, names_shaper: bool) -> Vec<Layer> {
    let colours_are_cuts = names_shaper
        || shapes
            .iter()
            .any(|shape| shaper::is_anchor(&shape.paths, shape.style.fill()));
    // Some programs write bare geometry, which is then all there is to go by.
    let is_paint_meant = shapes
        .iter()
        .any(|shape| shape.style.fill().or(shape.style.stroke()).is_some());
    let mut layers: Vec<Layer> = Vec::new();
    let mut places: HashMap<String, usize> = HashMap::new();
    for shape in shapes {
        let (name, purpose) = layer_of(&shape, is_paint_meant, colours_are_cuts);
        let place = *places.entry(name.clone()).or_insert_with(|| {
            layers.push(Layer {
                name,
                purpose,
                depth: shape.depth,
                ..Layer::default()
            });
            layers.len() - 1
        });
        layers[place].figures.push(Figure {
            paths: shape.paths,
            fill: shape.fill,
            height: 0.0,
        });
    }
    layers
}

fn layer_of(shape: &Shape, is_paint_meant: bool, colours_are_cuts: bool) -> (String, Purpose) {
    let style = &shape.style;
    let (kind, purpose) = match style.cut_type {
        _ if style.is_hidden() => ("hidden", Purpose::Other("not displayed")),
        "" if is_paint_meant && style.fill().or(style.stroke()).is_none() => {
            ("unpainted", Purpose::Other("neither filled nor stroked"))
        }
        "" if shape.is_background => ("background", Purpose::Other("it fills the page")),
        "" if colours_are_cuts => {
            shaper::meaning(shaper::cut_type_by_colour(style.fill(), style.stroke()))
        }
        stated => shaper::meaning(stated),
    };
    let depth = shape
        .depth
        .map(|depth| Unit::Mm.length(depth))
        .unwrap_or_default();
    let words: Vec<&str> = [style.layer.trim(), kind, &depth]
        .into_iter()
        .filter(|word| !word.is_empty())
        .collect();
    (
        if words.is_empty() {
            "drawing".into()
        } else {
            words.join(" ")
        },
        purpose,
    )
}

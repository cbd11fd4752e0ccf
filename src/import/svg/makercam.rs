//! The operations that MakerCAM keeps in a drawing's metadata, each with the ids of its paths.

use std::collections::HashMap;

use roxmltree::Node;

/// A cut type in Shaper's words, and a depth in millimetres.
pub type Operation = (&'static str, Option<f64>);

pub fn operations<'a>(root: Node<'a, 'a>) -> HashMap<&'a str, Operation> {
    let mut by_id: HashMap<&str, Operation> = HashMap::new();
    for operation in root
        .descendants()
        .filter(|node| node.tag_name().name() == "cutobject")
    {
        let cut_type = match (operation.attribute("type"), operation.attribute("outside")) {
            (Some("pocket"), _) => "pocket",
            (Some("profile"), Some("true")) => "outside",
            (Some("profile" | "drill"), _) => "inside",
            (Some("followpath"), _) => "online",
            _ => continue,
        };
        let number = |name: &str| {
            operation
                .attribute(name)?
                .parse::<f64>()
                .ok()
                .filter(|number| number.is_finite())
        };
        let unit = if operation.attribute("unit") == Some("imperial") {
            25.4
        } else {
            1.0
        };
        let depth = number("targetdepth")
            .map(|floor| (number("stocksurface").unwrap_or(0.0) - floor) * unit)
            .filter(|&depth| depth > 0.0);
        for id in operation.children().filter_map(|path| path.text()) {
            // A later operation on a pocket's wall only finishes it.
            by_id.entry(id.trim()).or_insert((cut_type, depth));
        }
    }
    by_id
}

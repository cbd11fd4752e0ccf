//! What an element inherits and declares: its paint, whether it shows, its layer, and Shaper's cut
//! type and depth.

use roxmltree::Node;
use svgtypes::{Color, Length};

use super::cascade::Declared;
use crate::import::drawing::{FillRule, Paint};

/// For a gradient or a pattern, and for a colour that is not understood.
const SOME_PAINT: Paint = [1, 2, 3];

#[derive(Clone, Copy, Default)]
pub struct Style<'a> {
    fill: Brush<'a>,
    stroke: Brush<'a>,
    has_no_stroke_width: bool,
    colour: Option<&'a str>,
    pub fill_rule: FillRule,
    pub clip_rule: FillRule,
    /// Nothing within it can undo this.
    is_undisplayed: bool,
    is_invisible: bool,
    pub layer: &'a str,
    pub cut_type: &'a str,
    pub cut_depth: &'a str,
}

#[derive(Clone, Copy, Default)]
struct Brush<'a> {
    paint: Option<&'a str>,
    is_clear: bool,
}

impl<'a> Style<'a> {
    pub fn for_element(self, node: Node<'a, 'a>, declared: &Declared<'a>, nesting: usize) -> Self {
        let brush = |inherited: Brush<'a>, paint: &str, opacity: &str| Brush {
            paint: declared.get(paint).or(inherited.paint),
            is_clear: declared.get(opacity).map_or(inherited.is_clear, is_zero),
        };
        let rule = |inherited: FillRule, property: &str| match declared.get(property) {
            Some("evenodd") => FillRule::EvenOdd,
            Some(_) => FillRule::NonZero,
            None => inherited,
        };
        let is_layer =
            node.tag_name().name() == "g" && (nesting == 1 || declared.is("groupmode", "layer"));
        let name = ["label", "data-name", "id"]
            .into_iter()
            .find_map(|attribute| declared.get(attribute));
        Self {
            fill: brush(self.fill, "fill", "fill-opacity"),
            stroke: brush(self.stroke, "stroke", "stroke-opacity"),
            has_no_stroke_width: declared
                .get("stroke-width")
                .map_or(self.has_no_stroke_width, is_zero),
            colour: declared.get("color").or(self.colour),
            fill_rule: rule(self.fill_rule, "fill-rule"),
            clip_rule: rule(self.clip_rule, "clip-rule"),
            is_undisplayed: self.is_undisplayed
                || declared.is("display", "none")
                || declared.get("opacity").is_some_and(is_zero),
            is_invisible: declared
                .get("visibility")
                .map_or(self.is_invisible, |value| value != "visible"),
            layer: name.filter(|_| is_layer).unwrap_or(self.layer),
            cut_type: declared.get("cutType").unwrap_or(self.cut_type),
            cut_depth: declared.get("cutDepth").unwrap_or(self.cut_depth),
        }
    }

    pub fn is_hidden(&self) -> bool {
        self.is_undisplayed || self.is_invisible
    }

    /// A stroked shape with no fill stated is a line drawing, whatever a browser would paint.
    pub fn fill(&self) -> Option<Paint> {
        self.paint(
            self.fill,
            if self.stroke().is_some() {
                "none"
            } else {
                "black"
            },
        )
    }

    pub fn stroke(&self) -> Option<Paint> {
        self.paint(self.stroke, "none")
            .filter(|_| !self.has_no_stroke_width)
    }

    fn paint(&self, brush: Brush, unless_stated: &str) -> Option<Paint> {
        let typed = match brush.paint.unwrap_or(unless_stated) {
            current if current.eq_ignore_ascii_case("currentColor") => {
                self.colour.unwrap_or("black")
            }
            typed => typed,
        };
        match typed.parse() {
            _ if brush.is_clear || typed.eq_ignore_ascii_case("none") => None,
            Ok(Color {
                red,
                green,
                blue,
                alpha,
            }) => (alpha > 0).then_some([red, green, blue]),
            Err(_) => Some(SOME_PAINT),
        }
    }
}

fn is_zero(typed: &str) -> bool {
    typed
        .parse()
        .is_ok_and(|length: Length| length.number <= 0.0)
}

//! SVG's shapes and path data, as paths.

use std::f64::consts::{FRAC_PI_2, TAU};

use roxmltree::Node;
use svgtypes::{PathParser, PathSegment, PointsParser};

use super::lengths::{Viewport, faulty};
use crate::{
    error::Result,
    geometry::{Path, Point, Vertex},
    import::drawing::Pen,
};

pub const KINDS: [&str; 7] = [
    "path", "line", "polyline", "polygon", "circle", "ellipse", "rect",
];

/// An element that is no shape gives nothing, and nor does one without a size.
pub fn paths(node: Node, viewport: Viewport, pen: Pen) -> Result<Vec<Path>> {
    let point = |x: &str, y: &str| viewport.point(node, [x, y]);
    let mut trace = Trace {
        pen,
        paths: Vec::new(),
        start: Point::ZERO,
        at: Point::ZERO,
    };
    match node.tag_name().name() {
        "path" => trace.data(node.attribute("d").unwrap_or_default())?,
        "line" => {
            trace.move_to(point("x1", "y1")?);
            trace.line_to(point("x2", "y2")?);
        }
        kind @ ("polyline" | "polygon") => {
            let mut points =
                PointsParser::from(node.attribute("points").unwrap_or_default()).map(Point::from);
            trace.move_to(points.next().unwrap_or_default());
            points.for_each(|point| trace.line_to(point));
            if kind == "polygon" {
                trace.line_to(trace.start);
            }
        }
        kind @ ("circle" | "ellipse") => {
            let radii = if kind == "circle" {
                point("r", "r")?
            } else {
                radii(node, viewport)?
            };
            if radii.min_element() > 0.0 {
                trace.paths.push(pen.ellipse(
                    point("cx", "cy")?,
                    Point::X * radii.x,
                    Point::Y * radii.y,
                    0.0,
                    TAU,
                ));
            }
        }
        "rect" if point("width", "height")?.min_element() > 0.0 => trace.rectangle(
            point("x", "y")?,
            point("width", "height")?,
            radii(node, viewport)?,
        ),
        _ => {}
    }
    trace.paths.retain(|path| path.len() > 1);
    Ok(trace.paths)
}

/// One that is left out is the other. If either is 0, both are.
fn radii(node: Node, viewport: Viewport) -> Result<Point> {
    let x = viewport.length(node, "rx")?.filter(|&radius| radius >= 0.0);
    let y = viewport.length(node, "ry")?.filter(|&radius| radius >= 0.0);
    let radii = Point::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0));
    Ok(if radii.min_element() > 0.0 {
        radii
    } else {
        Point::ZERO
    })
}

struct Trace {
    pen: Pen,
    paths: Vec<Path>,
    start: Point,
    at: Point,
}

impl Trace {
    fn move_to(&mut self, to: Point) {
        (self.start, self.at) = (to, to);
        self.paths.push(vec![Vertex::new(self.pen.place(to), 0.0)]);
    }

    fn extend(&mut self, piece: Path, to: Point) {
        if let Some(path) = self.paths.last_mut().filter(|_| !piece.is_empty()) {
            path.pop();
            path.extend(piece);
        }
        self.at = to;
    }

    fn line_to(&mut self, to: Point) {
        self.extend(
            self.pen
                .polyline(&[self.at, to].map(|at| Vertex::new(at, 0.0))),
            to,
        );
    }

    fn cubic_to(&mut self, first: Point, second: Point, to: Point) {
        let from = self.at;
        let at = |t: f64| {
            let middle = first.lerp(second, t);
            from.lerp(first, t)
                .lerp(middle, t)
                .lerp(middle.lerp(second.lerp(to, t), t), t)
        };
        self.extend(self.pen.curve(&[0.0, 1.0], at), to);
    }

    /// From the ends and flags to the centre, by the SVG standard's implementation notes.
    fn arc_to(&mut self, radii: Point, tilt: f64, is_large: bool, is_positive: bool, to: Point) {
        if radii.min_element() == 0.0 || self.at == to {
            return self.line_to(to);
        }
        let turn = Point::from_angle(tilt);
        let half_chord = Point::from_angle(-tilt).rotate((self.at - to) / 2.0) / radii;
        let growth = half_chord.length().max(1.0);
        let (radii, half_chord) = (radii * growth, half_chord / growth);
        let rise = (1.0 / half_chord.length_squared() - 1.0).max(0.0).sqrt();
        let centre = half_chord.perp() * if is_large == is_positive { rise } else { -rise };
        let (first, last) = (half_chord - centre, -half_chord - centre);
        let sweep = first.angle_to(last).rem_euclid(TAU) - if is_positive { 0.0 } else { TAU };
        let centre = self.at.midpoint(to) + turn.rotate(centre * radii);
        self.extend(
            self.pen.ellipse(
                centre,
                turn * radii.x,
                turn.perp() * radii.y,
                first.to_angle(),
                sweep,
            ),
            to,
        );
    }

    fn rectangle(&mut self, corner: Point, size: Point, radii: Point) {
        let radii = radii.min(size / 2.0).max(Point::ZERO);
        self.move_to(corner + Point::X * radii);
        for (i, unit) in [Point::X, Point::ONE, Point::Y, Point::ZERO]
            .into_iter()
            .enumerate()
        {
            let heading = Point::from_angle(i as f64 * FRAC_PI_2).round();
            self.line_to(corner + unit * size - heading * radii);
            self.arc_to(
                radii,
                0.0,
                false,
                true,
                corner + unit * size + heading.perp() * radii,
            );
        }
    }

    fn data(&mut self, data: &str) -> Result<()> {
        // The last control point, and whether it was a cubic's, for the curves that mirror it.
        let mut control: Option<(Point, bool)> = None;
        for segment in PathParser::from(data) {
            let segment = segment.map_err(|_| faulty("path data", data))?;
            let (from, before) = (self.at, control.take());
            let point = |x: f64, y: f64| {
                Point::new(x, y) + if segment.is_abs() { Point::ZERO } else { from }
            };
            let mirrored = |cubic: bool| {
                before
                    .filter(|&(_, was_cubic)| was_cubic == cubic)
                    .map_or(from, |(last, _)| 2.0 * from - last)
            };
            let mut curve = |trace: &mut Self, first: Point, second: Option<Point>, to: Point| {
                control = Some((second.unwrap_or(first), second.is_some()));
                match second {
                    Some(second) => trace.cubic_to(first, second, to),
                    None => {
                        trace.cubic_to(from.lerp(first, 2.0 / 3.0), to.lerp(first, 2.0 / 3.0), to)
                    }
                }
            };
            match segment {
                PathSegment::MoveTo { x, y, .. } => self.move_to(point(x, y)),
                PathSegment::LineTo { x, y, .. } => self.line_to(point(x, y)),
                PathSegment::HorizontalLineTo { x, .. } => {
                    self.line_to(point(x, 0.0).with_y(from.y))
                }
                PathSegment::VerticalLineTo { y, .. } => self.line_to(point(0.0, y).with_x(from.x)),
                PathSegment::CurveTo {
                    x1,
                    y1,
                    x2,
                    y2,
                    x,
                    y,
                    ..
                } => curve(self, point(x1, y1), Some(point(x2, y2)), point(x, y)),
                PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                    curve(self, mirrored(true), Some(point(x2, y2)), point(x, y))
                }
                PathSegment::Quadratic { x1, y1, x, y, .. } => {
                    curve(self, point(x1, y1), None, point(x, y))
                }
                PathSegment::SmoothQuadratic { x, y, .. } => {
                    curve(self, mirrored(false), None, point(x, y))
                }
                PathSegment::EllipticalArc {
                    rx,
                    ry,
                    x_axis_rotation,
                    large_arc,
                    sweep,
                    x,
                    y,
                    ..
                } => {
                    self.arc_to(
                        Point::new(rx, ry).abs(),
                        x_axis_rotation.to_radians(),
                        large_arc,
                        sweep,
                        point(x, y),
                    );
                }
                PathSegment::ClosePath { .. } => {
                    self.line_to(self.start);
                    self.move_to(self.start);
                }
            }
        }
        Ok(())
    }
}

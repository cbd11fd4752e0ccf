//! Lines, arcs and curves, placed by a transform and turned into paths in millimetres.

use std::f64::consts::{PI, TAU};

use glam::DAffine2;

use crate::geometry::{Edge, Fit, Path, Point, Vertex, tolerance};

/// How closely a curve is sampled before it is refitted.
const SAMPLING: f64 = 0.001;
const MAX_HALVINGS: u32 = 9;

#[derive(Clone, Copy)]
pub struct Pen(pub DAffine2);

impl Pen {
    /// For points that are placed already.
    pub const PLAIN: Self = Self(DAffine2::IDENTITY);

    pub fn place(self, point: Point) -> Point {
        self.0.transform_point2(point)
    }

    /// Lines and bulged arcs from the first vertex to the last.
    pub fn polyline(self, vertices: &[Vertex]) -> Path {
        let (x, y) = (self.0.matrix2.x_axis, self.0.matrix2.y_axis);
        let keeps_circles =
            (x.length() - y.length()).abs() + x.dot(y).abs() / x.length() <= 1e-7 * x.length();
        let mut path = Vec::with_capacity(vertices.len());
        for (i, vertex) in vertices.iter().enumerate() {
            match vertices
                .get(i + 1)
                .filter(|_| vertex.bulge != 0.0 && !keeps_circles)
            {
                Some(next) => {
                    let arc = Edge::new(vertex.at, next.at, vertex.bulge);
                    path.extend(self.curve(&[0.0, 0.5, 1.0], |t| arc.point_at(t)));
                    path.pop();
                }
                None => path.push(Vertex::new(
                    self.place(vertex.at),
                    vertex.bulge * x.perp_dot(y).signum(),
                )),
            }
        }
        path
    }

    /// The arc of `centre + major·cos t + minor·sin t`, which is a circle's if the transform makes
    /// it one.
    pub fn ellipse(self, centre: Point, major: Point, minor: Point, from: f64, sweep: f64) -> Path {
        let sweep = sweep.clamp(-TAU, TAU);
        let parts = if sweep.abs() > PI + 1e-9 { 2 } else { 1 };
        let step = sweep / f64::from(parts);
        let on_unit_circle = |i: i32| {
            Vertex::new(
                Point::from_angle(from + step * f64::from(i)),
                (step / 4.0).tan(),
            )
        };
        Self(self.0 * DAffine2::from_cols(major, minor, centre))
            .polyline(&(0..=parts).map(on_unit_circle).collect::<Vec<_>>())
    }

    /// A curve that is smooth between each two `breaks`, as arcs within 0.01 mm of it.
    pub fn curve(self, breaks: &[f64], at: impl Fn(f64) -> Point) -> Path {
        let at = |t: f64| self.place(at(t));
        let mut points: Vec<Point> = breaks.first().map(|&t| at(t)).into_iter().collect();
        for span in breaks.windows(2) {
            sample(&at, span[0], span[1], 0, &mut points);
        }
        points.dedup_by(|a, b| a.distance(*b) < tolerance::SAME_POINT / 10.0);
        match points.split_last() {
            Some((last, [first, ..])) if first.distance(*last) < tolerance::SAME_POINT => {
                let mut path = Fit::CURVE.ring(&points[1..]).vertices;
                path.extend(path.first().copied());
                path
            }
            _ => Fit::CURVE.path(&points),
        }
    }
}

fn sample(at: &impl Fn(f64) -> Point, from: f64, to: f64, halvings: u32, points: &mut Vec<Point>) {
    let chord = Edge::new(at(from), at(to), 0.0);
    // Two probes, since the middle of an S lies on its chord.
    let strays = [0.3, 0.6]
        .map(|share| at(from + (to - from) * share))
        .iter()
        .any(|&p| chord.nearest_point(p).distance(p) > SAMPLING);
    if strays && halvings < MAX_HALVINGS {
        let middle = from.midpoint(to);
        sample(at, from, middle, halvings + 1, points);
        sample(at, middle, to, halvings + 1, points);
    } else {
        points.push(chord.end);
    }
}

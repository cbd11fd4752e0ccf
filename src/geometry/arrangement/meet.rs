//! Where two edges cross.

use crate::geometry::{Edge, Point, edge::Circle, tolerance};

/// Ends nearer than this to each other, or to an edge, meet it. In millimetres: a drawing in inches
/// to four places is no more exact.
pub const SNAP: f64 = 0.005;

type UpToTwo = [Option<Point>; 2];

/// Edges that run along each other have none: their ends tell where they meet.
pub fn crossings(a: &Edge, b: &Edge) -> impl Iterator<Item = Point> {
    let points = match (a.circle, b.circle) {
        (None, None) => of_lines(a, b),
        (None, Some(circle)) => of_line_and_circle(a, circle),
        (Some(circle), None) => of_line_and_circle(b, circle),
        (Some(first), Some(second)) => of_circles(first, second),
    };
    points.into_iter().flatten().filter(move |&point| {
        a.distance_to(point) < tolerance::SAME_POINT && b.distance_to(point) < tolerance::SAME_POINT
    })
}

fn of_lines(a: &Edge, b: &Edge) -> UpToTwo {
    let direction = a.direction_at(0.0);
    let first = direction.perp_dot(b.start - a.start);
    let last = direction.perp_dot(b.end - a.start);
    if first * last >= 0.0 || first.abs().max(last.abs()) < SNAP {
        return [None, None];
    }
    [Some(b.start.lerp(b.end, first / (first - last))), None]
}

fn of_line_and_circle(line: &Edge, circle: Circle) -> UpToTwo {
    let direction = line.direction_at(0.0);
    let foot = line.start + direction * direction.dot(circle.centre - line.start);
    chord_ends(circle, foot, direction)
}

fn of_circles(first: Circle, second: Circle) -> UpToTwo {
    let apart = first.centre.distance(second.centre);
    if apart == 0.0 || apart + (first.radius - second.radius).abs() < SNAP {
        return [None, None];
    }
    let towards = (second.centre - first.centre) / apart;
    let squares = (first.radius - second.radius) * (first.radius + second.radius);
    let foot = first.centre + towards * (squares / apart + apart) / 2.0;
    chord_ends(first, foot, towards.perp())
}

/// Of the chord that has its middle at `foot`. If that lies beyond the circle, it is where the two
/// may touch.
fn chord_ends(circle: Circle, foot: Point, direction: Point) -> UpToTwo {
    let off_centre = foot.distance(circle.centre);
    let half = ((circle.radius - off_centre) * (circle.radius + off_centre)).sqrt();
    if half > SNAP {
        [Some(foot - direction * half), Some(foot + direction * half)]
    } else {
        [Some(foot), None]
    }
}

//! Which piece of the plane a picture shows.

use ratatui::layout::{Position, Rect};

use crate::{
    geometry::{Bounds, Point},
    units::Unit,
};

/// The narrowest that a cell may stand for, in millimetres.
pub const FINEST: f64 = 0.01;
/// A pocket that is fewer cells across is drawn as an outline alone, and its regions are not
/// computed.
const MIN_DETAILED: f64 = 3.0;

/// From the part to the screen. A cell is taken to be twice as high as it is wide.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Lens {
    pub area: Rect,
    pub centre: Point,
    /// A cell's width, in millimetres.
    pub cell: f64,
}

impl Lens {
    pub fn bounds(&self) -> Bounds {
        let half =
            Point::new(f64::from(self.area.width) / 2.0, self.area.height.into()) * self.cell;
        Bounds {
            min: self.centre - half,
            max: self.centre + half,
        }
    }

    pub fn is_detailed(&self, feature: Bounds) -> bool {
        feature.size().max_element() >= MIN_DETAILED * self.cell
    }

    pub fn point_at(&self, at: Position) -> Point {
        let cells = Point::new(
            f64::from(at.x) - f64::from(self.area.x),
            f64::from(self.area.bottom()) - f64::from(at.y) - 1.0,
        );
        self.bounds().min + (cells + 0.5) * Point::new(1.0, 2.0) * self.cell
    }

    pub fn fitting(area: Rect, subject: Bounds) -> Self {
        let room = Point::new(
            f64::from(area.width) - 1.0,
            2.0 * f64::from(area.height) - 1.0,
        )
        .max(Point::ONE);
        Self {
            area,
            centre: subject.centre(),
            cell: (subject.size() / room).max_element().max(FINEST),
        }
    }

    /// Nothing if the point is out of sight.
    pub fn cell_at(&self, point: Point) -> Option<Position> {
        let visible = self.bounds();
        let cells =
            Point::new(point.x - visible.min.x, (visible.max.y - point.y) / 2.0) / self.cell;
        let at = Position::new(
            self.area.x.saturating_add(cells.x as u16),
            self.area.y.saturating_add(cells.y as u16),
        );
        (cells.min_element() >= 0.0 && self.area.contains(at)).then_some(at)
    }

    /// The longest round length that takes at most a third of the width. It runs from tick to tick.
    pub fn scale_bar(&self, unit: Unit) -> String {
        let most =
            (f64::from(self.area.width) / 3.0).clamp(2.0, 30.0) * self.cell / unit.millimetres();
        let decade = 10f64.powf(most.log10().floor());
        let length = [5.0, 2.0]
            .map(|digit| digit * decade)
            .into_iter()
            .find(|&length| length <= most)
            .unwrap_or(decade)
            * unit.millimetres();
        format!(
            "├{}┤ {}",
            "─".repeat(((length / self.cell).round() as usize).saturating_sub(1)),
            unit.length(length)
        )
    }
}

//! Pieces of stock that nothing holds any more.

use super::stock::Stock;
use crate::{
    domain::whole::{Grip, Mounting},
    geometry::{Bounds, Point},
    operations::nearest,
};

/// What is smaller, in mm², or on average narrower, in millimetres, is a chip.
const CHIP_AREA: f64 = 6.0;
const CHIP_WIDTH: f64 = 1.5;
/// A piece of a sheet can be clamped if it has this much of the sheet's edge.
const CLAMPED_EDGE: f64 = 40.0;

/// Connected stock.
struct Piece {
    cells: Vec<usize>,
    bounds: Bounds,
    /// How many sides of its cells it does not share, and how many of those lie on the blank's
    /// edge.
    sides: usize,
    sides_on_edge: usize,
}

impl Stock {
    /// A place on each.
    pub(super) fn loose_pieces(&self, mounting: &Mounting) -> Vec<Point> {
        let mut is_in_blank = vec![false; self.grid.cells()];
        self.grid
            .inside(&mounting.blank.outline, |run| is_in_blank[run].fill(true));
        let mut is_seen: Vec<bool> = self
            .surface
            .iter()
            .map(|depth| depth.is_infinite())
            .collect();
        let cell = self.grid.cell();
        let mut loose = Vec::new();
        for seed in 0..is_seen.len() {
            if is_seen[seed] {
                continue;
            }
            let piece = self.piece_from(seed, &mut is_seen, &is_in_blank);
            let area = piece.cells.len() as f64 * cell * cell;
            let is_chip = area < CHIP_AREA || 2.0 * area / (piece.sides as f64 * cell) < CHIP_WIDTH;
            let is_held = match mounting.grip {
                Grip::Jaws {
                    between,
                    close_along_y,
                    ..
                } => {
                    let axis = usize::from(close_along_y);
                    piece.bounds.size()[axis] > 0.9 * between.size()[axis] - 2.0 * cell
                }
                Grip::Spoilboard => {
                    piece.sides_on_edge as f64 * cell > CLAMPED_EDGE
                        || 2 * piece.sides_on_edge > piece.sides
                }
            };
            if !is_chip && !is_held {
                let places = piece.cells.iter().map(|&cell| self.grid.place(cell));
                loose.extend(nearest(places, |place| {
                    place.distance_squared(piece.bounds.centre())
                }));
            }
        }
        loose
    }

    /// Two cells hold together if their stock lies side by side at some depth.
    fn piece_from(&self, seed: usize, is_seen: &mut [bool], is_in_blank: &[bool]) -> Piece {
        let columns = self.grid.columns();
        let mut piece = Piece {
            cells: vec![seed],
            bounds: Bounds::EMPTY,
            sides: 0,
            sides_on_edge: 0,
        };
        is_seen[seed] = true;
        let mut next = 0;
        while let Some(&cell) = piece.cells.get(next) {
            next += 1;
            for other in [
                cell + 1,
                cell + columns,
                cell.wrapping_sub(1),
                cell.wrapping_sub(columns),
            ] {
                let is_joined = other < is_seen.len()
                    && self.surface[cell].max(self.surface[other])
                        < self.underside[cell].min(self.underside[other]);
                if !is_joined {
                    piece.bounds = piece.bounds.including(self.grid.place(cell));
                    piece.sides += 1;
                    piece.sides_on_edge += usize::from(is_in_blank.get(other) != Some(&true));
                } else if !is_seen[other] {
                    is_seen[other] = true;
                    piece.cells.push(other);
                }
            }
        }
        piece
    }
}

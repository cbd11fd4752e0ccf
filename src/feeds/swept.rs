//! The stock of one setup, as the blank less the moves so far.
//!
//! A grid only finds the moves that may have passed over a point. Each is then asked itself, so a
//! cut of a hundredth of a millimetre is seen however large the cells are.

use crate::geometry::{Bounds, Edge, Point, Shape, raster};

const MOST_CELLS: f64 = 400_000.0;

struct Pass {
    way: Edge,
    radius: f64,
}

#[derive(Clone, Default)]
struct Cell {
    /// How deep all of it is cut.
    depth: f32,
    /// The deeper passes that cut some of it, each with its depth.
    partly: Vec<(f32, u32)>,
}

pub struct Swept {
    corner: Point,
    side: f64,
    size: [usize; 2],
    cells: Vec<Cell>,
    passes: Vec<Pass>,
    blank: Bounds,
}

impl Swept {
    /// `narrowest` is the radius of the smallest tool. Where the blank is no box, a little of the
    /// air round it is taken for stock.
    pub fn new(blank: &Shape, narrowest: f64) -> Self {
        let bounds = blank.bounds();
        let side = (narrowest / 2.0)
            .max(1.0)
            .max((bounds.size().element_product() / MOST_CELLS).sqrt());
        let size = (bounds.size() / side)
            .to_array()
            .map(|cells| cells as usize + 1);
        Self {
            corner: bounds.min,
            side,
            size,
            cells: vec![Cell::default(); size[0] * size[1]],
            passes: Vec::new(),
            blank: bounds,
        }
    }

    /// How far the stock at a point stands above a depth.
    pub fn height_over(&self, point: Point, depth: f64) -> f64 {
        if point.cmplt(self.blank.min).any() || point.cmpgt(self.blank.max).any() {
            return 0.0;
        }
        let [column, row] = ((point - self.corner) / self.side)
            .to_array()
            .map(|at| at as usize);
        let cell = &self.cells[row * self.size[0] + column];
        let (mut cut, enough) = (cell.depth, depth as f32);
        for &(depth, pass) in cell.partly.iter().rev() {
            if cut >= enough {
                break;
            }
            if depth > cut {
                let Pass { way, radius } = &self.passes[pass as usize];
                cut = if way.distance_to(point) < *radius {
                    depth
                } else {
                    cut
                };
            }
        }
        (depth - f64::from(cut)).max(0.0)
    }

    pub fn cut(&mut self, way: Edge, radius: f64, depth: f64) {
        let (pass, depth) = (self.passes.len() as u32, depth as f32);
        self.passes.push(Pass { way, radius });
        let half_diagonal = self.side * std::f64::consts::FRAC_1_SQRT_2;
        // In stretches, since the box of a long, slanting way is mostly far from it.
        let stretches = (way.length() / (4.0 * (radius + self.side)))
            .ceil()
            .max(1.0);
        for stretch in 0..stretches as usize {
            let bounds = way
                .between(stretch as f64 / stretches, (stretch + 1) as f64 / stretches)
                .bounds()
                .grown(radius + half_diagonal);
            let (low, high) = (
                (bounds.min - self.corner) / self.side,
                (bounds.max - self.corner) / self.side,
            );
            for row in raster::centres_between(low.y, high.y, self.size[1]) {
                for column in raster::centres_between(low.x, high.x, self.size[0]) {
                    let cell = &mut self.cells[row * self.size[0] + column];
                    if depth <= cell.depth
                        || cell.partly.last().is_some_and(|&(_, last)| last == pass)
                    {
                        continue;
                    }
                    let gap = way.distance_to(
                        self.corner + (Point::new(column as f64, row as f64) + 0.5) * self.side,
                    );
                    if gap < radius - half_diagonal {
                        cell.depth = depth;
                        cell.partly.retain(|&(other, _)| other > depth);
                    } else if gap < radius + half_diagonal {
                        cell.partly.push((depth, pass));
                    }
                }
            }
        }
    }
}

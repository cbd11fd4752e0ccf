//! The stock in a window on a setup, as the blank less the moves so far.
//!
//! A grid only finds the moves that may have passed over a point. Each is then asked itself, so a
//! cut of a hundredth of a millimetre is seen however large the cells are.

use crate::geometry::{Bounds, Edge, EdgeIndex, Point, Shape, raster};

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
    /// The outline of the blank may cross it.
    is_at_outline: bool,
}

pub struct Swept {
    corner: Point,
    side: f64,
    size: [usize; 2],
    cells: Vec<Cell>,
    passes: Vec<Pass>,
    outline: EdgeIndex,
}

impl Swept {
    /// The stock in a window, below the depth `top`. Without a blank it fills the window.
    /// `narrowest` is the radius of the smallest tool.
    pub fn new(window: Bounds, blank: Option<&Shape>, top: f64, narrowest: f64) -> Self {
        let side = (narrowest.min(10.0) / 2.0)
            .max(0.5)
            .max((window.size().element_product() / MOST_CELLS).sqrt());
        let size = (window.size() / side)
            .to_array()
            .map(|cells| cells as usize + 1);
        let cell = Cell {
            depth: top as f32,
            ..Cell::default()
        };
        let mut swept = Self {
            corner: window.min,
            side,
            size,
            cells: vec![cell; size[0] * size[1]],
            passes: Vec::new(),
            outline: EdgeIndex::new(blank.into_iter().flat_map(Shape::edges)),
        };
        if let Some(blank) = blank {
            swept.clear_outside(blank);
        }
        swept
    }

    fn clear_outside(&mut self, blank: &Shape) {
        let mut is_inside = vec![false; self.cells.len()];
        let rings = blank.rings.iter().map(|ring| {
            let points = ring
                .edges()
                .flat_map(|edge| edge.flattened(self.side / 10.0));
            points
                .map(|point| (point - self.corner) / self.side)
                .collect()
        });
        raster::fill(rings, self.size, |row, columns| {
            is_inside[row * self.size[0]..][columns].fill(true)
        });
        let side = self.side;
        for edge in blank.edges() {
            self.visit_near(edge, side, |cell, centre| {
                cell.is_at_outline |= edge.distance_to(centre) < side
            });
        }
        for (cell, is_inside) in self.cells.iter_mut().zip(is_inside) {
            if !is_inside && !cell.is_at_outline {
                cell.depth = f32::INFINITY;
            }
        }
    }

    /// How far the stock at a point of the window stands above a depth.
    pub fn height_over(&self, point: Point, depth: f64) -> f64 {
        let [column, row] = ((point - self.corner) / self.side)
            .to_array()
            .map(|at| at as usize);
        let cell =
            &self.cells[row.min(self.size[1] - 1) * self.size[0] + column.min(self.size[0] - 1)];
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
        if cut >= enough || (cell.is_at_outline && !self.outline.encloses(point)) {
            0.0
        } else {
            depth - f64::from(cut)
        }
    }

    pub fn cut(&mut self, way: Edge, radius: f64, depth: f64) {
        let (pass, depth) = (self.passes.len() as u32, depth as f32);
        self.passes.push(Pass { way, radius });
        let half_diagonal = self.side * std::f64::consts::FRAC_1_SQRT_2;
        self.visit_near(way, radius + half_diagonal, |cell, centre| {
            if depth <= cell.depth || cell.partly.last().is_some_and(|&(_, last)| last == pass) {
                return;
            }
            let gap = way.distance_to(centre);
            if gap < radius - half_diagonal {
                cell.depth = depth;
                cell.partly.retain(|&(other, _)| other > depth);
            } else if gap < radius + half_diagonal {
                cell.partly.push((depth, pass));
            }
        });
    }

    /// Visits each cell whose centre is within a distance of the way, and some others, perhaps
    /// twice.
    fn visit_near(&mut self, way: Edge, distance: f64, mut visit: impl FnMut(&mut Cell, Point)) {
        // In stretches, since the box of a long, slanting way is mostly far from it.
        let stretches = (way.length() / (4.0 * distance)).ceil().max(1.0);
        for stretch in 0..stretches as usize {
            let piece = way.between(stretch as f64 / stretches, (stretch + 1) as f64 / stretches);
            let bounds = piece.bounds().grown(distance);
            let low = (bounds.min - self.corner) / self.side;
            let high = (bounds.max - self.corner) / self.side;
            for row in raster::centres_between(low.y, high.y, self.size[1]) {
                for column in raster::centres_between(low.x, high.x, self.size[0]) {
                    let centre =
                        self.corner + (Point::new(column as f64, row as f64) + 0.5) * self.side;
                    visit(&mut self.cells[row * self.size[0] + column], centre);
                }
            }
        }
    }
}

//! Which piece of the part the preview shows.

use ratatui::layout::{Position, Rect};

use crate::{
    domain::{Batch, FeatureId},
    geometry::{Bounds, Point},
    tui::screens::graphics::{FINEST, Lens},
};

const ZOOM_STEP: f64 = 1.5;

/// The features that are drawn in detail, with the lens and the lone feature that decided them.
struct Detailed {
    lens: Lens,
    alone: Option<FeatureId>,
    features: Vec<FeatureId>,
}

#[derive(Default)]
pub struct Viewport {
    /// The centre and a cell's width, once the user has moved from the view that fits.
    moved: Option<(Point, f64)>,
    shows_one: bool,
    dragged_from: Option<Position>,
    /// As last drawn.
    lens: Lens,
    /// The cell's width at which everything fits.
    fitting_cell: f64,
    /// How far each part is moved to lie beside the others, and the box round them all.
    layout: Option<(Vec<Point>, Bounds)>,
    detailed: Option<Detailed>,
}

impl Viewport {
    pub fn forget_parts(&mut self) {
        self.layout = None;
        self.detailed = None;
    }

    /// One for each part, once the view has been filled.
    pub fn offsets(&self) -> &[Point] {
        self.layout.as_ref().map_or(&[], |(offsets, _)| offsets)
    }

    pub fn fit(&mut self) {
        self.moved = None;
        self.shows_one = false;
    }

    pub fn show_one(&mut self) {
        self.moved = None;
        self.shows_one = true;
    }

    pub fn toggle_one(&mut self) {
        if self.shows_one {
            self.fit()
        } else {
            self.show_one()
        }
    }

    /// The cursor has moved to another sub-feature.
    pub fn follow(&mut self) {
        self.moved.take_if(|_| self.shows_one);
    }

    fn now(&self) -> Lens {
        let lens = self.lens;
        self.moved.map_or(lens, |(centre, cell)| Lens {
            centre,
            cell,
            ..lens
        })
    }

    /// What is under `at` stays there.
    pub fn zoom(&mut self, steps: f64, at: Option<Position>) {
        let lens = self.now();
        if lens.cell > 0.0 {
            let cell = (lens.cell / ZOOM_STEP.powf(steps))
                .min(2.0 * self.fitting_cell)
                .max(FINEST);
            let anchor = at.map_or(lens.centre, |at| lens.point_at(at));
            self.moved = Some((anchor + (lens.centre - anchor) * cell / lens.cell, cell));
        }
    }

    pub fn pan(&mut self, direction: Point) {
        let area = self.now().area;
        self.shift(
            direction * Point::new((area.width / 8 + 1).into(), (area.height / 6 + 1).into()),
        );
    }

    pub fn start_drag(&mut self, at: Position) {
        self.dragged_from = Some(at);
    }

    pub fn drag(&mut self, to: Position) {
        if let Some(from) = self.dragged_from {
            self.shift(Point::new(
                f64::from(from.x) - f64::from(to.x),
                f64::from(to.y) - f64::from(from.y),
            ));
            self.dragged_from = Some(to);
        }
    }

    pub fn end_drag(&mut self) {
        self.dragged_from = None;
    }

    /// The centre stays over the part, so that it cannot be lost.
    fn shift(&mut self, cells: Point) {
        let lens = self.now();
        if let Some((_, extent)) = &self.layout
            && lens.cell >= FINEST
        {
            let centre = lens.centre + cells * Point::new(1.0, 2.0) * lens.cell;
            self.moved = Some((centre.clamp(extent.min, extent.max), lens.cell));
        }
    }

    /// The deepest that lies there.
    pub fn feature_at(&self, batch: &Batch, at: Position) -> Option<FeatureId> {
        let point = self.now().point_at(at);
        let (offsets, _) = batch.side_by_side();
        let mut top_down = batch.top_down().into_iter().map(|row| batch.ids()[row]);
        top_down.rfind(|&id| {
            batch[id]
                .region
                .shape()
                .contains(point - offsets[id.part.0])
        })
    }

    /// The feature under the list's cursor, if it is shown alone.
    pub fn alone(&self, current: Option<FeatureId>) -> Option<FeatureId> {
        current.filter(|_| self.shows_one)
    }

    /// The lens for this area of the screen.
    pub fn fill(&mut self, area: Rect, batch: &Batch, current: Option<FeatureId>) -> Lens {
        let alone = self.alone(current);
        let (offsets, extent) = self.layout.get_or_insert_with(|| batch.side_by_side());
        let subject = alone.map_or(*extent, |id| placed_bounds(batch, offsets, id));
        let cell_to_fit = |bounds: Bounds| Lens::fitting(area, bounds).cell;
        let (centre, cell) = self
            .moved
            .unwrap_or((subject.centre(), cell_to_fit(subject)));
        self.fitting_cell = cell_to_fit(*extent);
        self.lens = Lens { area, centre, cell };
        self.lens
    }

    /// The features whose shapes the picture needs, with those that a pan or two would bring in.
    pub fn detailed(&mut self, batch: &Batch, current: Option<FeatureId>) -> &[FeatureId] {
        let lens = self.fill(self.lens.area, batch, current);
        let alone = self.alone(current);
        let still_serves = self.detailed.as_ref().is_some_and(|known| {
            known.lens.cell == lens.cell
                && known.alone == alone
                && surroundings(&known.lens).encloses(lens.bounds())
        });
        if !still_serves {
            let near = surroundings(&lens);
            let features = batch.ids().iter().copied().filter(|&id| {
                let bounds = placed_bounds(batch, self.offsets(), id);
                alone.is_none_or(|alone| alone == id)
                    && lens.is_detailed(bounds)
                    && bounds.overlaps(near)
            });
            self.detailed = Some(Detailed {
                lens,
                alone,
                features: features.collect(),
            });
        }
        self.detailed.as_ref().map_or(&[], |known| &known.features)
    }
}

/// A feature's box, where its part is drawn.
pub fn placed_bounds(batch: &Batch, offsets: &[Point], id: FeatureId) -> Bounds {
    let Bounds { min, max } = batch[id].region.bounds();
    Bounds {
        min: min + offsets[id.part.0],
        max: max + offsets[id.part.0],
    }
}

fn surroundings(lens: &Lens) -> Bounds {
    lens.bounds()
        .grown(lens.bounds().size().min_element() / 2.0)
}

//! Which piece of the part the preview shows, and what it shows of it.

use std::cell::{Cell, RefCell};

use ratatui::layout::{Position, Rect};

use super::picture::Picture;
use crate::config::Glyphs;
use crate::geometry::{Bounds, Point};
use crate::part::Part;
use crate::tui::app::App;

const ZOOM_STEP: f64 = 1.5;
/// The narrowest that a cell may stand for, in millimetres.
const FINEST: f64 = 0.01;
/// A pocket that is fewer cells across is drawn as an outline alone, and its regions are not computed.
const LEAST_DETAILED: f64 = 3.0;

/// From the part to the screen. A cell is taken to be twice as high as it is wide.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Lens {
    pub area: Rect,
    pub centre: Point,
    /// A cell's width, in millimetres.
    pub cell: f64,
    pub glyphs: Glyphs,
}

impl Lens {
    pub fn bounds(&self) -> Bounds {
        let half = Point::new(f64::from(self.area.width) / 2.0, self.area.height.into()) * self.cell;
        Bounds { min: self.centre - half, max: self.centre + half }
    }

    pub fn is_detailed(&self, pocket: Bounds) -> bool {
        pocket.size().max_element() >= LEAST_DETAILED * self.cell
    }

    fn point_at(&self, at: Position) -> Point {
        let cells =
            Point::new(f64::from(at.x) - f64::from(self.area.x), f64::from(self.area.bottom()) - f64::from(at.y) - 1.0);
        self.bounds().min + (cells + 0.5) * Point::new(1.0, 2.0) * self.cell
    }
}

/// Everything but the solver's answers that a picture depends on.
pub type PictureKey = (Lens, Option<usize>, bool, Option<usize>);

/// The pockets that are drawn in detail, with the lens and the lone pocket that decided them.
type Detailed = (Lens, Option<usize>, Vec<usize>);

#[derive(Default)]
pub struct Viewport {
    /// The centre and a cell's width, once the user has moved from the view that fits.
    moved: Option<(Point, f64)>,
    pub shows_one: bool,
    /// How many tools have cut. With none given, all have.
    pub stage: Option<usize>,
    pub shows_loops: bool,
    pub shows_toolpaths: bool,
    /// As last drawn, with the cell's width at which everything fits.
    lens: Cell<(Lens, f64)>,
    extent: Cell<Option<Bounds>>,
    detailed: RefCell<Option<Detailed>>,
    pub(super) picture: RefCell<Option<(PictureKey, Picture)>>,
}

impl Viewport {
    /// The job or the plan has changed.
    pub fn forget(&mut self) {
        *self.picture.get_mut() = None;
    }

    pub fn forget_part(&mut self) {
        self.forget();
        (*self.detailed.get_mut(), *self.extent.get_mut()) = (None, None);
    }

    pub fn fit(&mut self) {
        (self.moved, self.shows_one) = (None, false);
    }

    pub fn show_one(&mut self) {
        (self.moved, self.shows_one) = (None, true);
    }

    pub fn toggle_one(&mut self) {
        if self.shows_one { self.fit() } else { self.show_one() }
    }

    /// The cursor has moved to another sub-feature.
    pub fn follow(&mut self) {
        self.moved.take_if(|_| self.shows_one);
    }

    pub fn next_stage(&mut self, tools: usize) {
        self.stage = Some(self.stage.map_or(0, |stage| stage + 1)).filter(|&stage| stage < tools);
    }

    fn now(&self) -> Lens {
        let lens = self.lens.get().0;
        self.moved.map_or(lens, |(centre, cell)| Lens { centre, cell, ..lens })
    }

    /// What is under `at` stays there.
    pub fn zoom(&mut self, steps: f64, at: Option<Position>) {
        let (lens, fitting) = (self.now(), self.lens.get().1);
        if lens.cell > 0.0 {
            let (cell, anchor) = (
                (lens.cell / ZOOM_STEP.powf(steps)).min(2.0 * fitting).max(FINEST),
                at.map_or(lens.centre, |at| lens.point_at(at)),
            );
            self.moved = Some((anchor + (lens.centre - anchor) * cell / lens.cell, cell));
        }
    }

    pub fn pan(&mut self, direction: Point) {
        let area = self.now().area;
        self.shift(direction * Point::new((area.width / 8 + 1).into(), (area.height / 6 + 1).into()));
    }

    pub fn drag(&mut self, from: Position, to: Position) {
        self.shift(Point::new(f64::from(from.x) - f64::from(to.x), f64::from(to.y) - f64::from(from.y)));
    }

    /// The centre stays over the part, so that it cannot be lost.
    fn shift(&mut self, cells: Point) {
        if let (lens @ Lens { cell: FINEST.., .. }, Some(extent)) = (self.now(), self.extent.get()) {
            self.moved = Some((
                (lens.centre + cells * Point::new(1.0, 2.0) * lens.cell).clamp(extent.min, extent.max),
                lens.cell,
            ));
        }
    }

    pub fn pocket_at(&self, part: &Part, at: Position) -> Option<usize> {
        let point = self.now().point_at(at);
        part.top_down().into_iter().rfind(|&pocket| part.pockets()[pocket].region.shape().contains(point))
    }

    /// The sub-feature that is shown alone, if one is.
    pub fn alone(&self, app: &App) -> Option<usize> {
        app.features.current().filter(|_| self.shows_one)
    }

    pub fn lens(&self, app: &App, area: Rect) -> Lens {
        let extent = self.extent.get().unwrap_or_else(|| app.job.part.bounds());
        self.extent.set(Some(extent));
        let subject = self.alone(app).map_or(extent, |pocket| app.job.part.pockets()[pocket].region.bounds());
        let fitting = |bounds: Bounds| {
            let room = Point::new(f64::from(area.width) - 1.0, 2.0 * f64::from(area.height) - 1.0).max(Point::ONE);
            (bounds.size() / room).max_element().max(FINEST)
        };
        let (centre, cell) = self.moved.unwrap_or((subject.centre(), fitting(subject)));
        let lens = Lens { area, centre, cell, glyphs: app.config.glyphs };
        self.lens.set((lens, fitting(extent)));
        lens
    }

    /// The pockets whose regions the picture needs, with those that a pan or two would bring in.
    pub fn detailed(&self, app: &App) -> Vec<usize> {
        let (lens, alone) = (self.lens(app, self.lens.get().0.area), self.alone(app));
        let mut known = self.detailed.borrow_mut();
        let serves = |(old, was_alone, _): &mut (Lens, Option<usize>, Vec<usize>)| {
            (old.cell, *was_alone) == (lens.cell, alone) && surroundings(old).encloses(lens.bounds())
        };
        known.take_if(|known| !serves(known));
        let find = || {
            let (pockets, near) = (app.job.part.pockets(), surroundings(&lens));
            let is_needed = |&pocket: &usize| {
                let bounds = pockets[pocket].region.bounds();
                alone.is_none_or(|alone| alone == pocket) && lens.is_detailed(bounds) && bounds.overlaps(near)
            };
            (lens, alone, (0..pockets.len()).filter(is_needed).collect())
        };
        known.get_or_insert_with(find).2.clone()
    }
}

fn surroundings(lens: &Lens) -> Bounds {
    lens.bounds().grown(lens.bounds().size().min_element() / 2.0)
}

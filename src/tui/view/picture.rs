//! The part as dots, each marked with what lies there, and the dots as characters.

use super::viewport::Lens;
use crate::config::Glyphs;
use crate::geometry::{Edge, Point, Ring, Shape, raster};
use crate::plan::Plan;
use crate::solver::Shown;
use crate::tui::app::App;

/// How far a chord may leave its arc, in dots.
const CHORD: f64 = 0.3;
/// Each tool has a fill of its own, so that none is told by colour alone. The first tool's is the lightest.
const BRAILLE_FILLS: [u8; 6] = [0x21, 0x95, 0xd2, 0x47, 0x1b, 0xe4];
const BLOCK_FILLS: [char; 6] = ['░', '▒', '+', 'x', '=', 'o'];
const ASCII_FILLS: [char; 6] = ['.', 'o', '+', 'x', '=', '%'];
const BRAILLE_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// A cell has one colour: that of the last of these that it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    Blank,
    /// The stock's outline, open edges, and pockets that are switched off.
    Faint,
    /// What the first tool cuts.
    Bulk,
    Wall,
    /// What the tool at this place in the combination cuts.
    Cut(u8),
    /// A pocket too small to show more than its first tool.
    Speck(u8),
    Left,
    Path,
    /// The walls of the sub-feature under the cursor.
    Chosen,
}

impl Ink {
    pub fn of_tool(place: usize) -> Self {
        if place == 0 { Self::Bulk } else { Self::Cut(place as u8) }
    }

    fn fill(self) -> Option<usize> {
        match self {
            Self::Bulk => Some(0),
            Self::Cut(place) => Some(1 + usize::from(place.saturating_sub(1)) % (BRAILLE_FILLS.len() - 1)),
            _ => None,
        }
    }

    /// A cell that is all of this ink.
    pub fn swatch(self, glyphs: Glyphs) -> char {
        let [across, down] = dots_in_cell(glyphs);
        glyph(glyphs, &vec![self; across * down]).0
    }
}

fn dots_in_cell(glyphs: Glyphs) -> [usize; 2] {
    if matches!(glyphs, Glyphs::Blocks | Glyphs::Ascii) { [1, 2] } else { [2, 4] }
}

/// A cell's dots, row by row, as a character and its colour.
fn glyph(glyphs: Glyphs, dots: &[Ink]) -> (char, Ink) {
    let top = dots.iter().copied().max().unwrap_or(Ink::Blank);
    let symbol = match (glyphs, top, top.fill()) {
        (_, Ink::Blank, _) => ' ',
        (Glyphs::Blocks, _, Some(fill)) => BLOCK_FILLS[fill],
        (Glyphs::Blocks, Ink::Left, _) => '#',
        (Glyphs::Blocks, ..) => [' ', '▀', '▄', '█'][usize::from(dots[0] == top) + 2 * usize::from(dots[1] == top)],
        (Glyphs::Ascii, _, Some(fill)) => ASCII_FILLS[fill],
        (Glyphs::Ascii, Ink::Faint, _) => ':',
        (Glyphs::Ascii, Ink::Left, _) => '@',
        (Glyphs::Ascii, Ink::Path, _) => '*',
        (Glyphs::Ascii, ..) => '#',
        _ => {
            let bits = || dots.iter().zip(BRAILLE_BITS.as_flattened());
            let lit = bits()
                .filter(|(ink, _)| **ink != Ink::Blank)
                .fold(0, |lit, (ink, bit)| lit | bit & ink.fill().map_or(0xff, |fill| BRAILLE_FILLS[fill]));
            char::from_u32(0x2800 + u32::from(lit)).filter(|_| lit > 0).unwrap_or(' ')
        }
    };
    (symbol, top)
}

/// Row by row.
pub struct Picture(pub Vec<(char, Ink)>);

impl Picture {
    pub fn new(app: &App, lens: &Lens, chosen: Option<usize>) -> Self {
        let ([across, down], part, viewport) = (dots_in_cell(lens.glyphs), &app.job.part, &app.viewport);
        let size = [usize::from(lens.area.width) * across, usize::from(lens.area.height) * down];
        let (visible, alone) = (lens.bounds(), viewport.alone(app));
        let corner = Point::new(visible.min.x, visible.max.y);
        let mut dots =
            Dots { inks: vec![Ink::Blank; size[0] * size[1]], size, corner, per_mm: across as f64 / lens.cell };
        part.stock.edges().filter(|_| alone.is_none()).for_each(|edge| dots.edge(&edge, Ink::Faint));

        let mut pockets: Vec<usize> = (0..part.pockets().len()).collect();
        pockets.retain(|&pocket| {
            alone.is_none_or(|alone| alone == pocket) && part.pockets()[pocket].region.bounds().overlaps(visible)
        });
        pockets.sort_by(|&a, &b| part.pockets()[a].top.total_cmp(&part.pockets()[b].top));
        let shown = app.run.shown.as_ref();
        for &place in &pockets {
            let pocket = &part.pockets()[place];
            let wall = match shown {
                _ if !pocket.selected => Ink::Faint,
                Some(shown) if !lens.is_detailed(pocket.region.bounds()) => speck(&shown.plan, place),
                Some(shown) => {
                    dots.floor(app, shown, place);
                    Ink::Wall
                }
                None => Ink::Wall,
            };
            dots.outline(
                pocket.region.shape(),
                pocket.region.bounds(),
                if chosen == Some(place) { Ink::Chosen } else { wall },
            );
        }
        shown.iter().for_each(|shown| pockets.iter().for_each(|&pocket| dots.overlays(shown, pocket, viewport.stage)));

        let mut cell_dots = Vec::with_capacity(across * down);
        let cell = |at: usize| {
            let first = at / usize::from(lens.area.width) * down * size[0] + at % usize::from(lens.area.width) * across;
            cell_dots.clear();
            (0..down).for_each(|row| cell_dots.extend(&dots.inks[first + row * size[0]..][..across]));
            glyph(lens.glyphs, &cell_dots)
        };
        Self((0..lens.area.area() as usize).map(cell).collect())
    }
}

fn speck(plan: &Plan, pocket: usize) -> Ink {
    let first = plan.pocket(pocket).and_then(|cut| cut.cuts.first()).filter(|_| plan.why_unfinished(pocket).is_none());
    first.map_or(Ink::Left, |cut| Ink::Speck(plan.place_of(cut.tool) as u8))
}

struct Dots {
    inks: Vec<Ink>,
    size: [usize; 2],
    /// The top left, in the part.
    corner: Point,
    per_mm: f64,
}

impl Dots {
    fn placed(&self, point: Point) -> Point {
        (point - self.corner) * Point::new(self.per_mm, -self.per_mm)
    }

    /// The stock of one pocket, less what the tools so far have cut. Under an overlay the cuts are left blank.
    fn floor(&mut self, app: &App, shown: &Shown, pocket: usize) -> Option<()> {
        let (regions, _) = shown.pockets.get(&pocket)?;
        if app.job.part.pockets()[pocket].parent.is_some() {
            self.fill(app.job.part.pockets()[pocket].region.shape(), Ink::Blank);
        }
        self.fill(&regions.target, Ink::Left);
        for cut in shown.plan.pocket(pocket)?.cuts.iter().rev() {
            let place = shown.plan.place_of(cut.tool);
            let is_bare = shown.wish.toolpaths || shown.wish.loops_of.is_some();
            if app.viewport.stage.is_none_or(|stage| place < stage) {
                self.fill(&regions.sweeps[place].reach, if is_bare { Ink::Blank } else { Ink::of_tool(place) });
            }
        }
        Some(())
    }

    /// At a stage, the toolpaths are those of the tool that cut last.
    fn overlays(&mut self, shown: &Shown, pocket: usize, stage: Option<usize>) {
        let Some((regions, operations)) = shown.pockets.get(&pocket) else { return };
        for operation in operations {
            let place = shown.plan.place_of(operation.tool);
            let cuts = operation
                .steps()
                .filter(|(_, step)| step.feed.is_some() && stage.is_none_or(|stage| stage == place + 1));
            cuts.for_each(|(from, step)| self.edge(&step.edge(from), Ink::Speck(place as u8)));
        }
        let loops = regions.sweeps.last().filter(|_| shown.wish.loops_of.is_some());
        loops.iter().flat_map(|sweep| sweep.centres.edges()).for_each(|edge| self.edge(&edge, Ink::Path));
    }

    fn fill(&mut self, shape: &Shape, ink: Ink) {
        let flat =
            |ring: &Ring| ring.flattened(CHORD / self.per_mm).into_iter().map(|point| self.placed(point)).collect();
        let rings: Vec<Vec<Point>> = shape.rings.iter().map(flat).collect();
        raster::fill(rings.into_iter(), self.size, |row, run| self.inks[row * self.size[0]..][run].fill(ink));
    }

    /// A pocket of only a few dots is drawn as its box, which costs far less and looks the same.
    fn outline(&mut self, shape: &Shape, bounds: crate::geometry::Bounds, ink: Ink) {
        if bounds.size().max_element() * self.per_mm < 3.0 {
            let (low, high) = (
                self.placed(Point::new(bounds.min.x, bounds.max.y)),
                self.placed(Point::new(bounds.max.x, bounds.min.y)),
            );
            for row in raster::centres_between(low.y, high.y, self.size[1]) {
                self.inks[row * self.size[0]..][raster::centres_between(low.x, high.x, self.size[0])].fill(ink);
            }
            return self.dot(low.midpoint(high), ink);
        }
        for ring in &shape.rings {
            for (edge, vertex) in ring.edges().zip(&ring.vertices) {
                self.edge(&edge, if vertex.open { Ink::Faint } else { ink });
            }
        }
    }

    fn edge(&mut self, edge: &Edge, ink: Ink) {
        if (edge.bulge * edge.start.distance(edge.end) / 2.0).abs() * self.per_mm < CHORD {
            return self.line(edge.start, edge.end, ink);
        }
        let mut points = Vec::new();
        edge.flatten_into(CHORD / self.per_mm, &mut points);
        points.push(edge.end);
        points.windows(2).for_each(|ends| self.line(ends[0], ends[1], ink));
    }

    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let (from, along) = (self.placed(from), self.placed(to) - self.placed(from));
        // Zoomed far in, nearly all of a line is off the screen.
        let (near, far) = (
            (Point::NEG_ONE - from) / along,
            (Point::new(self.size[0] as f64, self.size[1] as f64) + 1.0 - from) / along,
        );
        let (first, last) = (near.min(far).max_element().max(0.0), near.max(far).min_element().min(1.0));
        if first <= last {
            let steps = (along.abs().max_element() * (last - first)).ceil().max(1.0);
            (0..=steps as usize)
                .for_each(|step| self.dot(from + along * (first + (last - first) * step as f64 / steps), ink));
        }
    }

    fn dot(&mut self, at: Point, ink: Ink) {
        if at.cmpge(Point::ZERO).all() && (at.x as usize) < self.size[0] && (at.y as usize) < self.size[1] {
            self.inks[at.y as usize * self.size[0] + at.x as usize] = ink;
        }
    }
}

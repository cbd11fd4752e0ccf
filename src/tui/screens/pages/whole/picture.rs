//! One setup from above: the stock, the jaws, the part, and the paths of what is under the cursor.

use ratatui::{layout::Rect, style::Style};

use super::rows::Item;
use crate::{
    config::Glyphs,
    domain::whole::{Setup, ZoneKind},
    geometry::{Bounds, Point},
    tui::{
        screens::graphics::{Dots, Ink, Lens, load},
        widgets::Canvas,
    },
};

/// How much of the jaws is shown, in millimetres.
const JAW_SHOWN: f64 = 8.0;

pub fn extent(setup: &Setup) -> Bounds {
    setup
        .mounting()
        .blank
        .bounds()
        .grown(if setup.mounting().is_on_sheet() {
            0.0
        } else {
            JAW_SHOWN
        })
}

pub fn cells(
    setup: &Setup,
    lens: &Lens,
    glyphs: Glyphs,
    current: Option<Item>,
) -> Vec<(char, Ink)> {
    let mounting = setup.mounting();
    let mut dots = Dots::new(lens, glyphs);
    for jaw in mounting.grip.jaws(extent(setup)) {
        dots.outline(&jaw, jaw.bounds(), Ink::Faint);
    }
    dots.outline(&mounting.blank.outline, mounting.blank.bounds(), Ink::Faint);
    let is_drawn = |kind: &ZoneKind| matches!(kind, ZoneKind::Pocket | ZoneKind::Hole(_));
    let zones = mounting
        .zones
        .iter()
        .filter(|zone| is_drawn(&zone.kind))
        .map(|zone| zone.region.shape());
    for shape in zones
        .chain([&mounting.outline])
        .filter(|shape| !shape.rings.is_empty())
    {
        dots.outline(shape, shape.bounds(), Ink::Wall);
    }

    let is_lit = |turn: usize, tool: usize| match current {
        Some(Item::Operations { first, end, .. }) => (first..end).contains(&turn),
        Some(Item::Tool(lit)) => lit == tool,
        _ => false,
    };
    for (_, operation) in setup
        .operations
        .iter()
        .enumerate()
        .filter(|(turn, operation)| is_lit(*turn, operation.tool))
    {
        let zone = setup.zone(operation);
        if operation.cycle.is_some() || zone.bore().is_some() {
            dots.outline(zone.region.shape(), zone.region.bounds(), Ink::Chosen);
        }
        load::draw(&mut dots, &operation.moves, &operation.loads);
    }
    dots.cells(glyphs)
}

/// The tabs by their numbers, and the origin.
pub fn draw_marks(
    canvas: &mut Canvas,
    area: Rect,
    setup: &Setup,
    zero: Point,
    lens: &Lens,
    current: Option<Item>,
) {
    let theme = &canvas.look.theme;
    let mut mark = |at: Point, words: &str, style: Style| {
        if let Some(cell) = lens.cell_at(at) {
            let rest = Rect {
                x: cell.x,
                y: cell.y,
                width: area.right().saturating_sub(cell.x),
                height: 1,
            };
            canvas.text(rest, 0, words, style);
        }
    };
    mark(zero, "+", theme.error.bold());
    let mut order: Vec<usize> = (0..setup.tabs.len()).collect();
    let is_current = |index: usize| matches!(current, Some(Item::Tab { tab, .. }) if tab == index);
    order.sort_by_key(|&index| is_current(index));
    for index in order {
        let tab = setup.tabs[index].1;
        mark(
            tab.at,
            &tab.number.to_string(),
            if is_current(index) {
                theme.warning.reversed()
            } else {
                theme.warning.bold()
            },
        );
    }
}

//! The frame and title block of a drawing sheet, which are neither stock nor pockets.

use super::contours::Contour;
use crate::geometry::{Bounds, BoxIndex, Point, Ring};

/// ISO A4 to A0 and ANSI A to E, the longer side first.
const PAPERS: [(f64, f64); 10] = [
    (297.0, 210.0),
    (420.0, 297.0),
    (594.0, 420.0),
    (841.0, 594.0),
    (1189.0, 841.0),
    (279.4, 215.9),
    (431.8, 279.4),
    (558.8, 431.8),
    (863.6, 558.8),
    (1117.6, 863.6),
];
const WIDEST_MARGINS: f64 = 45.0;
const FEWEST_TITLE_TEXTS: usize = 3;
const MAX_FRAMES: usize = 8;

/// For each contour, whether it belongs to a frame. That is an upright rectangle round everything,
/// with several texts along its foot. It has a paper's size, or else those texts are in cells.
pub fn find(contours: &[Contour], texts: &[Point]) -> Vec<bool> {
    let texts = BoxIndex::new(
        texts
            .iter()
            .map(|&text| Bounds::around(text, 0.0))
            .collect(),
    );
    let bounds: Vec<Bounds> = contours
        .iter()
        .map(|contour| contour.ring.bounds())
        .collect();
    let everything: Bounds = bounds.iter().copied().collect();
    let cells_in = |frame: Bounds| {
        let is_cell = |&index: &usize| {
            foot(frame).encloses(bounds[index])
                && is_upright_rectangle(&contours[index].ring)
                && texts.any(bounds[index], |_| true)
        };
        (0..contours.len()).filter(is_cell).collect::<Vec<usize>>()
    };
    let is_frame = |&index: &usize| {
        let frame = bounds[index];
        let has_title = || {
            cells_in(frame)
                .iter()
                .filter(|&&cell| contours[cell].origin.is_face())
                .count()
                >= FEWEST_TITLE_TEXTS
        };
        texts.overlapping(foot(frame)).len() >= FEWEST_TITLE_TEXTS
            && (is_paper_sized(frame) || has_title())
    };
    let margins = WIDEST_MARGINS.max(0.05 * everything.size().max_element());
    let frames: Vec<usize> = (0..contours.len())
        .filter(|&index| {
            bounds[index].grown(margins).encloses(everything)
                && is_upright_rectangle(&contours[index].ring)
        })
        .take(MAX_FRAMES)
        .filter(is_frame)
        .collect();
    let Some(inner) = frames
        .iter()
        .map(|&frame| bounds[frame])
        .min_by(|a, b| a.size().x.total_cmp(&b.size().x))
    else {
        return vec![false; contours.len()];
    };
    let cells = BoxIndex::new(
        cells_in(inner)
            .into_iter()
            .map(|cell| bounds[cell])
            .collect(),
    );
    let is_of_frame = |index: usize| {
        let reaches_frame = !inner.grown(-0.1).encloses(bounds[index]);
        let is_in_cell = cells.any(bounds[index], |cell| {
            cells.bounds(cell).grown(0.1).encloses(bounds[index])
        });
        reaches_frame
            || is_in_cell
            || (contours[index].origin.is_face() && cells.any(bounds[index].grown(0.1), |_| true))
    };
    (0..contours.len()).map(is_of_frame).collect()
}

fn foot(frame: Bounds) -> Bounds {
    Bounds {
        max: Point::new(frame.max.x, frame.min.y + frame.size().y / 3.0),
        ..frame
    }
    .grown(1.0)
}

pub fn is_upright_rectangle(ring: &Ring) -> bool {
    ring.signed_area().abs() > ring.bounds().size().element_product() * (1.0 - 1e-5)
}

fn is_paper_sized(frame: Bounds) -> bool {
    let fits = |side: f64, paper: f64| (paper - WIDEST_MARGINS..=paper + 1.0).contains(&side);
    PAPERS.iter().any(|&(long, short)| {
        fits(frame.size().max_element(), long) && fits(frame.size().min_element(), short)
    })
}

//! Toolpaths in the colours of what the cutter meets.

use ratatui::style::Style;

use super::{dots::Dots, ink::Ink};
use crate::{
    domain::{Engagement, Move},
    tui::theme::Theme,
};

/// A path's ink by the cut's section, up to so many of the tool's rated slot.
const BANDS: [(f32, Ink, &str); 4] = [
    (0.0, Ink::Faint, "air"),
    (0.4, Ink::Speck(0), "light"),
    (1.05, Ink::Speck(1), "full"),
    (f32::INFINITY, Ink::Path, "slowed"),
];

pub fn legend(theme: &Theme) -> Vec<(String, Style)> {
    BANDS
        .iter()
        .map(|(_, ink, name)| (format!(" ─ {name}"), ink.style(theme)))
        .collect()
}

/// The moves at feed. One without a load counts as a full cut.
pub fn draw(dots: &mut Dots, moves: &[Move], loads: &[Engagement]) {
    for (index, (from, step)) in Move::steps(moves)
        .enumerate()
        .filter(|(_, (_, step))| step.feed.is_some())
    {
        let section = loads.get(index + 1).map_or(1.0, |load| load.section);
        let band = BANDS.iter().find(|(most, ..)| section <= *most);
        dots.edge(&step.edge(from), band.map_or(Ink::Path, |&(_, ink, _)| ink));
    }
}

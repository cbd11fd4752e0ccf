//! The motion of a tool.

use crate::geometry::{Bounds, Edge, Point3};

/// One block of a program, in the part's own X and Y. Z is zero at the top of the stock, and
/// negative below it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Move {
    pub to: Point3,
    /// As for an edge. An arc that also changes Z is a helix.
    pub bulge: f64,
    /// In mm/min. A rapid has none.
    pub feed: Option<f64>,
}

impl Move {
    /// Seen from above.
    pub fn edge(&self, from: Point3) -> Edge {
        Edge::new(from.truncate(), self.to.truncate(), self.bulge)
    }

    /// Of the way that the tool's axis takes below the top of the stock.
    pub fn bounds_below_top(moves: &[Self]) -> Bounds {
        let below = Self::steps(moves).filter(|(from, step)| from.z.min(step.to.z) < 0.0);
        below.map(|(from, step)| step.edge(from).bounds()).collect()
    }

    /// Each move but the first, with where it starts.
    pub fn steps(moves: &[Self]) -> impl Iterator<Item = (Point3, &Self)> {
        moves.windows(2).map(|pair| (pair[0].to, &pair[1]))
    }
}

/// The most that a move meets, as shares of the tool's slot at its own stepdown and feed.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Engagement {
    /// The cut's width times its depth.
    pub section: f32,
    pub rate: f32,
}

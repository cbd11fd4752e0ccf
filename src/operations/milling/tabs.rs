//! Lifting a path over the tabs in its way.

use crate::{
    domain::{Move, whole::Tab},
    geometry::{BoxIndex, Edge},
    operations::kit::Bit,
};

/// Near a tab, a move is tried at points this far apart, in millimetres.
const SAMPLING: f64 = 0.25;

/// The same moves, but never lower than a tab that the tool would touch.
pub fn lifted(moves: &[Move], tabs: &[Tab], bit: &Bit) -> Vec<Move> {
    let Some(&first) = moves.first().filter(|_| !tabs.is_empty()) else {
        return moves.to_vec();
    };
    let keep_off = |tab: &Tab| bit.radius() + tab.width / 2.0;
    let boxes = tabs
        .iter()
        .map(|tab| tab.spine(bit.diameter()).bounds().grown(keep_off(tab)));
    let index = BoxIndex::new(boxes.collect());
    let mut path = Path {
        moves: vec![first],
        plunge: bit.data.plunge,
    };
    for (from, step) in Move::steps(moves) {
        let edge = step.edge(from);
        let mut near: Vec<&Tab> = index
            .overlapping(edge.bounds())
            .into_iter()
            .map(|tab| &tabs[tab])
            .collect();
        near.retain(|tab| from.z.min(step.to.z) < -tab.top);
        let count = if near.is_empty() {
            1.0
        } else {
            (edge.length() / SAMPLING).ceil().max(1.0)
        };
        let lowest_on = |piece: usize| {
            let point = edge.point_at((piece as f64 + 0.5) / count);
            let over = near
                .iter()
                .filter(|tab| tab.spine(bit.diameter()).distance_to(point) < keep_off(tab));
            over.map(|tab| -tab.top).fold(f64::NEG_INFINITY, f64::max)
        };
        let lowest: Vec<f64> = (0..count as usize).map(lowest_on).collect();
        let mut done = 0.0;
        for run in lowest.chunk_by(|a, b| a == b) {
            let shares = [done / count, (done + run.len() as f64) / count];
            let heights = shares.map(|share| (from.z + (step.to.z - from.z) * share).max(run[0]));
            path.follow(edge.between(shares[0], shares[1]), heights, step.feed);
            done += run.len() as f64;
        }
    }
    path.moves
}

struct Path {
    moves: Vec<Move>,
    plunge: f64,
}

impl Path {
    /// First straight up or down to where the edge starts, if need be.
    fn follow(&mut self, edge: Edge, [from, to]: [f64; 2], feed: Option<f64>) {
        let at = self.moves[self.moves.len() - 1].to;
        if edge.length() > 1e-6 && (from - at.z).abs() > 1e-6 {
            let feed = if from < at.z { Some(self.plunge) } else { feed };
            self.moves.push(Move {
                to: at.with_z(from),
                bulge: 0.0,
                feed,
            });
        }
        if edge.length() > 1e-6 || (to - at.z).abs() > 1e-6 {
            let bulge = if (edge.bulge * edge.chord()).abs() > 0.002 {
                edge.bulge
            } else {
                0.0
            };
            self.moves.push(Move {
                to: edge.end.extend(to),
                bulge,
                feed,
            });
        }
    }
}

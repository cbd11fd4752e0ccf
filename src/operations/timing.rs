//! How long a control takes over a run of moves, when it looks ahead and is limited by
//! acceleration.

use crate::{
    domain::{Machine, Move},
    geometry::Point3,
};

/// How far the control may round a corner, in millimetres: grbl's junction deviation.
const DEVIATION: f64 = 0.01;

struct Block {
    length: f64,
    speed: f64,
    directions: [Point3; 2],
    is_rapid: bool,
}

/// From the end of the first move.
pub fn minutes(moves: &[Move], machine: &Machine) -> f64 {
    each(moves, machine).iter().sum()
}

/// The minutes of each move but the first.
pub fn each(moves: &[Move], machine: &Machine) -> Vec<f64> {
    let acceleration = machine.acceleration * 3600.0;
    let block = |pair: &[Move]| {
        let (edge, rise) = (pair[1].edge(pair[0].to), pair[1].to.z - pair[0].to.z);
        let turning = edge
            .circle
            .map_or(f64::INFINITY, |circle| machine.turning_feed(circle.radius));
        Block {
            length: edge.length().hypot(rise),
            speed: pair[1].feed.unwrap_or(machine.rapid).min(turning),
            directions: [0.0, 1.0].map(|t| {
                (edge.direction_at(t) * edge.length())
                    .extend(rise)
                    .normalize_or_zero()
            }),
            is_rapid: pair[1].feed.is_none(),
        }
    };
    let blocks: Vec<Block> = moves.windows(2).map(block).collect();
    let junction = |pair: &[Block]| {
        let half_turn_cosine = f64::midpoint(1.0, pair[0].directions[1].dot(pair[1].directions[0]))
            .max(0.0)
            .sqrt();
        let cornering = (acceleration * DEVIATION * half_turn_cosine
            / (1.0 - half_turn_cosine).max(1e-12))
        .sqrt();
        if pair[0].is_rapid || pair[1].is_rapid {
            0.0
        } else {
            cornering.min(pair[0].speed).min(pair[1].speed)
        }
    };
    let mut speeds: Vec<f64> = [0.0]
        .into_iter()
        .chain(blocks.windows(2).map(junction))
        .chain([0.0])
        .collect();
    let reachable =
        |speed: f64, block: &Block| (speed * speed + 2.0 * acceleration * block.length).sqrt();
    for (i, block) in blocks.iter().enumerate() {
        speeds[i + 1] = speeds[i + 1].min(reachable(speeds[i], block));
    }
    for (i, block) in blocks.iter().enumerate().rev() {
        speeds[i] = speeds[i].min(reachable(speeds[i + 1], block));
    }
    let time = |(block, ends): (&Block, &[f64])| {
        let ends_squared = f64::midpoint(ends[0] * ends[0], ends[1] * ends[1]);
        let peak = (acceleration * block.length + ends_squared)
            .sqrt()
            .min(block.speed)
            .max(1e-9);
        let cruise = block.length - (peak * peak - ends_squared) / acceleration;
        (2.0 * peak - ends[0] - ends[1]) / acceleration + cruise.max(0.0) / peak
    };
    blocks.iter().zip(speeds.windows(2)).map(time).collect()
}

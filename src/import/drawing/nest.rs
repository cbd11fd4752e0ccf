//! All contours laid over each other: the faces that they make, and what lies round what.

use super::contours::Contour;
use crate::{
    error::Result,
    geometry::{Arrangement, Point},
};

/// Two drawings of one wall may lie this far apart on average, in millimetres.
const SAME_WALL: f64 = 0.01;
/// A loop that runs the wrong way round and is a smaller share than this is a dogbone, or a slip
/// of the pen.
const SMALL_LOOP: f64 = 0.2;

pub struct Nest {
    pub arrangement: Arrangement,
    /// For each face, the contours round it, the largest first.
    pub stacks: Vec<Vec<usize>>,
    /// The contours that enclose something, the largest first.
    pub order: Vec<usize>,
    /// The rest are for each contour.
    pub faces: Vec<Vec<usize>>,
    pub areas: Vec<f64>,
    pub crosses_itself: Vec<bool>,
    /// Its place in `order`.
    ranks: Vec<usize>,
}

impl Nest {
    /// Of two contours that are alike, one that `stays` counts as lying round the other.
    pub fn new(contours: &[Contour], stays: impl Fn(usize) -> bool) -> Result<Self> {
        let edges = contours
            .iter()
            .enumerate()
            .flat_map(|(index, contour)| contour.ring.edges().map(move |edge| (edge, index)));
        let arrangement = Arrangement::new(edges)?;
        let mut faces = vec![Vec::new(); contours.len()];
        let mut areas_by_hand = vec![[0.0_f64; 2]; contours.len()];
        let mut stacks: Vec<Vec<usize>> = Vec::new();
        for (face, windings) in arrangement.windings()?.into_iter().enumerate() {
            for &(contour, turns) in &windings {
                faces[contour].push(face);
                areas_by_hand[contour][usize::from(turns > 0)] += arrangement.faces[face].area;
            }
            stacks.push(windings.into_iter().map(|(contour, _)| contour).collect());
        }
        let areas: Vec<f64> = areas_by_hand
            .iter()
            .map(|[right, left]| right + left)
            .collect();
        let mut order: Vec<usize> = (0..contours.len())
            .filter(|&contour| areas[contour] > 0.0)
            .collect();
        order.sort_by(|&a, &b| areas[b].total_cmp(&areas[a]).then(stays(b).cmp(&stays(a))));
        let mut ranks = vec![usize::MAX; contours.len()];
        for (rank, &contour) in order.iter().enumerate() {
            ranks[contour] = rank;
        }
        for stack in &mut stacks {
            stack.retain(|&contour| areas[contour] > 0.0);
            stack.sort_by_key(|&contour| ranks[contour]);
        }
        let crosses_itself = areas_by_hand
            .iter()
            .map(|[right, left]| right.min(*left) > SMALL_LOOP * (right + left))
            .collect();
        Ok(Self {
            arrangement,
            stacks,
            order,
            faces,
            areas,
            crosses_itself,
            ranks,
        })
    }

    /// The larger contours round one of its faces, the nearest first.
    pub fn around(&self, contour: usize, face: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let stack = &self.stacks[face];
        let larger = stack.partition_point(|&other| self.ranks[other] < self.ranks[contour]);
        stack[..larger].iter().rev().copied()
    }

    /// What it lies on, with the area that it shares with each, the most first. `pick` is given a
    /// face, and says what that lies on.
    pub fn hosts(
        &self,
        contour: usize,
        pick: impl Fn(usize) -> Option<usize>,
    ) -> Vec<(Option<usize>, f64)> {
        let faces = self.faces[contour].iter();
        let mut shares: Vec<(Option<usize>, f64)> = faces
            .map(|&face| (pick(face), self.arrangement.faces[face].area))
            .collect();
        shares.sort_by_key(|&(host, _)| host);
        let mut hosts: Vec<(Option<usize>, f64)> = shares
            .chunk_by(|a, b| a.0 == b.0)
            .map(|own| (own[0].0, own.iter().map(|(_, area)| area).sum()))
            .collect();
        hosts.sort_by(|a, b| b.1.total_cmp(&a.1));
        hosts
    }

    /// The next larger contour, if the two are drawings of one wall of this length.
    pub fn twin(&self, contour: usize, length: f64) -> Option<usize> {
        let &(host, shared) = self
            .hosts(contour, |face| self.around(contour, face).next())
            .first()?;
        host.filter(|&host| self.areas[host] - shared < slack(length).min(0.1 * shared))
    }

    /// A point of its largest face for which `is_own` holds.
    pub fn point_in(&self, contour: usize, is_own: impl Fn(usize) -> bool) -> Option<Point> {
        let area = |face: usize| self.arrangement.faces[face].area;
        let own = self.faces[contour]
            .iter()
            .copied()
            .filter(|&face| is_own(face));
        let point = self
            .arrangement
            .point_in(own.max_by(|&a, &b| area(a).total_cmp(&area(b)))?);
        Some((point * 1000.0).round() / 1000.0)
    }
}

/// The area by which a contour of this length may miss another that it was meant to lie on.
pub fn slack(length: f64) -> f64 {
    length * SAME_WALL
}

//! What the shop model asks of the geometry beyond the table: how thick the stock is that a tool leaves,
//! and which tools bare the floor above a nested pocket.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{PocketReach, RowKey, Watcher, row_key};
use crate::{
    geometry::{EdgeIndex, Point, Shape, Sweeper, polygon::Cover},
    job::Job,
};

/// The widest diameters that will do. Any narrower one does too.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Widest {
    /// To leave nothing too thick of what the reference tool reaches.
    pub to_finish: f64,
    /// To clear all the stock over this pocket in the selected pocket above it.
    pub to_bare: f64,
}

/// A question about one pocket, with what the sweeps so far have shown: a diameter that passes and one that fails.
type Question = (RowKey, u64, u64);
type Bracket = (f64, f64);

#[derive(Default)]
pub struct LeftoverCache {
    brackets: HashMap<Question, Bracket>,
}

impl LeftoverCache {
    /// `references` has, for each pocket, the narrowest tool on offer that can cut it.
    pub fn widest(
        &mut self,
        job: &Job,
        table: &[PocketReach],
        references: &[Option<usize>],
        watcher: &dyn Watcher,
    ) -> Option<Vec<Widest>> {
        let (pockets, settings) = (job.part.pockets(), &job.settings);
        let sweeper = |pocket: usize| Sweeper::new(&pockets[pocket].region, settings.allowance);
        let key = |pocket: usize| row_key(&pockets[pocket].region, settings.allowance);
        let known = |question: Question| self.brackets.get(&question).copied().unwrap_or((0.0, f64::INFINITY));
        let fitting = |pocket: usize| {
            let mut diameters: Vec<f64> = job
                .tools
                .iter()
                .zip(&table[pocket].tools)
                .filter(|(_, reach)| reach.loops > 0)
                .map(|(tool, _)| tool.diameter)
                .collect();
            diameters.dedup();
            diameters
        };
        let ask = |(pocket, reference): (usize, &Option<usize>)| {
            let Some(reference) = reference.map(|tool| job.tools[tool].diameter) else { return Some([None, None]) };
            let prepared = std::cell::LazyCell::new(|| {
                let sweeper = sweeper(pocket);
                (boundary_points(&sweeper.sweep(reference).reach, settings.leftover), sweeper)
            });
            let question = (key(pocket), reference.to_bits(), settings.leftover.to_bits());
            let finish = narrow(known(question), &fitting(pocket), |diameter| {
                diameter <= reference || {
                    let (points, centres) = (&prepared.0, prepared.1.sweep(diameter).centres);
                    let edges = EdgeIndex::new(centres.edges());
                    points.iter().all(|&point| {
                        edges.comes_within(diameter / 2.0 + settings.leftover, point) || centres.contains(point)
                    })
                }
            });
            let bare = job.part.selected_above(pocket).map(|above| {
                let prepared =
                    std::cell::LazyCell::new(|| (Cover::within(&sweeper(pocket).target(), 0.002), sweeper(above)));
                let question = (key(above), key(pocket).0, u64::MAX);
                let bares = |diameter: f64| {
                    prepared.0.clone().minus(Cover::within(&prepared.1.sweep(diameter).reach, 0.002)).is_sliver()
                };
                (question, narrow(known(question), &fitting(above), bares))
            });
            (!watcher.is_cancelled()).then_some([Some((question, finish)), bare])
        };
        let answers: Vec<[Option<(Question, Bracket)>; 2]> =
            references.par_iter().enumerate().map(ask).collect::<Option<_>>()?;
        self.brackets = answers.iter().flatten().flatten().copied().collect();
        let passing = |answer: Option<(Question, Bracket)>| answer.map_or(0.0, |(_, (passes, _))| passes);
        Some(
            answers
                .into_iter()
                .map(|[finish, bare]| Widest { to_finish: passing(finish), to_bare: passing(bare) })
                .collect(),
        )
    }
}

/// Bisects the diameters, the widest first, that lie between one known to pass and one known to fail.
fn narrow((mut passes, mut fails): (f64, f64), diameters: &[f64], test: impl Fn(f64) -> bool) -> (f64, f64) {
    loop {
        let open = &diameters[diameters.partition_point(|&diameter| diameter >= fails)
            ..diameters.partition_point(|&diameter| diameter > passes)];
        let Some(&middle) = open.get(open.len() / 2) else { return (passes, fails) };
        *if test(middle) { &mut passes } else { &mut fails } = middle;
    }
}

/// Leftover stock is thickest at the wall, so the wall is where it is measured.
fn boundary_points(shape: &Shape, limit: f64) -> Vec<Point> {
    let along = |edge: crate::geometry::Edge| {
        // An even count takes in the middle of a corner's arc.
        let steps = 2.0 * (edge.length() / limit.max(0.5) / 4.0).ceil().clamp(1.0, 500.0);
        (0..steps as usize).map(move |step| edge.point_at(step as f64 / steps))
    };
    shape.edges().flat_map(along).collect()
}

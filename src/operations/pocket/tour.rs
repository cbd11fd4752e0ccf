//! The way through one patch of stock, seen from above: its entry, its loops from the inside out,
//! and their links.
//!
//! Every pass of a patch follows the same tour, so no link meets more than one stepdown of stock.

use std::collections::BTreeSet;

use super::{
    cutter::Cutter,
    links::{self, CentreRegion},
    loops::Piece,
    passes,
    patches::{Patches, Stroke},
    way::{Entry, Leg, Tour},
};
use crate::{
    geometry::{Bounds, Edge, EdgeIndex, Point},
    operations::{nearest::nearest, timing},
};

/// For each piece, a tour for each patch, or one for them all where that is quicker.
pub fn tours(pieces: &[Piece], cutter: &Cutter) -> Vec<Tour> {
    let mut tours = Vec::new();
    for piece in pieces {
        let centres = CentreRegion::new(&piece.shape);
        let patches: BTreeSet<usize> = strokes(piece).iter().map(|stroke| stroke.patch).collect();
        let apart = nearest_first(
            patches
                .into_iter()
                .filter_map(|patch| Walk::tour(piece, Some(patch), &centres, cutter))
                .collect(),
        );
        let minutes =
            |tours: &[Tour]| timing::minutes(&passes::moves(cutter, tours), cutter.machine);
        let together = (apart.len() > 1)
            .then(|| Walk::tour(piece, None, &centres, cutter))
            .flatten()
            .map(|tour| vec![tour]);
        tours.extend(
            together
                .filter(|together| minutes(together) < minutes(&apart))
                .unwrap_or(apart),
        );
    }
    nearest_first(tours)
}

pub fn nearest_first(mut tours: Vec<Tour>) -> Vec<Tour> {
    for done in 1..tours.len() {
        let next = nearest(done..tours.len(), |&i| {
            tours[i].start.distance_squared(tours[done - 1].end)
        });
        tours.swap(done, next.unwrap_or(done));
    }
    tours
}

/// The innermost first.
fn strokes(piece: &Piece) -> Vec<&Stroke> {
    let mut levels = vec![vec![piece]];
    while let Some(level) = levels.last().filter(|level| !level.is_empty()) {
        levels.push(level.iter().flat_map(|piece| &piece.inner).collect());
    }
    levels
        .into_iter()
        .rev()
        .flatten()
        .flat_map(|piece| &piece.strokes)
        .collect()
}

impl Stroke {
    fn is_in(&self, patch: Option<usize>) -> bool {
        patch.is_none_or(|patch| patch == self.patch) && !self.track.0.is_empty()
    }
}

struct Walk<'a> {
    /// Absent for all of them.
    patch: Option<usize>,
    centres: &'a CentreRegion<'a>,
    cutter: &'a Cutter<'a>,
    stock: Option<&'a Patches>,
    at: Point,
    legs: Vec<Leg>,
}

impl<'a> Walk<'a> {
    fn tour(
        piece: &'a Piece,
        patch: Option<usize>,
        centres: &'a CentreRegion,
        cutter: &'a Cutter,
    ) -> Option<Tour> {
        let mut own = strokes(piece);
        own.retain(|stroke| stroke.is_in(patch));
        let (start, entry) = match own
            .iter()
            .find(|stroke| !stroke.is_closed && cutter.may_sink)
        {
            Some(open) => (open.track.0[0].start, Entry::Clear),
            None => match air_beside(piece, own.first()?, cutter) {
                Some(air) => (air, Entry::Clear),
                None => dig_in(own.first()?, centres, cutter),
            },
        };
        let mut walk = Self {
            patch,
            centres,
            cutter,
            stock: piece.stock.as_deref(),
            at: start,
            legs: Vec::new(),
        };
        walk.clear(piece);
        let back = walk.way_to(start, matches!(entry, Entry::Clear));
        Some(Tour {
            start,
            entry,
            legs: walk.legs,
            back,
            end: walk.at,
        })
    }

    fn clear(&mut self, piece: &Piece) {
        let mut inner: Vec<&Piece> = piece.inner.iter().collect();
        while let Some(next) = nearest(0..inner.len(), |&i| {
            distance_to(inner[i].shape.edges(), self.at)
        }) {
            self.clear(inner.swap_remove(next));
        }
        let mut own: Vec<&Stroke> = piece
            .strokes
            .iter()
            .filter(|stroke| stroke.is_in(self.patch))
            .collect();
        let distance = |stroke: &Stroke, at: Point| {
            if stroke.is_closed {
                stroke.track.locate(at).1
            } else {
                stroke.track.0[0].start.distance(at)
            }
        };
        while let Some(next) = nearest(0..own.len(), |&i| distance(own[i], self.at)) {
            let stroke = own.swap_remove(next);
            let edges = if stroke.is_closed {
                stroke.track.round_from(self.at)
            } else {
                stroke.track.0.clone()
            };
            let (start, end) = (edges[0].start, edges[edges.len() - 1].end);
            self.legs
                .extend([self.way_to(start, !stroke.is_closed), Leg::Feed(edges)]);
            self.at = end;
        }
    }

    fn way_to(&self, to: Point, is_clear: bool) -> Leg {
        let link = self.centres.link(self.at, to);
        let is_slow = links::length(&link) / self.cutter.data.feed
            > self.cutter.hop_minutes(self.at.distance(to));
        // A stroke that starts in the air is not reached through stock, which it would cut
        // backwards.
        if is_clear
            && self
                .stock
                .is_some_and(|stock| is_slow || stock.are_met_on(&link))
        {
            if link.len() == 1 {
                Leg::LowHop(to)
            } else {
                Leg::Hop(to)
            }
        } else if is_clear && is_slow && self.cutter.may_sink {
            Leg::Hop(to)
        } else {
            Leg::Feed(link)
        }
    }
}

fn distance_to(edges: impl Iterator<Item = Edge>, point: Point) -> f64 {
    edges
        .map(|edge| edge.nearest_point(point).distance(point))
        .fold(f64::INFINITY, f64::min)
}

/// A helix where there is room, else a ramp along the loop, else straight down.
fn dig_in(innermost: &Stroke, centres: &CentreRegion, cutter: &Cutter) -> (Point, Entry) {
    let (edges, diameter) = (&innermost.track.0, cutter.diameter);
    let inward = |edge: &Edge, tenths: u32| {
        edge.middle()
            + edge.direction_at(0.5).perp() * cutter.data.stepover * f64::from(tenths) / 10.0
    };
    let places = edges
        .iter()
        .flat_map(|edge| (0..10).map(move |tenths| inward(edge, tenths)));
    let centre = nearest(places, |&place| -centres.clearance(place)).unwrap_or(edges[0].start);
    let (room, can_ramp) = (centres.clearance(centre), links::length(edges) >= diameter);
    if let Some(radius) = cutter.helix_radius(room, can_ramp) {
        return (centre + Point::X * radius, Entry::Helix { centre });
    }
    if !can_ramp {
        // So small a loop may lie between the places that were tried.
        let middle = edges.iter().map(Edge::bounds).collect::<Bounds>().centre();
        return match cutter.helix_radius(centres.clearance(middle), can_ramp) {
            Some(radius) => (middle + Point::X * radius, Entry::Helix { centre: middle }),
            None => (edges[0].start, Entry::Plunge),
        };
    }
    (edges[0].start, ramp_along(edges, cutter))
}

pub fn ramp_along(edges: &[Edge], cutter: &Cutter) -> Entry {
    let mut left = cutter.ramp_length();
    let ramp = edges.iter().map_while(|edge| {
        let share = (left / edge.length()).min(1.0);
        left -= edge.length();
        (share > 0.0).then(|| edge.between(0.0, share))
    });
    Entry::Ramp(ramp.collect())
}

/// Where the tool can come down clear of stock, and cut into a loop from the side.
fn air_beside(piece: &Piece, stroke: &Stroke, cutter: &Cutter) -> Option<Point> {
    let mut places = Vec::new();
    let mut waiting = vec![piece];
    while let Some(piece) = waiting.pop() {
        places.extend(&piece.air);
        waiting.extend(&piece.inner);
    }
    let track = EdgeIndex::new(stroke.track.0.iter().copied());
    nearest(places.into_iter(), |&place| track.nearest(place).1)
        .filter(|&place| track.comes_within(cutter.diameter + 2.0, place))
}

//! The order in which places are visited, so that the way between them is short.

use super::nearest::nearest;
use crate::geometry::Point;

/// A stretch that is turned round or passed over has at most this many visits, which keeps the work
/// in step with their number.
const WINDOW: usize = 120;
const MOST_ROUNDS: usize = 8;
/// A change must save this many millimetres.
const WORTHWHILE: f64 = 0.01;

/// Something to be done, which starts in one place and ends in another.
pub struct Visit<'a> {
    pub start: Point,
    pub end: Point,
    /// The visits that must come before it.
    pub after: &'a [usize],
}

/// The nearest next of those that wait for no other, and then shortened.
pub fn short_order(visits: &[Visit], from: Point) -> Vec<usize> {
    let mut order: Vec<usize> = (0..visits.len()).collect();
    let (mut is_done, mut at) = (vec![false; visits.len()], from);
    for done in 0..order.len() {
        let ready = (done..order.len()).filter(|&next| {
            visits[order[next]]
                .after
                .iter()
                .all(|&before| is_done[before])
        });
        let next = nearest(ready, |&next| {
            visits[order[next]].start.distance_squared(at)
        });
        order.swap(done, next.unwrap_or(done));
        is_done[order[done]] = true;
        at = visits[order[done]].end;
    }
    shorten(&mut order, visits, from);
    order
}

/// Improves an order of some of the visits, which starts at `from` and may end anywhere. It turns
/// stretches round (2-opt) and moves single visits, and keeps each after those that it waits for.
pub fn shorten(order: &mut [usize], visits: &[Visit], from: Point) {
    let mut round = Round {
        order,
        visits,
        from,
    };
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for first in 0..round.order.len() {
            has_changed |= round.improve_from(first);
        }
        if !has_changed {
            break;
        }
    }
}

/// What can be done to a stretch of the order.
#[derive(Clone, Copy)]
enum Change {
    Reverse,
    FirstToBack,
    LastToFront,
}

struct Round<'a> {
    order: &'a mut [usize],
    visits: &'a [Visit<'a>],
    from: Point,
}

impl Round<'_> {
    /// From the visit at one position, or from the start, to that at another, if there is one.
    fn gap(&self, before: Option<usize>, next: usize) -> f64 {
        let end = before.map_or(self.from, |before| self.visits[self.order[before]].end);
        self.order
            .get(next)
            .map_or(0.0, |&next| end.distance(self.visits[next].start))
    }

    /// Makes the best change to a stretch that starts here, and says whether there was one.
    fn improve_from(&mut self, first: usize) -> bool {
        let before = first.checked_sub(1);
        let (mut forwards, mut backwards) = (0.0, 0.0);
        let mut best = (WORTHWHILE, None);
        for last in first + 1..self.order.len().min(first + WINDOW) {
            let waits_for = self.visits[self.order[last]].after;
            if waits_for
                .iter()
                .any(|other| self.order[first..last].contains(other))
            {
                break;
            }
            let gap = |from: usize, to: usize| self.gap(Some(from), to);
            forwards += gap(last - 1, last);
            backwards += gap(last, last - 1);
            let now = self.gap(before, first) + forwards + gap(last, last + 1);
            let reversed = self.gap(before, last) + backwards + gap(first, last + 1);
            let to_back = self.gap(before, first + 1) + forwards - gap(first, first + 1)
                + gap(last, first)
                + gap(first, last + 1);
            let to_front = self.gap(before, last) + gap(last, first) + forwards
                - gap(last - 1, last)
                + gap(last - 1, last + 1);
            for (change, length) in [
                (Change::Reverse, reversed),
                (Change::FirstToBack, to_back),
                (Change::LastToFront, to_front),
            ] {
                if now - length > best.0 {
                    best = (now - length, Some((change, last)));
                }
            }
        }
        let Some((change, last)) = best.1 else {
            return false;
        };
        let stretch = &mut self.order[first..=last];
        match change {
            Change::Reverse => stretch.reverse(),
            Change::FirstToBack => stretch.rotate_left(1),
            Change::LastToFront => stretch.rotate_right(1),
        }
        true
    }
}

/// The items at these positions, each of which is named once.
pub fn in_order<T>(items: Vec<T>, order: &[usize]) -> Vec<T> {
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    order
        .iter()
        .filter_map(|&item| items[item].take())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Holes along a line, visited from its zero.
    fn shortened(places: &[f64], after: &[&[usize]]) -> Vec<usize> {
        let visit = |(index, &x): (usize, &f64)| Visit {
            start: Point::X * x,
            end: Point::X * x,
            after: after.get(index).copied().unwrap_or_default(),
        };
        let visits: Vec<Visit> = places.iter().enumerate().map(visit).collect();
        let mut order: Vec<usize> = (0..places.len()).collect();
        shorten(&mut order, &visits, Point::ZERO);
        order
    }

    #[test]
    fn a_hole_that_the_nearest_first_leaves_behind_is_taken_on_the_way() {
        assert_eq!(
            shortened(&[1.0, 3.0, 6.0, 10.0, -2.0], &[]),
            [4, 0, 1, 2, 3]
        );
    }

    #[test]
    fn nothing_goes_before_what_it_waits_for() {
        let order = shortened(&[1.0, 3.0, 6.0, 10.0, -2.0], &[&[], &[], &[], &[], &[2]]);
        let position = |visit| order.iter().position(|&other| other == visit);
        assert!(position(2) < position(4), "{order:?}");
    }
}

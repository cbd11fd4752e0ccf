//! Finding what lies near a place without looking at everything.

use cavalier_contours::static_aabb2d_index::{
    Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder,
};

use super::{Bounds, Edge, Point};

/// Up to this many items, a scan is faster than a tree.
const SCANNED: usize = 24;
const RUN: usize = 4;

pub struct BoxIndex {
    boxes: Vec<Bounds>,
    tree: Option<StaticAABB2DIndex<f64>>,
}

impl BoxIndex {
    pub fn new(boxes: Vec<Bounds>) -> Self {
        let build = || {
            let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(boxes.len(), 8);
            for bounds in &boxes {
                builder.add(bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y);
            }
            builder.build().ok()
        };
        Self {
            tree: (boxes.len() > SCANNED).then(build).flatten(),
            boxes,
        }
    }

    pub fn bounds(&self, item: usize) -> Bounds {
        self.boxes[item]
    }

    /// Whether any item whose box overlaps `area` passes the test.
    pub fn any(&self, area: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let Some(tree) = &self.tree else {
            return self
                .boxes
                .iter()
                .enumerate()
                .any(|(item, bounds)| bounds.overlaps(area) && test(item));
        };
        let mut visit = |item: usize| {
            if test(item) {
                Control::Break(())
            } else {
                Control::Continue
            }
        };
        matches!(
            tree.visit_query(area.min.x, area.min.y, area.max.x, area.max.y, &mut visit),
            Control::Break(())
        )
    }

    /// The items in groups, each in its own order, such that no box overlaps one of another group.
    pub fn clusters(&self) -> Vec<Vec<usize>> {
        let mut is_placed = vec![false; self.boxes.len()];
        let mut clusters = Vec::new();
        for first in 0..self.boxes.len() {
            let (mut members, mut waiting) = (Vec::new(), vec![first]);
            while let Some(next) = waiting.pop() {
                if !is_placed[next] {
                    is_placed[next] = true;
                    members.push(next);
                    waiting.extend(self.overlapping(self.boxes[next]));
                }
            }
            if !members.is_empty() {
                members.sort_unstable();
                clusters.push(members);
            }
        }
        clusters
    }

    /// The items whose boxes overlap `area`, in their own order.
    pub fn overlapping(&self, area: Bounds) -> Vec<usize> {
        let mut items = Vec::new();
        self.any(area, |item| {
            items.push(item);
            false
        });
        items.sort_unstable();
        items
    }
}

pub struct EdgeIndex {
    pub edges: Vec<Edge>,
    pub boxes: BoxIndex,
    /// Boxes round runs of neighbouring edges, as a binary heap. A search of it is several times
    /// quicker than the library's own for the nearest item, which keeps a queue.
    runs: std::sync::OnceLock<Vec<Bounds>>,
}

impl EdgeIndex {
    pub fn new(edges: impl Iterator<Item = Edge>) -> Self {
        let edges: Vec<Edge> = edges.collect();
        Self {
            boxes: BoxIndex::new(edges.iter().map(Edge::bounds).collect()),
            edges,
            runs: Default::default(),
        }
    }

    /// For the edges of a shape, what [`Shape::contains`](super::Shape::contains) says.
    pub fn encloses(&self, point: Point) -> bool {
        let ray = Bounds::around(point, 1e-6).including(point.with_x(f64::MAX));
        let met = self.boxes.overlapping(ray).into_iter();
        super::ring::is_enclosed(point, met.map(|edge| self.edges[edge]))
    }

    pub fn comes_within(&self, distance: f64, of: Point) -> bool {
        let is_near =
            |i: usize| self.edges[i].nearest_point(of).distance_squared(of) < distance * distance;
        distance > 0.0 && self.boxes.any(Bounds::around(of, distance), is_near)
    }

    /// The nearest point on any edge, with its distance.
    pub fn nearest(&self, to: Point) -> (Point, f64) {
        let runs = self.runs.get_or_init(|| {
            let leaves = self.edges.len().div_ceil(RUN).next_power_of_two();
            let mut runs = vec![Bounds::EMPTY; 2 * leaves];
            for (leaf, run) in self.boxes.boxes.chunks(RUN).enumerate() {
                runs[leaves + leaf] = run.iter().copied().collect();
            }
            (1..leaves)
                .rev()
                .for_each(|node| runs[node] = runs[2 * node].union(runs[2 * node + 1]));
            runs
        });
        let mut best = (to, f64::INFINITY);
        self.search(runs, 1, to, &mut best);
        (best.0, best.1.sqrt())
    }

    /// `best` holds a squared distance.
    fn search(&self, runs: &[Bounds], node: usize, to: Point, best: &mut (Point, f64)) {
        let gap = |bounds: Bounds| {
            (bounds.min - to)
                .max(to - bounds.max)
                .max(Point::ZERO)
                .length_squared()
        };
        if let Some(leaf) = node.checked_sub(runs.len() / 2) {
            for (edge, &bounds) in self
                .edges
                .iter()
                .zip(&self.boxes.boxes)
                .skip(leaf * RUN)
                .take(RUN)
            {
                let nearer = (gap(bounds) < best.1)
                    .then(|| edge.nearest_point(to))
                    .map(|point| (point, point.distance_squared(to)));
                *best = nearer.filter(|nearer| nearer.1 < best.1).unwrap_or(*best);
            }
            return;
        }
        let [left, right] = [2 * node, 2 * node + 1].map(|child| (child, gap(runs[child])));
        for (child, gap) in if left.1 <= right.1 {
            [left, right]
        } else {
            [right, left]
        } {
            if gap < best.1 {
                self.search(runs, child, to, best);
            }
        }
    }
}

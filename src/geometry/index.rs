//! Finding what lies near a place without looking at everything.

use cavalier_contours::static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Bounds, Edge, Point};

/// Up to this many items, a scan is faster than a tree.
const SCANNED: usize = 24;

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
        Self { tree: (boxes.len() > SCANNED).then(build).flatten(), boxes }
    }

    /// Whether any item whose box overlaps `area` passes the test.
    pub fn any(&self, area: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let Some(tree) = &self.tree else {
            return self.boxes.iter().enumerate().any(|(item, bounds)| bounds.overlaps(area) && test(item));
        };
        let mut visit = |item: usize| if test(item) { Control::Break(()) } else { Control::Continue };
        matches!(tree.visit_query(area.min.x, area.min.y, area.max.x, area.max.y, &mut visit), Control::Break(()))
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
}

impl EdgeIndex {
    pub fn new(edges: impl Iterator<Item = Edge>) -> Self {
        let edges: Vec<Edge> = edges.collect();
        Self { boxes: BoxIndex::new(edges.iter().map(Edge::bounds).collect()), edges }
    }

    pub fn comes_within(&self, distance: f64, of: Point) -> bool {
        let is_near = |i: usize| self.edges[i].nearest_point(of).distance_squared(of) < distance * distance;
        distance > 0.0 && self.boxes.any(Bounds::around(of, distance), is_near)
    }

    /// The nearest point on any edge, with its distance.
    pub fn nearest(&self, to: Point) -> (Point, f64) {
        let mut best = (to, f64::INFINITY);
        let mut consider = |item: usize, box_distance_squared: f64| {
            if box_distance_squared > best.1 {
                return Control::Break(());
            }
            let point = self.edges[item].nearest_point(to);
            if point.distance_squared(to) < best.1 {
                best = (point, point.distance_squared(to));
            }
            Control::Continue
        };
        match &self.boxes.tree {
            Some(tree) => _ = tree.visit_neighbors(to.x, to.y, &mut consider),
            None => (0..self.edges.len()).for_each(|item| _ = consider(item, 0.0)),
        }
        (best.0, best.1.sqrt())
    }
}

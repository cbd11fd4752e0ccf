//! What a contour lies on.

use super::{evidence::Evidence, nest::slack, verdict::Verdict};
use crate::import::Role;

/// A contour over a part's edge is a groove if at least this share of it lies on the part.
const GROOVE_SHARE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Air,
    /// In a contour that is left out as off the stock.
    Astray,
    Sheet,
    Solid(usize),
    /// Partly on this part, and partly beside it.
    Edge(usize),
    Cut(usize),
}

impl Ground {
    /// `verdicts` has those of all larger contours.
    pub fn under(contour: usize, evidence: &Evidence, verdicts: &[Verdict]) -> Self {
        let hosts = evidence.hosts(contour);
        let area = evidence.nest.areas[contour];
        let with = |test: fn(Role) -> bool| {
            let found = hosts
                .iter()
                .filter_map(|&(host, shared)| Some((host?, shared)));
            found.filter(move |&(host, _)| test(verdicts[host].role))
        };
        let shared = |test: fn(Role) -> bool| with(test).map(|(_, shared)| shared).sum::<f64>();
        let first = |test: fn(Role) -> bool| with(test).next().map(|(host, _)| host);
        let is_whole = |shared: f64| {
            area - shared < slack(evidence.contours[contour].ring.length()).min(0.02 * area)
        };
        let on_stock = shared(|role| !matches!(role, Role::Sheet | Role::Ignored));
        let solid = first(|role| matches!(role, Role::Part | Role::Island));
        match (first(Role::is_cut), solid) {
            (Some(cut), _) if is_whole(shared(|role| role.is_cut() || role == Role::Island)) => {
                Self::Cut(cut)
            }
            (_, Some(solid)) if is_whole(on_stock) => Self::Solid(solid),
            (_, Some(solid)) if on_stock > GROOVE_SHARE * area => Self::Edge(solid),
            _ if shared(|role| role == Role::Ignored) > area / 2.0 => Self::Astray,
            _ if shared(|role| role == Role::Sheet) > area / 2.0 => Self::Sheet,
            _ => Self::Air,
        }
    }
}

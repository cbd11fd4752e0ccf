//! What a reader of any format of solid gives.

use std::sync::Arc;

use crate::geometry::Body;

pub const MAX_FACETS: usize = 1_000_000;

/// In millimetres.
#[derive(Default)]
pub struct Model {
    pub bodies: Vec<Arc<Body>>,
    /// Its facets are our own, of surfaces that are known.
    pub is_exact: bool,
    /// The unit taken and why, to follow "read in".
    pub unit: String,
    pub is_unit_assumed: bool,
    pub warnings: Vec<String>,
}

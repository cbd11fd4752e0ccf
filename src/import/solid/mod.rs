//! The features of a solid, from STEP and from meshes alike. Whatever lies under any face stays, so
//! slopes and undercuts are never cut into.
//!
//! `sides` finds how to turn a `body`. Turned, it is a `view`, in which `bores` and `holes` find
//! what is round, `slices`, `slopes` and `levels` the pockets, and `patches` the slopes and what is
//! out of reach. `read` takes those steps, and `recognition` is what they find.

mod body;
mod bores;
mod hole_features;
mod holes;
mod levels;
mod patches;
mod read;
mod recognition;
mod remarks;
mod sides;
mod slices;
mod slopes;
mod view;

pub use body::{Body, Facet, MAX_FACETS, Model, place};
pub use recognition::{BodySurvey, Hole, Patch, PatchKind, Recognition};

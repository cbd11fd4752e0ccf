//! A plan for whole parts, in the forms that a shop uses.

mod layers;
mod picture;
mod render;

pub use render::Sheet;

//! The drawing as it was read: a picture by role, beside a list of its faces, layers or doubts.

mod items;
mod picture;
mod screen;

pub use screen::ReviewPage;

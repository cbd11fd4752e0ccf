//! The plan for the whole part. `rows` is what each tab lists, `picture` draws a setup, `summary`
//! gives the answer and the GA's progress, and `screen` has the keys and the layout.

mod picture;
mod rows;
mod screen;
mod summary;

pub use screen::WholePage;

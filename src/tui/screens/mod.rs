//! What fills the body of the workbench: the bench of four panes, or a page over it.

mod bench;
mod graphics;
mod pages;
mod screen;
mod stack;

pub use screen::{Context, PageId, Pointer};
pub use stack::Screens;

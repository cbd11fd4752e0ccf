//! A process plan, in the forms that a shop uses.

mod boundaries;
mod csv;
mod dxf;
mod format;
mod html;
mod libraries;
mod markup;
pub mod part_file;
mod render;
mod rendered;
mod sheet;
mod svg;
pub mod whole;

pub use format::Format;
pub use render::render;
pub use rendered::Rendered;
pub use sheet::Sheet;

#[cfg(test)]
mod tests;

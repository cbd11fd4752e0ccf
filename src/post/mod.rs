//! A routed plan as G-code, in each control's dialect.

mod fitness;
mod header;
mod program;
mod route;
mod whole;
mod writer;

pub use program::Program;

//! Each form of the workbench: its fields, its checks, and the command that it returns.
//!
//! A form asks only for what the user has changed in it. It never hands back a copy of the job.

pub mod crib;
pub mod files;
pub mod filter;
pub mod job;
mod open;
mod paths;
pub mod plan;
pub mod reading;
pub mod role;
pub mod tool;
pub mod whole;

pub use open::OpenForms;

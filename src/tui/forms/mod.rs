//! Each form of the workbench: its fields, its checks and what it does.

pub mod crib;
pub mod files;
pub mod job;
mod paths;
pub mod reading;
pub mod tool;

use crate::error::{Error, Result};

fn required(typed: &str, what: &str) -> Result<String> {
    if typed.is_empty() { Err(Error::new(format!("it has no {what} yet")).fix("Type one")) } else { Ok(typed.into()) }
}

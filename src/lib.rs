//! millpick
mod error;
mod files;
mod geometry;
mod import;
mod job;
mod model;
mod part;
mod plan;
mod reach;
mod search;
mod settings;
mod shop;
#[cfg(test)]
mod testing;
mod text;
mod tool;
mod units;

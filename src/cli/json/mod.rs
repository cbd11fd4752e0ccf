//! The JSON that scripts depend on: always millimetres, minutes and the library's currency. Fields
//! are only added.

mod faces;
mod geometry;
mod inspection;
mod objects;
mod plan;
mod search;
mod stored;
mod whole;

pub use faces::Faces;
pub use geometry::Geometry;
pub use inspection::Inspection;
pub use objects::joined;
pub use plan::Plan;
pub use search::{Generation, alternatives, by_count, race, shopping, study, trade_offs};
pub use stored::{Combination, tally, tool};
pub use whole::Whole;

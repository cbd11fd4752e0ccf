//! Making a whole part from its stock: what the user chooses, how the part is held, what is to be
//! cut in each setup, and the plan for it.

mod choices;
mod mounting;
mod plan;
mod zone;

pub use choices::{Choices, Hold, Openings, StockSize, TabPlace};
pub use mounting::{Blank, Grip, Mounting, Workpiece};
pub use plan::{Check, Cycle, Left, Operation, Plan, Quote, Setup, Work};
pub use zone::{Bore, Tab, Terrace, Zone, ZoneKind};

//! Tools, profiles and settings as they are stored and printed. The working types are free to
//! change; these only grow.
//!
//! A record writes every field that it knows, also an empty one. That is how the crib tells the
//! fields of a later release from its own. A kind is text, so that an unknown one fails that record
//! alone, by name.

mod choice;
mod profiles;
mod settings;
mod tool;
mod whole;

pub use choice::read_choice;
pub use profiles::{MachineRecord, MaterialRecord};
pub use settings::SettingsRecord;
pub use tool::{RECORD_MARK, ToolRecord};

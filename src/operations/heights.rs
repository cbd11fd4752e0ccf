//! The heights at which a tool travels, in millimetres.

/// Feeding starts this far above a pocket's top.
pub const APPROACH: f64 = 1.0;
/// An entry starts this far above the stock that it goes into.
pub const ENTRY_GAP: f64 = 0.2;
/// A cut that goes through goes this far beyond the part.
pub const OVERCUT: f64 = 0.3;
/// Roughing leaves this much on a floor that is to be finished.
pub const SKIN: f64 = 0.2;

//! Sets the feed of each move by the stock that the tool really meets there.

mod descents;

pub use descents::soften;

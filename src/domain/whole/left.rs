//! What a plan leaves to do.

/// Something that the programs do not make.
#[derive(Debug, Clone, PartialEq)]
pub struct Left {
    pub feature: String,
    /// With what would make it.
    pub reason: String,
    pub volume: f64,
    /// True for tabs and for the steps on a slope, which a sound plan has too.
    pub is_meant: bool,
}

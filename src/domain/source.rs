//! The file that a part was read from, and the user's choices about it.

use std::{path::PathBuf, sync::Arc};

#[derive(Debug, Clone)]
pub struct Source {
    pub file: PathBuf,
    /// Of its contents.
    pub fingerprint: String,
    pub choices: Flags,
    /// Absent if the file was too large to keep.
    pub contents: Option<Arc<[u8]>>,
}

/// The fingerprint stands for the contents.
impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.file == other.file
            && self.fingerprint == other.fingerprint
            && self.choices == other.choices
    }
}

/// Names and values, as on the command line.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Flags(pub Vec<(String, String)>);

impl Flags {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As a shell takes them.
    pub fn typed(&self) -> String {
        let flag = |(name, value): &(String, String)| {
            let is_plain = value
                .chars()
                .all(|c| c.is_alphanumeric() || "@=:,._+-".contains(c));
            let separator = if value.starts_with('-') { '=' } else { ' ' };
            if is_plain {
                format!("--{name}{separator}{value}")
            } else {
                format!("--{name}{separator}'{}'", value.replace('\'', "'\\''"))
            }
        };
        self.0.iter().map(flag).collect::<Vec<String>>().join(" ")
    }
}

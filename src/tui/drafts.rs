//! Unsaved work, kept in the user's own state directory when the workbench ends.

use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::crib::StoredJob;
use crate::error::{Error, Result};
use crate::files::{self, Existing};

const MOST_KEPT: usize = 20;

#[derive(Serialize, Deserialize)]
pub struct Draft {
    pub part: String,
    pub kept_at: Timestamp,
    pub generation: usize,
    /// The ids of a set that was on show in place of the generation's best.
    pub chosen: Option<Vec<String>>,
    pub job: StoredJob,
}

impl Draft {
    pub fn read(path: &Path) -> Result<Self> {
        let damaged =
            |error: serde_json::Error| Error::new(format!("the draft cannot be read: {error}")).fix("Remove it");
        serde_json::from_slice(&files::read(path)?).map_err(|error| damaged(error).in_file(path))
    }

    pub fn describe(&self) -> String {
        format!("{}, from {}", self.part, crate::text::local_time(self.kept_at))
    }
}

/// The folder, unless the account has no home.
pub struct Drafts(pub Option<PathBuf>);

impl Drafts {
    pub fn of_user() -> Self {
        Self(files::user_folders().map(|folders| folders.state_dir().unwrap_or(folders.data_dir()).join("drafts")))
    }

    /// The newest first.
    pub fn paths(&self) -> Vec<PathBuf> {
        let entries = self.0.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut paths: Vec<PathBuf> =
            entries.map(|entry| entry.path()).filter(|path| files::extension(path) == "json").collect();
        paths.sort_by(|a, b| b.cmp(a));
        paths
    }

    pub fn keep(&self, draft: &Draft) -> Result<()> {
        let folder = self.0.as_ref().ok_or_else(|| Error::new("this account has no home folder for unsaved work"))?;
        fs::create_dir_all(folder).map_err(|error| Error::io("keep the unsaved work", folder, &error))?;
        let path = folder.join(format!("{}-{}.json", draft.kept_at.as_millisecond(), std::process::id()));
        files::write(
            &path,
            &serde_json::to_vec(draft).map_err(|error| Error::new(error.to_string()))?,
            Existing::Replace,
        )?;
        self.paths().into_iter().skip(MOST_KEPT).for_each(|old| _ = fs::remove_file(old));
        Ok(())
    }
}

//! The choices that were made about a drawing, so that they can be offered when it is opened again.
//! They are kept in the user's own state directory, by the file's contents.

use std::{fs, path::PathBuf};

use serde::{Deserialize, Serialize};

use crate::{
    domain::{Flags, Source},
    error::{Error, Result},
    files::{self, Existing},
};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadingRecord {
    file: String,
    fingerprint: String,
    choices: Vec<(String, String)>,
}

impl ReadingRecord {
    pub fn new(source: &Source) -> Self {
        Self {
            file: source.file.display().to_string(),
            fingerprint: source.fingerprint.clone(),
            choices: source.choices.0.clone(),
        }
    }

    pub fn open(&self) -> Source {
        Source {
            file: self.file.clone().into(),
            fingerprint: self.fingerprint.clone(),
            choices: Flags(self.choices.clone()),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Readings {
    /// An account with no home has none.
    pub folder: Option<PathBuf>,
}

impl Readings {
    fn path(&self, source: &Source) -> Option<PathBuf> {
        Some(
            self.folder
                .as_ref()?
                .join(format!("{}.json", source.fingerprint)),
        )
    }

    /// For a file that is now read with none.
    pub fn earlier_choices(&self, source: &Source) -> Option<Flags> {
        let path = self.path(source).filter(|_| source.choices.is_empty())?;
        let record: ReadingRecord = serde_json::from_slice(&files::read(&path).ok()?).ok()?;
        Some(record.open().choices).filter(|choices| !choices.is_empty())
    }

    /// It gives a warning if they could not be kept.
    pub fn remember(&self, source: &Source) -> Option<String> {
        let path = self.path(source).filter(|_| !source.choices.is_empty())?;
        let write = || -> Result<()> {
            let folder = files::folder_of(&path);
            fs::create_dir_all(folder).map_err(|error| Error::io("make it", folder, &error))?;
            let json = serde_json::to_vec(&ReadingRecord::new(source))
                .map_err(|error| Error::new(error.to_string()))?;
            files::write(&path, &json, Existing::Replace)
        };
        write().err().map(|error| {
            format!("The choices about the drawing will not be offered again. {error}")
        })
    }
}

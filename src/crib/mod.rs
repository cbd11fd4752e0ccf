//! The tool crib: the shop's tools, machines, materials and saved combinations, in one SQLite file.

mod database;
mod exchange;
mod saved;

use std::path::{Path, PathBuf};

use serde::{Serialize, de::DeserializeOwned};

pub use exchange::is_export;
pub use saved::{Saved, StoredJob};

use crate::{
    error::{Error, Result},
    files::{self, Existing},
    job::ToolSource,
    samples,
    shop::{Machine, Material, Profile},
    tool::{Library, Tool},
};

/// Something that the crib keeps by name.
pub trait Record: Serialize + DeserializeOwned {
    const TABLE: &'static str;
    const NOUN: &'static str;
    fn key(&self) -> &str;
    fn validate(&self) -> Result<()>;
}

impl Record for Tool {
    const TABLE: &'static str = "tools";
    const NOUN: &'static str = "tool";

    fn key(&self) -> &str {
        &self.id
    }

    fn validate(&self) -> Result<()> {
        self.check()
    }
}

macro_rules! profile_record {
    ($profile:ty, $table:literal) => {
        impl Record for $profile {
            const TABLE: &'static str = $table;
            const NOUN: &'static str = <Self as Profile>::NOUN;

            fn key(&self) -> &str {
                &self.name
            }

            fn validate(&self) -> Result<()> {
                self.check()
            }
        }
    };
}
profile_record!(Machine, "machines");
profile_record!(Material, "materials");

/// It holds no connection between calls, so any number of programs may share the file.
#[derive(Debug, Clone)]
pub struct Crib {
    path: PathBuf,
}

impl Crib {
    /// By default, in the user's data directory. The file is made when something is first saved.
    pub fn at(path: Option<PathBuf>) -> Result<Self> {
        let default = || files::user_folders().map(|folders| folders.data_dir().join("crib.sqlite"));
        let homeless = || Error::new("this account has no home folder for the crib").fix("Name a file with --crib");
        path.or_else(default).map(|path| Self { path }).ok_or_else(homeless)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The newest first.
    pub fn list<R: Record>(&self) -> Result<Vec<R>> {
        database::read(&self.path, |tables| tables.list())
    }

    pub fn get<R: Record>(&self, name: &str) -> Result<R> {
        database::read(&self.path, |tables| tables.get(name))
    }

    /// What it replaces can be restored.
    pub fn put<R: Record>(&self, record: &R, existing: Existing) -> Result<()> {
        database::write(&self.path, |tables| tables.put(record, existing))
    }

    /// Changes a record as it stands now, which may give it another name.
    pub fn update<R: Record>(&self, name: &str, change: impl FnOnce(&mut R)) -> Result<()> {
        database::write(&self.path, |tables| {
            let mut record: R = tables.get(name)?;
            tables.remove::<R>(name)?;
            change(&mut record);
            tables.put(&record, Existing::Keep)
        })
    }

    pub fn remove<R: Record>(&self, name: &str) -> Result<()> {
        database::write(&self.path, |tables| tables.remove::<R>(name))
    }

    /// Brings back the last that was removed or replaced under this name. One that has the name now takes its place.
    pub fn restore<R: Record>(&self, name: &str) -> Result<()> {
        database::write(&self.path, |tables| tables.restore::<R>(name))
    }

    /// The crib's tools, or the starter set while it has none.
    pub fn library(&self) -> Result<(Library, ToolSource)> {
        match self.list::<Tool>()? {
            tools if tools.is_empty() => Ok((samples::starter_tools()?, ToolSource::Starter)),
            tools => Ok((Library::new(tools).map_err(|error| error.in_file(&self.path))?, ToolSource::Crib)),
        }
    }

    /// The built-in ones, as the crib has changed them, and then the crib's own.
    pub fn profiles<P: Profile + Record>(&self) -> Result<Vec<P>> {
        let mut all = P::built_in().to_vec();
        for kept in self.list::<P>()?.into_iter().rev() {
            match all.iter_mut().find(|other| other.name() == kept.name()) {
                Some(built_in) => *built_in = kept,
                None => all.push(kept),
            }
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests;

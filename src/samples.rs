//! The samples that are built into the program. Wherever a file is asked for, `sample:NAME` names
//! one.

use std::path::{Path, PathBuf};

use crate::{
    domain::{Batch, Library},
    error::{Error, Result},
    files,
    import::{self, ReadOptions, Reading, ToolList},
    text,
    units::Unit,
};

pub const PREFIX: &str = "sample:";
pub const FIRST_PART: &str = "sample:bracket";

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../samples/", $name)))),*] };
}

pub const FILES: [(&str, &str); 8] = built_in![
    "bracket.toml",
    "tray-69.toml",
    "rib-183.toml",
    "motor-plate.dxf",
    "bearing-block.step",
    "paper-tools.csv",
    "starter-tools.csv",
    "config.toml"
];

fn stem(file: &str) -> &str {
    file.split('.').next().unwrap_or(file)
}

fn sample_name(path: &Path) -> Option<&str> {
    path.to_str()?
        .strip_prefix(PREFIX)
        .filter(|_| !path.exists())
}

fn find(name: &str) -> Option<(&'static str, &'static str)> {
    FILES
        .into_iter()
        .find(|(file, _)| *file == name || stem(file) == name)
}

/// A path whose extension tells the kind of a file or a sample.
pub fn file_name(path: &Path) -> &Path {
    sample_name(path)
        .and_then(find)
        .map_or(path, |(file, _)| Path::new(file))
}

/// A file's or a sample's bytes, with its [`file_name`].
pub fn read(path: &Path) -> Result<(PathBuf, Vec<u8>)> {
    let Some(name) = sample_name(path) else {
        return Ok((path.to_owned(), files::read(path)?));
    };
    find(name)
        .map(|(file, contents)| (file.into(), contents.as_bytes().into()))
        .ok_or_else(|| {
            Error::new(format!("there is no sample \"{name}\""))
                .fix(text::suggestion(name, FILES.map(|(file, _)| stem(file))))
        })
}

pub fn read_batch(path: &Path, options: &ReadOptions) -> Result<Batch> {
    survey(path, options)?.batch
}

pub fn survey(path: &Path, options: &ReadOptions) -> Result<Reading> {
    let (path, bytes) = read(path)?;
    Ok(import::survey_part(&path, &bytes, options))
}

pub fn read_tools(path: &Path, unit: Option<Unit>) -> Result<ToolList> {
    let (path, bytes) = read(path)?;
    import::parse_tools(&path, &bytes, unit)
}

pub fn starter_tools() -> Result<Library> {
    Ok(read_tools(Path::new("sample:starter-tools"), None)?.library)
}

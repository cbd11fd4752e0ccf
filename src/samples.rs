//! The samples that are built into the program. Wherever a file is asked for, `sample:NAME` names
//! one.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::domain::Job;
use crate::{
    domain::{Batch, Library},
    error::{Error, Result},
    files,
    import::{self, Facing, ReadOptions, Reading, ToolList},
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

/// A stored job, with what its files say of the whole parts. They are read again for that.
pub fn with_forms(mut job: Job) -> Result<Job> {
    if job.batch.parts().iter().any(|part| part.form.is_read) {
        return Ok(job);
    }
    let batch = Arc::make_mut(&mut job.batch);
    for source in &job.sources {
        let contents = match &source.contents {
            Some(contents) => Arc::clone(contents),
            None => read(&source.file)?.1.into(),
        };
        let mut is_found = false;
        // A mesh was read from its best side or from +z, by which command read it.
        for mesh_facing in [Facing::Auto, ReadOptions::default().mesh_facing] {
            let options = ReadOptions {
                is_whole: true,
                mesh_facing,
                ..ReadOptions::default()
            }
            .with_only(&source.choices)?;
            let read = import::survey_part(file_name(&source.file), &contents, &options).batch?;
            for part in read.parts() {
                let same = batch
                    .part_ids()
                    .find(|&id| !batch[id].form.is_read && batch[id].has_shapes_of(part));
                is_found |= same
                    .map(|id| batch.set_form(id, part.form.clone()))
                    .is_some();
            }
            if is_found {
                break;
            }
        }
        if !is_found {
            return Err(Error::new("it no longer gives the part that was saved")
                .fix("Open the file, and plan it again")
                .in_file(&source.file));
        }
    }
    Ok(job)
}

pub fn read_tools(path: &Path, unit: Option<Unit>) -> Result<ToolList> {
    let (path, bytes) = read(path)?;
    import::parse_tools(&path, &bytes, unit)
}

pub fn starter_tools() -> Result<Library> {
    Ok(read_tools(Path::new("sample:starter-tools"), None)?.library)
}

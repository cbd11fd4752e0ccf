//! Many records at once: a library into the crib, and the whole crib to and from JSON.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{
    Crib, Record, Saved,
    database::{self, Tables},
};
use crate::{
    error::{Error, Result},
    files::{self, Existing},
    import,
    shop::{Machine, Material},
    text,
    tool::Tool,
};

#[derive(Serialize, Deserialize)]
struct Contents {
    /// The format's version.
    millpick_crib: i32,
    tools: Vec<Tool>,
    machines: Vec<Machine>,
    materials: Vec<Material>,
    combinations: Vec<Saved>,
}

/// What an import did, by name.
#[derive(Debug, Default, Serialize)]
pub struct Tally {
    pub added: Vec<String>,
    pub replaced: Vec<String>,
    pub unchanged: Vec<String>,
    /// These differ from the crib's, which were kept.
    pub kept: Vec<String>,
    /// Added under another id, since another size has theirs.
    pub renamed: Vec<String>,
}

impl Tally {
    pub fn summary(&self) -> String {
        format!(
            "{} added, {} replaced, {} there already.",
            self.added.len(),
            self.replaced.len(),
            self.unchanged.len() + self.kept.len()
        )
    }

    pub fn warnings(&self) -> Vec<String> {
        text::findings([
            (
                "These differ from the crib's, which are kept unless you import them by command with --force",
                text::listed(&self.kept),
            ),
            ("Another size has the same id in the crib, so these were added as", text::listed(&self.renamed)),
        ])
    }

    fn merge<R: Record>(&mut self, tables: &Tables, record: &R, existing: Existing) -> Result<()> {
        let as_json = |record: &R| serde_json::to_string(record).ok().and_then(|json| import::parse_json(&json).ok());
        let (list, is_written) = match tables.find::<R>(record.key())? {
            None => (&mut self.added, true),
            Some(old) if as_json(&old) == as_json(record) => (&mut self.unchanged, false),
            Some(_) if existing == Existing::Keep => (&mut self.kept, false),
            Some(_) => (&mut self.replaced, true),
        };
        list.push(record.key().into());
        if is_written { tables.put(record, existing) } else { Ok(()) }
    }

    fn merge_all<R: Record>(&mut self, tables: &Tables, newest_first: &[R], existing: Existing) -> Result<()> {
        newest_first.iter().rev().try_for_each(|record| self.merge(tables, record, existing))
    }
}

impl Crib {
    /// A tool is the same one when its id and diameter are. `source` tells two libraries' T1 apart.
    pub fn add_tools(&self, tools: &[Tool], source: &str, existing: Existing) -> Result<Tally> {
        database::write(&self.path, |tables| {
            let mut tally = Tally::default();
            for tool in tools {
                let mut placed = tool.clone();
                for attempt in 1.. {
                    match tables.find::<Tool>(&placed.id)? {
                        Some(other) if (other.diameter - tool.diameter).abs() > 1e-3 => {
                            let number = if attempt > 1 { format!("-{attempt}") } else { String::new() };
                            placed.id = format!("{}@{source}{number}", tool.id);
                        }
                        None if attempt > 1 => {
                            tally.renamed.push(placed.id.clone());
                            break;
                        }
                        _ => break,
                    }
                }
                tally.merge(tables, &placed, existing)?;
            }
            Ok(tally)
        })
    }

    pub fn export(&self, path: &Path, existing: Existing) -> Result<()> {
        let contents = database::read(&self.path, |tables| {
            let (tools, combinations) = (tables.list()?, tables.list()?);
            Ok(Contents {
                millpick_crib: database::VERSION,
                tools,
                machines: tables.list()?,
                materials: tables.list()?,
                combinations,
            })
        })?;
        self.refuse_as_target(path)?;
        let json = serde_json::to_string_pretty(&contents).map_err(|error| Error::new(error.to_string()))?;
        files::write(path, (text::printable_json(&json) + "\n").as_bytes(), existing)
    }

    /// No export may take the place of the crib itself, even when asked to replace a file.
    pub fn refuse_as_target(&self, path: &Path) -> Result<()> {
        match (path.canonicalize(), self.path.canonicalize()) {
            (Ok(target), Ok(crib)) if target == crib => {
                Err(Error::new("this is the crib itself").fix("Name another file").in_file(path))
            }
            _ => Ok(()),
        }
    }

    /// All of the file, or nothing.
    pub fn import(&self, path: &Path, existing: Existing) -> Result<Tally> {
        let contents = parse(&files::read(path)?).map_err(|error| error.in_file(path))?;
        database::write(&self.path, |tables| {
            let mut tally = Tally::default();
            tally.merge_all(tables, &contents.tools, existing)?;
            tally.merge_all(tables, &contents.machines, existing)?;
            tally.merge_all(tables, &contents.materials, existing)?;
            tally.merge_all(tables, &contents.combinations, existing).map(|()| tally)
        })
    }
}

pub fn is_export(bytes: &[u8]) -> bool {
    import::decode_text(bytes, "").is_ok_and(|decoded| decoded.text.contains("\"millpick_crib\""))
}

fn parse(bytes: &[u8]) -> Result<Contents> {
    fn check<R: Record>(records: &[R]) -> Result<()> {
        records.iter().try_for_each(|record| {
            record.validate().map_err(|error| error.at(format!("{} \"{}\"", R::NOUN, record.key())))
        })
    }
    let json = import::decode_text(bytes, "a crib export")?.text;
    let not_a_crib = |why: String| {
        Error::new(format!("this is not a crib export: {why}")).fix("Make one with `millpick crib export`")
    };
    match import::parse_json(&json)?["millpick_crib"].as_i64() {
        None => return Err(not_a_crib("it has no \"millpick_crib\"".into())),
        Some(version) if version > database::VERSION.into() => return Err(database::newer(version)),
        Some(_) => {}
    }
    let contents: Contents = serde_json::from_str(&json).map_err(|error| not_a_crib(error.to_string()))?;
    check(&contents.tools)
        .and(check(&contents.machines))
        .and(check(&contents.materials))
        .and(check(&contents.combinations))?;
    Ok(contents)
}

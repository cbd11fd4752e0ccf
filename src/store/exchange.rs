//! Many records at once: a library into the crib, and the whole crib to and from JSON.

use serde_json::{Map, Value, json};

use super::{
    combination::Saved,
    record::{Record, Unreadable, decode, encode},
    schema,
    tables::{RawRecord, Tables},
    unknown,
};
use crate::{
    domain::{Machine, Material, Tool},
    error::{Error, Result},
    files::Existing,
    import, text,
};

/// The field of an export that holds its format's version. Every other is a list of records of one
/// kind.
const VERSION_FIELD: &str = "millpick_crib";
/// A record that is not JSON at all is exported as text, in this field.
const DAMAGED_FIELD: &str = "damaged_text";

/// What an import did, by name.
#[derive(Debug, Default)]
pub struct Tally {
    pub added: Vec<String>,
    pub replaced: Vec<String>,
    pub unchanged: Vec<String>,
    /// These differ from the crib's, which were kept.
    pub kept: Vec<String>,
    /// Added under another id, since another size has theirs.
    pub renamed: Vec<String>,
    /// A sentence for each thing that this release does not understand.
    not_understood: Vec<String>,
}

impl Tally {
    pub fn summary(&self) -> String {
        let there = self.unchanged.len() + self.kept.len();
        format!(
            "{} added, {} replaced, {there} there already.",
            self.added.len(),
            self.replaced.len()
        )
    }

    pub fn warnings(&self) -> Vec<String> {
        let conflicts = text::findings([
            (
                "These differ from the crib's, which are kept unless you import them by command with --force",
                text::listed(&self.kept),
            ),
            (
                "Another size has the same id in the crib, so these were added as",
                text::listed(&self.renamed),
            ),
        ]);
        [conflicts, self.not_understood.clone()].concat()
    }

    /// `old` is the crib's record of this name, in the form that `new` has.
    fn merge(
        &mut self,
        tables: &mut Tables,
        (kind, name): (&str, &str),
        old: Option<Value>,
        new: &Value,
        existing: Existing,
    ) -> Result<()> {
        let (list, is_written) = match old {
            None => (&mut self.added, true),
            Some(old) if old == *new => (&mut self.unchanged, false),
            Some(_) if existing == Existing::Keep => (&mut self.kept, false),
            Some(_) => (&mut self.replaced, true),
        };
        list.push(name.into());
        if is_written {
            let data = new[DAMAGED_FIELD]
                .as_str()
                .map_or_else(|| new.to_string(), String::from);
            tables.replace_raw(kind, name, &data)?;
        }
        Ok(())
    }

    /// One that cannot be read is stored as it is, but never in the place of another.
    fn merge_record<R: Record>(
        &mut self,
        tables: &mut Tables,
        name: &str,
        new: &Value,
        existing: Existing,
    ) -> Result<()> {
        let old = tables.data(R::KIND, name)?.map(|data| as_json(name, &data));
        let old = old.map(|old| understood::<R>(&old).map_or(old, |old| old.complete));
        match understood::<R>(new) {
            Ok(Understood {
                complete,
                unknown_fields,
            }) => {
                let what = format!(
                    "The {} \"{name}\" has fields that this release keeps but does not use",
                    R::NOUN
                );
                self.not_understood.extend(text::findings([(
                    what.as_str(),
                    text::listed(unknown_fields),
                )]));
                self.merge(tables, (R::KIND, name), old, &complete, existing)
            }
            Err(error) => {
                self.not_understood
                    .push(Unreadable::new::<R>(name, &error).warning());
                self.merge(tables, (R::KIND, name), old, new, Existing::Keep)
            }
        }
    }
}

struct Understood {
    /// With every field that this release knows, and every other that it had.
    complete: Value,
    unknown_fields: Vec<String>,
}

fn understood<R: Record>(stored: &Value) -> Result<Understood> {
    let record: R = decode(&stored.to_string())?;
    record.check_in_full()?;
    let known = import::parse_json(&encode(&record)?)?;
    let mut complete = known.clone();
    unknown::carry_over(stored, &known, &mut complete);
    Ok(Understood {
        complete,
        unknown_fields: unknown::paths(stored, &known),
    })
}

fn as_json(name: &str, data: &str) -> Value {
    data.parse()
        .ok()
        .filter(Value::is_object)
        .unwrap_or_else(|| json!({"name": name, DAMAGED_FIELD: data}))
}

pub fn add_tools(
    tables: &mut Tables,
    tools: &[Tool],
    source: &str,
    existing: Existing,
) -> Result<Tally> {
    let mut tally = Tally::default();
    for tool in tools {
        let mut placed = tool.clone();
        for attempt in 1.. {
            let Some(data) = tables.data(Tool::KIND, &placed.id)? else {
                tally
                    .renamed
                    .extend((attempt > 1).then(|| placed.id.to_string()));
                break;
            };
            if let Ok(other) = decode::<Tool>(&data)
                && (other.diameter - tool.diameter).abs() <= 1e-3
            {
                // No library says what is in a machine today.
                placed.loaded_in = other.loaded_in;
                break;
            }
            let number = if attempt > 1 {
                format!("-{attempt}")
            } else {
                String::new()
            };
            placed.id = format!("{}@{source}{number}", tool.id).into();
        }
        tally.merge_record::<Tool>(
            tables,
            &placed.id,
            &import::parse_json(&encode(&placed)?)?,
            existing,
        )?;
    }
    Ok(tally)
}

pub fn export(tables: &Tables) -> Result<String> {
    let mut export = Map::from_iter([(VERSION_FIELD.to_owned(), json!(schema::VERSION))]);
    export.extend(
        [Tool::KIND, Machine::KIND, Material::KIND, Saved::KIND]
            .map(|kind| (kind.to_owned(), json!([]))),
    );
    for RawRecord { kind, name, data } in tables.raw_records(None)? {
        if let Value::Array(list) = export.entry(kind).or_insert(json!([])) {
            list.push(as_json(&name, &data));
        }
    }
    Ok(text::printable_json(&format!(
        "{:#}\n",
        Value::Object(export)
    )))
}

pub fn is_export(bytes: &[u8]) -> bool {
    import::decode_text(bytes, "")
        .is_ok_and(|decoded| decoded.text.contains(&format!("\"{VERSION_FIELD}\"")))
}

/// The lists of an export, by kind.
pub fn parse(bytes: &[u8]) -> Result<Map<String, Value>> {
    let tree = import::parse_json(&import::decode_text(bytes, "a crib export")?.text)?;
    match (tree[VERSION_FIELD].as_i64(), tree) {
        (Some(version), _) if version > schema::VERSION.into() => Err(schema::newer(version)),
        (Some(_), Value::Object(mut lists)) => {
            lists.shift_remove(VERSION_FIELD);
            Ok(lists)
        }
        _ => Err(Error::new(format!(
            "this is not a crib export: it has no \"{VERSION_FIELD}\""
        ))
        .fix("Make one with `millpick crib export`")),
    }
}

pub fn import(
    tables: &mut Tables,
    lists: &Map<String, Value>,
    existing: Existing,
) -> Result<Tally> {
    let mut tally = Tally::default();
    for (kind, list) in lists {
        let Some(newest_first) = list.as_array() else {
            tally.not_understood.push(format!(
                "\"{kind}\" is not a list of records, and was left out."
            ));
            continue;
        };
        for (index, record) in newest_first.iter().enumerate().rev() {
            let name = ["id", "name"]
                .iter()
                .find_map(|key| record[key].as_str().filter(|name| !name.is_empty()));
            let name = name.map_or_else(|| format!("unnamed {}", index + 1), String::from);
            match kind.as_str() {
                Tool::KIND => tally.merge_record::<Tool>(tables, &name, record, existing)?,
                Machine::KIND => tally.merge_record::<Machine>(tables, &name, record, existing)?,
                Material::KIND => {
                    tally.merge_record::<Material>(tables, &name, record, existing)?
                }
                Saved::KIND => tally.merge_record::<Saved>(tables, &name, record, existing)?,
                _ => {
                    let old = tables.data(kind, &name)?.map(|data| as_json(&name, &data));
                    tally.merge(tables, (kind, &name), old, record, existing)?;
                    tally.not_understood.push(format!(
                        "This release keeps \"{name}\" but has no use for {kind}."
                    ));
                }
            }
        }
    }
    Ok(tally)
}

//! The crib's file: its schema, its transactions, and what its failures mean.

use std::{fs, io, os::unix::fs::PermissionsExt, path::Path, time::Duration};

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, TransactionBehavior};

use super::Record;
use crate::{
    error::{Error, Result},
    files::{self, Existing},
    text,
};

/// "MPCK".
const APPLICATION_ID: i32 = 0x4d50_434b;
pub const VERSION: i32 = 1;
const TABLES: [&str; 4] = ["tools", "combinations", "machines", "materials"];
const LONGEST_WAIT: Duration = Duration::from_secs(30);

pub struct Tables<'a>(&'a Connection);

/// A crib that is not there yet reads as empty.
pub fn read<T>(path: &Path, work: impl FnOnce(&Tables) -> Result<T>) -> Result<T> {
    let attempt = || {
        if path.try_exists().map_err(|error| Error::io("open the crib", path, &error))? {
            let mut connection = open(path)?;
            let transaction = connection.transaction()?;
            if has_schema(&transaction)? {
                return work(&Tables(&transaction));
            }
        }
        let empty = Connection::open_in_memory()?;
        create_schema(&empty)?;
        work(&Tables(&empty))
    };
    attempt().map_err(|error| error.in_file(path))
}

/// All of the work is on the disk when this returns, or none of it.
pub fn write<T>(path: &Path, work: impl FnOnce(&Tables) -> Result<T>) -> Result<T> {
    let attempt = || {
        create_file(path).map_err(|error| Error::io("create the crib", path, &error))?;
        let mut connection = open(path)?;
        // A write-ahead log would need shared memory, which fails across accounts and network drives.
        connection.pragma_update(None, "synchronous", "EXTRA")?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        if !has_schema(&transaction)? {
            create_schema(&transaction)?;
        }
        let result = work(&Tables(&transaction))?;
        transaction.commit()?;
        Ok(result)
    };
    attempt().map_err(|error: Error| error.in_file(path))
}

/// Whoever may write to the folder may write to the crib, so a shared folder makes a shared crib.
fn create_file(path: &Path) -> io::Result<()> {
    const STICKY: u32 = 0o1000;
    if path.try_exists()? {
        return Ok(());
    }
    let folder = files::folder_of(path);
    fs::create_dir_all(folder)?;
    let mode = fs::metadata(folder)?.permissions().mode();
    let file = tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o666)).tempfile_in(folder)?;
    // A folder like /tmp is everybody's, but its files are not.
    if mode & STICKY == 0 && mode & 0o022 != 0 {
        file.as_file().set_permissions(fs::Permissions::from_mode(mode & 0o666))?;
    }
    // Closing any handle drops this process's locks on the file, so it is closed before it has its name.
    match file.into_temp_path().persist_noclobber(path) {
        Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
        _ => Ok(()),
    }
}

fn open(path: &Path) -> Result<Connection> {
    // Joined to ".", no name is special to SQLite, as ":memory:" would be.
    let connection = Connection::open_with_flags(Path::new(".").join(path), OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    connection.busy_timeout(LONGEST_WAIT)?;
    Ok(connection)
}

/// An error unless the file is empty or a sound crib of a known version.
fn has_schema(connection: &Connection) -> Result<bool> {
    let number = |pragma: &str| connection.pragma_query_value(None, pragma, |row| row.get::<_, i32>(0));
    let is_empty = connection.query_row("SELECT count(*) = 0 FROM sqlite_schema", [], |row| row.get(0))?;
    match (number("application_id")?, number("user_version")?) {
        (0, 0) if is_empty => Ok(false),
        (APPLICATION_ID, version) if version > VERSION => Err(newer(version)),
        (APPLICATION_ID, VERSION) => {
            match connection.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))? {
                verdict if verdict == "ok" => Ok(true),
                _ => Err(damaged()),
            }
        }
        _ => Err(Error::new("this database is not a crib, and is left as it is").fix("Name another file with --crib")),
    }
}

fn create_schema(connection: &Connection) -> Result<()> {
    for table in TABLES {
        connection.execute_batch(&format!(
            "CREATE TABLE {table} (id INTEGER PRIMARY KEY, name TEXT NOT NULL, data TEXT NOT NULL, removed_at TEXT) STRICT;
             CREATE UNIQUE INDEX {table}_by_name ON {table} (name) WHERE removed_at IS NULL;"
        ))?;
    }
    connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    Ok(connection.pragma_update(None, "user_version", VERSION)?)
}

pub fn newer(version: impl std::fmt::Display) -> Error {
    Error::new(format!("this crib is from a newer millpick (format {version}, not {VERSION}), and is left as it is"))
        .fix("Upgrade millpick")
}

fn damaged() -> Error {
    Error::new("the crib is damaged or is not a crib, and is left as it is")
        .fix("Put a backup in its place, or name another file with --crib")
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let (cause, fix) = match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => return damaged(),
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
                ("another program keeps the crib locked", "Try again")
            }
            Some(ErrorCode::DiskFull) => {
                ("the disk is full, so the crib is unchanged", "Free some space and try again")
            }
            Some(ErrorCode::SystemIoFailure) => (
                "the disk refused a read or a write, so the crib is unchanged",
                "Check that it has space, and try again",
            ),
            Some(ErrorCode::ReadOnly | ErrorCode::PermissionDenied) => {
                ("the crib is read-only, so it is unchanged", "Get write permission on the file and its folder")
            }
            Some(ErrorCode::CannotOpen) => {
                ("the crib cannot be opened", "Check the path, and the permissions of the file and its folder")
            }
            _ => return Self::new(format!("the crib cannot be used: {error}")).fix("Name another file with --crib"),
        };
        Self::new(cause).fix(fix)
    }
}

impl Tables<'_> {
    pub fn list<R: Record>(&self) -> Result<Vec<R>> {
        let mut query = self
            .0
            .prepare(&format!("SELECT name, data FROM {} WHERE removed_at IS NULL ORDER BY id DESC", R::TABLE))?;
        let rows = query.query_map([], |row| Ok((row.get::<_, String>(0)?, row.get::<_, String>(1)?)))?;
        rows.map(|row| row.map_err(Error::from).and_then(|(name, data)| decode(&name, &data))).collect()
    }

    pub fn find<R: Record>(&self, name: &str) -> Result<Option<R>> {
        let query = format!("SELECT data FROM {} WHERE name = ?1 AND removed_at IS NULL", R::TABLE);
        let data: Option<String> = self.0.query_row(&query, [name], |row| row.get(0)).optional()?;
        data.map(|data| decode(name, &data)).transpose()
    }

    pub fn get<R: Record>(&self, name: &str) -> Result<R> {
        self.find(name)?.ok_or_else(|| self.missing::<R>(name, false))
    }

    pub fn put<R: Record>(&self, record: &R, existing: Existing) -> Result<()> {
        let name = record.key();
        if name.trim().is_empty() {
            return Err(Error::new(format!("the {} has no name", R::NOUN)).fix("Give it one"));
        }
        record.validate().map_err(|error| error.at(format!("{} \"{name}\"", R::NOUN)))?;
        if self.set_aside::<R>(name)? && existing == Existing::Keep {
            return Err(Error::taken(format!("there is a {} \"{name}\" already", R::NOUN)));
        }
        let data = serde_json::to_string(record).map_err(|error| Error::new(error.to_string()))?;
        self.0.execute(&format!("INSERT INTO {} (name, data) VALUES (?1, ?2)", R::TABLE), [name, &data])?;
        Ok(())
    }

    pub fn remove<R: Record>(&self, name: &str) -> Result<()> {
        if self.set_aside::<R>(name)? { Ok(()) } else { Err(self.missing::<R>(name, false)) }
    }

    pub fn restore<R: Record>(&self, name: &str) -> Result<()> {
        let query = format!(
            "SELECT id FROM {} WHERE name = ?1 AND removed_at NOT NULL ORDER BY removed_at DESC, id DESC",
            R::TABLE
        );
        let id: Option<i64> = self.0.query_row(&query, [name], |row| row.get(0)).optional()?;
        let id = id.ok_or_else(|| self.missing::<R>(name, true))?;
        self.set_aside::<R>(name)?;
        self.0.execute(&format!("UPDATE {} SET removed_at = NULL WHERE id = ?1", R::TABLE), [id])?;
        Ok(())
    }

    /// Whether there was one. Nothing is ever deleted.
    fn set_aside<R: Record>(&self, name: &str) -> Result<bool> {
        let update = format!("UPDATE {} SET removed_at = ?2 WHERE name = ?1 AND removed_at IS NULL", R::TABLE);
        Ok(self.0.execute(&update, [name, &format!("{:.6}", jiff::Timestamp::now())])? > 0)
    }

    fn missing<R: Record>(&self, name: &str, among_removed: bool) -> Error {
        let query = format!("SELECT DISTINCT name FROM {} WHERE (removed_at NOT NULL) = ?1", R::TABLE);
        let names =
            self.0.prepare(&query).and_then(|mut query| query.query_map([among_removed], |row| row.get(0))?.collect());
        let names: Vec<String> = names.unwrap_or_default();
        Error::new(format!("the crib has no {}{} \"{name}\"", if among_removed { "removed " } else { "" }, R::NOUN))
            .fix(text::suggestion(name, names.iter().map(String::as_str)))
    }
}

fn decode<R: Record>(name: &str, data: &str) -> Result<R> {
    serde_json::from_str(data).map_err(|_| damaged().at(format!("{} \"{name}\"", R::NOUN)))
}

//! Forms that change the crib: its combinations, machines and materials, and the whole of it.

use super::{paths, required, tool};
use crate::crib::{Crib, Record, Saved};
use crate::error::{Error, Result};
use crate::files::Existing;
use crate::job::ToolSource;
use crate::settings::Settings;
use crate::shop::Profile;
use crate::tui::app::{App, CribUndo};
use crate::tui::form::{Field, Form, effect};
use crate::{import, samples};

/// Notes a change that was made to the crib.
pub fn changed(app: &mut App, what: String, undo: CribUndo) -> Result<()> {
    app.change_with_crib(what, None, undo);
    app.refresh_page()
}

pub fn rename(app: &mut App, saved: &Saved) {
    let fields = vec![Field::text("name", &saved.name, "What the crib calls it"), Field::text("note", &saved.note, "")];
    let old = (saved.name.clone(), saved.note.clone());
    app.ask(Form::new("Rename", fields, move |values| {
        let (old, mut new) = (old.clone(), old.clone());
        values.set("name", &mut new.0, |typed| required(typed, "name"))?;
        values.set("note", &mut new.1, |typed| Ok(typed.into()))?;
        effect(move |app, _| {
            app.crib
                .update(&old.0, |saved: &mut Saved| (saved.name, saved.note) = new.clone())
                .map_err(Error::without_force)?;
            changed(
                app,
                format!("renaming {}", old.0),
                Box::new(move |crib| crib.update(&new.0, |saved: &mut Saved| (saved.name, saved.note) = old.clone())),
            )
        })
    }));
}

pub fn remove<R: Record>(app: &mut App, name: &str) -> Result<()> {
    app.crib.remove::<R>(name)?;
    let name = name.to_owned();
    changed(app, format!("removing {name}"), Box::new(move |crib| crib.restore::<R>(&name)))
}

/// Under another name it becomes a new profile. `slot` is where the job keeps one of its kind.
pub fn profile<P: Profile + Record>(app: &mut App, old: P, is_new: bool, slot: fn(&mut Settings) -> &mut P) {
    let name = Field::text("name", if is_new { "" } else { old.name() }, "Under a new name, it is kept as a copy");
    let figures = P::FIGURES.iter().map(|figure| Field::text(figure.key, figure.get(&old).to_string(), figure.help));
    let title = format!("{} {}", if is_new { "A copy of" } else { "Edit" }, old.name());
    app.ask(Form::new(title, [name].into_iter().chain(figures).collect(), move |values| {
        let (mut new, old) = (old.clone(), old.clone());
        P::FIGURES.iter().try_for_each(|figure| values.changed(figure.key, |typed| figure.set(&mut new, typed)))?;
        new.rename(&required(values.get("name"), "name")?);
        new.check()?;
        effect(move |app, existing| {
            let name = new.name().to_owned();
            let was_kept = app.crib.list::<P>()?.iter().any(|kept| kept.name() == name);
            app.crib.put(&new, if name == old.name() { Existing::Replace } else { existing })?;
            let mut job = app.job.clone();
            if slot(&mut job.settings).name() == name {
                *slot(&mut job.settings) = new;
            }
            let what = format!("changing {name}");
            let revert = move |crib: &Crib| if was_kept { crib.restore::<P>(&name) } else { crib.remove::<P>(&name) };
            app.change_with_crib(what, Some(job), Box::new(revert));
            app.refresh_page()
        })
    }));
}

pub fn export(app: &mut App) {
    let field = Field::text("file", "crib.json", "It gets the tools, machines, materials and combinations");
    app.ask(Form::new("Export the crib", vec![field], |values| {
        let path = paths::typed(values)?;
        effect(move |app, existing| {
            app.crib.export(&path, existing).map(|()| app.say(format!("Wrote {}.", path.display())))
        })
    }));
}

pub fn import(app: &mut App) {
    app.ask(paths::picker("Import into the crib", "A crib export, or a tool library", |path| {
        effect(move |app, existing| {
            let (name, bytes) = samples::read(&path)?;
            let (tally, mut notices) = if crate::crib::is_export(&bytes) {
                (app.crib.import(&path, existing)?, Vec::new())
            } else {
                let list = import::parse_tools(&name, &bytes, None)?;
                (
                    app.crib.add_tools(
                        &list.library,
                        &name.file_stem().unwrap_or_default().to_string_lossy(),
                        existing,
                    )?,
                    list.notices(),
                )
            };
            if matches!(app.job.tool_source, ToolSource::Crib | ToolSource::Starter) {
                tool::use_crib(app)?;
            }
            app.refresh_page()?;
            if !tally.kept.is_empty() {
                return Err(Error::taken(format!(
                    "{} These differ from the crib's, which are kept: {}",
                    tally.summary(),
                    crate::text::listed(&tally.kept)
                )));
            }
            notices.extend(tally.warnings());
            app.say(format!("Imported: {} {}", tally.summary(), notices.join(" ")));
            Ok(())
        })
    }));
}

//! Adding, editing and removing a tool. While the job uses the crib's tools, the crib changes with it.

use super::required;
use crate::crib::Crib;
use crate::error::{Error, Result};
use crate::files::Existing;
use crate::job::{Job, ToolSource};
use crate::tool::{Preset, Tool};
use crate::tui::app::App;
use crate::tui::commands::Action;
use crate::tui::form::{Field, Form, Values, effect};
use crate::units::{self, Unit};

/// With no tool, it adds one.
pub fn edit(app: &mut App, old: Option<Tool>, in_crib: bool) {
    let (unit, material) = (app.unit(), app.job.settings.material.clone());
    let start = old.clone().unwrap_or_default();
    let preset = crate::shop::preset_for(&start, &material);
    let title = old.as_ref().map_or_else(|| "New tool".into(), |tool| format!("Tool {}", tool.id));
    let fields = fields(&start, &preset.map(|at| start.presets[at].clone()).unwrap_or_default(), unit, &material.name);
    app.ask(Form::new(title, fields, move |values| {
        let mut tool = start.clone();
        let at = preset.unwrap_or_else(|| {
            tool.presets.push(Preset { name: material.name.clone(), ..Preset::default() });
            tool.presets.len() - 1
        });
        read(values, &mut tool, at, unit)?;
        let old = old.clone();
        effect(move |app, _| exchange(app, old.as_ref(), Some(tool), in_crib))
    }));
}

fn fields(tool: &Tool, preset: &Preset, unit: Unit, material: &str) -> Vec<Field> {
    fn shown(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let length = |label: &str, value: Option<f64>, help: &str| {
        Field::text(label, shown(value.map(|value| unit.number(value))), help.replace("UNIT", unit.name()))
    };
    let own = |what: &str| format!("Its own for {material}, in {what}. Empty takes the material's");
    vec![
        Field::text("id", &tool.id, "Its name, such as T7"),
        length("diameter", Some(tool.diameter).filter(|&diameter| diameter > 0.0), "In UNIT, or like 1/4\" or 6 mm"),
        length("flute length", tool.flute_length, "In UNIT. Empty is estimated as three diameters"),
        Field::text("flutes", shown(tool.flutes), "Empty is taken as 2"),
        Field::text("price", shown(tool.price), "Of a new one. Empty is estimated"),
        Field::text("quantity", shown(tool.quantity), "In stock. At 0 it is not planned with; empty is not counted"),
        Field::text("location", &tool.location, "Where it is kept, for the setup sheet"),
        Field::text("notes", &tool.notes, ""),
        Field::text("number", shown(tool.number), "Its T number on the machine. Empty takes it from an id like T7"),
        length("shank", tool.shank, "The shank's diameter, in UNIT"),
        length("reach", tool.reach, "How far it sticks out of its holder, in UNIT"),
        Field::text("rpm", shown(preset.rpm), own("rpm")),
        length("feed", preset.feed, &own("UNIT a minute")),
        length("plunge", preset.plunge, &own("UNIT a minute")),
        length("stepover", preset.stepover, &own("UNIT")),
        length("stepdown", preset.stepdown, &own("UNIT")),
    ]
}

fn read(values: &Values, tool: &mut Tool, preset: usize, unit: Unit) -> Result<()> {
    let length = |typed: &str| units::parse_length(typed, unit).map(|length| (length * 1e6).round() / 1e6);
    values.set("id", &mut tool.id, |typed| required(typed, "id"))?;
    values.set("diameter", &mut tool.diameter, length)?;
    values.set_optional("price", &mut tool.price, units::parse_money)?;
    for (label, count) in [("flutes", &mut tool.flutes), ("quantity", &mut tool.quantity), ("number", &mut tool.number)]
    {
        values.set_optional(label, count, units::parse_count)?;
    }
    for (label, words) in [("location", &mut tool.location), ("notes", &mut tool.notes)] {
        values.set(label, words, |typed| Ok(typed.into()))?;
    }
    let Preset { rpm, feed, plunge, stepover, stepdown, .. } = &mut tool.presets[preset];
    values.set_optional("rpm", rpm, units::parse_number)?;
    let sizes = [("flute length", &mut tool.flute_length), ("shank", &mut tool.shank), ("reach", &mut tool.reach)];
    for (label, slot) in
        sizes.into_iter().chain([("feed", feed), ("plunge", plunge), ("stepover", stepover), ("stepdown", stepdown)])
    {
        values.set_optional(label, slot, length)?;
    }
    tool.presets.retain(|preset| !preset.is_empty());
    required(values.get("diameter"), "diameter").and(tool.check())
}

/// Takes one tool out and puts another in, either of which may be absent.
pub fn exchange(app: &mut App, old: Option<&Tool>, new: Option<Tool>, in_crib: bool) -> Result<()> {
    if old == new.as_ref() {
        return Ok(());
    }
    let is_linked = app.job.tool_source == ToolSource::Crib;
    let (what, id) = match (old, &new) {
        (None, Some(new)) => ("adding", &new.id),
        (_, Some(new)) => ("changing", &new.id),
        (old, None) => ("removing", old.map_or(&app.job.part.name, |old| &old.id)),
    };
    let what = format!("{what} {id}");
    let job = (is_linked || !in_crib).then(|| with_exchange(&app.job, old, new.as_ref())).transpose()?;
    let place = job.as_ref().zip(new.as_ref()).and_then(|(job, new)| job.tools.find(&new.id).ok());
    match job {
        Some(job) if !is_linked => {
            app.change(&what, |old| *old = job);
            let [undo, keep] = [Action::Undo, Action::KeepTools].map(|action| app.keys.key(action));
            app.say(format!("Done for this job: {what}. {undo} undoes it; {keep} keeps these tools in the crib."));
        }
        job => {
            exchange_in_crib(&app.crib, old, new.as_ref())?;
            let old = old.cloned();
            app.change_with_crib(what, job, Box::new(move |crib| exchange_in_crib(crib, new.as_ref(), old.as_ref())));
        }
    }
    app.tools.point_at(place);
    app.refresh_page()
}

fn with_exchange(job: &Job, old: Option<&Tool>, new: Option<&Tool>) -> Result<Job> {
    let mut job = Job { tools: job.tools.exchanged(old.map(|old| old.id.as_str()), new.cloned())?, ..job.clone() };
    if job.tools.is_empty() {
        return Err(Error::new("this is the library's last tool").fix("Add another first"));
    }
    for ids in [&mut job.settings.pinned, &mut job.settings.barred] {
        if old.is_some_and(|old| ids.remove(&old.id)) {
            ids.extend(new.map(|new| new.id.clone()));
        }
    }
    Ok(job)
}

fn exchange_in_crib(crib: &Crib, old: Option<&Tool>, new: Option<&Tool>) -> Result<()> {
    match (old, new) {
        (Some(old), Some(new)) => crib.update(&old.id, |now: &mut Tool| *now = now.with_changes(old, new)),
        (Some(old), None) => crib.remove::<Tool>(&old.id),
        (None, new) => new.map_or(Ok(()), |new| crib.put(new, Existing::Keep)),
    }
    .map_err(Error::without_force)
}

pub fn keep_all(app: &mut App) -> Result<()> {
    let source = app.job.tool_source.name().split('.').next().unwrap_or_default();
    let tally = app.crib.add_tools(&app.job.tools, source, Existing::Keep)?;
    use_crib(app)?;
    app.say(format!("Planning with the crib's tools: {} {}", tally.summary(), tally.warnings().join(" ")));
    Ok(())
}

pub fn use_crib(app: &mut App) -> Result<()> {
    let (tools, source) = app.crib.library()?;
    app.change("taking the crib's tools", |job| job.set_tools(tools, source, Vec::new()));
    Ok(())
}

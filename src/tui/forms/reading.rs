//! How a drawing or a mesh is read: its units, outline, layers and depths.

use std::path::PathBuf;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::import::{self, LayerUse, ReadOptions, Reading};
use crate::job::Job;
use crate::tui::Drawing;
use crate::tui::app::{App, Work};
use crate::tui::commands::Action;
use crate::tui::form::{Field, Form, Values, effect};
use crate::tui::run::Chosen;
use crate::units::Unit;
use crate::{config, samples, text};

const AS_STATED: &str = "as the file says";

/// Shows a part that was just read. A drawing that gave none gets the form that can put that right.
pub fn opened(app: &mut App, path: PathBuf, options: ReadOptions, Reading { part, survey }: Reading) -> Result<()> {
    let drawing = survey.map(|survey| Drawing { path, options, survey, fault: part.clone().err() });
    match (part, drawing) {
        (Ok(part), drawing) => {
            let work = Work { job: Job { part: Arc::new(part), ..app.job.clone() }, drawing };
            app.open(format!("opening {}", work.job.part.name), work, Chosen::default())?;
            introduce(app);
        }
        (Err(_), Some(drawing)) => ask(app, drawing),
        (Err(error), None) => return Err(error),
    }
    Ok(())
}

/// Says how the drawing on the bench was read, and how to change that.
pub fn introduce(app: &mut App) {
    match app.drawing.clone() {
        Some(drawing) if drawing.fault.is_some() => {
            app.drawing = None;
            app.say(format!("{} gave no part, so this is a sample.", drawing.path.display()));
            ask(app, drawing);
        }
        Some(Drawing { survey, .. }) => {
            let what = if survey.is_mesh { "units and direction" } else { "layers, depths, units and outline" };
            app.say(format!("{}. {} changes its {what}.", survey.scale, app.keys.key(Action::Reading)));
        }
        None => {}
    }
}

pub fn change(app: &mut App) -> Result<()> {
    let drawing = app
        .drawing
        .clone()
        .ok_or_else(|| Error::new("this part was not read from a drawing or a mesh, so it has no layers"))?;
    ask(app, drawing);
    Ok(())
}

fn label(layer: &LayerUse) -> String {
    format!("layer {}", layer.name)
}

fn ask(app: &mut App, drawing: Drawing) {
    let (unit, options) = (app.unit(), &drawing.options);
    let units = [AS_STATED, "mm", "cm", "m", "in"].map(String::from).into();
    let mut fields = vec![Field::choice(
        "units",
        units,
        options.units.map_or(AS_STATED, Unit::symbol),
        "What one unit of the file is",
    )];
    if drawing.survey.is_mesh {
        fields.push(Field::variants("direction", &options.direction, "The side from which the tool comes"));
    } else {
        let depth = options.depth.map(|depth| unit.number(depth)).unwrap_or_default();
        fields.insert(0, Field::text("depth", depth, format!("For layers that give none, in {}", unit.name())));
        fields.push(Field::variants(
            "outline",
            &options.outline,
            "What the outermost contours are. Auto takes those that hold others as stock",
        ));
    }
    fields.push(Field::text(
        "drill limit",
        unit.number(options.drill_limit),
        "Round holes up to this diameter are drilled, and start switched off",
    ));
    fields.extend(drawing.survey.layers.iter().map(|layer| {
        let why = layer.left_out.map(|why| format!(", left out: {why}")).unwrap_or_default();
        let help = format!("{}: {}{why}. Type a depth, on or off", layer.name, text::counted(layer.paths, "path"));
        Field::text(label(layer), if layer.left_out.is_some() { "off".into() } else { unit.number(layer.depth) }, help)
    }));
    let title = format!("Reading {}", drawing.path.file_name().unwrap_or_default().to_string_lossy());
    let (intro, fault) = (format!("{}.", drawing.survey.scale), drawing.fault.clone());
    let form = Form::new(title, fields, move |values| {
        let (path, options) = (drawing.path.clone(), read(values, &drawing, unit)?);
        effect(move |app, _| {
            let source = (path.clone(), options.clone());
            let survey = move |_: &dyn crate::reach::Watcher| {
                samples::read(&source.0).map(|(path, bytes)| import::survey_part(&path, &bytes, &source.1))
            };
            app.in_background("Reading", survey, move |app, read| opened(app, path, options, read));
            Ok(())
        })
    });
    app.ask(form.intro(intro));
    app.form.iter_mut().for_each(|form| form.fault = fault.clone());
}

fn read(values: &Values, drawing: &Drawing, unit: Unit) -> Result<ReadOptions> {
    let mut options = drawing.options.clone();
    values.set("units", &mut options.units, |typed| Ok(Unit::from_name(typed)))?;
    values.set("outline", &mut options.outline, config::choice)?;
    values.set("direction", &mut options.direction, config::choice)?;
    values.set("drill limit", &mut options.drill_limit, |typed| config::drill_limit(typed, unit))?;
    values.changed("depth", |typed| {
        if typed.is_empty() {
            options.depth = None;
            Ok(())
        } else {
            options.add_depth(typed, unit)
        }
    })?;
    let is_off = |layer: &LayerUse| values.get(&label(layer)).eq_ignore_ascii_case("off");
    let layers = &drawing.survey.layers;
    if layers.iter().any(|layer| is_off(layer) != layer.left_out.is_some()) {
        options.layers = layers.iter().filter(|layer| !is_off(layer)).map(|layer| layer.name.clone()).collect();
        if options.layers.is_empty() {
            return Err(Error::new("every layer is off").fix("Give one a depth"));
        }
    }
    for layer in layers {
        values.changed(&label(layer), |typed| {
            options.layer_depths.retain(|(name, _)| *name != layer.name);
            let has_depth = !["", "on", "off"].contains(&typed.to_lowercase().as_str());
            if has_depth { options.add_depth(&format!("{}={typed}", layer.name), unit) } else { Ok(()) }
        })?;
    }
    Ok(options)
}

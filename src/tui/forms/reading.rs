//! How a drawing or a mesh is read: its units, outline, layers and depths.

use crate::{
    config,
    document::Drawing,
    error::{Error, Result},
    import::{self, Choice, LayerUse, ReadOptions, Role, Subject},
    session::Request,
    text,
    tui::{
        command::Command,
        widgets::{Field, Form, Values},
    },
    units::{self, Unit},
};

const AS_STATED: &str = "as the file says";

fn label(layer: &LayerUse) -> String {
    format!("layer {}", layer.name)
}

pub fn of(drawing: &Drawing, unit: Unit) -> Form<Command> {
    let options = &drawing.options;
    let units = [AS_STATED, "mm", "cm", "m", "in"].map(String::from).into();
    let mut fields = vec![Field::choice(
        "units",
        units,
        options.units.map_or(AS_STATED, Unit::symbol),
        "What one unit of the file is",
    )];
    if drawing.survey.is_mesh {
        fields.push(Field::variants(
            "direction",
            &options.direction,
            "The side from which the tool comes",
        ));
    } else {
        let depth = options
            .depth
            .map(|depth| unit.number(depth))
            .unwrap_or_default();
        fields.insert(
            0,
            Field::text(
                "depth",
                depth,
                format!("For layers that give none, in {}", unit.name()),
            ),
        );
        fields.push(Field::variants(
            "outline",
            &options.outline,
            "What the outermost contours are. Auto goes by their layers, and by what they hold",
        ));
        let thickness = options.thickness.map(|thickness| unit.number(thickness));
        fields.push(Field::text(
            "thickness",
            thickness.unwrap_or_default(),
            "The depth of what is cut through",
        ));
        fields.push(Field::text(
            "gap",
            unit.number(options.gap),
            "Ends up to this far apart are joined",
        ));
    }
    fields.push(Field::text(
        "drill limit",
        unit.number(options.drill_limit),
        "Round holes up to this diameter are drilled, and start switched off",
    ));
    fields.extend(drawing.survey.layers.iter().map(|layer| {
        let why = layer
            .left_out
            .map(|why| format!(", left out: {why}"))
            .unwrap_or_default();
        let help = format!(
            "{}: {}{why}. Type a depth, on or off",
            layer.name,
            text::counted(layer.paths, "path")
        );
        Field::text(
            label(layer),
            if layer.left_out.is_some() {
                "off".into()
            } else {
                unit.number(layer.depth())
            },
            help,
        )
    }));
    let title = format!("Reading {}", drawing.file_name());
    let intro = format!("{}.", drawing.survey.scale);
    let drawing = drawing.clone();
    Form::new(title, fields, move |values| {
        Ok(Request::Open(drawing.path.clone(), read(values, &drawing, unit)?).into())
    })
    .intro(intro)
}

fn read(values: &Values, drawing: &Drawing, unit: Unit) -> Result<ReadOptions> {
    let mut options = drawing.options.clone();
    values.set("units", &mut options.units, |typed| {
        Ok(Unit::from_name(typed))
    })?;
    if options.units != drawing.options.units {
        // Their places were in the old scale.
        options
            .roles
            .retain(|choice| matches!(choice.subject, Subject::Layer(_)));
        options.closed_ends.clear();
    }
    values.changed("gap", |typed| options.set("gap", typed, unit))?;
    values.changed("thickness", |typed| {
        options.thickness = None;
        if typed.is_empty() {
            Ok(())
        } else {
            options.set("thickness", typed, unit)
        }
    })?;
    values.set("outline", &mut options.outline, units::parse_choice)?;
    values.set("direction", &mut options.direction, units::parse_choice)?;
    values.set("drill limit", &mut options.drill_limit, |typed| {
        config::drill_limit(typed, unit)
    })?;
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
    if !layers.is_empty() && layers.iter().all(is_off) {
        return Err(Error::new("every layer is off").fix("Give one a depth"));
    }
    for layer in layers {
        values.changed(&label(layer), |typed| {
            let subject = Subject::Layer(layer.name.clone());
            let role = options.choice_for(&subject).and_then(|choice| choice.role);
            let mut choice = Choice {
                subject,
                role: role.filter(|&role| role != Role::Ignored),
                depth: None,
            };
            match typed.to_lowercase().as_str() {
                "off" => choice.role = Some(Role::Ignored),
                "" | "on" => {}
                depth => choice.depth = Some(import::parse_depth(depth, unit)?),
            }
            options.layer_depths.retain(|(name, _)| *name != layer.name);
            options.choose(choice);
            Ok(())
        })?;
    }
    Ok(options)
}

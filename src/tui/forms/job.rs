//! Forms that change the job, or the view of it.

use std::sync::Arc;

use super::required;
use crate::error::Result;
use crate::settings::PARAMETERS;
use crate::tui::app::{App, Pane};
use crate::tui::form::{Field, Form, Values, effect};
use crate::{config, text, units};

pub fn settings(app: &mut App) {
    let (job, unit) = (app.job.clone(), app.unit());
    let quantity_label = |name: &str| format!("quantity of {}", text::cut(name, 12));
    let labels: Vec<String> = match job.part.members() {
        [_] => vec!["quantity".into()],
        several => {
            (1..).zip(several).map(|(number, member)| format!("{number}: {}", quantity_label(&member.name))).collect()
        }
    };
    let mut fields: Vec<Field> = PARAMETERS
        .iter()
        .map(|parameter| {
            let help = if parameter.is_length() {
                format!("{}, in {}", parameter.help, unit.name())
            } else {
                parameter.help.into()
            };
            Field::text(parameter.key, parameter.get(&job.settings, unit), help)
        })
        .collect();
    let quantities = labels.iter().zip(job.part.members()).map(|(label, member)| {
        Field::text(label, member.quantity.to_string(), "How many to make. Loading a tool is paid once for all")
    });
    let choices = [
        Field::variants("model", &job.settings.model, "The paper's objective, or minutes and money"),
        Field::variants("objective", &job.settings.goal, "What the shop model makes least"),
    ];
    fields.splice(2..2, choices.into_iter().chain(quantities));
    app.ask(Form::new("Settings", fields, move |values| {
        let mut job = job.clone();
        values.set("model", &mut job.settings.model, config::choice)?;
        values.set("objective", &mut job.settings.goal, config::choice)?;
        for (member, label) in labels.iter().enumerate() {
            values.changed(label, |typed| {
                Arc::make_mut(&mut job.part).set_quantity(member, units::parse_count(typed)?)
            })?;
        }
        for parameter in PARAMETERS {
            values.changed(parameter.key, |typed| parameter.set(&mut job.settings, typed, unit))?;
        }
        job.settings.check()?;
        effect(move |app, _| {
            app.change("the change of settings", |old| *old = job);
            Ok(())
        })
    }));
}

pub fn pocket(app: &mut App, place: usize) {
    let (part, unit) = (Arc::clone(&app.job.part), app.unit());
    let pocket = part.pockets()[place].clone();
    let fields = vec![
        Field::text(
            "depth",
            unit.number(pocket.depth),
            format!("Of its floor, in {} down from the top of the stock", unit.name()),
        ),
        Field::text("weight", pocket.weight.to_string(), "How much it counts in the paper model; 1 is ordinary"),
        Field::text("name", &pocket.name, "What lists and exports call it"),
    ];
    app.ask(Form::new(format!("Sub-feature {}", pocket.name), fields, move |values| {
        let (mut name, mut depth, mut weight) = (pocket.name.clone(), pocket.depth, pocket.weight);
        values.set("depth", &mut depth, |typed| units::parse_length(typed, unit))?;
        values.set("weight", &mut weight, units::parse_number)?;
        values.set("name", &mut name, |typed| required(typed, "name"))?;
        let edited = Arc::new(part.edited(place, &name, depth, weight)?);
        effect(move |app, _| {
            app.change(format!("the change to {name}"), |job| job.part = edited);
            Ok(())
        })
    }));
}

pub fn jump(app: &mut App) {
    let last = app.job.settings.genetic.generations;
    app.ask(Form::new("Go to", vec![Field::text("generation", "", format!("From 0 to {last}"))], move |values| {
        let generation = units::within(units::parse_count(values.get("generation"))? as usize, &(0..=last), "")?;
        effect(move |app, _| {
            app.run.go_to(generation);
            Ok(())
        })
    }));
}

/// For the page that is open, or else the list that has the focus.
pub fn filter(app: &mut App) {
    fn words(app: &mut App) -> &mut String {
        match (&mut app.page, app.focus) {
            (Some(page), _) => &mut page.filter,
            (_, Pane::Tools) => &mut app.tools.filter,
            _ => &mut app.features.filter,
        }
    }
    let field = Field::text("filter", words(app).clone(), "");
    let apply = |values: &Values| -> Result<_> {
        let typed = values.get("filter").to_owned();
        effect(move |app, _| {
            *words(app) = typed;
            app.page.iter_mut().for_each(|page| page.arrange());
            app.arrange();
            Ok(())
        })
    };
    app.ask(Form::new("Filter", vec![field], apply).live());
}

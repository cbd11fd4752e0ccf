//! What one face or one layer of a drawing is.

use clap::ValueEnum;

use crate::{
    document::Drawing,
    import::{AUTO, Choice, Role, Subject},
    session::Request,
    text,
    tui::{
        command::Command,
        widgets::{Field, Form},
    },
    units::Unit,
};

/// `now` says what it is taken to be at present.
pub fn of(
    drawing: &Drawing,
    subject: Subject,
    title: String,
    now: String,
    unit: Unit,
) -> Form<Command> {
    let earlier = drawing.options.choice_for(&subject);
    let roles = Role::value_variants().iter().map(text::name_of);
    let fields = vec![
        Field::choice(
            "role",
            [AUTO.to_owned()].into_iter().chain(roles).collect(),
            &earlier
                .and_then(|choice| choice.role)
                .map_or(AUTO.into(), |role| text::name_of(&role)),
            "Sheets, parts and islands stay. Pockets and through openings are milled, and holes drilled",
        ),
        Field::text(
            "depth",
            earlier
                .and_then(|choice| choice.depth)
                .map(|depth| unit.number(depth))
                .unwrap_or_default(),
            format!(
                "In {}, for what is cut. Empty leaves it to the drawing",
                unit.name()
            ),
        ),
    ];
    let source = drawing.source();
    let options = drawing.options.clone();
    Form::new(title, fields, move |values| {
        let choice = Choice::new(
            subject.clone(),
            values.get("role"),
            values.get("depth"),
            unit,
        )?;
        let mut options = options.clone();
        if choice.role.is_none() && choice.depth.is_none() {
            options.forget(&subject);
        } else {
            options.choose(choice);
        }
        Ok(Request::reread(source.clone(), options).into())
    })
    .intro(now)
}

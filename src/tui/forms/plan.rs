//! Forms that save and export the plan on show.

use super::paths;
use crate::{
    domain::Placement,
    error::{Error, Result},
    export::Format,
    report,
    select::Evaluation,
    session::{Request, Scope, State},
    tui::{
        command::Command,
        widgets::{Field, Form, Values},
    },
    units::parse_choice,
};

pub fn save(state: &State, scope: Scope) -> Form<Command> {
    let placement = state.document.work().placement;
    let mut fields = vec![
        Field::text("name", "", "What the crib will call it"),
        Field::text("note", "", "Anything that the next person should know"),
    ];
    fields.extend(placement_fields(placement));
    let form = Form::new(format!("Save the {}", noun(scope)), fields, move |values| {
        let request = Request::Save {
            scope,
            name: values.required("name", "name")?.into(),
            note: values.get("note").into(),
            placement: changed_placement(values, placement)?,
        };
        Ok(request.into())
    });
    form.intro(standing(state, scope).unwrap_or_default())
}

fn noun(scope: Scope) -> &'static str {
    match scope {
        Scope::Roughing => "combination",
        Scope::Whole => "plan",
    }
}

/// The tools on show, and how they stand to the best.
fn standing(state: &State, scope: Scope) -> Result<String> {
    if scope == Scope::Whole {
        let plan = &state.whole.settled()?.1.plan;
        return Ok(format!(
            "{}: {}.",
            report::ids(&plan.tool_ids()),
            report::whole::standing(plan)
        ));
    }
    state.settled().map(|(problem, tools)| {
        let labels = state
            .notation
            .tools(tools.iter().map(|&tool| &problem.job.tools[tool]));
        format!(
            "{labels}: {}.",
            Evaluation::new(&problem, &tools).standing(&problem)
        )
    })
}

pub fn export(state: &State, scope: Scope) -> Form<Command> {
    let placement = state.document.work().placement;
    let dialect = state.job().settings.machine.dialect;
    let mut fields = vec![
        Field::text(
            "file",
            paths::suggested(&state.job().batch.name, "html"),
            "Setup sheet: .html .txt .csv. For CAM: .dxf .svg .tbl .fctl .tools. G-code: .ngc .nc",
        ),
        Field::variants(
            "control",
            &dialect,
            "For G-code. fanuc is also for Haas. grbl gets a file for each tool too",
        ),
    ];
    fields.extend(placement_fields(placement));
    Form::new(
        format!("Export the {}", noun(scope)),
        fields,
        move |values| {
            let path = paths::typed(values)?;
            let format = match Format::of(&path) {
                Ok(Format::Ngc | Format::Nc) => {
                    Format::of_dialect(parse_choice(values.get("control"))?)
                }
                Ok(format) => format,
                Err(_) => {
                    return Err(Error::new("the name's ending gives no format")
                        .fix("Choose one of those below"));
                }
            };
            Ok(Request::Export {
                scope,
                path,
                format,
                placement: changed_placement(values, placement)?,
            }
            .into())
        },
    )
}

fn placement_fields(placement: Placement) -> [Field; 3] {
    [
        Field::variants(
            "origin",
            &placement.origin,
            "X0 Y0: the part's own, or the stock's lower left corner or centre",
        ),
        Field::variants("work offset", &placement.work_offset, "For G-code"),
        Field::variants("units", &placement.unit, "For G-code"),
    ]
}

fn changed_placement(values: &Values, shown: Placement) -> Result<Option<Placement>> {
    let mut placement = shown;
    values.set("origin", &mut placement.origin, parse_choice)?;
    values.set("work offset", &mut placement.work_offset, parse_choice)?;
    values.set("units", &mut placement.unit, parse_choice)?;
    Ok((placement != shown).then_some(placement))
}

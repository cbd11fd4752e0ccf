//! The crib's four tabs.

use crate::crib::{Record, Saved};
use crate::error::{Error, Result};
use crate::report::lists;
use crate::settings::Settings;
use crate::shop::{Machine, Material, Profile};
use crate::tool::{Library, Tool};
use crate::tui::app::{App, Work};
use crate::tui::commands::Action;
use crate::tui::forms;
use crate::tui::page::{Pick, Row, Subject};
use crate::tui::run::Chosen;

pub fn rows(app: &App, subject: Subject) -> Result<Vec<Row>> {
    let (notation, width, key) = (&app.config.notation, app.page_width(), |action: Action| app.keys.key(action));
    let place = format!("The crib is {}.", app.crib.path().display());
    match subject {
        Subject::Machines => profile_rows(app, &app.job.settings.machine, Pick::Machine),
        Subject::Materials => profile_rows(app, &app.job.settings.material, Pick::Material),
        Subject::Tools => {
            let tools = Library::new(app.crib.list()?)?;
            let mut table = notation.library_table("The shop's tools", tools.iter());
            table.notes.extend(tools.is_empty().then(|| {
                format!(
                    "There are none yet. {} imports a library, and {} adds a tool.",
                    key(Action::ImportCrib),
                    key(Action::Add)
                )
            }));
            Ok(Row::of_table(
                &table,
                tools.iter().map(|tool| (Pick::Tool(Box::new(tool.clone())), String::new())),
                width,
            ))
        }
        _ => {
            let (all, tools) = (app.crib.list::<Saved>()?, app.crib.list::<Tool>()?);
            let mut table = Saved::table(&all, notation);
            table.notes.extend(
                all.is_empty()
                    .then(|| format!("There are none yet. {} saves the one on show. {place}", key(Action::Save))),
            );
            let pick = |saved: Saved| {
                let detail = format!("{}: {}. {}", saved.name, saved.tools.join(" "), saved.remarks(&tools).join(" "));
                (Pick::Saved(Box::new(saved)), detail)
            };
            Ok(Row::of_table(&table, all.into_iter().map(pick), width))
        }
    }
}

fn profile_rows<P: Profile + Record>(app: &App, in_use: &P, pick: fn(P) -> Pick) -> Result<Vec<Row>> {
    let all = app.crib.profiles::<P>()?;
    let mut table = lists::profile_table(&all);
    table.title = format!("This job's {} is {}", <P as Profile>::NOUN, in_use.name());
    let figures = |profile: &P| {
        P::FIGURES.iter().map(|figure| format!("{} {}", figure.key, figure.get(profile))).collect::<Vec<_>>().join(", ")
    };
    Ok(Row::of_table(&table, all.iter().map(|profile| (pick(profile.clone()), figures(profile))), app.page_width()))
}

pub fn act(app: &mut App, subject: Subject, action: Action, pick: Option<Pick>) -> Result<()> {
    match (action, pick) {
        (Action::Choose, Some(Pick::Saved(saved))) => reopen(app, &saved)?,
        (Action::Edit, Some(Pick::Saved(saved))) => forms::crib::rename(app, &saved),
        (Action::Remove, Some(Pick::Saved(saved))) => forms::crib::remove::<Saved>(app, &saved.name)?,
        (Action::Add, _) if subject == Subject::Tools => forms::tool::edit(app, None, true),
        (Action::Edit, Some(Pick::Tool(tool))) => forms::tool::edit(app, Some(*tool), true),
        (Action::Remove, Some(Pick::Tool(tool))) => forms::tool::exchange(app, Some(&tool), None, true)?,
        (Action::Choose, Some(Pick::Tool(_))) => {
            forms::tool::use_crib(app)?;
            app.page = None;
            app.say("Planning with the crib's tools.");
        }
        (_, Some(Pick::Machine(machine))) => {
            act_on_profile::<Machine>(app, action, machine, |settings| &mut settings.machine)?
        }
        (_, Some(Pick::Material(material))) => {
            act_on_profile::<Material>(app, action, material, |settings| &mut settings.material)?
        }
        _ => {}
    }
    Ok(())
}

fn act_on_profile<P: Profile + Record>(
    app: &mut App,
    action: Action,
    profile: P,
    slot: fn(&mut Settings) -> &mut P,
) -> Result<()> {
    match action {
        Action::Add | Action::Edit => {
            forms::crib::profile(app, profile, action == Action::Add, slot);
            Ok(())
        }
        Action::Remove if !app.crib.list::<P>()?.contains(&profile) => {
            Err(Error::new("this one is built in, and cannot be removed"))
        }
        Action::Remove => forms::crib::remove::<P>(app, profile.name()),
        _ => {
            app.say(format!("The job now uses {}.", profile.name()));
            app.change(format!("choosing {}", profile.name()), |job| *slot(&mut job.settings) = profile);
            app.refresh_page()
        }
    }
}

fn reopen(app: &mut App, saved: &Saved) -> Result<()> {
    let (job, remarks) = (saved.open()?.0, saved.remarks(&app.crib.list()?));
    app.open(format!("opening {}", saved.name), Work { job, drawing: None }, Chosen::ByHand(saved.tools.clone()))?;
    app.run.wanted = saved.generation.unwrap_or(0);
    app.mark_saved(Some(saved));
    app.say(format!("Opened \"{}\". {}", saved.name, remarks.join(" ")));
    Ok(())
}

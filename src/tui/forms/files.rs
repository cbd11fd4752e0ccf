//! Forms that open, save and export.

use std::path::{Path, PathBuf};

use super::{paths, reading, required};
use crate::crib::Saved;
use crate::error::{Error, Result};
use crate::export::{Format, Origin, ProgramOptions, Setup, part_file};
use crate::files::{self, Existing, Staged};
use crate::import::{self, ReadOptions, Reading, ToolList};
use crate::job::ToolSource;
use crate::plan::buying;
use crate::reach::Caches;
use crate::tui::app::App;
use crate::tui::commands::Action;
use crate::tui::form::{Field, Form, effect};
use crate::tui::page::Subject;
use crate::tui::run::Chosen;
use crate::{config, report, samples, text};

pub fn save(app: &mut App) {
    let fields = vec![
        Field::text("name", "", "What the crib will call it"),
        Field::text("note", "", "Anything that the next person should know"),
    ];
    let intro = app.planned().map(|(problem, plan)| {
        format!("{}: {}.", app.config.notation.tools(&problem, &plan.tools), problem.standing(&plan))
    });
    let form = Form::new("Save the combination", fields, |values| {
        let (name, note) = (required(values.get("name"), "name")?, values.get("note").to_owned());
        effect(move |app, existing| {
            let (problem, plan) = app.planned()?;
            let generation = app.run.generation().filter(|_| matches!(app.run.chosen, Chosen::Member(_)));
            let saved = Saved::new(&name, &note, &problem, &plan, generation.map(|generation| generation.number))?;
            app.crib.put(&saved, existing)?;
            app.mark_saved(Some(&saved));
            let done = format!("Saved \"{name}\" in the crib: {}.", report::ids(&problem, &plan.tools));
            app.say(format!("{done} {} exports it.", app.keys.key(Action::Export)));
            app.farewells.push(done);

            app.refresh_page()
        })
    });
    app.ask(form.intro(intro.unwrap_or_default()));
}

enum Opened {
    Part(Reading),
    Tools(ToolList),
}

pub fn open(app: &mut App) {
    app.ask(paths::picker("Open", "A part file, DXF, SVG or STL, or a tool library", |path| {
        effect(move |app, _| {
            let options = ReadOptions { drill_limit: app.config.drill_limit, ..ReadOptions::default() };
            let source = (path.clone(), options.clone());
            app.in_background(
                "Reading",
                move |_| read_either(&source.0, &source.1),
                move |app, opened| match opened {
                    Opened::Part(read) => reading::opened(app, path, options, read),
                    Opened::Tools(list) => {
                        let (source, notices) = (ToolSource::of_file(&path), list.notices());
                        app.say(format!(
                            "{} from {}. {}",
                            text::counted(list.library.len(), "tool"),
                            source.name(),
                            notices.join(" ")
                        ));
                        app.change("opening a library", |job| job.set_tools(list.library, source, notices));
                        Ok(())
                    }
                },
            );
            Ok(())
        })
    }));
}

/// JSON may be either.
fn read_either(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let (path, bytes) = samples::read(path)?;
    match import::is_tool_file(&path).then(|| import::parse_tools(&path, &bytes, None)) {
        Some(tools) if tools.is_ok() || !import::is_part_file(&path) => tools.map(Opened::Tools),
        _ => Ok(Opened::Part(import::survey_part(&path, &bytes, options))),
    }
}

pub fn save_part(app: &mut App) {
    let field = Field::text("file", paths::suggested(&app.job.part.name, "toml"), "Ending in .toml or .json");
    app.ask(Form::new("Save the part", vec![field], |values| {
        let path = paths::typed(values)?;
        let write = match files::extension(&path).as_str() {
            "toml" => part_file::toml,
            "json" => part_file::json,
            _ => return Err(Error::new("a part file's name ends in .toml or .json")),
        };
        effect(move |app, existing| {
            app.crib.refuse_as_target(&path)?;
            files::write(&path, write(&app.job.part).as_bytes(), existing)?;
            app.safe.job.part = app.job.part.clone();
            wrote(app, &[path]);
            Ok(())
        })
    }));
}

pub fn export(app: &mut App) {
    let list = |choices: &[&str]| choices.iter().map(|&choice| choice.to_owned()).collect();
    let fields = vec![
        Field::text(
            "file",
            paths::suggested(&app.job.part.name, "html"),
            "Setup sheet: .html .txt .csv. For CAM: .dxf .svg .tbl .fctl .tools. G-code: .ngc",
        ),
        Field::choice(
            "control",
            list(&["LinuxCNC", "grbl"]),
            "LinuxCNC",
            "For G-code. With grbl, the program pauses for each tool change",
        ),
        Field::variants("origin", &Origin::Part, "X0 Y0: the part's own, or the stock's lower left corner or centre"),
        Field::choice("work offset", (54..=59).map(|number| format!("G{number}")).collect(), "G54", "For G-code"),
        Field::choice("units", list(&["mm", "in"]), "mm", "For G-code"),
    ];
    app.ask(Form::new("Export the combination", fields, |values| {
        let path = paths::typed(values)?;
        let format = match Format::of(&path)
            .map_err(|_| Error::new("the name's ending gives no format").fix("Choose one of those below"))?
        {
            Format::Ngc if values.get("control") == "grbl" => Format::Grbl,
            format => format,
        };
        let options =
            ProgramOptions::new(config::choice(values.get("origin"))?, values.get("work offset"), values.get("units"));
        effect(move |app, existing| start_export(app, path, format, options, existing))
    }));
}

fn start_export(
    app: &mut App,
    path: PathBuf,
    format: Format,
    options: ProgramOptions,
    existing: Existing,
) -> Result<()> {
    let ((problem, plan), notation) = (app.planned()?, app.config.notation.clone());
    app.crib.refuse_as_target(&path)?;
    let (name, remarks) = match app.saved(&plan) {
        Some(saved) => (saved.name.clone(), saved.remarks(&app.crib.list()?)),
        None => (problem.job.part.name.clone(), Vec::new()),
    };
    let render = move |watcher: &dyn crate::reach::Watcher| {
        let regions = &problem.regions(&plan, &mut Caches::default(), watcher).ok_or_else(Error::cancelled)?;

        Setup { name: &name, remarks, problem: &problem, plan: &plan, regions, notation: &notation, options }
            .render(&path, format)
    };
    app.in_background("Exporting", render, move |app, rendered| {
        Staged::new(&rendered, existing)?.place()?;
        wrote(app, &rendered.into_iter().map(|(path, _)| path).collect::<Vec<_>>());
        Ok(())
    });
    Ok(())
}

fn wrote(app: &mut App, paths: &[PathBuf]) {
    let done = format!("Wrote {}.", text::listed(paths.iter().map(|path| path.display().to_string())));
    app.say(&done);
    app.farewells.push(done);
}

pub fn buy(app: &mut App) {
    app.ask(paths::picker("What to buy", "A vendor's catalogue, in any library format", |path| {
        effect(move |app, _| {
            let (job, notation) = (app.job.clone(), app.config.notation.clone());
            let search = move |watcher: &dyn crate::reach::Watcher| {
                let catalogue = samples::read_tools(&path, None)?;
                let mut table =
                    notation.shopping_table(&buying::shop_for(&job, &catalogue.library, notation.unit, watcher)?);
                table.notes.extend(catalogue.notices());
                Ok(table)
            };
            app.in_background("Searching the catalogue", search, |app, table| {
                app.show_tables(Subject::Shopping, vec![table]);
                Ok(())
            });
            Ok(())
        })
    }));
}

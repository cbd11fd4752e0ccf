//! A chosen combination, in the forms that a shop uses.

mod boundaries;
mod csv;
mod dxf;
mod gcode;
mod html;
mod libraries;
pub mod part_file;
mod svg;

use std::path::{Path, PathBuf};

pub use gcode::{Origin, ProgramOptions};

use crate::{
    error::{Error, Result},
    files::{self, Existing},
    plan::{Plan, Problem},
    reach::{PocketRegions, Unwatched},
    report::{self, Notation, Table},
    text,
    toolpath::{self, Toolpaths},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Setup sheet, to print
    Html,
    /// Setup sheet, as plain text
    Txt,
    /// Tools, cutting data and times
    Csv,
    /// Machining boundaries, a layer for each tool and depth
    Dxf,
    /// The same, as SVG
    Svg,
    /// LinuxCNC tool table
    Tbl,
    /// FreeCAD library, with its bits
    Fctl,
    /// Fusion library
    Tools,
    /// G-code for LinuxCNC
    #[value(alias = "linuxcnc")]
    Ngc,
    /// G-code for grbl, with manual tool changes
    Grbl,
    /// The part, as a part file
    Toml,
    /// The part, as a JSON part file
    Json,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        let extension = files::extension(path);
        let name = if extension == "htm" { "html" } else { &extension };
        clap::ValueEnum::from_str(name, true).map_err(|_| {
            Error::new("its extension names no format")
                .fix("Use .html, .txt, .csv, .dxf, .svg, .tbl, .fctl, .tools or .ngc, or give --format")
                .in_file(path)
        })
    }
}

/// Everything that an export may show.
pub struct Setup<'a> {
    pub name: &'a str,
    /// Who saved it and when, its note, and what has changed since.
    pub remarks: Vec<String>,
    pub problem: &'a Problem,
    pub plan: &'a Plan,
    /// Those of the plan's tools.
    pub regions: &'a [PocketRegions],
    pub notation: &'a Notation,
    pub options: ProgramOptions,
}

type Files = Vec<(PathBuf, Vec<u8>)>;

impl Setup<'_> {
    /// Writes the file and any that go with it, or none. It gives their paths.
    pub fn write(&self, path: &Path, format: Format, existing: Existing) -> Result<Vec<PathBuf>> {
        let files = self.render(path, format)?;
        files::Staged::new(&files, existing)?.place()?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    pub fn render(&self, path: &Path, format: Format) -> Result<Files> {
        let one = |contents: Vec<u8>| Ok(vec![(path.to_owned(), contents)]);
        match format {
            Format::Html => one(html::sheet(self).into()),
            Format::Txt => one(Table::to_text(&self.tables()).into()),
            Format::Csv => one(csv::sheet(self)?),
            Format::Dxf => one(dxf::drawing(&boundaries::layers(self)).into()),
            Format::Svg => one(svg::drawing(self).into()),
            Format::Tbl => one(libraries::linuxcnc(self).into()),
            Format::Fctl => Ok(libraries::freecad(self, path)),
            Format::Tools => one(libraries::fusion(self)?),
            Format::Ngc | Format::Grbl => self.programs(path, format == Format::Grbl),
            Format::Toml => one(part_file::toml(&self.problem.job.part).into()),
            Format::Json => one(part_file::json(&self.problem.job.part).into()),
        }
    }

    /// One for each part of the batch, and none unless all pass the simulation.
    fn programs(&self, path: &Path, is_grbl: bool) -> Result<Files> {
        let toolpaths =
            Toolpaths::new(self.problem, self.plan, self.regions, &Unwatched).ok_or_else(Error::cancelled)?;
        if toolpaths.operations.is_empty() {
            return Err(Error::new("these tools cut nothing, so there is no program").fix("Choose others"));
        }
        toolpath::check(self.problem, &toolpaths)?;
        let part = &self.problem.job.part;
        let program = |member: usize| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let own = path.with_file_name(format!("{stem}-{}.{}", member + 1, files::extension(path)));
            let path = if part.members().len() > 1 { own } else { path.to_owned() };
            (path, gcode::program(self, &toolpaths, member, is_grbl).into())
        };
        let is_cut = |&member: &usize| toolpaths.runs(part, member).next().is_some();
        Ok((0..part.members().len()).filter(is_cut).map(program).collect())
    }

    /// The setup sheet.
    pub fn tables(&self) -> Vec<Table> {
        let (problem, plan, notation) = (self.problem, self.plan, self.notation);
        let mut heading = Table::new(format!("Setup sheet: {}", self.name), &[], []);
        heading.notes.push(report::headline(&problem.job, notation.unit).join(", "));
        heading.notes.extend(self.remarks.iter().cloned());
        heading.notes.push(format!("Estimated: {}.", notation.time_and_cost(plan)));
        heading.notes.push(self.options.origin_text());
        let mut tools = notation.tool_table(problem, plan, "Tools, in cutting order");
        tools.columns.insert(0, ("T".into(), true));
        tools.rows.iter_mut().zip(self.tool_numbers()).for_each(|(row, number)| row.insert(0, number.to_string()));
        let warnings = Table { notes: self.warnings(), ..Table::new("Assumed, or to be checked", &[], []) };
        vec![
            heading,
            tools,
            notation.cutting_table(problem, &plan.tools),
            notation.time_table(problem, plan),
            notation.uncut_table(problem, plan),
            warnings,
            notation.pocket_table(problem, plan),
        ]
    }

    pub fn warnings(&self) -> Vec<String> {
        let tools = self.plan.tools.iter().map(|&tool| &self.problem.job.tools[tool]);
        let given = tools.zip(self.tool_numbers()).filter(|(tool, number)| tool.machine_number() != Some(*number));
        let given = text::listed(given.map(|(tool, number)| format!("{} is T{number}", tool.id)));
        let numbered = text::findings([("These have no machine number of their own, so load them like this", given)]);
        [self.problem.warnings.clone(), self.plan.warnings.clone(), numbered].concat()
    }

    /// Each tool's own number, or else the lowest that no tool of the library has.
    fn tool_numbers(&self) -> Vec<u32> {
        let library = &self.problem.job.tools;
        let mut free = (1..).filter(|&number| library.iter().all(|tool| tool.machine_number() != Some(number)));
        let mut numbers: Vec<u32> = Vec::new();
        for &tool in &self.plan.tools {
            let own = library[tool].machine_number().filter(|number| !numbers.contains(number));
            numbers.extend(own.or_else(|| free.next()));
        }
        numbers
    }
}

/// Text for XML or HTML.
fn escaped(text: &str) -> String {
    let text = text::printable(text).replace(['\u{fffe}', '\u{ffff}'], "?");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests;

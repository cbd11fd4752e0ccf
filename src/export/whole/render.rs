//! From a whole plan and a format to the files of an export.

use std::{
    mem,
    path::{Path, PathBuf},
};

use super::{layers, picture};
use crate::{
    domain::{
        Dialect,
        whole::{Plan, Quote},
    },
    error::{Error, Result},
    export::{
        csv, dxf,
        format::Format,
        html,
        libraries::{self, ToolSet},
        part_file,
        render::{program_files, refuse_measured_table},
        rendered::Rendered,
    },
    files,
    post::Program,
    report::{self, Notation, Table},
    text,
};

/// Everything that an export may show.
pub struct Sheet<'a> {
    pub name: &'a str,
    /// Who saved it and when, its note, and what has changed since.
    pub remarks: Vec<String>,
    pub plan: &'a Plan,
    pub quotes: &'a [Quote],
    pub notation: &'a Notation,
}

impl Sheet<'_> {
    /// What comes before the setups, each setup, and the quote.
    fn sections(&self) -> [Vec<Table>; 3] {
        let Self { plan, notation, .. } = *self;
        let mut heading = vec![report::whole::heading(plan, notation)];
        heading.extend(self.remarks.iter().cloned());
        heading.push(format!(
            "Each part runs {}.",
            text::duration(plan.quote.minutes_each)
        ));
        [
            vec![
                Table::of_notes(format!("Setup sheet: {}", self.name), heading),
                report::whole::tools(plan, notation),
                report::whole::left(plan, notation),
                Table::of_notes(
                    "Assumed, or to be checked",
                    report::whole::operator_warnings(plan),
                ),
                report::whole::tabs(plan, notation),
            ],
            plan.setups
                .iter()
                .map(|setup| report::whole::operations(plan, setup, notation))
                .collect(),
            vec![
                report::whole::quotes(plan, self.quotes, notation),
                report::whole::costs(plan, notation),
            ],
        ]
    }

    pub fn tables(&self) -> Vec<Table> {
        self.sections().concat()
    }

    /// The file at this path, and any that go with it.
    pub fn render(&self, path: &Path, format: Format) -> Result<Rendered> {
        refuse_measured_table(path, format)?;
        let plan = self.plan;
        let tools = ToolSet {
            name: self.name,
            part: &plan.batch.name,
            tools: &plan.tools,
            settings: &plan.settings,
            placement: plan.placement,
        };
        let contents: Vec<u8> = match format {
            Format::Html => self.page().into(),
            Format::Txt => Table::to_text(&self.tables()).into(),
            Format::Csv => csv::rows(&tools)?,
            Format::Dxf => dxf::drawing(&layers::of(plan)).into(),
            Format::Svg => picture::drawing(self.name, plan).into(),
            Format::Tbl => libraries::linuxcnc(&tools).into(),
            Format::Fctl => return Ok(libraries::freecad(&tools, path)),
            Format::Tools => libraries::fusion(&tools)?,
            Format::Ngc => return self.programs(path, Dialect::LinuxCnc),
            Format::Grbl => return self.programs(path, Dialect::Grbl),
            Format::Fanuc => return self.programs(path, Dialect::Fanuc),
            Format::Nc => return self.programs(path, plan.settings.machine.dialect),
            Format::Toml => part_file::toml(&plan.batch).into(),
            Format::Json => part_file::json(&plan.batch).into(),
        };
        Ok(Rendered::file(path, contents))
    }

    /// Each setup and the quote start a page of their own.
    fn page(&self) -> String {
        let [opening, setups, quote] = self.sections();
        let mut body = html::section(&opening[0], "h1") + &html::sections(&opening[1..]);
        for (setup, mut table) in self.plan.setups.iter().zip(setups) {
            let heading = Table::of_notes(
                mem::replace(&mut table.title, "Operations".into()),
                mem::take(&mut table.notes),
            );
            let figure = html::figure(
                &picture::of_setup(self.plan, setup),
                picture::keys(self.plan, setup, self.notation.unit),
            );
            body += &html::new_page(
                &(html::section(&heading, "h2") + &figure + &html::sections(&[table])),
            );
        }
        body += &html::new_page(&html::sections(&quote));
        html::document(&opening[0].title, &body)
    }

    fn programs(&self, path: &Path, dialect: Dialect) -> Result<Rendered> {
        let setups = &self.plan.setups;
        if setups.iter().all(|setup| setup.operations.is_empty()) {
            let why = self
                .plan
                .left
                .first()
                .map_or("Choose others", |first| first.reason.trim_end_matches('.'));
            return Err(Error::new("no tool cuts anything, so there is no program").fix(why));
        }
        let mut rendered = Rendered::default();
        for (index, setup) in setups
            .iter()
            .enumerate()
            .filter(|(_, setup)| !setup.operations.is_empty())
        {
            let program = Program::whole(self.plan, setup, self.name, dialect)?;
            rendered.add(program_files(
                program,
                &Self::program_path(path, index, setups.len()),
            ));
        }
        Ok(rendered)
    }

    /// Where the program of one of so many setups is written.
    pub fn program_path(named: &Path, setup: usize, setups: usize) -> PathBuf {
        if setups > 1 {
            files::with_suffix(named, &format!("-{}", setup + 1))
        } else {
            named.into()
        }
    }
}

//! `crib` and `export`: the commands that work on saved combinations.

use std::path::Path;

use serde_json::{Value, json};

use super::{
    Context,
    args::{CribCommand, ExportArgs},
    json,
    output::Answer,
};
use crate::{
    crib::Saved,
    error::{Error, Result},
    export::{Format, ProgramOptions, Setup},
    plan::Problem,
    reach::{Caches, Unwatched},
    text,
};

impl Context {
    pub(super) fn crib(&self, command: CribCommand) -> Result<Answer> {
        let crib = &self.crib;
        Ok(match command {
            CribCommand::List { words } => self.list(&words.join(" "))?,
            CribCommand::Show { name } => self.reopen(&name, ProgramOptions::default(), |saved, setup| {
                let json = json::joined(json::saved(saved), json::plan(setup.problem, setup.plan));
                Ok(Answer::tables(&setup.tables(), json))
            })?,
            CribCommand::Remove { name } => {
                crib.remove::<Saved>(&name)?;
                Answer::said(
                    &format!("Removed \"{name}\". `millpick crib restore` undoes that."),
                    json!({"removed": name}),
                )
            }
            CribCommand::Restore { name } => {
                crib.restore::<Saved>(&name)?;
                Answer::said(&format!("Restored \"{name}\"."), json!({"restored": name}))
            }
            CribCommand::Rename { name, new_name } => {
                crib.update(&name, |saved: &mut Saved| saved.name = new_name.trim().into())
                    .map_err(Error::without_force)?;
                Answer::said(&format!("Renamed \"{name}\" to \"{new_name}\"."), json!({"renamed": new_name}))
            }
            CribCommand::Export { file } => crib.export(&file, self.existing).map(|()| wrote(&[file]))?,
            CribCommand::Import { file } => {
                let tally = crib.import(&file, self.existing)?;
                Answer::said(&tally.summary(), json!(tally)).warning(tally.warnings())
            }
        })
    }

    fn list(&self, search: &str) -> Result<Answer> {
        let (mut all, tools) = (self.crib.list::<Saved>()?, self.crib.list()?);
        all.retain(|saved| saved.matches(search));
        let mut table = Saved::table(&all, &self.config.notation);
        if all.is_empty() {
            table.notes.push(format!(
                "There are none{} in {}.",
                if search.is_empty() { "" } else { " like that" },
                self.crib.path().display()
            ));
        }
        let notices = all
            .iter()
            .flat_map(|saved| saved.notices(&tools).into_iter().map(|notice| format!("{}: {notice}", saved.name)));
        Ok(Answer::tables(&[table], json!({"combinations": all.iter().map(json::saved).collect::<Value>()}))
            .warning(notices.collect()))
    }

    pub(super) fn export(&self, name: &str, output: &Path, args: &ExportArgs) -> Result<Answer> {
        let is_printed = output == Path::new("-");
        let format = args.format.or(is_printed.then_some(Format::Txt)).map_or_else(|| Format::of(output), Ok)?;
        self.crib.refuse_as_target(output)?;
        self.reopen(name, args.options(), |_, setup| {
            if !is_printed {
                return Ok(wrote(&setup.write(output, format, self.existing)?));
            }
            match &setup.render(output, format)?[..] {
                [(_, bytes)] if format != Format::Tools => Ok(Answer::text(String::from_utf8_lossy(bytes).into())),
                _ => Err(Error::new("this export is not one text file").fix("Name a file with -o")),
            }
        })
    }

    /// The answer also gets the combination's warnings.
    pub(super) fn reopen(
        &self,
        name: &str,
        options: ProgramOptions,
        answer: impl FnOnce(&Saved, &Setup) -> Result<Answer>,
    ) -> Result<Answer> {
        let (saved, crib_tools, notation) = (self.crib.get::<Saved>(name)?, self.crib.list()?, &self.config.notation);
        let ((job, tools), mut caches) = (saved.open()?, Caches::default());
        let problem = &Problem::for_review(job, notation.unit, &mut caches)?;
        problem.check_choice(&tools)?;
        let plan = &problem.plan(&tools);
        let regions = &problem.regions(plan, &mut caches, &Unwatched).ok_or_else(Error::cancelled)?;
        let setup =
            Setup { name: &saved.name, remarks: saved.remarks(&crib_tools), problem, plan, regions, notation, options };
        let unfinished = text::listed(plan.unfinished.iter().map(|each| &problem.job.part.pockets()[each.pocket].name));
        let warnings = [saved.notices(&crib_tools), setup.warnings(), text::findings([("Unfinished", unfinished)])];
        Ok(answer(&saved, &setup)?.warning(warnings.concat()))
    }
}

pub fn wrote(paths: &[std::path::PathBuf]) -> Answer {
    let paths: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
    Answer::said(&format!("Wrote {}.", text::listed(&paths)), json!({"files": paths}))
}

//! `machines`, `materials` and `calibrate`.

use serde_json::json;

use super::{Context, args::ProfileCommand, output::Answer};
use crate::{
    crib::Record,
    error::{Error, Result},
    export::ProgramOptions,
    files::Existing,
    report::lists,
    shop::{Machine, Profile},
    units,
};

impl Context {
    pub(super) fn profiles<P: Profile + Record>(&self, change: Option<ProfileCommand>) -> Result<Answer> {
        let all = self.crib.profiles::<P>()?;
        match change {
            Some(ProfileCommand::Set { name, figures, from }) => {
                let mut profile = P::find(&all, from.as_ref().unwrap_or(&name)).map_err(|error| {
                    if from.is_none() { error.fix("To add one, name another to start from with --from") } else { error }
                })?;
                if from.is_some() {
                    profile.rename(name.trim());
                }
                for typed in &figures {
                    let (key, value) = typed
                        .split_once('=')
                        .ok_or_else(|| Error::new(format!("\"{typed}\" has no value")).fix("Write it like rate=90"))?;
                    P::figure(key.trim())?.set(&mut profile, value).map_err(|error| error.at(key))?;
                }
                profile.check()?;
                self.crib.put(&profile, if from.is_some() { self.existing } else { Existing::Replace })?;
            }
            Some(ProfileCommand::Remove { name }) => self.crib.remove::<P>(P::find(&all, &name)?.name())?,
            None => {}
        }
        let all = self.crib.profiles::<P>()?;
        Ok(Answer::tables(&[lists::profile_table(&all)], json!({P::TABLE: all})))
    }

    pub(super) fn calibrate(&self, name: &str, minutes: &str) -> Result<Answer> {
        let measured = units::parse_number(minutes).map_err(|error| error.at("--minutes"))?;
        self.reopen(name, ProgramOptions::default(), |_, setup| {
            let then = &setup.problem.job.settings.machine;
            let now = self.crib.profiles::<Machine>()?.into_iter().find(|machine| machine.name == then.name);
            let machine = Machine {
                correction: setup.problem.correction_for(setup.plan, measured)?,
                ..now.unwrap_or(then.clone())
            };
            self.crib.put(&machine, Existing::Replace)?;
            let sentence = format!(
                "Cutting and moving times on \"{}\" are now multiplied by {}.",
                machine.name, machine.correction
            );
            Ok(Answer::said(&sentence, json!({"machine": machine.name, "correction": machine.correction})))
        })
    }
}

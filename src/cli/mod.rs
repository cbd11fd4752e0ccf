//! The command line.

mod args;
mod crib;
mod extras;
mod job;
mod json;
mod output;
mod profiles;
mod solve;
mod tools;

use std::{io::IsTerminal, process::ExitCode};

use clap::{CommandFactory, FromArgMatches, error::ErrorKind, parser::ValueSource};

use args::{Cli, Command, WorkbenchArgs};
use output::Answer;

use crate::{
    config::Config,
    crib::Crib,
    error::{Error, Result},
    files::Existing,
    import::{self, Reading},
    samples,
    shop::{Machine, Material},
    tui,
};

/// What every command works with.
struct Context {
    config: Config,
    crib: Crib,
    existing: Existing,
}

/// Runs the `millpick` program with the process's arguments.
pub fn run() -> ExitCode {
    let cli = match parse() {
        Ok(cli) => cli,
        Err(error) => return output::usage(&error),
    };
    let as_json = cli.json;
    output::finish(answer(cli), as_json)
}

fn parse() -> std::result::Result<Cli, clap::Error> {
    let mut command = Cli::command();
    let matches = command.try_get_matches_from_mut(std::env::args_os())?;
    let is_given = |arg: &&clap::Arg| {
        !arg.is_global_set() && matches.value_source(arg.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    let misplaced = matches.subcommand_name().zip(Cli::command().get_arguments().find(is_given).cloned());
    if let Some((name, arg)) = misplaced {
        // Before the command it would be the workbench's, and be lost without a word.
        let shown = arg.get_long().map_or_else(|| "PART".into(), |long| format!("--{long}"));
        return Err(command.error(ErrorKind::ArgumentConflict, format!("put {shown} after \"{name}\"")));
    }
    Cli::from_arg_matches(&matches)
}

fn answer(cli: Cli) -> Result<Answer> {
    let config = Config::load(cli.config.as_deref())?;
    let context = Context { config, crib: Crib::at(cli.crib)?, existing: Existing::replace_if(cli.force) };
    match cli.command {
        None => context.workbench(cli.workbench, cli.json),
        Some(Command::Solve(args)) => context.solve(&args),
        Some(Command::Inspect { part, job }) => context.inspect(part, &job),
        Some(Command::Buy { parts, catalogue, job }) => context.buy(&parts, &catalogue, &job),
        Some(Command::Tools(command)) => context.tools(command),
        Some(Command::Crib(command)) => context.crib(command),
        Some(Command::Export { name, output, options }) => context.export(&name, &output, &options),
        Some(Command::Machines { change }) => context.profiles::<Machine>(change),
        Some(Command::Materials { change }) => context.profiles::<Material>(change),
        Some(Command::Calibrate { name, minutes }) => context.calibrate(&name, &minutes),
        Some(Command::Samples { folder }) => extras::samples(folder.as_deref(), context.existing),
        Some(Command::Config) => Ok(extras::config(&context)),
        Some(Command::Completions { shell }) => Ok(extras::completions(shell)),
        Some(Command::Man { folder }) => extras::man(folder.as_deref(), context.existing),
    }
}

impl Context {
    fn workbench(mut self, args: WorkbenchArgs, as_json: bool) -> Result<Answer> {
        let has_terminal = std::io::stdin().is_terminal() && std::io::stdout().is_terminal();
        if as_json || !has_terminal || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
            let cause = if as_json { "the workbench prints no JSON" } else { "the workbench needs a terminal" };
            return Err(
                Error::new(cause).fix("In a script or a pipe, use `millpick solve PART`. Over SSH, use `ssh -t`")
            );
        }
        self.config.theme = args.theme.unwrap_or(self.config.theme);
        self.config.glyphs = args.glyphs.unwrap_or(self.config.glyphs);
        let parts = if args.parts.is_empty() { vec![samples::FIRST_PART.into()] } else { args.parts };
        let options = self.read_options(&args.job.reading)?;
        let (path, bytes) = samples::read(&parts[0])?;
        let Reading { part, survey } = import::survey_part(&path, &bytes, &options);
        let mut drawing = survey.filter(|_| parts.len() == 1).map(|survey| tui::Drawing {
            path: parts[0].clone(),
            options,
            survey,
            fault: None,
        });
        let job = match (part, &mut drawing) {
            (Ok(part), _) if parts.len() == 1 => self.job_for(vec![part], &args.job)?,
            // The workbench can put right how a drawing is read.
            (Err(fault), Some(drawing)) => {
                drawing.fault = Some(fault);
                self.job_for(vec![samples::read_part(samples::FIRST_PART.as_ref(), &Default::default())?], &args.job)?
            }
            _ => self.job(&parts, &args.job)?,
        };
        let chosen = job::chosen(&job, &args.job)?.map(|tools| job.tools.ids(&tools));
        let farewell = tui::run(tui::Start { config: self.config, crib: self.crib, job, drawing, chosen })?;
        Ok(Answer::text(farewell))
    }
}

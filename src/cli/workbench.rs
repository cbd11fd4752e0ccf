//! Starting the workbench.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use super::{args::WorkbenchArgs, context::Context, job, output::Answer, plan};
use crate::{
    document::{Chosen, Drawing, Work},
    domain::Job,
    error::{Error, Result},
    import::{Facing, ReadOptions, Reading},
    samples,
    store::Drafts,
    tui,
};

const PATIENCE: Duration = Duration::from_millis(700);

impl Context {
    pub(super) fn workbench(&self, args: WorkbenchArgs, as_json: bool) -> Result<Answer> {
        let has_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        if as_json || !has_terminal || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
            let cause = if as_json {
                "the workbench prints no JSON"
            } else {
                "the workbench needs a terminal"
            };
            return Err(Error::new(cause)
                .fix("In a script or a pipe, use `millpick solve PART`. Over SSH, use `ssh -t`"));
        }
        let mut config = self.config.clone();
        config.theme = args.theme.unwrap_or(config.theme);
        config.glyphs = args.glyphs.unwrap_or(config.glyphs);

        let paths: Vec<PathBuf> = if args.parts.is_empty() {
            vec![samples::FIRST_PART.into()]
        } else {
            args.parts
        };
        let options = ReadOptions {
            mesh_facing: Facing::Auto,
            ..self.read_options(&args.job.reading)?
        };
        let mut drawing = None;
        let mut misread = None;
        let mut job = if let [path] = &paths[..] {
            let Reading { batch, survey } = samples::survey(path, &options)?;
            let readings = Drafts::of_user().readings();
            drawing = survey.map(|survey| Drawing::new(path.clone(), options, survey, &readings));
            let batch = match (batch, drawing.take()) {
                (Ok(batch), read) => {
                    drawing = read;
                    batch
                }
                // The workbench can put right how a drawing is read.
                (Err(fault), Some(read)) => {
                    misread = Some((read, fault));
                    samples::read_batch(samples::FIRST_PART.as_ref(), &ReadOptions::default())?
                }
                (Err(fault), None) => return Err(fault),
            };
            let sources = drawing.iter().map(Drawing::source).collect();
            Job {
                sources,
                ..saying_if_slow(|| self.job_for(vec![batch], &args.job))?
            }
        } else {
            saying_if_slow(|| self.job_read_with(&paths, &options, &args.job))?
        };
        plan::choose_for_whole(&mut job, &args.job, &args.whole)?;
        let chosen =
            job::chosen(&job, &args.job)?.map(|tools| Chosen::ByHand(job.tools.ids(&tools)));
        let work = Work {
            drawing,
            chosen: chosen.unwrap_or_default(),
            ..Work::new(job)
        };
        Ok(Answer::text(tui::run(tui::Start {
            config,
            crib: self.crib.clone(),
            work,
            misread,
        })?))
    }
}

/// The workbench needs its tools before it can be drawn, and another program may hold the crib.
fn saying_if_slow<T>(work: impl FnOnce() -> T) -> T {
    let (done, waiting) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                _ = writeln!(
                    io::stderr(),
                    "Waiting for the crib and the job's files. Ctrl-C gives up."
                );
            }
        });
        let value = work();
        drop(done);
        value
    })
}

//! `inspect` and `buy`: the commands that look at a job without planning it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    args::JobArgs,
    context::Context,
    job, json,
    output::{Answer, Progress},
};
use crate::{
    error::{Error, Result},
    planner::{self, buying},
    report::{self, Table},
    samples,
    search_report::{compare, inspect},
    select::{Caches, Problem},
};

impl Context {
    pub(super) fn inspect(&self, part: PathBuf, args: &JobArgs) -> Result<Answer> {
        let notation = self.config.notation.clone();
        let problem = Problem::unsearched(
            self.job(&[part], args)?,
            &mut Caches::default(),
            &Progress::new(),
        )?;
        let mut warnings = planner::problem_warnings(&problem, notation.unit);
        warnings.extend(job::earlier_choices(&problem.job));
        let answer = Answer::of(
            Arc::new(problem),
            move |problem| Table::to_text(&inspect::tables(problem, &notation)),
            json::Inspection::new,
        );
        Ok(answer.warning(warnings))
    }

    /// It answers even where the drawing gives no part, since that is when it is needed most.
    pub(super) fn faces(&self, part: &Path, args: &JobArgs) -> Result<Answer> {
        let reading = samples::survey(part, &self.read_options(&args.reading)?)?;
        let Some(survey) = reading
            .survey
            .filter(|survey| *survey.review != Default::default())
        else {
            reading.batch?;
            return Err(Error::new("only a drawing has faces")
                .fix("Leave --faces out")
                .in_file(part));
        };
        let warnings = reading
            .batch
            .map_or_else(|error| vec![error.to_string()], |batch| batch.warnings());
        let table = report::faces::table(&survey, self.config.notation.unit);
        Ok(
            Answer::tables(&[table], serde_json::json!(json::Faces::new(&survey)))
                .warning(warnings),
        )
    }

    pub(super) fn buy(
        &self,
        parts: &[PathBuf],
        catalogue: &Path,
        args: &JobArgs,
    ) -> Result<Answer> {
        let notation = &self.config.notation;
        let job = self.job(parts, args)?;
        let catalogue = samples::read_tools(catalogue, args.tool_units)?;
        let shopping = buying::shop_for(&job, &catalogue.library, notation.unit, &Progress::new())?;
        let warnings = [shopping.warnings.clone(), catalogue.notices()].concat();
        Ok(Answer::tables(
            &[compare::shopping(&shopping, notation)],
            json::shopping(&shopping),
        )
        .warning(warnings))
    }
}

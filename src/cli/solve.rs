//! `solve`, `inspect` and `buy`: the commands that work on a part.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use serde_json::{Value, json};

use super::{
    Context,
    args::{JobArgs, SolveArgs, Solver},
    job, json,
    output::{Answer, Progress, UNFINISHED},
};
use crate::{
    crib::Saved,
    error::{Error, Result},
    export::{Format, Setup},
    plan::{Plan, Problem, advice::TradeOff, buying, study::PocketStudy},
    reach::{Caches, Unwatched},
    report::{self, Notation, Table, lists},
    search::branch::Shortlist,
    settings::Model,
    text,
    toolpath::{
        self, Toolpaths,
        race::{self, Timed},
    },
};

struct Solution {
    problem: Arc<Problem>,
    plan: Plan,
    /// None if the tools were given.
    solver: Option<Solver>,
    /// The best and the mean of each.
    generations: Vec<[f64; 2]>,
    study: Option<PocketStudy>,
    trade_offs: Shortlist<TradeOff>,
    toolpath_minutes: Option<f64>,
    race: Shortlist<Timed>,
    saved: Option<String>,
    written: Vec<String>,
}

impl Context {
    pub(super) fn solve(&self, args: &SolveArgs) -> Result<Answer> {
        let formats = args.output.iter().map(|path| args.export.format.map_or_else(|| Format::of(path), Ok));
        let formats = formats.collect::<Result<Vec<Format>>>()?;
        let job = self.job(&args.parts, &args.job)?;
        let chosen = job::chosen(&job, &args.job)?;
        if args.solver == Solver::Toolpaths && job.settings.model != Model::Shop {
            return Err(
                Error::new("toolpaths give minutes, which the paper model does not choose by").fix("Add --model shop")
            );
        }
        let problem = Problem::new(job, self.config.notation.unit, &mut Caches::default(), &Progress::new());
        let mut solution = Solution::new(Arc::new(problem.ok_or_else(Error::cancelled)?), chosen, args)?;
        let (problem, plan) = (&solution.problem, &solution.plan);
        let mut warnings = [problem.warnings.as_slice(), &plan.warnings].concat();
        let mut files = Vec::new();
        let wants_toolpaths = args.toolpaths || solution.solver == Some(Solver::Toolpaths);
        if wants_toolpaths || !formats.is_empty() {
            let regions = problem.regions(plan, &mut Caches::default(), &Unwatched).ok_or_else(Error::cancelled)?;
            if wants_toolpaths {
                let toolpaths = Toolpaths::new(problem, plan, &regions, &Unwatched).ok_or_else(Error::cancelled)?;
                toolpath::check(problem, &toolpaths)?;
                solution.toolpath_minutes = Some(toolpaths.minutes(problem, plan));
            }
            let (name, notation) = (args.save.as_ref().unwrap_or(&problem.job.part.name), &self.config.notation);
            let remarks = args.note.iter().map(|note| format!("Note: {note}")).collect();
            let setup =
                Setup { name, remarks, problem, plan, regions: &regions, notation, options: args.export.options() };
            for (path, format) in args.output.iter().zip(formats) {
                self.crib.refuse_as_target(path)?;
                files.extend(setup.render(path, format)?);
            }
            warnings = setup.warnings();
        }
        warnings
            .extend(solution.race.warning("sets to time").into_iter().chain(solution.trade_offs.warning("trade-offs")));
        // The files are staged first, so that a name that is taken in either place leaves both as they were.
        let staged = crate::files::Staged::new(&files, self.existing)?;
        if let Some(name) = &args.save {
            let note = args.note.as_deref().unwrap_or_default();
            self.crib.put(
                &Saved::new(name, note, problem, plan, solution.generations.len().checked_sub(1))?,
                self.existing,
            )?;
            solution.saved = Some(name.trim().into());
        }
        staged.place()?;
        solution.written = files.iter().map(|(path, _)| path.display().to_string()).collect();
        let status = if plan.unfinished.is_empty() { 0 } else { UNFINISHED };
        let (notation, details) = (self.config.notation.clone(), args.details);
        let mut answer =
            Answer::of(solution, move |solution| solution.text(&notation, details), Solution::json).warning(warnings);
        answer.status = status;
        Ok(answer)
    }

    pub(super) fn inspect(&self, part: PathBuf, args: &JobArgs) -> Result<Answer> {
        let notation = self.config.notation.clone();
        let problem = Arc::new(Problem::for_review(self.job(&[part], args)?, notation.unit, &mut Caches::default())?);
        let text = move |problem: &Arc<Problem>| {
            let tables = [
                vec![notation.feature_table(problem)],
                lists::reach_tables(problem),
                vec![notation.role_table(problem)],
            ];
            Table::to_text(&tables.concat())
        };
        let warnings = problem.warnings.clone();
        Ok(Answer::of(problem, text, |problem| json::Inspection(Arc::clone(problem))).warning(warnings))
    }

    pub(super) fn buy(&self, parts: &[PathBuf], catalogue: &Path, args: &JobArgs) -> Result<Answer> {
        let (job, catalogue) = (self.job(parts, args)?, crate::samples::read_tools(catalogue, args.tool_units)?);
        let shopping = buying::shop_for(&job, &catalogue.library, self.config.notation.unit, &Progress::new())?;
        let warnings = [shopping.warnings.clone(), catalogue.notices()].concat();
        Ok(Answer::tables(&[self.config.notation.shopping_table(&shopping)], json::shopping(&shopping))
            .warning(warnings))
    }
}

impl Solution {
    fn new(problem: Arc<Problem>, chosen: Option<Vec<usize>>, args: &SolveArgs) -> Result<Self> {
        let (mut generations, optimum) = (Vec::new(), problem.optimum().map(|best| best.tools.clone()));
        let solver = chosen.is_none().then_some(args.solver);
        let tools = match (chosen, args.solver) {
            (Some(tools), _) => problem.check_choice(&tools).map(|()| Some(tools))?,
            (None, Solver::Exact | Solver::Toolpaths) => optimum,
            (None, Solver::Ga) => {
                let run = problem.evolution().into_iter().flatten();
                let last =
                    run.inspect(|generation| generations.push([generation.best().objective, generation.mean])).last();
                last.map(|generation| generation.best().tools.clone())
            }
        };
        let mut plan = problem.plan(&tools.unwrap_or_default());
        let is_raced = solver == Some(Solver::Toolpaths) || (args.toolpaths && args.study && problem.is_shop());
        let race = if is_raced {
            race::run(&problem, &plan, &Unwatched).ok_or_else(Error::cancelled)?
        } else {
            Shortlist::default()
        };
        if let Some(winner) = race.entries.first().filter(|_| solver == Some(Solver::Toolpaths)) {
            plan = problem.plan(&winner.tools);
        }
        Ok(Self {
            plan,
            study: args.study.then(|| PocketStudy::new(&problem)).flatten(),
            trade_offs: if args.study { problem.trade_offs(&Unwatched) } else { Shortlist::default() },
            toolpath_minutes: None,
            race,
            saved: None,
            written: Vec::new(),
            problem,
            solver,
            generations,
        })
    }

    fn text(&self, notation: &Notation, details: bool) -> String {
        let (problem, plan) = (&*self.problem, &self.plan);
        let title = match self.generations.len() {
            _ if self.solver.is_none() => "The tools given".into(),
            _ if self.solver == Some(Solver::Toolpaths) && !self.race.entries.is_empty() => {
                "The best combination by its toolpaths".into()
            }
            0 => "The best combination".into(),
            count => format!("The best of generation {}, seed {}", count - 1, problem.job.settings.genetic.seed),
        };
        let mut tables = Vec::new();
        if plan.tools.is_empty() {
            tables.push(Table::new(title, &[], []).note("There is none, since no pocket can be planned."));
        } else {
            let objective =
                format!("{} {}", report::objective_name(problem), notation.objective(problem, plan.objective));
            let mut tools = notation.tool_table(problem, plan, &title);
            tools.notes.push(format!("{objective}: {}", problem.standing(plan)));
            tools.notes.push(format!("estimated {}", notation.time_and_cost(plan)));
            tools.notes.extend(
                self.toolpath_minutes
                    .map(|minutes| format!("toolpaths take {} and pass the simulation", text::duration(minutes))),
            );
            tables.extend([
                tools,
                notation.count_table(problem),
                notation.why_table(problem, plan, &problem.alternatives(plan)),
            ]);
        }
        if details {
            tables.extend([
                notation.cutting_table(problem, &plan.tools),
                notation.time_table(problem, plan),
                notation.pocket_table(problem, plan),
            ]);
        }
        tables.extend(self.study.iter().map(|study| notation.study_table(problem, study)));
        tables.push(race::table(problem, plan, &self.race.entries, notation));
        tables
            .extend([notation.trade_off_table(problem, &self.trade_offs.entries), notation.uncut_table(problem, plan)]);
        let saved = self.saved.iter().map(|name| format!("Saved in the crib as \"{name}\"."));
        let notes = saved.chain(self.written.iter().map(|path| format!("Wrote {path}."))).collect();
        tables.push(Table { notes, ..Table::new("Done", &[], []) });
        format!(
            "{}\n\n{}",
            text::printable(&report::headline(&problem.job, notation.unit).join(", ")),
            Table::to_text(&tables)
        )
    }

    fn json(&self) -> Value {
        let (problem, proof) = (&*self.problem, self.problem.proof());
        let timed = |set: &Timed| json!({"tools": problem.job.tools.ids(&set.tools), "minutes": set.estimate, "toolpath_minutes": set.minutes, "toolpath_cost": set.cost});
        let (plan, by_count) = rayon::join(|| json::plan(problem, &self.plan), || json::by_count(problem));
        let search = json!({
            "solver": self.solver.as_ref().map_or_else(|| "given".into(), text::name_of),
            "proven_optimal": problem.is_proven_best(&self.plan),
            "bound": proof.map(|proof| proof.bound),
            "evaluated": proof.map(|proof| proof.evaluated),
            "by_count": by_count,
            "generations": self.generations.iter().map(|[best, mean]| json!({"best": best, "mean": mean})).collect::<Value>(),
            "study": self.study.as_ref().map(|study| json::study(problem, study)),
            "trade_offs": json::trade_offs(problem, &self.trade_offs.entries),
            "toolpath_minutes": self.toolpath_minutes,
            "timed": self.race.entries.iter().map(timed).collect::<Value>(),
            "saved": self.saved,
            "files": self.written,
        });
        json::joined(plan, search)
    }
}

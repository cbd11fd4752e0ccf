//! One setup's program: how it starts, changes tools and ends on each control.

use super::{
    fitness, header,
    route::{Route, Run, Toolpath},
    writer::Writer,
};
use crate::{
    domain::{Coolant, Cooling, Dialect, LoadedTool, Retract, Setup, whole},
    error::Result,
    operations::RoutedPlan,
    text,
    units::Unit,
};

const SPINDLE_SECONDS: u32 = 3;
/// On grbl the top of Z is where the homing switch trips, so a retract stops this far short of it.
const SHORT_OF_SWITCH: f64 = 2.0;
/// A machine that does not know its top retracts this far above its safe height.
const LIFT_WITHOUT_HOME: f64 = 20.0;
const FIRST_FANUC_PROGRAM: usize = 1001;

pub struct Program<'a> {
    route: Route<'a>,
    dialect: Dialect,
    /// What is doubtful about the program, beyond what is about the plan.
    pub warnings: Vec<String>,
}

impl<'a> Program<'a> {
    /// Refuses what the control or the machine cannot run. `name` is what the plan is called, and
    /// `warnings` are those of the check.
    pub fn new(
        plan: &'a RoutedPlan,
        setup: &'a Setup,
        name: &str,
        dialect: Dialect,
        warnings: &[String],
    ) -> Result<Self> {
        let mut program = Self::of(Route::roughing(plan, setup, name, dialect), dialect)?;
        program.warnings.extend_from_slice(warnings);
        Ok(program)
    }

    /// The same for a setup of a whole part, which must have passed its check.
    pub fn whole(
        plan: &'a whole::Plan,
        setup: &'a whole::Setup,
        name: &str,
        dialect: Dialect,
    ) -> Result<Self> {
        Self::of(super::whole::route(plan, setup, name, dialect)?, dialect)
    }

    fn of(route: Route<'a>, dialect: Dialect) -> Result<Self> {
        Ok(Self {
            warnings: fitness::check(&route, dialect)?,
            route,
            dialect,
        })
    }

    pub fn text(&self) -> String {
        self.of_runs(&self.route.runs, None)
    }

    /// For a control that cannot change tools: each tool's number and its own program, in running
    /// order.
    pub fn by_tool(&self) -> Vec<(u32, String)> {
        let runs = &self.route.runs;
        if self.dialect != Dialect::Grbl || runs.len() < 2 {
            return Vec::new();
        }
        let own = |(turn, run): (usize, &Run)| {
            let place = format!(
                "This is file {} of {}, one for each tool. Run them in order.",
                turn + 1,
                runs.len()
            );
            (
                run.tool.number,
                self.of_runs(std::slice::from_ref(run), Some(place)),
            )
        };
        runs.iter().enumerate().map(own).collect()
    }

    fn of_runs(&self, runs: &[Run], remark: Option<String>) -> String {
        let unit = Unit::from(self.route.placement.unit);
        let mut out = Writer::new(self.dialect, unit, self.route.zero);
        if self.dialect == Dialect::Fanuc {
            out.line("%");
            let title = self
                .route
                .title
                .to_uppercase()
                .replace(|c: char| !c.is_ascii_alphanumeric(), " ");
            out.line(&format!(
                "O{} ({title})",
                FIRST_FANUC_PROGRAM + self.route.position
            ));
        }
        for remark in self
            .route
            .remarks
            .iter()
            .chain(&self.warnings)
            .chain(&remark)
        {
            out.comment(remark);
        }
        self.set_modes(&mut out, unit);
        // Until a tool's length is in force, a height above the work could be inside it.
        if self.dialect != Dialect::LinuxCnc || self.route.settings.machine.retract == Retract::Top
        {
            self.retract(&mut out);
        }
        for (turn, run) in runs.iter().enumerate() {
            let loaded = run.tool;
            out.comment(&header::describe(loaded, unit));
            self.change_tool(&mut out, loaded, turn == 0);
            self.cut(&mut out, loaded, &run.paths);
        }
        out.line(if self.dialect == Dialect::Fanuc {
            "M30\n%"
        } else {
            "M2"
        });
        out.text
    }

    fn set_modes(&self, out: &mut Writer, unit: Unit) {
        let units = if unit == Unit::In { "G20" } else { "G21" };
        if self.dialect == Dialect::Fanuc {
            // Fanuc wants the units in a block of their own, and has no G91.1.
            out.line(units);
            out.line("G17 G90 G94 G40 G49 G80");
        } else {
            out.line(&format!("G17 {units} G90 G91.1 G94 G40 G49 G80"));
        }
        out.line(&text::name_of(&self.route.placement.work_offset));
        if self.dialect == Dialect::LinuxCnc {
            // Without a tolerance, LinuxCNC rounds corners by as much as keeps its speed.
            out.line(&format!("G64 P{}", unit.number(0.005)));
        }
    }

    fn retract(&self, out: &mut Writer) {
        let machine = &self.route.settings.machine;
        let block = match (self.dialect, machine.retract) {
            (Dialect::Fanuc, _) => "G91 G28 Z0.\nG90".into(),
            (_, Retract::Work) => format!(
                "G0 Z{}",
                out.number(machine.safe_height + LIFT_WITHOUT_HOME)
            ),
            (Dialect::Grbl, Retract::Top) => {
                format!("G53 G0 Z{}", out.number(machine.top_z - SHORT_OF_SWITCH))
            }
            (Dialect::LinuxCnc, Retract::Top) => format!("G53 G0 Z{}", out.number(machine.top_z)),
        };
        out.line(&block);
    }

    /// After a change by hand the tool may be touching the stock, so it is lifted again before the
    /// spindle starts.
    fn change_tool(&self, out: &mut Writer, loaded: &LoadedTool, is_first: bool) {
        let number = loaded.number;
        match self.dialect {
            Dialect::Fanuc => out.line(&format!("T{number} M6")),
            Dialect::LinuxCnc => {
                out.line(&format!("T{number} M6"));
                out.line(&format!("G43 H{number}"));
                self.retract(out);
            }
            Dialect::Grbl if is_first => {
                out.comment(&format!(
                    "Before the start, fit tool {number} and set Z0 to the top of the stock."
                ));
            }
            Dialect::Grbl => {
                out.comment(&format!(
                    "grbl cannot set Z0 while it is paused. Resume with tool {number} only if your sender has measured it. \
                     Otherwise stop, and run that tool's own file."
                ));
                out.line("M0");
                self.retract(out);
            }
        }
    }

    fn cut(&self, out: &mut Writer, loaded: &LoadedTool, paths: &[Toolpath]) {
        out.line(&format!("S{:.0} M3", loaded.cutting.rpm));
        let descent = if self.dialect == Dialect::Fanuc {
            format!("G43 H{}", loaded.number)
        } else {
            // Fanuc waits for the spindle by itself.
            out.line(&format!("G4 P{SPINDLE_SECONDS}"));
            "G0".into()
        };
        let coolant = self.coolant();
        for (turn, path) in paths.iter().enumerate() {
            out.comment(&path.comment);
            if let (0, Some(first)) = (turn, path.moves.first()) {
                out.approach(first.to, &descent);
                coolant.inspect(|code| out.line(code));
            }
            // grbl has no cycles.
            match path
                .cycle
                .filter(|_| self.dialect != Dialect::Grbl)
                .zip(path.moves.first())
            {
                Some((cycle, above)) => out.cycle(above.to, cycle),
                None => path.moves.iter().for_each(|step| out.step(step)),
            }
        }
        out.end_cycle();
        if coolant.is_some() {
            out.line("M9");
        }
        out.line("M5");
        self.retract(out);
    }

    /// grbl refuses M7 unless it was built for it, and Haas has none.
    fn coolant(&self) -> Option<&'static str> {
        let settings = self.route.settings;
        match (settings.material.cooling, settings.machine.coolant) {
            (Cooling::Dry, _) | (_, Coolant::None) => None,
            (_, Coolant::Mist) if self.dialect == Dialect::LinuxCnc => Some("M7"),
            (_, Coolant::Mist | Coolant::Flood) => Some("M8"),
        }
    }
}

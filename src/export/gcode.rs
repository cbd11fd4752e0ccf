//! G-code for LinuxCNC, and for grbl with manual tool changes.

use super::Setup;
use crate::{
    geometry::{Bounds, Point, Point3},
    model::effort::SAFE_HEIGHT,
    part::Part,
    text,
    toolpath::{Move, Operation, Toolpaths},
    units::Unit,
};

/// grbl's line buffer holds 80 characters.
const COMMENT_WIDTH: usize = 70;
const SPINDLE_SECONDS: u32 = 3;

/// Where X0 Y0 is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Origin {
    /// The part's own X and Y
    #[default]
    Part,
    /// The lower left corner of the stock, or of the pockets if there is no stock
    Corner,
    /// The middle of the same
    #[value(alias = "center")]
    Centre,
}

impl Origin {
    pub(super) fn point(self, part: &Part, member: usize) -> Point {
        let pockets = part.pockets().iter().filter(|pocket| pocket.member == member);
        let bounds =
            pockets.map(|pocket| pocket.region.bounds()).collect::<Bounds>().union(part.stock_of(member).bounds());
        match self {
            Self::Part => part.members()[member].offset,
            Self::Corner => bounds.min,
            Self::Centre => bounds.centre(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ProgramOptions {
    pub origin: Origin,
    /// From 54 to 59.
    pub work_offset: u8,
    pub in_inches: bool,
}

impl Default for ProgramOptions {
    fn default() -> Self {
        Self { origin: Origin::Part, work_offset: 54, in_inches: false }
    }
}

impl ProgramOptions {
    /// From a work offset like `G55`, and `mm` or `in`.
    pub fn new(origin: Origin, work_offset: &str, unit: &str) -> Self {
        let work_offset = work_offset.trim_start_matches(['G', 'g']).parse().unwrap_or(Self::default().work_offset);
        Self { origin, work_offset, in_inches: unit == "in" }
    }

    pub(super) fn origin_text(&self) -> String {
        let place = match self.origin {
            Origin::Part => "the origin of the part's own drawing",
            Origin::Corner => "the lower left corner of everything drawn",
            Origin::Centre => "the middle of everything drawn",
        };
        format!("Origin G{}: X0 Y0 is {place}, and Z0 is the top of the stock.", self.work_offset)
    }
}

pub fn program(setup: &Setup, toolpaths: &Toolpaths, member: usize, is_grbl: bool) -> String {
    let (job, options) = (&setup.problem.job, setup.options);
    let unit = if options.in_inches { Unit::In } else { Unit::Mm };
    let origin = options.origin.point(&job.part, member);
    let mut out = Writer { text: String::new(), unit, origin, at: Point3::NAN, feed: 0.0, is_grbl };
    let numbers = setup.tool_numbers();
    let number_of = |tool: usize| numbers[setup.plan.place_of(tool)];
    let describe = |tool: usize| {
        let cutter = &job.tools[tool];
        format!(
            "T{}: {}, diameter {}, flutes {} long",
            number_of(tool),
            cutter.id,
            unit.length(cutter.diameter),
            cutter.flute_length_text(unit)
        )
    };

    out.comment(&format!("Roughing by millpick: {}, part {}", setup.name, job.part.members()[member].name));
    out.comment("Prove this program on the machine before use. Clamps are not known to it.");
    out.comment(&options.origin_text());
    out.comment(&format!(
        "Rapids cross {} above the stock. The walls keep {}.",
        unit.length(SAFE_HEIGHT),
        unit.length(job.settings.allowance)
    ));
    toolpaths.runs(&job.part, member).for_each(|run| out.comment(&describe(run[0].tool)));
    let unfinished = text::listed(setup.plan.unfinished.iter().map(|each| &job.part.pockets()[each.pocket].name));
    text::findings([("Unfinished", unfinished)])
        .iter()
        .chain(&setup.warnings())
        .for_each(|warning| out.comment(warning));
    out.line(&format!("G17 {} G90 G91.1 G94 G40 G49 G80", if options.in_inches { "G20" } else { "G21" }));
    out.line(&format!("G{}", options.work_offset));
    if !is_grbl {
        // Without a tolerance, LinuxCNC rounds corners by as much as keeps its speed.
        out.line(&format!("G64 P{}", unit.number(0.005)));
    }
    for run in toolpaths.runs(&job.part, member) {
        out.comment(&describe(run[0].tool));
        out.change_tool(number_of(run[0].tool), setup.problem.cutting[run[0].tool].rpm);
        for operation in run {
            out.comment(&format!("Pocket {}", job.part.pockets()[operation.pocket].name));
            out.operation(operation);
        }
        out.line("M5");
    }
    out.line("M2");
    out.text
}

struct Writer {
    text: String,
    unit: Unit,
    origin: Point,
    /// Not a number after a tool change, when the position is unknown.
    at: Point3,
    feed: f64,
    is_grbl: bool,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    /// Each line starts with a dash, since LinuxCNC acts on comments that start with MSG, PROBEOPEN and the like.
    /// grbl acts on `!`, `?`, `~` and every byte beyond ASCII wherever they stand.
    fn comment(&mut self, words: &str) {
        let plain = |c: char| match c {
            '(' => '[',
            ')' => ']',
            'Ø' => 'D',
            '×' => 'x',
            _ if c.is_ascii_alphanumeric() || " .,:-+=/<>'\"*&[]".contains(c) => c,
            _ => '_',
        };
        for line in text::wrap(&words.replace('~', "about ").chars().map(plain).collect::<String>(), COMMENT_WIDTH) {
            self.line(&format!("(- {line})"));
        }
    }

    fn number(&self, millimetres: f64) -> String {
        text::trimmed(millimetres / self.unit.millimetres(), if self.unit == Unit::In { 5 } else { 4 })
    }

    fn change_tool(&mut self, number: u32, rpm: f64) {
        if self.is_grbl {
            self.line("M5");
            self.comment(&format!("Fit tool {number}, set Z0 to the top of the stock, and resume."));
            self.line("M0");
        } else {
            self.line(&format!("T{number} M6"));
            self.line(&format!("G43 H{number}"));
        }
        self.line(&format!("S{rpm:.0} M3"));
        self.line(&format!("G4 P{SPINDLE_SECONDS}"));
        (self.at, self.feed) = (Point3::NAN, 0.0);
    }

    fn operation(&mut self, operation: &Operation) {
        if let (true, Some(first)) = (self.at.is_nan(), operation.moves.first()) {
            // Z goes first, since after a change by hand the tool may be touching the stock.
            let (lift, place) = (format!("G0 Z{}", self.number(first.to.z)), first.to.truncate() - self.origin);
            let across = format!("G0 X{} Y{}", self.number(place.x), self.number(place.y));
            self.line(&lift);
            self.line(&across);
            self.at = first.to;
        }
        operation.moves.iter().for_each(|step| self.step(step));
    }

    fn step(&mut self, step: &Move) {
        let circle = step.edge(self.at).circle;
        let (to, from) = (step.to - self.origin.extend(0.0), self.at - self.origin.extend(0.0));
        let mut words = String::new();
        for (axis, to, from) in [('X', to.x, from.x), ('Y', to.y, from.y), ('Z', to.z, from.z)] {
            if self.number(to) != self.number(from) || (circle.is_some() && axis != 'Z') {
                words += &format!(" {axis}{}", self.number(to));
            }
        }
        if words.is_empty() {
            return;
        }
        if let Some(spoke) = circle.map(|circle| circle.centre - self.at.truncate()) {
            words += &format!(" I{} J{}", self.number(spoke.x), self.number(spoke.y));
        }
        if let Some(feed) = step.feed.filter(|&feed| feed != self.feed) {
            words += &format!(" F{}", text::trimmed((feed / self.unit.millimetres()).max(0.01), 2));
            self.feed = feed;
        }
        let code = match (step.feed, circle) {
            (None, _) => "G0",
            (_, None) => "G1",
            _ if step.bulge < 0.0 => "G2",
            _ => "G3",
        };
        self.line(&format!("{code}{words}"));
        self.at = step.to;
    }
}

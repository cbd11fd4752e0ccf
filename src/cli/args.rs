//! The commands and their flags.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Args, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::{
    config::Glyphs,
    domain::{
        Goal, Model, Origin, PARAMETERS, Parameter, Placement, ProgramUnit, Settings, WorkOffset,
        whole::{Hold, Openings},
    },
    export::Format,
    import::{Facing, Outline},
    units::Unit,
};

/// Picks the best set of end mills for roughing a part's 2.5D pockets.
///
/// With no command it opens the workbench. Exit status: 0 done; 1 error; 2 wrong usage; 3 a plan
/// was printed, but some features are unfinished.
#[derive(Parser)]
#[command(name = "millpick", version, max_term_width = 110)]
#[command(override_usage = "millpick [PART]... [OPTIONS]\n       millpick <COMMAND> [OPTIONS]")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The crib [default: in the user's data directory]
    #[arg(long, global = true, env = "MILLPICK_CRIB", value_name = "FILE")]
    pub crib: Option<PathBuf>,
    /// The config file [default: in the user's config directory]
    #[arg(long, global = true, env = "MILLPICK_CONFIG", value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Replace a file or a crib entry of the same name
    #[arg(long, global = true)]
    pub force: bool,
    #[command(flatten)]
    pub workbench: WorkbenchArgs,
}

#[derive(Args)]
pub struct WorkbenchArgs {
    /// A part file, STEP, DXF, SVG or STL, or several to cut with one set of tools [default:
    /// sample:bracket]
    #[arg(value_name = "PART")]
    pub parts: Vec<PathBuf>,
    /// A built-in theme, or one in the config directory's themes folder
    #[arg(long, value_name = "NAME")]
    pub theme: Option<String>,
    /// What the preview is drawn with
    #[arg(long)]
    pub glyphs: Option<Glyphs>,
    #[command(flatten)]
    pub job: JobArgs,
    #[command(flatten)]
    pub whole: WholeArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Plan whole parts: every setup, operation and tool, with minutes and price for each
    Plan(Box<PlanArgs>),
    /// Print the best combination for roughing the pockets
    Solve(Box<SolveArgs>),
    /// List a part's sub-features, each tool's reach, and the tool sets
    Inspect {
        /// A part file, STEP, DXF, SVG or STL
        part: PathBuf,
        /// List a drawing's faces with their roles and places, and nothing else
        #[arg(long)]
        faces: bool,
        #[command(flatten)]
        job: Box<JobArgs>,
    },
    /// Show a tool library, or keep one in the crib
    #[command(subcommand)]
    Tools(ToolsCommand),
    /// The saved combinations, and the crib as a whole
    #[command(subcommand)]
    Crib(CribCommand),
    /// Write a saved combination as a setup sheet, a drawing, a tool library or G-code
    Export {
        /// The combination
        name: String,
        /// The file to write, or - for standard output
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        options: ExportArgs,
    },
    /// Say which tools of a vendor's catalogue would save most on a job
    Buy {
        /// The parts of the job
        #[arg(value_name = "PART", required = true)]
        parts: Vec<PathBuf>,
        /// The tools for sale, in any library format
        #[arg(long, alias = "catalog", value_name = "FILE")]
        catalogue: PathBuf,
        /// For making the whole parts, as `plan` does. Any of its flags below says so too
        #[arg(long, visible_alias = "plan")]
        whole: bool,
        #[command(flatten)]
        job: Box<JobArgs>,
        #[command(flatten)]
        choices: WholeArgs,
    },
    /// List the machines, or change one
    Machines {
        #[command(subcommand)]
        change: Option<ProfileCommand>,
    },
    /// List the materials, or change one
    Materials {
        #[command(subcommand)]
        change: Option<ProfileCommand>,
    },
    /// Correct a machine's estimates from one measured run of a saved combination
    Calibrate {
        /// The combination
        name: String,
        /// From cycle start to end for one of each part, with tool changes and without setting up
        #[arg(long)]
        minutes: String,
    },
    /// List the built-in samples, or write them into a folder
    Samples {
        /// Where to write them
        folder: Option<PathBuf>,
    },
    /// Print a config file with every default, and say where it goes
    Config,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page, or write one for each command into a folder
    Man {
        /// Where to write them
        folder: Option<PathBuf>,
    },
}

#[derive(Subcommand)]
pub enum ToolsCommand {
    /// A library as it is understood; with no file, the crib's
    Show {
        /// The library
        file: Option<PathBuf>,
        #[command(flatten)]
        units: ToolUnits,
    },
    /// Add a library to the crib
    Import {
        /// The library
        file: PathBuf,
        #[command(flatten)]
        units: ToolUnits,
    },
    /// Note that tools of the crib are in a machine, so that a plan loads them for free
    Load {
        /// The tools
        #[arg(value_name = "ID,ID", required = true)]
        ids: Vec<String>,
        /// One of `millpick machines` [default: the usual one]
        #[arg(long, value_name = "NAME")]
        machine: Option<String>,
    },
    /// Note that tools are no longer in a machine
    Unload {
        /// The tools
        #[arg(value_name = "ID,ID", required_unless_present = "all")]
        ids: Vec<String>,
        /// All of them
        #[arg(long, conflicts_with = "ids")]
        all: bool,
    },
    /// Take a tool out of the crib
    Remove {
        /// The tool
        id: String,
    },
    /// Undo the last removal or change of a tool
    Restore {
        /// The tool
        id: String,
    },
}

#[derive(Args)]
pub struct ToolUnits {
    /// The unit of a library that states none
    #[arg(long, visible_alias = "units", value_name = "UNIT")]
    pub tool_units: Option<Unit>,
}

#[derive(Subcommand)]
pub enum CribCommand {
    /// List the combinations
    List {
        /// Only those with all these words in their name, part, tools, author or note
        words: Vec<String>,
    },
    /// Print a combination's setup sheet
    Show {
        /// The combination
        name: String,
    },
    /// Remove a combination
    Remove {
        /// The combination
        name: String,
    },
    /// Undo the last removal or replacement of a combination
    Restore {
        /// The combination
        name: String,
    },
    /// Rename a combination
    Rename {
        /// The combination
        name: String,
        /// What to call it
        new_name: String,
    },
    /// Write the whole crib as JSON
    Export {
        /// The file to write, or - for standard output
        file: PathBuf,
    },
    /// Add what an export holds to the crib
    Import {
        /// The file to read
        file: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum ProfileCommand {
    /// Change figures, or add a profile, and keep it in the crib
    Set {
        /// The profile
        name: String,
        /// Such as rate=90
        #[arg(value_name = "FIGURE=VALUE")]
        figures: Vec<String>,
        /// Start as a copy of this one
        #[arg(long, value_name = "NAME")]
        from: Option<String>,
    },
    /// Remove a profile from the crib. A built-in one goes back to its own figures
    Remove {
        /// The profile
        name: String,
    },
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Solver {
    /// The proven optimum
    #[default]
    Exact,
    /// The genetic algorithm
    Ga,
    /// Of the shop model's ten best sets, the best by its toolpaths
    Toolpaths,
}

#[derive(Args)]
pub struct SolveArgs {
    /// A part file, STEP, DXF, SVG or STL, or several to cut with one set of tools
    #[arg(value_name = "PART", required = true)]
    pub parts: Vec<PathBuf>,
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    pub solver: Solver,
    /// Save the result in the crib
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    /// A note to save with it
    #[arg(long, value_name = "TEXT", requires = "save")]
    pub note: Option<String>,
    /// Also print cutting data, minutes by tool, and each pocket
    #[arg(long)]
    pub details: bool,
    /// Also compare each pocket's own best set with the part's and, in the shop model, time with
    /// cost
    #[arg(long)]
    pub study: bool,
    /// Also make the toolpaths, simulate them, and give their time. With --study in the shop model,
    /// time the ten best too
    #[arg(long)]
    pub toolpaths: bool,
    /// Export the result, as `export` would, or print it with -; may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub job: JobArgs,
    #[command(flatten)]
    pub export: ExportArgs,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum PlanSolver {
    /// The proven optimum
    #[default]
    Exact,
    /// The genetic algorithm
    Ga,
}

#[derive(Args)]
#[command(
    after_help = "A whole plan is always priced in minutes and money. --count is the most tools in all, and by \
                        default the machine's magazine. The paper model's settings have no effect."
)]
pub struct PlanArgs {
    /// A STEP, STL, DXF, SVG or part file, or several to make with one set of tools
    #[arg(value_name = "PART", required = true)]
    pub parts: Vec<PathBuf>,
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    pub solver: PlanSolver,
    /// Save the plan in the crib
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    /// A note to save with it
    #[arg(long, value_name = "TEXT", requires = "save")]
    pub note: Option<String>,
    /// Also print the tools, each setup's instructions and operations, the tabs, and the costs
    #[arg(long)]
    pub details: bool,
    /// Export the plan, as `export` would, or print it with -; may be repeated. G-code gets a file
    /// for each setup
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub whole: WholeArgs,
    #[command(flatten)]
    pub job: JobArgs,
    #[command(flatten)]
    pub export: ExportArgs,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "The whole part")]
pub struct WholeArgs {
    /// XxYxZ as it lies in the first setup, or a margin like +2 [default: a drawn sheet, or else
    /// the part's box with a margin and something to grip]
    #[arg(long, value_name = "SIZE")]
    pub stock: Option<String>,
    /// How the stock is held [default: by the machine and the part]
    #[arg(long, ignore_case = true)]
    pub hold: Option<Hold>,
    /// At most this many setups [default: 2]
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    pub sides: Option<u8>,
    /// In the machine already, so free to load, or none [default: as the crib says]
    #[arg(long, value_name = "ID,ID")]
    pub loaded: Vec<String>,
    /// What becomes of an opening in a sheet
    #[arg(long, value_enum, default_value_t)]
    pub openings: Openings,
    /// Move tab N to the wall nearest to X,Y or, without N=, add one there; may be repeated
    #[arg(long, value_name = "N=X,Y", allow_hyphen_values = true)]
    pub tab: Vec<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Export")]
pub struct ExportArgs {
    /// [default: by the file's extension]
    #[arg(long)]
    pub format: Option<Format>,
    /// Where X0 Y0 is [default: as saved, or else part]
    #[arg(long)]
    origin: Option<Origin>,
    /// The work offset [default: as saved, or else G54]
    #[arg(long, ignore_case = true)]
    work_offset: Option<WorkOffset>,
    /// The G-code's unit [default: as saved, or else mm]
    #[arg(long, value_name = "UNIT")]
    gcode_units: Option<ProgramUnit>,
}

impl ExportArgs {
    /// `usual`, but for what the flags say.
    pub fn placement(&self, usual: Placement) -> Placement {
        Placement {
            origin: self.origin.unwrap_or(usual.origin),
            work_offset: self.work_offset.unwrap_or(usual.work_offset),
            unit: self.gcode_units.unwrap_or(usual.unit),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Job")]
pub struct JobArgs {
    /// Use this library [default: the crib's tools, or a starter set while it has none]
    #[arg(long, value_name = "FILE")]
    pub tools: Option<PathBuf>,
    /// The unit of a library that states none
    #[arg(long, value_name = "UNIT")]
    pub tool_units: Option<Unit>,
    /// How a combination is priced [default: paper]
    #[arg(long)]
    pub model: Option<Model>,
    /// What the shop model makes least [default: cost]
    #[arg(long)]
    pub objective: Option<Goal>,
    /// One of `millpick machines`
    #[arg(long, value_name = "NAME")]
    pub machine: Option<String>,
    /// One of `millpick materials`
    #[arg(long, value_name = "NAME")]
    pub material: Option<String>,
    /// How many of each part, or one number for all
    #[arg(long, value_name = "N,N", value_delimiter = ',')]
    pub quantity: Vec<u32>,
    /// Evaluate this combination
    #[arg(long = "use", value_name = "ID,ID")]
    pub chosen: Vec<String>,
    /// Plan these sub-features
    #[arg(long, value_name = "NAME,NAME")]
    pub only: Vec<String>,
    /// Hold these tools in every combination
    #[arg(long, value_name = "ID,ID")]
    pub pin: Vec<String>,
    /// Keep these tools out
    #[arg(long, value_name = "ID,ID")]
    pub bar: Vec<String>,
    #[command(flatten)]
    pub parameters: ParameterArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Reading a drawing or a solid")]
pub struct ReadArgs {
    /// The depth for layers that give none, or LAYER=MM for some; may be repeated
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub depth: Vec<String>,
    /// The depth of what is cut through [default: as a layer names it, or else as --depth]
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub thickness: Option<String>,
    /// What a layer, or the face at a place, is: LAYER=ROLE or @X,Y=ROLE, with :MM after it for a
    /// depth. A role is sheet, part, pocket, island, through, hole, ignored or auto; may be
    /// repeated
    #[arg(long, value_name = "WHAT=ROLE")]
    pub role: Vec<String>,
    /// Join ends that are up to this far apart [default: 0.1]
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub gap: Option<String>,
    /// Join the open end at this place to the nearest other; may be repeated
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    pub close: Vec<String>,
    /// Read only these layers; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub layers: Vec<String>,
    /// The file's unit, in place of what it says
    #[arg(long, value_name = "UNIT")]
    pub units: Option<Unit>,
    /// What the outermost contours are
    #[arg(long, value_enum, default_value_t)]
    pub outline: Outline,
    /// The side of a solid from which the tool comes. Opposite is across from auto's [default: auto
    /// for STEP and in the workbench, else +z]
    #[arg(long, value_enum, ignore_case = true, allow_hyphen_values = true)]
    pub direction: Option<Facing>,
    /// One body of a file that has several, as `inspect` numbers them [default: all, as a batch]
    #[arg(long, value_name = "N")]
    pub body: Option<usize>,
    /// Round holes up to this diameter are drilled, and start switched off [default: 8]
    #[arg(long, value_name = "MM")]
    pub drill_limit: Option<String>,
}

/// A flag for each of the settings' parameters, as typed.
pub struct ParameterArgs(pub Vec<(&'static Parameter, String)>);

impl Args for ParameterArgs {
    fn augment_args(command: clap::Command) -> clap::Command {
        let defaults = Settings::default();
        command.args(PARAMETERS.iter().map(|parameter| {
            let check = |typed: &str| {
                parameter
                    .set(&mut Settings::default(), typed, Unit::Mm)
                    .map(|()| typed.to_owned())
            };
            Arg::new(parameter.key)
                .long(parameter.key)
                .value_name(if parameter.is_length() { "MM" } else { "N" })
                .allow_negative_numbers(true)
                .value_parser(check)
                .help(format!(
                    "{} [default: {}]",
                    parameter.help,
                    parameter.get(&defaults, Unit::Mm)
                ))
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ParameterArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |parameter: &'static Parameter| {
            Some((parameter, matches.get_one::<String>(parameter.key)?.clone()))
        };
        Ok(Self(PARAMETERS.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

//! What each tab of the whole plan lists.

use crate::{
    domain::whole::{Operation, Plan, Tab},
    planner::whole::Solution,
    report::{self, Notation, Table},
    text,
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Work,
    Tools,
    Quote,
    Left,
    Tabs,
}

/// What a row stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Setup(usize),
    /// Some operations of a setup that are alike, from the first up to the last.
    Operations {
        setup: usize,
        first: usize,
        end: usize,
    },
    Tool(usize),
    Tab {
        setup: usize,
        tab: usize,
    },
    /// A line of text.
    Line(usize),
}

pub struct Row {
    pub item: Item,
    pub left: String,
    pub right: String,
    pub explanation: String,
}

impl View {
    pub const ALL: [Self; 5] = [Self::Work, Self::Tools, Self::Quote, Self::Left, Self::Tabs];

    pub fn title(self) -> &'static str {
        match self {
            Self::Work => "Work",
            Self::Tools => "Tools",
            Self::Quote => "Quote",
            Self::Left => "Left",
            Self::Tabs => "Tabs",
        }
    }

    pub fn has_picture(self) -> bool {
        matches!(self, Self::Work | Self::Tools | Self::Tabs)
    }

    /// Text is wrapped to `columns`.
    pub fn rows(
        self,
        Solution { plan, comparison }: &Solution,
        notation: &Notation,
        columns: usize,
    ) -> Vec<Row> {
        let lines = |tables: &[Table]| {
            let line = |(index, line): (usize, &str)| Row {
                item: Item::Line(index),
                left: line.into(),
                right: String::new(),
                explanation: String::new(),
            };
            Table::to_text_within(tables, columns.max(20))
                .lines()
                .enumerate()
                .map(line)
                .collect()
        };
        match self {
            Self::Work => (0..plan.setups.len())
                .flat_map(|setup| work(plan, setup, notation))
                .collect(),
            Self::Tools => (0..plan.tools.len())
                .map(|turn| tool(plan, turn, notation))
                .collect(),
            Self::Quote => {
                let mut quotes = report::whole::quotes(plan, &comparison.quotes, notation);
                quotes.notes.extend(report::whole::saving(
                    plan,
                    &comparison.each_by_itself,
                    notation,
                ));
                lines(&[quotes, report::whole::costs(plan, notation)])
            }
            Self::Left => lines(&[
                report::whole::left(plan, notation),
                Table::of_notes(
                    "Assumed, or to be checked",
                    report::whole::operator_warnings(plan),
                ),
            ]),
            Self::Tabs => (0..plan.setups.len())
                .flat_map(|setup| tabs(plan, setup, notation))
                .collect(),
        }
    }
}

fn work(plan: &Plan, index: usize, notation: &Notation) -> Vec<Row> {
    let (setup, unit) = (&plan.setups[index], notation.unit);
    let mut rows = vec![Row {
        item: Item::Setup(index),
        left: format!("{}, from {}", setup.name, setup.mounting().direction),
        right: text::grouped(plan.minutes_of(setup), 2),
        explanation: report::whole::instructions(plan, setup, unit).join(" "),
    }];
    let mut first = 0;
    for alike in report::whole::alike(setup, unit) {
        let (loaded, zone) = (&plan.tools[alike[0].tool], setup.zone(&alike[0]));
        let names = text::listed(alike.iter().map(|operation| &setup.zone(operation).name));
        let work = report::whole::work_name(alike[0].work);
        let subject = match alike.len() {
            _ if zone.name == work => String::new(),
            1 => zone.name.clone(),
            count => format!("×{count}"),
        };
        rows.push(Row {
            item: Item::Operations {
                setup: index,
                first,
                end: first + alike.len(),
            },
            left: format!(
                " {} {work} {subject}",
                text::padded(&loaded.tool.id, 4, false)
            ),
            right: text::grouped(alike.iter().map(Operation::minutes).sum(), 2),
            explanation: format!(
                "{}, {}: {work} {names}, {}.",
                loaded.tool.id,
                report::whole::tool_name(loaded, unit),
                report::whole::describe(zone, setup.mounting().surface, unit)
            ),
        });
        first += alike.len();
    }
    rows
}

fn tool(plan: &Plan, turn: usize, notation: &Notation) -> Row {
    let (loaded, unit) = (&plan.tools[turn], notation.unit);
    let place = if plan.is_loaded[turn] {
        "It is in the machine."
    } else {
        "It must be loaded."
    };
    Row {
        item: Item::Tool(turn),
        left: format!(
            "{} {}",
            text::padded(&loaded.tool.id, 4, false),
            report::whole::tool_name(loaded, unit)
        ),
        right: text::grouped(plan.minutes_each_with(loaded), 2),
        explanation: format!(
            "T{}: {:.0} rpm, sticking out {} or more, in {}. {place}",
            loaded.number,
            loaded.cutting.rpm,
            unit.length(loaded.least_stick_out),
            text::counted(loaded.features, "feature")
        ),
    }
}

fn tabs(plan: &Plan, index: usize, notation: &Notation) -> Vec<Row> {
    let (setup, unit) = (&plan.setups[index], notation.unit);
    let mounting = setup.mounting();
    let row = |(position, &(zone, tab)): (usize, &(usize, Tab))| Row {
        item: Item::Tab {
            setup: index,
            tab: position,
        },
        left: format!("{:>2} {}", tab.number, mounting.zones[zone].name),
        right: format!("{}, {}", unit.rough(tab.at.x), unit.rough(tab.at.y)),
        explanation: format!(
            "Tab {} is {} wide and {} high. A click on the picture moves it there.",
            tab.number,
            unit.length(tab.width),
            unit.length(mounting.underside - tab.top)
        ),
    };
    setup.tabs.iter().enumerate().map(row).collect()
}

impl Item {
    /// The one that its picture shows.
    pub fn setup(self, plan: &Plan) -> usize {
        match self {
            Self::Setup(setup) | Self::Operations { setup, .. } | Self::Tab { setup, .. } => setup,
            Self::Tool(turn) => {
                let uses = plan.setups.iter().position(|setup| {
                    setup
                        .operations
                        .iter()
                        .any(|operation| operation.tool == turn)
                });
                uses.unwrap_or(0)
            }
            Self::Line(_) => 0,
        }
    }
}

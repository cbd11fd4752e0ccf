//! The ways in which one zone can be made.

use std::collections::HashSet;

use crate::{
    domain::{
        Effort, Move, Tariff,
        whole::{Mounting, Work, Zone},
    },
    operations::{Bit, Kit, facing, milling::slopes::SlopeSurvey},
};

/// What a way may leave undone. Less of it always wins, whatever it costs.
pub mod shortfall {
    /// A drill with no spot, or an end mill used as a drill.
    pub const POOR_PRACTICE: u32 = 1;
    /// It is added once for any wall that stays, and again beyond a tenth and beyond a half of it.
    pub const PARTLY_MADE: u32 = 4;
    pub const NOT_MADE: u32 = 16;
    /// Other zones count on this one's being gone.
    pub const IMPOSSIBLE: u32 = 10_000;
}

/// Steps are done when they take this share of what a tool of this diameter would.
const ENOUGH_OF_SLOPES: f64 = 0.85;
const FINEST_FOR_SLOPES: f64 = 3.0;
/// Less stock than this, in mm³, is not worth stepping.
const WORTH_STEPPING: f64 = 2.0;

/// One tool's turn in a zone.
#[derive(Debug, Clone, Copy)]
pub struct Action {
    pub work: Work,
    pub tool: usize,
    pub effort: Effort,
}

#[derive(Debug, Clone)]
pub struct Way {
    pub actions: Vec<Action>,
    /// Sorted.
    pub tools: Vec<usize>,
    pub shortfall: u32,
    /// For one part.
    pub price: f64,
}

pub struct Ways<'a> {
    pub kit: &'a Kit,
    pub mounting: &'a Mounting,
    pub index: usize,
    pub tariff: Tariff,
    /// The minutes of getting to a zone.
    pub travel: f64,
    pub found: Vec<Way>,
}

impl<'a> Ways<'a> {
    pub fn zone(&self) -> &'a Zone {
        &self.mounting.zones[self.index]
    }

    pub fn reaches(&self, bit: &Bit, depth: f64) -> bool {
        bit.reaches(depth - self.mounting.surface)
    }

    pub fn timed(&self, work: Work, tool: usize, moves: &[Move]) -> Action {
        Action {
            work,
            tool,
            effort: self.kit.effort_of(&self.kit.bits[tool], moves),
        }
    }

    pub fn add(&mut self, mut actions: Vec<Action>, shortfall: u32) {
        for run in actions.chunk_by_mut(|a, b| a.tool == b.tool) {
            run[0].effort.moving += self.travel;
        }
        let mut tools: Vec<usize> = actions.iter().map(|action| action.tool).collect();
        tools.sort_unstable();
        tools.dedup();
        let price = self
            .tariff
            .price(actions.iter().map(|action| action.effort).sum());
        self.found.push(Way {
            actions,
            tools,
            shortfall,
            price,
        });
    }

    pub fn add_facing(&mut self) {
        for (tool, bit) in self.kit.bits.iter().enumerate() {
            if facing::can_face(self.zone(), bit) {
                let moves = facing::moves(self.zone(), bit, &self.kit.machine);
                self.add(vec![self.timed(Work::Face, tool, &moves)], 0);
            }
        }
    }

    /// It says whether there is enough stock to be worth it.
    pub fn add_stepping(&mut self, survey: &SlopeSurvey) -> bool {
        let (kit, zone) = (self.kit, self.zone());
        let is_usable = |bit: &Bit| {
            bit.tool.reaches(zone.depth - self.mounting.surface) && bit.diameter() <= zone.widest
        };
        let usable: Vec<(usize, f64)> = kit
            .mills()
            .filter(|(_, bit)| is_usable(bit))
            .map(|(mill, bit)| (mill, survey.volume(bit.radius())))
            .collect();
        let fine = usable
            .iter()
            .rfind(|&&(mill, _)| kit.bits[mill].diameter() >= FINEST_FOR_SLOPES)
            .or(usable.first());
        let most = fine.map_or(0.0, |&(_, volume)| volume);
        for &(tool, volume) in usable
            .iter()
            .filter(|&&(_, volume)| volume >= WORTH_STEPPING)
        {
            let effort = survey
                .estimates(kit, zone, &kit.bits[tool], self.mounting.is_on_sheet())
                .into_iter()
                .map(|terrace| kit.estimated(&kit.bits[tool], terrace))
                .sum();
            let shortfall = if volume >= ENOUGH_OF_SLOPES * most {
                0
            } else {
                shortfall::PARTLY_MADE
            };
            self.add(
                vec![Action {
                    work: Work::StepSlopes,
                    tool,
                    effort,
                }],
                shortfall,
            );
        }
        most >= WORTH_STEPPING
    }

    /// The best first, and without those that some of their own tools do as well.
    pub fn worthwhile(self) -> Vec<Way> {
        let mut ways = self.found;
        ways.sort_by(|a, b| {
            a.shortfall
                .cmp(&b.shortfall)
                .then(a.price.total_cmp(&b.price))
                .then(a.tools.len().cmp(&b.tools.len()))
        });
        let mut kept: HashSet<Vec<usize>> = HashSet::new();
        ways.retain(|way| {
            let subset = |bits: usize| -> Vec<usize> {
                way.tools
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| bits >> at & 1 == 1)
                    .map(|(_, &tool)| tool)
                    .collect()
            };
            let is_beaten = (0..1 << way.tools.len()).any(|bits| kept.contains(&subset(bits)));
            !is_beaten && kept.insert(way.tools.clone())
        });
        ways
    }
}

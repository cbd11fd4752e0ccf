//! The ways in which one zone can be made.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use crate::{
    domain::{
        Countersink, Effort, Move, Substance, Tariff, ToolShape,
        whole::{Bore, Cycle, Grip, Mounting, Work, Zone, ZoneKind},
    },
    geometry::Bounds,
    operations::{
        Bit, Kit, boring, drilling, facing,
        milling::{
            Finish,
            estimate::{Estimator, slot_allowance},
            slopes::SlopeSurvey,
        },
        nearest,
    },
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

/// The most end mills that follow each other in one zone.
const LONGEST_CHAIN: usize = 3;
/// Steps are done when they take this share of what a tool of this diameter would.
const ENOUGH_OF_SLOPES: f64 = 0.85;
const FINEST_FOR_SLOPES: f64 = 3.0;
/// Less stock than this, in mm³, is not worth stepping.
const WORTH_STEPPING: f64 = 2.0;

/// A spot drill or a countersink keeps this far from walls that may still have their allowance.
const CLEARANCE: f64 = 0.4;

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
    fn zone(&self) -> &'a Zone {
        &self.mounting.zones[self.index]
    }

    fn reaches(&self, bit: &Bit, depth: f64) -> bool {
        bit.reaches(depth - self.mounting.surface)
    }

    fn timed(&self, work: Work, tool: usize, moves: &[Move]) -> Action {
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

    /// `can_be_milled` says whether any end mill goes to its floor.
    pub fn add_drilling(&mut self, bore: Bore, can_be_milled: bool) {
        let (kit, zone) = (self.kit, self.zone());
        let has_children = self.mounting.zones.iter().any(|other| {
            other.parent == Some(self.index) && !matches!(other.kind, ZoneKind::Countersink(..))
        });
        let cycle = |work: Work, tool: usize, cycle: Cycle| {
            self.timed(
                work,
                tool,
                &drilling::moves(bore.centre, cycle, &kit.machine),
            )
        };
        let spot = |(tool, bit): (usize, &Bit)| {
            let spot = drilling::spot(zone, bore, bit, zone.top)
                .filter(|spot| self.has_room(bit, bore, spot, CLEARANCE))?;
            Some(cycle(Work::Spot, tool, spot))
        };
        let spots: Vec<Action> = kit
            .of_shape(ToolShape::SpotDrill)
            .filter_map(spot)
            .collect();
        // Chips get out where the hole opens into a pocket.
        let pocket = self
            .mounting
            .ancestors(self.index)
            .map(|above| &self.mounting.zones[above])
            .find(|above| above.bore().is_none());
        let mouth = pocket.map_or(self.mounting.surface, |pocket| pocket.depth);
        let mut found = Vec::new();
        for tool in drilling::drills_for(kit, bore.diameter) {
            let bit = &kit.bits[tool];
            let is_whole = drilling::makes_bottom(zone, bore, bit);
            // A point that goes no deeper than a shallow hole's floor leaves most of it.
            let is_useless = !is_whole
                && ((has_children && can_be_milled) || drilling::point_length(bit) > zone.height());
            let drill = drilling::drill(zone, bore, bit, zone.top);
            let has_flutes = bit.tool.flute_length() >= -drill.bottom - mouth - 1e-6;
            let is_long_enough = self.reaches(bit, -drill.bottom)
                || (has_flutes && self.has_room(bit, bore, &drill, 0.0));
            if is_useless || !is_long_enough {
                continue;
            }
            let shortfall = if is_whole { 0 } else { shortfall::PARTLY_MADE };
            let drill = cycle(Work::Drill, tool, drill);
            // A carbide drill is stiff enough to start by itself, and a spot would chip it.
            let wants_spot = kit.material.family.is_metal()
                && bit.tool.substance != Some(Substance::Carbide)
                && !spots.is_empty();
            found.push((
                vec![drill],
                shortfall
                    + if wants_spot {
                        shortfall::POOR_PRACTICE
                    } else {
                        0
                    },
            ));
            found.extend(
                spots
                    .iter()
                    .filter(|_| wants_spot)
                    .map(|&spot| (vec![spot, drill], shortfall)),
            );
        }
        for (actions, shortfall) in found {
            self.add(actions, shortfall);
        }
    }

    pub fn add_countersinking(&mut self, bore: Bore, cone: Countersink) {
        let zone = self.zone();
        let hole = zone
            .parent
            .map(|parent| &self.mounting.zones[parent])
            .filter(|hole| hole.name == zone.name);
        let bottom = hole
            .filter(|hole| !hole.is_through)
            .map_or(f64::INFINITY, |hole| hole.depth);
        for (tool, bit) in self.kit.bits.iter().enumerate() {
            let cycle = drilling::countersink(zone, bore, cone, bit, zone.top);
            if let Some(cycle) = cycle.filter(|cycle| {
                -cycle.bottom <= bottom && self.has_room(bit, bore, cycle, CLEARANCE)
            }) {
                let moves = drilling::moves(bore.centre, cycle, &self.kit.machine);
                self.add(vec![self.timed(Work::Countersink, tool, &moves)], 0);
            }
        }
    }

    /// Whether a tool in a hole clears the jaws, and the walls above.
    fn has_room(&self, bit: &Bit, bore: Bore, cycle: &Cycle, clearance: f64) -> bool {
        let (mounting, zone) = (self.mounting, self.zone());
        let width_at = |depth: f64| match -cycle.bottom - depth {
            height if height > bit.tool.flute_length() => {
                bit.radius().max(bit.tool.shank.unwrap_or(0.0) / 2.0)
            }
            height => bit.tool.radius_at(height),
        };
        if let Grip::Jaws { between, top, .. } = mounting.grip
            && -cycle.bottom > top
            && !between.encloses(Bounds::around(bore.centre, width_at(top)))
        {
            return false;
        }
        let clears = |above: &Zone| {
            let walls = above
                .region
                .shape()
                .rings
                .iter()
                .flat_map(|ring| ring.edges_where(false));
            let mut walls = walls.chain(above.region.obstacles().iter().copied());
            walls.all(|wall| wall.distance_to(bore.centre) >= width_at(above.top) + clearance)
        };
        let mut above = mounting
            .ancestors(self.index)
            .map(|above| &mounting.zones[above])
            .filter(|above| above.name != zone.name);
        bit.tool.holder_clears(-cycle.bottom - mounting.surface) && above.all(clears)
    }

    pub fn add_boring(&mut self, bore: Bore) {
        let (kit, zone) = (self.kit, self.zone());
        let for_point = if bore.point_angle.is_some() && !zone.is_through {
            shortfall::PARTLY_MADE
        } else {
            0
        };
        for (tool, bit) in kit.mills() {
            let is_helix = boring::can_bore(bore, bit);
            if (is_helix || boring::can_plunge(bore, bit)) && self.reaches(bit, zone.depth) {
                let is_poor = !is_helix && kit.material.family.is_metal();
                let moves = boring::moves(zone, bore, bit, zone.top, &kit.machine);
                self.add(
                    vec![self.timed(Work::Bore, tool, &moves)],
                    for_point
                        + if is_poor {
                            2 * shortfall::POOR_PRACTICE
                        } else {
                            0
                        },
                );
            }
        }
    }

    /// Each chain of end mills, the largest first, with whichever of them best finishes the walls.
    pub fn add_clearing(&mut self, estimator: Estimator, follow_ups: &FollowUps) {
        let (kit, zone) = (self.kit, self.zone());
        let rough = if zone.kind == ZoneKind::Profile {
            Work::RoughProfile
        } else {
            Work::RoughPocket
        };
        let mut mills: Vec<(usize, &Finish)> = estimator
            .survey
            .mills
            .iter()
            .map(|(mill, finish)| (*mill, finish))
            .collect();
        // A hole that is little wider than the tool is bored.
        mills.retain(|&(mill, _)| {
            zone.bore()
                .is_none_or(|bore| boring::leaves_core(bore, &kit.bits[mill]))
        });
        let alone = |&(mill, finish): &(usize, &Finish)| {
            let bit = &kit.bits[mill];
            [
                estimator.rough(bit),
                estimator.floor(bit),
                estimator.walls(bit, finish, None),
            ]
        };
        let alone: Vec<[Effort; 3]> = mills.par_iter().map(alone).collect();
        let for_point = zone
            .bore()
            .is_some_and(|bore| bore.point_angle.is_some() && !zone.is_through);

        for chain in chains(kit, &mills, |_, _| true) {
            let tool = |link: usize| mills[chain[link]].0;
            let last = chain.len() - 1;
            let corners = |finisher: usize| {
                (finisher < last).then(|| follow_ups[&(tool(finisher), tool(last))].walls)
            };
            let finishing =
                |finisher: usize| alone[chain[finisher]][2] + corners(finisher).unwrap_or_default();
            let finisher =
                nearest(0..chain.len(), |&link| self.tariff.price(finishing(link))).unwrap_or(last);
            let mut actions = Vec::new();
            for link in 0..chain.len() {
                let mut push = |work: Work, effort: Effort| {
                    actions.push(Action {
                        work,
                        tool: tool(link),
                        effort,
                    })
                };
                match link.checked_sub(1) {
                    None => push(rough, alone[chain[0]][0]),
                    Some(before) => push(rough, follow_ups[&(tool(before), tool(link))].rest),
                }
                if link == 0 && zone.has_floor() {
                    push(Work::FinishFloor, alone[chain[0]][1]);
                }
                if link == finisher {
                    push(Work::FinishWalls, alone[chain[link]][2]);
                } else if let Some(corners) = corners(finisher).filter(|_| link == last) {
                    push(Work::FinishWalls, corners);
                }
            }
            self.add(
                actions,
                shortfall_of(mills[chain[last]].1)
                    + if for_point { shortfall::PARTLY_MADE } else { 0 },
            );
        }
    }

    /// A later tool is at least half as wide as the one before, so it leaves no slug of its own.
    pub fn add_cutting_round(&mut self, estimator: Estimator) {
        let (kit, zone, survey) = (self.kit, self.zone(), estimator.survey);
        let mills: Vec<(usize, &Finish)> = survey
            .mills
            .iter()
            .map(|(mill, finish)| (*mill, finish))
            .collect();
        let mut slots: HashMap<(Option<usize>, usize), Effort> = HashMap::new();
        for chain in chains(kit, &mills, |wider, next| {
            2.0 * next.diameter() >= wider.diameter()
        }) {
            let first = &kit.bits[mills[chain[0]].0];
            let leaves_slug =
                zone.must_keep_tabs() || survey.rim.widest_room() >= first.diameter() + 3.0;
            if !leaves_slug
                || chain
                    .iter()
                    .any(|&link| kit.bits[mills[link].0].tool.centre_cutting == Some(false))
            {
                continue;
            }
            let mut actions = Vec::new();
            for (position, &link) in chain.iter().enumerate() {
                let (tool, finish) = mills[link];
                let (bit, before) = (
                    &kit.bits[tool],
                    position.checked_sub(1).map(|before| chain[before]),
                );
                let estimate =
                    || estimator.cut_round(bit, finish, before.map(|before| mills[before].1));
                actions.push(Action {
                    work: Work::CutRound,
                    tool,
                    effort: *slots.entry((before, link)).or_insert_with(estimate),
                });
                if position == 0 && slot_allowance(kit, survey.allowance) > 0.0 {
                    let estimate = || estimator.walls(bit, finish, None);
                    actions.push(Action {
                        work: Work::FinishWalls,
                        tool,
                        effort: *slots.entry((Some(link), link)).or_insert_with(estimate),
                    });
                }
            }
            self.add(actions, shortfall_of(mills[chain[chain.len() - 1]].1));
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
            let effort = survey.effort(kit, zone, &kit.bits[tool]);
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

/// What a narrower end mill has to do after a wider one.
#[derive(Debug, Clone, Copy, Default)]
pub struct FollowUp {
    pub rest: Effort,
    pub walls: Effort,
}

/// By the wider tool and the narrower.
pub type FollowUps = HashMap<(usize, usize), FollowUp>;

pub fn follow_ups(estimator: Estimator) -> FollowUps {
    let (kit, mills) = (estimator.kit, &estimator.survey.mills);
    let after = |(wider, done): &(usize, Finish)| {
        let left = estimator.left_by(&kit.bits[*wider]);
        let narrower = mills
            .iter()
            .filter(|(mill, _)| kit.bits[*mill].diameter() < kit.bits[*wider].diameter());
        let follow_up = |(mill, finish): &(usize, Finish)| {
            let bit = &kit.bits[*mill];
            (
                (*wider, *mill),
                FollowUp {
                    rest: estimator.rest(&left, bit),
                    walls: estimator.walls(bit, finish, Some(done)),
                },
            )
        };
        narrower
            .map(follow_up)
            .collect::<Vec<((usize, usize), FollowUp)>>()
    };
    mills.par_iter().flat_map_iter(after).collect()
}

/// Positions in `mills`, of falling diameters.
fn chains(
    kit: &Kit,
    mills: &[(usize, &Finish)],
    may_follow: impl Fn(&Bit, &Bit) -> bool,
) -> Vec<Vec<usize>> {
    let mut chains: Vec<Vec<usize>> = (0..mills.len()).map(|mill| vec![mill]).collect();
    let mut next = 0;
    while let Some(chain) = chains
        .get(next)
        .filter(|chain| chain.len() < LONGEST_CHAIN)
        .cloned()
    {
        let (last, finish) = mills[chain[chain.len() - 1]];
        let wider = &kit.bits[last];
        // Nothing is left for another once a tool has finished all.
        let later = (chain[chain.len() - 1] + 1..mills.len())
            .filter(|_| !finish.is_enough)
            .filter(|&later| {
                let bit = &kit.bits[mills[later].0];
                bit.diameter() < wider.diameter() && may_follow(wider, bit)
            });
        chains.extend(later.map(|later| [&chain[..], &[later]].concat()));
        next += 1;
    }
    chains
}

fn shortfall_of(finish: &Finish) -> u32 {
    let tiers = [!finish.is_enough, finish.missed > 0.1, finish.missed > 0.5];
    if finish.is_enough {
        0
    } else {
        shortfall::PARTLY_MADE * tiers.into_iter().map(u32::from).sum::<u32>()
    }
}

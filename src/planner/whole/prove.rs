//! Gives a plan its moves, checks them, and takes its figures from them.

use std::collections::BTreeSet;

use super::{descents, totals};
use crate::{
    domain::whole::{Check, Left, Plan, Work},
    feeds,
    geometry::Point,
    mounting,
    operations::{self, nearest},
    verify,
    watch::{Cancellable, Watcher},
};

/// How often tabs are added for pieces that turn out to be loose.
const ROUNDS_OF_TABS: usize = 3;

/// With its moves and their figures, but not checked.
pub fn timed(estimated: &Plan, watcher: &dyn Watcher) -> Cancellable<Plan> {
    let mut plan = estimated.clone();
    operations::whole::route(&mut plan, watcher)?;
    descents::soften(&mut plan, watcher)?;
    feeds::for_whole(&mut plan, watcher)?;
    operations::whole::time(&mut plan);
    totals::add_up(&mut plan);
    Ok(plan)
}

/// `plan` is `estimated`, timed. One that fails its check is still a plan, but no program is
/// written from it.
pub fn proved(estimated: &Plan, mut plan: Plan, watcher: &dyn Watcher) -> Cancellable<Plan> {
    let mut wanted = estimated.clone();
    let mut round = 0;
    loop {
        let findings = verify::whole::check(&plan, watcher);
        watcher.check()?;
        round += 1;
        if let Ok(findings) = &findings
            && round <= ROUNDS_OF_TABS
            && add_tabs(&mut wanted, &findings.loose)
        {
            plan = timed(&wanted, watcher)?;
            continue;
        }
        plan.check = match findings.and_then(|findings| findings.verdict(&plan).map(|()| findings))
        {
            Ok(findings) => {
                plan.warnings.extend(findings.warnings);
                Check::Passed
            }
            Err(fault) => Check::Failed(fault),
        };
        plan.left.extend(without_path(estimated, &plan));
        return Ok(plan);
    }
}

/// Scrap between parts, or a chamber behind a neck, may have none of its own. It says whether any
/// was added.
fn add_tabs(plan: &mut Plan, loose: &[(usize, Point)]) -> bool {
    let mut has_added = false;
    for &(setup, place) in loose {
        let setup = &mut plan.setups[setup];
        let zones = &setup.workpiece.mountings[setup.side].zones;
        let all = zones
            .iter()
            .flat_map(|zone| &zone.tabs)
            .chain(setup.tabs.iter().map(|(_, tab)| tab));
        let number = all.map(|tab| tab.number).max().unwrap_or(0) + 1;
        let cut_round: BTreeSet<usize> = setup.tabs.iter().map(|&(zone, _)| zone).collect();
        let around = cut_round
            .into_iter()
            .filter(|&zone| zones[zone].region.shape().contains(place));
        let tabs =
            around.filter_map(|zone| Some((zone, mounting::tab_at(&zones[zone], place, number)?)));
        if let Some(tab) = nearest(tabs, |(_, tab)| tab.at.distance(place)) {
            setup.tabs.push(tab);
            has_added = true;
        }
    }
    has_added
}

/// Zones for which a tool seemed to fit, but no path was found.
fn without_path(estimated: &Plan, routed: &Plan) -> Vec<Left> {
    let mut left = Vec::new();
    for (wanted, setup) in estimated.setups.iter().zip(&routed.setups) {
        let cut: BTreeSet<usize> = setup
            .operations
            .iter()
            .map(|operation| operation.zone)
            .collect();
        let milled = wanted
            .operations
            .iter()
            .filter(|operation| operation.work != Work::StepSlopes);
        let missing: BTreeSet<usize> = milled
            .map(|operation| operation.zone)
            .filter(|zone| !cut.contains(zone))
            .collect();
        left.extend(missing.into_iter().map(|zone| &setup.mounting().zones[zone]).map(|zone| Left {
            feature: zone.name.clone(),
            reason: "Its tool fits it so tightly that no path was found. It needs a narrower one.".into(),
            volume: zone.region.area() * zone.height(),
            is_meant: false,
        }));
    }
    left
}

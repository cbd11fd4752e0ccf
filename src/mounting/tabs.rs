//! Where the tabs go on a sheet.

use crate::{
    domain::{
        Material,
        whole::{Choices, Mounting, Openings, Tab, TabPlace, Zone, ZoneKind},
    },
    error::{Error, Result},
    geometry::{Bounds, Point, Probe, Rim},
    operations::nearest,
    units::Unit,
};

/// A narrower opening, in millimetres, leaves no slug worth keeping.
const NARROWEST_SLUG: f64 = 12.0;
/// One tab for this much wall.
const WALL_PER_TAB: f64 = 220.0;
const MOST_TABS: f64 = 16.0;
/// More room than this in front of a tab makes it no better.
const ROOM_ENOUGH: f64 = 12.0;

/// Gives tabs to the profile and to each opening that may be cut round. `weak` are places on the
/// first side where too little of the part's underside is left to hold one.
pub fn place(
    mounting: &mut Mounting,
    material: &Material,
    weak: &[Bounds],
    choices: &Choices,
) -> Result<()> {
    let mut count = 0;
    let mut rims = Vec::new();
    for index in 0..mounting.zones.len() {
        let zone = &mounting.zones[index];
        let is_profile = zone.kind == ZoneKind::Profile;
        let is_opening = matches!(zone.kind, ZoneKind::Pocket | ZoneKind::Hole(_))
            && !zone.region.has_open_edge();
        if !zone.is_through || !(is_profile || is_opening) {
            continue;
        }
        let rim = Rim::new(&zone.region);
        let is_slug = zone.region.islands().is_empty();
        let is_undercut = || {
            weak.iter()
                .any(|place| place.overlaps(zone.region.bounds()))
        };
        if is_slug
            && (choices.openings == Openings::Clear
                || 2.0 * rim.widest_room() < NARROWEST_SLUG
                || is_undercut())
        {
            continue;
        }
        let mut tabs = Vec::new();
        for chain in &rim.chains {
            let fewest = if is_slug { 2.0 } else { 3.0 };
            for probe in best_places(&rim.probes[chain.probes.clone()], fewest, weak) {
                count += 1;
                tabs.push(tab_on(probe, count, mounting, material));
            }
        }
        mounting.zones[index].tabs = tabs;
        rims.push((index, rim));
    }
    for place in &choices.tabs {
        count += usize::from(place.number.is_none());
        move_tab(mounting, material, &rims, *place, count)?;
    }
    mounting
        .zones
        .iter()
        .filter(|zone| zone.has_chosen_tab)
        .try_for_each(|zone| refuse_bunched(&zone.tabs))
}

/// Tabs that lie side by side hold no better than one.
fn refuse_bunched(tabs: &[Tab]) -> Result<()> {
    for (position, tab) in tabs.iter().enumerate() {
        let is_beside = |other: &&Tab| {
            other.at.distance(tab.at) < 2.0 * tab.width && other.normal.dot(tab.normal) > 0.0
        };
        if let Some(other) = tabs[..position].iter().find(is_beside) {
            return Err(Error::new(format!(
                "tabs {} and {} are in one place",
                other.number, tab.number
            ))
            .fix(format!(
                "Keep them {} or more apart",
                Unit::Mm.length(2.0 * tab.width)
            ))
            .at("--tab"));
        }
    }
    Ok(())
}

fn move_tab(
    mounting: &mut Mounting,
    material: &Material,
    rims: &[(usize, Rim)],
    place: TabPlace,
    added: usize,
) -> Result<()> {
    let number = place.number.unwrap_or(added);
    let has_it = |zone: usize| {
        place.number.is_none()
            || mounting.zones[zone]
                .tabs
                .iter()
                .any(|tab| tab.number == number)
    };
    let probes = rims
        .iter()
        .filter(|(zone, _)| has_it(*zone))
        .flat_map(|(zone, rim)| rim.probes.iter().map(move |probe| (*zone, probe)));
    let Some((zone, probe)) = nearest(
        probes.filter(|(_, probe)| probe.length > 0.0),
        |(_, probe)| probe.at.distance(place.at),
    ) else {
        let cause = if rims.is_empty() {
            "nothing is cut round, so there are no tabs".into()
        } else {
            format!("there is no tab {number}")
        };
        return Err(Error::new(cause)
            .fix("The plan's details list the tabs")
            .at("--tab"));
    };
    let along = probe.normal.perp();
    let shift = (place.at - probe.at)
        .dot(along)
        .clamp(-probe.length / 2.0, probe.length / 2.0);
    let tab = Tab {
        at: probe.at + along * shift,
        ..tab_on(probe, number, mounting, material)
    };
    mounting.zones[zone].has_chosen_tab = true;
    let tabs = &mut mounting.zones[zone].tabs;
    tabs.retain(|other| other.number != number);
    tabs.insert(tabs.partition_point(|other| other.number < number), tab);
    Ok(())
}

/// One more for a zone that is cut round, on the wall that is nearest to a place.
pub fn tab_at(zone: &Zone, place: Point, number: usize) -> Option<Tab> {
    let probes = Rim::new(&zone.region)
        .probes
        .into_iter()
        .filter(|probe| probe.length > 0.0);
    let probe = nearest(probes, |probe| probe.at.distance(place))?;
    let towards = (place - probe.at).normalize_or(probe.normal);
    Some(Tab {
        number,
        at: probe.at,
        normal: towards,
        gap: 2.0 * probe.room,
        ..*zone.tabs.first()?
    })
}

fn tab_on(probe: &Probe, number: usize, mounting: &Mounting, material: &Material) -> Tab {
    let (width, height): (f64, f64) = if material.family.is_metal() {
        (4.0, 1.5)
    } else {
        (8.0, 3.0)
    };
    let thickness = mounting.underside - mounting.surface;
    Tab {
        number,
        at: probe.at,
        normal: probe.normal,
        gap: 2.0 * probe.room,
        width,
        top: mounting.underside - height.min(thickness / 2.0),
    }
}

/// Evenly along one wall, but moved to where it is straight and has stock in front of it.
fn best_places<'a>(probes: &'a [Probe], fewest: f64, weak: &[Bounds]) -> Vec<&'a Probe> {
    const STRAIGHT_FOR: f64 = 6.0;
    let along: Vec<f64> = probes
        .iter()
        .scan(0.0, |length, probe| {
            *length += probe.length;
            Some(*length)
        })
        .collect();
    let length = along.last().copied().unwrap_or(0.0);
    let count = (length / WALL_PER_TAB).ceil().clamp(fewest, MOST_TABS);
    let spacing = length / count;
    let between = |from: f64, to: f64| {
        along.partition_point(|&at| at < from)..along.partition_point(|&at| at <= to)
    };
    let merit = |index: usize, aim: f64| {
        let near = &probes[between(along[index] - STRAIGHT_FOR, along[index] + STRAIGHT_FOR)];
        let room = near
            .iter()
            .map(|probe| probe.room)
            .fold(ROOM_ENOUGH, f64::min);
        let turn: f64 = near.iter().map(|probe| probe.turn.abs()).sum();
        let is_weak = weak
            .iter()
            .any(|place| place.overlaps(Bounds::around(probes[index].at, 1.0)));
        room / ROOM_ENOUGH
            - turn / 2.0
            - (along[index] - aim).abs() / spacing
            - if is_weak { 10.0 } else { 0.0 }
    };
    let best_near = |tab: usize| {
        let aim = (tab as f64 + 0.5) * spacing;
        let places = between(aim - 0.45 * spacing, aim + 0.45 * spacing)
            .filter(|&index| probes[index].length > 0.0);
        nearest(places, |&index| -merit(index, aim)).map(|index| &probes[index])
    };
    (0..count as usize).filter_map(best_near).collect()
}

//! The paths of the chosen layers, as closed contours.

use std::collections::{BTreeMap, HashMap};

use super::{
    layers::LayerUse,
    linework::{Linework, Walls},
    model::{Layer, Paint, Purpose},
    networks::{self, Origin},
};
use crate::{
    error::{Error, Result},
    geometry::{Path, Point, Ring, Vertex, chain, position, tolerance},
    import::ReadOptions,
    text,
};

const MAX_CONTOURS: usize = 50_000;
/// A contour with gaps up to this wide is never cut, but counts as a part or an island.
const WIDE_GAP: f64 = 5.0;
/// How far from a loose end the place given for it may be.
const NEAR_END: f64 = 0.5;

pub struct Contour {
    pub ring: Ring,
    pub layer: usize,
    /// Paths were joined within this group.
    pub group: usize,
    pub fill: Option<Paint>,

    pub height: f64,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Traced {
    pub contours: Vec<Contour>,
    /// Paths that are part of no sound contour, each with its layer.
    pub strays: Vec<(usize, Path)>,
    pub loose_ends: Vec<Point>,
    doubled: usize,
    widest_gap: f64,
}

/// Paths that may join, each with its layer.
#[derive(Default)]
struct Group {
    paths: Vec<Path>,
    layers: Vec<usize>,
    /// The same for layers that are cut alike.
    kind: usize,
    fill: Option<Paint>,

    height: f64,
}

impl Group {
    fn contour(&self, group: usize, path: usize, ring: Ring, origin: Origin) -> Contour {
        Contour {
            ring,
            layer: self.layers[path],
            group,
            fill: self.fill,

            height: self.height,
            origin,
        }
    }

    fn pick(&self, paths: &[usize]) -> Vec<&Path> {
        paths.iter().map(|&path| &self.paths[path]).collect()
    }
}

pub fn trace(layers: &[Layer], uses: &[LayerUse], options: &ReadOptions) -> Result<Traced> {
    let mut groups = groups(layers, uses)?;
    close_ends(&mut groups, options)?;
    let mut traced = Traced::default();
    let mut unjoined = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        unjoined.push((index, traced.add_rings((index, group), options.gap)?));
    }
    for flat in flattened(&groups, &mut unjoined) {
        unjoined.push((
            groups.len(),
            traced.add_rings((groups.len(), &flat), options.gap)?,
        ));
        groups.push(flat);
    }
    unjoined.retain(|(_, paths)| !paths.is_empty());
    if !unjoined.is_empty() {
        let walls = Walls::new(
            traced
                .contours
                .iter()
                .map(|contour| contour.ring.clone())
                .collect(),
        );
        for (index, paths) in unjoined {
            let linework = Linework::new(&groups[index].pick(&paths), &walls, options.gap)?;

            traced.add_linework(linework, &walls, (index, &groups[index]), &paths)?;
        }
    }
    Ok(traced)
}

/// The lines of one contour may lie at slightly different heights. What has not joined at any of
/// several is taken out of `unjoined`, and put into one group at the height that most have.
fn flattened(groups: &[Group], unjoined: &mut [(usize, Vec<usize>)]) -> Vec<Group> {
    let mut alike: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, paths) in unjoined.iter() {
        if !paths.is_empty() && groups[*index].fill.is_none() {
            alike.entry(groups[*index].kind).or_default().push(*index);
        }
    }
    let mut flats = Vec::new();
    for levels in alike.into_values().filter(|levels| levels.len() > 1) {
        let fullest = levels.iter().max_by_key(|&&level| unjoined[level].1.len());
        let mut flat = Group {
            height: fullest.map_or(0.0, |&level| groups[level].height),
            ..Group::default()
        };
        for level in levels {
            for path in std::mem::take(&mut unjoined[level].1) {
                flat.paths.push(groups[level].paths[path].clone());
                flat.layers.push(groups[level].layers[path]);
            }
        }
        flats.push(flat);
    }
    flats
}

impl Traced {
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.widest_gap > 0.001 {
            warnings.push(format!(
                "Gaps of up to {} mm were closed.",
                text::trimmed(self.widest_gap, 3)
            ));
        }
        if self.doubled > 0 {
            warnings.push(format!(
                "Used once: {} drawn twice.",
                text::counted(self.doubled, "line")
            ));
        }
        warnings
    }

    /// Adds what joins end to end, and gives the other paths.
    fn add_rings(&mut self, (index, group): (usize, &Group), gap: f64) -> Result<Vec<usize>> {
        let chained = chain(&group.paths.iter().collect::<Vec<&Path>>(), gap);
        let rings = chained.rings.into_iter();
        self.contours
            .extend(rings.map(|(path, ring)| group.contour(index, path, ring, Origin::Drawn)));
        self.doubled += chained.doubled;
        self.widest_gap = self.widest_gap.max(chained.widest_gap);
        check_count(&self.contours).map(|()| chained.unjoined)
    }

    /// `paths` are those of the group that the linework was made from.
    fn add_linework(
        &mut self,
        linework: Linework,
        walls: &Walls,
        (index, group): (usize, &Group),
        paths: &[usize],
    ) -> Result<()> {
        for found in networks::contours(&linework, walls)? {
            self.contours
                .push(group.contour(index, paths[found.path], found.ring, found.origin));
        }
        let strays: Vec<usize> = linework.strays.iter().map(|&stray| paths[stray]).collect();
        for (stray, ring) in chain(&group.pick(&strays), WIDE_GAP).rings {
            if ring.signed_area().abs() > WIDE_GAP * WIDE_GAP {
                self.contours
                    .push(group.contour(index, strays[stray], ring, Origin::Open));
            }
        }
        self.strays.extend(
            strays
                .iter()
                .map(|&stray| (group.layers[stray], group.paths[stray].clone())),
        );
        self.widest_gap = self.widest_gap.max(linework.widest_gap);
        self.loose_ends.extend(linework.loose_ends);
        check_count(&self.contours)
    }
}

fn check_count(contours: &[Contour]) -> Result<()> {
    if contours.len() > MAX_CONTOURS {
        return Err(Error::new(format!(
            "the drawing is over the limit of {MAX_CONTOURS} contours"
        ))
        .fix("Choose fewer layers (--layers)"));
    }
    Ok(())
}

/// A contour may run over several layers, if they are cut alike.
fn groups(layers: &[Layer], uses: &[LayerUse]) -> Result<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut kinds: HashMap<(Purpose, u64), usize> = HashMap::new();
    let mut of_lines: HashMap<(usize, u64), usize> = HashMap::new();
    for (index, (layer, made)) in layers
        .iter()
        .zip(uses)
        .enumerate()
        .filter(|(_, (_, made))| made.is_traced())
    {
        if !layer.paths().flatten().all(Vertex::is_in_range) {
            return Err(
                Error::new("a point is not a number, or lies over 10 km from the origin")
                    .at(format!("layer \"{}\"", layer.name))
                    .fix("Check the units, and delete stray geometry"),
            );
        }
        let kind = *kinds
            .entry((made.purpose, made.depth().to_bits()))
            .or_insert(index);
        for figure in &layer.figures {
            let alike = (kind, (figure.height + 0.0).to_bits());
            let group = if figure.fill.is_some() {
                groups.len()
            } else {
                *of_lines.entry(alike).or_insert(groups.len())
            };
            if group == groups.len() {
                groups.push(Group {
                    kind,
                    fill: figure.fill,
                    height: figure.height,
                    ..Group::default()
                });
            }
            groups[group].paths.extend(figure.paths.iter().cloned());
            groups[group]
                .layers
                .extend(figure.paths.iter().map(|_| index));
        }
    }
    Ok(groups)
}

/// Draws a line from each end that the user has named to the nearest other of its group.
fn close_ends(groups: &mut [Group], options: &ReadOptions) -> Result<()> {
    if options.closed_ends.is_empty() {
        return Ok(());
    }
    let mut loose: Vec<(usize, Point)> = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let chained = chain(&group.paths.iter().collect::<Vec<&Path>>(), options.gap);
        loose.extend(chained.loose_ends.into_iter().map(|end| (index, end)));
    }
    let mut joined: Vec<Point> = Vec::new();
    for &place in &options.closed_ends {
        if joined
            .iter()
            .any(|end| end.distance(place) < 100.0 * tolerance::SAME_POINT)
        {
            continue;
        }
        let fault = |cause: &str| Error::new(cause).at(format!("--close {}", position(place)));
        let (group, from) = take_nearest(&mut loose, place, None)
            .filter(|(_, end)| end.distance(place) < NEAR_END)
            .ok_or_else(|| {
                fault("no contour ends there")
                    .fix("Give a place from the warning about open contours")
            })?;
        let (_, to) = take_nearest(&mut loose, from, Some(group)).ok_or_else(|| {
            fault("there is no other open end to join it to")
                .fix("Close the contour in the drawing")
        })?;
        let group = &mut groups[group];
        let ends_there = |path: &Path| path.iter().any(|vertex| vertex.at == from);
        group
            .layers
            .push(group.layers[group.paths.iter().position(ends_there).unwrap_or(0)]);
        group
            .paths
            .push(vec![Vertex::new(from, 0.0), Vertex::new(to, 0.0)]);
        joined.push(to);
    }
    Ok(())
}

fn take_nearest(
    ends: &mut Vec<(usize, Point)>,
    to: Point,
    group: Option<usize>,
) -> Option<(usize, Point)> {
    let nearest = (0..ends.len())
        .filter(|&end| group.is_none_or(|group| ends[end].0 == group))
        .min_by(|&a, &b| ends[a].1.distance(to).total_cmp(&ends[b].1.distance(to)))?;
    Some(ends.swap_remove(nearest))
}

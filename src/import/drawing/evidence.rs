//! What is known of each contour before any is given a role: its layer, its height, what the user
//! has said, and what it holds.

use super::{
    contours::{Contour, Traced},
    frames,
    layers::{Depth, DepthSource, LayerUse},
    model::Purpose,
    nest::Nest,
    networks::Origin,
};
use crate::{
    domain::SAME_LEVEL,
    error::{Error, Result},
    geometry::{Bounds, BoxIndex, Point, position},
    import::{ReadOptions, Role, Subject},
    text,
};

/// Heights further apart than this, in millimetres, are not the levels of one part.
const TALLEST: f64 = 300.0;
/// A rectangle this long, with parts that have holes on it, is a sheet.
const SHEET_LENGTH: f64 = 590.0;
/// So many contours in one are likelier a part's holes than a pocket's islands.
pub const MANY_HELD: usize = 4;
/// Plywood and sheet metal as they are sold.
const SHEET_SIZES: [(f64, f64); 6] = [
    (2440.0, 1220.0),
    (2400.0, 1200.0),
    (2500.0, 1250.0),
    (2000.0, 1000.0),
    (3000.0, 1500.0),
    (1525.0, 1525.0),
];

#[derive(Debug, Clone, Default)]
pub struct Clues {
    pub purpose: Purpose,
    /// What the user has said of this very contour.
    pub chosen: Option<Role>,
    /// Its own, by the user, its layer or its height.
    pub depth: Option<Depth>,
    /// The height of the highest drawing of it.
    top: f64,
    pub is_frame: bool,
    /// It is drawn again, with more to tell.
    pub is_repeat: bool,
    /// The contour in which most of it lies.
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub holds_open_lines: bool,
    /// A layer names a part inside it.
    pub holds_named_part: bool,
}

impl Clues {
    /// Whether what lies in it lies in it, and not in what is round it.
    pub fn is_host(&self) -> bool {
        match self.chosen {
            Some(role) => role != Role::Ignored && !self.is_repeat,
            None => !self.is_repeat && !self.is_frame && self.purpose != Purpose::Keep,
        }
    }
}

pub struct Evidence<'a> {
    pub contours: &'a [Contour],
    pub uses: &'a [LayerUse],
    pub nest: Nest,
    /// For each contour.
    pub clues: Vec<Clues>,
    pub warnings: Vec<String>,
}

impl<'a> Evidence<'a> {
    pub fn gather(
        traced: &'a Traced,
        uses: &'a [LayerUse],
        texts: &[Point],
        options: &ReadOptions,
    ) -> Result<Self> {
        let contours = &traced.contours;
        let clues =
            contours
                .iter()
                .zip(frames::find(contours, texts))
                .map(|(contour, is_frame)| {
                    let layer = &uses[contour.layer];
                    Clues {
                        purpose: layer.purpose,
                        depth: layer.own_depth,
                        top: contour.height,
                        is_frame: is_frame && !layer.is_chosen,
                        ..Clues::default()
                    }
                });
        let clues: Vec<Clues> = clues.collect();
        let nest = Nest::new(contours, |contour| !clues[contour].purpose.is_cut())?;
        let mut evidence = Self {
            contours,
            uses,
            nest,
            clues,
            warnings: Vec::new(),
        };
        if evidence.clues.iter().any(|clues| clues.is_frame) {
            evidence.warnings.push("A rectangle with texts at its foot is left out, as a sheet frame with its title block.".into());
        }
        evidence.find_repeats();
        evidence.take_choices(options)?;
        evidence.find_parents();
        evidence.distrust_names();
        evidence.find_open_lines(&traced.loose_ends);
        evidence.read_heights(options);
        Ok(evidence)
    }

    /// Those that are listed and given a role, the largest first.
    pub fn distinct(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.nest
            .order
            .iter()
            .copied()
            .filter(|&contour| !self.clues[contour].is_repeat)
    }

    /// What it lies on, with the area that it shares with each. The openings of a filled shape lie
    /// in that shape, whatever else overlaps them.
    pub fn hosts(&self, contour: usize) -> Vec<(Option<usize>, f64)> {
        let own = &self.contours[contour];
        self.nest.hosts(contour, |face| {
            let mut around = self
                .nest
                .around(contour, face)
                .filter(|&other| self.clues[other].is_host());
            let is_same_shape = |&other: &usize| self.contours[other].group == own.group;
            own.fill
                .and_then(|_| around.clone().find(is_same_shape))
                .or_else(|| around.next())
        })
    }

    /// A point by which the user can name it. There is none if smaller contours cover it.
    pub fn own_point(&self, contour: usize) -> Option<Point> {
        let innermost = |face: usize| {
            self.nest.stacks[face]
                .iter()
                .copied()
                .rfind(|&other| !self.clues[other].is_repeat)
        };
        self.nest
            .point_in(contour, |face| innermost(face) == Some(contour))
    }

    /// Whether the user has given it a role, by itself or with its layer.
    pub fn is_chosen(&self, contour: usize) -> bool {
        self.clues[contour].chosen.is_some() || self.uses[self.contours[contour].layer].is_chosen
    }

    pub fn place(&self, contour: usize) -> Point {
        self.own_point(contour)
            .unwrap_or(self.contours[contour].ring.start())
    }

    /// Of two drawings of one contour, the one stays that says more: by its layer, or by lying
    /// lower.
    fn find_repeats(&mut self) {
        let mut kept: Vec<usize> = (0..self.contours.len()).collect();
        let mut first_twin = kept.clone();
        for &contour in &self.nest.order {
            let Some(twin) = self
                .nest
                .twin(contour, self.contours[contour].ring.length())
            else {
                continue;
            };
            let other = kept[first_twin[twin]];
            let is_stated = |index: usize| {
                !matches!(
                    self.clues[index].purpose,
                    Purpose::Unstated | Purpose::Profile
                )
            };
            if is_stated(contour)
                && is_stated(other)
                && self.contours[contour].layer != self.contours[other].layer
            {
                continue;
            }
            let merit = |index: usize| {
                let own = &self.contours[index];
                (
                    own.origin != Origin::Open,
                    is_stated(index),
                    -own.height,
                    own.origin == Origin::Drawn,
                    own.fill.is_none(),
                )
            };
            let (better, worse) = if merit(contour) > merit(other) {
                (contour, other)
            } else {
                (other, contour)
            };
            first_twin[contour] = first_twin[twin];
            kept[first_twin[twin]] = better;
            self.clues[worse].is_repeat = true;
            self.clues[better].top = self.clues[better].top.max(self.clues[worse].top);
        }
    }

    fn take_choices(&mut self, options: &ReadOptions) -> Result<()> {
        for choice in &options.roles {
            let Subject::Face(at) = choice.subject else {
                continue;
            };
            let contour = self
                .distinct()
                .rfind(|&contour| self.contours[contour].ring.contains(at))
                .ok_or_else(|| {
                    Error::new(format!(
                        "no outline that is read lies round {}",
                        position(at)
                    ))
                    .at("--role")
                    .fix("Give a place inside the face, in millimetres")
                })?;
            let clues = &mut self.clues[contour];
            clues.chosen = choice.role;
            clues.depth = choice
                .depth
                .map(|depth| DepthSource::Given.of(depth))
                .or(clues.depth);
        }
        Ok(())
    }

    fn find_parents(&mut self) {
        for contour in self.nest.order.clone().into_iter().rev() {
            if !self.clues[contour].is_host() {
                continue;
            }
            let hosts = self.hosts(contour);
            let [(Some(parent), _), ..] = hosts[..] else {
                continue;
            };
            // A circle over a corner is a dogbone, and does not make a part of what it lies on.
            let is_over_edge = hosts.iter().any(|(host, _)| host.is_none());
            if is_over_edge
                && self.contours[contour].ring.as_circle().is_some()
                && !self.clues[contour].purpose.is_cut()
            {
                continue;
            }
            let is_on_own_layer = self.contours[parent].layer == self.contours[contour].layer;
            let passes_on =
                self.clues[contour].holds_named_part && !self.clues[contour].purpose.is_cut();
            let is_part = self.clues[contour].chosen.is_some_and(Role::is_stock)
                || (self.is_named_part(contour) && !is_on_own_layer);
            self.clues[parent].holds_named_part |=
                is_part || (passes_on && !self.is_named_part(contour));
            self.clues[parent].children.push(contour);
            self.clues[contour].parent = Some(parent);
        }
    }

    /// A layer that is named for openings, but has whole parts on it, only says that they are cut
    /// through.
    fn distrust_names(&mut self) {
        let mut is_distrusted = vec![false; self.uses.len()];
        for (contour, clues) in self.contours.iter().zip(&self.clues) {
            let held = clues.children.iter().filter(|&&child| {
                self.clues[child].purpose != Purpose::Part && !self.contours[child].origin.is_face()
            });
            let most = if clues.parent.is_none() { 1 } else { 2 };
            is_distrusted[contour.layer] |=
                matches!(clues.purpose, Purpose::Through | Purpose::Hole) && held.count() > most;
        }
        for (contour, clues) in self.contours.iter().zip(&mut self.clues) {
            if is_distrusted[contour.layer] && !self.uses[contour.layer].is_chosen {
                clues.purpose = Purpose::Profile;
            }
        }
    }

    /// By its layer, or since it is cut out along its line and has something in it.
    pub fn is_named_part(&self, contour: usize) -> bool {
        let clues = &self.clues[contour];
        let holds_cuts = || {
            clues
                .children
                .iter()
                .any(|&child| !self.contours[child].origin.is_face())
        };
        clues.purpose == Purpose::Part || (clues.purpose == Purpose::Profile && holds_cuts())
    }

    /// An outline whose pocket failed to close is still no pocket itself.
    fn find_open_lines(&mut self, loose_ends: &[Point]) {
        const LOOKED_AT: usize = 8;
        let index = BoxIndex::new(
            loose_ends
                .iter()
                .map(|&end| Bounds::around(end, 0.0))
                .collect(),
        );
        for (contour, clues) in self.contours.iter().zip(&mut self.clues) {
            if clues.parent.is_none()
                && clues.children.is_empty()
                && contour.origin == Origin::Drawn
                && contour.ring.as_circle().is_none()
            {
                let mut ends = index
                    .overlapping(contour.ring.bounds())
                    .into_iter()
                    .take(LOOKED_AT);
                clues.holds_open_lines = ends.any(|end| contour.ring.contains(loose_ends[end]));
            }
        }
    }

    /// The outline is the top of the stock, and what lies above that stands on it. Without one, Z0
    /// or the highest contour is.
    fn read_heights(&mut self, options: &ReadOptions) {
        let mut heights: Vec<f64> = self.contours.iter().map(|contour| contour.height).collect();
        heights.sort_by(|a, b| b.total_cmp(a));
        heights.dedup();
        let [highest, .., lowest] = heights[..] else {
            return;
        };
        let outlines = self
            .clues
            .iter()
            .filter(|clues| clues.parent.is_none() && !clues.children.is_empty());
        let top = outlines
            .map(|clues| clues.top)
            .reduce(f64::max)
            .unwrap_or(highest.max(0.0));
        if options.depth.is_some() || top.max(highest) - lowest > TALLEST {
            let heights = text::listed(heights.iter().map(|&height| text::trimmed(height, 3)));
            return self.warnings.push(format!(
                "Contours lie at several Z heights, and were flattened: {heights}."
            ));
        }
        let mut has_bosses = false;
        for (contour, clues) in self.contours.iter().zip(&mut self.clues) {
            if clues.purpose == Purpose::Unstated
                && clues.parent.is_some()
                && clues.top > top + SAME_LEVEL
            {
                clues.purpose = Purpose::Island;
                has_bosses = true;
            } else if clues.depth.is_none() && top - contour.height > SAME_LEVEL {
                clues.depth =
                    Some(DepthSource::Height.of(((top - contour.height) * 1e4).round() / 1e4));
            }
        }
        if has_bosses {
            self.warnings.push("Contours above the outline's Z are not cut, and depths are from the outline. To flatten them, give a depth (--depth).".into());
        }
    }

    /// Whether it is likelier a sheet with parts that have holes, than a part with pockets that
    /// have islands.
    pub fn looks_like_sheet(&self, contour: usize) -> bool {
        let drawn = |contour: usize| {
            self.clues[contour]
                .children
                .iter()
                .copied()
                .filter(|&child| self.contours[child].origin != Origin::Tile)
        };
        let area = |contours: &[usize]| {
            contours
                .iter()
                .map(|&each| self.nest.areas[each])
                .sum::<f64>()
        };
        let children: Vec<usize> = drawn(contour).collect();
        let is_candidate = |&child: &usize| {
            !self.clues[child].purpose.is_cut() && self.clues[child].depth.is_none()
        };
        let holders: Vec<usize> = children
            .iter()
            .copied()
            .filter(is_candidate)
            .filter(|&child| drawn(child).next().is_some())
            .collect();
        let held: usize = holders.iter().map(|&holder| drawn(holder).count()).sum();
        let holds_named_cut = holders
            .iter()
            .flat_map(|&holder| drawn(holder))
            .any(|inner| self.clues[inner].purpose.is_cut());
        let are_mostly_holders = area(&holders) > area(&children) / 2.0;
        let ring = &self.contours[contour].ring;
        let size = ring.bounds().size();
        if !frames::is_upright_rectangle(ring) {
            // An outline may be drawn double, as for a chamfer or the cutter's path.
            let is_doubled = holders.len() == 1 && area(&holders) > 0.85 * self.nest.areas[contour];
            let is_long_panel = size.max_element() > SHEET_LENGTH
                && self.nest.areas[contour] > 0.9 * size.element_product();
            return (is_doubled && held > 1)
                || (is_long_panel && are_mostly_holders && held >= MANY_HELD);
        }
        let is_stock_size = |&(long, short): &(f64, f64)| {
            (size.max_element() - long).abs() < 6.0 && (size.min_element() - short).abs() < 6.0
        };
        let has_own_holes = children.iter().any(|child| {
            !holders.contains(child) && self.contours[*child].ring.as_circle().is_some()
        });
        if SHEET_SIZES.iter().any(is_stock_size) {
            children.iter().any(is_candidate)
        } else if holds_named_cut {
            are_mostly_holders
        } else if size.max_element() > SHEET_LENGTH {
            are_mostly_holders && area(&holders) > 0.2 * self.nest.areas[contour]
        } else {
            are_mostly_holders && held >= MANY_HELD && !has_own_holes
        }
    }
}

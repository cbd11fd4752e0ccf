//! What is to be cut: a part and its sub-features.

mod batch;
mod nesting;

use std::{collections::HashSet, sync::Arc};

pub use batch::Member;

use crate::{
    error::{Error, Result},
    geometry::{Bounds, Point, Region, Shape},
    text,
};

/// Floors nearer than this, in millimetres, are one level.
pub const SAME_LEVEL: f64 = 1e-4;
const DEEPEST: f64 = 10_000.0;
const HEAVIEST: f64 = 1e6;

/// One sub-feature: a region to clear between two levels, both measured down from the top of the stock.
#[derive(Debug, Clone, PartialEq)]
pub struct Pocket {
    pub name: String,
    pub region: Arc<Region>,
    pub top: f64,
    pub depth: f64,
    /// The paper's ω.
    pub weight: f64,
    /// The pocket in whose floor this one lies.
    pub parent: Option<usize>,
    /// The part of the batch that it belongs to.
    pub member: usize,
    pub selected: bool,
    pub note: String,
}

impl Pocket {
    pub fn height(&self) -> f64 {
        self.depth - self.top
    }

    fn check(&self) -> Result<()> {
        let fault = if !(self.depth > 0.0 && self.depth <= DEEPEST) {
            Error::new(format!("the depth is {}, but must be above 0 and at most {DEEPEST} mm", self.depth))
                .fix("Give it as a positive distance down from the top of the stock")
        } else if !(self.top >= 0.0 && self.top < self.depth) {
            Error::new(format!("it starts {} mm down, but its floor is {} mm down", self.top, self.depth))
                .fix("Measure both down from the top of the stock, with the floor the lower")
        } else if !(self.weight > 0.0 && self.weight <= HEAVIEST) {
            Error::new(format!("the weight is {}, but must be above 0 and at most {HEAVIEST}", self.weight))
                .fix("Use 1 for an ordinary pocket")
        } else {
            return Ok(());
        };
        Err(fault.at(place(&self.name)))
    }
}

/// A pocket as a file gives it, before its place among the others is known.
#[derive(Debug, Clone)]
pub struct PocketDraft {
    pub name: String,
    pub region: Arc<Region>,
    /// When absent: the floor of the pocket that it lies in, or else the top of the stock.
    pub top: Option<f64>,
    pub depth: f64,
    pub weight: f64,
    pub parent: Option<String>,
    pub selected: bool,
    pub note: String,
}

impl PocketDraft {
    pub fn new(name: String, region: Region, depth: f64) -> Self {
        let region = Arc::new(region);
        Self { name, region, top: None, depth, weight: 1.0, parent: None, selected: true, note: String::new() }
    }
}

/// How messages name a pocket.
pub fn place(name: &str) -> String {
    format!("pocket \"{name}\"")
}

#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    pub name: String,
    pockets: Vec<Pocket>,
    /// There is always at least one.
    members: Vec<Member>,
    /// The stock seen from above. It is empty when the file does not give it.
    pub stock: Arc<Shape>,
    /// What was assumed or left out in reading the part. It stays with every plan for it.
    pub warnings: Vec<String>,
}

impl Part {
    pub fn new(name: String, mut drafts: Vec<PocketDraft>, stock: Shape, mut warnings: Vec<String>) -> Result<Self> {
        if drafts.is_empty() {
            return Err(Error::new("the part has no pockets").fix("Add at least one"));
        }
        let mut names = HashSet::new();
        if let Some(twice) = drafts.iter().find(|draft| !names.insert(&draft.name)) {
            return Err(Error::new("two pockets have this name").fix("Rename one").at(place(&twice.name)));
        }
        for draft in drafts.iter_mut().filter(|draft| draft.region.has_open_edge()) {
            draft.region = Arc::new(draft.region.in_stock(&stock));
        }
        let (pockets, found) = nesting::resolve(drafts)?;
        pockets.iter().try_for_each(Pocket::check)?;
        for warning in found {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        let members = vec![Member { name: name.clone(), quantity: 1, offset: Point::ZERO }];
        Ok(Self { name, pockets, members, stock: Arc::new(stock), warnings })
    }

    pub fn pockets(&self) -> &[Pocket] {
        &self.pockets
    }

    pub fn bounds(&self) -> Bounds {
        let stock = self.stock.rings.iter().map(|ring| ring.bounds());
        self.pockets.iter().map(|pocket| pocket.region.bounds()).chain(stock).collect()
    }

    /// The pockets above this one, the nearest first.
    pub fn ancestors(&self, pocket: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.pockets[pocket].parent, |&above| self.pockets[above].parent)
    }

    pub fn selected_above(&self, pocket: usize) -> Option<usize> {
        self.ancestors(pocket).find(|&above| self.pockets[above].selected)
    }

    /// Every pocket, each after its parent.
    pub fn top_down(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.pockets.len()).collect();
        order.sort_by(|&a, &b| self.pockets[a].top.total_cmp(&self.pockets[b].top));
        order
    }

    /// For each pocket, how far it is from the nearest selected one of its part that lies before it along the part.
    /// Together these are about as long as a short tour of them all.
    pub fn travels(&self) -> Vec<f64> {
        let size = self.bounds().size();
        let turned = |centre: Point| if size.x >= size.y { centre } else { Point::new(centre.y, centre.x) };
        let mut centres: Vec<(Point, usize)> =
            self.pockets.iter().map(|pocket| turned(pocket.region.bounds().centre())).zip(0..).collect();
        centres.retain(|&(_, pocket)| self.pockets[pocket].selected);
        centres.sort_by(|a, b| self.pockets[a.1].member.cmp(&self.pockets[b.1].member).then(a.0.x.total_cmp(&b.0.x)));
        let mut travels = vec![0.0; self.pockets.len()];
        for member in centres.chunk_by(|a, b| self.pockets[a.1].member == self.pockets[b.1].member) {
            for (place, &(centre, pocket)) in member.iter().enumerate().skip(1) {
                let mut nearest = f64::INFINITY;
                for (other, _) in member[..place].iter().rev() {
                    if centre.x - other.x >= nearest {
                        break;
                    }
                    nearest = nearest.min(centre.distance(*other));
                }
                travels[pocket] = nearest;
            }
        }
        travels
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.pockets.iter().position(|pocket| pocket.name == name).ok_or_else(|| {
            Error::new(format!("the part has no sub-feature \"{name}\""))
                .fix(text::suggestion(name, self.pockets.iter().map(|pocket| pocket.name.as_str())))
        })
    }

    pub fn select(&mut self, pocket: usize, selected: bool) {
        self.pockets[pocket].selected = selected;
    }

    pub fn select_only(&mut self, names: &[String]) -> Result<()> {
        let wanted = names.iter().map(|name| self.find(name.trim())).collect::<Result<HashSet<usize>>>()?;
        self.pockets.iter_mut().enumerate().for_each(|(i, pocket)| pocket.selected = wanted.contains(&i));
        Ok(())
    }

    /// The part with one pocket changed. The pockets in its floor go on starting at that floor.
    pub fn edited(&self, pocket: usize, name: &str, depth: f64, weight: f64) -> Result<Self> {
        if self.find(name).is_ok_and(|other| other != pocket) {
            return Err(Error::new(format!("another pocket is named \"{name}\"")));
        }
        let mut part = self.clone();
        part.pockets[pocket] = Pocket { name: name.to_owned(), depth, weight, ..self.pockets[pocket].clone() };
        part.pockets[pocket].check()?;
        for child in part.pockets.iter_mut().filter(|other| other.parent == Some(pocket)) {
            child.top = depth;
            child.check()?;
        }
        Ok(part)
    }
}

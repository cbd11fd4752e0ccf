//! What is to be cut in one setup. Depths are measured down from the top of the stock as bought.

use std::sync::Arc;

use crate::{
    domain::feature::{Countersink, Feature, SAME_LEVEL},
    geometry::{Edge, Point, Region, Shape},
};

/// Stock that is taken away as one piece of work: a feature, the top face, or the outside.
#[derive(Debug, Clone, PartialEq)]
pub struct Zone {
    pub name: String,
    pub kind: ZoneKind,
    pub region: Arc<Region>,
    pub top: f64,
    pub depth: f64,
    /// The zone in whose floor it lies, which comes before it in the setup's list.
    pub parent: Option<usize>,
    /// What gets a finishing pass. It is empty where the zone goes through.
    pub floor: Shape,
    pub is_through: bool,
    /// Where it may be cut round in place of being cleared, what then holds the slug or the part.
    pub tabs: Vec<Tab>,
    /// The user has placed one of those, and so means it to be cut round.
    pub has_chosen_tab: bool,
    /// A wider tool would cut into what holds the part.
    pub widest: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub enum ZoneKind {
    Face,
    /// All that lies round the part.
    Profile,
    Pocket,
    Hole(Bore),
    /// At the mouth of its parent, which is a hole.
    Countersink(Bore, Countersink),
    /// From the top down. The zone's own region is the first one's.
    Slopes(Vec<Terrace>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bore {
    pub centre: Point,
    pub diameter: f64,
    /// Of the cone under it, in degrees.
    pub point_angle: Option<f64>,
}

impl Bore {
    /// If the feature is a plain round hole.
    pub fn of(feature: &Feature) -> Option<Self> {
        let region = &feature.region;
        let diameter = region
            .outline()
            .as_circle()
            .filter(|_| region.islands().is_empty() && !region.has_open_edge())?;
        Some(Self {
            centre: region.bounds().centre(),
            diameter,
            point_angle: feature.ends.point_angle,
        })
    }

    /// From the end of its wall to the tip of its cone.
    pub fn point_length(self) -> f64 {
        self.point_angle.map_or(0.0, |angle| {
            self.diameter / 2.0 / (angle / 2.0).to_radians().tan()
        })
    }
}

/// Where a tool may go at one depth, beside a slope.
#[derive(Debug, Clone, PartialEq)]
pub struct Terrace {
    pub depth: f64,
    pub region: Arc<Region>,
}

/// Stock that is left standing across a slot, from the part's wall outwards.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tab {
    /// Counted from 1, through the whole part.
    pub number: usize,
    pub at: Point,
    /// Away from the part.
    pub normal: Point,
    /// How far it is to the next wall.
    pub gap: f64,
    pub width: f64,
    /// The depth of its top.
    pub top: f64,
}

impl Tab {
    /// Its middle line, which reaches across this tool's slot and any slot beside that.
    pub fn spine(&self, diameter: f64) -> Edge {
        let length = self.gap.min(2.0 * diameter + 2.0);
        Edge::new(self.at, self.at + self.normal * length, 0.0)
    }
}

impl Zone {
    pub fn new(
        name: impl Into<String>,
        kind: ZoneKind,
        region: Arc<Region>,
        top: f64,
        depth: f64,
    ) -> Self {
        Self {
            name: name.into(),
            kind,
            region,
            top,
            depth,
            parent: None,
            floor: Shape::default(),
            is_through: false,
            tabs: Vec::new(),
            has_chosen_tab: false,
            widest: f64::INFINITY,
        }
    }

    pub fn height(&self) -> f64 {
        self.depth - self.top
    }

    pub fn has_floor(&self) -> bool {
        !self.floor.rings.is_empty()
    }

    pub fn bore(&self) -> Option<Bore> {
        match self.kind {
            ZoneKind::Hole(bore) => Some(bore),
            _ => None,
        }
    }

    pub fn terraces(&self) -> &[Terrace] {
        match &self.kind {
            ZoneKind::Slopes(terraces) => terraces,
            _ => &[],
        }
    }

    /// Whether it is slopes that have the other zone at their foot.
    pub fn leads_down_to(&self, other: &Self) -> bool {
        let Some(first) = self.terraces().first() else {
            return false;
        };
        matches!(other.kind, ZoneKind::Pocket | ZoneKind::Hole(_))
            && other.depth >= first.depth - SAME_LEVEL
            && other.top < self.depth
            && self
                .region
                .bounds()
                .grown(0.1)
                .encloses(other.region.bounds())
    }

    /// Whether the other zones count on its being gone.
    pub fn is_essential(&self) -> bool {
        match self.kind {
            ZoneKind::Face => true,
            ZoneKind::Profile => self.tabs.is_empty(),
            _ => false,
        }
    }

    /// Whether it may not be cleared, since that would set something free or was not meant.
    pub fn must_keep_tabs(&self) -> bool {
        self.has_chosen_tab || (!self.tabs.is_empty() && !self.region.islands().is_empty())
    }
}

//! The two sides of a part: which of them makes each feature, and what neither does.

use std::f64::consts::PI;

use super::{
    outlines::turned_over,
    splits::{OVERLAP, Splits},
    stock::Stock,
    zones::{Share, too_deep},
};
use crate::{
    domain::{
        Feature, FeatureKind, Part, Settings,
        whole::{Hold, Left},
    },
    geometry::{Bounds, Region},
    import::Aspect,
    operations::Kit,
};

pub struct Sides<'a> {
    pub part: &'a Part,
    pub settings: &'a Settings,
    pub kit: &'a Kit,
    pub stock: &'a Stock,
    pub front: &'a Aspect,
    pub back: &'a Aspect,
    pub splits: Splits,
}

impl Sides<'_> {
    pub fn share_of_front(&self, index: usize) -> Share {
        let (part, feature) = (self.part, &self.front.features[index]);
        let is_unsure = part.form.unsure.contains(&feature.name);
        let is_for_drill = |index: usize| part.features()[index].kind == FeatureKind::Hole;
        // Holes, and what lies under them, start switched off only because roughing leaves them.
        let is_made = feature.selected
            || (!is_unsure
                && !self.settings.whole.is_selective
                && part.ancestors(index).chain([index]).any(is_for_drill));
        let sets_free = feature.ends.is_through && !feature.region.islands().is_empty();
        match self.splits.front(index) {
            _ if !is_made && is_unsure => {
                Share::Left("Its depth is a guess, so it is not cut. Give it one (--depth).".into())
            }
            _ if !is_made => Share::Left("It is switched off.".into()),
            _ if sets_free && (self.stock.hold == Hold::Vise || feature.region.has_open_edge()) => {
                Share::Left(
                    "Its island would come loose. On a sheet it keeps tabs (--hold sheet).".into(),
                )
            }
            Some(depth) => Share::DownTo(depth),
            None => Share::Whole,
        }
    }

    pub fn share_of_back(&self, index: usize) -> Share {
        let feature = &self.back.features[index];
        match self.splits.back(index) {
            Some(depth) if !self.settings.whole.is_selective => Share::DownTo(depth),
            _ if feature.ends.is_through => Share::Nothing,
            _ if self.settings.whole.is_selective => Share::Left("Only features of the first side were named.".into()),
            _ if self.is_at_tabs(&feature.region) => {
                Share::Left("It is open to the edge of the back, where the tabs are. Hold the part in a vise (--hold vise).".into())
            }
            _ => Share::Whole,
        }
    }

    pub fn is_at_tabs(&self, region: &Region) -> bool {
        self.stock.hold == Hold::Sheet && region.has_open_edge()
    }

    /// Where the back is cut away, or a step leaves little of the front.
    pub fn weak_places(&self) -> Vec<Bounds> {
        let blind = self
            .back
            .features
            .iter()
            .filter(|feature| !feature.ends.is_through);
        let back = blind
            .map(|feature| &feature.region)
            .chain(self.back.terraces.iter().map(|terrace| &terrace.region));
        let back = back
            .filter(|region| !region.has_open_edge())
            .map(|region| turned_over(region.shape()).bounds());
        let is_deep_step = |feature: &&Feature| {
            feature.region.has_open_edge() && feature.depth > self.stock.thickness - 1.0
        };
        let steps = self
            .front
            .features
            .iter()
            .filter(is_deep_step)
            .map(|feature| feature.region.bounds());
        back.chain(steps).collect()
    }

    pub fn leave_back(&self, uncut: f64, left: &mut Vec<Left>) {
        let stock = self.stock;
        let reason = "It is cut from the other side, in a second setup (--sides 2).";
        let mut leave = |feature: &str, volume: f64| {
            left.push(Left {
                feature: feature.into(),
                reason: reason.into(),
                volume,
                is_meant: false,
            });
        };
        let area = stock.blank.outline.area();
        if stock.under() > 0.0 || uncut > 0.0 {
            leave(
                "underside",
                area * stock.under() + (area - stock.outline.area()) * uncut.max(0.0),
            );
        }
        for feature in &self.back.features {
            match feature.ends.countersink {
                _ if !feature.ends.is_through => {
                    leave(&feature.name, feature.region.area() * feature.height())
                }
                Some(cone) => leave(
                    &feature.name,
                    cone.volume(2.0 * (feature.region.area() / PI).sqrt()),
                ),
                None => {}
            }
        }
        self.leave_slopes_of_back(left);
    }

    pub fn leave_slopes_of_back(&self, left: &mut Vec<Left>) {
        if self.back.stock_over_slopes > 0.5 {
            let reason =
                "Those of the other side need a second setup, in a vise (--sides 2, --hold vise)."
                    .into();
            left.push(Left {
                feature: "slopes".into(),
                reason,
                volume: self.back.stock_over_slopes,
                is_meant: false,
            });
        }
    }

    /// Round the middle of a part that is too thick to be cut through from both sides.
    pub fn leave_belt(&self, height: f64, left: &mut Vec<Left>) {
        let stock = self.stock;
        if height > 0.0 {
            let reached = self.kit.deepest_milled(f64::INFINITY);
            let reason = too_deep(stock.thickness / 2.0 + OVERLAP, reached, f64::INFINITY);
            let volume = height * (stock.blank.outline.area() - stock.outline.area());
            left.push(Left {
                feature: "outside".into(),
                reason,
                volume,
                is_meant: false,
            });
        }
    }
}

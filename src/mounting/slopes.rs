//! Terraces into zones: one for each run of them that lies in the floor of one zone.

use std::sync::Arc;

use super::zones::Zoning;
use crate::{
    domain::whole::{Terrace, Zone, ZoneKind},
    geometry::{Region, Shape},
    operations::milling::slopes::SAME_WALL,
};

impl Zoning<'_> {
    /// `terraces` run from the top down, and `outline` is the part's. It says whether all are
    /// taken.
    pub fn add_slopes(
        &mut self,
        terraces: &[Terrace],
        outline: &Shape,
        has_room: impl Fn(&Terrace) -> bool,
    ) -> bool {
        let first = self.zones.len();
        let deepest = self.surface + self.kit.deepest_milled(f64::INFINITY);
        let mut is_whole = true;
        for terrace in terraces {
            let is_open = terrace.region.has_open_edge();
            let depth = self.surface + terrace.depth;
            if !has_room(terrace) || depth > deepest || (is_open && depth > self.deepest_outside.0)
            {
                is_whole = false;
                continue;
            }
            let region = if is_open {
                Arc::new(terrace.region.in_stock(outline))
            } else {
                Arc::clone(&terrace.region)
            };
            self.add_terrace(Terrace { depth, region }, first);
        }
        is_whole
    }

    fn add_terrace(&mut self, terrace: Terrace, first: usize) {
        let inside = terrace.region.outline().point_just_inside(SAME_WALL);
        let holds = |region: &Region| {
            region.bounds().grown(0.1).encloses(terrace.region.bounds())
                && region.shape().contains(inside)
        };
        let floors = self.zones[..first]
            .iter()
            .enumerate()
            .filter(|(_, zone)| matches!(zone.kind, ZoneKind::Pocket | ZoneKind::Hole(_)));
        let around: Vec<(usize, &Zone)> = floors.filter(|(_, zone)| holds(&zone.region)).collect();
        // A zone that is as deep and as large leaves nothing to step.
        let is_covered = |zone: &Zone| {
            zone.depth >= terrace.depth - 0.01 && zone.region.area() > terrace.region.area() - 0.5
        };
        if around.iter().any(|(_, zone)| is_covered(zone)) {
            return;
        }
        let above = around
            .iter()
            .filter(|(_, zone)| zone.depth < terrace.depth)
            .max_by(|a, b| a.1.depth.total_cmp(&b.1.depth));
        let widest_outside = self
            .widest_outside
            .filter(|_| terrace.region.has_open_edge());
        let parent = above
            .map(|&(parent, _)| parent)
            .filter(|_| widest_outside.is_none());

        let goes_on = |zone: &&mut Zone| {
            zone.parent == parent
                && zone
                    .terraces()
                    .iter()
                    .any(|upper| upper.depth < terrace.depth && holds(&upper.region))
        };
        if let Some(zone) = self.zones[first..].iter_mut().find(goes_on) {
            zone.depth = terrace.depth;
            if let ZoneKind::Slopes(terraces) = &mut zone.kind {
                terraces.push(terrace);
            }
            return;
        }
        let top = parent.map_or(self.surface, |parent| self.zones[parent].depth);
        let (region, depth) = (Arc::clone(&terrace.region), terrace.depth);
        let zone = Zone::new(
            "slopes",
            ZoneKind::Slopes(vec![terrace]),
            region,
            top,
            depth,
        );
        self.zones.push(Zone {
            parent,
            widest: widest_outside.unwrap_or(f64::INFINITY),
            ..zone
        });
    }
}

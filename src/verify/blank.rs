//! The stock of a whole part at the start of a setup, and the finished part inside it.

use super::{
    grid::Grid,
    stock::{Stock, sink_floor},
};
use crate::domain::{
    LoadedTool,
    whole::{Mounting, Setup, ZoneKind},
};

/// Cells are this share of the narrowest tool, within these sizes in millimetres.
const CELL_PER_DIAMETER: f64 = 0.125;
const CELLS: [f64; 2] = [0.15, 0.4];
/// A mesh's facets cut across its curves by up to this much.
const MESH_SLACK: f64 = 0.1;

impl Stock {
    /// `before` is the stock as the part's first setup left it.
    pub fn of_setup(setup: &Setup, tools: &[LoadedTool], before: Option<&Self>) -> Self {
        let mounting = setup.mounting();
        let thickness = mounting.blank.thickness as f32;
        let grid = before.map_or_else(
            || {
                let narrowest = tools
                    .iter()
                    .map(|loaded| loaded.tool.diameter)
                    .fold(f64::INFINITY, f64::min);
                let cell = (CELL_PER_DIAMETER * narrowest).clamp(CELLS[0], CELLS[1]);
                // Off the round figures, so that no wall runs along the cells' centres.
                Grid::new(mounting.blank.bounds().grown(2.371 * cell), cell)
            },
            |before| before.grid.turned_over(),
        );
        let underside: Vec<f32> = match before {
            Some(before) => before
                .surface
                .rchunks(grid.columns())
                .flatten()
                .map(|cut| thickness - cut)
                .collect(),
            None => {
                let mut underside = vec![0.0; grid.cells()];
                grid.inside(&mounting.blank.outline, |run| {
                    underside[run].fill(thickness)
                });
                underside
            }
        };
        Self {
            surface: underside
                .iter()
                .map(|&depth| if depth > 0.0 { 0.0 } else { f32::INFINITY })
                .collect(),
            floor: Vec::new(),
            slack: 0.0,
            underside,
            grid,
        }
    }

    /// For the check. A solid is taken from its own facets, and so owes nothing to how its features
    /// were found.
    pub(super) fn with_part(mut self, setup: &Setup) -> Self {
        let mounting = setup.mounting();
        self.floor = vec![f32::INFINITY; self.grid.cells()];
        let Some(solid) = &setup.workpiece.solid else {
            self.add_drawn_part(mounting);
            return self;
        };
        for facet in &solid.body.facets {
            let corners = facet
                .corners
                .map(|corner| mounting.from_file.transform_point3(corner));
            self.grid.under(corners, |cell, height| {
                self.floor[cell] = self.floor[cell].min(-height as f32)
            });
        }
        self.slack = if solid.is_exact { 0.0 } else { MESH_SLACK };
        self
    }

    fn add_drawn_part(&mut self, mounting: &Mounting) {
        let outline = if mounting.outline.rings.is_empty() {
            &mounting.blank.outline
        } else {
            &mounting.outline
        };
        for piece in outline.split() {
            self.grid
                .inside(&piece, |run| self.floor[run].fill(mounting.surface as f32));
        }
        for zone in &mounting.zones {
            let depth = match zone.kind {
                ZoneKind::Face | ZoneKind::Profile | ZoneKind::Slopes(_) => continue,
                _ if zone.is_through => f64::INFINITY,
                ZoneKind::Hole(bore) => zone.depth + bore.point_length(),
                ZoneKind::Countersink(..) | ZoneKind::Pocket => zone.depth,
            };
            sink_floor(&self.grid, &mut self.floor, &zone.region, depth);
        }
    }
}

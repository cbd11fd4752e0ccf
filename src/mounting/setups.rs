//! What each of a part's two setups does, and where its jaws are.

use glam::{DAffine3, DMat3};

use super::{
    holding,
    outlines::{around, turned_over},
    sides::Sides,
    splits::OVERLAP,
    stock::{JAW_CLEARANCE, grip},
    zones::{Zoning, too_deep},
};
use crate::{
    domain::{
        SAME_LEVEL,
        whole::{Blank, Grip, Hold, Left, Mounting, Terrace, Zone, ZoneKind},
    },
    error::{Error, Result},
    geometry::{Bounds, Point3, Region, Ring, Shape},
    operations::heights::OVERCUT,
    text,
};

/// Of a sheet, this much stays beyond the slot, in millimetres.
const FRAME: f64 = 7.0;

/// A wider slot wastes the sheet.
const WIDEST_ON_SHEET: f64 = 13.0;
/// A part that is turned over is gripped by at least this much.
const LEAST_GRIP: f64 = 2.0;

impl Sides<'_> {
    pub fn first(&self, left: &mut Vec<Left>) -> Result<Mounting> {
        let stock = self.stock;
        let (surface, underside) = (stock.over, stock.over + stock.thickness);
        let bounds = stock.blank.bounds();
        let jaws = stock.blank.thickness - grip(stock.thickness).min(stock.blank.thickness / 3.0);
        let is_in_vise = stock.hold == Hold::Vise;
        let mut zoning = self.zoning(surface);
        let faced = match zoning.widest_outside {
            Some(widest) => within_frame(stock.outline.bounds(), widest),
            None => Ring::rectangle(bounds.min, bounds.size()),
        };
        zoning.zones.extend(face(&faced, surface)?);
        if is_in_vise {
            zoning.deepest_outside = (jaws - JAW_CLEARANCE, "to keep clear of the jaws");
            self.add_profile(
                &mut zoning,
                bounds,
                &stock.outline,
                self.splits.profile.unwrap_or(stock.thickness),
                stock.thickness,
            )?;
        }
        zoning.add_features(self.front, |index| self.share_of_front(index));
        let is_stepped = zoning.add_slopes(&self.front.terraces, &stock.outline, |_| {
            !self.settings.whole.is_selective
        });
        if !is_in_vise && !stock.outline.rings.is_empty() {
            self.add_cut_out(&mut zoning)?;
        }
        left.append(&mut zoning.left);

        let solid = self.part.form.solid.as_ref();
        let turn = DMat3::from_cols_array_2d(
            &Point3::AXES.map(|axis| self.part.side.turn(axis).to_array()),
        );
        let (turn, top) = solid.map_or((turn, 0.0), |solid| (solid.turn, solid.top));
        let close_along_y = bounds.size().y <= bounds.size().x;
        Ok(Mounting {
            direction: solid.map_or_else(
                || text::name_of(&self.part.side),
                |solid| solid.directions[0].clone(),
            ),
            from_file: DAffine3::from_mat3_translation(turn, Point3::Z * -(top + surface)),
            is_turned_over: false,
            blank: stock.blank.clone(),
            grip: if is_in_vise {
                Grip::Jaws {
                    between: bounds,
                    close_along_y,
                    top: jaws,
                }
            } else {
                Grip::Spoilboard
            },
            outline: stock.outline.clone(),
            surface,
            underside,
            zones: zoning.zones,
            datum: None,
            stock_on_slopes: if is_stepped {
                self.front.stock_on_slopes
            } else {
                self.front.stock_over_slopes
            },
        })
    }

    /// Nothing if there is nothing to do from that side, or if the part may not be turned.
    pub fn second(
        &self,
        first: &Mounting,
        may_turn: bool,
        left: &mut Vec<Left>,
    ) -> Result<Option<Mounting>> {
        let stock = self.stock;
        let (surface, underside) = (stock.under(), stock.under() + stock.thickness);
        let blank = Blank {
            outline: turned_over(&stock.blank.outline),
            thickness: stock.blank.thickness,
        };
        let outline = turned_over(&stock.outline);
        let profile = first
            .zones
            .iter()
            .find(|zone| zone.kind == ZoneKind::Profile);
        let uncut = profile
            .filter(|_| !first.is_on_sheet())
            .map_or(0.0, |profile| first.underside - profile.depth);
        if !may_turn {
            self.leave_back(uncut, left);
            return Ok(None);
        }

        let mut zoning = self.zoning(surface);
        let mut grip = Grip::Spoilboard;
        if !first.is_on_sheet() {
            let top = underside - self.second_grip(uncut);
            let close_along_y = holding::closes_along_y(first);
            grip = Grip::Jaws {
                between: outline.bounds(),
                close_along_y,
                top,
            };
            zoning.zones.extend(face(
                &Ring::rectangle(blank.bounds().min, blank.bounds().size()),
                surface,
            )?);
            zoning.deepest_outside = (top - JAW_CLEARANCE, "to keep clear of the jaws");
            if uncut > 0.0 {
                let depth = self.add_profile(
                    &mut zoning,
                    blank.bounds(),
                    &outline,
                    uncut + OVERLAP - OVERCUT,
                    uncut,
                )?;
                self.leave_belt(uncut + surface - depth, left);
            }
        }
        zoning.add_features(self.back, |index| self.share_of_back(index));
        let has_room = |terrace: &Terrace| {
            !self.settings.whole.is_selective && !self.is_at_tabs(&terrace.region)
        };
        let is_stepped = zoning.add_slopes(&self.back.terraces, &outline, has_room);
        left.append(&mut zoning.left);
        if zoning.zones.is_empty() {
            self.leave_slopes_of_back(left);
            return Ok(None);
        }

        let over = DMat3::from_diagonal(Point3::new(1.0, -1.0, -1.0));
        let solid = self.part.form.solid.as_ref();
        Ok(Some(Mounting {
            direction: solid.map_or_else(
                || text::name_of(&self.part.side.opposite()),
                |solid| solid.directions[1].clone(),
            ),
            from_file: DAffine3::from_mat3_translation(over, Point3::Z * -blank.thickness)
                * first.from_file,
            is_turned_over: true,
            blank,
            grip,
            outline,
            surface,
            underside,
            zones: zoning.zones,
            datum: None,
            stock_on_slopes: if is_stepped {
                self.back.stock_on_slopes
            } else {
                self.back.stock_over_slopes
            },
        }))
    }

    fn zoning(&self, surface: f64) -> Zoning<'_> {
        let stock = self.stock;
        let has_frame = stock.hold == Hold::Sheet && !stock.outline.rings.is_empty();
        let (sheet, parts) = (stock.blank.bounds(), stock.outline.bounds());
        let margin = (parts.min - sheet.min)
            .min(sheet.max - parts.max)
            .min_element();
        // On a drawn sheet the parts may lie at its very edge.
        let widest = if self.part.form.is_on_sheet {
            WIDEST_ON_SHEET
        } else {
            (margin - FRAME).min(WIDEST_ON_SHEET)
        };
        Zoning {
            kit: self.kit,
            surface,
            thickness: stock.thickness,
            overcut: stock.overcut(),
            deepest_outside: (f64::INFINITY, ""),
            widest_outside: has_frame.then_some(widest),
            starts_at_top: self.part.form.thickness.is_some(),
            zones: Vec::new(),
            left: Vec::new(),
        }
    }

    /// In a vise, all that lies round the part is milled away. There is air round the part
    /// only once that is `to_meet` deep. It gives the depth that is reached.
    fn add_profile(
        &self,
        zoning: &mut Zoning,
        blank: Bounds,
        outline: &Shape,
        depth: f64,
        to_meet: f64,
    ) -> Result<f64> {
        let through = zoning.surface + to_meet;
        let wanted = zoning.surface + depth + OVERCUT;
        if outline.rings.is_empty()
            || blank.size().element_product() - outline.area() < 0.01 * outline.length()
        {
            return Ok(wanted);
        }
        let by_tools = zoning.surface + self.kit.deepest_milled(f64::INFINITY);
        let depth = wanted.min(by_tools).min(zoning.deepest_outside.0);
        let zone = Zone::new(
            "outside",
            ZoneKind::Profile,
            around(blank, outline)?,
            zoning.surface,
            depth,
        );
        zoning.zones.push(Zone {
            is_through: true,
            ..zone
        });
        if depth < zoning.deepest_outside.0 && depth < through {
            zoning.deepest_outside = (depth, "since the outside is cut no deeper from this side");
        }
        Ok(depth)
    }

    /// On a sheet, the part is cut round last.
    fn add_cut_out(&self, zoning: &mut Zoning) -> Result<()> {
        let stock = self.stock;
        let widest = zoning.widest_outside.unwrap_or(f64::INFINITY);
        let reached = self.kit.deepest_milled(widest);
        if reached == 0.0 {
            return Err(Error::new(
                "the sheet's margin has no room for a slot and a frame round the part",
            )
            .fix("Give a wider one, such as +20")
            .at("--stock"));
        }
        let region = around(stock.outline.bounds().grown(2.0 * widest), &stock.outline)?;
        let depth = (stock.thickness + stock.overcut()).min(reached);
        if depth < stock.thickness {
            let volume = stock.outline.length() * widest.min(6.0) * (stock.thickness - depth);
            let reason = too_deep(stock.thickness + OVERCUT, reached, widest);
            zoning.left.push(Left {
                feature: "outside".into(),
                reason,
                volume,
                is_meant: false,
            });
        }
        let zone = Zone::new(
            "outside",
            ZoneKind::Profile,
            region,
            zoning.surface,
            zoning.surface + depth,
        );
        zoning.zones.push(Zone {
            is_through: true,
            widest,
            ..zone
        });
        Ok(())
    }

    /// As much as the cuts beside the part leave room for.
    fn second_grip(&self, uncut: f64) -> f64 {
        let open = self
            .back
            .features
            .iter()
            .filter(|feature| feature.region.has_open_edge())
            .map(|feature| feature.depth);
        let stepped = self
            .back
            .terraces
            .iter()
            .filter(|terrace| terrace.region.has_open_edge())
            .map(|terrace| terrace.depth);
        let deepest = open.chain(stepped).fold(uncut.max(0.0) + OVERLAP, f64::max);
        let thickness = self.stock.thickness;
        let least = LEAST_GRIP.min(thickness / 2.0);
        (thickness - deepest - JAW_CLEARANCE).clamp(least, (2.0 * grip(thickness)).max(least))
    }
}

/// As far as a tool of this diameter goes beside a part on a sheet. The clamps are beyond it.
fn within_frame(part: Bounds, widest: f64) -> Ring {
    let beside = widest.max(0.0) + 1.5;
    let faced = Ring::rectangle(part.min - beside, part.size() + 2.0 * beside);
    faced.filleted(beside).unwrap_or(faced)
}

/// Nothing if there is no stock over the part.
fn face(outline: &Ring, surface: f64) -> Result<Option<Zone>> {
    let region = Region::new(outline, &[])?;
    Ok((surface > SAME_LEVEL)
        .then(|| Zone::new("face", ZoneKind::Face, region.into(), 0.0, surface)))
}

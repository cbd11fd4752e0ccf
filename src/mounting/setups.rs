//! What each of a part's setups does, and where its jaws are.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3};

use super::{
    datum, holding,
    outlines::{around, turned_over},
    splits::Splits,
    stock::{JAW_CLEARANCE, Stock, grip},
    tabs,
    zones::{Share, Zoning, too_deep},
};
use crate::{
    domain::{
        Feature, FeatureKind, Job, Part, PartId, SAME_LEVEL, Settings,
        whole::{Blank, Grip, Hold, Left, Mounting, Terrace, Workpiece, Zone, ZoneKind},
    },
    error::{Error, Result},
    geometry::{Bounds, Point3, Region, Ring, Shape},
    import::{self, Aspect, Patch, PatchKind},
    operations::{Kit, heights::OVERCUT},
    text,
    units::Unit,
};

/// Of a sheet, this much stays beyond the slot, in millimetres.
const FRAME: f64 = 4.0;
/// The cuts from the two sides overlap by this much.
const OVERLAP: f64 = 0.5;
/// A part that is turned over is gripped by at least this much.
const LEAST_GRIP: f64 = 2.0;

pub fn workpiece(job: &Job, id: PartId, kit: &Kit) -> Result<Workpiece> {
    let part = &job.batch[id];
    let settings = &job.settings;
    let stock = Stock::choose(part, settings).map_err(|error| error.at(&part.name))?;
    let mut features = if part.form.is_plain {
        Vec::new()
    } else {
        part.features().to_vec()
    };
    for feature in &mut features {
        feature.ends.is_through = stock.is_pierced_by(feature);
    }
    let mut warnings = part.warnings.clone();
    warnings.retain(|warning| !part.form.roughing_warnings.contains(warning));
    warnings.extend(stock.warnings.clone());
    let mut left = Vec::new();
    let (front, back) = match &part.form.solid {
        Some(solid) => {
            let sides = import::both_sides(solid, &features)?;
            warnings.extend(sides.warnings);
            left.extend(sides.out_of_reach.iter().map(out_of_reach));
            (sides.front, sides.back)
        }
        None => (
            Aspect {
                features,
                ..Aspect::default()
            },
            Aspect::default(),
        ),
    };
    let may_turn = !settings.whole.is_one_sided && !stock.outline.rings.is_empty();
    let splits = Splits::find(&front, &back, kit, &stock, may_turn);
    let sides = Sides {
        part,
        settings,
        kit,
        stock: &stock,
        front: &front,
        back: &back,
        splits,
    };

    let mut first = sides.first(&mut left)?;
    let second = sides.second(&first, may_turn, &mut left)?;
    if first.is_on_sheet() {
        tabs::place(
            &mut first,
            &settings.material,
            &sides.weak_places(),
            &settings.whole,
        )?;
    } else if !settings.whole.tabs.is_empty() {
        return Err(Error::new("a part in a vise has no tabs")
            .fix("Leave them out, or add --hold sheet")
            .at("--tab"));
    }
    if second.is_some() {
        datum::choose(&mut first, kit, |zone| sides.splits.is_split(&zone.name));
    }
    Ok(Workpiece {
        part: id,
        name: part.name.clone(),
        hold: stock.hold,
        price: settings
            .material
            .price_of(stock.blank.outline.area() * stock.blank.thickness),
        solid: part.form.solid.clone(),
        mountings: [first].into_iter().chain(second).collect(),
        left,
        warnings,
    })
}

struct Sides<'a> {
    part: &'a Part,
    settings: &'a Settings,
    kit: &'a Kit,
    stock: &'a Stock,
    front: &'a Aspect,
    back: &'a Aspect,
    splits: Splits,
}

impl Sides<'_> {
    fn first(&self, left: &mut Vec<Left>) -> Result<Mounting> {
        let stock = self.stock;
        let (surface, underside) = (stock.over, stock.over + stock.thickness);
        let bounds = stock.blank.bounds();
        let jaws = stock.blank.thickness - grip(stock.thickness).min(stock.blank.thickness / 3.0);
        let is_in_vise = stock.hold == Hold::Vise;
        let mut zoning = self.zoning(surface);
        zoning.zones.extend(face(bounds, surface)?);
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
    fn second(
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
            zoning.zones.extend(face(blank.bounds(), surface)?);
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
            margin.max(13.0 + FRAME) - FRAME
        } else {
            margin - FRAME
        };
        Zoning {
            kit: self.kit,
            surface,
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

    fn share_of_front(&self, index: usize) -> Share {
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

    fn share_of_back(&self, index: usize) -> Share {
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

    fn is_at_tabs(&self, region: &Region) -> bool {
        self.stock.hold == Hold::Sheet && region.has_open_edge()
    }

    /// Where the back is cut away, or a step leaves little of the front.
    fn weak_places(&self) -> Vec<Bounds> {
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

    fn leave_back(&self, uncut: f64, left: &mut Vec<Left>) {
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

    fn leave_slopes_of_back(&self, left: &mut Vec<Left>) {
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
    fn leave_belt(&self, height: f64, left: &mut Vec<Left>) {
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

/// Nothing if there is no stock over the part.
fn face(blank: Bounds, surface: f64) -> Result<Option<Zone>> {
    let region = Region::new(&Ring::rectangle(blank.min, blank.size()), &[])?;
    Ok((surface > SAME_LEVEL)
        .then(|| Zone::new("face", ZoneKind::Face, region.into(), 0.0, surface)))
}

fn out_of_reach(patch: &Patch) -> Left {
    let tool = match patch.kind {
        PatchKind::CrossHole { .. } => "a drill in a further setup",
        _ => "a further setup, or a T-slot cutter",
    };
    Left {
        feature: format!("{} at {}", patch.kind.describe(Unit::Mm), patch.place()),
        reason: format!("Neither side reaches it. It needs {tool}."),
        volume: patch.volume,
        is_meant: false,
    }
}

//! From a model to parts, with a survey of what was found.

use std::sync::Arc;

use rayon::prelude::*;

use super::{
    hole_features,
    model::Model,
    recognition::{BodySurvey, Recognition},
    relief::Relief,
    remarks,
    sides::{Planes, Side, Sights},
    slopes,
    view::{UPRIGHT, View, is_floor},
};
use crate::{
    domain::{Batch, Part, Solid},
    error::{Error, Result},
    geometry::{Body, Bounds, Facet, Region},
    import::{
        cavity,
        drawing::scale_note,
        options::{Facing, ReadOptions},
        survey::{Guess, Survey},
    },
    text,
};

/// With less of its surface level or upright, a part is free-form.
const LEAST_PRISMATIC: f64 = 0.1;
const LEAST_PRISMATIC_WITHOUT_FLOOR: f64 = 0.4;

struct Reader<'a> {
    model: &'a Model,
    options: &'a ReadOptions,
    facing: Facing,
}

/// What one body gave.
struct Outcome {
    recognition: Recognition,
    /// The size and the unit in words.
    scale: String,
    guesses: Vec<Guess>,
    part: Result<Part>,
}

impl Model {
    /// `survey` is filled in as far as the reading gets.
    pub fn parts(
        mut self,
        name: &str,
        options: &ReadOptions,
        facing: Facing,
        survey: &mut Option<Survey>,
    ) -> Result<Batch> {
        // Rounded, so that bodies which are alike keep the file's order.
        self.bodies
            .sort_by_key(|body| std::cmp::Reverse((body.volume * 10.0).round() as u64));
        let listed = |body: &Arc<Body>| BodySurvey {
            name: body.name.clone(),
            min: body.min,
            max: body.max,
            volume: body.volume,
            recognition: None,
        };
        let survey = survey.insert(Survey {
            is_solid: true,
            bodies: self.bodies.iter().map(listed).collect(),
            ..Survey::default()
        });
        let count = self.bodies.len();
        let picked: Vec<usize> = match options.body {
            Some(number) if (1..=count).contains(&number) => vec![number - 1],
            Some(number) => {
                return Err(Error::new(format!(
                    "there is no body {number}, since the file has {count}"
                ))
                .fix(format!("Give 1 to {count} (--body)")));
            }
            None => (0..count).collect(),
        };
        let reader = Reader {
            model: &self,
            options,
            facing,
        };
        let read = |&index: &usize| {
            reader.read(
                &self.bodies[index],
                if count > 1 {
                    format!("{name}-{}", index + 1)
                } else {
                    name.into()
                },
            )
        };
        let outcomes: Vec<Outcome> = picked.par_iter().map(read).collect::<Result<_>>()?;
        survey.scale = outcomes[0].scale.clone();
        survey.guesses = outcomes[0].guesses.clone();
        let mut parts = Vec::new();
        let mut faults = Vec::new();
        for (&index, outcome) in picked.iter().zip(outcomes) {
            survey.bodies[index].recognition = Some(outcome.recognition);
            match outcome.part {
                Ok(part) => parts.push(part),
                Err(fault) => faults.push((index + 1, fault)),
            }
        }
        if parts.is_empty() {
            return Err(faults.swap_remove(0).1);
        }
        let mut batch = Batch::new(parts);
        if picked.len() > 1 {
            batch.name = name.into();
            let left_out = text::listed(
                faults
                    .iter()
                    .map(|(number, fault)| format!("{number} ({})", fault.brief())),
            );
            batch.add_warnings([format!("The file has {count} bodies, which are planned as a batch. `inspect` lists them, and --body N picks one.")]);
            batch.add_warnings(text::findings([("Bodies that are left out", left_out)]));
        }
        Ok(batch)
    }
}

impl Reader<'_> {
    fn read(&self, body: &Arc<Body>, name: String) -> Result<Outcome> {
        let planes = Planes::new(body);
        let sights = Sights::new(body, &planes);
        let side = match self.facing {
            Facing::Auto => sights.best().side,
            Facing::Opposite => sights.best().side.opposite(),
            Facing::Along(direction) => Side::asked(direction, &planes),
        };
        let view = View::new(body, side.turn(&planes));
        let bounds: Bounds = view
            .facets
            .iter()
            .flat_map(|facet| facet.corners)
            .map(|corner| Bounds::around(corner.truncate(), 0.0))
            .collect();
        let (scale, doubt) = scale_note(bounds, &self.model.unit, self.model.is_unit_assumed);
        let scale = format!("{scale}, seen from {}", side.name());
        let guesses = doubt
            .iter()
            .filter(|_| self.model.is_unit_assumed)
            .map(|_| Guess::Unit)
            .collect();
        let seen = Recognition {
            direction: side.name(),
            thickness: view.top - view.bottom,
            ..Recognition::default()
        };
        let advice = sights
            .better_than(side)
            .filter(|_| self.facing != Facing::Opposite)
            .map(advice);
        if let Some(fault) = free_form(&view) {
            let fix = advice.unwrap_or_else(|| {
                "Only parts with flat floors and upright walls can be planned".into()
            });
            return Ok(Outcome {
                recognition: seen,
                scale,
                guesses,
                part: Err(fault.fix(fix)),
            });
        }

        let mut warnings: Vec<String> = doubt
            .into_iter()
            .chain(self.model.warnings.iter().cloned())
            .collect();
        warnings.extend(self.side_notice(side));
        let advice_warning = advice.as_ref().map(|advice| format!("{advice}."));
        warnings.extend(advice_warning.clone());

        warnings.extend(text::findings([(
            "A solid has no use for",
            text::listed(self.options.drawing_flags()),
        )]));
        let Relief {
            outline: stock,
            mut cavities,
            holes,
            patches,
        } = Relief::of(&view, self.model.is_exact, &mut warnings)?;
        let cleared: Vec<(&Region, f64)> = cavities
            .iter()
            .map(|cavity| (&cavity.region, cavity.depth))
            .collect();
        let over_slopes = slopes::stock_over(&view, &patches.sloped_facets, &cleared);
        let unmade = remarks::unmade(&holes, &patches, over_slopes);
        warnings.extend(unmade.clone());
        warnings.extend(remarks::open_faces(body));

        let is_plain = cavities.is_empty() && self.options.is_whole;
        if is_plain {
            cavities.push(cavity::outside(bounds, seen.thickness)?);
        }
        let mut part = if cavities.is_empty() {
            Err(
                Error::new(format!("seen from {}, it has no pocket", side.name()))
                    .fix(advice.unwrap_or_else(|| remarks::without_pockets(&patches).into())),
            )
        } else {
            cavity::into_part(
                &name,
                cavities,
                stock.clone(),
                self.options.drill_limit,
                warnings,
            )
        };
        let mut holes = holes.open;
        if let Ok(part) = &mut part {
            part.side = side.direction;
            part.form
                .roughing_warnings
                .extend(unmade.into_iter().chain(advice_warning));
            part.form.outlines = stock.clone();
            part.form.thickness = Some(seen.thickness);
            part.form.is_plain = is_plain;
            part.form.solid = Some(Arc::new(Solid {
                body: Arc::clone(body),
                turn: view.turn,
                top: view.top,
                directions: [side.name(), side.opposite().name()],
                is_exact: self.model.is_exact,
            }));
            hole_features::name(&mut holes, part);
        }
        let recognition = Recognition {
            outline: stock,
            holes,
            slopes: patches.slopes,
            out_of_reach: patches.out_of_reach,
            ..seen
        };
        Ok(Outcome {
            recognition,
            scale,
            guesses,
            part,
        })
    }

    fn side_notice(&self, side: Side) -> Option<String> {
        let direction = text::name_of(&side.direction);
        if side.tilt() > 0.0 {
            let tilt = text::trimmed(side.tilt(), 3);
            return Some(format!(
                "It is tilted {tilt}° from {direction} in its file, and is squared up. The tool comes from {}.",
                side.name()
            ));
        }
        (!matches!(self.facing, Facing::Along(_)) && side.direction != Default::default())
            .then(|| format!("It is cut from {direction}. To change that: --direction."))
    }
}

fn advice(side: Side) -> String {
    let flag = if side.tilt() > 2.0 {
        "auto".into()
    } else {
        text::name_of(&side.direction)
    };
    format!("More of it is cleared from another side: try --direction={flag}")
}

fn free_form(view: &View) -> Option<Error> {
    let area = |test: &dyn Fn(&Facet) -> bool| {
        view.facets
            .iter()
            .filter(|facet| test(facet))
            .map(Facet::area)
            .sum::<f64>()
    };
    let is_level = |facet: &Facet| {
        is_floor(&Facet {
            normal: facet.normal.abs(),
            ..*facet
        })
    };
    let share = area(&|facet| is_level(facet) || facet.normal.z.abs() <= UPRIGHT) / area(&|_| true);
    let has_top = view.facets.iter().any(is_floor);
    (share
        < if has_top {
            LEAST_PRISMATIC
        } else {
            LEAST_PRISMATIC_WITHOUT_FLOOR
        })
    .then(|| {
        Error::new(format!(
            "it is free-form, not 2.5D: {} of its surface is level or upright",
            text::percent(share)
        ))
    })
}

//! Which layers are read, for what, and how deep.

use globset::GlobBuilder;

use super::{
    model::{Layer, Purpose},
    names::{self, NamedDepth},
};
use crate::{
    error::{Error, Result},
    import::{Choice, ReadOptions, Role, Subject},
    text,
    units::Unit,
};

/// Taken when nothing gives a depth.
const ASSUMED_DEPTH: f64 = 5.0;
const NOT_CHOSEN: &str = "not chosen";
const NOT_TO_BE_CUT: &str = "not to be cut";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DepthSource {
    Given,
    Named,
    Height,
    /// The stock's, from a layer's name.
    Thickness,
    Assumed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Depth {
    pub millimetres: f64,
    pub source: DepthSource,
}

impl DepthSource {
    pub fn of(self, millimetres: f64) -> Depth {
        Depth {
            millimetres,
            source: self,
        }
    }
}

/// What was made of one layer.
#[derive(Debug, Clone, PartialEq)]
pub struct LayerUse {
    pub name: String,
    pub paths: usize,
    pub left_out: Option<&'static str>,
    pub(super) purpose: Purpose,
    /// The user has said what it is.
    pub(super) is_chosen: bool,
    /// What the file, the name or the user gives for this layer alone.
    pub(super) own_depth: Option<Depth>,
    /// What is taken without that.
    pub(super) usual_depth: Depth,
    /// Of the stock, for what is cut through.
    pub(super) thickness: Option<Depth>,
}

impl LayerUse {
    pub fn depth(&self) -> f64 {
        self.own_depth.unwrap_or(self.usual_depth).millimetres
    }

    pub(super) fn note(&self) -> String {
        format!("layer {}", self.name.trim())
    }

    /// What must not be cut is traced too, so that pockets go round it.
    pub(super) fn is_traced(&self) -> bool {
        matches!(self.left_out, None | Some(NOT_TO_BE_CUT))
    }
}

/// The options, with each pattern turned into the layers that it picks.
struct Picks<'a> {
    options: &'a ReadOptions,
    chosen: Vec<Vec<bool>>,
    depths: Vec<(Vec<bool>, f64)>,
    roles: Vec<(Vec<bool>, &'a Choice)>,
}

pub fn uses(layers: &[Layer], options: &ReadOptions) -> Result<Vec<LayerUse>> {
    let picks = Picks::new(layers, options)?;
    let named: Vec<Option<NamedDepth>> = layers
        .iter()
        .map(|layer| names::depth(&layer.name, layer.unit))
        .collect();
    // Numbers that start at 1 count the pockets, and so do any once a depth is given.
    let are_counters = options.depth.is_some() || named.contains(&Some(NamedDepth::OrCounter(1)));
    let purposes: Vec<Purpose> = layers.iter().map(purpose_of).collect();
    let all_look_like_notes = purposes
        .iter()
        .all(|purpose| matches!(purpose, Purpose::Other(_)));
    let mut uses = Vec::with_capacity(layers.len());
    for (index, layer) in layers.iter().enumerate() {
        let named = layer.depth.or(match named[index] {
            Some(NamedDepth::Sure(depth)) => Some(depth),
            Some(NamedDepth::OrCounter(number)) if !are_counters => Some(number.into()),
            _ => None,
        });
        let purpose = match purposes[index] {
            Purpose::Other(_) if all_look_like_notes && layer.purpose == Purpose::Unstated => {
                Purpose::Unstated
            }
            purpose => purpose,
        };
        uses.push(picks.apply(index, layer, purpose, named));
    }
    if options.depth.is_none() {
        assume_depths(&mut uses);
    }
    set_thickness(layers, &mut uses, options.thickness);
    Ok(uses)
}

fn purpose_of(layer: &Layer) -> Purpose {
    match (layer.purpose, names::purpose(&layer.name)) {
        // What must stay does, even if it is dashed or hidden.
        (Purpose::Unstated, named)
        | (Purpose::Other(_), named @ (Purpose::Island | Purpose::Keep)) => named,
        (stated, _) => stated,
    }
}

/// The deepest that is named. A pocket does not take that of a cut which goes through.
fn assume_depths(uses: &mut [LayerUse]) {
    let deepest = |counts: fn(Purpose) -> bool| {
        let read = uses
            .iter()
            .filter(|layer| layer.left_out.is_none() && counts(layer.purpose));
        let depths = read
            .filter_map(|layer| layer.own_depth)
            .filter(|depth| depth.source == DepthSource::Named);
        depths
            .map(|depth| depth.millimetres)
            .reduce(f64::max)
            .unwrap_or(ASSUMED_DEPTH)
    };
    let of_pockets = deepest(|purpose| matches!(purpose, Purpose::Pocket | Purpose::Depth));
    let of_all = deepest(|_| true);
    for layer in uses {
        let depth = if layer.purpose == Purpose::Pocket {
            of_pockets.min(of_all)
        } else {
            of_all
        };
        layer.usual_depth = DepthSource::Assumed.of(depth);
    }
}

/// As it was given, or as the layer's own name tells it, or else the thinnest that another's does.
fn set_thickness(layers: &[Layer], uses: &mut [LayerUse], given: Option<f64>) {
    let named = |(layer, made): (&Layer, &LayerUse)| {
        let of_outside = made.own_depth.filter(|_| made.purpose == Purpose::Part);
        let thickness =
            names::thickness(&layer.name, layer.unit).or(of_outside.map(|depth| depth.millimetres));
        thickness.filter(|_| made.left_out.is_none())
    };
    let named: Vec<Option<f64>> = layers.iter().zip(&*uses).map(named).collect();
    let thinnest = named.iter().flatten().copied().reduce(f64::min);
    for (layer, own) in uses.iter_mut().zip(named) {
        let named = own
            .or(thinnest)
            .map(|thickness| DepthSource::Thickness.of(thickness));
        layer.thickness = given
            .map(|thickness| DepthSource::Given.of(thickness))
            .or(named);
    }
}

impl<'a> Picks<'a> {
    fn new(layers: &[Layer], options: &'a ReadOptions) -> Result<Self> {
        let mut picks = Self {
            options,
            chosen: Vec::new(),
            depths: Vec::new(),
            roles: Vec::new(),
        };
        for typed in &options.layers {
            picks.chosen.push(matching(layers, typed)?);
        }
        for (typed, depth) in &options.layer_depths {
            picks.depths.push((matching(layers, typed)?, *depth));
        }
        for choice in &options.roles {
            if let Subject::Layer(typed) = &choice.subject {
                picks.roles.push((matching(layers, typed)?, choice));
            }
        }
        Ok(picks)
    }

    fn apply(
        &self,
        index: usize,
        layer: &Layer,
        purpose: Purpose,
        named_depth: Option<f64>,
    ) -> LayerUse {
        let choice = self
            .roles
            .iter()
            .rfind(|(picked, _)| picked[index])
            .map(|&(_, choice)| choice);
        let role = choice.and_then(|choice| choice.role);
        let given_depth = self
            .depths
            .iter()
            .rfind(|(picked, _)| picked[index])
            .map(|&(_, depth)| depth);
        let is_named = |typed: &String| typed.trim().eq_ignore_ascii_case(layer.name.trim());
        let is_asked_for =
            given_depth.is_some() || choice.is_some() || self.options.layers.iter().any(is_named);
        let left_out = match purpose {
            _ if role == Some(Role::Ignored) => Some(NOT_CHOSEN),
            _ if choice.is_some() => None,
            _ if !self.chosen.is_empty() && !self.chosen.iter().any(|picked| picked[index]) => {
                Some(NOT_CHOSEN)
            }
            Purpose::Keep if given_depth.is_none() => Some(NOT_TO_BE_CUT),
            _ if is_asked_for => None,
            Purpose::Other(why) if self.chosen.is_empty() || layer.purpose == purpose => Some(why),
            _ => None,
        };
        let purpose = match (role, purpose) {
            (Some(role), _) => purpose_for(role),
            (None, Purpose::Keep) if left_out.is_some() => Purpose::Keep,
            (None, Purpose::Unstated | Purpose::Other(_) | Purpose::Keep)
                if given_depth.or(named_depth).is_some() =>
            {
                Purpose::Depth
            }
            (None, Purpose::Other(_) | Purpose::Keep) => Purpose::Unstated,
            (None, purpose) => purpose,
        };
        let given = choice.and_then(|choice| choice.depth).or(given_depth);
        LayerUse {
            name: layer.name.clone(),
            paths: layer.paths().count(),
            left_out,
            purpose,
            is_chosen: role.is_some(),
            thickness: None,
            own_depth: given
                .map(|depth| DepthSource::Given.of(depth))
                .or(named_depth.map(|depth| DepthSource::Named.of(depth))),
            usual_depth: DepthSource::Given.of(self.options.depth.unwrap_or(ASSUMED_DEPTH)),
        }
    }
}

fn purpose_for(role: Role) -> Purpose {
    match role {
        Role::Sheet => Purpose::Sheet,
        Role::Part => Purpose::Part,
        Role::Pocket => Purpose::Pocket,
        Role::Island => Purpose::Island,
        Role::Through => Purpose::Through,
        Role::Hole => Purpose::Hole,
        Role::Ignored => Purpose::Unstated,
    }
}

/// Which layers a name, a pattern or a comma-separated list of them picks.
fn matching(layers: &[Layer], typed: &str) -> Result<Vec<bool>> {
    let mut picked: Vec<bool> = layers
        .iter()
        .map(|layer| layer.name.trim() == typed.trim())
        .collect();
    if picked.contains(&true) {
        return Ok(picked);
    }
    for part in typed.split(',').map(str::trim) {
        let glob = GlobBuilder::new(&part.to_lowercase())
            .build()
            .ok()
            .map(|glob| glob.compile_matcher());
        let matches = |layer: &Layer| {
            glob.as_ref()
                .is_some_and(|glob| glob.is_match(layer.name.trim().to_lowercase()))
        };
        if !layers.iter().any(matches) {
            return Err(
                Error::new(format!("no layer with geometry matches \"{part}\"")).fix(
                    text::suggestion(part, layers.iter().map(|layer| layer.name.trim())),
                ),
            );
        }
        for (picked, layer) in picked.iter_mut().zip(layers) {
            *picked |= matches(layer);
        }
    }
    Ok(picked)
}

/// `depths` has the layer and the depth of each thing that is cut.
pub fn warnings(uses: &[LayerUse], mut depths: Vec<(usize, Depth)>) -> Vec<String> {
    depths.sort_by(|a, b| {
        a.0.cmp(&b.0)
            .then(a.1.millimetres.total_cmp(&b.1.millimetres))
    });
    depths.dedup();
    let from = |source: DepthSource| {
        let own = depths.iter().filter(|(_, depth)| depth.source == source);
        text::listed(own.map(|&(layer, depth)| {
            format!(
                "{} on \"{}\"",
                Unit::Mm.length(depth.millimetres),
                uses[layer].name.trim()
            )
        }))
    };
    let left_out = uses.iter().filter_map(|layer| {
        let why = layer.left_out.filter(|&why| why != NOT_CHOSEN)?;
        Some(format!("\"{}\" ({why})", layer.name.trim()))
    });
    text::findings([
        (
            "No depth is given (--depth), so it is assumed",
            from(DepthSource::Assumed),
        ),
        ("Depths are taken from the layers", from(DepthSource::Named)),
        (
            "Depths are taken from the Z heights, unless one is given (--depth)",
            from(DepthSource::Height),
        ),
        (
            "What is cut through takes the thickness that a layer names, unless one is given (--thickness)",
            from(DepthSource::Thickness),
        ),
        (
            "Layers left out, unless given a role (--role LAYER=ROLE)",
            text::listed(left_out),
        ),
    ])
}

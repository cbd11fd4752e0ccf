//! What goes right through a part, but is cut half from each side since the tools that its corners
//! need are too short.

use super::{outlines::around, stock::Stock};
use crate::{
    domain::{
        Feature,
        whole::{Bore, Hold},
    },
    geometry::{Point, Region, Rim},
    import::Aspect,
    operations::{Kit, drilling, heights::OVERCUT},
};

/// The cuts from the two sides overlap by this much, in millimetres.
pub const OVERLAP: f64 = 0.5;

/// Depths are from the part's top on each side.
#[derive(Default)]
pub struct Splits {
    pub profile: Option<f64>,
    features: Vec<Split>,
}

struct Split {
    name: String,
    /// The feature and its depth, on the first side and on the second.
    front: (usize, f64),
    back: (usize, f64),
}

impl Splits {
    pub fn find(front: &Aspect, back: &Aspect, kit: &Kit, stock: &Stock, may_turn: bool) -> Self {
        if !may_turn || stock.hold == Hold::Sheet {
            return Self::default();
        }
        let thickness = stock.thickness;
        let split = |(index, feature): (usize, &Feature)| {
            let mirrored = feature.region.bounds().centre() * Point::new(1.0, -1.0);
            let is_same = |other: &Feature| {
                other.ends.is_through
                    && other.region.bounds().centre().distance(mirrored) < 0.1
                    && (other.region.area() / feature.region.area() - 1.0).abs() < 0.02
            };
            let other = back
                .features
                .iter()
                .position(is_same)
                .filter(|_| feature.ends.is_through)?;
            // Each side's share starts at its own counterbore, if it has one.
            let (shallowest, deepest) = (
                feature.top + 0.5,
                thickness - back.features[other].top - 0.5,
            );
            let middle = (thickness / 2.0).max(shallowest).min(deepest);
            let is_better = is_better_halved(
                kit,
                &feature.region,
                Bore::of(feature),
                thickness,
                middle.max(thickness - middle),
            );
            (shallowest < deepest && is_better).then(|| Split {
                name: feature.name.clone(),
                front: (index, middle),
                back: (other, thickness - middle),
            })
        };
        let open = front
            .features
            .iter()
            .filter(|feature| feature.region.has_open_edge())
            .map(|feature| feature.depth);
        let stepped = front
            .terraces
            .iter()
            .filter(|terrace| terrace.region.has_open_edge())
            .map(|terrace| terrace.depth);
        let middle = open.chain(stepped).fold(thickness / 2.0, f64::max);
        let outside = around(stock.blank.bounds(), &stock.outline).ok();
        Self {
            profile: outside
                .filter(|outside| is_better_halved(kit, outside, None, thickness, middle))
                .map(|_| middle),
            features: front
                .features
                .iter()
                .enumerate()
                .filter_map(split)
                .collect(),
        }
    }

    pub fn front(&self, feature: usize) -> Option<f64> {
        self.features
            .iter()
            .find(|split| split.front.0 == feature)
            .map(|split| split.front.1)
    }

    pub fn back(&self, feature: usize) -> Option<f64> {
        self.features
            .iter()
            .find(|split| split.back.0 == feature)
            .map(|split| split.back.1)
    }

    pub fn is_split(&self, name: &str) -> bool {
        self.features.iter().any(|split| split.name == name)
    }
}

/// Whether the tools that it needs reach `half`, and not through.
fn is_better_halved(
    kit: &Kit,
    region: &Region,
    bore: Option<Bore>,
    thickness: f64,
    half: f64,
) -> bool {
    let rim = Rim::new(region);
    let tightest = rim
        .own()
        .map(|probe| 2.0 * rim.probes[probe].room)
        .fold(f64::INFINITY, f64::min);
    // A corner that no tool makes is no reason for a seam.
    let has_tool = kit.deepest_milled(tightest) > 0.0;
    let widest = if has_tool {
        tightest
    } else {
        2.0 * rim.widest_room()
    };
    let drills = bore
        .into_iter()
        .flat_map(|bore| drilling::drills_for(kit, bore.diameter));
    let drilled =
        drills.map(|drill| kit.bits[drill].deepest() - drilling::point_length(&kit.bits[drill]));
    let deepest = drilled.fold(kit.deepest_milled(widest), f64::max);
    (half + OVERCUT..thickness + OVERCUT).contains(&deepest)
}

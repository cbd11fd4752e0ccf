//! All that is found in one view of a body.

use super::{
    hole_features,
    holes::{self, Holes},
    levels::Slicer,
    patches::{self, Patches},
    slices,
    view::View,
};
use crate::{
    error::Result,
    geometry::{Fit, Point, Ring, Shape, validate_ring},
    import::cavity::Cavity,
};

pub struct Relief {
    /// The outer silhouette, in lines and arcs.
    pub outline: Shape,
    pub cavities: Vec<Cavity>,
    pub holes: Holes,
    pub patches: Patches,
}

impl Relief {
    pub fn of(view: &View, is_exact: bool, warnings: &mut Vec<String>) -> Result<Self> {
        let holes = holes::find(view);
        let (sliced, patches) = rayon::join(
            || slices::slice(view, &holes),
            || patches::find(view, &holes.cones),
        );
        let (stock, levels) = sliced?;
        let fit = fit_for(is_exact);
        let mut cavities = Slicer { stock: &stock, fit }.features(&levels, warnings);
        hole_features::complete(&mut cavities, &holes.open, view.depth_of(view.bottom));
        let rings = stock.rings.iter().filter_map(|ring| refitted(ring, fit));
        Ok(Self {
            outline: Shape {
                rings: rings.collect(),
            },
            cavities,
            holes,
            patches,
        })
    }
}

pub fn fit_for(is_exact: bool) -> Fit {
    if is_exact { Fit::SAMPLED } else { Fit::FACETS }
}

fn refitted(ring: &Ring, fit: Fit) -> Option<Ring> {
    let corners: Vec<Point> = ring.vertices.iter().map(|vertex| vertex.at).collect();
    [fit.ring(&corners), ring.cleaned()]
        .into_iter()
        .find(|ring| validate_ring(ring).is_ok())
}

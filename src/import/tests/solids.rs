//! The features of solids that OpenCASCADE wrote. `tests/solids/make.py` has their true sizes.

use std::f64::consts::PI;

use super::*;
use crate::{
    geometry::{EdgeIndex, Point},
    import::{Patch, Recognition, survey_part},
    report::names,
    units::Unit,
};

const BLOCK: &str = include_str!("../../../samples/bearing-block.step");
const CURVED: &str = include_str!("../../../tests/solids/curved.step");

fn recognised(text: &str) -> Recognition {
    let survey = survey_part(
        Path::new("a.step"),
        text.as_bytes(),
        &ReadOptions::default(),
    )
    .survey
    .unwrap();
    survey.bodies[0].recognition.clone().unwrap()
}

fn groups(part: Part) -> Vec<String> {
    let groups = names::groups(&part.into(), Unit::Mm).into_iter();
    groups
        .map(|group| names::counted(group.description, group.features.len()))
        .collect()
}

#[test]
fn the_samples_features_are_named_from_both_sides() {
    assert_eq!(
        groups(read("a.step", BLOCK)),
        [
            "counterbore Ø11, 6.5 deep, ×4",
            "counterbore Ø32, 10 deep",
            "pocket 40 × 22, 9.5 deep",
            "Ø5, 12 deep, 118° point, ×2",
            "Ø4.5 through, countersink Ø9 × 90°",
            "Ø6.6 through, ×4",
            "pocket 16 × 12, 14 deep",
            "Ø22 through",
        ]
    );
    let below = groups(read_with("a.step", BLOCK, "direction opposite").unwrap());
    assert!(
        ["counterbore Ø28, 2 deep", "pocket 34 × 12, 4 deep"]
            .iter()
            .all(|words| below.iter().any(|own| own == words)),
        "{below:?}"
    );
}

#[test]
fn arcs_keep_their_radii_and_a_part_file_keeps_the_ends_of_holes() {
    let part = read("a.step", BLOCK);
    let pocket = part
        .features()
        .iter()
        .find(|feature| feature.depth == 9.5)
        .unwrap();
    assert_near(pocket.region.area(), 880. - 16. * (4. - PI), 1e-3);
    assert_near(pocket.region.shape().inside_radius().unwrap(), 4., 1e-4);
    assert_near(
        recognised(BLOCK)
            .outline
            .reversed()
            .inside_radius()
            .unwrap(),
        10.,
        1e-3,
    );
    assert_eq!(
        read(
            "a.toml",
            crate::export::part_file::toml(&part.clone().into())
        )
        .features(),
        part.features()
    );
}

#[test]
fn no_pocket_cuts_into_a_curved_face() {
    let part = read("a.step", CURVED);
    let walls = EdgeIndex::new(
        part.features()
            .iter()
            .flat_map(|feature| feature.region.shape().edges()),
    );
    let is_cut = |point: Point| {
        part.features()
            .iter()
            .any(|feature| feature.region.shape().contains(point))
    };
    // The ball at its equator, the ring outside and inside, and the dome. Each is given a hair
    // less.
    for (x, radius) in [(16., 4.999), (34., 7.999), (34., 4.001), (66., 2.999)] {
        for degree in 0..360 {
            let on_surface =
                Point::new(x, 20.) + Point::from_angle(f64::from(degree).to_radians()) * radius;
            assert!(
                !is_cut(on_surface) && walls.nearest(on_surface).1 < 0.04,
                "{on_surface}"
            );
        }
    }
    let floor = 2100. - PI * (25. + 64. - 16. + 15. + 9.);
    assert_near(
        part.features()
            .iter()
            .map(|feature| feature.region.area())
            .sum(),
        floor,
        0.002 * floor,
    );
}

#[test]
fn fillets_and_what_neither_side_reaches_are_told_with_their_places() {
    let found = recognised(CURVED);
    let words = |patches: &[Patch]| {
        patches
            .iter()
            .map(|patch| patch.kind.describe(Unit::Mm))
            .collect::<Vec<String>>()
    };
    assert_eq!(
        words(&found.slopes),
        ["rounded edge R2", "rounded edge R5", "curved surface"]
    );
    assert_eq!(
        words(&found.out_of_reach),
        ["cross hole Ø4 along Y", "undercut"]
    );
    assert!(found.out_of_reach[0].at.distance([25., 20., 4.].into()) < 0.01);
}

#[test]
fn splines_that_lie_askew_are_squared_up_and_found_to_be_round() {
    let part = read(
        "a.step",
        include_str!("../../../tests/solids/askew-splines.step"),
    );
    assert_near(part.bounds().size().element_product(), 1200., 0.01);
    assert_eq!(groups(part), ["counterbore Ø16, 4 deep", "Ø6 through"]);
}

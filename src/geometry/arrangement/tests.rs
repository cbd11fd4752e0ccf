//! Faces against polygon booleans, and the contacts that rounding makes hard.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::{
    geometry::{Edge, Point, Region, Ring, Shape, polygon::Cover},
    testing::assert_near,
};

fn arranged(rings: &[Ring]) -> Arrangement {
    let edges = rings.iter().enumerate();
    Arrangement::new(edges.flat_map(|(i, ring)| ring.edges().map(move |edge| (edge, i)))).unwrap()
}

/// Of the faces that this many rings lie round.
fn rings_where(rings: &[Ring], test: impl Fn(usize) -> bool) -> Shape {
    let arrangement = arranged(rings);
    let windings = arrangement.windings().unwrap();
    let is_inside = |face: usize| test(windings[face].len());
    let faces: Vec<usize> = (0..windings.len())
        .filter(|&face| is_inside(face))
        .collect();
    Shape {
        rings: arrangement.rings_apart(&arrangement.boundary(&faces, is_inside), |_| false),
    }
}

/// On a coarse grid, rings share corners, run along each other and touch at tangents.
fn random_ring(rng: &mut ChaCha8Rng, grid: f64) -> Ring {
    let mut length = |most: f64| (rng.random_range(1.0..most) / grid).ceil() * grid;
    let (corner, size) = (
        Point::new(length(40.), length(40.)),
        Point::new(length(30.), length(30.)),
    );
    match rng.random_range(0..3) {
        0 => Ring::circle(corner, size.x),
        1 => Ring::rectangle(corner, size),
        _ => Ring::rectangle(corner, size)
            .filleted(size.min_element() / 2.0)
            .unwrap(),
    }
}

#[test]
fn the_union_of_random_rings_is_that_of_their_polygons_and_is_valid() {
    for seed in 0..600 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let grid = [5.0, 1.0, 0.001][seed as usize % 3];
        let turn = Point::from_angle(if seed % 2 == 0 { 0.0 } else { rng.random() });
        let mut rings: Vec<Ring> = (0..8).map(|_| random_ring(&mut rng, grid)).collect();
        for vertex in rings.iter_mut().flat_map(|ring| &mut ring.vertices) {
            vertex.at = turn.rotate(vertex.at);
        }
        let union = rings_where(&rings, |count| count > 0);
        let expected = Cover::of(&Shape { rings }).shape().area();
        assert!(
            (union.area() - expected).abs() < 0.1,
            "seed {seed}: {} {expected}",
            union.area()
        );
        for piece in union.split() {
            Region::new(&piece.rings[0], &piece.rings[1..])
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        }
    }
}

#[test]
fn arcs_stay_exact_where_they_are_cut() {
    let circles = [0.0, 10.0].map(|x| Ring::circle(Point::X * x, 10.0));
    let lens = rings_where(&circles, |count| count == 2);
    assert_near(
        lens.area(),
        100.0 * (2.0 * PI / 3.0 - 0.75_f64.sqrt()),
        1e-9,
    );
    assert_eq!(lens.rings[0].vertices.len(), 2);
}

#[test]
fn an_island_that_touches_its_wall_leaves_a_valid_region() {
    let rings = [
        Ring::circle(Point::ZERO, 20.0),
        Ring::circle(Point::Y * 15.0, 5.0),
    ];
    let floor = rings_where(&rings, |count| count == 1);
    assert_near(
        Region::new(&floor.rings[0], &floor.rings[1..])
            .unwrap()
            .area(),
        375.0 * PI,
        0.01,
    );
}

#[test]
fn a_point_is_found_in_each_face() {
    let rings = [30.0, 29.0, 5.0].map(|radius| Ring::circle(Point::ZERO, radius));
    let arrangement = arranged(&rings);
    for (face, windings) in arrangement.windings().unwrap().iter().enumerate().skip(1) {
        let point = arrangement.point_in(face);
        assert_eq!(
            rings.iter().filter(|ring| ring.contains(point)).count(),
            windings.len()
        );
    }
}

#[test]
fn edges_that_do_not_close_give_no_windings() {
    let square = Ring::rectangle(Point::ZERO, Point::splat(9.0));
    let diagonal = Edge::new(Point::ZERO, Point::splat(9.0), 0.0);
    let arrangement =
        Arrangement::new(square.edges().chain([diagonal]).map(|edge| (edge, 0))).unwrap();
    assert_eq!(arrangement.faces.len(), 3);
    assert!(arrangement.windings().is_err());
}

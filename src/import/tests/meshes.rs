//! STL, and the recognition of its features.

use std::f32::consts::TAU;

use super::*;
use crate::{domain::Direction, import::Facing};

pub type Triangle = [[f32; 3]; 3];

/// A closed solid over an anticlockwise convex polygon, with a height for each corner.
fn prism(corners: &[[f32; 3]], bottom: f32) -> Vec<Triangle> {
    let low = |[x, y, _]: [f32; 3]| [x, y, bottom];
    let caps = corners[1..].windows(2).flat_map(|pair| {
        [
            [corners[0], pair[0], pair[1]],
            [corners[0], pair[1], pair[0]].map(low),
        ]
    });
    let sides = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .flat_map(|(&a, &b)| [[low(a), low(b), b], [low(a), b, a]]);
    caps.chain(sides).collect()
}

fn block([x, y]: [f32; 2], bottom: f32, [left, right]: [f32; 2]) -> Vec<Triangle> {
    prism(
        &[
            [x, y, left],
            [x + 10., y, right],
            [x + 10., y + 10., right],
            [x, y + 10., left],
        ],
        bottom,
    )
}

/// Columns 10 mm square.
pub fn columns(across: u8, along: u8, height: impl Fn(u8, u8) -> f32) -> Vec<Triangle> {
    let cells = (0..across)
        .flat_map(|x| (0..along).map(move |y| (x, y)))
        .filter(|&(x, y)| height(x, y) > 0.0);
    cells
        .flat_map(|(x, y)| {
            block(
                [x, y].map(|cell| 10. * f32::from(cell)),
                0.,
                [height(x, y); 2],
            )
        })
        .collect()
}

fn tray(more: Vec<Triangle>) -> Vec<Triangle> {
    [
        columns(7, 5, |x, y| {
            if (1..6).contains(&x) && (1..4).contains(&y) {
                2.
            } else {
                10.
            }
        }),
        more,
    ]
    .concat()
}

pub fn binary(triangles: &[Triangle]) -> Vec<u8> {
    let record = |triangle: &Triangle| {
        [0.; 3]
            .into_iter()
            .chain(triangle.concat())
            .flat_map(f32::to_le_bytes)
            .chain([0, 0])
    };
    format!("{:80}", "solid")
        .bytes()
        .chain((triangles.len() as u32).to_le_bytes())
        .chain(triangles.iter().flat_map(record))
        .collect()
}

pub fn text(triangles: &[Triangle]) -> String {
    let corners = |triangle: &Triangle| {
        triangle
            .map(|[x, y, z]| format!("vertex {x} {y} {z}\n"))
            .concat()
    };
    let facets = triangles.iter().map(|each| {
        format!(
            "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
            corners(each)
        )
    });
    format!("solid a\n{}endsolid a\n", facets.collect::<String>())
}

#[test]
fn a_low_faceted_boss_is_a_round_island_below_the_rim() {
    let rim: Vec<[f32; 3]> = (0..48)
        .map(|i| (TAU * i as f32 / 48.).sin_cos())
        .map(|(y, x)| [35. + 8. * x, 25. + 8. * y, 7.])
        .collect();
    let part = read("a.stl", binary(&tray(prism(&rim, 0.))));
    assert_pockets(
        &part,
        &[
            [0., 3., 1500.],
            [3., 8., 1500. - 64. * std::f64::consts::PI],
        ],
    );
    assert_eq!(part.features()[1].parent, Some(0));
    assert_near(
        part.features()[1].region.islands()[0].as_circle().unwrap(),
        16.0,
        0.01,
    );
}

#[test]
fn slopes_and_undercuts_are_reported_and_never_cut_into() {
    for (solid, words) in [
        (block([10., 10.], 0., [10., 2.]), "sloped"),
        (block([10., 10.], 8., [10., 10.]), "undercut"),
    ] {
        let part = read("a.stl", binary(&tray(solid)));
        assert_pockets(&part, &[[0., 8., 1400.]]);
        assert_warns(&part.warnings, words);
    }
}

#[test]
fn the_side_that_fits_is_suggested_and_can_be_given() {
    let y_up: Vec<Triangle> = tray(Vec::new())
        .iter()
        .map(|triangle| triangle.map(|[x, y, z]| [x, z, -y]))
        .collect();
    assert_refused("a.stl", binary(&y_up), &["--direction=+y"]);
    let options = ReadOptions {
        direction: Some(Facing::Along(Direction::PlusY)),
        ..ReadOptions::default()
    };
    assert_pockets(
        &parse_part(Path::new("a.stl"), &binary(&y_up), &options).unwrap(),
        &[[0., 8., 1500.]],
    );
}

#[test]
fn a_free_form_mesh_is_refused_with_the_reason() {
    let [a, b, c, d] = [[0., 0., 0.], [30., 30., 0.], [0., 30., 30.], [30., 0., 30.]];
    assert_refused(
        "a.stl",
        text(&[[a, c, b], [a, b, d], [a, d, c], [b, c, d]]),
        &["free-form", "flat floors"],
    );
}

#[test]
fn the_side_that_is_advised_has_the_pocket_although_its_walls_are_drafted() {
    let wall = |[x, y]: [f32; 2], heights: [f32; 2]| block([x, y], 0., heights);
    let rim = columns(5, 3, |x, y| {
        if y == 1 && (1..4).contains(&x) {
            4.
        } else {
            24.
        }
    });
    let cavity = [rim, wall([10., 10.], [24., 4.])].concat();
    let facing_back: Vec<Triangle> = cavity
        .iter()
        .map(|triangle| triangle.map(|[x, y, z]| [x, -z, y]))
        .collect();
    assert_refused("a.stl", binary(&facing_back), &["--direction=-y"]);
    assert_pockets(
        &read_with("a.stl", binary(&facing_back), "direction -y").unwrap(),
        &[[0., 20., 200.]],
    );
}

#[test]
fn a_mesh_that_lies_askew_is_squared_up() {
    let turned = |axis: glam::DVec3, degrees: f64| {
        let turn = glam::DQuat::from_axis_angle(axis.normalize(), degrees.to_radians());
        let corner = |corner: [f32; 3]| {
            (turn * glam::DVec3::from(corner.map(f64::from)))
                .to_array()
                .map(|part| part as f32)
        };
        binary(
            &tray(Vec::new())
                .iter()
                .map(|triangle| triangle.map(corner))
                .collect::<Vec<Triangle>>(),
        )
    };
    let slightly = read("a.stl", turned(glam::DVec3::X, 0.01));
    assert_pockets(&slightly, &[[0., 8., 1500.]]);
    assert_warns(&slightly.warnings, "tilted 0.01°");
    let far = read_with(
        "a.stl",
        turned(glam::DVec3::new(1., 2., 3.), 40.),
        "direction auto",
    )
    .unwrap();
    assert_pockets(&far, &[[0., 8., 1500.]]);
    assert_near(far.bounds().size().element_product(), 3500., 0.1);
}

/// A plate that is 20 high round some cells, which are 1 high and are then covered by `floor`.
fn well(cells: u8, floor: Vec<Triangle>) -> Vec<u8> {
    let rim = columns(cells + 2, 3, |x, y| {
        if y == 1 && (1..=cells).contains(&x) {
            1.
        } else {
            20.
        }
    });
    binary(&[rim, floor].concat())
}

#[test]
fn a_pocket_with_a_sloped_floor_is_roughed_down_to_its_highest_point() {
    let part = read("a.stl", well(1, block([10., 10.], 0., [12., 9.])));
    assert_pockets(&part, &[[0., 8., 100.]]);
    assert_warns(&part.warnings, "About 150 mm³");
}

#[test]
fn a_wall_that_ends_on_a_large_slope_is_roughed_to_size() {
    let floor = [
        block([10., 10.], 0., [8., 2.]),
        block([20., 10.], 0., [2., 2.]),
    ];
    assert_pockets(
        &read("a.stl", well(2, floor.concat())),
        &[[0., 12., 200.], [12., 18., 100.]],
    );
}

#[test]
fn a_small_facet_of_a_barely_tilted_floor_is_no_floor_of_its_own() {
    let corners = [[10., 10.], [20., 10.], [20., 20.], [11., 20.], [10., 20.]];
    let floor = prism(&corners.map(|[x, y]| [x, y, 8. + (x - 20.) / 256.]), 0.);
    assert_pockets(&read("a.stl", well(1, floor)), &[[0., 12., 100.]]);
}

#[test]
fn auto_passes_over_the_flattest_side_if_nothing_is_cut_from_it() {
    let is_inside = |cell: u8| (1..3).contains(&cell);
    let post = columns(4, 4, |x, y| {
        if is_inside(x) && is_inside(y) {
            80.
        } else {
            100.
        }
    });
    assert_pockets(
        &read_with("a.stl", binary(&post), "direction auto").unwrap(),
        &[[0., 20., 400.]],
    );
}

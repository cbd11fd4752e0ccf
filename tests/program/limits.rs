//! Files far beyond real use are refused by name, with a gigabyte of memory and a minute of
//! processor time.

use std::io::Write;

use super::*;

#[track_caller]
fn assert_refused(command: &str, file: &str, contents: impl AsRef<[u8]>) {
    let home = Home::new();
    home.write(file, contents);
    assert_failed(
        &home.shell(&format!(
            "ulimit -v 1000000; ulimit -t 60; RAYON_NUM_THREADS=2 $0 {command} {file}"
        )),
        1,
        "over the limit of",
    );
}

fn dxf(blocks: &str, entities: &str) -> String {
    format!("0 SECTION 2 BLOCKS {blocks}0 ENDSEC 0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF ")
        .replace(' ', "\n")
}

#[test]
fn an_endless_file_is_refused() {
    assert_failed(
        &Home::new().shell("ln -s /dev/zero a.dxf; ulimit -v 1000000; $0 inspect a.dxf"),
        1,
        "over the limit of 128 MB",
    );
}

#[test]
fn blocks_that_hold_themselves_or_multiply_are_refused() {
    let circle = "0 BLOCK 2 B0 0 CIRCLE 40 1 0 ENDBLK ";
    let doubling = (1..30).map(|level| {
        format!(
            "0 BLOCK 2 B{level} {}0 ENDBLK ",
            format!("0 INSERT 2 B{} ", level - 1).repeat(2)
        )
    });
    assert_refused(
        "inspect",
        "a.dxf",
        dxf("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK ", "0 INSERT 2 A "),
    );
    assert_refused(
        "inspect",
        "a.dxf",
        dxf(circle, "0 INSERT 2 B0 70 30000 71 30000 "),
    );
    assert_refused(
        "inspect",
        "a.dxf",
        dxf(circle, "0 INSERT 2 B0 70 300 71 300 44 5 45 5 "),
    );
    assert_refused(
        "inspect",
        "a.dxf",
        dxf(
            &(circle.to_owned() + &doubling.collect::<String>()),
            "0 INSERT 2 B29 ",
        ),
    );
}

#[test]
fn contours_that_cross_or_lie_over_each_other_without_end_are_refused() {
    let strip = |[x, y, right, top]: [u32; 4]| {
        format!(
            "0 LWPOLYLINE 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top} "
        )
    };
    let grid =
        (0..3000).map(|i| strip([2 * i, 0, 2 * i + 1, 6000]) + &strip([0, 2 * i, 6000, 2 * i + 1]));
    let rings = (1..40_000).map(|radius| format!("0 CIRCLE 40 {radius} "));
    let fan = (1..100_000).map(|i| format!("0 LINE 11 900 21 {i} "));
    for entities in [grid.collect::<String>(), rings.collect(), fan.collect()] {
        assert_refused("inspect", "a.dxf", dxf("", &entities));
    }
}

#[test]
fn too_many_entities_or_triangles_are_refused() {
    assert_refused("inspect", "a.dxf", dxf("", &"0 LINE ".repeat(6_000_000)));
    assert_refused(
        "inspect",
        "a.stl",
        [
            &[0; 80][..],
            &1_100_000u32.to_le_bytes(),
            &vec![0; 55_000_000],
        ]
        .concat(),
    );
}

#[test]
fn step_that_is_too_large_or_multiplies_is_refused() {
    assert_refused(
        "inspect",
        "a.step",
        "ISO-10303-21;".to_owned() + &" ".repeat(65 << 20),
    );
    let level = |n: u32| {
        let (own, inner) = (10 * n, 10 * n + 10);
        format!(
            "#{own}=SHAPE_REPRESENTATION('',(#{own}1,#{own}1),#1);#{own}1=MAPPED_ITEM('',#{own}2,#2);#{own}2=REPRESENTATION_MAP(#2,#{inner});"
        )
    };
    let shared = "#1=REPRESENTATION_CONTEXT('','');#2=AXIS2_PLACEMENT_3D('',#3,$,$);#3=CARTESIAN_POINT('',(0.,0.,0.));#1300=SHAPE_REPRESENTATION('',(),#1);";
    let levels: String = (100..130).map(level).collect();
    assert_refused(
        "inspect",
        "a.step",
        format!("ISO-10303-21;DATA;{shared}{levels}ENDSEC;END-ISO-10303-21;"),
    );
}

#[test]
fn svg_that_nests_or_multiplies_is_refused() {
    let doubling = (1..40).map(|level| {
        format!(
            "<g id='g{level}'>{}</g>",
            format!("<use href='#g{}'/>", level - 1).repeat(2)
        )
    });
    assert_refused(
        "inspect",
        "a.svg",
        format!(
            "<svg><circle id='g0' r='1'/>{}</svg>",
            doubling.collect::<String>()
        ),
    );
    assert_refused(
        "inspect",
        "a.svg",
        format!(
            "<svg>{}{}</svg>",
            "<g>".repeat(100_000),
            "</g>".repeat(100_000)
        ),
    );
}

#[test]
fn a_zip_bomb_or_an_endless_list_is_refused() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file("tools.json", zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.write_all(&vec![b' '; 40 << 20]).unwrap();
    assert_refused(
        "tools show",
        "a.tools",
        archive.finish().unwrap().into_inner(),
    );
    assert_refused(
        "tools show",
        "a.csv",
        "diameter\n".to_owned() + &"6\n".repeat(2_000_000),
    );
}

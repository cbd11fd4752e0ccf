//! STEP's text, units, assemblies and kinds of geometry, on one small solid written in many ways.

use std::f64::consts::PI;

use super::*;
use crate::import::survey_part;

const BORE: [f64; 3] = [0., 12., 100. * PI];

/// With entities that take the place of those with the same numbers, or are added.
pub fn cup(changes: &str) -> String {
    let number = |line: &str| {
        line.trim()
            .split_once('=')
            .map(|(number, _)| number.to_owned())
    };
    let changed: Vec<String> = changes.split(';').filter_map(number).collect();
    let kept = include_str!("../../../tests/solids/cup.step")
        .lines()
        .filter(|line| !number(line).is_some_and(|own| changed.contains(&own)));
    kept.collect::<Vec<&str>>()
        .join("\n")
        .replace("DATA;", &format!("DATA;\n{changes}"))
}

#[test]
fn a_bore_without_a_seam_is_an_exact_circle_however_the_file_was_saved() {
    let wrapped: String = cup("")
        .replace('\n', "")
        .as_bytes()
        .chunks(29)
        .map(|line| String::from_utf8_lossy(line) + "\n")
        .collect();
    let wrapped = wrapped.replace("/\n*", "/*").replace("*\n/", "*/");
    for bytes in as_people_save(&cup(""))
        .into_iter()
        .chain([wrapped.into_bytes()])
    {
        let part = read("a.stp", bytes);
        assert_pockets(&part, &[BORE]);
        assert_near(
            part.features()[0].region.outline().as_circle().unwrap(),
            20.0,
            1e-5,
        );
    }
}

#[test]
fn each_way_to_write_a_wall_gives_the_same_bore() {
    let line = "#80=LINE('',#22,#81);#81=VECTOR('',#6,1.);";
    for changes in [
        "#74=SURFACE_OF_LINEAR_EXTRUSION('',#32,#81);#81=VECTOR('',#6,1.);".to_owned(),
        format!("#74=SURFACE_OF_REVOLUTION('',#80,#82);#82=AXIS1_PLACEMENT('',#10,#6);{line}"),
        "#74=OFFSET_SURFACE('',#73,-10.,.F.);".into(),
        "#74=CONICAL_SURFACE('',#13,10.,0.);".into(),
        "#74=RECTANGULAR_TRIMMED_SURFACE('',#80,0.,6.3,0.,20.,.T.,.T.);#80=CYLINDRICAL_SURFACE('',#13,10.);".into(),
        "#36=EDGE_CURVE('',#26,#26,#80,.F.);#80=TRIMMED_CURVE('',#32,(PARAMETER_VALUE(0.)),(#22),.F.,.CARTESIAN.);".into(),
        "#33=SURFACE_CURVE('',#80,(),.CURVE_3D.);#80=ELLIPSE('',#15,10.,10.);".into(),
        "#63=ADVANCED_FACE('',(#57,#54),#74,.F.);".into(),
    ] {
        println!("{changes}");
        assert_pockets(&read("a.step", cup(&changes)), &[BORE]);
    }
}

#[test]
fn a_unit_is_taken_by_its_factor_and_from_the_solids_own_context() {
    let named_inch = |factor: f64| {
        format!(
            "#2=(CONVERSION_BASED_UNIT('INCH',#80) LENGTH_UNIT() NAMED_UNIT(*));#80=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({factor:?}),#81);\
         #81=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.));"
        )
    };
    assert_pockets(&read("a.step", cup(&named_inch(0.1))), &[BORE]);
    assert_pockets(
        &read("a.step", cup(&named_inch(2.54))),
        &[[0., 12. * 25.4, 254. * 254. * PI]],
    );
    assert_warns(
        &read("a.step", cup("#1=REPRESENTATION_CONTEXT('','');")).warnings,
        "names no unit",
    );
}

/// The cup twice: at X 100, and at Y 70 on its side.
const ASSEMBLY: &str = "#80=SHAPE_REPRESENTATION('',(#13,#81),#1);#81=MAPPED_ITEM('',#82,#83);#82=REPRESENTATION_MAP(#13,#3);
#83=AXIS2_PLACEMENT_3D('',#84,$,$);#84=CARTESIAN_POINT('',(100.,0.,0.));
#85=(REPRESENTATION_RELATIONSHIP('','',#3,#80) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#86) SHAPE_REPRESENTATION_RELATIONSHIP());
#86=ITEM_DEFINED_TRANSFORMATION('','',#13,#87);#87=AXIS2_PLACEMENT_3D('',#88,#89,$);#88=CARTESIAN_POINT('',(0.,70.,0.));#89=DIRECTION('',(0.,-1.,0.));";

#[test]
fn placed_bodies_are_listed_and_planned_as_a_batch_or_picked() {
    let reading = survey_part(
        Path::new("a.step"),
        cup(ASSEMBLY).as_bytes(),
        &ReadOptions::default(),
    );
    let bodies = reading.survey.unwrap().bodies;
    let boxes: Vec<_> = bodies
        .iter()
        .map(|body| [body.min, body.max].map(|corner| corner.round().to_array()))
        .collect();
    assert_eq!(
        boxes,
        [
            [[-20., 50., -20.], [20., 70., 20.]],
            [[80., -20., 0.], [120., 20., 20.]]
        ]
    );
    assert_eq!(bodies[0].name, "杯");
    let batch = reading.batch.unwrap();
    assert_eq!(
        batch
            .parts()
            .iter()
            .map(|part| crate::text::name_of(&part.side))
            .collect::<Vec<_>>(),
        ["-y", "+z"]
    );
    batch
        .parts()
        .iter()
        .for_each(|part| assert_pockets(part, &[BORE]));
    assert_eq!(
        read_with("a.step", cup(ASSEMBLY), "body 2")
            .unwrap()
            .bounds()
            .centre()
            .x
            .round(),
        100.0
    );
    assert!(
        read_with("a.step", cup(ASSEMBLY), "body 3")
            .unwrap_err()
            .to_string()
            .contains("Give 1 to 2")
    );
}

#[test]
fn voids_and_loose_faces_are_said() {
    assert_warns(
        &read("a.step", cup("#4=BREP_WITH_VOIDS('',#5,(#5));")).warnings,
        "closed voids",
    );
    let loose = read("a.step", cup("#4=SHELL_BASED_SURFACE_MODEL('',(#5));"));
    assert_pockets(&loose, &[BORE]);
    assert_warns(&loose.warnings, "only loose faces");
    let stray = "#3=SHAPE_REPRESENTATION('',(#4,#80),#1);#80=SHELL_BASED_SURFACE_MODEL('',(#81));#81=OPEN_SHELL('',(#82));#82=ADVANCED_FACE('',(#56),#72,.T.);";
    let lidded = read("a.step", cup(stray));
    assert_pockets(&lidded, &[BORE]);
    assert_warns(&lidded.warnings, "1 surface outside any solid");
}

#[test]
fn faceted_and_tessellated_solids_read_as_their_mesh_does() {
    let mesh = stepped_mesh();
    let points: Vec<String> = mesh
        .concat()
        .iter()
        .map(|[x, y, z]| format!("({x:?},{y:?},{z:?})"))
        .collect();
    let triples =
        |write: &dyn Fn(usize) -> String| (0..mesh.len()).map(|i| write(3 * i)).collect::<Vec<_>>();
    let tessellated = format!(
        "#4=TESSELLATED_SOLID('',(#80),$);#80=TRIANGULATED_FACE('',#81,0,(),$,(),({}));#81=COORDINATES_LIST('',0,({}));",
        triples(&|i| format!("({},{},{})", i + 1, i + 2, i + 3)).join(","),
        points.join(",")
    );
    let faceted = format!(
        "#4=FACETED_BREP('',#5);#5=CLOSED_SHELL('',({}));{}{}",
        triples(&|i| format!("#2{i:05}")).join(","),
        points.iter().enumerate().map(|(i, point)| format!("#1{i:05}=CARTESIAN_POINT('',{point});")).collect::<String>(),
        triples(&|i| format!("#2{i:05}=FACE('',(#3{i:05}));#3{i:05}=FACE_BOUND('',#4{i:05},.T.);#4{i:05}=POLY_LOOP('',(#1{i:05},#1{:05},#1{:05}));", i + 1, i + 2)).concat()
    );
    for changes in [tessellated, faceted] {
        let part = read_with("a.step", cup(&changes), "direction +z").unwrap();
        assert_pockets(&part, &STEPPED_POCKETS);
    }
}

#[test]
fn what_is_not_understood_or_leads_back_to_itself_is_named_with_its_place() {
    let deep = format!(
        "#10=CARTESIAN_POINT('',{}{});",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    for (changes, words) in [
        (
            "#74=WOBBLY_SURFACE('',#13);",
            [
                "#74 WOBBLY_SURFACE at line 7",
                "not understood as a surface",
            ],
        ),
        (
            "#33=CLOTHOID('',#15,1.);",
            ["#33 CLOTHOID", "not understood as a curve"],
        ),
        ("#4=CSG_SOLID('',#5);", ["#4 CSG_SOLID", "not understood"]),
        (
            "#74=CYLINDRICAL_SURFACE('',#13,12.);",
            ["#63 ADVANCED_FACE", "is not on its surface"],
        ),
        (
            "#74=CYLINDRICAL_SURFACE('',#99,10.);",
            ["#74", "#99, which is not in the file"],
        ),
        (
            "#33=TRIMMED_CURVE('',#33,(),(),.T.,.CARTESIAN.);",
            ["#33", "refers to itself"],
        ),
        (
            "#43=ORIENTED_EDGE('',*,*,#43,.T.);",
            ["#43", "refers to itself"],
        ),
        (
            "#3=SHAPE_REPRESENTATION('',(#4,#81),#1);#81=MAPPED_ITEM('',#82,#13);#82=REPRESENTATION_MAP(#13,#3);",
            ["#3", "holds itself"],
        ),
        (
            "checked by QA #80=DIRECTION('',(0.,0.,1.));",
            ["stray text", "line 7"],
        ),
        (&deep, ["#10 CARTESIAN_POINT", "nested over the limit"]),
    ] {
        assert_refused("a.step", cup(changes), &words);
    }
}

//! Which faces of a drawing are cut.

use std::f64::consts::PI;

use super::{
    drawings::{document, dxf, line, rectangle, sides},
    *,
};

const PLATE: [f64; 4] = [0., 0., 100., 60.];
const LEFT: [f64; 4] = [10., 10., 30., 30.];
const RIGHT: [f64; 4] = [50., 10., 30., 30.];

fn boxes(boxes: &[(&str, [f64; 4])]) -> String {
    boxes
        .iter()
        .map(|&(layer, place)| rectangle(layer, place))
        .collect()
}

fn circle(layer: &str, [x, y, radius]: [f64; 3]) -> String {
    format!("0 CIRCLE|8 {layer}|10 {x}|20 {y}|40 {radius}|")
}

fn through(points: &[[f64; 2]]) -> String {
    points
        .windows(2)
        .map(|ends| line([ends[0][0], ends[0][1], ends[1][0], ends[1][1]]))
        .collect()
}

fn drawn(entities: &str) -> Part {
    read("a.dxf", dxf(entities))
}

fn drawn_with(entities: &str, flags: &str) -> Part {
    read_with("a.dxf", dxf(entities), flags).unwrap()
}

#[test]
fn what_must_not_be_cut_is_left_out_or_gone_round() {
    let part = drawn(&boxes(&[
        ("0", PLATE),
        ("DO_NOT_CUT", LEFT),
        ("POCKET", RIGHT),
    ]));
    assert_pockets(&part, &[[0., 5., 900.]]);
    assert_warns(&part.warnings, "\"DO_NOT_CUT\" (not to be cut)");
    let clamped = drawn(&boxes(&[
        ("0", PLATE),
        ("POCKET", RIGHT),
        ("Nicht fräsen", [70., 20., 20., 10.]),
    ]));
    assert_pockets(&clamped, &[[0., 5., 800.]]);
    let covered = drawn(&boxes(&[
        ("0", PLATE),
        ("POCKET", LEFT),
        ("POCKET", RIGHT),
        ("Spannpratzen", [45., 5., 40., 40.]),
    ]));
    assert_pockets(&covered, &[[0., 5., 900.]]);
    assert_warns(&covered.warnings, "lie in what must stay");
    let frozen = document(
        "",
        "0 LAYER|2 ISLAND|70 1|",
        "",
        &boxes(&[
            ("0", PLATE),
            ("POCKET", LEFT),
            ("ISLAND", [20., 20., 10., 10.]),
        ]),
    );
    assert_pockets(&read("a.dxf", frozen), &[[0., 5., 800.]]);
}

#[test]
fn an_island_stands_on_a_layer_of_its_own_named_or_not() {
    for layer in ["ISLAND", "孤岛", "0"] {
        let part = drawn(&boxes(&[
            ("OUTSIDE", PLATE),
            ("POCKET_6MM", [10., 10., 80., 40.]),
            (layer, [30., 20., 20., 20.]),
        ]));
        assert_pockets(&part, &[[0., 6., 2800.]]);
        assert_eq!(part.features()[0].region.islands().len(), 1);
    }
}

#[test]
fn numbers_that_count_pockets_are_no_depths() {
    for [first, second] in [["Pocket1", "Pocket2"], ["Tasche 1", "Tasche 2"]] {
        let part = drawn(&boxes(&[("0", PLATE), (first, LEFT), (second, RIGHT)]));
        assert_pockets(&part, &[[0., 5., 900.], [0., 5., 900.]]);
        assert_warns(&part.warnings, "No depth is given");
    }
}

#[test]
fn grooves_over_the_edge_are_open_and_a_plain_panel_beside_them_is_a_part() {
    let places = [
        [0., 0., 200., 100.],
        [60., -3., 18., 106.],
        [130., -3., 18., 106.],
        [220., 0., 80., 100.],
    ];
    let part = drawn(&boxes(&places.map(|place| ("0", place))));
    assert_pockets(&part, &[[0., 5., 1800.], [0., 5., 1800.]]);
    assert!(
        part.features()
            .iter()
            .all(|groove| groove.region.outline().edges_where(true).count() == 2)
    );
    assert_near(part.stock.area(), 28_000., 1e-6);
}

#[test]
fn a_hole_in_a_counterbore_is_no_pin() {
    let named = [
        rectangle("0.75in_Ply-Contours", PLATE),
        circle("0.75in_Ply-0.500in_Pocket", [30., 30., 12.]),
        circle("0.75in_Ply-ThruPockets", [30., 30., 3.5]),
    ];
    assert_pockets(
        &drawn(&named.concat()),
        &[[0., 12.7, 452.39], [12.7, 19.05, 38.48]],
    );
    let unnamed = [
        rectangle("0", PLATE),
        circle("0", [30., 30., 12.]),
        circle("0", [30., 30., 5.]),
    ]
    .concat();
    let guessed = drawn(&unnamed);
    assert!(!guessed.features()[1].selected, "its depth is not known");
    assert_warns(&guessed.warnings, "--role @X,Y=island");
    assert_pockets(
        &drawn_with(&unnamed, "thickness 9"),
        &[[0., 5., 144. * PI], [5., 9., 25. * PI]],
    );
    assert_pockets(
        &drawn_with(&unnamed, "role @30,30=island"),
        &[[0., 5., 119. * PI]],
    );
}

#[test]
fn overlapping_pockets_and_dogbones_unite() {
    let overlapping = [
        ("OUTSIDE", PLATE),
        ("POCKET_4MM", [10., 10., 40., 20.]),
        ("POCKET_4MM", [30., 20., 40., 30.]),
    ];
    assert_pockets(&drawn(&boxes(&overlapping)), &[[0., 4., 1800.]]);
    let dogbones = [[10., 10.], [40., 10.], [40., 40.], [10., 40.]]
        .map(|[x, y]| circle("0", [x, y, 3.]))
        .concat();
    for plate in [rectangle("0", PLATE), String::new()] {
        let part = drawn(&format!("{plate}{}{dogbones}", rectangle("0", LEFT)));
        assert_near(part.features()[0].region.area(), 900. + 27. * PI, 1e-6);
        assert_eq!(part.features().len(), 1);
    }
}

#[test]
fn lines_that_overlap_or_overshoot_still_close() {
    let rest = through(&[[50., 10.], [50., 40.], [10., 40.], [10., 10.]]);
    let overlapping = line([10., 10., 40., 10.]) + &line([30., 10., 50., 10.]);
    for bottom in [
        overlapping,
        line([9.5, 10., 50.4, 10.]),
        line([2., 10., 50., 10.]),
    ] {
        assert_pockets(
            &drawn(&format!("{}{bottom}{rest}", rectangle("0", PLATE))),
            &[[0., 5., 1200.]],
        );
    }
}

#[test]
fn a_plate_whose_pocket_does_not_close_is_never_the_pocket() {
    for gap in [2., 12.] {
        let open = rectangle("0", PLATE)
            + &through(&[
                [10. + gap, 10.],
                [50., 10.],
                [50., 40.],
                [10., 40.],
                [10., 10.],
            ]);
        assert_refused("a.dxf", dxf(&open), &["no pocket", "(10, 10)", "--close"]);
        assert_pockets(&drawn_with(&open, "close 10,10"), &[[0., 5., 1200.]]);
    }
}

#[test]
fn an_island_or_a_part_with_a_gap_still_stands() {
    let open = |[x, y, width, height]: [f64; 4]| {
        through(&[
            [x + 1., y],
            [x + width, y],
            [x + width, y + height],
            [x, y + height],
            [x, y],
        ])
    };
    let part = drawn(&format!(
        "{}{}{}",
        open(PLATE),
        rectangle("0", LEFT),
        open([20., 20., 10., 10.])
    ));
    assert_pockets(&part, &[[0., 5., 800.]]);
    assert_warns(&part.warnings, "Open contours");
}

#[test]
fn a_top_view_in_loose_lines_has_a_pocket_that_opens_through_its_wall() {
    let walls = through(&[
        [100., 25.],
        [80., 25.],
        [80., 10.],
        [10., 10.],
        [10., 50.],
        [80., 50.],
        [80., 35.],
        [100., 35.],
    ]);
    let split = through(&[
        [0., 0.],
        [100., 0.],
        [100., 25.],
        [100., 35.],
        [100., 60.],
        [0., 60.],
        [0., 0.],
    ]);
    for outline in [split, rectangle("0", PLATE), rectangle("OUTSIDE", PLATE)] {
        let part = drawn(&(outline + &walls));
        assert_pockets(&part, &[[0., 5., 3000.]]);
        assert_near(
            part.features()[0]
                .region
                .outline()
                .edges_where(true)
                .map(|edge| edge.length())
                .sum(),
            10.,
            1e-9,
        );
    }
}

#[test]
fn centre_lines_fold_lines_and_shared_cuts_enclose_no_pocket() {
    let plate = boxes(&[("0", PLATE), ("0", [5., 5., 10., 10.])]);
    let centre_lines = sides([30., 20., 40., 20.]).map(|[x1, y1, x2, y2]| {
        line([
            1.1 * x1 - 0.1 * x2,
            1.1 * y1 - 0.1 * y2,
            1.1 * x2 - 0.1 * x1,
            1.1 * y2 - 0.1 * y1,
        ])
    });
    for lines in [
        centre_lines.concat(),
        line([40., 0., 40., 60.]) + &line([50., 0., 50., 60.]),
    ] {
        assert_pockets(&drawn(&format!("{plate}{lines}")), &[[0., 5., 100.]]);
    }
}

#[test]
fn lines_drawn_on_to_the_outside_of_a_contour_add_to_it_and_do_not_hold_it() {
    let plate = boxes(&[("0", PLATE), ("0", LEFT)]);
    let tab = through(&[[100., 20.], [110., 20.], [110., 40.], [100., 40.]]);
    assert_pockets(&drawn(&(plate.clone() + &tab)), &[[0., 5., 900.]]);
    let notch = through(&[[40., 20.], [45., 20.], [45., 30.], [40., 30.]]);
    assert_pockets(&drawn(&(plate + &notch)), &[[0., 5., 950.]]);
}

#[test]
fn a_contour_that_crosses_itself_costs_only_itself() {
    let bow_tie = "0 LWPOLYLINE|70 1|10 50|20 10|10 80|20 40|10 80|20 10|10 50|20 40|";
    let part = drawn(&(boxes(&[("0", PLATE), ("0", LEFT)]) + bow_tie));
    assert_pockets(&part, &[[0., 5., 900.]]);
    assert_warns(&part.warnings, "cross themselves");
}

#[test]
fn a_frame_and_a_sheet_are_not_cut() {
    let places = [
        [-200., -200., 900., 700.],
        [0., 0., 400., 200.],
        [20., 20., 100., 100.],
        [40., 40., 30., 30.],
    ];
    let named = [
        "DONOTCUT",
        "0_SHEET_PLY_400X200",
        "4_TOOL_CUTTHROUGH_OUTSI",
        "3_TOOL_CUTTHROUGH_INSID",
    ];
    let part = drawn(&boxes(&std::array::from_fn::<_, 4, _>(|i| {
        (named[i], places[i])
    })));
    assert_pockets(&part, &[[0., 5., 900.]]);
    assert_near(part.stock.area(), 80_000., 1e-6);
}

#[test]
fn a_sheet_is_told_by_its_size_even_on_a_layer_named_for_openings() {
    for layer in ["0", "INSIDE_CUT"] {
        let places = [
            [0., 0., 2440., 1220.],
            [20., 20., 900., 900.],
            [40., 40., 30., 30.],
            [1000., 20., 500., 500.],
        ];
        let sheet = boxes(&places.map(|place| (layer, place)));
        assert_pockets(&drawn(&sheet), &[[0., 5., 900.]]);
        assert_warns(&drawn(&sheet).warnings, "--outline stock");
        assert_pockets(
            &drawn_with(&sheet, "outline stock"),
            &[[0., 5., 250_000.], [0., 5., 809_100.]],
        );
    }
}

#[test]
fn a_guess_that_cuts_most_of_a_part_is_said_with_the_other_reading() {
    let nested = boxes(&[("0", PLATE), ("0", [5., 5., 90., 50.]), ("0", LEFT)]);
    assert_warns(&drawn(&nested).warnings, "--outline sheet");
    assert_pockets(&drawn_with(&nested, "outline sheet"), &[[0., 5., 900.]]);
    assert_pockets(&drawn_with(&nested, "role @1,1=sheet"), &[[0., 5., 900.]]);
    assert_pockets(&drawn_with(&nested, "role @1,1=ignored"), &[[0., 5., 900.]]);
}

#[test]
fn the_user_has_the_last_word_on_a_face_or_a_layer() {
    let plates = boxes(&[
        ("0", PLATE),
        ("a", LEFT),
        ("Text", RIGHT),
        ("0", [120., 0., 10., 10.]),
    ]) + &circle("a", [90., 50., 2.]);
    let hole = 4. * PI;
    for (flags, expected) in [
        ("role @20,20=auto:2", &[[0., 2., 900.], [0., 5., hole]][..]),
        (
            "role a=through; thickness 12",
            &[[0., 12., hole], [0., 12., 900.]],
        ),
        (
            "role a=ignored; role text=pocket:1/8in",
            &[[0., 3.175, 900.]],
        ),
        ("role 0=auto:3; role @20,20=island", &[[0., 5., hole]]),
        ("role a=island; role @125,5=pocket", &[[0., 5., 100.]]),
    ] {
        assert_pockets(&drawn_with(&plates, flags), expected);
    }
    assert!(
        drawn_with(&plates, "role @90,50=pocket")
            .features()
            .iter()
            .all(|feature| feature.selected)
    );
    for (flags, words) in [
        (
            "role @500,5=pocket",
            "no outline that is read lies round (500, 5)",
        ),
        ("role b=pocket", "no layer with geometry matches"),
        ("role a=pockte", "Did you mean \"pocket\""),
        ("role a=island:3", "has no depth"),
        ("role pocket", "LAYER=island"),
        ("close 5,5", "no contour ends there"),
    ] {
        let message = read_with("a.dxf", dxf(&plates), flags)
            .unwrap_err()
            .to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn keeping_a_pocket_does_not_cut_its_island() {
    let plate = boxes(&[
        ("0", PLATE),
        ("0", LEFT),
        ("0", [20., 20., 10., 10.]),
        ("0", RIGHT),
    ]);
    assert_pockets(&drawn_with(&plate, "role @12,12=island"), &[[0., 5., 900.]]);
}

#[test]
fn a_pocket_through_the_stock_and_cuts_too_fine_for_millimetres_are_warned_of() {
    assert_warns(
        &drawn_with(
            &boxes(&[("0", PLATE), ("POCKET_12MM", LEFT)]),
            "thickness 10",
        )
        .warnings,
        "deeper than the stock",
    );
    assert_warns(
        &drawn(&boxes(&[("0", PLATE), ("0", [10., 10., 0.5, 3.])])).warnings,
        "--units in",
    );
}

#[test]
fn what_is_drawn_above_the_outline_or_level_with_it_in_a_pocket_stands() {
    let entities = [
        rectangle("0", PLATE),
        rectangle("0", LEFT) + "38 10|",
        rectangle("0", RIGHT) + "38 -5|",
        circle("0", [60., 20., 3.]),
    ];
    assert_pockets(&drawn(&entities.concat()), &[[0., 5., 900. - 9. * PI]]);
}

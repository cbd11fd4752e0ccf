//! SVG as a renderer shows it. `tests/oracles/render.py` holds random documents to resvg.

use std::f64::consts::PI;

use super::{drawings::assert_spans, *};

const BOX: &str = "<rect x='10' y='10' width='40' height='20'";
const PLATE: &str = "<rect width='200' height='200' fill='none' stroke='#000'/>";

fn page(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='200mm' height='200mm' viewBox='0 0 200 200'>{body}</svg>"
    )
}

#[test]
fn each_shape_lands_where_a_renderer_puts_it() {
    let far = "<rect x='150' y='150' width='30' height='30'";
    let cases = [
        (
            format!("<svg viewBox='0 0 100 100'>{BOX}/></svg>"),
            [20., 20., 100., 60.],
        ),
        (
            format!(
                "<svg width='200' height='150' viewBox='0 0 60 60' preserveAspectRatio='xMidYMid slice'>{BOX}/></svg>"
            ),
            [33.333, 8.333, 166.667, 75.],
        ),
        (
            format!("<svg width='30' height='100'>{BOX}/></svg>"),
            [10., 10., 30., 30.],
        ),
        (
            format!("<switch>{far}/>{BOX}/></switch>"),
            [150., 150., 180., 180.],
        ),
        (
            format!("<switch>{far} systemLanguage='de'/>{BOX}/></switch>"),
            [10., 10., 50., 30.],
        ),
        (
            format!("{BOX} transform='rotate(90)' style='transform-origin: 30px 20px'/>"),
            [20., 0., 40., 40.],
        ),
        (
            format!("{BOX} style='transform:scale(2)'/>"),
            [20., 20., 100., 60.],
        ),
        (
            format!(
                "{BOX} style='transform: translateX(10%) rotate(.25turn); transform-box: fill-box; transform-origin: center'/>"
            ),
            [24., 0., 44., 40.],
        ),
        (
            format!(
                "<defs><svg id='s' viewBox='0 0 100 100' width='100' height='100'>{BOX}/></svg></defs><use href='#s' width='200' height='200'/>"
            ),
            [20., 20., 100., 60.],
        ),
        (
            format!(
                "<clipPath id='c'><rect width='25' height='99'/></clipPath>{BOX} clip-path='url(#c)'/>"
            ),
            [10., 10., 25., 30.],
        ),
        (
            format!(
                "<g display='none' style='display:inline'>{BOX}/></g><g display='none'>{far} display='inline'/></g>"
            ),
            [10., 10., 50., 30.],
        ),
        (
            format!("<g visibility='hidden'>{BOX} visibility='visible'/>{far}/></g>"),
            [10., 10., 50., 30.],
        ),
        (
            format!(
                "<style>.a {{ display: none !important }}</style>{BOX}/>{far} class='a' style='display:inline'/>"
            ),
            [10., 10., 50., 30.],
        ),
        (
            format!("{BOX}/>{far} opacity='0'/>{far} fill='transparent'/>"),
            [10., 10., 50., 30.],
        ),
    ];
    for (body, [left, top, right, bottom]) in cases {
        println!("{body}");
        assert_spans(
            &read_as("a.svg", page(&body), Outline::Pocket),
            [left, 200. - bottom, right, 200. - top],
        );
    }
}

#[test]
fn a_corner_radius_of_zero_on_either_axis_is_square() {
    assert_pockets(
        &read("a.svg", page(&format!("{BOX} rx='8' ry='0'/>"))),
        &[[0., 5., 800.]],
    );
    assert_pockets(
        &read("a.svg", page(&format!("{BOX} rx='8'/>"))),
        &[[0., 5., 800. - 64. * (4. - PI)]],
    );
}

#[test]
fn a_clear_fill_closes_nothing() {
    let strokes = [
        "15 10L45 10",
        "45 10A5 5 0 0 1 50 15",
        "50 15L50 35",
        "50 35A5 5 0 0 1 45 40",
        "45 40L15 40",
        "15 40A5 5 0 0 1 10 35",
        "10 35L10 15",
        "10 15A5 5 0 0 1 15 10",
    ];
    let paths = strokes.map(|data| format!("<path d='M{data}'/>")).concat();
    let part = read(
        "a.svg",
        page(&format!(
            "{PLATE}<g style='fill:#000;fill-opacity:0.0;stroke:#000'>{paths}</g>"
        )),
    );
    assert_pockets(&part, &[[0., 5., 1178.54]]);
}

#[test]
fn an_artboard_without_paint_is_left_out_and_text_is_counted() {
    let lines = "<g fill='none' stroke='#000'><rect x='5' y='5' width='90' height='50'/><rect x='10' y='10' width='30' height='30'/></g>";
    let part = read(
        "a.svg",
        page(&format!(
            "<rect width='100' height='60' style='fill:none'/>{lines}<text>A</text><text>B</text>"
        )),
    );
    assert_pockets(&part, &[[0., 5., 900.]]);
    assert_near(part.stock.area(), 4500., 1e-6);
    assert_warns(&part.warnings, "neither filled nor stroked");
    assert_warns(&part.warnings, "Not read: 2 × text");
}

#[test]
fn white_paint_over_a_pockets_wall_takes_from_the_pocket() {
    let part = read(
        "a.svg",
        page(&format!(
            "{PLATE}{BOX}/><rect x='40' y='15' width='20' height='10' fill='#fff'/>"
        )),
    );
    assert_pockets(&part, &[[0., 5., 700.]]);
}

#[test]
fn a_fraction_in_a_layers_name_is_of_an_inch() {
    let part = read(
        "a.svg",
        page(&format!("{PLATE}<g id='pocket 1/4in'>{BOX}/></g>")),
    );
    assert_pockets(&part, &[[0., 6.35, 800.]]);
}

#[test]
fn grey_shapes_beside_an_anchor_are_pockets_whatever_the_frames_do() {
    let frames = "<g fill='none' stroke='#777'><rect x='5' y='5' width='90' height='50'/><path d='M2 12H88V58H12V15H2Z'/></g>";
    let letters = "<g fill='#7f7f7f'><rect x='30' y='20' width='8' height='25'/><rect x='50' y='20' width='20' height='25'/></g>";
    for anchor in ["<path d='M5 55L5 47L9 55Z' fill='#f00'/>", ""] {
        assert_pockets(
            &read("a.svg", page(&format!("{frames}{letters}{anchor}"))),
            &[[0., 5., 200.], [0., 5., 500.]],
        );
    }
}

#[test]
fn a_bare_cut_depth_far_too_small_for_millimetres_is_in_metres() {
    let part = read("a.svg", STEPPED_SVG.replace("\"4mm\"", "\"0.004\""));
    assert_eq!(part.features(), read("a.svg", STEPPED_SVG).features());
}

#[test]
fn makercams_operations_give_roles_and_depths() {
    let operation = |kind: &str, depth: f64, id: &str| {
        format!(
            "<cutobject type={kind} unit='imperial' targetdepth='-{depth}'><path>{id}</path></cutobject>"
        )
    };
    let operations = [
        operation("'profile' outside='true'", 0.5, "a"),
        operation("'pocket'", 0.1, "b"),
        operation("'profile' outside='false'", 0.5, "c"),
    ];
    let lines = "<path id='a' d='M0 0h90v90h-90z'/><path id='b' d='M9 9h40v40h-40z'/><path id='c' d='M20 20h9v9h-9z'/>";
    let part = read(
        "a.svg",
        page(&format!(
            "<metadata>{}</metadata><g fill='none' stroke='#000'>{lines}</g>",
            operations.concat()
        )),
    );
    assert_pockets(&part, &[[0., 2.54, 1600.], [2.54, 12.7, 81.]]);
}

#[test]
fn svg_pixels_are_sized_as_their_writer_meant_and_the_scale_is_named() {
    let inkscape = "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" inkscape:version=\"0.48.4 r9939\"";
    for (attributes, comment, pixels) in [
        (inkscape, "", 90),
        ("", "<!-- Adobe Illustrator 24 -->", 72),
        ("", "", 96),
    ] {
        let part = read(
            "a.svg",
            format!(
                "{comment}<svg {attributes}><rect width=\"{pixels}\" height=\"{pixels}\"/></svg>"
            ),
        );
        assert_pockets(&part, &[[0., 5., 25.4 * 25.4]]);
        assert_warns(&part.warnings, &format!("{pixels} to the inch"));
    }
}

#[test]
fn svg_fill_rules_transforms_and_uses_decide_the_walls() {
    let svg = |body: &str| {
        read_as(
            "a.svg",
            format!("<svg width=\"100mm\" height=\"100mm\" viewBox=\"0 0 100 100\">{body}</svg>"),
            Outline::Pocket,
        )
    };
    for (rule, inner, area) in [
        ("nonzero", "h10v10h-10", 1600.),
        ("nonzero", "v10h10v-10", 1500.),
        ("evenodd", "h10v10h-10", 1500.),
    ] {
        assert_pockets(
            &svg(&format!(
                "<path style=\"fill-rule:{rule}\" d=\"M0 0h40v40h-40zM10 10{inner}z\"/>"
            )),
            &[[0., 5., area]],
        );
    }
    let part = svg(
        "<defs><circle id=\"c\" r=\"10\"/></defs><use href=\"#c\" transform=\"translate(50 20) scale(2 1)\"/><rect width=\"9\" height=\"9\" display=\"none\"/>",
    );
    assert_pockets(&part, &[[0., 5., 200. * PI]]);
    assert_spans(&part, [30., 70., 70., 90.]);
}

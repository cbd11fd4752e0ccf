//! Solids against OpenCASCADE's reading of them.

use super::{corpus, *};

fn expected() -> Vec<Value> {
    let rows: Value =
        serde_json::from_slice(&std::fs::read(corpus::path("expected-step.json")).unwrap())
            .unwrap();
    assert!(items(&rows).len() > 20);
    let mut rows = items(&rows).to_vec();
    // OpenCASCADE probes 0.01 mm inside a wall, which in this file is within the top face's own
    // tolerance. From 0.1 mm inside, it too finds these holes open.
    for row in rows
        .iter_mut()
        .filter(|row| row["file"] == "step/nist_ctc02.step")
    {
        row["holes"]["through"]["22"] = row["holes"]["other_side"]["22"].clone();
        row["holes"]["blind"] = row["holes"]["hidden"].clone();
    }
    rows
}

/// With one tool, since only the geometry counts.
fn inspect(file: &str, direction: &str) -> Value {
    Home::with_job("diameter\n6").json(&[
        "inspect",
        file,
        "--tools",
        "t.csv",
        "--direction",
        direction,
    ])
}

fn volume(found: &Value) -> f64 {
    let own = |pocket: &Value| {
        number(&pocket["area"]) * (number(&pocket["depth"]) - number(&pocket["top"]))
    };
    items(&found["pockets"]).iter().map(own).sum()
}

#[track_caller]
fn assert_matches(found: &Value, row: &Value) {
    let file = &row["file"];
    let allowed = 0.995 * number(&row["removable_in_steps"])..=1.005 * number(&row["removable"]);
    assert!(
        allowed.contains(&volume(found)),
        "{file}: {}",
        volume(found)
    );
    for floor in items(&row["floors"])
        .iter()
        .filter(|floor| number(&floor["area"]) >= 1.0)
    {
        let is_at =
            |pocket: &Value| (number(&pocket["depth"]) - number(&floor["depth"])).abs() <= 0.01;
        assert!(
            items(&found["pockets"]).iter().any(is_at),
            "{file}: {floor}"
        );
    }
    for (kind, is_through) in [("through", true), ("blind", false)] {
        let sizes = row["holes"][kind].as_object().unwrap().iter();
        let mut wanted: Vec<f64> = sizes
            .flat_map(|(size, count)| vec![size.parse().unwrap(); number(count) as usize])
            .collect();
        let holes = items(&found["holes"])
            .iter()
            .filter(|hole| hole["through"] == is_through);
        let mut ours: Vec<f64> = holes.map(|hole| number(&hole["diameter"])).collect();
        wanted.sort_by(f64::total_cmp);
        ours.sort_by(f64::total_cmp);
        assert!(
            ours.len() == wanted.len()
                && ours.iter().zip(&wanted).all(|(a, b)| (a - b).abs() <= 0.01),
            "{file}: {kind} {ours:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_solid_matches_and_auto_takes_its_axis() {
    let (mut single, mut same_axis) = (0, 0);
    for row in expected() {
        let file = corpus::path(row["file"].as_str().unwrap());
        let auto = inspect(&file, "auto");
        let Some(direction) = row["direction"].as_str() else {
            assert_eq!(
                items(&auto["bodies"]).len(),
                items(&row["bodies"]).len(),
                "{file}"
            );
            let corners = |body: &Value| {
                items(&body["box"])
                    .iter()
                    .flat_map(items)
                    .map(number)
                    .collect::<Vec<f64>>()
            };
            for body in items(&row["bodies"]) {
                let is_it = |ours: &Value| {
                    corners(ours)
                        .iter()
                        .zip(corners(body))
                        .all(|(a, b)| (a - b).abs() < 0.01)
                };
                assert!(items(&auto["bodies"]).iter().any(is_it), "{file}: {body}");
            }
            continue;
        };
        single += 1;
        same_axis += usize::from(auto["direction"].as_str().unwrap()[1..] == direction[1..]);
        assert_matches(&inspect(&file, direction), &row);
    }
    assert!(10 * same_axis >= 9 * single, "{same_axis} of {single}");
}

#[test]
#[ignore = "needs the corpus"]
fn a_solid_and_its_mesh_have_the_same_features() {
    let solid = inspect(&corpus::path("step/featuretype.step"), "auto");
    let mesh = inspect(&corpus::path("stl/featuretype_inch.stl"), "auto");
    assert_eq!(solid["groups"], mesh["groups"]);
    assert!((volume(&solid) / volume(&mesh) - 1.0).abs() < 1e-3);
}

#[test]
fn the_sample_goes_from_step_to_a_checked_program_on_both_sides() {
    let home = Home::new();
    for (direction, side) in [("auto", "+z"), ("opposite", "-z")] {
        let plan = home.json(&[
            "solve",
            "sample:bearing-block",
            "--model",
            "shop",
            "--direction",
            direction,
            "-o",
            "a.ngc",
            "--force",
        ]);
        assert_eq!(plan["setups"][0]["direction"], side);
        assert!(home.read("a.ngc").contains("G1"));
    }
}

//! Whole plans, judged by LinuxCNC's interpreter and against OpenCASCADE's mesh of the part.

use super::*;

/// Each has a pocket that is deeper than the longest flutes.
const TOO_DEEP: [&str; 3] = ["nist_ctc02", "nist_ctc04", "nist_ftc07"];
const SEVERAL_BODIES: [&str; 2] = ["box_sides_assembly", "nist_mtc_plate"];

/// The plan, and what the judge says of its programs once they have been through `spoil`.
fn judged(part: &str, spoil: impl Fn(String) -> String) -> (Value, Value) {
    let home = Home::new();
    let tools = in_repository("tests/reference/tools-shop.csv");
    let plan = home.json(&[
        "plan", part, "--tools", &tools, "-o", "a.ngc", "-o", "a.tbl",
    ]);
    for program in items(&plan["setups"])
        .iter()
        .flat_map(|setup| strings(&setup["programs"]))
    {
        home.write(&program, spoil(home.read(&program)));
        let mut interpreter = home.command("rs274", &["-g", "-t", "a.tbl", &program, "a.canon"]);
        assert_succeeded(
            &interpreter
                .stdin(std::process::Stdio::null())
                .output()
                .unwrap(),
        );
    }
    home.write("plan.json", plan.to_string());
    oracle(&home, "mesh.py", &[part, "part.stl"]);
    let verdict = oracle(&home, "surface.py", &["plan.json", "part.stl"]);
    (plan, serde_json::from_slice(&verdict.stdout).unwrap())
}

#[test]
#[ignore = "needs rs274, numba and OpenCASCADE"]
fn the_sample_is_made_whole_and_the_judge_can_tell_when_it_is_not() {
    let sample = in_repository("samples/bearing-block.step");
    let (_, verdict) = judged(&sample, |program| program);
    assert_eq!(
        (
            number(&verdict["finished_share"]),
            number(&verdict["gouges"])
        ),
        (1.0, 0.0)
    );
    let (_, verdict) = judged(&sample, |program| program.replace("Z-10.5", "Z-10.7"));
    assert!(number(&verdict["gouges"]) > 0.0);
}

#[test]
#[ignore = "needs the corpus, rs274, numba and OpenCASCADE"]
fn the_corpus_solids_are_made_without_a_gouge() {
    let (mut shares, mut parts, mut proven) = (Vec::new(), 0, 0);
    for part in corpus::files(&["step"])
        .iter()
        .filter(|part| !SEVERAL_BODIES.iter().any(|name| part.contains(name)))
    {
        let (plan, verdict) = judged(part, |program| program);
        let share = number(&verdict["finished_share"]);
        let saving =
            1.0 - number(&plan["cost_each"]) / number(&plan["each_by_itself"]["cost_each"]);
        println!(
            "{part}: {share:.3} finished, proven {}, saves {saving:.3}",
            plan["proven_optimal"]
        );
        assert_eq!(verdict["gouges"], 0, "{part}: {verdict}");
        assert!(
            share > 0.999 || !items(&plan["left"]).is_empty(),
            "{part}: {verdict}"
        );
        parts += 1;
        proven += usize::from(plan["proven_optimal"] == true);
        shares.extend((!TOO_DEEP.iter().any(|name| part.contains(name))).then_some(share));
    }
    shares.sort_by(f64::total_cmp);
    assert_eq!((parts, shares.len()), (24, 21));
    assert!(
        shares[shares.len() / 2] >= 0.95 && shares[shares.len() / 5] >= 0.85,
        "{shares:?}"
    );
    assert!(10 * proven >= 9 * parts, "{proven} of {parts} are proven");
}

#[test]
#[ignore = "needs the corpus"]
fn large_openings_in_sheet_are_quicker_cut_round() {
    let (home, tools) = (Home::new(), in_repository("tests/reference/tools-shop.csv"));
    let (mut cut_round, mut cleared, mut drawings) = (0.0, 0.0, 0);
    for drawing in corpus::files(&["dxf", "svg"]) {
        let plan = |openings: &str| {
            let flags = format!(
                "--depth 6 --thickness 6 --machine router --material hardwood --openings {openings} --json"
            );
            let output =
                home.run(&[&["plan", &drawing, "--tools", &tools], &words(&flags)[..]].concat());
            serde_json::from_slice::<Value>(&output.stdout).ok()
        };
        let has_slug = |plan: &Value| {
            items(&plan["setups"][0]["tabs"])
                .iter()
                .any(|tab| tab["feature"] != "outside")
        };
        let Some(own) = plan("auto").filter(has_slug) else {
            continue;
        };
        assert_eq!(own["checked"], true, "{drawing}: {}", own["warnings"][0]);
        let other = plan("clear").unwrap();
        println!(
            "{drawing}: {:.1} for {:.1} min",
            number(&own["minutes_each"]),
            number(&other["minutes_each"])
        );
        cut_round += number(&own["minutes_each"]);
        cleared += number(&other["minutes_each"]);
        drawings += 1;
    }
    println!(
        "{drawings} drawings: {:.3} of the time",
        cut_round / cleared
    );
    assert!(drawings >= 10 && cut_round <= 0.6 * cleared);
}

//! Damaged and mistaken files. The limits on size are tried on the program itself, under a memory
//! cap.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::import::parse_tools;

fn parts() -> Vec<(&'static str, Vec<u8>)> {
    let mesh = meshes::columns(3, 3, |x, y| if (x, y) == (1, 1) { 4.0 } else { 9.0 });
    vec![
        ("a.json", crate::export::part_file::json(&read("a.toml", STEPPED).into()).into()),
        ("a.dxf", stepped_dxf().into()),
        ("a.dxf", drawings::every_entity().into()),
        ("a.dxf", drawings::binary_dxf(2)),
        ("a.svg", STEPPED_SVG.into()),
        ("a.svg", b"<svg><path d=\"M9 9C20 0 60 0 70 9A30 20 10 0 1 70 80Q30 99 9 80z\"/><rect x=\"150\" width=\"40\" height=\"50\" rx=\"9\"/></svg>".into()),
        ("a.step", step::cup("").into()),
("a.stl", meshes::binary(&mesh)),
        ("a.stl", meshes::text(&mesh).into()),
    ]
}

/// A few bytes changed, dropped or doubled, or a number made extreme.
fn mutated(bytes: &[u8], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..bytes.len());
        let span = at..(at + rng.random_range(1..12)).min(bytes.len() - 1).max(at);
        let digit = (at..bytes.len())
            .find(|&i| bytes[i].is_ascii_digit())
            .unwrap_or(at);
        let extreme = [
            "0",
            "-1",
            "1e308",
            "1e-9",
            "nan",
            "999999",
            "7.7",
            "4294967296",
        ]
        .choose(rng)
        .unwrap();
        match rng.random_range(0..6) {
            0 => bytes[at] = rng.random(),
            1 => drop(bytes.drain(span)),
            2 => drop(bytes.splice(at..at, bytes[span].to_vec())),
            _ => drop(bytes.splice(digit..=digit, extreme.bytes())),
        }
    }
    bytes
}

/// Tries mutants of each file, of which a reader must refuse some and accept some.
fn try_mutants(files: Vec<(&str, Vec<u8>)>, is_read: impl Fn(&Path, &[u8]) -> bool) {
    let rounds: u64 =
        std::env::var("MILLPICK_MUTANTS").map_or(150, |rounds| rounds.parse().unwrap());
    let mut accepted = 0;
    for (file, bytes) in &files {
        assert!(is_read(Path::new(file), bytes), "{file}");
        let mutants = (0..rounds).map(|seed| mutated(bytes, &mut ChaCha8Rng::seed_from_u64(seed)));
        accepted += mutants
            .filter(|mutant| is_read(Path::new(file), mutant))
            .count();
    }
    assert!((1..files.len() * rounds as usize).contains(&accepted));
}

#[test]
fn no_mutant_of_a_part_panics_or_hangs_when_read_and_planned() {
    let tools = parse_tools(Path::new("a.csv"), b"diameter\n8\n3", None)
        .unwrap()
        .library;
    try_mutants(
        [parts(), vec![("a.toml", STEPPED.into())]].concat(),
        |path, bytes| {
            let planned = parse_part(path, bytes, &ReadOptions::default())
                .map(|part| problem(job(part, tools.clone())));
            planned.is_ok_and(|problem| {
                crate::testing::plan_with(&problem, &[0, 1])
                    .objective
                    .is_finite()
            })
        },
    );
}

#[test]
fn no_mutant_of_a_library_panics_or_hangs() {
    use libraries::*;
    let texts = [
        ("a.json", FUSION),
        ("a.fctb", BIT),
        ("a.tbl", TABLE),
        ("a.camotics", CAMOTICS),
        ("a.csv", GERMAN),
    ];
    let archives = [
        ("a.tools", zipped(&[("tools.json", FUSION)])),
        ("a.xlsx", workbook()),
    ];
    let files = texts
        .map(|(file, text)| (file, text.into()))
        .into_iter()
        .chain(archives)
        .collect();
    try_mutants(files, |path, bytes| parse_tools(path, bytes, None).is_ok());
}

#[test]
fn a_cut_off_file_is_never_read_as_a_smaller_part() {
    for (file, bytes) in parts() {
        (3..10).for_each(|tenths| {
            assert_refused(file, &bytes[..bytes.len() * tenths / 10], &["cut off"])
        });
    }
}

#[test]
fn a_file_of_another_type_is_told_for_what_it_is() {
    for file in ["a.dxf", "a.svg", "a.stl", "a.step", "a.json"] {
        assert_refused(file, "<!doctype html><html><body>Sign in", &["is HTML"]);
        assert_refused(file, b"%PDF-1.7\n", &["PDF"]);
        assert_refused(file, b"AC1032\0\0\0", &["DWG"]);
        assert_refused(file, "", &["empty"]);
    }
}

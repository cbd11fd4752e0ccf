//! The samples' JSON and G-code, held against what they were. They change only on purpose.
//!
//! `MILLPICK_PIN=1 cargo test pinned::` writes them again; read the diff before committing it.

use std::fs;

use super::*;

/// Of a longer program, the start and a digest of the whole are kept.
const MAX_LINES_KEPT: usize = 400;

const JOBS: [(&str, &str); 9] = [
    ("bracket-paper", "sample:bracket"),
    (
        "bracket-shop",
        "sample:bracket --model shop --quantity 100 --study",
    ),
    (
        "bracket-ga",
        "sample:bracket --solver ga --tools sample:paper-tools --origin centre --gcode-units in",
    ),
    (
        "motor-plate-paper",
        "sample:motor-plate --origin corner --work-offset G56",
    ),
    (
        "motor-plate-shop",
        "sample:motor-plate --model shop --solver toolpaths --quantity 20",
    ),
    ("tray-69-paper", "sample:tray-69"),
    (
        "tray-69-shop",
        "sample:tray-69 --model shop --material steel --machine small",
    ),
    ("rib-183-shop", "sample:rib-183 --model shop"),
    (
        "batch",
        "sample:bracket sample:motor-plate --quantity 1,50 --model shop",
    ),
];

/// What is pinned under this name, once `current` has replaced it if that was asked for.
fn pinned(name: &str, current: &str) -> String {
    let path = in_repository(&format!("tests/pinned/{name}"));
    if std::env::var_os("MILLPICK_PIN").is_some() {
        fs::write(&path, current).unwrap();
    }
    fs::read_to_string(path).unwrap()
}

/// Fields may be added, and numbers may differ by rounding.
fn assert_holds(current: &Value, pinned: &Value, path: &str) {
    match (current, pinned) {
        (Value::Object(_), Value::Object(fields)) => {
            for (key, value) in fields {
                assert_holds(&current[key], value, &format!("{path}.{key}"));
            }
        }
        (Value::Array(current), Value::Array(pinned)) if current.len() == pinned.len() => {
            for (index, (current, pinned)) in current.iter().zip(pinned).enumerate() {
                assert_holds(current, pinned, &format!("{path}[{index}]"));
            }
        }
        (Value::Number(_), Value::Number(_)) => {
            let difference = (number(current) - number(pinned)).abs();
            assert!(
                difference <= 1e-9 * number(pinned).abs().max(1.0),
                "{path}: {current}, not {pinned}"
            );
        }
        _ => assert_eq!(current, pinned, "{path}"),
    }
}

fn abridged(program: &str) -> String {
    let lines: Vec<&str> = program.lines().collect();
    if lines.len() <= MAX_LINES_KEPT {
        return program.into();
    }
    let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let digest = program.bytes().fold(0xcbf2_9ce4_8422_2325, fnv);
    format!(
        "{}\n... {} lines, digest {digest:016x}\n",
        lines[..60].join("\n"),
        lines.len()
    )
}

#[test]
fn the_samples_give_the_pinned_json_and_g_code() {
    for (name, job) in JOBS {
        let home = Home::new();
        let output = format!("{name}.ngc");
        let args: Vec<&str> = job.split(' ').collect();
        let json =
            home.json(&[&["solve", "--time-limit", "600", "-o", &output], &args[..]].concat());
        let before = pinned(&format!("{name}.json"), &format!("{json}\n"));
        assert_holds(&json, &serde_json::from_str(&before).unwrap(), name);
        for file in strings(&json["files"]) {
            let program = abridged(&fs::read_to_string(home.path(&file)).unwrap());
            assert_eq!(program, pinned(&file, &program), "{file}");
        }
    }
}

#[test]
fn a_sample_is_inspected_as_pinned() {
    let json = Home::new().json(&["inspect", "sample:motor-plate"]);
    let before = pinned("inspect.json", &format!("{json}\n"));
    assert_holds(&json, &serde_json::from_str(&before).unwrap(), "inspect");
}

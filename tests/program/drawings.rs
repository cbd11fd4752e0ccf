//! Choices about a drawing on the command line, and SVG held to a renderer.

use super::*;

const NESTED: &str = "<svg width='100mm' height='60mm' viewBox='0 0 100 60' fill='none' stroke='#000'>
<rect width='100' height='60'/><rect x='5' y='5' width='90' height='50'/><rect x='10' y='10' width='30' height='30'/></svg>";

#[test]
fn a_listed_face_can_be_given_a_role_which_is_saved_and_offered_again() {
    let home = Home::new();
    home.write("a.svg", NESTED);
    let faces = &home.json(&words("inspect a.svg --faces"))["faces"];
    assert_eq!(
        strings(&column(faces, "role")),
        ["part", "pocket", "island"]
    );
    let choice = format!(
        "@{},{}=sheet",
        number(&faces[0]["at"][0]),
        number(&faces[0]["at"][1])
    );
    let chosen = home.json(&["inspect", "a.svg", "--role", &choice]);
    assert_eq!(number(&chosen["pockets"][0]["area"]).round(), 900.0);

    home.json(&["solve", "a.svg", "--role", &choice, "--save", "a"]);
    assert_warned(
        &home.json(&words("crib show a")),
        &format!("read with --role {choice}"),
    );
    home.write("renamed.svg", NESTED);
    let again = home.json(&words("inspect renamed.svg"));
    assert_warned(&again, &format!("add: --role {choice}"));
    assert_eq!(number(&again["pockets"][0]["area"]).round(), 3600.0);
}

#[test]
#[ignore = "needs resvg-py, pillow and shapely"]
fn random_svg_documents_are_read_as_resvg_shows_them() {
    let home = Home::new();
    let judge = in_repository("tests/oracles/render.py");
    let output = home
        .command("python3", &[&judge, PROGRAM, "300"])
        .output()
        .unwrap();
    print!("{}", text(&output.stdout));
    assert_succeeded(&output);
}

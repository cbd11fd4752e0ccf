//! The one-way order of the modules.

use super::*;

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    let root = PathBuf::from(in_repository("src"));
    let library = std::fs::read_to_string(root.join("lib.rs")).unwrap();
    let order: Vec<&str> = library.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    // rustfmt puts each top-level name of a long `use crate::{…}` at the start of a line.
    let imports = regex::Regex::new(r"(?s)\buse crate::\{\n.*?\n\};|\buse crate::\{[^\n]*|\bcrate::\w+").unwrap();
    let names = regex::Regex::new(r"(?:crate::\{?|\n    |, )(\w+)").unwrap();
    let mut checked = 0;
    for path in sources(&root) {
        let file = path.strip_prefix(&root).unwrap().to_str().unwrap();
        let own = order.iter().position(|module| file.split(['/', '.']).next() == Some(module));
        let Some(own) =
            own.filter(|_| !file.contains("test") && !file.contains("accuracy") && !file.ends_with(".snap"))
        else {
            continue;
        };
        let source = std::fs::read_to_string(&path).unwrap();
        for import in imports.find_iter(source.split("mod tests {").next().unwrap()) {
            for name in names.captures_iter(import.as_str()) {
                assert!(!order[own + 1..].contains(&&name[1]), "{file} imports {}", &name[1]);
                checked += 1;
            }
        }
    }
    assert!(checked > 300);
}

use super::*;
use crate::{
    import::{self, ReadOptions},
    job::Job,
    reach::Caches,
    testing::*,
    tool::{Library, Tool},
};

fn with_setup<T>(job: Job, name: &str, options: ProgramOptions, then: impl FnOnce(&Setup) -> T) -> T {
    let problem = &problem(job);
    let plan = &best_plan(problem);
    let regions = &problem.regions(plan, &mut Caches::default(), &Unwatched).unwrap();
    then(&Setup { name, remarks: Vec::new(), problem, plan, regions, notation: &Notation::default(), options })
}

fn text_of(setup: &Setup, format: Format) -> String {
    String::from_utf8(setup.render(Path::new("a"), format).unwrap().remove(0).1).unwrap()
}

fn bracket<T>(then: impl FnOnce(&Setup) -> T) -> T {
    with_setup(sample_job("bracket", "paper-tools"), "bracket", ProgramOptions::default(), then)
}

#[test]
fn names_stay_text_in_every_format() {
    for name in ["<b>", "=1+1", "a) M3 (", "MSG,\nG0 Z-9\x1b!"] {
        let part = serde_json::json!({"name": name, "pockets": [{"name": name, "depth": 2, "outline": {"rectangle": [0, 0, 30, 30]}}]});
        let mut job = job_from(&part.to_string(), "diameter\n6");
        job.tools = Library::new(vec![Tool { location: name.into(), ..Tool::new(name, 6.0) }]).unwrap();
        with_setup(job, name, ProgramOptions::default(), |setup| {
            assert!(!text_of(setup, Format::Html).contains("<b>") && !text_of(setup, Format::Txt).contains('\x1b'));
            assert!(roxmltree::Document::parse(&text_of(setup, Format::Svg)).is_ok());
            let sheet = text_of(setup, Format::Csv);
            let row = ::csv::Reader::from_reader(sheet.as_bytes()).records().next().unwrap().unwrap();
            assert!(row.iter().take(4).all(|cell| cell.ends_with(&*text::printable(name)) && !cell.starts_with('=')));
            let program = text_of(setup, Format::Ngc);
            for line in program.lines().filter(|line| line.contains(['(', ')'])) {
                let inside = line.strip_prefix("(- ").and_then(|rest| rest.strip_suffix(')')).unwrap();
                assert!(!inside.contains(['(', ')', '!', '\x1b']), "{line}");
            }
            assert!(!program.contains("\nG0 Z-9"));
            assert_eq!(text_of(setup, Format::Tbl).lines().count(), 2);
        });
    }
}

#[test]
fn exported_libraries_import_again_unchanged() {
    let mut job = sample_job("bracket", "paper-tools");
    let varied = job.tools.iter().map(|tool| Tool {
        id: format!("{} 刀;", tool.id),
        location: "A 3".into(),
        flutes: tool.flutes.filter(|_| tool.diameter > 5.0),
        ..tool.clone()
    });
    job.tools = Library::new(varied.collect()).unwrap();
    with_setup(job, "bracket", ProgramOptions::default(), |setup| {
        let folder = tempfile::tempdir().unwrap();
        let chosen: Vec<Tool> = setup.plan.tools.iter().map(|&tool| setup.problem.job.tools[tool].clone()).collect();
        for path in ["a.tbl", "a.fctl", "a.tools"].map(|file| folder.path().join(file)) {
            setup.write(&path, Format::of(&path).unwrap(), Existing::Keep).unwrap();
            assert_eq!(crate::samples::read_tools(&path, None).unwrap().library.to_vec(), chosen);
        }
    });
}

#[test]
fn each_tools_layers_hold_what_it_cuts_with_arcs_kept() {
    bracket(|setup| {
        for (file, format) in [("a.dxf", Format::Dxf), ("a.svg", Format::Svg)] {
            let options =
                ReadOptions { layers: vec![format!("T{}_*", setup.tool_numbers()[0])], ..ReadOptions::default() };
            let part = import::parse_part(Path::new(file), text_of(setup, format).as_bytes(), &options).unwrap();
            let area: f64 = part.pockets().iter().map(|pocket| pocket.region.area()).sum();
            assert_near(area, setup.plan.totals[0].area, 0.5);
            assert!(
                part.pockets()
                    .iter()
                    .all(|pocket| [3.15, 3.34].contains(&pocket.depth) && pocket.region.outline().vertices.len() < 40)
            );
        }
    });
}

#[test]
fn a_program_states_its_modes_origin_and_tools() {
    let (linuxcnc, grbl, number) =
        bracket(|setup| (text_of(setup, Format::Ngc), text_of(setup, Format::Grbl), setup.tool_numbers()[0]));
    for words in [
        "G17 G21 G90",
        "\nG54\n",
        &format!("T{number} M6\nG43 H{number}\nS"),
        "Origin G54: X0 Y0 is",
        "Prove this program",
    ] {
        assert!(linuxcnc.contains(words), "{words}");
    }
    assert!(grbl.contains("\nM0\n") && !grbl.contains("M6") && !grbl.contains("G43"));
    assert!(grbl.lines().all(|line| line.len() < 80 && line.is_ascii()) && grbl.ends_with("M5\nM2\n"));
}

#[test]
fn a_program_can_be_in_inches_about_the_middle() {
    let job = job_from("[[pockets]]\ndepth = 2.54\noutline = { rectangle = [100, 100, 57.396, 30] }", "diameter\n6");
    let program =
        with_setup(job, "a", ProgramOptions::new(Origin::Centre, "G56", "in"), |setup| text_of(setup, Format::Ngc));
    assert!(
        ["G20", " G56 ", " X1 ", " X-1 ", "Z-0.1 "].iter().all(|word| program.replace('\n', " ").contains(word)),
        "{program}"
    );
}

#[test]
fn a_failed_export_leaves_nothing_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    bracket(|setup| {
        let taken = folder.path().join(format!("a-T{}.fctb", setup.tool_numbers()[1]));
        std::fs::write(&taken, "mine").unwrap();
        assert!(setup.write(&folder.path().join("a.fctl"), Format::Fctl, Existing::Keep).unwrap_err().is_taken());
        assert_eq!(
            (std::fs::read_to_string(taken).unwrap().as_str(), folder.path().read_dir().unwrap().count()),
            ("mine", 1)
        );
    });
}

#[test]
fn no_program_is_written_for_a_pocket_under_one_that_is_switched_off() {
    let part = "[[pockets]]\ndepth = 3\nselected = false\noutline = { rectangle = [0, 0, 60, 60] }\n\
        [[pockets]]\ndepth = 6\noutline = { rectangle = [10, 10, 30, 30] }";
    let refusal = with_setup(job_from(part, "diameter\n6"), "a", ProgramOptions::default(), |setup| {
        setup.render(Path::new("a"), Format::Ngc)
    });
    assert!(refusal.unwrap_err().to_string().contains("Switch on the pockets above it"));
}

#[test]
fn a_written_part_reads_back_the_same() {
    for job in [open_sided(), sample_job("motor-plate", "paper-tools"), random_job(3)] {
        for text in [part_file::toml(&job.part), part_file::json(&job.part)] {
            assert_eq!(job_from(&text, "diameter\n6").part.pockets(), job.part.pockets());
        }
    }
}

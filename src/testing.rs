//! Helpers shared by the unit tests.

use std::path::Path;

use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    domain::{
        Batch, FeatureDraft, Job, Library, Part, Placement, ProcessPlan, Settings, Tool, ToolSource,
    },
    error::Result,
    geometry::{Point, Region, Shape, random},
    import::{self, ReadOptions},
    operations::RoutedPlan,
    planner,
    select::{Caches, Evaluation, Problem},
    units::Unit,
    watch::Unwatched,
};

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2021),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, within: f64) {
    assert!(
        (actual - expected).abs() <= within,
        "{actual} is not within {within} of {expected}"
    );
}

/// From a file that holds one.
pub fn parse_part(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Part> {
    Ok(import::survey_part(path, bytes, options).batch?.parts()[0].clone())
}

pub fn job(parts: impl Into<Batch>, tools: Library) -> Job {
    Job::new(
        parts.into(),
        tools,
        ToolSource::File("tools.csv".into()),
        Settings::default(),
    )
}

pub fn job_from(part_toml: &str, tools_csv: &str) -> Job {
    let part = import::survey_part(
        Path::new("part.toml"),
        part_toml.as_bytes(),
        &ReadOptions::default(),
    );
    job(
        part.batch.unwrap(),
        import::parse_tools(Path::new("tools.csv"), tools_csv.as_bytes(), None)
            .unwrap()
            .library,
    )
}

pub fn reference_tools(name: &str) -> Library {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/reference/{name}.csv"));
    crate::samples::read_tools(&path, None).unwrap().library
}

pub fn reference_job(part: &str, tools: &str) -> Job {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference");
    let part = crate::samples::read_batch(
        &folder.join(format!("{part}.json")),
        &ReadOptions::default(),
    );
    job(part.unwrap(), reference_tools(tools))
}

/// A few random pockets, some with another in their floor, and tools of mixed lengths, some pinned
/// or barred.
pub fn random_job(seed: u64) -> Job {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut drafts = Vec::new();
    for i in 0..rng.random_range(1..5u32) {
        let shape = random::region(rng.random_range(0..1000) * 5 + [0, 2, 4][i as usize % 3]);
        let shape = shape.shape().translated(Point::X * 200.0 * f64::from(i));
        let region = Region::new(&shape.rings[0], &shape.rings[1..]).unwrap();
        let inner = crate::geometry::Sweeper::new(&region, rng.random_range(2.0..6.0)).target();
        let depth = rng.random_range(2.0..12.0);
        drafts.push(FeatureDraft {
            weight: rng.random_range(0.5..2.0),
            ..FeatureDraft::new(format!("F{i}"), region, depth)
        });
        if let ([ring], true) = (&inner.rings[..], rng.random_bool(0.6)) {
            let child = Region::new(ring, &[]).map(|region| {
                FeatureDraft::new(
                    format!("F{i}.1"),
                    region,
                    depth + rng.random_range(1.0..8.0),
                )
            });
            drafts.extend(child);
        }
    }
    let tool = |i: u32| Tool {
        flute_length: Some(rng.random_range(8.0..40.0)),
        price: Some(rng.random_range(10.0..200.0)),
        ..Tool::new(
            format!("T{i}"),
            if i == 0 {
                1.5
            } else {
                f64::from(rng.random_range(2..20))
            },
        )
    };
    let tools = Library::new((0..9).map(tool).collect()).unwrap();
    let mut job = job(
        Part::new("random".into(), drafts, Shape::default(), Vec::new()).unwrap(),
        tools,
    );
    job.settings.pinned = (0..rng.random_range(0..3))
        .map(|_| format!("T{}", rng.random_range(0..8)).into())
        .collect();
    job.settings.barred = rng
        .random_bool(0.3)
        .then(|| "T8".into())
        .into_iter()
        .collect();
    job
}

pub fn problem(job: Job) -> Problem {
    Problem::solve(job, &mut Caches::default(), &Unwatched).unwrap()
}

pub fn subsets(items: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    (0..1u32 << items.len()).map(|mask| {
        (0..items.len())
            .filter(|i| mask >> i & 1 == 1)
            .map(|i| items[i])
            .collect()
    })
}

/// The text as editors save it: with each line end, with a byte-order mark, in UTF-16, and in the
/// Western code page.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf_16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (western, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
    let code_page = if is_lossy {
        encoding_rs::GBK.encode(text).0
    } else {
        western
    };
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.clone().into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(text, u16::to_le_bytes),
        code_page.into(),
    ]
}

pub fn sample_job(part: &str, tools: &str) -> Job {
    let part =
        crate::samples::read_batch(format!("sample:{part}").as_ref(), &ReadOptions::default());
    job(
        part.unwrap(),
        crate::samples::read_tools(format!("sample:{tools}").as_ref(), None)
            .unwrap()
            .library,
    )
}

pub fn plan_with(problem: &Problem, tools: &[usize]) -> ProcessPlan {
    planner::process_plan(
        problem,
        &Evaluation::new(problem, tools),
        Placement::default(),
        Unit::Mm,
    )
}

pub fn best_plan(problem: &Problem) -> ProcessPlan {
    plan_with(problem, &problem.optimum().unwrap().tools)
}

pub fn best_evaluation(problem: &Problem) -> Evaluation {
    Evaluation::new(problem, &problem.optimum().unwrap().tools)
}

pub fn set_quantity(job: &mut Job, quantity: u32) {
    std::sync::Arc::make_mut(&mut job.batch)
        .set_quantity(crate::domain::PartId(0), quantity)
        .unwrap();
}

/// The corpus of public files, which is no part of the repository.
pub fn corpus() -> std::path::PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let folder = std::env::var_os("MILLPICK_CORPUS").map_or_else(beside, Into::into);
    assert!(
        folder.is_dir(),
        "no corpus at {}; set MILLPICK_CORPUS",
        folder.display()
    );
    folder
}

pub fn routed(plan: &ProcessPlan) -> RoutedPlan {
    RoutedPlan::new(plan, &mut Default::default(), &Unwatched).unwrap()
}

pub fn open_sided() -> Job {
    job_from(
        include_str!("../tests/reference/open-sided.toml"),
        include_str!("../samples/starter-tools.csv"),
    )
}

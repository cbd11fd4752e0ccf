//! The check of whole plans can fail, and toolpaths settle what estimates cannot.

use crate::{
    domain::{
        Job, Library, Move, Placement, Tool,
        whole::{Check, Hold, Plan, Work},
    },
    geometry::Point3,
    import::{self, ReadOptions},
    operations, samples,
    select::whole::Problem,
    testing, verify,
    watch::Unwatched,
};

fn estimated(job: Job) -> Plan {
    let problem = Problem::new(job, &Unwatched).unwrap();
    super::assemble::plan(
        &problem,
        &super::optimum(&problem, &Unwatched),
        &[1.0],
        Placement::default(),
    )
    .unwrap()
}

fn proved(plan: &Plan) -> Plan {
    let plan = super::prove::proved(
        plan,
        super::prove::timed(plan, &Unwatched).unwrap(),
        &Unwatched,
    )
    .unwrap();
    assert!(matches!(plan.check, Check::Passed), "{:?}", plan.check);
    plan
}

fn fault(plan: &Plan) -> String {
    verify::whole::check(plan, &Unwatched)
        .and_then(|findings| findings.verdict(plan))
        .unwrap_err()
        .to_string()
}

fn moves_of(plan: &mut Plan, setup: usize, work: Work) -> &mut Vec<Move> {
    &mut plan.setups[setup]
        .operations
        .iter_mut()
        .find(|operation| operation.work == work)
        .unwrap()
        .moves
}

fn sheet(shapes: &str) -> Job {
    let drawing = format!(
        "<svg width='300mm' height='200mm' viewBox='0 0 300 200' fill='none' stroke='#000'>{shapes}</svg>"
    );
    let options = ReadOptions {
        depth: Some(6.0),
        thickness: Some(6.0),
        is_whole: true,
        ..ReadOptions::default()
    };
    let batch = import::survey_part("a.svg".as_ref(), drawing.as_bytes(), &options)
        .batch
        .unwrap();
    let mut job = testing::job(batch, samples::starter_tools().unwrap());
    job.settings.whole.hold = Some(Hold::Sheet);
    job
}

#[test]
fn the_check_refuses_a_cut_into_a_jaw_or_into_the_part() {
    let sound = proved(&estimated(testing::sample_job(
        "bearing-block",
        "starter-tools",
    )));
    let lowered = |setup: usize, work: Work, by: f64| {
        let mut plan = sound.clone();
        for step in moves_of(&mut plan, setup, work)
            .iter_mut()
            .filter(|step| step.to.z < -2.0)
        {
            step.to.z -= by;
        }
        fault(&plan)
    };
    assert!(lowered(0, Work::RoughProfile, 1.0).contains("hits a jaw"));
    assert!(lowered(1, Work::Face, 0.05).contains("into the finished part"));
    assert!(lowered(0, Work::Drill, 1.0).contains("into the finished part"));

    let mut plan = sound.clone();
    let beside = plan.setups[1].mounting().outline.bounds().min - 5.0;
    let down = [5.0, -21.0].map(|z| Move {
        to: Point3::new(beside.x + 60.0, beside.y, z),
        bulge: 0.0,
        feed: Some(100.0),
    });
    moves_of(&mut plan, 1, Work::Face).extend(down);
    assert!(fault(&plan).starts_with("Setup 2") && fault(&plan).contains("hits a jaw"));
}

#[test]
fn the_check_refuses_a_slug_or_a_part_that_is_cut_free() {
    let plan = estimated(sheet(
        "<rect width='300' height='200' rx='10'/><rect x='40' y='40' width='220' height='120' rx='10'/>",
    ));
    assert_eq!(
        proved(&plan).setups[0].tabs.len(),
        plan.setups[0].tabs.len()
    );
    for zone in 0..2 {
        let mut without = plan.clone();
        without.setups[0].tabs.retain(|&(own, _)| own != zone);
        assert!(without.setups[0].tabs.len() < plan.setups[0].tabs.len());
        operations::whole::route(&mut without, &Unwatched).unwrap();
        assert!(
            fault(&without).contains("is cut free"),
            "{}",
            fault(&without)
        );
    }
}

#[test]
fn a_chamber_behind_a_neck_gets_a_tab_of_its_own() {
    let window = "<path d='M30 30H150V99.5H170V80H210V120H170V100.5H150V170H30Z'/>";
    let mut job = sheet(&format!("<rect width='300' height='200' rx='10'/>{window}"));
    // A large tool would clear the window, and leave no slug.
    job.tools = Library::new(vec![Tool::new("T1", 6.0)]).unwrap();
    let mut plan = estimated(job);
    plan.setups[0]
        .tabs
        .retain(|(zone, tab)| *zone != 0 || tab.at.x < 151.0);
    let is_in_chamber = |x: f64| (169.0..211.0).contains(&x);
    assert!(
        proved(&plan).setups[0]
            .tabs
            .iter()
            .any(|(zone, tab)| *zone == 0 && is_in_chamber(tab.at.x))
    );
}

#[test]
fn a_set_whose_toolpaths_are_better_wins_over_the_one_that_the_estimate_chose() {
    let mut job = testing::sample_job("motor-plate", "starter-tools");
    testing::set_quantity(&mut job, 100);
    let problem = Problem::new(job, &Unwatched).unwrap();
    let optimum = super::optimum(&problem, &Unwatched);
    // An estimate that is wrong would choose this, which has only the smallest of those mills.
    let is_mill = |&tool: &usize| problem.kit.mills().any(|(mill, _)| mill == tool);
    let smallest = optimum.tools.iter().copied().rfind(is_mill).unwrap();
    let misplaced = problem.best(
        &problem.quantities(),
        |tool| tool == smallest || !is_mill(&tool),
        10.0,
        &Unwatched,
    );

    let plan = super::best_solution(&problem, &misplaced, Placement::default(), &Unwatched)
        .unwrap()
        .plan;
    assert!(matches!(plan.check, Check::Passed) && plan.timed.len() > 1);
    assert!(plan.objective() < plan.timed[0].objective);
    assert!(
        plan.timed
            .iter()
            .all(|rival| rival.objective >= plan.objective())
    );
    assert!(crate::report::whole::standing(&plan).ends_with("by toolpaths"));
}

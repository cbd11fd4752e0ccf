//! The plan for the whole part.

use super::harness::Bench;
use crate::{domain::Job, testing};

fn block() -> Job {
    testing::sample_job("bearing-block", "starter-tools")
}

#[test]
fn the_best_plan_is_shown_and_the_ga_steps_towards_it() {
    let mut bench = Bench::new(block());
    insta::assert_snapshot!("whole", bench.press("Wjj").screen());
    insta::assert_snapshot!("whole-quote", bench.press("\t\t").screen());
    bench.press("n").shows("Generation 0 of 30");
    bench.press("nnp").shows("Generation 1 of 30");
    bench.press("r").shows("Generation 30 of 30");
    bench.press("b").shows("The best set, proven cheapest");
    bench.press("?\x1b").shows("The best set");
}

#[test]
fn a_plan_is_changed_saved_opened_again_and_exported() {
    let mut bench = Bench::new(block());
    bench
        .press("osample:bearing-block\nW,50\n")
        .shows("in a batch of 50");
    let best = bench.screen().lines().nth(1).unwrap().to_owned();
    bench.press("sfifty\n").shows("Saved \"fifty\"");
    bench
        .press("osample:bracket\n")
        .shows("3 Preview")
        .press("c\n")
        .shows("As saved: proven cheapest")
        .shows(best.trim());
    let path = bench.path("a.ngc");
    bench.press(&format!("x{path}\n"));
    assert!(
        std::fs::read_to_string(bench.path("a-2.ngc"))
            .unwrap()
            .contains("By millpick: fifty")
    );
}

#[test]
fn a_tab_is_moved_and_the_move_is_undone() {
    let mut job = block();
    job.settings.whole.hold = Some(crate::domain::whole::Hold::Sheet);
    let mut bench = Bench::new(job);
    bench.press("W\t\t\t\t").shows("Tab 1 is 4 mm wide");
    let before = bench.screen();
    bench.press("\n-20\t35\n").shows("0, 35");
    assert!(!before.contains("0, 35") && !bench.press("u").screen().contains("0, 35"));
}

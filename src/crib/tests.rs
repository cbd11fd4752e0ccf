use std::fs;

use super::*;
use crate::{testing::*, tool::Tool};

fn empty() -> (tempfile::TempDir, Crib) {
    let folder = tempfile::tempdir().unwrap();
    let crib = Crib::at(Some(folder.path().join("new/crib.sqlite"))).unwrap();
    (folder, crib)
}

fn saved(name: &str) -> Saved {
    let job = sample_job("bracket", "paper-tools");
    let problem = problem(crate::job::Job { tool_source: ToolSource::Crib, ..job });
    Saved::new(name, "for Monday", &problem, &best_plan(&problem), None).unwrap()
}

fn names(crib: &Crib) -> Vec<String> {
    crib.list::<Saved>().unwrap().into_iter().map(|saved| saved.name).collect()
}

#[test]
fn a_combination_reopens_exactly_and_says_what_became_of_its_tools() {
    let ((_folder, crib), name) = (empty(), "x'); DROP TABLE combinations; --");
    let original = sample_job("bracket", "paper-tools");
    crib.add_tools(&original.tools, "", Existing::Keep).unwrap();
    crib.put(&saved(name), Existing::Keep).unwrap();
    let saved: Saved = crib.get(name).unwrap();
    crib.update(&saved.tools[0], |tool: &mut Tool| (tool.quantity, tool.price) = (Some(0), Some(1.0))).unwrap();
    crib.remove::<Tool>(&saved.tools[1]).unwrap();
    let (job, tools) = saved.open().unwrap();
    assert_eq!((&job.part, &job.tools, &job.settings), (&original.part, &original.tools, &original.settings));
    assert_eq!(problem(job).plan(&tools).objective, saved.objective);
    let notices = saved.notices(&crib.list().unwrap());
    assert!(notices[0].ends_with("is now out of stock.") && notices[1].ends_with("is no longer in the crib."));
}

#[test]
fn nothing_is_replaced_unasked_and_what_was_replaced_or_removed_comes_back() {
    let (_folder, crib) = empty();
    ["a", "b"].iter().for_each(|name| crib.put(&saved(name), Existing::Keep).unwrap());
    let other = Saved { note: "other".into(), ..saved("a") };
    assert!(crib.put(&other, Existing::Keep).unwrap_err().is_taken());
    assert!(crib.update("b", |saved: &mut Saved| saved.name = "a".into()).unwrap_err().is_taken());
    assert_eq!(names(&crib), ["b", "a"]);
    crib.put(&other, Existing::Replace).unwrap();
    crib.remove::<Saved>("b").unwrap();
    ["a", "b"].iter().for_each(|name| crib.restore::<Saved>(name).unwrap());
    assert_eq!((names(&crib).len(), &*crib.get::<Saved>("a").unwrap().note), (2, "for Monday"));
}

#[test]
fn importing_twice_adds_nothing_twice_and_another_size_keeps_both() {
    let (_folder, crib) = empty();
    for diameter in [6.0, 6.0, 8.0, 8.0] {
        crib.add_tools(&[Tool::new("T1", diameter)], "mill", Existing::Keep).unwrap();
    }
    assert_eq!(crib.library().unwrap().0.ids(&[0, 1]), ["T1@mill", "T1"]);
    assert_eq!(crib.list::<Tool>().unwrap().len(), 2);
}

#[test]
fn the_whole_crib_goes_through_json_unchanged() {
    let ((folder, crib), (_other, copy)) = (empty(), empty());
    crib.add_tools(&samples::starter_tools().unwrap(), "", Existing::Keep).unwrap();
    crib.put(&Machine { rate: 99.0, ..Machine::built_in()[0].clone() }, Existing::Keep).unwrap();
    ["a", "b"].iter().for_each(|name| crib.put(&saved(name), Existing::Keep).unwrap());
    let [first, second] = ["1.json", "2.json"].map(|file| folder.path().join(file));
    crib.export(&first, Existing::Keep).unwrap();
    assert_eq!([(); 2].map(|()| copy.import(&first, Existing::Keep).unwrap().added.len()), [27, 0]);
    copy.export(&second, Existing::Keep).unwrap();
    assert_eq!(fs::read_to_string(first).unwrap(), fs::read_to_string(second).unwrap());
    assert!(crib.export(crib.path(), Existing::Replace).is_err());
}

#[test]
fn a_damaged_foreign_or_newer_crib_is_named_and_left_untouched() {
    let sql = |statement: &'static str| {
        move |path: &Path| rusqlite::Connection::open(path).unwrap().execute_batch(statement).unwrap()
    };
    let cut_short = |path: &Path| fs::write(path, &fs::read(path).unwrap()[..9000]).unwrap();
    type Damage<'a> = &'a dyn Fn(&Path);
    let damages: [(Damage, &str); 4] = [
        (&|path| fs::write(path, "a shopping list, and no database at all".repeat(9)).unwrap(), "damaged"),
        (&cut_short, "damaged"),
        (&sql("PRAGMA user_version = 2"), "newer millpick"),
        (&sql("PRAGMA application_id = 7"), "not a crib"),
    ];
    for (damage, words) in damages {
        let (_folder, crib) = empty();
        crib.put(&saved("a"), Existing::Keep).unwrap();
        damage(crib.path());
        let before = fs::read(crib.path()).unwrap();
        for error in [crib.list::<Saved>().err(), crib.put(&saved("b"), Existing::Keep).err()] {
            assert!(error.unwrap().to_string().contains(words));
        }
        assert!(fs::read(crib.path()).unwrap() == before);
    }
}

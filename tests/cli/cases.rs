//! Several cases for one program, and the ways to list them.

use crate::folder::Folder;

/// Writes its first character twice.
const TWICE: &str = "^$,,";

fn names(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("test --list {arguments}")).shows(0, &[]).out.trim().replace('\n', " ")
}

fn with_a_wrong_case() -> Folder {
    Folder::new(&[
        ("r.mrth", TWICE),
        ("r.in", "a"),
        ("r.out", "aa"),
        ("r.2.in", "b"),
        ("r.2.out", "wrong"),
        ("r.10.in", "c"),
        ("r.10.out", "cc"),
        ("r.empty.err", ""),
    ])
}

#[test]
fn each_label_is_a_case_with_files_of_its_own() {
    let folder = with_a_wrong_case();
    assert_eq!(names(&folder, ""), "r.mrth r.mrth:2 r.mrth:10 r.mrth:empty");
    let repeat = "repeat with: esorun run --seed 0 --input r.2.in r.mrth\n";
    let parts = ["FAIL  r.mrth:2: the output differs from r.2.out", repeat, "3 passed, 1 failed"];
    folder.run("test").shows(1, &parts);
    folder.run("test ./r.mrth").shows(1, &["3 passed, 1 failed"]);
    folder.run("test --filter r.mrth:10").shows(0, &["1 passed, 0 failed, 0 skipped"]);
    folder.run("test r.mrth:10").says(2, &["write --filter r.mrth:10"]);
}

#[test]
fn every_format_has_the_label() {
    let folder = with_a_wrong_case();
    folder.run("test --format tap").shows(1, &["1..4\n", "not ok 2 - r.mrth:2\n"]);
    folder.run("test --format junit").shows(1, &["<testcase name=\"r.mrth:2\""]);
    for arguments in ["", "--list"] {
        let report = folder.run(&format!("test --format json {arguments}")).json();
        let case = &report.get("tests").unwrap_or(&report)[1];
        assert_eq!([&case["name"], &case["path"], &case["label"]], ["r.mrth:2", "r.mrth", "2"]);
    }
}

#[test]
fn what_belongs_to_another_file_is_no_label() {
    let empty = ["r.mrth", "r.out", "r.mw.out", "r.MERTH.out", "r..out", "r.a.b.out", "..out"];
    let folder = Folder::new(&empty.map(|name| (name, "")));
    for name in ["r.old.mw", "r.old.out", "r.old.mw.out", "r.py", "r.py.out", "r.old.1.out"] {
        folder.write(name, "");
    }
    assert_eq!(names(&folder, ""), "r.mrth r.old.mw r.old.mw:1");
    assert_eq!(names(&folder, "r.mrth"), "r.mrth");
}

#[test]
fn labels_are_shared_among_languages_unless_they_follow_an_extension() {
    let folder = Folder::new(&[
        ("a.mw", "120 .."),
        ("a.mrth", "y,"),
        ("a.both.OUT", "x"),
        ("a.mrth.both.out", "y"),
        ("a.mw.one.out", "x"),
    ]);
    assert_eq!(names(&folder, ""), "a.mrth:both a.mw:both a.mw:one");
    folder.run("test").shows(0, &["3 passed, 0 failed, 0 skipped"]);
}

#[test]
fn bless_knows_labels() {
    let folder = with_a_wrong_case();
    folder.write("r.new.in", "n");
    folder
        .run("test")
        .shows(1, &["r.mrth:new: no expectation: there is no r.new.out or r.new.err"]);
    folder.run("test --bless").shows(0, &["updated r.2.out\ncreated r.new.out\n5 passed"]);
    assert_eq!(
        ["r.2.out", "r.new.out", "r.out"].map(|name| folder.read(name).unwrap()),
        ["bb", "nn", "aa"]
    );

    let folder = Folder::new(&[("a.mrth", TWICE), ("a.mw", "1 ."), ("a.1.in", "x")]);
    folder.run("test --bless").shows(0, &["created a.mrth.1.out\ncreated a.1.out\n2 passed"]);
}

#[test]
fn list_runs_nothing() {
    let folder = Folder::new(&[("a.mw", ": f f ; f"), ("a.out", ""), ("b.mw", "")]);
    assert_eq!(folder.run("test --list").says(0, &["2 cases"]).out, "a.mw\nb.mw\n");
    folder.run("test --list -q --filter b").writes("b.mw\n");
    folder.run("test --list --format tap").says(2, &["text and json"]);
}

#[test]
fn quiet_shows_a_mark_for_each_case_and_the_failures() {
    let folder = with_a_wrong_case();
    folder.write("s.mw", "");
    let ran = folder.run("test -q");
    ran.shows(1, &["-wrong", "3 passed, 1 failed, 1 skipped"]);
    assert!(ran.out.starts_with(".F..s\nFAIL  r.mrth:2") && !ran.out.contains("ok  "), "{ran:?}");
}

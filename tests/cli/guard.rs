//! The options with which a suite guards a repository.

use crate::folder::{Folder, row};

/// Of three programs, the one in Mirth has the wrong answer.
fn one_wrong() -> Folder {
    Folder::new(&[
        ("n.mw", "55 .."),
        ("n.merth", ""),
        ("n.merth.out", ""),
        ("n.mrth", "8."),
        ("n.out", "7"),
        ("known", "# It overflows.\r\n\r\n*.mrth  # for now\r\n"),
    ])
}

#[test]
fn exclude_is_the_opposite_of_filter() {
    let folder = one_wrong();
    folder.write("stray.out", "");
    folder.run("test --list -q --exclude .mrth --exclude merth").writes("n.mw\n");
    folder.run("test --list -q --filter th --exclude merth").writes("n.mrth\n");
    folder.run("test --no-skips --exclude mrth --exclude stray").shows(0, &["2 passed, 0 failed"]);
}

#[test]
fn known_failures_are_run_and_counted_apart_in_every_format() {
    let folder = one_wrong();
    let run = |options: &str| folder.run(&format!("test --known-failures known {options}"));
    let summary = "2 passed, 0 failed, 1 known failure, 0 skipped";
    run("--fail-fast").shows(0, &["known n.mrth: the output differs from n.out", summary]);
    run("-q").shows(0, &[".x.\n", summary]);
    run("--lang mirth").shows(0, &["0 passed, 0 failed, 1 known failure"]);
    run("--format tap").shows(0, &["not ok 2 - n.mrth # TODO known failure\n"]);
    run("--format junit")
        .shows(0, &[r#"failures="0" errors="0" skipped="1""#, r#"<skipped type="known_failure""#]);
    let report = run("--format json").json();
    assert_eq!((&report["known_failures"], &report["failed"]), (&1.into(), &0.into()));
    assert_eq!(report["tests"][1]["status"], "known_failure");

    folder.write("n.mrth", "7.");
    run("").shows(1, &["FAIL  n.mrth: it passes, but known:3:1 lists it as a known failure"]);
    run("--format tap").shows(1, &["not ok 2 - n.mrth\n"]);
    run("--format junit").shows(1, &[r#"<failure message="it passes"#]);
}

#[test]
fn bless_leaves_a_known_failure_and_what_it_reads_alone() {
    let folder = one_wrong();
    folder.write("n.mw", "57 ..");
    folder.run("test --bless --known-failures known").shows(0, &["created n.mw.out", "1 known"]);
    assert_eq!((folder.read("n.out"), folder.read("n.mrth.out")), (Some("7".into()), None));

    // With no answer yet, it gets that of another program.
    let folder = Folder::new(&[("n.mw", "55 .."), ("n.mrth", "8."), ("known", "n.mrth")]);
    folder.run("test --bless --known-failures known").shows(0, &["created n.out", "1 known"]);
    assert_eq!(folder.read("n.out").unwrap(), "7");
}

#[test]
fn a_list_that_is_missing_or_names_no_case_is_reported() {
    let folder = one_wrong();
    folder.run("test --known-failures gone").says(2, &["cannot read gone"]);
    folder.write("known", "n.mrth\nold.mw\n");
    folder.run("test --known-failures known").says(0, &["names no case", "known:2:1"]);
    // That line is about none of these.
    assert_eq!(folder.run("test n.mw --known-failures known").says(0, &[]).err, "");
}

#[test]
fn no_skips_fails_on_what_goes_untested() {
    let main = format!("{{arrows}}\n{{lib}}\n{}", row("", "L"));
    let module = format!("{{arrows}}\n{}", row("L", ""));
    let folder = Folder::new(&[("a.merry", &main), ("a.out", ""), ("lib.merry", &module)]);
    folder.run("test --no-skips").shows(0, &["1 passed, 0 failed, 1 skipped"]);

    for (file, text, cause) in [
        ("b.mw", "", "FAIL  b.mw: no expectation"),
        ("a.x.in", "", "FAIL  a.merry:x: no expectation"),
        (
            "main.merry",
            &module,
            "FAIL  main.merry: a module: it has no main codebox, and no program",
        ),
        ("c.out", "", "unused c.out"),
    ] {
        folder.write(file, text);
        folder.run("test").shows(0, &["1 passed, 0 failed"]);
        folder.run("test --no-skips -q").shows(1, &[cause, "--no-skips"]);
        folder.run("test --no-skips --format tap").shows(1, &["\nnot ok "]);
        folder.run("test --no-skips --format junit").shows(1, &[r#"failures="1""#, "<failure "]);
        assert_eq!(folder.run("test --no-skips --format json").json()["ok"], false);
        std::fs::remove_file(folder.join(file)).unwrap();
    }
}

//! `check`, `compare` and `fmt` read a suite as `test` does.

use crate::folder::{Folder, row};

#[test]
fn check_and_compare_take_the_options_of_a_case() {
    let folder = Folder::new(&[("m.mw", "3 8 max ."), ("m.args", "--prelude"), ("m.out", "8\n")]);
    for path in [".", "m.mw"] {
        folder.run(&format!("test {path}")).shows(0, &["1 passed"]);
        folder.run(&format!("check {path}")).writes("");
        let report = folder.run(&format!("compare --runs 1 --format json {path}")).json();
        assert_eq!(report["programs"][0]["output"], "8\n");
    }

    // One case has no prelude, so that is a fault for both.
    folder.write("m.bare.args", "--strict");
    folder.write("m.bare.out", "8\n");
    folder.run("test").shows(1, &["FAIL  m.mw:bare"]);
    folder.run("check .").says(1, &["max"]);
}

#[test]
fn a_mistake_in_an_args_file_fails_every_tool() {
    let folder = Folder::new(&[("a.mrth", "1."), ("a.args", "--classic"), ("a.out", "1")]);
    let cause = "--classic is an option of Maentwrog, not of Mirth";
    folder.run("test").shows(1, &["a.args:1:1", cause]);
    for tool in ["check .", "compare .", "compare a.mrth"] {
        folder.run(tool).says(1, &["a.args:1:1", cause]);
    }
}

#[test]
fn each_compared_program_has_its_own_limits_and_input_file() {
    let folder = Folder::new(&[("a.mrth", "^,"), ("b.mrth", "^,"), ("a.mrth.in", "x")]);
    folder.write("b.args", "--max-steps 1");
    let report = folder.run("compare --runs 1 --format json .").json();
    assert_eq!(report["programs"][0]["output"], "x");
    assert_eq!(report["programs"][1]["result"], "limit");
}

#[test]
fn check_accepts_the_error_that_a_case_expects_and_no_other() {
    let folder = Folder::new(&[("open.mrth", "[1"), ("word.mw", "nosuch")]);
    folder.write("word.args", "--strict");
    folder.run("check .").says(1, &["open.mrth", "word.mw"]);
    folder.run("test --bless").shows(0, &["created open.err", "created word.err"]);
    folder.run("check .").writes("");
    folder.run("check open.mrth word.mw").writes("");

    folder.write("open.err", "another error");
    folder.run("test").shows(1, &["FAIL  open.mrth"]);
    folder.run("check .").says(1, &["open.mrth"]);

    // No run gets past this error, so a case that must succeed makes it a fault again.
    folder.write("open.err", "");
    folder.write("open.good.out", "");
    folder.run("check .").says(1, &["open.mrth"]);
}

#[test]
fn fmt_leaves_a_program_that_is_ragged_on_purpose() {
    let ragged = format!("{{arrows}}\n{}", row("", "").replace(">@#", ">@ #"));
    let folder =
        Folder::new(&[("meant.merry", &ragged), ("meant.err", ""), ("slip.merry", &ragged)]);
    folder.run("fmt .").writes("slip.merry: mended\n");
    folder.run("test").shows(0, &["ok    meant.merry"]);
    folder.run("fmt meant.merry").writes("meant.merry: mended\n");
}

#[test]
fn compare_skips_a_module_and_says_so() {
    let module = format!("{{arrows}}\n{}", row("main", ""));
    let folder = Folder::new(&[("a.mw", "1 ."), ("b.mw", "1 ."), ("c.merry", &module)]);
    let skipped = "skipped: a module: it has no main codebox";
    folder.run("compare --runs 1 .").shows(0, &["The outputs agree", "c.merry", skipped]);
    assert_eq!(folder.run("compare --runs 1 --format json .").json()["skipped"][0], "c.merry");
    folder.run("compare c.merry").says(1, &["c.merry", skipped]);
}

#[test]
fn in_a_folder_lang_selects_for_check_too() {
    let folder = Folder::new(&[("a.mw", ": f 1 ; f"), ("b.mrth", "[")]);
    folder.run("check --lang maentwrog .").writes("");
    folder.run("check --lang mirth .").says(1, &["b.mrth"]);
}

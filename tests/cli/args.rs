//! The options of one case, in its `.args` file.

use crate::folder::{Folder, ROOT, esorun};

const ENDLESS: &str = "[a,f][f]:f";

#[test]
fn they_give_the_dialect_and_the_most_particular_file_counts() {
    let folder = Folder::new(&[
        ("a.mw", "8 3 max ."),
        ("a.args", "\u{FEFF}# max is in there\r\n--prelude\r\n"),
        ("a.out", "8\n"),
        ("a.again.out", "8\n"),
        ("a.strict.args", "--strict"),
        ("a.strict.err", "max"),
        ("a.merth", ""),
        ("a.merth.out", ""),
        ("a.merth.again.out", ""),
    ]);
    folder.run("test --filter .mw").shows(0, &["3 passed"]);
    folder.run("test --filter a.merth:again").shows(0, &["1 passed"]);
    folder.write("a.mw.args", "");
    folder.run("test a.mw").shows(1, &["ok    a.mw:strict", "1 passed, 2 failed"]);
}

#[test]
fn they_follow_the_command_line_and_stand_in_the_repeat_command() {
    let folder = Folder::new(&[
        ("a.merth", "#!esorun --seed 1\ntttt"),
        ("a.args", "--seed=7 --extend 'tev' --max-steps 99"),
        ("a.out", ""),
    ]);
    let report = folder.run("test --seed 5 --imdb --format json").json();
    let repeat = "esorun run --seed 7 --imdb --extend tev --max-steps 99 a.merth";
    assert_eq!(report["tests"][0]["repeat"], repeat);
    folder.write("a.out", folder.run(&repeat["esorun ".len()..]).bytes);
    folder.run("test").shows(0, &["1 passed"]);
}

#[test]
fn they_lower_a_limit_and_never_raise_one() {
    let folder = Folder::new(&[("a.mrth", ENDLESS), ("a.err", "output limit"), ("a.out", "aaa")]);
    folder.write("a.args", "--max-output 3");
    folder.run("test").shows(0, &["1 passed"]);
    folder.write("a.args", "--max-output 5");
    folder.run("test --max-output 3").shows(0, &["1 passed"]);

    let raised =
        ["timeout 11", "max-memory 1G", "max-output 17M", "max-int-bits 9000000", "max-source 65M"];
    for option in raised {
        folder.write("a.args", format!("--max-output 3 --{option}"));
        let (name, _) = option.split_once(' ').unwrap();
        let cause = format!("a.args:1:16: only the command line can raise --{name}");
        folder.run("test").shows(1, &[&cause]);
    }
    folder.run("test --max-source 65M").shows(0, &["1 passed"]);
}

#[test]
fn anything_else_fails_that_case_with_its_position() {
    let folder = Folder::new(&[("a.mw", ""), ("a.out", ""), ("b.mw", ""), ("b.out", "")]);
    let long = " ".repeat(5000);
    let mistakes = [
        ("-I lib", "1:1: an .args file cannot have `-I`"),
        ("-Ilib", "cannot have `-Ilib`"),
        ("--strict\n --input=x", "2:2: an .args file cannot have `--input`"),
        ("--command 'touch x'", "cannot have `--command`"),
        ("--help", "cannot have `--help`"),
        ("other.mw", "cannot have `other.mw`"),
        ("--strict other.mw", "1:10: an .args file cannot have `other.mw`"),
        ("--prelud", "did you mean `--prelude`?"),
        ("--seed -1", "a.args:1:1"),
        ("--seed  x --strict", "| ^^^^^^^^^\n"),
        ("--seed", "a value is required"),
        ("--seed -", "invalid value '-'"),
        ("--imdb", "--imdb is an option of Merthese, not of Maentwrog"),
        ("--\x1B[2J", "`--\\u{1b}[2J`"),
        (&long, "larger than 4096 bytes"),
    ];
    for (text, cause) in mistakes {
        folder.write("a.args", text);
        folder.run("test").shows(1, &["FAIL  a.mw", cause, "1 passed, 1 failed"]);
    }
    folder.write("a.mw", "1 .");
    folder.run("test --bless").shows(1, &["1 failed"]);
    assert_eq!(folder.read("a.out").unwrap(), "");
}

#[test]
fn bless_records_the_output_before_a_limit_that_is_expected() {
    let folder = Folder::new(&[("a.mrth", ENDLESS), ("a.args", "--max-output 3")]);
    folder.run("test --bless").shows(1, &["write `output limit` in a.err"]);
    folder.write("a.err", "output limit");
    folder.run("test --bless").shows(0, &["created a.out"]);
    assert_eq!(folder.read("a.out").unwrap(), "aaa");
}

#[test]
fn the_truth_machine_has_its_endless_case() {
    esorun(&format!("test --filter :endless '{ROOT}/examples/truth-machine'"))
        .shows(0, &["2 passed"]);
}

#[test]
fn a_case_that_expects_any_error_is_told_how_to_expect_a_limit() {
    let folder = Folder::new(&[("a.mrth", ENDLESS), ("a.err", ""), ("a.args", "--max-steps 99")]);
    let advice = "a.err does not name that limit; to expect it, write \"step limit\" as the error";
    folder.run("test").shows(1, &[advice]);
    folder.write("a.err", "step limit");
    folder.run("test").shows(0, &["1 passed"]);
}

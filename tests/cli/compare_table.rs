//! `esorun compare` on several tasks.

use esorun_toolkit::Language;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::folder::{Folder, ROOT, esorun, esorun_in_80_columns, row};

/// Two tasks in Maentwrog and Mirth, and one in Mirth alone.
fn tasks() -> Folder {
    Folder::new(&[
        ("t/a/a.mw", "97 .."),
        ("t/a/a.mrth", "a,"),
        ("t/a/a.out", "a"),
        ("t/b/b.mw", "rem b ; 90 8 + 0 + .."),
        ("t/b/b.mrth", "b1+1-,"),
        ("t/b/b.out", "b"),
        ("t/echo/echo.mrth", "^,"),
        ("t/echo/echo.x.in", "x"),
        ("t/echo/echo.x.out", "x"),
        ("t/echo/echo.y.in", "y"),
        ("t/echo/echo.y.out", "y"),
        ("t/echo/about.txt", "echo a letter\r\nMaentwrog: no input\r\n"),
    ])
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item["name"].as_str().unwrap()).collect()
}

fn words_of_line<'a>(text: &'a str, start: &str) -> Vec<&'a str> {
    text.lines().find(|line| line.starts_with(start)).unwrap().split_whitespace().collect()
}

#[test]
fn a_folder_of_tasks_has_a_row_for_each_and_a_column_for_each_language() {
    let ran = tasks().run("compare t");
    ran.shows(0, &["3 tasks: 5 programs passed, 0 failed.", "measured on echo.x.in"]);
    assert_eq!(words_of_line(&ran.out, " "), ["Maentwrog", "Mirth"]);
    assert_eq!(words_of_line(&ran.out, "a "), ["a", "ok", "4", "2", "ok", "2", "2"]);
    assert_eq!(words_of_line(&ran.out, "echo "), ["echo", "(no", "input)", "ok", "2", "2"]);
}

#[test]
fn languages_are_ranked_only_over_the_tasks_that_they_share() {
    let folder = tasks();
    folder.run("compare t").shows(0, &["Maentwrog and Mirth have 2 tasks in common: a and b."]);
    let report = folder.run("compare t --format json").json();
    let [ranking] = &report["rankings"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(ranking["tasks"], json!(["a", "b"]));
    // The sizes are 4 and 8 against 2 and 6.
    let sizes = &ranking["relative"]["code_size"];
    assert!((sizes["maentwrog"].as_f64().unwrap() - (32.0_f64 / 12.0).sqrt()).abs() < 1e-9);
    assert_eq!(sizes["mirth"], 1.0);

    // A language with few tasks does not narrow the ranking of the others.
    folder.write("t/a/a.merth", "#!esorun --extend tev --retract merth\nnnv");
    let rankings = &folder.run("compare t --format json").json()["rankings"];
    assert_eq!([&rankings[0]["tasks"], &rankings[1]["tasks"]], [&json!(["a"]), &json!(["a", "b"])]);
    assert_eq!(rankings[1]["languages"], json!(["maentwrog", "mirth"]));

    let apart = Folder::new(&[("a.mw", ""), ("b.mrth", "")]);
    apart.run("compare --by-task .").shows(0, &["No two"]);
}

#[test]
fn a_program_that_fails_any_case_is_not_ranked_and_makes_the_status_1() {
    let folder = tasks();
    folder.write("t/b/b.mrth", "c,");
    folder.write("t/echo/echo.mrth", "x,");
    let ran = folder.run("compare t");
    ran.shows(1, &["1 task in common: a.", "3 programs passed, 2 failed."]);
    ran.shows(1, &["fails its case: the output differs from", "fails the case `y`"]);
    assert_eq!(words_of_line(&ran.out, "b ")[4], "FAIL");

    let report = folder.run("compare t --format json").json();
    let echo = &report["tasks"][2];
    assert_eq!([&report["ok"], &report["tasks"][0]["ok"], &echo["ok"]], [false, true, false]);
    let cases = &echo["programs"][0]["cases"];
    assert_eq!([&cases[0]["status"], &cases[1]["status"]], ["passed", "failed"]);
    assert_eq!(echo["gaps"], json!({ "maentwrog": "no input" }));
}

#[test]
fn the_table_and_test_give_each_case_the_same_verdict() {
    let folder = Folder::new(&[
        ("t/stop.mrth", "10/"),
        ("t/stop.err", "division"),
        ("t/seeds.merth", "ttt"),
        ("t/seeds.mw", "rnd ."),
        ("t/seeds.merth.args", "--seed 1"),
        ("t/seeds.mw.args", "--seed 2"),
        ("t/own.merry", &format!("{{arrows}}\n{}", row("", "io"))),
        ("t/own.merry.in", "a"),
        ("t/own.mrth", "^,"),
        ("t/own.mrth.in", "b"),
    ]);
    folder.run("test --bless t");
    folder.run("test t").shows(0, &["5 passed"]);
    folder.run("compare --by-task t").shows(0, &["5 programs passed", "as its case expects"]);
}

#[test]
fn programs_with_no_expectation_are_held_to_each_other() {
    let folder = Folder::new(&[("a.mw", "97 .."), ("a.mrth", "a,")]);
    folder.run("compare --by-task .").shows(0, &["ran", "2 ran with no case", "1 task in common"]);
    folder.write("a.mrth", "b,");
    folder
        .run("compare --by-task .")
        .shows(1, &["2 failed", "has no .out", "goes on \"b\"", "No two"]);
    folder.write("a.mw.out", "a");
    folder.run("compare --by-task .").shows(1, &["1 program passed, 1 failed"]);
}

#[test]
fn what_cannot_be_read_fails_in_its_cell_and_a_module_is_named() {
    let folder = tasks();
    folder.write("t/a/a.mw.args", "--nosuch");
    folder.write("t/a/lib.merry", row("lib", ""));
    let ran = folder.run("compare t");
    ran.shows(1, &["a.mw.args:1:1", "1 failed", "skipped: a module"]);
    assert_eq!(words_of_line(&ran.out, "a "), ["a", "FAIL", "ok", "2", "2"]);
    folder.run("compare --by-task t nosuch.mw").says(2, &["nosuch.mw"]);
}

#[test]
fn the_gallery_and_its_folder_give_one_table_that_fits_80_columns() {
    let table = |path: &str| esorun_in_80_columns(&["compare", path]).shows(0, &[]).out.clone();
    let gallery = table("gallery");
    assert_eq!(gallery, table(&format!("{ROOT}/examples")));
    assert!(gallery.lines().all(|line| line.width() <= 80), "{gallery}");
    assert_eq!(words_of_line(&gallery, " "), ["Merriment", "Maentwrog", "Merthese", "Mirth"]);

    for task in esorun("compare gallery --format json").json()["tasks"].as_array().unwrap() {
        let cells =
            task["programs"].as_array().unwrap().len() + task["gaps"].as_object().unwrap().len();
        assert_eq!(
            cells,
            Language::all().len(),
            "{} needs a program or a reason in each language",
            task["name"]
        );
    }
}

#[test]
fn several_tasks_or_by_task_make_a_table_and_anything_else_is_one_set() {
    let folder = tasks();
    let tasks =
        |paths: &str| folder.run(&format!("compare {paths} --format json")).json()["tasks"].take();
    assert_eq!(names(&tasks("hello quine")), ["hello", "quine"]);
    assert_eq!(names(&tasks("--by-task t/a t/b/b.mw")), ["a", "b"]);
    assert_eq!(names(&tasks("--lang maentwrog t")), ["a", "b"]);
    assert_eq!([tasks("t/a t/b"), tasks("hello t/a")], [Value::Null, Value::Null]);

    folder.write("t/hello/hello.mw", "");
    folder.write("t/a/a.mirth", "a,");
    let all = ["hello (gallery)", "a", "a/a.mrth", "b", "echo", "hello"];
    assert_eq!(names(&tasks("hello t")).join(",").replace('\\', "/"), all.join(","));
}

#[test]
fn case_and_input_choose_what_is_measured_and_a_pipe_does_not() {
    let folder = tasks();
    folder.write("z", "z");
    let output = |options: &str| {
        let ran = folder.pipe("p", &format!("compare t --format json {options}"));
        ran.shows(0, &[]).json()["tasks"][2]["programs"][0]["output"].take()
    };
    let outputs = ["", "--case y", "--input z", "--input -"].map(output);
    assert_eq!(outputs, ["x", "y", "z", "p"]);
    folder.run("compare t --case w").says(2, &["no case `w`", "x, y"]);
}

#[test]
fn time_and_memory_are_there_for_the_asking() {
    let folder = tasks();
    let titles = |options: &str| {
        words_of_line(&folder.run(&format!("compare t {options}")).out, "task").join(" ")
    };
    assert_eq!(titles(""), "task size steps size steps");
    assert_eq!(titles("--measures time,memory"), "task time memory time memory");
    assert_eq!(titles("--measures bytes --runs 2"), "task bytes time bytes time");
    folder.run("compare t --measures speed").says(2, &["code_size"]);
}

#[cfg(unix)]
#[test]
fn a_terminal_sees_the_progress_of_a_long_table() {
    let folder = Folder::new(&[("t/a/a.mrth", "1."), ("t/slow/slow.mrth", "[f][f]:f")]);
    let mut terminal = crate::terminal::Terminal::start(&folder, "compare t --timeout 50");
    terminal.sees(&["1/2 slow"]);
    terminal.press("\x03").dies();
}

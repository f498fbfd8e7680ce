//! `esorun compare`.

use unicode_width::UnicodeWidthStr;

use crate::folder::{Folder, esorun};

#[test]
fn programs_share_the_input_and_the_seed() {
    let folder = Folder::new(&[
        ("a.mrth", "^,"),
        ("b.mrth", "^$,"),
        ("a.merth", "ttt"),
        ("b.merth", "t t t"),
    ]);
    let report = folder.pipe("x", "compare a.mrth b.mrth --format json").json();
    assert!(report["programs"].as_array().unwrap().iter().all(|program| program["output"] == "x"));
    folder.run("compare a.merth b.merth --seed 9").shows(0, &["The outputs agree"]);
}

#[test]
fn a_difference_or_a_failure_is_status_1() {
    let folder =
        Folder::new(&[("a.mrth", "[1\néa],"), ("b.mrth", "[1\néb],"), ("c.mrth", "[1\néa],%")]);
    folder.run("compare a.mrth b.mrth").shows(1, &["first at line 2, column 2", "goes on \"b\""]);
    folder.run("compare a.mrth c.mrth").shows(1, &["not every program ended well", "c.mrth:2:5"]);
    esorun("compare fizbuzz").says(2, &["did you mean `fizzbuzz`?"]);
}

#[test]
fn columns_line_up_with_wide_characters_and_stack_when_they_cannot_fit() {
    let folder = Folder::new(&[
        ("a.mrth", "[猫猫猫猫猫]%\n1"),
        ("b.mrth", "1\n2"),
        ("c.mrth", &"猫".repeat(70)),
    ]);
    let ran = folder.run("compare .");
    let gutters: Vec<_> =
        ran.out.lines().filter_map(|line| Some(line.split_once('│')?.0.width())).collect();
    assert_eq!(gutters, [14; 4]);
    assert!(ran.out.contains("\nc.mrth\n") && ran.out.lines().all(|line| line.width() <= 100));
}

#[test]
fn runs_sets_how_often_each_program_is_timed_on_the_same_input() {
    let folder = Folder::new(&[("a.mrth", "^,"), ("b.mrth", "^,")]);
    let report = folder.pipe("x", "compare . --runs 7 --format json").json();
    for program in report["programs"].as_array().unwrap() {
        let times = [&program["spread"]["low"], &program["seconds"], &program["spread"]["high"]];
        assert!(times.map(|time| time.as_f64().unwrap()).is_sorted());
        assert_eq!((&program["runs"], &program["output"]), (&7.into(), &"x".into()));
    }
    for format in ["text", "markdown", "html"] {
        let ran = folder.pipe("x", &format!("compare . --runs 7 --format {format}"));
        ran.shows(0, &["±", "medians of 7 runs"]);
    }
    folder.run("compare . --runs 0").says(2, &["--runs"]);
}

#[test]
fn equal_times_are_not_ranked() {
    // A program that does not load has no time at all, so these are equal on any machine.
    let folder = Folder::new(&[("a.mrth", "["), ("b.mrth", "["), ("c.mrth", "1")]);
    folder.run("compare a.mrth b.mrth").shows(1, &["They are too close to rank."]);
    folder.run("compare .").shows(1, &["too close to rank: a.mrth, b.mrth"]);
    let programs = &folder.run("compare . --format json").json()["programs"];
    assert_eq!([&programs[0]["time_rank"], &programs[1]["time_rank"]], [1, 1]);
}

#[test]
fn a_program_that_runs_out_of_time_runs_once() {
    let folder = Folder::new(&[("a.mrth", "[f][f]:f")]);
    let report = folder.run("compare a.mrth --runs 1000 --timeout 0.1 --format json").json();
    assert_eq!(report["programs"][0]["runs"], 1);
}

#[test]
fn warnings_are_shown_once_and_fail_nothing() {
    let folder = Folder::new(&[("a.mw", "<i>"), ("b.mw", "")]);
    let ran = folder.run("compare .");
    ran.shows(0, &["  a.mw  warning: a.mw:1:1: unknown word `<i>`"]);
    assert_eq!(ran.out.matches("warning").count(), 1);
    folder.run("compare . --format markdown").shows(0, &[r"unknown word \`\<i\>\`"]);
    folder.run("compare . --format html").shows(0, &["unknown word `&lt;i&gt;`"]);
    let program = &folder.run("compare . --format json").json()["programs"][0];
    assert_eq!([&program["warning_count"], &program["warnings"][0]["line"]], [1, 1]);
}

#[test]
fn a_task_and_files_mix() {
    let hello = "[Hello, world!\n],";
    let folder = Folder::new(&[("mine.mrth", hello), ("hello.mrth", hello), ("c.mrth", "^,")]);
    let field = |arguments: &str, name: &str| {
        let report = folder.run(&format!("compare {arguments} --format json")).json();
        let programs = report["programs"].as_array().unwrap().iter();
        programs.map(|program| program[name].as_str().unwrap()).collect::<Vec<_>>().join(",")
    };
    folder.run("compare hello mine.mrth").shows(0, &["The outputs agree"]);
    assert_eq!(
        field("mine.mrth hello", "name"),
        "hello.merry,hello.mw,hello.merth,hello.mrth,mine.mrth"
    );
    assert!(field("hello hello.mrth", "name").ends_with("hello.mrth (gallery),hello.mrth"));
    assert_eq!(field("-l mirth hello mine", "name"), "hello.mrth,mine.mrth");
    assert_eq!(field("truth-machine c.mrth", "output"), "0,0,0");
    folder.run("compare helo mine.mrth").says(2, &["did you mean `hello`?"]);
}

#[test]
fn sources_are_coloured_on_a_terminal_and_stay_in_their_columns() {
    let long = format!("[{}]%\n\t1", "é".repeat(150));
    let files = [("a.mw", "rem \x1B[2J \n; 7 pop"), ("b.mrth", "[猫]%\n1"), ("c.mrth", &long)];
    let folder = Folder::new(&files);
    let mut forced = std::process::Command::new(crate::folder::ESORUN);
    forced.args(["compare", "."]).current_dir(folder.path());
    forced.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").env("COLUMNS", "100");
    let coloured = String::from_utf8(forced.output().unwrap().stdout).unwrap();
    assert!(coloured.contains("\x1B[36m7\x1B[0m") && coloured.contains("    \x1B[36m1\x1B[0m\n"));

    let mut screen = vt100::Parser::new(40, 100, 0);
    screen.process(coloured.replace('\n', "\r\n").as_bytes());
    let plain = folder.run("compare .").out;
    let (sources, _) = plain.split_once("\n\nprogram").unwrap();
    assert!(sources.contains("rem \\u{1b}[2J  │ [猫]%\n; 7 pop        │ 1"));
    assert!(
        screen.screen().rows(0, 100).zip(sources.lines()).all(|(row, line)| row.trim_end() == line)
    );
}

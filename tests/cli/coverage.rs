//! `esorun test --coverage` and `--lcov`.

use crate::folder::{Folder, ROOT, esorun, row};

/// The commands that ran, all commands, and the text of each gap, for a program with one case.
fn coverage_of(name: &str, source: &str, options: &str) -> String {
    let folder = Folder::new(&[(name, source), ("a.out", "")]);
    let report = folder.run(&format!("test --coverage --format json {options}")).json();
    let file = &report["coverage"]["files"][0];
    let gaps = file["missed"].as_array().unwrap().iter().map(|gap| gap["text"].as_str().unwrap());
    format!("{}/{} {}", file["covered"], file["commands"], gaps.collect::<Vec<_>>().join(" | "))
}

#[test]
fn the_gallerys_cases_cover_its_programs() {
    let report =
        esorun(&format!("test --coverage --format json '{ROOT}/examples'")).shows(0, &[]).json();
    let files = report["coverage"]["files"].as_array().unwrap();
    assert!(files.len() > 40);
    for file in files {
        assert!(file["commands"] != 0 && file["covered"] == file["commands"], "{file}");
    }
}

#[test]
fn comments_and_text_are_not_code() {
    let maentwrog = "rem 1 2 3 ; : used rem why ; 1 ; : unused 2 @used ; used";
    assert_eq!(coverage_of("a.mw", maentwrog, ""), "2/4 2 @used");

    let merriment = "{stdlib}\nA comment.\n########\n#      #\n#v=====#\n#v >@ 5#\n#>1|   #\n#  >2@ #\n########";
    assert_eq!(coverage_of("a.merry", merriment, ""), "7/9 >@");

    let merthese = "#create m\na print x\nb run aa\nc run mm\n#end\n#extend m\nXYZ b";
    assert_eq!(coverage_of("a.merth", merthese, "--imdb"), "3/5 mm");

    let mirth = |source| coverage_of("a.mrth", source, "");
    assert_eq!(mirth("[a + comment]% 0[another]? [Hi, you!],"), "1/1 ");
    assert_eq!(mirth("[1+2*]$,, 1~~[2.]? [3.][f]:"), "9/11 3.");
    // These stay on the stack, and the program runs one of them.
    assert_eq!(mirth("[Hello, you!] [+] [1.] [2.] \\!"), "4/6 2.");
}

#[test]
fn all_cases_add_up_and_a_failing_step_has_run() {
    let folder = Folder::new(&[("a.mrth", "^$1+[$.]?\n0<[10/]?"), ("a.in", "a"), ("a.out", "97")]);
    folder
        .run("test --coverage")
        .shows(0, &["a.mrth:2:4: never ran: 10/", "coverage: 76%, 10 of 13"]);
    folder.write("a.empty.err", "division by zero");
    folder.run("test --coverage").shows(0, &["100%  a.mrth: 13 of 13", "2 passed"]);
}

fn suite_with_modules() -> Folder {
    let module = format!("{{arrows}}\n{}{}{}", row("A", ""), row("B", ""), row("C", ""));
    Folder::new(&[
        ("lib.merry", &module),
        ("lonely.merry", &module),
        ("one.merry", &format!("{{lib}}\n{}", row("", "A"))),
        ("one.out", ""),
        ("two.merry", &format!("{{lib}}\n{}", row("", "B"))),
        ("two.out", ""),
        ("untested.mw", "1 ."),
    ])
}

#[test]
fn a_module_adds_up_its_importers_and_what_never_runs_is_listed() {
    let ran = suite_with_modules().run("test --coverage");
    ran.shows(
        0,
        &[
            " 66%  lib.merry: 4 of 6",
            "lib.merry:15:2: never ran: >@",
            "  0%  lonely.merry: 0 of 6",
            "  0%  untested.mw",
        ],
    );
    assert!(!ran.out.contains("arrows"));
}

#[test]
fn each_format_has_it_and_verdicts_do_not_change() {
    let folder = Folder::new(&[
        ("ends.mw", "1 ."),
        ("ends.out", "1\n"),
        ("wrong.mw", "2 ."),
        ("wrong.out", "1\n"),
        ("broken.mrth", "1["),
        ("broken.err", "never closed"),
        ("endless.mw", ": f f ; f"),
        ("endless.args", "--timeout 0.2"),
        ("endless.err", "time limit"),
    ]);
    for format in ["text", "tap", "junit"] {
        let ran = folder.run(&format!("test --coverage --format {format}"));
        ran.shows(
            1,
            &["100%  endless.mw: 2 of 2", "0%  broken.mrth", "coverage: 85%, 6 of 7 commands"],
        );
    }
    let [with, without] =
        ["--coverage", ""].map(|option| folder.run(&format!("test --format json {option}")).json());
    let statuses = |report: &serde_json::Value| -> Vec<_> {
        report["tests"].as_array().unwrap().iter().map(|case| case["status"].clone()).collect()
    };
    assert_eq!(statuses(&with), statuses(&without));
    assert!(with["passed"] == 3 && without.get("coverage").is_none());
}

#[test]
fn in_lcov_a_line_is_hit_only_if_all_its_code_ran() {
    let folder = Folder::new(&[
        ("a.mw", "rem no code ;\n: f 1 pop ;\n: g 2 ;\n3 $f\n: h 4 ; 5"),
        ("a.out", ""),
    ]);
    folder.run("test --lcov lcov.info").shows(0, &["coverage: 71%"]);
    let path = folder.join("a.mw").canonicalize().unwrap();
    let lines = "DA:2,3\nDA:3,0\nDA:4,1\nDA:5,0\nLF:4\nLH:2";
    assert_eq!(
        folder.read("lcov.info").unwrap(),
        format!("TN:\nSF:{}\n{lines}\nend_of_record\n", path.display())
    );
}

#[test]
fn mistakes_in_usage_lose_nothing() {
    let folder = Folder::new(&[("a.mw", "1"), ("a.out", "")]);
    folder.run("test --coverage --command 'cat {}'").says(2, &["cannot be used with"]);
    folder.run("test --lcov l.info --command 'cat {}'").says(2, &["cannot be used with"]);
    folder.run("test --lcov a.mw").says(2, &["name the file to write"]);
    folder.run("test --lcov a.out").says(2, &["name the file to write"]);
    folder.run("test --lcov .").says(2, &["that is a folder"]);
    folder
        .run("test --lcov no/l.info")
        .says(2, &["cannot write no/l.info"])
        .shows(2, &["1 passed"]);
    assert_eq!(folder.read("a.mw").unwrap(), "1");
}

#[test]
#[ignore = "needs genhtml, which comes with lcov"]
fn genhtml_reads_the_lcov() {
    let folder = suite_with_modules();
    folder.run("test --lcov lcov.info").shows(0, &[]);
    let ran = folder.launch(std::process::Command::new("genhtml"), "", "-o html lcov.info");
    assert_eq!(ran.shows(0, &["(4 of 9 lines)"]).err, "");
    assert!(folder.read("html/index.html").is_some());
}

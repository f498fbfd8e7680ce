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
}

#[test]
fn what_an_early_end_hides_has_not_run() {
    assert_eq!(coverage_of("a.mw", "1 . bye : f 2 . ; f", ""), "3/6 2 . ; f");
    assert_eq!(coverage_of("a.mw", ": stop bye ; 1 stop 2 .", ""), "3/5 2 .");
    assert_eq!(coverage_of("a.mw", "1 . bye\nNotes may follow, too", ""), "3/3 ");
    assert_eq!(coverage_of("a.merth", "m\n#exit\n#extend kerm\nek", "--imdb"), "1/3 ek");
}

#[test]
fn a_mirth_quote_on_the_stack_is_code_unless_a_run_uses_it_as_data() {
    let mirth = |source| coverage_of("a.mrth", source, "");
    assert_eq!(mirth("[+]0: [*]1: 34 0;! ."), "11/12 *");
    assert_eq!(mirth("[1]0: [2]1: 0;!"), "8/9 2");
    assert_eq!(mirth("[[1.][2.]]-%!"), "5/7 2.");
    assert_eq!(mirth("0 1*[[1][f]:]?"), "4/6 [1");
    // Written, compared, taken apart, and used by `@`, `)` and `:`.
    let uses = ["0;,", "0;[1+]=", "0;-", "0;[]+,", "0;|,", "0;)"];
    for (index, data) in uses.map(|it| mirth(format!("[1+]0: {it} []$!").leak())).iter().enumerate()
    {
        let (covered, code) = data.trim().split_once('/').unwrap();
        assert_eq!(covered, code, "{}", uses[index]);
    }
    assert_eq!(mirth("[10]0: 34 0;@ []$!"), "9/9 ");
    // A program that reads nothing can never run what its one run left alone.
    assert_eq!(mirth("[Hello, you!] [1.] [2.] \\!"), "4/6 2.");
    assert_eq!(mirth("[Hello] ^% [1.]$!"), "6/11 Hello");
}

#[test]
fn a_quote_that_one_case_writes_is_text_in_all_cases() {
    let source = "[Hi + you!]0: ^a=[0;,]? []$!";
    let folder = Folder::new(&[("a.mrth", source), ("a.out", "")]);
    folder.run("test --coverage").shows(0, &["never ran: Hi + you!", "never ran: 0;,"]);
    for label in ["1", "z"] {
        folder.write(&format!("a.{label}.in"), "a");
        folder.write(&format!("a.{label}.out"), "Hi + you!");
        folder.run("test --coverage").shows(0, &["100%  a.mrth: 11 of 11"]);
    }
}

#[test]
fn a_merriment_comment_is_no_code_however_its_box_is_steered() {
    let merriment = |code: &str, boxes: &str| {
        let main = row("", code).replace("@#", " #");
        coverage_of("a.merry", &format!("{{stdlib}}\n{main}{boxes}"), "")
    };
    assert_eq!(merriment("2b 7 n p @    prints seven", ""), "7/7 ");
    assert_eq!(merriment("J 7 n p @ prints seven", &row("J", "{{.2}}")), "14/14 ");
    // Only the run shows how far these jump.
    assert_eq!(merriment("↊:*:*:*:*:*:,1+b 7 n p @ prints seven", ""), "21/21 ");
    // The `@` of this box has run, although the run fails at the call.
    assert_eq!(merriment("J", &row("J", "9}9}")), "8/8 ");
    // What a jump may pass over is still code.
    assert_eq!(merriment("i`1+b@7 @ prints seven", ""), "7/9 7 @");
}

#[test]
fn a_codebox_that_is_replaced_or_malformed_has_not_run() {
    let source = format!("{{arrows}}\n{}{}{}", row("A", "12"), row("A", ""), row("", "A"));
    assert_eq!(coverage_of("a.merry", &source, ""), "5/9 >12@");
    assert_eq!(coverage_of("a.merry", "###\n# #\n#v#\n#12#\n#@#\n###", "").trim(), "0/3 12 | @");
}

#[test]
fn a_count_that_is_cut_short_says_so_and_calls_nothing_missed() {
    // Its one run goes as far as the time allows, and the slower count cannot keep up.
    let source = ": spin spin ;\n: unused 1 ;\nspin\n2 .";
    let folder =
        Folder::new(&[("a.mw", source), ("a.err", "time limit"), ("a.args", "--timeout 0.3")]);
    let ran = folder.run("test --lcov l.info");
    ran.shows(0, &["?  a.mw: at least 2 of 5", "cut short", "coverage: incomplete", "1 passed"]);
    assert!(!ran.out.contains("never ran"));
    let lcov = folder.read("l.info").unwrap();
    assert!(lcov.contains("DA:3,1\nLF:2\nLH:2") && !lcov.contains("unused"), "{lcov}");
    let report = folder.run("test --coverage --format json").json()["coverage"].take();
    let file = &report["files"][0];
    assert!(report["complete"] == false && file["complete"] == false, "{report}");
    assert_eq!(file["missed"], serde_json::json!([]));
    folder.run("test --fail-under 40").shows(0, &[]);
    folder.run("test --fail-under 41").shows(1, &["coverage may be under 41%"]);
}

#[test]
fn a_program_that_is_too_large_is_judged_but_not_counted() {
    let large = format!("{{lib}}\n{}{}", row("", "A"), "a note\n".repeat(1_200_000));
    let module = format!("{{arrows}}\n{}", row("A", ""));
    let folder = Folder::new(&[("a.merry", &large), ("a.out", ""), ("lib.merry", &module)]);
    let refusal = "a.merry has more than 8 MiB of source";
    let parts = ["?  a.merry: not counted", refusal, "?  lib.merry: at least 0 of 2", "1 passed"];
    folder.run("test --fail-under 1").shows(1, &parts);
    folder.run("profile a.merry").says(2, &[refusal]);
    folder.write("b.merry", "{a}");
    folder.run("profile b.merry").says(2, &["b.merry has more than 8 MiB"]);
}

#[test]
fn fail_under_fails_the_suite_in_every_format() {
    let folder = Folder::new(&[("a.mw", ": f 1 ; 2 pop"), ("a.out", "")]);
    for enough in ["0", "66", "66.6%"] {
        folder.run(&format!("test --fail-under {enough}")).shows(0, &["coverage: 66%"]);
    }
    let failed = |format| folder.run(&format!("test --fail-under 66.7 --format {format}"));
    failed("text").shows(1, &["1 passed", "coverage is under 66.7%, so the suite fails"]);
    failed("tap").shows(1, &["1..2", "not ok 2 - coverage is under 66.7%"]);
    failed("junit").shows(1, &[r#"failures="1""#, "coverage is under 66.7%"]);
    assert_eq!(failed("json").shows(1, &[]).json()["ok"], false);
    for bad in ["101", "-1", "nan", "most"] {
        folder.run(&format!("test --fail-under {bad}")).says(2, &["a number from 0 to 100"]);
    }
    folder.run("test --fail-under 1 --command 'cat {}'").says(2, &["cannot be used with"]);
}

#[cfg(unix)]
#[test]
fn a_file_that_changes_during_the_suite_is_counted_as_it_was_judged() {
    let module = format!("{{arrows}}\n{}{}", row("A", ""), row("B", ""));
    let folder = Folder::new(&[
        ("a.merry", &format!("{{lib/m}}\n{}", row("", "A"))),
        ("a.out", ""),
        ("lib/m.merry", &module),
        ("b.mrth", "^a=[1.]?"),
        ("b.in", "a"),
        ("b.out", "1"),
        ("c.mw", ": f 1 ; 2"),
        ("c.out", ""),
        ("d.mw", ": f f ; f"),
        ("d.err", "time limit"),
        ("d.args", "--timeout 2"),
    ]);
    let mut terminal = crate::terminal::Terminal::start(&folder, "test -j 1 --coverage");
    terminal.sees(&["3/5"]);
    std::fs::remove_dir_all(folder.join("lib")).unwrap();
    std::fs::remove_file(folder.join("b.in")).unwrap();
    folder.write("c.mw", "1 2 3");
    terminal.sees(&["/5 counted for coverage"]);
    terminal.sees(&["b.mrth: 6 of 6", "c.mw: 1 of 2", "lib/m.merry: 2 of 4", "4 passed"]).ends();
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
    let path = folder.join("a.mw").canonicalize().unwrap().display().to_string();
    let path = path.trim_start_matches(r"\\?\");
    let records = "FN:4,(main) FN:2,f FN:3,g FN:5,h FNDA:1,(main) FNDA:3,f FNDA:0,g FNDA:0,h FNF:4 FNH:2 \
                   DA:2,3 DA:3,0 DA:4,1 DA:5,0 LF:4 LH:2";
    assert_eq!(
        folder.read("lcov.info").unwrap(),
        format!("TN:\nSF:{path}\n{}\nend_of_record\n", records.replace(' ', "\n"))
    );
}

/// The lines with this `prefix` in the LCOV of a program with one case.
fn records(name: &str, source: &str, prefix: &str) -> Vec<String> {
    let folder = Folder::new(&[(name, source), ("a.out", "")]);
    folder.run("test --lcov new/folder/l.info").shows(0, &[]);
    let lcov = folder.read("new/folder/l.info").unwrap();
    lcov.lines().filter_map(|line| line.strip_prefix(prefix)).map(Into::into).collect()
}

#[test]
fn lcov_has_a_function_with_a_name_of_its_own_for_each_definition() {
    let calls = |name, source: &str| records(name, source, "FNDA:");
    let boxes = [row("A box", ""), row("A box", ""), row("B", ""), row("", "AA")].concat();
    let merriment = calls("a.merry", &format!("{{arrows}}\n{boxes}"));
    assert_eq!(merriment, ["0,A box", "2,A box (2)", "0,B", "1,(main)"]);
    assert_eq!(
        calls("a.mrth", "[1][f]:f [2][f]:ff [][g]:g"),
        ["1,(main)", "1,f", "2,f (2)", "1,g"]
    );
    let merthese = "#!esorun --imdb\n#create m\na run\nb run aa\n#end\n#extend m\nb";
    assert_eq!(calls("a.merth", merthese), ["1,(main)", "2,a", "1,b"]);
    let maentwrog = calls("a.mw", ": a,\x1B ; : (main) ; a,\x1B bye : late ;");
    assert_eq!(maentwrog, ["1,(main)", r"1,a\u{2c}\u{1b}", "0,(main) (2)", "0,late"]);
}

#[test]
fn in_lcov_a_function_is_on_a_line_that_has_a_count() {
    let source = "rem a note ;\n: long\n1 ;\nlong\n: empty ;";
    assert_eq!(records("a.mw", source, "FN:"), ["4,(main)", "3,long", "4,empty"]);
}

#[test]
fn in_lcov_only_an_lf_ends_a_line() {
    let lines = |source| records("a.mw", source, "DA:");
    assert_eq!(lines("1\r\n: f 2 ;\r\n3\r\n"), ["1,1", "2,0", "3,1"]);
    assert_eq!(lines("1\r: f 2 ;\r3\r"), ["1,0"]);
    assert_eq!(lines("1\r2\n: f 2 ;\r\n3\r4"), ["1,1", "2,0", "3,1"]);
    assert_eq!(records("a.mw", "1\r2\n: f 2 ;", "FN:"), ["1,(main)", "2,f"]);
}

#[cfg(unix)]
#[test]
fn lcov_adds_to_a_stream_and_goes_through_a_link() {
    let folder = Folder::new(&[("a.mw", "1"), ("a.out", "")]);
    let log_after = |arguments: &str| {
        folder.write("log", "before\n");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("'{}' test --lcov {arguments}", crate::folder::ESORUN)]);
        folder.launch(shell, "", "").says(0, &[]);
        folder.read("log").unwrap()
    };
    let streams = ["/dev/stdout >> log", "log >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"];
    for arguments in streams.into_iter().chain(["/dev/stdout | cat >> log"]) {
        assert!(log_after(arguments).starts_with("before\nTN:\n"), "{arguments}");
    }
    assert!(log_after("/dev/stdout > log").contains("end_of_record\nok    a.mw"));
    assert!(log_after("log").starts_with("TN:\n"));
    assert_eq!(log_after("/dev/null"), "before\n");
    folder.link("link", "later/l.info");
    log_after("link");
    assert!(folder.read("later/l.info").unwrap().starts_with("TN:\n"));
}

#[test]
fn mistakes_in_usage_lose_nothing() {
    let folder = Folder::new(&[("a.mw", "1"), ("a.out", "")]);
    folder.run("test --coverage --command 'cat {}'").says(2, &["cannot be used with"]);
    folder.run("test --lcov l.info --command 'cat {}'").says(2, &["cannot be used with"]);
    folder.run("test --lcov a.mw").says(2, &["name the file to write"]);
    folder.run("test --lcov a.out").says(2, &["name the file to write"]);
    folder.run("test --lcov .").says(2, &["that is a folder"]);
    folder.run("test --lcov new/").says(2, &["that is a folder"]);
    // Trouble is found before any case runs.
    assert_eq!(
        folder.run("test --lcov a.mw/l.info").says(2, &["cannot write a.mw/l.info"]).out,
        ""
    );
    assert_eq!(folder.read("a.mw").unwrap(), "1");
}

#[test]
#[ignore = "needs genhtml, which comes with lcov; `.ci/ignored-tests` installs it and runs this"]
fn genhtml_reads_the_lcov() {
    let folder = suite_with_modules();
    folder.run("test --lcov lcov.info").shows(0, &[]);
    let ran = folder.launch(std::process::Command::new("genhtml"), "", "-o html lcov.info");
    assert_eq!(ran.shows(0, &["(4 of 9 lines)"]).err, "");
    assert!(folder.read("html/index.html").is_some());
}

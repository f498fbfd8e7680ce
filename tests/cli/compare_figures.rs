//! What `esorun compare` measures, and on which input.

use crate::folder::{Folder, esorun, row};

fn code_size(name: &str, source: &str) -> u64 {
    let report =
        Folder::new(&[(name, source)]).run("compare . --measures size --format json").json();
    report["programs"][0]["code_size"].as_u64().unwrap()
}

#[test]
fn comments_layout_and_the_first_line_are_no_code() {
    let plain = format!("{{arrows}}\n{}{}", row("S", ":*"), row("", "7So"));
    let airy = "{arrows}\n\nA comment.\n\n############\n# Square   #\n#v=========#\n#> : * @ no#\n############\n";
    let airy = format!("#!/usr/bin/env esorun\n{airy}\n{}", row("", " 7 S o "));
    let alike = [
        ("a.merry", 18, [&*plain, &*airy]),
        (
            "a.mw",
            11,
            [
                ": f dup ; 12 f . .",
                "#!esorun --prelude\nrem x y ;\n: f  rem z ;\n\tdup ;\n12 f . .\n",
            ],
        ),
        ("a.merth", 3, ["mre", "#!esorun\nTITLE\nm r\n\te!\n"]),
        ("a.mrth", 14, ["[1+][f]:2f[0]@", "[f adds [1].]%\n[ 1 + 0[no]? ] [f]:\n2 f [ 0 ]@\n"]),
    ];
    for (name, size, sources) in alike {
        assert_eq!(sources.map(|source| code_size(name, source)), [size; 2], "{name}");
    }
}

#[test]
fn white_space_that_is_data_is_code() {
    assert_eq!(code_size("a.mrth", "[a b\n] ,"), 7);
    assert_eq!(code_size("a.mrth", "[a [ ]%b] | ,"), 11);
    assert_eq!(code_size("a.mrth", "[ + ] []$!"), 9);
    assert_eq!(code_size("a.merry", &format!("{{arrows}}\n{}", row("", "\" é\" oo"))), 16);
    assert_eq!(code_size("a.merth", "#!esorun --extend nikky\nn  i"), 3);
    let module = "#!esorun --imdb\n#create a\nb print c d\n#end\n#extend a\nb";
    assert_eq!(code_size("a.merth", module), 30);
}

#[test]
fn a_long_comment_is_no_code_either() {
    assert_eq!(code_size("a.mw", &format!("rem {} ; 1", "word ".repeat(100_000))), 1);
    let folder = Folder::new(&[("a.mw", &format!("rem {} ;", "word ".repeat(500_000)))]);
    folder.run("compare . --measures size").shows(0, &["comments and layout count as code"]);
}

#[test]
fn characters_are_shown_only_where_they_differ_from_bytes() {
    let folder = Folder::new(&[("a.mrth", "é%"), ("b.mrth", "e%")]);
    for format in ["text", "markdown", "html"] {
        let report = |paths| folder.run(&format!("compare {paths} --runs 1 --format {format}"));
        report(".").shows(0, &["code size", "bytes", "In characters, a.mrth has 2."]);
        assert!(!report("b.mrth").out.contains("characters"), "{format}");
    }
    let program = &folder.run("compare b.mrth --format json").json()["programs"][0];
    assert_eq!(program["characters"], 2);
}

fn echo_with_cases() -> Folder {
    Folder::new(&[
        ("a.mrth", "^,"),
        ("a.mirth", "^$,"),
        ("a.bad.err", ""),
        ("a.one.in", "1"),
        ("a.one.out", "1"),
        ("a.two.in", "2"),
        ("a.two.out", "2"),
        ("a.two.args", "--max-steps 2"),
    ])
}

#[test]
fn with_only_labelled_cases_the_first_that_ends_well_gives_the_input() {
    let folder = echo_with_cases();
    let note = "The case is `one`, and the input is a.one.in.";
    folder.run("compare .").shows(0, &[note, "The outputs agree: 1 byte."]);
    let report = folder.run("compare . --format json").json();
    assert_eq!(
        [&report["case"], &report["input"], &report["programs"][0]["output"]],
        ["one", "a.one.in", "1"]
    );
    folder.pipe("x", "compare .").shows(0, &["the input is standard input", "agree: 1 byte."]);
    Folder::new(&[("a.mrth", "^.")]).run("compare .").shows(0, &["The input is empty."]);
}

#[test]
fn case_chooses_the_input_and_the_options() {
    let folder = echo_with_cases();
    let programs = &folder.pipe("x", "compare . --case two --format json").json()["programs"];
    assert_eq!([&programs[0]["result"], &programs[1]["output"]], ["limit", "2"]);
    folder.run("compare . --case tow").says(2, &["there is no case `tow`", "`two`"]);
    esorun("compare hello --case x").says(2, &["no labelled cases"]);
    esorun("compare rot13 --case edges").shows(0, &["rot13.edges.in"]);
}

#[test]
fn outputs_that_agree_are_still_held_against_the_expected_one() {
    let folder = Folder::new(&[("a.mw", "41 ."), ("b.mw", "40 1 + ."), ("a.out", "42\n")]);
    for format in ["text", "markdown", "html"] {
        let ran = folder.run(&format!("compare . --runs 1 --format {format}"));
        ran.shows(0, &["agree with each other (3 bytes), but differ from a.out."]);
    }
    let report = folder.run("compare . --format json").json();
    assert!(report["ok"] == true && report["programs"][0]["status"] == "failed");
    esorun("compare quine").shows(1, &["Each is what its own case expects."]);
}

#[test]
fn a_case_says_nothing_about_a_run_on_another_input() {
    let folder = Folder::new(&[("a.mrth", "^,"), ("a.in", "x"), ("a.out", "y")]);
    folder.run("compare .").shows(0, &["which differ from a.out"]);
    folder.pipe("x", "compare .").shows(0, &["which differ from a.out"]);
    assert!(!folder.pipe("z", "compare .").out.contains("a.out"));
}

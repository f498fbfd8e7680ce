//! What `esorun test` points out without failing.

use crate::folder::Folder;

#[test]
fn warnings_are_counted_and_shown_in_every_format() {
    let many = "x ".repeat(12);
    let folder = Folder::new(&[("a.mw", "a<b"), ("a.out", ""), ("b.mw", &many), ("b.out", "")]);
    let first = "warning: a.mw:1:1: unknown word `a<b`";
    let parts =
        [&format!("ok    a.mw\n      {first}"), "… and 2 more warnings\n13 warnings\n2 passed"];
    folder.run("test").shows(0, &parts);
    folder.run("test -q").shows(0, &["..\n13 warnings\n"]);
    folder.run("test --format tap").shows(0, &[&format!("ok 1 - a.mw\n# {first}")]);

    let junit = folder.run("test --format junit").out;
    let document = roxmltree::Document::parse(&junit).unwrap();
    let messages = document.descendants().find(|node| node.has_tag_name("system-err")).unwrap();
    assert!(messages.text().unwrap().starts_with(first));

    let report = folder.run("test --format json").json();
    let second = &report["tests"][1];
    assert_eq!([&report["warning_count"], &second["warning_count"]], [13, 12]);
    assert_eq!(second["warnings"][1]["column"], 3);
}

#[test]
fn files_that_no_program_reads_are_named() {
    let names = [
        "a.mw",
        "a.mw.out",
        "a.out",
        "a.x.y.in",
        "b.mw",
        "b.mrth",
        "b.mw.out",
        "b.out",
        "b.args",
        "gone.err",
        "gone.args",
        "sub/gone.OUT",
        ".hidden.out",
        "notes.txt",
    ];
    let folder = Folder::new(&names.map(|name| (name, "")));
    let unused = |arguments: &str| {
        let report = folder.run(&format!("test --format json {arguments}")).shows(0, &[]).json();
        report["unused"].to_string().replace("\\\\", "/").replace(['"', '[', ']'], "")
    };
    assert_eq!(unused(""), "a.out,a.x.y.in,gone.args,gone.err,sub/gone.OUT");
    assert_eq!(unused("--lang maentwrog"), unused(""));
    assert_eq!(unused("a.mw"), "a.out,a.x.y.in");
    assert_eq!(unused("--filter b.m"), "");
    for format in ["text", "tap", "junit"] {
        let line = "unused gone.err: no program reads it";
        folder.run(&format!("test --format {format}")).shows(0, &[line]);
    }
    folder.run("test -q").shows(0, &["...\n5 unused files\n3 passed"]);
}

#[cfg(unix)]
#[test]
fn a_file_that_is_read_through_a_link_is_used() {
    let folder = Folder::new(&[("a.mw", ""), ("common.out", "")]);
    folder.link("a.out", "common.out");
    folder.run("test").shows(0, &["ok    a.mw\n1 passed"]);
}

#[test]
fn a_failure_names_crlf_or_a_mark_in_its_input() {
    let folder = Folder::new(&[("a.mrth", "^%^."), ("a.in", "a\r\n"), ("a.out", "10")]);
    folder.run("test").shows(1, &["a.in has CRLF line ends"]);
    folder.write("a.in", "\u{FEFF}a\n");
    assert!(!folder.run("test").shows(1, &["a.in has a byte-order mark"]).out.contains("CRLF"));
    folder.write("a.in", "a\n\r\n");
    assert!(!folder.run("test").shows(0, &["1 passed"]).out.contains("CRLF"));
}

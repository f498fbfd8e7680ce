//! A diff shows its difference, even where two outputs look the same.

use crate::folder::Folder;

/// The lines of the diff for a program that writes `actual`, without the headings.
fn diff(expected: &[u8], actual: &str) -> String {
    let writes: String = actual.bytes().map(|byte| format!("{byte} .. ")).collect();
    let folder = Folder::new(&[("a.mw", &writes)]);
    folder.write("a.out", expected);
    let report = folder.run("test --format json").json();
    report["tests"][0]["details"].as_str().unwrap().lines().skip(3).collect::<Vec<_>>().join("\n")
}

#[test]
fn characters_that_look_alike_are_named() {
    assert_eq!(
        diff("café\n".as_bytes(), "cafe\u{301}\n"),
        "-café\n+cafe\\u{301}\n? column 4: expected U+00E9, actual U+0065 U+0301"
    );
    assert_eq!(diff(b"cat\n", "cаt\n"), "-cat\n+cаt\n? column 2: expected U+0061, actual U+0430");
    assert_eq!(
        diff(b"\xff\n", "\\xff\n"),
        "-\\xff\n+\\xff\n? column 1: expected the byte 0xff, actual U+005C"
    );
    assert!(diff(b"a\t\n", "a\\t\n").ends_with("? column 2: expected U+0009, actual U+005C"));
    assert_eq!(diff("e\u{301}1\n".as_bytes(), "e\u{301}2\n"), "-e\u{301}1\n+e\u{301}2");
}

#[test]
fn every_long_line_is_shown_where_it_differs() {
    let [expected, actual] =
        ["A", "B"].map(|end| format!("{0}{end}\n{0}{0}{end}\n", "x".repeat(300)));
    let lead = "x".repeat(40);
    assert_eq!(
        diff(expected.as_bytes(), &actual),
        format!("-…{lead}A\n-…{lead}A\n+…{lead}B\n+…{lead}B")
    );
}

#[test]
fn a_comparison_names_them_too() {
    let folder = Folder::new(&[("a.mrth", "[é],"), ("b.mrth", "[e\u{301}],")]);
    folder.run("compare --runs 1 .").shows(1, &["from U+00E9", "from U+0065 U+0301"]);
}

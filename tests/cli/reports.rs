//! Each format of `esorun test`, read back by a parser.

use tap_parser::{TapParser, TapStatement};

use crate::folder::{Folder, Ran};

const ODD_NAME: &str = "b #1 & 'x'.mw";

/// A pass, a failure that writes every byte and some markup, and a skip.
fn report(format: &str) -> Ran {
    let markup: String =
        "\n]]></failure>\n  ...\nok 9\n".bytes().map(|byte| format!("{byte} .. ")).collect();
    let noisy = format!("{markup} : f dup .. 1 + ; 0 256 $f 239 .. 191 .. 191 ..");
    let folder = Folder::new(&[
        ("a.mw", ""),
        ("a.out", ""),
        (ODD_NAME, &noisy),
        (&ODD_NAME.replace("mw", "out"), ""),
        ("c.mw", ""),
    ]);
    let ran = folder.run(&format!("test --format {format}"));
    assert!(ran.status == 1 && str::from_utf8(&ran.bytes).is_ok());
    ran
}

#[test]
fn tap() {
    let ran = report("tap");
    // This parser takes only the header of version 14, which reads version 13 alike.
    let report = format!("TAP version 14\n{}", ran.out.strip_prefix("TAP version 13\n").unwrap());
    let statements = TapParser::new().parse(&report).unwrap();
    let points = statements.iter().filter_map(|statement| match statement {
        TapStatement::TestPoint(point) => {
            Some((point.result, point.directive.is_some(), point.yaml.len()))
        }
        _ => None,
    });
    assert_eq!(points.collect::<Vec<_>>(), [(true, false, 0), (false, false, 2), (true, true, 0)]);
}

#[test]
fn junit() {
    let ran = report("junit");
    let document = roxmltree::Document::parse(&ran.out).unwrap();
    let cases: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("testcase")).collect();
    let results =
        cases.iter().map(|case| case.first_element_child().map(|child| child.tag_name().name()));
    assert_eq!(results.collect::<Vec<_>>(), [None, Some("failure"), Some("skipped")]);
    assert_eq!(cases[1].attribute("name"), Some(ODD_NAME));
    assert!(cases[1].first_element_child().unwrap().text().unwrap().contains("+]]></failure>"));
    assert_eq!(document.root_element().attribute("failures"), Some("1"));
}

#[test]
fn json() {
    let report = report("json").json();
    let statuses: Vec<_> =
        report["tests"].as_array().unwrap().iter().map(|test| &test["status"]).collect();
    assert_eq!(statuses, ["passed", "failed", "skipped"]);
    assert_eq!((&report["ok"], &report["tests"][1]["path"]), (&false.into(), &ODD_NAME.into()));
}

#[test]
fn junit_fails_when_nothing_ran() {
    for files in [&[][..], &[("a.mw", "")]] {
        let ran = Folder::new(files).run("test --format junit");
        let document = roxmltree::Document::parse(&ran.shows(1, &[]).out).unwrap();
        let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
        assert_eq!((count("testcase"), count("failure")), (files.len() + 1, 1));
        assert_eq!(document.root_element().attribute("failures"), Some("1"));
    }
}

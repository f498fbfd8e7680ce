//! `esorun test conformance`, and what a report says of cases that have a rule.

use std::collections::BTreeSet;

use crate::folder::{Folder, ROOT, esorun};

fn names(arguments: &str) -> BTreeSet<String> {
    let listed = esorun(&format!("test conformance --list {arguments}")).out;
    listed.lines().map(|name| name.replace('\\', "/")).collect()
}

#[test]
fn esorun_passes_every_case_and_skips_none() {
    for options in ["", "--no-jit"] {
        let report = esorun(&format!("test conformance --no-skips --format json {options}")).json();
        let cases = report["tests"].as_array().unwrap();
        assert!(report["ok"] == true && report["passed"] == cases.len(), "{report:#}");
        assert_eq!(report["warning_count"], 0);
        for case in cases {
            let [name, kind] = ["name", "kind"].map(|field| case[field].as_str().unwrap());
            assert!(name.contains(&format!("-{kind}-")), "{name}");
        }
    }
}

#[test]
fn the_exported_folder_gives_the_same_report() {
    let folder = Folder::new(&[]);
    let report = || {
        let text = folder.run("test conformance --no-skips").out;
        text[..text.rfind(" in ").unwrap()].to_owned()
    };
    let built_in = report();
    folder.run("export conformance conformance").shows(0, &["wrote"]);
    assert_eq!(report(), built_in);
}

#[test]
fn only_the_extensions_of_merthese_have_options_and_no_program_has_a_shebang() {
    let folder = Folder::new(&[]);
    folder.run("export conformance .").shows(0, &["wrote"]);
    let entries = walkdir::WalkDir::new(folder.path()).into_iter().map(Result::unwrap);
    for file in entries.map(|entry| entry.into_path()).filter(|path| path.is_file()) {
        let name = file.strip_prefix(folder.path()).unwrap().to_str().unwrap();
        let is_extension = name.starts_with("merthese") && name.contains("-extension-");
        assert!(is_extension || !name.ends_with(".args"), "{name}");
        assert!(!std::fs::read(&file).unwrap().starts_with(b"#!"), "{name}");
    }
}

#[test]
fn a_word_of_the_manual_leaves_out_its_group_and_nothing_else() {
    let groups = [
        ("merriment", "module-", &["module-", "arrows", "stdlib", "number", "shmove"][..]),
        ("merthese", "extension-", &["extension-", "kerm", "nikky", "tev", "ashbad", "imdb"]),
    ];
    for (language, mark, words) in groups {
        for word in words {
            let group = names(&format!("--lang {language} --filter={word}"));
            let is_in_topic = |name: &String| {
                name.split('/').nth(2).is_some_and(|it| it.contains(mark) && it.contains(word))
            };
            assert!(!group.is_empty() && group.iter().all(is_in_topic), "{word}: {group:#?}");
        }
    }
    let by_kind = ["described", "original", "decided"].map(|it| names(&format!("--filter {it}")));
    assert_eq!(by_kind.iter().map(BTreeSet::len).sum::<usize>(), names("").len());
}

#[test]
fn without_its_modules_merriment_imports_none_of_them() {
    let folder = Folder::new(&[]);
    folder.run("export conformance conformance").shows(0, &["wrote"]);
    for name in names("--lang merriment --exclude module-") {
        let program = folder.read(&name).unwrap();
        let modules = ["{arrows}", "{stdlib}", "{number}", "{shmove}"];
        assert!(!modules.iter().any(|module| program.contains(module)), "{name}");
    }
}

#[test]
fn the_manual_has_the_counts_and_names_only_cases_that_exist() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/conformance.md")).unwrap();
    let all = names("");
    for title in esorun_toolkit::Language::all().iter().map(|language| language.title()) {
        let folder = format!("conformance/{}/", title.to_lowercase());
        let counts = ["-described-", "-original-", "-decided-"].map(|kind| {
            all.iter().filter(|it| it.starts_with(&folder) && it.contains(kind)).count().to_string()
        });
        let row = format!("| {title} | {} |", counts.join(" | "));
        assert!(page.contains(&row), "{row}");
    }
    let departures: Vec<_> = page.split('`').filter(|it| it.starts_with("maentwrog/")).collect();
    assert!(!departures.is_empty());
    for name in departures {
        assert!(all.contains(&format!("conformance/{name}")), "{name}");
    }
}

#[test]
fn a_path_into_the_built_in_suite_points_to_filter() {
    esorun("test conformance/mirth").says(2, &["write conformance --filter mirth"]);
}

#[test]
fn a_module_is_left_out_only_if_a_case_with_a_rule_imports_it() {
    let (main, module) = ("{m}\n###\n# #\n#v#\n#@#\n###\n", "###\n#f#\n#v#\n#@#\n###\n");
    let folder =
        Folder::new(&[("a.merry", main), ("a.out", ""), ("m.merry", module), ("n.merry", module)]);
    folder.run("test").shows(0, &["skip  m.merry", "skip  n.merry", "2 skipped"]);
    folder.write("a.rule", "described: So it is.");
    folder.run("test").shows(0, &["skip  n.merry", "described  1 passed", "1 skipped"]);
}

#[test]
fn a_rule_file_with_no_kind_changes_nothing() {
    let folder = Folder::new(&[("a.mrth", "1."), ("a.out", "2"), ("a.rule", "all: a.out")]);
    let report = folder.run("test --format json").json();
    assert_eq!(report["tests"][0]["reason"], "the output differs from a.out");
    assert!(report["tests"][0].get("kind").is_none() && report.get("kinds").is_none());
}

#[test]
fn a_rule_and_its_program_stay_text() {
    let rule = "\u{feff}decided: Not\r\n\x1b[31mred.\r\n";
    let folder =
        Folder::new(&[("a.mrth", "1.[\x1b\u{a0}]% "), ("a.out", "\\n\n\""), ("a.rule", rule)]);
    // esorun has decided the rule, so for esorun there is no other reading.
    let shown = ["FAIL  a.mrth", "  Not \\u{1b}[31mred.\n", "| 1.[\\u{1b}\\u{a0}]%· (no newline"];
    folder.run("test").shows(1, &shown).shows(1, &[r#"expected: "\\n\n\"""#]);
}

#[cfg(unix)]
mod another_interpreter {
    use super::*;
    use crate::folder::ESORUN;

    /// One case of each kind, all of which `true` gets wrong.
    fn three_kinds() -> Folder {
        let folder = Folder::new(&[]);
        for kind in ["described", "original", "decided"] {
            folder.write(&format!("{kind}.mrth"), "1.\n");
            folder.write(&format!("{kind}.out"), "1");
            folder.write(&format!("{kind}.rule"), format!("{kind}: It writes 1.\n"));
        }
        folder
    }

    #[test]
    fn passes_by_output_and_status_alone() {
        esorun(&format!("test conformance -q --exact --command '{ESORUN} {{args}} {{}}'"))
            .shows(0, &[" passed, 0 failed, 0 skipped in"]);
    }

    #[test]
    fn is_shown_the_rule_the_sources_the_input_and_the_expected_output() {
        let failure = |case: &str| {
            esorun(&format!("test conformance --filter {case} --command 'false {{}}'"))
        };
        let report = failure("mirth/05-input/01-");
        let expected = r#"described-read.mrth: the program failed
      the description's rule:
        `^` reads one character from standard input, and pushes its code.
      program:
        | ^.
      input:    "7"
      expected: "55"
      actual:   ""
"#;
        report.shows(1, &[expected]);
        failure("beside-the-importer")
            .shows(0, &["| {sub/outer}", "sub/inner.merry:\n        | ###", "sub/outer.merry:"]);
        failure("stops-the-program").shows(0, &["expected: \"1\", and then a failing status"]);
        failure("ashbad/01-described-a.").shows(1, &["This case needs", "--extend ashbad"]);
    }

    #[test]
    fn is_shown_a_diff_only_of_long_outputs() {
        let folder = three_kinds();
        let run = || folder.run("test described.mrth --command 'printf 2%.0s {}'");
        assert!(!run().shows(1, &["expected: \"1\"\n      actual:   \"2\"\n"]).out.contains("@@"));
        folder.write("described.out", "1\n".repeat(40));
        assert!(!run().shows(1, &["--- expected", "+2"]).out.contains("actual: "));
    }

    #[test]
    fn has_its_kinds_counted_apart() {
        let folder = three_kinds();
        let summary = "described  0 passed, 1 failed, 0 skipped\n\
                       original   0 passed, 1 failed, 0 skipped\n\
                       decided    0 passed, 0 failed, 1 differing, 0 skipped\n\
                       In a decided case another reading is no bug; --exact makes it a failure.\n\
                       0 passed, 2 failed, 1 differing, 0 skipped in";
        folder.run("test --command 'true {}'").shows(1, &["diff  decided.mrth", summary]);
        folder.run("test --command 'true {}' -q").shows(1, &["dFF\n", summary]);

        let report = folder.run("test --command 'true {}' --format json").json();
        assert_eq!(report["failed"], 2);
        assert_eq!(report["kinds"]["decided"]["differing"], 1);
        assert_eq!(report["kinds"]["original"]["failed"], 1);
        assert_eq!(report["tests"][0]["status"], "differs");
        assert_eq!(report["tests"][0]["rule"], "It writes 1.");
    }

    #[test]
    fn may_read_a_decided_case_otherwise_unless_it_is_to_be_exact() {
        let folder = three_kinds();
        let run =
            |more: &str| folder.run(&format!("test decided.mrth --command 'true {{}}' {more}"));
        run("").shows(0, &["esorun's rule, where another reading is no bug:"]);
        run("--format tap").shows(0, &["not ok 1 - decided.mrth # TODO another", "# decided "]);
        run("--format junit").shows(0, &[r#"failures="0""#, r#"<skipped type="differs""#]);
        run("--exact").shows(1, &["FAIL  decided.mrth"]);
        folder.run("test --exact").says(2, &["--command"]);
        folder
            .run("test --fail-fast --command 'true {}'")
            .shows(1, &["FAIL  described.mrth", "original   0 passed, 0 failed, 1 skipped"]);
    }

    #[test]
    fn can_list_a_decided_case_as_a_known_failure_until_it_passes() {
        let folder = three_kinds();
        folder.write("todo", "*");
        let run =
            |command| folder.run(&format!("test --known-failures todo --command '{command}'"));
        run("true {}").shows(0, &["known decided.mrth", "3 known failures"]);
        run("printf 1%.0s {}").shows(1, &["FAIL  decided.mrth: it passes, but", "3 failed"]);
    }
}

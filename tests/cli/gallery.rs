//! The example programs.

use esorun_toolkit::Language;

use crate::folder::{Folder, ROOT, esorun};

const TASKS: &str = "hello cantor wordcount cat truth-machine fizzbuzz fibonacci factorial primes collatz bottles hanoi reverse rot13 sort quine brainfuck";

#[test]
fn every_program_passes_without_a_warning() {
    let report =
        esorun(&format!("test --strict --format json '{ROOT}/examples'")).shows(0, &[]).json();
    assert!(report["passed"].as_u64() >= Some(40) && report["skipped"] == 0);
}

#[test]
fn the_maentwrog_programs_need_nothing_that_the_original_lacks() {
    let run =
        |options| esorun(&format!("test -l maentwrog {options} --format json '{ROOT}/examples'"));
    let report = run("--classic").shows(0, &[]).json();
    assert_eq!(report["passed"], run("").json()["passed"]);
    for case in report["tests"].as_array().unwrap() {
        let source = std::fs::read_to_string(case["path"].as_str().unwrap()).unwrap();
        assert!(!source.starts_with("#!"), "{} has options", case["path"]);
    }
}

#[test]
fn check_and_fmt_have_nothing_to_say() {
    for tool in ["check", "fmt --check"] {
        esorun(&format!("{tool} '{ROOT}/examples' '{ROOT}/stdlib'")).writes("");
    }
}

#[test]
fn each_task_has_a_program_or_a_reason_in_each_language() {
    let languages = Language::all().len();
    for task in TASKS.split(' ') {
        assert_eq!(
            esorun(&format!("examples {task}")).out.matches("── ").count(),
            languages,
            "{task}"
        );
        esorun(&format!("compare {task}")).shows(i32::from(task == "quine"), &["The outputs"]);
    }
    assert_eq!(
        esorun("compare hello --format json").json()["programs"].as_array().unwrap().len(),
        languages
    );
    esorun("examples").shows(0, &["truth-machine", "(no input)"]);
    esorun("examples cat --lang maentwrog").says(2, &["no input"]);
}

#[test]
fn a_quine_writes_what_examples_prints() {
    for language in ["merriment", "maentwrog", "mirth"] {
        let source = esorun(&format!("examples quine --lang {language}")).out;
        Folder::new(&[]).pipe(&source, &format!("-l {language}")).writes(&source);
    }
}

#[test]
fn the_programs_take_other_input() {
    let folder = Folder::new(&[]);
    let cases = [
        ("brainfuck", "[.[.]]-<+>[-<+>]<+++++++[>>++++++++++<<-]>>.,.,+[-[.]]!é", "Fé"),
        ("reverse", "ab", "ba\n"),
        ("rot13", "@AMNZ[`amnz{", "@NZAM[`nzam{"),
    ];
    for (task, input, output) in cases {
        let report =
            folder.pipe(input, &format!("compare {task} --format json")).shows(0, &[]).json();
        assert_eq!(report["programs"][0]["output"], output);
    }
    let report = folder.pipe("1", "compare truth-machine --max-output 5 --format json").json();
    assert!(report["agree"] == true && report["programs"][0]["output"] == "11111");
}

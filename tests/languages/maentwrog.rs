use crate::harness::Language::{Classic, Maentwrog};

const WORDS: &str = include_str!("tables/maentwrog/words.txt");
const OUTPUT: &str = include_str!("tables/maentwrog/output.txt");

#[test]
fn predefined_words_and_prefixes() {
    Maentwrog.leaves(WORDS);
    Maentwrog.writes(OUTPUT);
    let words = String::from_utf8(Maentwrog.run(": a ; : b ; words").output).unwrap();
    let builtin = "+ - * / mod .. . == < > rnd put get pop swap dup size : ; alloc free words vars debug rem bye \n";
    assert!(words.starts_with("b a ") && words.ends_with(builtin), "{words}");
    let missed = Maentwrog.not_run_by(&[WORDS, OUTPUT], &esorun_maentwrog::operators());
    assert_eq!(missed, ["words"], "only `words` is tested outside the tables, just above");
}

#[test]
fn a_word_is_not_tested_by_a_longer_one_or_by_a_comment() {
    let missed = Maentwrog.not_run_by(&["65 .. rem . ; ==> A"], &esorun_maentwrog::operators());
    assert!(missed.contains(&".") && !missed.contains(&".."), "{missed:?}");
}

#[test]
fn names_bind_when_they_run() {
    Maentwrog.leaves(include_str!("tables/maentwrog/late_binding.txt"));
}

#[test]
fn prelude_words() {
    Maentwrog.leaves(include_str!("tables/maentwrog/prelude.txt"));
    Maentwrog.writes(include_str!("tables/maentwrog/prelude_output.txt"));
}

#[test]
fn faults_that_do_not_stop_the_program() {
    Maentwrog.warns(include_str!("tables/maentwrog/warnings.txt"));
    assert_eq!(Maentwrog.run("5 - swap").stacks[0].text, "-5 0");
}

#[test]
fn classic_mode_writes_what_the_original_does() {
    Classic.writes(include_str!("tables/classic/output.txt"));
    Classic.leaves(include_str!("tables/classic/words.txt"));
}

#[test]
fn errors() {
    Maentwrog.fails(include_str!("tables/maentwrog/errors.txt"));
}

#[test]
fn a_step_is_one_word_or_one_turn() {
    Maentwrog.takes_steps(include_str!("tables/maentwrog/steps.txt"));
}

use crate::harness::Language::{Classic, Maentwrog};

#[test]
fn random_numbers_and_addresses_are_the_same_in_every_run() {
    Maentwrog.leaves(include_str!("tables/maentwrog/repeatable.txt"));
}

#[test]
fn prelude_words() {
    Maentwrog.leaves(include_str!("tables/maentwrog/prelude.txt"));
    Maentwrog.writes(include_str!("tables/maentwrog/prelude_output.txt"));
}

#[test]
fn faults_that_do_not_stop_the_program() {
    Maentwrog.warns(include_str!("tables/maentwrog/warnings.txt"));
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

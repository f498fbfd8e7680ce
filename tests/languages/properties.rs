//! The laws, on seeded random bytes. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer hunt.

use std::cell::Cell;

use esorun_common::Jit;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::harness::{LANGUAGES, Language};
use crate::laws;
use crate::random_programs::Dice;
use crate::themes::Theme;

pub fn for_all<S: Strategy>(cases: u32, strategy: S, law: impl Fn(S::Value)) {
    let mut config =
        ProptestConfig { failure_persistence: None, max_shrink_iters: 300, ..Default::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        (config.cases, config.rng_seed) = (cases, RngSeed::Fixed(1));
    }
    let result = TestRunner::new(config).run(&strategy, |value| {
        law(value);
        Ok(())
    });
    result.unwrap();
}

pub fn choices() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 100..500)
}

#[test]
fn the_laws_are_tested_in_every_language() {
    let tested = LANGUAGES.map(|it| esorun_toolkit::Language::of(it.file_name().as_ref()));
    for language in esorun_toolkit::Language::all() {
        assert!(tested.contains(&Some(language)), "add {language:?} to LANGUAGES in harness.rs");
    }
}

#[test]
fn loaders_take_arbitrary_bytes() {
    let marks = prop::sample::select(vec![
        &b""[..],
        b"\xEF\xBB\xBF",
        b"\xFF\xFE",
        b"\xFE\xFF",
        b"#!esorun\r",
    ]);
    let byte =
        prop_oneof![any::<u8>(), 32..127_u8, prop::sample::select(b"#=v \n\n[]{}:;".to_vec())];
    for_all(1000, (marks, vec(byte, 0..80)), |(mark, rest)| {
        LANGUAGES
            .into_iter()
            .for_each(|language| laws::loaders_take_any_bytes(language, &[mark, &rest].concat()));
    });
}

#[test]
fn loaders_take_damaged_programs() {
    for_all(400, (choices(), vec(any::<(usize, u8)>(), 1..4)), |(choices, damage)| {
        for language in LANGUAGES {
            let mut bytes = Dice(&choices).program(language).into_bytes();
            for &(index, byte) in &damage {
                let index = index % (bytes.len() + 1);
                bytes.splice(
                    index..(index + usize::from(byte % 3)).min(bytes.len()),
                    (byte > 100).then_some(byte / 2),
                );
            }
            laws::loaders_take_any_bytes(language, &bytes);
        }
    });
}

#[test]
fn inner_loops_budgets_and_copies_change_nothing() {
    for_all(300, choices(), |choices| {
        for language in LANGUAGES {
            laws::runs_agree(language, None, Jit::Never, &choices);
        }
    });
}

const COMPILED: [Language; 3] = [Language::Merriment, Language::Maentwrog, Language::Mirth];
/// At least this part of the steps must be native, or the test shows too little.
const NATIVE_PART: u64 = 4;

fn native_code_changes_nothing(language: Language, theme: Option<Theme>, jit: Jit, cases: u32) {
    let totals = Cell::new((0, 0));
    for_all(cases, choices(), |choices| {
        let (steps, native) = laws::runs_agree(language, theme, jit, &choices);
        totals.set((totals.get().0 + steps, totals.get().1 + native));
    });
    let (steps, native) = totals.get();
    println!("{language:?}, {theme:?}: {native} of {steps} steps were native");
    assert!(steps > 500_000, "the programs end too soon to show anything");
    let hint = "too few steps were native; if you have changed the random programs, try more cases";
    assert_eq!(native > steps / NATIVE_PART, cfg!(feature = "jit"), "{hint}");
}

fn native_code_matches_the_stepper(language: Language) {
    native_code_changes_nothing(language, Some(Theme::Mixed), Jit::AtOnce, 150);
}

#[test]
fn native_merriment_matches_the_stepper() {
    native_code_matches_the_stepper(Language::Merriment);
}

#[test]
fn native_maentwrog_matches_the_stepper() {
    native_code_matches_the_stepper(Language::Maentwrog);
}

#[test]
fn native_classic_maentwrog_matches_the_stepper() {
    native_code_matches_the_stepper(Language::Classic);
}

#[test]
fn native_mirth_matches_the_stepper() {
    native_code_matches_the_stepper(Language::Mirth);
}

#[test]
fn large_programs_match_the_stepper() {
    for language in COMPILED {
        native_code_changes_nothing(language, Some(Theme::Large), Jit::AtOnce, 20);
    }
}

#[test]
fn heap_traffic_matches_the_stepper() {
    native_code_changes_nothing(Language::Maentwrog, Some(Theme::Routines), Jit::AtOnce, 40);
}

#[test]
fn built_quotes_match_the_stepper() {
    native_code_changes_nothing(Language::Mirth, Some(Theme::Routines), Jit::AtOnce, 80);
}

#[test]
fn integers_around_two_and_four_words_match_the_stepper() {
    native_code_changes_nothing(Language::Merriment, Some(Theme::Routines), Jit::AtOnce, 80);
}

#[test]
fn code_that_is_compiled_when_hot_matches_the_stepper() {
    for language in COMPILED {
        native_code_changes_nothing(language, None, Jit::WhenHot, 40);
    }
}

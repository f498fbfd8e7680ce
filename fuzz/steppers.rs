//! Generated programs: the stepper alone, in one piece, against the inner loop, cut and copied.

#![no_main]

use esorun_common::Jit;
use esorun_fuzz::{harness::LANGUAGES, laws};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [language, choices @ ..] = bytes {
        laws::runs_agree(
            LANGUAGES[usize::from(*language) % LANGUAGES.len()],
            None,
            Jit::Never,
            choices,
        );
    }
});

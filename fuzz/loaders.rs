//! Any bytes, as a program in each language.

#![no_main]

use esorun_fuzz::{harness::LANGUAGES, laws};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    LANGUAGES.into_iter().for_each(|language| laws::loaders_take_any_bytes(language, bytes));
});

//! `esorun generate` on a text of 100 KB, and on one of ten times that.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use esorun_common::engine::Random;
use esorun_toolkit::internal::generate::languages_with_generator;

use crate::measure::{ESORUN, best_of};

const SIZES: [usize; 2] = [100_000, 1_000_000];
const PROSE: &str = include_str!("prose.txt");

/// What kind of text it is, and the text of a size.
type Kind = (&'static str, fn(usize) -> Vec<u8>);

const KINDS: [Kind; 3] = [
    ("words", words),
    ("random bytes", |size| {
        let mut random = Random::new(1);
        (0..size).map(|_| random.below(256) as u8).collect()
    }),
    ("a chant", |size| b"la ".iter().copied().cycle().take(size).collect()),
];

/// The words of the page of prose, in random order.
fn words(size: usize) -> Vec<u8> {
    let words: Vec<_> = PROSE.split_inclusive([' ', '\n']).collect();
    let mut random = Random::new(1);
    std::iter::repeat_with(|| random.pick(&words)).flat_map(str::bytes).take(size).collect()
}

pub fn report(scratch: &Path) -> Result<()> {
    for (kind, text) in KINDS {
        for language in languages_with_generator() {
            let mut command = [Command::new(ESORUN)];
            command[0].args(["generate", "--lang", language.name()]);
            let mut seconds = Vec::new();
            for size in SIZES {
                std::fs::write(scratch.join("input"), text(size))?;
                seconds.push(best_of(3, &mut command, scratch)?[0].seconds);
            }
            let [small, large] = [seconds[0], seconds[1]];
            let title = language.title();
            println!(
                "{kind:13} {title:10} {small:.2} s -> {large:.2} s: time x {:4.1}",
                large / small
            );
        }
    }
    Ok(())
}

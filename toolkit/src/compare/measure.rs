//! What is measured of a program.

use super::entry::Entry;
use crate::text;

/// A column of figures, of which the least is the best.
#[derive(Debug)]
pub struct Measure {
    /// What the command line and the JSON call it.
    pub name: &'static str,
    pub title: &'static str,
    /// One word, for a cell of a table.
    pub short_title: &'static str,
    pub value: fn(&Entry) -> f64,
    pub text: fn(&Entry) -> String,
    /// For a figure that differs from run to run: its lower quartile, median and upper quartile.
    pub(super) quartiles: Option<fn(&Entry) -> [f64; 3]>,
}

impl Measure {
    pub const ALL: [&Self; 6] =
        [Self::CODE_SIZE, Self::BYTES, Self::CHARACTERS, Self::STEPS, Self::TIME, Self::MEMORY];
    /// What a comparison shows, unless others are asked for.
    pub const OF_A_COMPARISON: [&Self; 5] =
        [Self::CODE_SIZE, Self::BYTES, Self::STEPS, Self::TIME, Self::MEMORY];
    /// The same for a table of tasks.
    pub const OF_A_TABLE: [&Self; 2] = [Self::CODE_SIZE, Self::STEPS];

    pub const CODE_SIZE: &Self = &Self {
        name: "code_size",
        title: "code size",
        short_title: "size",
        value: |entry| entry.code_size as f64,
        text: |entry| entry.code_size.to_string(),
        quartiles: None,
    };

    pub const BYTES: &Self = &Self {
        name: "bytes",
        title: "bytes",
        short_title: "bytes",
        value: |entry| entry.bytes as f64,
        text: |entry| entry.bytes.to_string(),
        quartiles: None,
    };

    pub const CHARACTERS: &Self = &Self {
        name: "characters",
        title: "characters",
        short_title: "characters",
        value: |entry| entry.characters() as f64,
        text: |entry| entry.characters().to_string(),
        quartiles: None,
    };

    pub const STEPS: &Self = &Self {
        name: "steps",
        title: "steps",
        short_title: "steps",
        value: |entry| entry.capture.steps as f64,
        text: |entry| entry.capture.steps.to_string(),
        quartiles: None,
    };

    pub const TIME: &Self = &Self {
        name: "time",
        title: "time",
        short_title: "time",
        value: |entry| entry.timing.level.as_nanos() as f64,
        text: Entry::time,
        quartiles: Some(|Entry { timing, .. }| {
            [timing.low, timing.median, timing.high].map(|time| time.as_nanos() as f64)
        }),
    };

    pub const MEMORY: &Self = &Self {
        name: "memory",
        title: "peak memory",
        short_title: "memory",
        value: |entry| entry.capture.peak_memory as f64,
        text: |entry| text::bytes(entry.capture.peak_memory),
        quartiles: None,
    };
}

impl PartialEq for Measure {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

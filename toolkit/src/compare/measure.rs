//! What is measured of a program.

use super::entry::Entry;
use crate::text;

/// A column of figures.
#[derive(Debug)]
pub struct Measure {
    pub title: &'static str,
    pub value: fn(&Entry) -> f64,
    pub text: fn(&Entry) -> String,
    /// For a figure that differs from run to run: its lower quartile, median and upper quartile.
    pub(super) quartiles: Option<fn(&Entry) -> [f64; 3]>,
}

pub const MEASURES: [Measure; 5] = [
    Measure {
        title: "bytes",
        value: |entry| entry.bytes as f64,
        text: |entry| entry.bytes.to_string(),
        quartiles: None,
    },
    Measure {
        title: "characters",
        value: |entry| entry.characters() as f64,
        text: |entry| entry.characters().to_string(),
        quartiles: None,
    },
    Measure {
        title: "steps",
        value: |entry| entry.capture.steps as f64,
        text: |entry| entry.capture.steps.to_string(),
        quartiles: None,
    },
    Measure {
        title: "time",
        value: |entry| entry.timing.level.as_secs_f64(),
        text: Entry::time,
        quartiles: Some(|Entry { timing, .. }| {
            [timing.low, timing.median, timing.high].map(|time| time.as_secs_f64())
        }),
    },
    Measure {
        title: "peak memory",
        value: |entry| entry.capture.peak_memory as f64,
        text: |entry| text::bytes(entry.capture.peak_memory),
        quartiles: None,
    },
];

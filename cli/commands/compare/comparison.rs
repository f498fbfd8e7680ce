//! What every format reports.

use esorun_common::engine::visible;

use crate::capture::Capture;
use crate::language::Language;
use crate::show::layout::{self, cut, text_of};
use crate::show::message;

/// Bytes of each output shown from the point where they differ.
const EXCERPT: usize = 40;

#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub language: &'static Language,
    pub source: String,
    /// The size of its file.
    pub bytes: usize,
    pub capture: Capture,
}

/// A column of figures.
#[derive(Debug)]
pub struct Measure {
    pub title: &'static str,
    pub value: fn(&Entry) -> f64,
    pub text: fn(&Entry) -> String,
}

pub const MEASURES: [Measure; 5] = [
    Measure {
        title: "bytes",
        value: |entry| entry.bytes as f64,
        text: |entry| entry.bytes.to_string(),
    },
    Measure {
        title: "characters",
        value: |entry| entry.characters() as f64,
        text: |entry| entry.characters().to_string(),
    },
    Measure {
        title: "steps",
        value: |entry| entry.capture.steps as f64,
        text: |entry| entry.capture.steps.to_string(),
    },
    Measure {
        title: "time",
        value: |entry| entry.capture.time.as_secs_f64(),
        text: |entry| layout::time(entry.capture.time),
    },
    Measure {
        title: "peak memory",
        value: |entry| entry.capture.peak_memory as f64,
        text: |entry| layout::bytes(entry.capture.peak_memory),
    },
];

impl Entry {
    pub fn characters(&self) -> usize {
        self.source.chars().count()
    }

    pub fn label(&self) -> String {
        visible(&self.name).into()
    }

    pub fn result(&self) -> &'static str {
        match self.capture.fault {
            None => "ok",
            Some(_) if self.capture.hit_limit() => "limit",
            Some(_) => "error",
        }
    }

    /// The source as it is shown: every character visible, and tabs as blanks.
    pub fn listing(&self) -> String {
        layout::visible_lines(&self.source.trim_end_matches('\n').replace('\t', "    "))
    }
}

/// The first point at which the outputs are not all the same.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
pub struct Comparison {
    /// Never empty.
    pub entries: Vec<Entry>,
    pub seed: u64,
    pub difference: Option<Difference>,
}

impl Comparison {
    pub fn new(entries: Vec<Entry>, seed: u64) -> Self {
        let first = &entries[0].capture.output;
        let others =
            entries.iter().map(|entry| &entry.capture.output).filter(|&output| output != first);
        let offset =
            others.map(|output| first.iter().zip(output).take_while(|(a, b)| a == b).count()).min();
        let difference = offset.map(|mut offset| {
            // Back to the start of the character that differs.
            offset -= first[..offset].utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
            let mut lines = first[..offset].split(|&byte| byte == b'\n');
            let column =
                1 + String::from_utf8_lossy(lines.next_back().unwrap_or_default()).chars().count();
            Difference { offset, line: 1 + lines.count(), column }
        });
        Self { entries, seed, difference }
    }

    /// Whether every program ended well, and with the same output.
    pub fn holds(&self) -> bool {
        self.difference.is_none() && self.entries.iter().all(|entry| entry.capture.fault.is_none())
    }

    /// An entry's figure as a part of the largest in its column.
    pub fn share(&self, measure: &Measure, entry: &Entry) -> f64 {
        let largest = self.entries.iter().map(measure.value).fold(f64::MIN_POSITIVE, f64::max);
        (measure.value)(entry) / largest
    }

    pub fn verdict(&self) -> String {
        let size = layout::count(self.entries[0].capture.output.len(), "byte");
        match self.difference {
            Some(Difference { offset, line, column }) => {
                format!(
                    "The outputs differ, first at line {line}, column {column} (byte {}).",
                    offset + 1
                )
            }
            None if self.entries.len() == 1 => {
                format!("There is only one program; it wrote {size}.")
            }
            None if self.holds() => format!("The outputs agree: {size}."),
            None => format!("The outputs agree ({size}), but not every program ended well."),
        }
    }

    /// Lines about single programs, each after its label: how it goes on where the outputs differ,
    /// and why it failed.
    pub fn remarks(&self) -> Vec<(String, String)> {
        let rests = self.entries.iter().filter_map(|entry| {
            let rest = &entry.capture.output[self.difference?.offset..];
            let text = cut(&visible(&text_of(&rest[..rest.len().min(8 * EXCERPT)])), EXCERPT);
            Some((
                entry.label(),
                if rest.is_empty() { "ends there".into() } else { format!("goes on \"{text}\"") },
            ))
        });
        let faults = self.entries.iter().filter_map(|entry| {
            Some((
                entry.label(),
                format!("stopped: {}", message::summary(entry.capture.fault.as_ref()?)),
            ))
        });
        rests.chain(faults).collect()
    }
}

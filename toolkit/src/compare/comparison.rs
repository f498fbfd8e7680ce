//! Running programs on one input, and what follows from their results.

use std::iter::zip;

use esorun_common::engine::Fault;

use super::entry::{Entry, NamedProgram};
use super::grade::{Grade, Tone};
use super::measure::Measure;
use super::timing::{self, Sampling};
use crate::language::Language;
use crate::program::DEFAULT_SEED;
use crate::run::capture::{Capture, Supply};
use crate::run::clock::Clock;
use crate::text;

/// The first point at which the outputs are not all the same.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Difference {
    fn among(entries: &[Entry]) -> Option<Self> {
        let first = &entries.first()?.capture.output;
        let outputs = entries.iter().map(|entry| &entry.capture.output);
        let others = outputs.filter(|&output| output != first);
        let offset = others.map(|output| text::shared_start(first, output)).min()?;
        let mut lines = first[..offset].split(|&byte| byte == b'\n');
        let last_line = String::from_utf8_lossy(lines.next_back().unwrap_or_default());
        Some(Self { offset, line: 1 + lines.count(), column: 1 + last_line.chars().count() })
    }
}

#[derive(Debug, Default)]
pub struct Comparison {
    pub entries: Vec<Entry>,
    pub seed: u64,
    pub difference: Option<Difference>,
    /// The label of the case that the programs were run as, if it has one.
    pub case: Option<String>,
    /// The input, if a program read it and a report should show it.
    pub input: Option<Input>,
    /// The programs that should have taken part as well.
    pub unreadable: Vec<Unreadable>,
    /// The names of the modules that stood among the programs. They are not run.
    pub modules: Vec<String>,
}

/// What all programs of a comparison read.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// Where it comes from. It is `None` if there was no input, so that the programs got an empty one.
    pub name: Option<String>,
    pub bytes: Vec<u8>,
}

/// A program that cannot be read, or whose options cannot. It may also be a folder.
#[derive(Debug)]
pub struct Unreadable {
    pub name: String,
    pub language: Option<&'static Language>,
    pub cause: Fault,
}

impl Comparison {
    /// Runs the programs, each with the first seed that any of them has.
    ///
    /// `supply` must give every run the same input.
    pub fn run(
        programs: Vec<NamedProgram>,
        sampling: Sampling,
        clock: Clock<'_>,
        supply: Supply<'_>,
    ) -> Self {
        let seed = programs.iter().find_map(|named| named.program.seed());
        let seed = seed.unwrap_or(DEFAULT_SEED);
        let mut run = |index: usize| {
            let NamedProgram { program, limits, .. } = &programs[index];
            Capture::of(program.clone().with_seed(seed), limits, clock, supply)
        };
        let captures: Vec<_> = (0..programs.len()).map(&mut run).collect();
        let timings = timing::measure(&captures, sampling, clock, run);

        let entries = zip(programs, zip(captures, timings));
        let entries: Vec<_> =
            entries.map(|(named, (capture, timing))| Entry::new(named, capture, timing)).collect();
        Self { difference: Difference::among(&entries), entries, seed, ..Self::default() }
    }

    pub fn input_name(&self) -> Option<&str> {
        self.input.as_ref()?.name.as_deref()
    }

    /// Whether the first run of `entry` is one that a case with this `input` would have made too, so
    /// that the case can judge it. `shared_input` is what the programs were given.
    pub fn is_run_of_case(&self, entry: &Entry, input: &[u8], shared_input: &[u8]) -> bool {
        entry.program.seed().unwrap_or(DEFAULT_SEED) == self.seed
            && (!entry.capture.read_input || input == shared_input)
    }

    /// Whether there are programs, and all of them ran, ended well and wrote the same output.
    pub fn holds(&self) -> bool {
        !self.entries.is_empty()
            && self.difference.is_none()
            && self.unreadable.is_empty()
            && self.all_ended_well()
    }

    /// The colour of its verdict. It is doubtful if the programs agree with each other, but fail their case.
    pub fn tone(&self) -> Tone {
        match (self.holds(), self.has_failure()) {
            (true, false) => Tone::Good,
            (true, true) => Tone::Doubtful,
            (false, _) => Tone::Bad,
        }
    }

    pub(super) fn all_ended_well(&self) -> bool {
        self.entries.iter().all(|entry| entry.capture.error.is_none())
    }

    /// Whether a program has the grade `Failed`, or cannot be read.
    pub fn has_failure(&self) -> bool {
        !self.unreadable.is_empty()
            || self.entries.iter().any(|entry| self.grade(entry) == Grade::Failed)
    }

    /// A program's cases decide its grade. With none, only the other programs can show it to be wrong.
    pub fn grade(&self, entry: &Entry) -> Grade {
        let contradicts =
            |other: &Entry| !other.has_failed() && other.capture.output != entry.capture.output;
        match entry.cases().next() {
            _ if entry.has_failed() => Grade::Failed,
            Some(_) => Grade::Passed,
            None if self.entries.iter().any(contradicts) => Grade::Failed,
            None => Grade::Untested,
        }
    }

    /// An entry's figure as a part of the largest in its column.
    pub fn share(&self, measure: &Measure, entry: &Entry) -> f64 {
        let largest = self.entries.iter().map(measure.value).fold(f64::MIN_POSITIVE, f64::max);
        (measure.value)(entry) / largest
    }

    /// The same for a chart that can draw a spread: the shares of the lower quartile, the median and
    /// the upper quartile. These are as measured, even for times that are too close to rank.
    pub fn shares_with_spread(&self, measure: &Measure, entry: &Entry) -> [f64; 3] {
        let Some(quartiles) = measure.quartiles else { return [self.share(measure, entry); 3] };
        let largest = self.entries.iter().flat_map(quartiles).fold(f64::MIN_POSITIVE, f64::max);
        quartiles(entry).map(|figure| figure / largest)
    }
}

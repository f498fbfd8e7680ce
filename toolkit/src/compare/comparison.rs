//! Running programs on one input, and what every report of that says.

use std::collections::BTreeMap;
use std::iter::zip;

use esorun_common::engine::visible;

use super::entry::{Entry, NamedProgram};
use super::listing::Listing;
use super::measure::Measure;
use super::timing;
use super::timing::Sampling;
use crate::program::DEFAULT_SEED;
use crate::run::capture::{Capture, Supply};
use crate::run::clock::Clock;
use crate::suite::verdict::Skip;
use crate::text::{self, message};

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

#[derive(Debug)]
pub struct Comparison {
    /// Never empty.
    pub entries: Vec<Entry>,
    pub seed: u64,
    pub difference: Option<Difference>,
    /// How many more programs should have taken part, but could not be read.
    pub left_out: usize,
    /// The names of the modules that stood among the programs. They are not run.
    pub modules: Vec<String>,
}

impl Comparison {
    /// Runs at least one program, each with the first seed that any of them has.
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

        let mut entries = Vec::new();
        for (named, (capture, timing)) in zip(programs, zip(captures, timings)) {
            let NamedProgram { name, program, bytes, .. } = named;
            let source = program.source().text().into();
            entries.push(Entry {
                name,
                language: program.language(),
                source,
                listing: Listing::of(&program),
                bytes,
                capture,
                timing,
            });
        }
        let difference = Difference::among(&entries);
        Self { difference, entries, seed, left_out: 0, modules: Vec::new() }
    }

    /// Whether every program ran and ended well, and with the same output.
    pub fn holds(&self) -> bool {
        self.difference.is_none() && self.left_out == 0 && self.all_ended_well()
    }

    fn all_ended_well(&self) -> bool {
        self.entries.iter().all(|entry| entry.capture.error.is_none())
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

    pub fn verdict(&self) -> String {
        match self.left_out {
            0 => self.agreement(),
            count => {
                format!("{} {} could not be read.", self.agreement(), text::count(count, "file"))
            }
        }
    }

    fn agreement(&self) -> String {
        let size = text::count(self.entries[0].capture.output.len(), "byte");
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
            None if self.all_ended_well() => format!("The outputs agree: {size}."),
            None => format!("The outputs agree ({size}), but not every program ended well."),
        }
    }

    /// How the times were taken, and which of them cannot be told apart.
    pub fn note_on_times(&self) -> String {
        let runs = self.entries.iter().map(|entry| entry.timing.runs);
        let mut note = match (runs.clone().min().unwrap_or(1), runs.max().unwrap_or(1)) {
            (_, 1) => "Times are of one run.".into(),
            (least, most) if least == most => format!("Times are medians of {most} runs."),
            (least, most) => format!("Times are medians of {least} to {most} runs."),
        };
        let mut ranks: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for entry in &self.entries {
            ranks.entry(entry.timing.rank).or_default().push(entry.label());
        }
        let ties = ranks.values().filter(|peers| peers.len() > 1).map(|peers| peers.join(", "));
        match ties.collect::<Vec<_>>() {
            ties if ties.is_empty() => {}
            _ if ranks.len() == 1 => note += " They are too close to rank.",
            ties => note += &format!(" These are too close to rank: {}.", ties.join("; ")),
        }
        note
    }

    /// Remarks on single programs, each with the program's label. They say how its output goes on
    /// where the outputs differ, what warnings it gave, and why it failed or was skipped.
    pub fn remarks(&self) -> Vec<(String, String)> {
        let mut remarks = Vec::new();
        if let Some(difference) = self.difference {
            // Outside ASCII, different characters may look the same.
            let mut next_bytes =
                self.entries.iter().filter_map(|entry| entry.capture.output.get(difference.offset));
            let may_look_alike = next_bytes.any(|byte| !byte.is_ascii());
            for entry in &self.entries {
                remarks.push((entry.label(), entry.output_from(difference.offset, may_look_alike)));
            }
        }
        for entry in &self.entries {
            let lines =
                message::warning_lines(entry.shown_warnings(), entry.capture.warnings.len());
            remarks.extend(lines.into_iter().map(|line| (entry.label(), line)));
            if let Some(error) = &entry.capture.error {
                remarks.push((entry.label(), format!("stopped: {}", message::summary(error))));
            }
        }
        let skipped = |name: &String| (visible(name).into(), format!("skipped: {}", Skip::Module));
        remarks.extend(self.modules.iter().map(skipped));
        remarks
    }
}

//! How much of a file's code has run, and where the rest is.

use std::ops::Range;

use super::{Line, Position, Profile};
use crate::text::percent;

/// The counts are of commands: words in Maentwrog, and characters in the other languages.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    pub code: u64,
    pub covered: u64,
    pub gaps: Vec<Gap>,
    /// The number of each line that has code, and how often all of that code ran. So a line on which
    /// anything was missed has 0.
    pub lines: Vec<(usize, u64)>,
}

/// Code that never ran: neighbouring commands on one line.
#[derive(Clone, Debug)]
pub struct Gap {
    pub line: usize,
    pub column: usize,
    pub text: String,
}

impl Coverage {
    pub fn of(profile: &Profile) -> Self {
        let mut coverage = Self::default();
        for line in profile.lines() {
            let code = || line.positions.iter().filter(|position| position.is_code);
            coverage.code += code().count() as u64;
            coverage.covered += code().filter(|position| position.is_reached).count() as u64;
            let hits = code().map(|position| position.hits.max(position.is_reached.into()));
            coverage.lines.extend(hits.min().map(|hits| (line.number, hits)));
            coverage.gaps.extend(gaps(line));
        }
        coverage
    }

    /// Such as "80%".
    pub fn share(&self) -> String {
        percent(self.covered, self.code)
    }
}

fn gaps(line: Line<'_>) -> impl Iterator<Item = Gap> {
    let runs = line.positions.chunk_by(|a, b| a.is_missed() == b.is_missed());
    // Columns are counted on from the last gap, so that a very long line is read only once.
    let (mut column, mut counted) = (1, 0);
    runs.filter(|run| run[0].is_missed()).map(move |run| {
        let Range { start, end } = within(line, run);
        column += line.text[counted..start].chars().count();
        counted = start;
        Gap { line: line.number, column, text: line.text[start..end].into() }
    })
}

/// The bytes of `line` from the first of `positions` to the last.
fn within(line: Line<'_>, positions: &[Position]) -> Range<usize> {
    let end = positions[positions.len() - 1].range.end - line.start;
    positions[0].range.start - line.start..end.min(line.text.len())
}

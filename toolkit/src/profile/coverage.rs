//! How much of a file's code has run, and where the rest is.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Line, Position, Profile};
use crate::text::percent;

/// The counts are of commands: words in Maentwrog, and characters in the other languages.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    pub code: u64,
    pub covered: u64,
    /// Whether a run went further than its count. Then `gaps` is empty, and `lines` leaves out each 0.
    pub is_cut_short: bool,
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

/// The counts of many runs, added up for each file.
#[derive(Debug, Default)]
pub struct ProfileSums {
    /// By the path that is the same for every name of the file.
    sums: BTreeMap<PathBuf, Profile>,
}

impl ProfileSums {
    pub fn add(&mut self, real_path: PathBuf, mut profile: Profile) {
        if let Some(mut other) = self.sums.remove(&real_path) {
            // A file may be reached by several names. The shortest is kept, whichever came first.
            let rank = |it: &Profile| (it.source.name().len(), it.source.name().to_owned());
            if rank(&other) < rank(&profile) {
                std::mem::swap(&mut profile, &mut other);
            }
            profile.add(other);
        }
        self.sums.insert(real_path, profile);
    }

    /// Notes that a run of the file has not been counted.
    pub fn cut_short(&mut self, real_path: &Path) {
        if let Some(sum) = self.sums.get_mut(real_path) {
            sum.is_cut_short = true;
        }
    }

    pub fn has(&self, real_path: &Path) -> bool {
        self.sums.contains_key(real_path)
    }

    /// Each sum with the real path of its file, in order of name.
    pub fn files(&self) -> Vec<(&PathBuf, &Profile)> {
        let mut files: Vec<_> = self.sums.iter().collect();
        files.sort_by_key(|(_, profile)| profile.source.name());
        files
    }
}

impl Coverage {
    pub fn of(profile: &Profile) -> Self {
        let mut coverage = Self { is_cut_short: profile.is_cut_short, ..Self::default() };
        for line in profile.lines() {
            let code = || line.positions.iter().filter(|position| position.is_code());
            coverage.code += code().count() as u64;
            coverage.covered += code().filter(|position| position.is_reached).count() as u64;
            let hits = code().map(|position| position.hits.max(position.is_reached.into()));
            coverage.lines.extend(hits.min().map(|hits| (line.number, hits)));
            coverage.gaps.extend(gaps(line));
        }
        if profile.is_cut_short {
            coverage.gaps.clear();
            coverage.lines.retain(|&(_, hits)| hits > 0);
        }
        coverage
    }

    /// Whether all code that ran is among the `covered`.
    pub fn is_complete(&self) -> bool {
        !self.is_cut_short || self.covered == self.code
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

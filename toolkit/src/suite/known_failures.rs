//! The list of cases that are expected to fail.

use std::path::Path;

use esorun_common::{Place, Source};

use super::Suite;
use super::case::Case;
use super::select::Filter;
use super::verdict::{CaseResult, Verdict};
use crate::tree::tidy;

/// The default lists nothing.
#[derive(Debug, Default)]
pub struct KnownFailures {
    patterns: Vec<Pattern>,
}

/// One line of the list: the name of a case, in which each `*` stands for any text.
#[derive(Debug)]
struct Pattern {
    text: String,
    place: Place,
}

impl KnownFailures {
    /// A `#` opens a comment at the start of a line, or after a blank.
    pub fn parse(source: &Source) -> Self {
        let mut patterns = Vec::new();
        let mut start = 0;
        for line in source.text().split_inclusive('\n') {
            let opens_comment = |&index: &usize| index == 0 || line[..index].ends_with([' ', '\t']);
            let comment = line.match_indices('#').map(|(index, _)| index).find(opens_comment);
            let text = line[..comment.unwrap_or(line.len())].trim();
            if !text.is_empty() {
                let first = start + line.len() - line.trim_start().len();
                let place = Place::new(source, first..first + text.len());
                patterns.push(Pattern { text: portable(text), place });
            }
            start += line.len();
        }
        Self { patterns }
    }

    /// The first line that lists `case`.
    pub fn listing(&self, case: &Case) -> Option<&Place> {
        let name = portable(&case.name());
        self.patterns.iter().find(|pattern| pattern.matches(&name)).map(|pattern| &pattern.place)
    }

    /// If the case of `result` is listed, its failure is a known one, and its success a failure.
    pub fn apply_to(&self, result: &mut CaseResult) {
        let Some(place) = self.listing(&result.case) else { return };
        match &result.verdict {
            Verdict::Passed => {
                let reason = format!("it passes, but {place} lists it as a known failure");
                result.verdict = Verdict::failed(&reason);
            }
            Verdict::Failed(failure) | Verdict::Differs(failure) => {
                result.verdict = Verdict::KnownFailure(failure.clone());
            }
            Verdict::KnownFailure(_) | Verdict::Skipped(_) => {}
        }
    }

    /// The lines that list no case of `suites`. One list may serve several runs, so a line about a
    /// folder that these suites do not cover is not among them.
    pub fn unmatched(&self, suites: &[Suite]) -> Vec<&Place> {
        if self.patterns.is_empty() {
            return Vec::new();
        }
        let cases = suites.iter().flat_map(|suite| suite.select(Filter::default()));
        let names: Vec<_> = cases.map(|selected| portable(&selected.case.name())).collect();
        let is_covered = |pattern: &&Pattern| {
            let mut paths = suites.iter().flat_map(|suite| &suite.paths).map(|path| tidy(path));
            paths.any(|path| path == "." || Path::new(&pattern.text).starts_with(path))
        };
        let covered = self.patterns.iter().filter(is_covered);
        let unmatched = covered.filter(|pattern| !names.iter().any(|name| pattern.matches(name)));
        unmatched.map(|pattern| &pattern.place).collect()
    }
}

impl Pattern {
    fn matches(&self, name: &str) -> bool {
        let Some((first, after_star)) = self.text.split_once('*') else { return self.text == name };
        let (middle, last) = after_star.rsplit_once('*').unwrap_or(("", after_star));
        let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        // Taking each piece as early as it comes leaves the most room for the others.
        let take_piece = |rest, piece| str::split_once(rest, piece).map(|(_, after)| after);
        between.and_then(|rest| middle.split('*').try_fold(rest, take_piece)).is_some()
    }
}

/// A name without a leading `./`, and with `/` between folders, so that one list serves on every system.
fn portable(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches("./").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_a_whole_name_in_which_a_star_stands_for_any_text() {
        let lists = |line: &str, program: &str| {
            let known = KnownFailures::parse(&Source::new("known", line));
            known.listing(&Case::new(program.as_ref(), None)).is_some()
        };
        for line in ["a/b#.mw", " ./a\\b#.mw\t# why", "*", "*.mw", "a/*", "a*b*.mw", "**#**w"] {
            assert!(lists(line, "a/b#.mw") && lists(line, "./a/b#.mw"), "{line}");
        }
        for line in ["", "#*", "a/b", "b#.mw", "a/b#.mw*w", "*b*a*", "a/b?.mw"] {
            assert!(!lists(line, "a/b#.mw"), "{line}");
        }
    }
}

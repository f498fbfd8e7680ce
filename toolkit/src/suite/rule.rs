//! The rule of a language that a case is about, as its `.rule` file has it.

use std::collections::HashSet;
use std::path::PathBuf;

use super::Suite;
use super::case::{Case, Kind};
use super::expectation::unmarked;
use super::search::Found;
use super::select::Selected;
use super::trial::Trial;
use super::verdict::{CaseResult, Verdict};
use crate::options::arguments::Arguments;
use crate::text::text_of;

pub const EXTENSION: &str = "rule";
/// The most bytes that are read of a `.rule` file, and kept of each part of a [`BrokenCase`].
const MAX_SIZE: usize = 4 << 10;

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// The language's published description.
    Described,
    /// The author's interpreter, where the description is silent.
    Original,
    /// A decision of esorun's, where neither says. Another interpreter may differ.
    Decided,
}

/// A `.rule` file is `KIND: TEXT`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub kind: RuleKind,
    pub text: String,
}

/// What a report shows of a case that has broken its rule, so that nobody has to open its files. Each
/// part is cut at a few KiB, and is not yet safe to show.
#[derive(Clone, Debug)]
pub struct BrokenCase {
    /// The path and the contents of the program, and then of each module.
    pub sources: Vec<(PathBuf, Vec<u8>)>,
    pub input: Option<Vec<u8>>,
    pub expected_output: Option<Vec<u8>>,
    pub must_fail: bool,
    pub actual_output: Vec<u8>,
}

impl RuleKind {
    pub const ALL: [Self; 3] = [Self::Described, Self::Original, Self::Decided];

    pub fn name(self) -> &'static str {
        match self {
            Self::Described => "described",
            Self::Original => "original",
            Self::Decided => "decided",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

impl Suite {
    /// The rule of `case`. A `.rule` file that does not start with a kind is some other tool's.
    pub fn rule(&self, case: &Case) -> Option<Rule> {
        let file = Some(case.program.with_extension(EXTENSION));
        let file = file.filter(|file| self.search.catalog.has(file))?;
        let contents = text_of(&unmarked(&self.read(&file, MAX_SIZE).ok()?));
        let (kind, text) = contents.split_once(':')?;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Rule { kind: RuleKind::named(kind)?, text })
    }

    /// The modules that programs with a rule import. Each is part of that case, and no case of its own.
    pub(super) fn modules_of_rules(&self) -> HashSet<PathBuf> {
        let programs = self.search.found.iter().flat_map(Found::program);
        let with_rule = programs.filter(|program| self.rule(&Case::new(program, None)).is_some());
        with_rule.flat_map(|program| self.imports_of(program, &Arguments::default())).collect()
    }
}

impl Trial<'_> {
    /// If the case has a rule and `verdict` is a failure, adds the case's files and the run's `output`.
    pub fn show_broken_case(&self, verdict: &mut Verdict, output: &[u8]) {
        let Self { suite, case, input, .. } = self;
        let Verdict::Failed(failure) = verdict else { return };
        if suite.rule(case).is_none() {
            return;
        }
        let read = |file: &PathBuf| suite.read(file, MAX_SIZE).ok();
        let sources = self.sources().into_iter();
        failure.broken_case = Some(Box::new(BrokenCase {
            sources: sources.filter_map(|path| read(&path).map(|bytes| (path, bytes))).collect(),
            input: input.as_ref().and_then(read),
            expected_output: suite.file(case, Kind::Output).as_ref().and_then(read),
            must_fail: suite.file(case, Kind::Error).is_some(),
            actual_output: output[..output.len().min(MAX_SIZE)].into(),
        }));
    }
}

impl Selected<'_> {
    /// Adds the rule of the case to its `result`, if it has one. With `allows_other_readings`, a run that
    /// breaks a rule of the kind `decided` only differs, and does not fail.
    pub fn add_rule(&self, result: &mut CaseResult, allows_other_readings: bool) {
        let Some(rule) = self.suite.rule(&self.case) else { return };
        let may_differ = allows_other_readings && rule.kind == RuleKind::Decided;
        match &result.verdict {
            // Some cases cause a warning on purpose, so a case that passes reports no warnings.
            Verdict::Passed => (result.warnings, result.warning_count) = (Vec::new(), 0),
            // A case that could not be run has no run length, and still fails.
            Verdict::Failed(failure) if may_differ && result.run_length.is_some() => {
                result.verdict = Verdict::Differs(failure.clone());
            }
            _ => {}
        }
        result.rule = Some(rule);
    }
}

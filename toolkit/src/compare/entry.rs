//! One program of a comparison, before and after it has run.

use esorun_common::Diagnostic;
use esorun_common::engine::{is_hidden, visible};

use super::listing::Listing;
use super::timing::Timing;
use crate::language::Language;
use crate::limits::Limits;
use crate::message;
use crate::program::Program;
use crate::run::capture::Capture;
use crate::suite::verdict::{CaseResult, Verdict};
use crate::text::{self, listed};

/// A source of more bytes is counted whole. Finding its comments can take fifty times its memory.
const MAX_ANALYSED_SOURCE: usize = 2 << 20;

/// A program to compare.
#[derive(Debug)]
pub struct NamedProgram {
    /// What the reports call it.
    pub name: String,
    pub program: Program,
    pub limits: Limits,
    /// The size of its file.
    pub bytes: usize,
}

/// A program that has run.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub program: Program,
    /// The size of its file.
    pub bytes: usize,
    /// Its characters, without the `#!` line, comments and layout.
    pub code_size: usize,
    /// Its first run.
    pub capture: Capture,
    pub timing: Timing,
    /// The judgement of that run, if it was a run of a case with an expectation.
    pub measured_case: Option<CaseResult>,
    /// In a table of tasks, the results of its other cases that have an expectation.
    pub other_cases: Vec<CaseResult>,
}

impl Entry {
    pub(super) fn new(named: NamedProgram, capture: Capture, timing: Timing) -> Self {
        let NamedProgram { name, program, bytes, .. } = named;
        let source = program.source().text();
        let code_size =
            if is_counted_whole(source) { source.chars().count() } else { program.code_size() };
        let (measured_case, other_cases) = Default::default();
        Self { name, program, bytes, code_size, capture, timing, measured_case, other_cases }
    }

    pub fn language(&self) -> &'static Language {
        self.program.language()
    }

    pub fn source(&self) -> &str {
        self.program.source().text()
    }

    pub fn listing(&self) -> Listing {
        Listing::of(&self.program)
    }

    pub fn characters(&self) -> usize {
        self.source().chars().count()
    }

    pub fn label(&self) -> String {
        visible(&self.name).into()
    }

    pub(super) fn time(&self) -> String {
        let median = text::short_time(self.timing.median);
        match self.timing.spread() {
            Some(spread) => format!("{median} ±{:.0}%", 100.0 * spread),
            None => median,
        }
    }

    pub fn result(&self) -> &'static str {
        match self.capture.error {
            None => "ok",
            Some(_) if self.capture.hit_limit() => "limit",
            Some(_) => "error",
        }
    }

    /// The results of all its cases that were judged.
    pub fn cases(&self) -> impl Iterator<Item = &CaseResult> {
        self.measured_case.iter().chain(&self.other_cases)
    }

    /// Whether its first run is known to be what a case expects.
    pub(super) fn is_as_expected(&self) -> bool {
        self.measured_case.as_ref().is_some_and(|case| matches!(case.verdict, Verdict::Passed))
    }

    /// Whether it fails a case, or has ended with an error that no case expects.
    pub(super) fn has_failed(&self) -> bool {
        self.cases().any(|case| case.verdict.is_failure())
            || (self.capture.error.is_some() && !self.is_as_expected())
    }

    pub fn shown_warnings(&self) -> &[Diagnostic] {
        message::shown_warnings(&self.capture.warnings)
    }

    /// A sentence for each reason why a copy of its listing would not run as the program did.
    pub fn notes_on_copying(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let is_escaped = |character| is_hidden(character) && !matches!(character, '\t' | '\n');
        if self.source().contains(is_escaped) {
            let note =
                "Invisible characters are shown as escapes, so a copy will not run the same.";
            notes.push(note.into());
        }
        if self.source().contains('\u{A0}') {
            let note = "It has a no-break space, which a browser may copy as a plain one. \
                        Such a copy will not run the same.";
            notes.push(note.into());
        }
        let options = self.program.options_not_in_shebang();
        if !options.is_empty() {
            notes.push(format!("Run it with {}.", options.line()));
        }
        let modules = self.program.imported_files();
        if !modules.is_empty() {
            let names = listed(&modules);
            notes.push(format!("It needs {}, not shown here.", visible(&names)));
        }
        notes
    }

    /// Why its code size is too large, if it is.
    pub(super) fn remark_on_size(&self) -> Option<String> {
        let limit = text::bytes(MAX_ANALYSED_SOURCE);
        let remark = || format!("has over {limit}, so its comments and layout count as code");
        is_counted_whole(self.source()).then(remark)
    }
}

fn is_counted_whole(source: &str) -> bool {
    source.len() > MAX_ANALYSED_SOURCE
}

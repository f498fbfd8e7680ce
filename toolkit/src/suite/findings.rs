//! What `check` finds in a program of a suite.
//!
//! The program is checked with the options of each of its cases. An error that a case expects is
//! meant to be there, and so is no finding.

use std::path::Path;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Severity};

use super::Suite;
use super::case::Case;
use super::expectation::Expectation;
use super::select::Selected;
use crate::language::Language;
use crate::limits::Limits;
use crate::options::arguments::Arguments;
use crate::options::table::Group;
use crate::program::{Program, is_usage_error};

/// The cases of a program that read it with the same options.
struct Reading {
    arguments: Arguments,
    expectations: Vec<Expectation>,
}

/// What `check` has found so far.
#[derive(Debug, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// Why files could not be checked at all.
    pub obstacles: Vec<Fault>,
    /// The language of each program that was read.
    pub languages: Vec<&'static Language>,
}

impl Findings {
    /// Checks a program that has no cases.
    pub fn add(&mut self, opened: Result<Program, Fault>) {
        let found = self.check(opened);
        self.diagnostics.extend(found);
    }

    /// Checks the program of these `cases`, whose options follow those that are `given`.
    pub fn add_cases(&mut self, cases: &[Selected<'_>], given: &Arguments) {
        let Some(Selected { suite, found, .. }) = cases.first() else { return };
        let Ok(program) = found.program().map_err(|fault| self.obstacles.push(fault)) else {
            return;
        };
        let mut readings: Vec<Reading> = Vec::new();
        for Selected { case, .. } in cases {
            match suite.reading(case, given) {
                Ok(new) => match readings.iter_mut().find(|old| old.arguments == new.arguments) {
                    Some(old) => old.expectations.extend(new.expectations),
                    None => readings.push(new),
                },
                Err(fault) => self.add(Err(fault)),
            }
        }
        for reading in readings {
            let found = self.check(suite.open(program, &reading.arguments));
            self.diagnostics.extend(reading.unexpected(found));
        }
    }

    fn check(&mut self, opened: Result<Program, Fault>) -> Vec<Diagnostic> {
        match opened {
            Ok(program) => {
                self.languages.push(program.language());
                program.check(&Limits::default())
            }
            Err(fault) if is_usage_error(&fault) => {
                self.obstacles.push(fault);
                Vec::new()
            }
            Err(fault) => vec![*fault],
        }
    }
}

impl Suite {
    /// Whether `program` is meant not to load, since a case of it expects that error.
    pub fn is_meant_not_to_load(&self, program: &Path) -> bool {
        let is_meant = |Reading { arguments, expectations }| {
            let error = || self.open(program, &arguments).ok()?.load(&Limits::default()).err();
            expectations.iter().any(|expectation: &Expectation| {
                expectation.error.is_some() && error().is_some_and(|it| expectation.accepts(&it))
            })
        };
        let cases = self.cases_of(program);
        cases.iter().flat_map(|case| self.reading(case, &Arguments::default())).any(is_meant)
    }

    fn reading(&self, case: &Case, given: &Arguments) -> Result<Reading, Fault> {
        // Limits are about a run, and whether a case may have them depends on the command line of `test`.
        let own = self.args_file(case)?.arguments();
        let arguments = given.then(&own.only(|row| !matches!(row.group, Group::Limit(_))));
        Ok(Reading { arguments, expectations: vec![self.expectation(case, false)?] })
    }
}

impl Reading {
    fn unexpected(&self, mut findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let is_strict = self.arguments.limits().strict;
        let is_error = |finding: &Diagnostic| finding.severity != Severity::Warning;
        let is_expected = |finding: &Diagnostic| {
            (is_error(finding) || finding.is_possible_error || is_strict)
                && self.expectations.iter().any(|expectation| expectation.accepts(finding))
        };
        // No run gets past an error. So it is a fault if any case must succeed, and otherwise one
        // expected error excuses the rest.
        let are_errors_meant = !self.expectations.iter().any(Expectation::expects_success)
            && findings.iter().any(|finding| is_error(finding) && is_expected(finding));
        findings.retain(|it| if is_error(it) { !are_errors_meant } else { !is_expected(it) });
        findings
    }
}

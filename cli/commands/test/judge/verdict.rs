//! Whether a case passed, and if not, why.

use std::path::Path;

use esorun_toolkit::internal::suite::{Evidence, Expectation, Failure};
use esorun_toolkit::internal::{Fault, visible};

use crate::commands::test::cases::{Case, Kind};
use crate::commands::test::run::Run;
use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::show::style::plain;

/// Its texts are safe to show.
#[derive(Debug)]
pub enum Verdict {
    Passed,
    Failed { reason: String, details: String },
    Skipped(String),
}

impl Verdict {
    pub fn of(run: &Run, expectation: &Expectation) -> Self {
        if let Some(crash) = &run.crash {
            return Self::failed(crash.clone(), String::new());
        }
        let Err(Failure { reason, evidence }) = expectation.judge(&run.capture) else {
            return Self::Passed;
        };
        let details = match evidence {
            Some(Evidence::Diff(diff)) => diff,
            Some(Evidence::Error(fault)) => plain(&render(fault)),
            None => String::new(),
        };
        Self::failed(reason, details)
    }

    pub fn failed(reason: String, details: String) -> Self {
        Self::Failed { reason: visible(&reason).into(), details }
    }

    /// For a case with a file that cannot be read, or has a mistake in it.
    pub fn unusable(error: anyhow::Error) -> Self {
        match error.downcast::<Fault>() {
            Ok(fault) => Self::failed(fault.to_string(), plain(&render(&fault))),
            Err(error) => Self::failed(format!("{error:#}"), String::new()),
        }
    }

    pub fn lacks_expectation(case: &Case) -> Self {
        let name = Path::new(case.program.file_name().unwrap_or_default());
        let case = Case::new(name, case.label.as_deref());
        let [output, error] = [Kind::Output, Kind::Error].map(|kind| name_of(case.shared(kind)));
        Self::Skipped(visible(&format!("no expectation: there is no {output} or {error}")).into())
    }

    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Failed { .. })
    }

    /// Adds a line to the details of a failure.
    pub fn remark(&mut self, line: &str) {
        if let Self::Failed { details, .. } = self {
            if !details.is_empty() {
                details.push('\n');
            }
            details.push_str(&visible(line));
        }
    }
}

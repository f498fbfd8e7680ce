//! `--bless`: writing expectations from actual results.

mod sharing;

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use esorun_toolkit::internal::judge::{KnownFailures, Trial};
use esorun_toolkit::internal::suite::{Case, Kind};
use esorun_toolkit::{Limit, Severity};

use self::sharing::{Sharing, contents, new_file};
use super::run::Run;
use crate::show::path::name_of;
use crate::system::files::save::save;
use crate::system::status::as_error;

/// What was done, and to which file.
pub type Change = (&'static str, PathBuf);

#[derive(Debug, Default)]
pub struct Blessing {
    pub changes: Vec<Change>,
    /// For a case whose files were left as they were, why.
    pub remarks: HashMap<Case, String>,
    /// The files that could not be read or written.
    pub errors: Vec<anyhow::Error>,
}

/// Records what `runs` gave. The files of a known failure stay as they are.
pub fn bless<'a>(mut runs: Vec<&'a Run<'a>>, known_failures: &'a KnownFailures) -> Blessing {
    let mut blessing = Blessing::default();
    let mut sharing = Sharing::among(&runs, known_failures);
    // A mistyped command looks just like a program that fails. One success shows that the command works.
    let has_success = runs.iter().any(|run| run.capture.error.is_none());
    // The runs to record are chosen before any file is written. Writing a `.out` changes what is
    // expected of the other cases that share it, since it also means "must succeed".
    runs.retain(|run| known_failures.listing(run.trial.case).is_none());
    runs.retain(|run| {
        let Trial { suite, case, .. } = run.trial;
        let Some(fault) = &run.capture.error else { return true };
        let file = name_of(new_file(&run.trial, Kind::Error));
        let remark = if run.crash.is_some() {
            "a crash is no expected error".into()
        } else if let Severity::Limit(limit) = fault.severity {
            // Only the limits on steps and output stop a run at the same point every time, so no
            // other can be recorded.
            if !matches!(limit, Limit::Steps | Limit::Output) {
                return false;
            }
            let expectation = suite.expectation(case, run.is_external);
            if expectation.is_ok_and(|expectation| expectation.ending_matches(&run.capture)) {
                return true;
            }
            format!("if it is meant to reach this limit, write `{limit} limit` in {file}")
        } else if fault.place.is_none() && !run.is_external {
            // An error with no position is about a file that could not be read.
            return false;
        } else if fault.lacks_import {
            format!(
                "an import cannot be had; name its folder with -I, \
                 or write the error in {file} yourself"
            )
        } else if run.is_external && !has_success {
            "the command succeeded on no program, so it may be mistyped; \
             to record a failure, bless it along with a program that succeeds"
                .into()
        } else if expects_success(&run.trial) {
            format!(
                "it was expected to succeed; \
                 to accept the error, create an empty {file} and bless again"
            )
        } else {
            return true;
        };
        blessing.remarks.insert(case.clone(), remark);
        false
    });

    sharing.will_record(&runs);
    for run in runs {
        if let Err(error) = record(run, &sharing, &mut blessing.changes) {
            blessing.remarks.insert(run.trial.case.clone(), format!("{error:#}"));
            blessing.errors.push(error);
        }
    }
    blessing
}

fn expects_success(&Trial { suite, case, .. }: &Trial<'_>) -> bool {
    suite.file(case, Kind::Output).is_some() && suite.file(case, Kind::Error).is_none()
}

fn record(run: &Run<'_>, sharing: &Sharing<'_>, changes: &mut Vec<Change>) -> Result<()> {
    let expectation =
        run.trial.suite.expectation(run.trial.case, run.is_external).map_err(as_error)?;
    let capture = &run.capture;
    let needs_output =
        expectation.output.is_none() && (capture.error.is_none() || !capture.output.is_empty());
    let stale = [
        (Kind::Output, needs_output || !expectation.output_matches(&capture.output)),
        (Kind::Error, !expectation.ending_matches(capture)),
    ];
    for (kind, _) in stale.into_iter().filter(|&(_, is_stale)| is_stale) {
        let wanted = contents(kind, run);
        let file = sharing.file_for(&run.trial, kind, &wanted)?;
        match wanted {
            Some(bytes) => {
                let action = if file.exists() { "updated" } else { "created" };
                save(&file, &bytes)?;
                changes.push((action, file));
            }
            None if file.exists() => {
                std::fs::remove_file(&file)
                    .with_context(|| format!("cannot remove {}", name_of(&file)))?;
                changes.push(("removed", file));
            }
            // Another program still needs the shared `.err`, so this one goes on failing.
            None => {}
        }
    }
    Ok(())
}

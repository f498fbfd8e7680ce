//! `--bless`: writing expectations from actual results.

mod sharing;

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use esorun_toolkit::{Limit, Severity};

use self::sharing::{Sharing, contents};
use super::cases::{Case, CaseFiles, Catalog, Kind};
use super::run::Run;
use crate::show::path::name_of;
use crate::system::files::save::save;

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

pub fn bless<'a>(mut runs: Vec<(&'a Case, &'a Run)>, catalog: &'a Catalog) -> Blessing {
    let mut blessing = Blessing::default();
    let mut sharing = Sharing::among(runs.iter().map(|&(case, _)| case), catalog);
    // A mistyped command looks just like a program that fails. One success shows that the command works.
    let has_success = runs.iter().any(|(_, run)| run.capture.error.is_none());
    // The runs to record are chosen before any file is written. Writing a `.out` changes what is
    // expected of the other cases that share it, since it also means "must succeed".
    runs.retain(|&(case, run)| {
        let Some(fault) = &run.capture.error else { return true };
        let file = name_of(sharing.new_file(case, Kind::Error));
        let remark = if run.crash.is_some() {
            "a crash is no expected error".into()
        } else if let Severity::Limit(limit) = fault.severity {
            // Only the limits on steps and output stop a run at the same point every time, so no
            // other can be recorded.
            if !matches!(limit, Limit::Steps | Limit::Output) {
                return false;
            }
            let expectation = case.expectation(run.is_external);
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
        } else if expects_success(case) {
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
    for (case, run) in runs {
        if let Err(error) = record(case, run, &sharing, &mut blessing.changes) {
            blessing.remarks.insert(case.clone(), format!("{error:#}"));
            blessing.errors.push(error);
        }
    }
    blessing
}

fn expects_success(case: &Case) -> bool {
    case.find(Kind::Output).is_some() && case.find(Kind::Error).is_none()
}

fn record(case: &Case, run: &Run, sharing: &Sharing<'_>, changes: &mut Vec<Change>) -> Result<()> {
    let expectation = case.expectation(run.is_external)?;
    let capture = &run.capture;
    let needs_output =
        expectation.output.is_none() && (capture.error.is_none() || !capture.output.is_empty());
    let stale = [
        (Kind::Output, needs_output || !expectation.output_matches(&capture.output)),
        (Kind::Error, !expectation.ending_matches(capture)),
    ];
    for (kind, _) in stale.into_iter().filter(|&(_, is_stale)| is_stale) {
        let wanted = contents(kind, run);
        let file = sharing.file_for(case, kind, &wanted)?;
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

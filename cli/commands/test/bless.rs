//! `--bless`: writing expectations from actual results.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::Capture;

use super::expectation::{Expectation, Kind};
use super::sharing::{Sharing, contents};
use crate::show::path::name_of;
use crate::system::save::save;

/// What was done, and to which file.
pub type Change = (&'static str, PathBuf);

#[derive(Debug, Default)]
pub struct Blessing {
    pub changes: Vec<Change>,
    /// For a program whose files were left as they were, why.
    pub remarks: HashMap<PathBuf, String>,
    /// The files that could not be read or written.
    pub errors: Vec<anyhow::Error>,
}

pub fn bless<'a>(runs: impl Iterator<Item = (&'a Path, &'a Capture)>) -> Blessing {
    let mut blessing = Blessing::default();
    let mut runs: Vec<_> = runs.collect();
    let mut sharing = Sharing::among(runs.iter().map(|&(path, _)| path));
    // This is settled before any file is written, since a new `.out` also says "succeeds".
    runs.retain(|&(path, capture)| {
        let Some(fault) = &capture.error else { return true };
        // An error with no position is about a file that could not be read.
        if capture.hit_limit() || fault.place.is_none() {
            return false;
        }
        let file = name_of(sharing.new_file(path, Kind::Error));
        let remark = if fault.lacks_import {
            format!(
                "an import cannot be had; name its folder with -I, \
                 or write the error in {file} yourself"
            )
        } else if expects_success(path) {
            format!(
                "it was expected to succeed; \
                 to accept the error, create an empty {file} and bless again"
            )
        } else {
            return true;
        };
        blessing.remarks.insert(path.into(), remark);
        false
    });

    sharing.will_record(&runs);
    for (path, capture) in runs {
        if let Err(error) = record(path, capture, &sharing, &mut blessing.changes) {
            blessing.remarks.insert(path.into(), format!("{error:#}"));
            blessing.errors.push(error);
        }
    }
    blessing
}

fn expects_success(program: &Path) -> bool {
    Kind::Output.find(program).is_some() && Kind::Error.find(program).is_none()
}

fn record(
    path: &Path,
    capture: &Capture,
    sharing: &Sharing<'_>,
    changes: &mut Vec<Change>,
) -> Result<()> {
    let expectation = Expectation::of(path)?;
    let needs_output =
        expectation.output.is_none() && (capture.error.is_none() || !capture.output.is_empty());
    let stale = [
        (Kind::Output, needs_output || !expectation.output_matches(&capture.output)),
        (Kind::Error, !expectation.ending_matches(capture)),
    ];
    for (kind, _) in stale.into_iter().filter(|&(_, is_stale)| is_stale) {
        let wanted = contents(kind, capture);
        let file = sharing.file_for(path, kind, &wanted)?;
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

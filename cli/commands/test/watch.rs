//! `--watch`: repeating the cases whose files change.
//!
//! The files are polled. Unlike the system's notifications, that also works through links, on
//! network drives, and for an import that does not exist yet.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::Result;
use esorun_toolkit::internal::judge::{RunLength, Skip, Verdict};
use esorun_toolkit::internal::suite::{Case, Selected};
use esorun_toolkit::internal::text::count;

use super::args::Args;
use super::report::{self, Report};
use super::suites::Suites;
use super::{coverage, runner};
use crate::system::console;
use crate::system::files::destination::Destination;
use crate::system::files::stamp::Stamp;
use crate::system::status::{self, Status};

/// The shortest pause between two polls. In a large suite the pause is longer: at least
/// [`PAUSE_PER_LOOK`] times as long as the last poll took.
const PAUSE: Duration = Duration::from_millis(200);
const PAUSE_PER_LOOK: u32 = 4;
/// How long an editor gets to finish saving.
const SETTLING: Duration = Duration::from_millis(50);

/// What is known of a case from its last run.
struct Record {
    /// Its `.in`, `.out`, `.err` and `.args`.
    files: [Option<PathBuf>; 4],
    /// Those files and every other path that the case's result depends on, as they were before that run.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    run_length: Option<RunLength>,
    has_failed: bool,
    /// Whether `--fail-fast` skipped it. It then runs in the next round.
    is_waiting: bool,
}

struct Watcher<'a> {
    args: &'a Args,
    lcov: Option<&'a Destination>,
    records: HashMap<Case, Record>,
    /// The unused files, all of which have been reported.
    unused: HashSet<PathBuf>,
    /// The files that all cases depend on, as they were before the last round.
    shared: Vec<Option<Stamp>>,
}

/// Goes on until a signal ends the process, or nobody reads the reports.
pub fn watch(args: &Args, lcov: Option<&Destination>) -> Result<Status> {
    let (records, unused, shared) = Default::default();
    let mut watcher = Watcher { args, lcov, records, unused, shared };
    watcher.round(false)?;
    let mut pause = PAUSE;
    let mut last_error = None;
    loop {
        sleep(pause);
        let started = Instant::now();
        let look = Suites::find(args).map(|suites| watcher.has_news(&suites));
        pause = PAUSE.max(PAUSE_PER_LOOK * started.elapsed());
        let round = look.and_then(|has_news| {
            if !has_news {
                return Ok(());
            }
            sleep(SETTLING);
            watcher.round(true)
        });
        // A path or the command may be gone for a moment, while it is saved or built.
        match round {
            Ok(()) => last_error = None,
            Err(error) if console::is_closed(&error) => return Err(error),
            Err(error) => {
                let message = Some(error.to_string());
                if std::mem::replace(&mut last_error, message.clone()) != message {
                    status::report(&error);
                }
            }
        }
    }
}

impl Watcher<'_> {
    fn has_news(&self, suites: &Suites<'_>) -> bool {
        let (cases, unused) = (suites.cases(), suites.unused());
        cases.len() != self.records.len()
            || self.shared != self.stamp_shared()
            || unused.len() != self.unused.len()
            || unused.iter().any(|file| !self.unused.contains(file))
            || cases.iter().any(|selected| self.is_touched(selected))
    }

    /// The files of `--command` that all cases share, and that of `--known-failures`.
    fn stamp_shared(&self) -> Vec<Option<Stamp>> {
        let files = self.args.command.iter().flat_map(|command| command.shared_files());
        files.chain(self.args.known_failures.clone()).map(|path| Stamp::of(&path)).collect()
    }

    fn is_touched(&self, selected: &Selected<'_>) -> bool {
        self.records.get(&selected.case).is_none_or(|record| {
            record.stamps.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
                || record.files != selected.suite.files(&selected.case)
        })
    }

    /// Runs and reports the cases that are touched.
    fn round(&mut self, is_partial: bool) -> Result<()> {
        let started = Instant::now();
        let shared = self.stamp_shared();
        let suites = Suites::find(self.args)?;
        let (cases, mut unused) = (suites.cases(), suites.unused());
        let present: HashSet<_> = cases.iter().map(|selected| &selected.case).collect();
        let has_lost_case = self.records.keys().any(|case| !present.contains(case));
        if shared != self.shared {
            self.records.clear();
            self.shared = shared;
        }
        self.records.retain(|case, _| present.contains(case));
        let is_due = |selected: &Selected<'_>| {
            self.is_touched(selected) || self.records[&selected.case].is_waiting
        };
        let (mut cases, untouched): (Vec<_>, Vec<_>) = cases.into_iter().partition(is_due);

        let records: Vec<_> = cases.iter().map(|selected| self.record(selected)).collect();
        suites.keep_files(cases.iter().chain(&untouched));
        let results = runner::check(&suites, &cases)?;
        for (result, mut record) in results.iter().zip(records) {
            record.run_length = result.run_length;
            record.has_failed = result.verdict.is_failure();
            record.is_waiting = matches!(&result.verdict, Verdict::Skipped(Skip::CutShort));
            self.records.insert(result.case.clone(), record);
        }
        let reported = std::mem::replace(&mut self.unused, unused.iter().cloned().collect());
        unused.retain(|file| !reported.contains(file));

        let has_new_coverage = self.args.wants_coverage() && has_lost_case;
        if !is_partial || !results.is_empty() || !unused.is_empty() || has_new_coverage {
            // Coverage is that of the whole suite, so the untouched cases are counted as well.
            cases.extend(untouched);
            let coverage = coverage::count(self.args, &cases, |index| {
                self.records[&cases[index].case].run_length
            })?;
            let results = Report {
                results,
                unused,
                is_unused_a_failure: self.args.no_skips,
                blessed: Vec::new(),
                coverage,
                time: started.elapsed(),
                is_partial,
            };
            let written = results.write_lcov(self.lcov, &suites);
            console::print(&report::render(&results, self.args))?;
            written?;
        }
        let total = count(self.records.len(), "case");
        let failing = self.records.values().filter(|record| record.has_failed).count();
        console::say(&format!("watching {total}, {failing} failing; Ctrl-C ends\n"));
        Ok(())
    }

    fn record(&self, Selected { suite, case, .. }: &Selected<'_>) -> Record {
        let files = suite.files(case);
        let stamped = |path: PathBuf| (path.clone(), Stamp::of(&path));
        // The program is stamped before it is read for its imports, so that no change is missed.
        let mut stamps = vec![stamped(case.program.clone())];
        stamps.extend(files.iter().flatten().cloned().map(stamped));
        stamps.extend(suite.sought_by(&case.program, self.args.given()).into_iter().map(stamped));
        let executable = self.args.command.as_ref().and_then(|it| it.executable_for(&case.program));
        stamps.extend(executable.map(Into::into).map(stamped));
        Record { files, stamps, run_length: None, has_failed: false, is_waiting: false }
    }
}

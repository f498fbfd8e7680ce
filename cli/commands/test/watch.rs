//! `--watch`: repeating the cases whose files change.
//!
//! The files are polled. Unlike the system's notifications, that also works through links, on
//! network drives, and for an import that does not exist yet.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::Result;
use esorun_toolkit::Language;
use esorun_toolkit::internal::text::count;

use super::args::Args;
use super::cases::select::{Selected, Selection, select};
use super::cases::{Case, CaseFiles, Kind};
use super::judge::Ending;
use super::judge::verdict::Verdict;
use super::report::{self, Report};
use super::suite::{CUT_SHORT, Suite};
use crate::system::files::imports::Folders;
use crate::system::files::stamp::Stamp;
use crate::system::status::{self, Status};
use crate::system::{console, program};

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
    /// Those and every other path that its result depends on, as they were before that run.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    ending: Option<Ending>,
    has_failed: bool,
    /// Whether `--fail-fast` skipped it. It then runs in the next round.
    is_waiting: bool,
}

struct Watcher<'a> {
    args: &'a Args,
    records: HashMap<Case, Record>,
    /// The unused files, all of which have been reported.
    unused: HashSet<PathBuf>,
    /// The files of `--command` that all cases share, as they were before the last round.
    interpreter: Vec<Option<Stamp>>,
}

/// Goes on until a signal ends the process, or nobody reads the reports.
pub fn watch(args: &Args, first: Selection) -> Result<Status> {
    let (records, unused, interpreter) = Default::default();
    let mut watcher = Watcher { args, records, unused, interpreter };
    watcher.round(first, false)?;
    let mut pause = PAUSE;
    let mut last_error = None;
    loop {
        sleep(pause);
        let started = Instant::now();
        let look = select(args).map(|selection| watcher.has_news(&selection));
        pause = PAUSE.max(PAUSE_PER_LOOK * started.elapsed());
        let round = look.and_then(|has_news| {
            if !has_news {
                return Ok(());
            }
            sleep(SETTLING);
            watcher.round(select(args)?, true)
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
    fn has_news(&self, Selection { cases, unused, .. }: &Selection) -> bool {
        cases.len() != self.records.len()
            || self.interpreter != self.stamp_interpreter()
            || unused.len() != self.unused.len()
            || unused.iter().any(|file| !self.unused.contains(file))
            || cases.iter().any(|selected| self.is_touched(&selected.case))
    }

    fn stamp_interpreter(&self) -> Vec<Option<Stamp>> {
        let files = self.args.command.iter().flat_map(|command| command.shared_files());
        files.map(|path| Stamp::of(&path)).collect()
    }

    fn is_touched(&self, case: &Case) -> bool {
        self.records.get(case).is_none_or(|record| {
            record.stamps.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
                || record.files != files_of(case)
        })
    }

    /// Runs and reports the cases that are touched.
    fn round(&mut self, selection: Selection, is_partial: bool) -> Result<()> {
        let started = Instant::now();
        let Selection { cases, mut unused, catalog } = selection;
        let interpreter = self.stamp_interpreter();
        if interpreter != self.interpreter {
            self.records.clear();
            self.interpreter = interpreter;
        }
        let present: HashSet<_> = cases.iter().map(|selected| &selected.case).collect();
        self.records.retain(|case, _| present.contains(case));
        let is_due = |Selected { case, .. }: &Selected| {
            self.is_touched(case) || self.records[case].is_waiting
        };
        let (mut cases, untouched): (Vec<_>, Vec<_>) = cases.into_iter().partition(is_due);

        let records: Vec<_> = cases.iter().map(|selected| self.record(&selected.case)).collect();
        let suite = Suite { args: self.args, catalog: &catalog };
        let results = suite.check(&cases)?;
        for (result, mut record) in results.iter().zip(records) {
            record.ending = result.ending;
            record.has_failed = result.verdict.is_failure();
            record.is_waiting =
                matches!(&result.verdict, Verdict::Skipped(why) if why == CUT_SHORT);
            self.records.insert(result.case.clone(), record);
        }
        let reported = std::mem::replace(&mut self.unused, unused.iter().cloned().collect());
        unused.retain(|file| !reported.contains(file));

        if !(is_partial && results.is_empty() && unused.is_empty()) {
            // Coverage is that of the whole suite, so the untouched cases are counted as well.
            cases.extend(untouched);
            let coverage =
                suite.coverage(&cases, |index| self.records[&cases[index].case].ending)?;
            let time = started.elapsed();
            let results =
                Report { results, unused, blessed: Vec::new(), coverage, time, is_partial };
            let written = results.write_lcov(self.args);
            console::print(&report::render(&results, self.args))?;
            written?;
        }
        let total = count(self.records.len(), "case");
        let failing = self.records.values().filter(|record| record.has_failed).count();
        console::say(&format!("watching {total}, {failing} failing; Ctrl-C ends\n"));
        Ok(())
    }

    fn record(&self, case: &Case) -> Record {
        let files = files_of(case);
        let stamped = |path: PathBuf| (path.clone(), Stamp::of(&path));
        // The program is stamped before it is read for its imports, so that no change is missed.
        let mut stamps = vec![stamped(case.program.clone())];
        stamps.extend(files.iter().flatten().cloned().map(stamped));
        stamps.extend(self.imports_of(case).into_iter().map(stamped));
        let executable = self.args.command.as_ref().and_then(|it| it.executable_for(&case.program));
        stamps.extend(executable.map(Into::into).map(stamped));
        Record { files, stamps, ending: None, has_failed: false, is_waiting: false }
    }

    /// Every path at which the program seeks an import, found by loading it.
    fn imports_of(&self, case: &Case) -> Vec<PathBuf> {
        let limits = self.args.limits.limits();
        let folders = Rc::new(Folders::new(&self.args.dialect.include));
        let mut options = self.args.dialect.options();
        options.dialect.imports = Some(folders.clone());
        if case.language().is_none_or(Language::has_imports)
            && let Ok(program) = program::open(&case.program, &options, limits.source_bytes())
        {
            // An error is ignored here. Running the case will report it.
            let _ = program.load(&limits);
        }
        folders.take_sought().into_iter().collect()
    }
}

fn files_of(case: &Case) -> [Option<PathBuf>; 4] {
    Kind::ALL.map(|kind| case.find(kind))
}

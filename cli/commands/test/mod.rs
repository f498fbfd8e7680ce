//! `esorun test`.

mod bless;
mod case;
mod diff;
mod expectation;
mod repeat;
mod report;
mod select;
mod sharing;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Context, Result};
use esorun_toolkit::internal::DEFAULT_SEED;
use esorun_toolkit::{Capture, Io, Language};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use self::bless::Blessing;
use self::case::Case;
use self::expectation::{Expectation, Kind, Verdict};
use self::report::{Format, Report};
use crate::options::{DialectArgs, LimitArgs};
use crate::system::input::Input;
use crate::system::search::Found;
use crate::system::status::{Status, as_fault, report};
use crate::system::{clock, console, program};

const MODULE: &str = "a module: it has no main codebox";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Only programs whose path contains this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Stop at the first failure
    #[arg(long, conflicts_with = "bless")]
    fail_fast: bool,
    /// Write expectations from the actual results
    #[arg(long)]
    bless: bool,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Programs to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// A finished run.
struct Run {
    capture: Capture,
    seed: u64,
}

/// A program that has had its turn.
enum Turn {
    Ran(Run),
    /// It was not run, and this is why.
    Settled(Verdict),
}

pub fn main(args: &Args) -> Result<Status> {
    let started = Instant::now();
    let found = select::select(&args.paths, &args.filter, args.dialect.lang)?;
    let languages: Vec<_> = found.iter().filter_map(|found| Language::of(&found.path)).collect();
    args.dialect.must_suit(&languages)?;
    let (cases, blessing) =
        if args.bless { args.bless(&found)? } else { (args.check(&found)?, Blessing::default()) };
    let results = Report { cases, blessed: blessing.changes, time: started.elapsed() };
    console::print_verdict(&results.render(args.format))?;
    Ok(blessing.errors.iter().map(report).fold(Status::success_if(results.holds()), Status::max))
}

impl Args {
    /// `job` for every program, started in order on all threads.
    fn each<T: Send>(
        &self,
        found: &[Found],
        job: impl Fn(usize, &Found) -> T + Sync,
    ) -> Result<Vec<T>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, Into::into));
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}")?;
        let bar = ProgressBar::new(found.len() as u64).with_style(style);
        let mut results: Vec<_> = pool.build().context("cannot start the threads")?.install(|| {
            let results = found
                .iter()
                .enumerate()
                .par_bridge()
                .map(|(index, found)| (index, job(index, found)));
            results.inspect(|_| bar.inc(1)).collect()
        });
        bar.finish_and_clear();
        results.sort_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn check(&self, found: &[Found]) -> Result<Vec<Case>> {
        let last = AtomicUsize::new(usize::MAX);
        let cases = self.each(found, |index, found| {
            let case = (index <= last.load(Relaxed))
                .then(|| self.judge(&found.path, self.take_turn(found)))?;
            if self.fail_fast && matches!(case.verdict, Verdict::Failed { .. }) {
                last.fetch_min(index, Relaxed);
            }
            Some(case)
        })?;
        // Whatever ran past the first failure is dropped, so that timing cannot change the report.
        let cases = cases.into_iter().zip(found).enumerate().map(|(index, (case, found))| {
            let stopped = || {
                Case::new(
                    &found.path,
                    Verdict::Skipped("an earlier program failed (--fail-fast)".into()),
                )
            };
            case.filter(|_| index <= last.load(Relaxed)).unwrap_or_else(stopped)
        });
        Ok(cases.collect())
    }

    fn bless(&self, found: &[Found]) -> Result<(Vec<Case>, Blessing)> {
        let turns = self.each(found, |_, found| self.take_turn(found))?;
        let runs = found.iter().zip(&turns).filter_map(|(found, turn)| match turn {
            Turn::Ran(run) => Some((found.path.as_path(), &run.capture)),
            Turn::Settled(_) => None,
        });
        let mut blessing = bless::bless(runs);
        let cases = found.iter().zip(turns).map(|(found, turn)| {
            let mut case = self.judge(&found.path, turn);
            if let Some(remark) = blessing.remarks.remove(&found.path) {
                case.verdict.remark(&format!("not blessed: {remark}"));
            }
            case
        });
        Ok((cases.collect(), blessing))
    }

    fn take_turn(&self, found: &Found) -> Turn {
        let path = match found.program() {
            Ok(path) => path,
            Err(error) => return Turn::Settled(Verdict::unreadable(&error)),
        };
        match Expectation::exists(path) {
            false if self.is_module(path) => Turn::Settled(Verdict::Skipped(MODULE.into())),
            false if !self.bless => Turn::Settled(Verdict::Skipped(Expectation::missing(path))),
            _ => Turn::Ran(self.run(path)),
        }
    }

    fn is_module(&self, path: &Path) -> bool {
        let limits = self.limits.limits();
        Language::of(path).is_some_and(Language::has_imports)
            && program::open(path, &self.dialect.options(), limits.source_bytes())
                .is_ok_and(|program| program.is_module(&limits))
    }

    fn run(&self, path: &Path) -> Run {
        let limits = self.limits.limits().for_batch();
        let attempt = || -> Result<Run> {
            let program = program::open(path, &self.dialect.options(), limits.source_bytes())?;
            let seed = program.seed().unwrap_or(DEFAULT_SEED);
            let mut input = match Kind::Input.find(path) {
                Some(file) => Input::open(Some(&file))?,
                None => Input::empty(),
            };
            let mut supply = |io: &mut Io| input.supply(io).map_err(as_fault);
            Ok(Run { capture: Capture::of(program, &limits, &clock::now, &mut supply), seed })
        };
        attempt().unwrap_or_else(|error| Run {
            capture: Capture::failed(as_fault(error)),
            seed: DEFAULT_SEED,
        })
    }

    fn judge(&self, path: &Path, turn: Turn) -> Case {
        let Run { capture, seed } = match turn {
            Turn::Ran(run) => run,
            Turn::Settled(verdict) => return Case::new(path, verdict),
        };
        let verdict = match Expectation::of(path) {
            Ok(expectation) => expectation.judge(&capture),
            Err(error) => return Case::new(path, Verdict::unreadable(&error)),
        };
        let repeat = matches!(verdict, Verdict::Failed { .. })
            .then(|| repeat::command(path, seed, &capture, &self.dialect, self.limits.limits()));
        Case { steps: capture.steps, time: capture.time, repeat, ..Case::new(path, verdict) }
    }
}

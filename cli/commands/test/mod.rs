//! `esorun test`.

mod bless;
mod case;
mod diff;
mod expectation;
mod report;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use esorun_toolkit::internal::DEFAULT_SEED;
use esorun_toolkit::{Capture, Io, Language};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use self::case::Case;
use self::expectation::{Expectation, Kind, Verdict};
use self::report::{Format, Report};
use crate::options::{DialectArgs, LimitArgs, limit_arguments};
use crate::system::input::Input;
use crate::system::status::{Status, as_fault};
use crate::system::{clock, console, program, search};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Only programs whose path contains this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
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

pub fn main(args: &Args) -> Result<Status> {
    let started = Instant::now();
    let paths = args.programs()?;
    let (cases, blessed) = if args.bless {
        let runs = args.each(&paths, |_, path| args.run(path))?;
        let blessed = bless::bless(paths.iter().zip(runs.iter().map(|run| &run.capture)))?;
        (paths.iter().zip(runs).map(|(path, run)| args.judge(path, || run)).collect(), blessed)
    } else {
        (args.check(&paths)?, Vec::new())
    };
    let report = Report { cases, blessed, time: started.elapsed() };
    console::print_verdict(&report.render(args.format))?;
    Ok(Status::success_if(report.holds()))
}

impl Args {
    fn programs(&self) -> Result<Vec<PathBuf>> {
        if let Some(missing) = self.paths.iter().find(|path| !path.exists()) {
            bail!("there is no file or folder {}", missing.display());
        }
        let mut paths = search::find(&self.paths, usize::MAX)?;
        paths.retain(|path| {
            self.filter.as_ref().is_none_or(|text| path.to_string_lossy().contains(text))
                && self.dialect.lang.zip(Language::of(path)).is_none_or(|(only, own)| only == own)
        });
        self.dialect
            .must_suit(&paths.iter().filter_map(|path| Language::of(path)).collect::<Vec<_>>())?;
        Ok(paths)
    }

    /// `job` for every path, started in order on all threads.
    fn each<T: Send>(
        &self,
        paths: &[PathBuf],
        job: impl Fn(usize, &Path) -> T + Sync,
    ) -> Result<Vec<T>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, Into::into));
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}")?;
        let bar = ProgressBar::new(paths.len() as u64).with_style(style);
        let mut results: Vec<_> = pool.build().context("cannot start the threads")?.install(|| {
            let results = paths
                .iter()
                .enumerate()
                .par_bridge()
                .map(|(index, path)| (index, job(index, path)));
            results.inspect(|_| bar.inc(1)).collect()
        });
        bar.finish_and_clear();
        results.sort_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn check(&self, paths: &[PathBuf]) -> Result<Vec<Case>> {
        let last = AtomicUsize::new(usize::MAX);
        let cases = self.each(paths, |index, path| {
            let case =
                (index <= last.load(Relaxed)).then(|| self.judge(path, || self.run(path)))?;
            if self.fail_fast && matches!(case.verdict, Verdict::Failed { .. }) {
                last.fetch_min(index, Relaxed);
            }
            Some(case)
        })?;
        // Whatever ran past the first failure is dropped, so that timing cannot change the report.
        let cases = cases.into_iter().zip(paths).enumerate().map(|(index, (case, path))| {
            let stopped = || {
                Case::new(path, Verdict::Skipped("an earlier program failed (--fail-fast)".into()))
            };
            case.filter(|_| index <= last.load(Relaxed)).unwrap_or_else(stopped)
        });
        Ok(cases.collect())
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

    fn judge(&self, path: &Path, run: impl FnOnce() -> Run) -> Case {
        let expectation = match Expectation::of(path) {
            Ok(expectation) if expectation.exists() || self.bless => expectation,
            Ok(_) => return Case::new(path, Verdict::Skipped(Expectation::missing(path))),
            Err(error) => {
                return Case::new(path, Verdict::failed(format!("{error:#}"), String::new()));
            }
        };
        let Run { capture, seed } = run();
        let verdict = expectation.judge(&capture);
        let repeat =
            matches!(verdict, Verdict::Failed { .. }).then(|| self.command(path, seed, &capture));
        Case { steps: capture.steps, time: capture.time, repeat, ..Case::new(path, verdict) }
    }

    fn command(&self, path: &Path, seed: u64, capture: &Capture) -> String {
        let text = |path: &Path| match path.display().to_string() {
            dashed if dashed.starts_with('-') => format!("./{dashed}"),
            plain => plain,
        };
        let mut words = vec!["esorun".into(), "run".into(), "--seed".into(), seed.to_string()];
        words.extend(
            self.dialect.lang.iter().flat_map(|language| ["--lang".into(), language.name().into()]),
        );
        words.extend(
            Language::of(path).into_iter().flat_map(|language| self.dialect.arguments(language)),
        );
        let given = self.limits.limits();
        let limits = if capture.hit_limit() { given.for_batch() } else { given };
        words.extend(limit_arguments(&limits));
        let input = Kind::Input.find(path);
        words.extend(input.iter().flat_map(|input| ["--input".into(), text(input)]));
        words.push(text(path));
        let command = shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default();
        if input.is_none() && capture.read_input { command + " < /dev/null" } else { command }
    }
}

//! Taking all cases in turn, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, anyhow};
use esorun_toolkit::internal::judge::{CaseResult, Skip, Verdict};
use esorun_toolkit::internal::suite::Selected;
use indicatif::ProgressBar;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::args::Args;
use super::bless::Blessing;
use super::run::{self, Attempt};
use super::suites::Suites;
use crate::system::progress;

pub fn check(suites: &Suites<'_>, cases: &[Selected<'_>]) -> Result<Vec<CaseResult>> {
    let args = suites.args;
    let last = AtomicUsize::new(usize::MAX);
    let is_due = |index| index <= last.load(Relaxed);
    let results = each(args, cases, "", |index, selected| {
        if !is_due(index) {
            return Ok(None);
        }
        let result = result_of(run::take(selected, args)?, selected, suites);
        if args.fail_fast && result.verdict.is_failure() {
            last.fetch_min(index, Relaxed);
        }
        Ok(Some(result))
    })?;
    // Whatever ran past the first failure is dropped, so that timing cannot change the report.
    let results = results.into_iter().zip(cases).enumerate().map(|(index, (result, selected))| {
        let stopped =
            || result_of(Attempt::NotRun(Verdict::Skipped(Skip::CutShort)), selected, suites);
        result.filter(|_| is_due(index)).unwrap_or_else(stopped)
    });
    Ok(results.collect())
}

pub fn bless(suites: &Suites<'_>, cases: &[Selected<'_>]) -> Result<(Vec<CaseResult>, Blessing)> {
    let attempts = each(suites.args, cases, "", |_, selected| run::take(selected, suites.args))?;
    let runs = attempts.iter().filter_map(|attempt| match attempt {
        Attempt::Ran(run) => Some(&**run),
        Attempt::NotRun(_) => None,
    });
    let mut blessing = super::bless::bless(runs.collect(), &suites.known_failures);
    let results = cases.iter().zip(attempts).map(|(selected, attempt)| {
        let mut result = result_of(attempt, selected, suites);
        if let Some(remark) = blessing.remarks.remove(&selected.case) {
            result.verdict.note(&format!("not blessed: {remark}"));
        }
        result
    });
    Ok((results.collect(), blessing))
}

/// Judges an attempt, and then applies its rule, `--known-failures` and `--no-skips`.
fn result_of(attempt: Attempt<'_>, selected: &Selected<'_>, suites: &Suites<'_>) -> CaseResult {
    let mut result = match attempt {
        Attempt::Ran(run) => run.judge(),
        Attempt::NotRun(verdict) => CaseResult::not_run(&selected.case, verdict),
    };
    selected.add_rule(&mut result, suites.args.allows_other_readings());
    suites.known_failures.apply_to(&mut result);
    if suites.args.no_skips
        && let Verdict::Skipped(skip) = &result.verdict
        && let Some(reason) = selected.why_untested(skip, suites.args.given())
    {
        result.verdict = Verdict::failed(&format!("{reason} (--no-skips)"));
    }
    result
}

/// `job` for every case, started in order on all threads. An error ends the whole suite. The `label`
/// follows the numbers of the progress bar.
pub fn each<'a, T: Send>(
    args: &Args,
    cases: &'a [Selected<'a>],
    label: &'static str,
    job: impl Fn(usize, &'a Selected<'a>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let threads = args.jobs.map_or(0, Into::into);
    // rayon's message includes its cause, which `context` would print a second time.
    let pool = (rayon::ThreadPoolBuilder::new().num_threads(threads).build())
        .map_err(|error| anyhow!("cannot start the threads: {error}"))?;
    let bar = match args.quiet {
        true => ProgressBar::hidden(),
        false => progress::ticking_bar(cases.len(), label)?,
    };
    let results: Result<Vec<_>> = pool.install(|| {
        let numbered = cases.iter().enumerate().par_bridge();
        let results = numbered.map(|(index, selected)| Ok((index, job(index, selected)?)));
        results.inspect(|_| bar.inc(1)).collect()
    });
    bar.finish_and_clear();
    let mut results = results?;
    results.sort_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

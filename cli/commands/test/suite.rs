//! Taking all cases in turn, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::args::Args;
use super::bless::{self, Blessing};
use super::cases::Catalog;
use super::cases::select::Selected;
use super::judge::verdict::Verdict;
use super::judge::{CaseResult, judge};
use super::run;
use super::run::Attempt;

/// Why `--fail-fast` skips a case.
pub const CUT_SHORT: &str = "an earlier program failed (--fail-fast)";

#[derive(Debug)]
pub struct Suite<'a> {
    pub args: &'a Args,
    pub catalog: &'a Catalog,
}

impl Suite<'_> {
    pub fn check(&self, cases: &[Selected]) -> Result<Vec<CaseResult>> {
        let last = AtomicUsize::new(usize::MAX);
        let is_due = |index| index <= last.load(Relaxed);
        let results = self.each(cases, |index, selected| {
            if !is_due(index) {
                return Ok(None);
            }
            let result = judge(&selected.case, self.attempt(selected)?);
            if self.args.fail_fast && result.verdict.is_failure() {
                last.fetch_min(index, Relaxed);
            }
            Ok(Some(result))
        })?;
        // Whatever ran past the first failure is dropped, so that timing cannot change the report.
        let results =
            results.into_iter().zip(cases).enumerate().map(|(index, (result, selected))| {
                let stopped =
                    || CaseResult::new(&selected.case, Verdict::Skipped(CUT_SHORT.into()));
                result.filter(|_| is_due(index)).unwrap_or_else(stopped)
            });
        Ok(results.collect())
    }

    pub fn bless(&self, cases: &[Selected]) -> Result<(Vec<CaseResult>, Blessing)> {
        let attempts = self.each(cases, |_, selected| self.attempt(selected))?;
        let runs = cases.iter().zip(&attempts).filter_map(|(selected, attempt)| match attempt {
            Attempt::Ran(run) => Some((&selected.case, &**run)),
            Attempt::NotRun(_) => None,
        });
        let mut blessing = bless::bless(runs.collect(), self.catalog);
        let results = cases.iter().zip(attempts).map(|(Selected { case, .. }, attempt)| {
            let mut result = judge(case, attempt);
            if let Some(remark) = blessing.remarks.remove(case) {
                result.verdict.remark(&format!("not blessed: {remark}"));
            }
            result
        });
        Ok((results.collect(), blessing))
    }

    fn attempt(&self, selected: &Selected) -> Result<Attempt> {
        run::take(selected, self.args, self.catalog)
    }

    /// `job` for every case, started in order on all threads. An error ends the whole suite.
    pub fn each<T: Send>(
        &self,
        cases: &[Selected],
        job: impl Fn(usize, &Selected) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let threads = self.args.jobs.map_or(0, Into::into);
        // rayon's message includes its cause, which `context` would print a second time.
        let pool = (rayon::ThreadPoolBuilder::new().num_threads(threads).build())
            .map_err(|error| anyhow!("cannot start the threads: {error}"))?;
        let bar = match self.args.quiet {
            true => ProgressBar::hidden(),
            false => ProgressBar::new(cases.len() as u64),
        };
        bar.set_style(ProgressStyle::with_template("{wide_bar} {pos}/{len}")?);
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
}

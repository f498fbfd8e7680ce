//! Taking all cases in turn, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::args::Args;
use super::bless::{self, Blessing};
use super::cases::catalog::Catalog;
use super::cases::select::Selected;
use super::judge::verdict::Verdict;
use super::judge::{Judged, judge};
use super::run;
use super::run::Turn;

/// Why `--fail-fast` skips a case.
pub const CUT_SHORT: &str = "an earlier program failed (--fail-fast)";

#[derive(Debug)]
pub struct Suite<'a> {
    pub args: &'a Args,
    pub catalog: &'a Catalog,
}

impl Suite<'_> {
    pub fn check(&self, cases: &[Selected]) -> Result<Vec<Judged>> {
        let last = AtomicUsize::new(usize::MAX);
        let is_due = |index| index <= last.load(Relaxed);
        let results = self.each(cases, |index, selected| {
            if !is_due(index) {
                return Ok(None);
            }
            let judged = judge(&selected.case, self.take_turn(selected)?);
            if self.args.fail_fast && judged.verdict.is_failure() {
                last.fetch_min(index, Relaxed);
            }
            Ok(Some(judged))
        })?;
        // Whatever ran past the first failure is dropped, so that timing cannot change the report.
        let results =
            results.into_iter().zip(cases).enumerate().map(|(index, (judged, selected))| {
                let stopped = || Judged::new(&selected.case, Verdict::Skipped(CUT_SHORT.into()));
                judged.filter(|_| is_due(index)).unwrap_or_else(stopped)
            });
        Ok(results.collect())
    }

    pub fn bless(&self, cases: &[Selected]) -> Result<(Vec<Judged>, Blessing)> {
        let turns = self.each(cases, |_, selected| self.take_turn(selected))?;
        let runs = cases.iter().zip(&turns).filter_map(|(selected, turn)| match turn {
            Turn::Ran(run) => Some((&selected.case, &**run)),
            Turn::Settled(_) => None,
        });
        let mut blessing = bless::bless(runs.collect(), self.catalog);
        let results = cases.iter().zip(turns).map(|(Selected { case, .. }, turn)| {
            let mut judged = judge(case, turn);
            if let Some(remark) = blessing.remarks.remove(case) {
                judged.verdict.remark(&format!("not blessed: {remark}"));
            }
            judged
        });
        Ok((results.collect(), blessing))
    }

    fn take_turn(&self, selected: &Selected) -> Result<Turn> {
        run::take(selected, self.args, self.catalog)
    }

    /// `job` for every case, started in order on all threads. An error ends the whole suite.
    fn each<T: Send>(
        &self,
        cases: &[Selected],
        job: impl Fn(usize, &Selected) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let threads = self.args.jobs.map_or(0, Into::into);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let bar = match self.args.quiet {
            true => ProgressBar::hidden(),
            false => ProgressBar::new(cases.len() as u64),
        };
        bar.set_style(ProgressStyle::with_template("{wide_bar} {pos}/{len}")?);
        let results: Result<Vec<_>> = pool.context("cannot start the threads")?.install(|| {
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

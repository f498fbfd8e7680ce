//! Timing programs so that none has an advantage, and saying which times can be told apart.
//!
//! A program's first run warms it up, and its time counts only if there is no other. The timed runs
//! come in rounds, each in a new order, so that no program always follows the same one.

use std::time::Duration;

use esorun_common::engine::Random;
use esorun_common::{Limit, Severity};

use crate::run::capture::Capture;
use crate::run::clock::{Clock, Stopwatch};

/// Unless the user asks for a number of runs, timing stops when the programs of a comparison have
/// together used this much time, or after [`MAX_ROUNDS`].
const BUDGET: Duration = Duration::from_millis(500);
/// The same for each task of a table.
const BUDGET_OF_A_TASK: Duration = Duration::from_millis(50);
const MAX_ROUNDS: usize = 200;
/// A run that takes longer than this is not repeated for the sake of [`Sampling::min_runs`].
const SHORT_RUN: Duration = Duration::from_millis(250);
/// Any time may be off by this fraction of itself. If there was only one run, the second fraction
/// is added.
const UNCERTAINTY: f64 = 0.05;
const UNCERTAINTY_OF_ONE_RUN: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub struct Timing {
    pub median: Duration,
    /// The middle half of the runs lay between these.
    pub low: Duration,
    pub high: Duration,
    pub runs: usize,
    /// 1 for the fastest. Programs whose times cannot be told apart share a rank.
    pub rank: usize,
    /// The smallest median of that rank, which stands for all of them in a chart.
    pub level: Duration,
}

/// How programs are to be timed.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    /// How often after the first run, or `None` for as often as fits the budget.
    pub runs: Option<usize>,
    pub budget: Duration,
    /// The least number of timed runs of a short program. One run in which the host paused may use
    /// up the budget, so this goes before the budget.
    pub min_runs: usize,
    /// The least time that the clock measures well. A shorter run is repeated until it fills that,
    /// and the mean counts as one run.
    pub min_duration: Duration,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { runs: None, budget: BUDGET, min_runs: 0, min_duration: Duration::ZERO }
    }
}

impl Sampling {
    /// For programs whose time is not shown.
    pub fn untimed() -> Self {
        Self { runs: Some(0), ..Self::default() }
    }

    #[must_use]
    pub(super) fn for_table(self) -> Self {
        Self { budget: BUDGET_OF_A_TASK, ..self }
    }
}

/// One program's runs so far.
struct Series {
    times: Vec<Duration>,
    /// What is left of its share of the budget.
    allowance: Duration,
    /// What its last run cost.
    cost: Duration,
    has_timed_out: bool,
}

/// Times the programs that gave the captures `first`. `rerun` runs the one with an index again.
pub fn measure(
    first: &[Capture],
    Sampling { runs, budget, min_runs, min_duration }: Sampling,
    clock: Clock<'_>,
    mut rerun: impl FnMut(usize) -> Capture,
) -> Vec<Timing> {
    let allowance = if runs.is_some() { Duration::MAX } else { budget / first.len().max(1) as u32 };
    let start = |capture: &Capture| Series {
        times: Vec::new(),
        allowance,
        cost: capture.time,
        has_timed_out: has_timed_out(capture),
    };
    let mut all: Vec<_> = first.iter().map(start).collect();
    let mut random = Random::new(0);
    for _ in 0..runs.unwrap_or(MAX_ROUNDS) {
        let can_run = |series: &Series| {
            let is_owed_a_run = series.times.len() < min_runs && series.cost <= SHORT_RUN;
            !series.has_timed_out && (series.cost <= series.allowance || is_owed_a_run)
        };
        let mut waiting: Vec<_> = (0..all.len()).filter(|&index| can_run(&all[index])).collect();
        while !waiting.is_empty() {
            let index = waiting.swap_remove(random.below(waiting.len()));
            let stopwatch = Stopwatch::start(clock);
            let capture = rerun(index);
            let mut total = capture.time;
            let mut repeats = 1;
            while stopwatch.elapsed() < min_duration {
                total += rerun(index).time;
                repeats += 1;
            }
            let series = &mut all[index];
            series.cost = stopwatch.elapsed();
            series.allowance = series.allowance.saturating_sub(series.cost);
            series.has_timed_out = has_timed_out(&capture);
            series.times.push(total / repeats);
        }
    }

    let timing = |(series, first): (Series, &Capture)| {
        Timing::of(if series.times.is_empty() { vec![first.time] } else { series.times })
    };
    let mut timings: Vec<_> = all.into_iter().zip(first).map(timing).collect();
    rank(&mut timings);
    timings
}

fn has_timed_out(capture: &Capture) -> bool {
    capture.error.as_ref().is_some_and(|error| error.severity == Severity::Limit(Limit::Time))
}

impl Timing {
    fn of(mut times: Vec<Duration>) -> Self {
        times.sort();
        let last = times.len() - 1;
        Self {
            median: (times[last / 2] + times[last.div_ceil(2)]) / 2,
            low: times[last / 4],
            high: times[last - last / 4],
            runs: times.len(),
            ..Self::default()
        }
    }

    /// Half the width of the middle half of the runs, as a part of the median. One run has none.
    pub fn spread(&self) -> Option<f64> {
        let has_one = self.runs > 1 && !self.median.is_zero();
        has_one.then(|| (self.high - self.low).div_duration_f64(self.median) / 2.0)
    }

    /// The least and the most that the true time is likely to be.
    fn bounds(&self) -> (Duration, Duration) {
        let uncertainty = UNCERTAINTY + UNCERTAINTY_OF_ONE_RUN / (self.runs as f64).sqrt();
        (self.low.mul_f64(1.0 - uncertainty), self.high.mul_f64(1.0 + uncertainty))
    }
}

/// Ranks the timings. Two share a rank if their [`bounds`](Timing::bounds) overlap, directly or
/// through a chain of others.
fn rank(timings: &mut [Timing]) {
    let mut ascending: Vec<_> = timings.iter_mut().collect();
    ascending.sort_by_key(|timing| timing.bounds());
    let mut rank = 0;
    let mut reach = None;
    for timing in &mut ascending {
        let (least, most) = timing.bounds();
        if reach < Some(least) {
            rank += 1;
        }
        reach = reach.max(Some(most));
        timing.rank = rank;
    }
    for peers in ascending.chunk_by_mut(|a, b| a.rank == b.rank) {
        let level = peers.iter().map(|timing| timing.median).min().unwrap_or_default();
        peers.iter_mut().for_each(|timing| timing.level = level);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// Times programs that take `cost(program, run)` microseconds on a made-up clock. Run 0 is the first.
    fn simulate(
        programs: usize,
        runs: Option<usize>,
        cost: impl Fn(usize, u64) -> u64,
    ) -> (Vec<Timing>, Duration) {
        let now = Cell::new(Duration::ZERO);
        let capture = |program, run| Capture {
            time: Duration::from_micros(cost(program, run)),
            ..Capture::default()
        };
        let first: Vec<_> = (0..programs).map(|program| capture(program, 0)).collect();
        let mut counts = vec![0; programs];
        let timings =
            measure(&first, Sampling { runs, ..Sampling::default() }, &|| now.get(), |program| {
                counts[program] += 1;
                let capture = capture(program, counts[program]);
                now.set(now.get() + capture.time);
                capture
            });
        (timings, now.get())
    }

    fn ranks(timings: &[Timing]) -> Vec<usize> {
        timings.iter().map(|timing| timing.rank).collect()
    }

    #[test]
    fn a_cold_start_and_a_rare_stall_count_for_nothing() {
        let cost = |program, run| if program == 0 && run % 10 == 0 { 500 } else { 100 };
        let (timings, _) = simulate(2, Some(20), cost);
        assert_eq!([timings[0].median, timings[1].median], [Duration::from_micros(100); 2]);
        assert_eq!(ranks(&timings), [1, 1]);
    }

    #[test]
    fn a_coarse_clock_still_tells_short_runs_apart() {
        let now = Cell::new(Duration::ZERO);
        let coarse = || Duration::from_micros(now.get().as_micros() as u64 / 100 * 100);
        let sampling = Sampling {
            runs: Some(5),
            min_duration: Duration::from_millis(2),
            ..Sampling::default()
        };
        let timings = measure(&vec![Capture::default(); 2], sampling, &coarse, |program| {
            let stopwatch = Stopwatch::start(&coarse);
            now.set(now.get() + Duration::from_micros([2, 10][program]));
            Capture { time: stopwatch.elapsed(), ..Capture::default() }
        });
        assert_eq!([timings[0].median, timings[1].median], [2, 10].map(Duration::from_micros));
    }

    #[test]
    fn a_stall_that_uses_up_the_budget_does_not_end_the_timing_of_a_short_program() {
        let lasting = |ms| Capture { time: Duration::from_millis(ms), ..Capture::default() };
        let sampling = Sampling { budget: Duration::ZERO, min_runs: 5, ..Sampling::default() };
        let now = Cell::new(Duration::ZERO);
        let timings = measure(&[lasting(146), lasting(900)], sampling, &|| now.get(), |_| {
            now.set(now.get() + Duration::from_millis(1));
            lasting(1)
        });
        assert_eq!((timings[0].runs, timings[0].median), (5, Duration::from_millis(1)));
        assert_eq!(timings[1].runs, 1);
    }

    #[test]
    fn only_times_that_stand_apart_are_ranked() {
        let steady = |program: usize, _| [300, 100, 104, 200][program];
        let (timings, _) = simulate(4, None, steady);
        assert_eq!(ranks(&timings), [3, 1, 1, 2]);
        assert_eq!(timings[1].level, timings[2].level);

        let noisy = |program: usize, run| [100, 140][program] + 20 * (run % 5);
        assert_eq!(ranks(&simulate(2, None, noisy).0), [1, 1]);
        let once = |program: usize, _| [1_000_000, 1_500_000, 4_000_000][program];
        assert_eq!(ranks(&simulate(3, None, once).0), [1, 1, 2]);
    }

    #[test]
    fn short_runs_are_repeated_within_the_budget_and_long_ones_only_on_demand() {
        let cost = |program: usize, _| [10, 10_000, 2_000_000][program];
        let (timings, spent) = simulate(3, None, cost);
        assert_eq!(timings.iter().map(|timing| timing.runs).collect::<Vec<_>>(), [200, 16, 1]);
        assert!(spent <= BUDGET && timings[2].spread().is_none());
        assert!(simulate(3, Some(3), cost).0.iter().all(|timing| timing.runs == 3));
    }
}

//! Comparing the files.

use esorun_toolkit::Io;
use esorun_toolkit::internal::compare::{
    Comparison, Entry, Measure, NamedProgram, Sampling, Tone, Unreadable,
};
use esorun_toolkit::internal::judge::{Evidence, Failure, Verdict};
use esorun_toolkit::internal::text;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::cases::TestCase;
use crate::cases::judge::{OpenSuite, judge_capture};
use crate::clock;
use crate::hints::for_page;
use crate::times::{self, MIN_RUNS};

/// Ticks of the clock that a timed run must fill.
const TICKS: u32 = 20;

#[derive(Serialize, Tsify)]
pub struct Report {
    verdict: String,
    /// The class that gives the verdict its colour.
    tone: &'static str,
    remarks: Vec<String>,
    charts: Vec<Chart>,
    /// Each different one once. That of the active tab is the first.
    outputs: Vec<Output>,
    /// What the figures mean, and how the times were taken.
    note: String,
}

#[derive(Serialize, Tsify)]
pub struct Chart {
    title: String,
    bars: Vec<Bar>,
}

#[derive(Serialize, Tsify)]
pub struct Bar {
    name: String,
    language: String,
    figure: String,
    /// Its length, from 0 to 1.
    share: f64,
    /// On the same scale, where the middle half of the runs lay, if they differed.
    spread: Option<(f64, f64)>,
}

#[derive(Serialize, Tsify)]
pub struct Output {
    /// The programs that wrote it.
    names: Vec<String>,
    /// `ok`, `error` or `limit`.
    result: String,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array<ArrayBuffer>")]
    bytes: Vec<u8>,
}

/// Runs all files on `input`, apart from blank ones and modules. A case with that input judges the runs.
#[wasm_bindgen]
pub fn compare(suite: Ts<OpenSuite>, input: &[u8]) -> Result<Ts<Report>, JsError> {
    let OpenSuite { mut job, cases } = suite.to_rust()?;
    let active_name = job.file().name.clone();
    let (mut programs, mut modules, mut unreadable) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_unimported_module = false;
    for active in 0..job.files.len() {
        job.active = active;
        let (name, bytes) = (job.file().name.clone(), job.file().code.len());
        match job.program() {
            _ if job.file().is_blank() => {}
            Ok((program, limits)) if program.is_module(&limits) => {
                modules.push(name);
                has_unimported_module |= !job.is_imported();
            }
            Ok((program, limits)) => programs.push(NamedProgram { name, program, limits, bytes }),
            Err(fault) => {
                unreadable.push(Unreadable { name, language: None, cause: for_page(&fault).into() })
            }
        }
    }

    let mut supply = |io: &mut Io| {
        io.give(input);
        io.close();
        Ok(())
    };
    let min_duration = TICKS * clock::resolution();
    let sampling = Sampling { min_runs: MIN_RUNS, min_duration, ..Sampling::default() };
    let comparison = Comparison::run(programs, sampling, &clock::now, &mut supply);
    let mut comparison = Comparison { modules, unreadable, ..comparison };
    judge_by_cases(&mut comparison, &cases, input);

    // With nothing to compare, or with a file that took no part, the verdict is neither good nor bad.
    let Comparison { entries, modules, unreadable, .. } = &comparison;
    let is_all_blank = entries.is_empty() && modules.is_empty() && unreadable.is_empty();
    let tone = match comparison.tone() {
        Tone::Good if has_unimported_module => "faint",
        _ if is_all_blank => "faint",
        tone => tone.name(),
    };
    Ok(report(comparison, &active_name, tone, sampling).into_ts()?)
}

/// A case with options of its own would have made another run, so it judges nothing here.
fn judge_by_cases(comparison: &mut Comparison, cases: &[TestCase], input: &[u8]) {
    for index in 0..comparison.entries.len() {
        let entry = &comparison.entries[index];
        let case = cases.iter().find(|case| {
            (case.program.is_empty() || case.program == entry.name)
                && case.has_expectation()
                && case.args.trim().is_empty()
                && comparison.is_run_of_case(entry, case.input.as_bytes(), input)
        });
        comparison.entries[index].measured_case =
            case.map(|case| judge_capture(&entry.name, case, &entry.capture));
    }
}

fn report(
    mut comparison: Comparison,
    active_name: &str,
    tone: &'static str,
    sampling: Sampling,
) -> Report {
    // The outputs come first, since they tell a limit from an error, and `for_page` does not.
    let outputs = outputs(&comparison.entries, active_name);
    comparison.entries.iter_mut().for_each(reword_for_page);
    let remarks = comparison.remarks_on_unreadable().chain(comparison.remarks());

    let mut measures =
        if outputs.is_empty() { Vec::new() } else { Measure::OF_A_COMPARISON.into() };
    let note_on_times = if comparison.entries.iter().all(times::is_worth_showing) {
        format!(
            "A short run is repeated for {}, and its mean counts. \
             The line on a bar spans the middle half of the runs.",
            text::time(sampling.min_duration)
        )
    } else {
        measures.retain(|&measure| measure != Measure::TIME);
        "The times are left out, since they varied too much from run to run. \
         Press Compare to measure again."
            .into()
    };
    let mut notes = comparison.notes(&measures);
    notes.extend((!measures.is_empty()).then_some(note_on_times));
    Report {
        verdict: comparison.verdict(),
        tone,
        remarks: remarks.map(|remark| format!("{} {}", remark.name, remark.text)).collect(),
        charts: measures.iter().map(|measure| chart(&comparison, measure)).collect(),
        outputs,
        note: notes.join(" "),
    }
}

fn reword_for_page(Entry { capture, measured_case, .. }: &mut Entry) {
    let evidence = match measured_case.as_mut().map(|result| &mut result.verdict) {
        Some(Verdict::Failed(Failure { evidence: Some(Evidence::Error(fault)), .. })) => {
            Some(&mut **fault)
        }
        _ => None,
    };
    let diagnostics =
        capture.warnings.iter_mut().chain(capture.error.as_deref_mut()).chain(evidence);
    diagnostics.for_each(|diagnostic| *diagnostic = for_page(diagnostic));
}

fn chart(comparison: &Comparison, measure: &Measure) -> Chart {
    let bars = comparison.entries.iter().map(|entry| {
        let [low, share, high] = comparison.shares_with_spread(measure, entry);
        Bar {
            name: entry.label(),
            language: entry.language().name().into(),
            figure: (measure.text)(entry),
            share,
            spread: (low < high).then_some((low, high)),
        }
    });
    Chart { title: measure.title.into(), bars: bars.collect() }
}

fn outputs(entries: &[Entry], active_name: &str) -> Vec<Output> {
    let mut entries: Vec<_> = entries.iter().collect();
    entries.sort_by_key(|entry| entry.name != active_name);
    let mut outputs: Vec<Output> = Vec::new();
    for entry in entries {
        let (result, bytes) = (entry.result(), &entry.capture.output);
        match outputs.iter_mut().find(|output| output.result == result && output.bytes == *bytes) {
            Some(same) => same.names.push(entry.label()),
            None => outputs.push(Output {
                names: vec![entry.label()],
                result: result.into(),
                bytes: bytes.clone(),
            }),
        }
    }
    outputs
}

//! Comparing the files.

use esorun_toolkit::Io;
use esorun_toolkit::internal::suite::Skip;
use esorun_toolkit::internal::{
    Comparison, Entry, MEASURES, NamedProgram, Sampling, message, text, visible,
};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::clock;
use crate::hints::for_page;
use crate::job::Job;
use crate::message::show_output;

/// Ticks of the clock that a timed run must fill.
const TICKS: u32 = 20;
/// Bytes shown of the start of each output.
const SHOWN_OUTPUT: usize = 16 << 10;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    verdict: String,
    /// Whether all ended well, with one output.
    holds: bool,
    /// Whether it skipped a module that no program imports.
    has_unimported_module: bool,
    remarks: Vec<String>,
    charts: Vec<Chart>,
    outputs: Vec<Output>,
    /// How the times were taken.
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
    name: String,
    /// `ok`, `error` or `limit`.
    result: String,
    text: String,
}

/// Runs all files on `input`, apart from blank ones and modules.
#[wasm_bindgen]
pub fn compare(job: Ts<Job>, input: &[u8]) -> Result<Ts<Report>, JsError> {
    let mut job = job.to_rust()?;
    let mut skipped = Vec::new();
    let mut has_unimported_module = false;
    let mut programs = Vec::new();
    let mut remarks = Vec::new();
    for active in 0..job.files.len() {
        job.active = active;
        let file = job.file();
        match job.program() {
            _ if file.is_blank() => {}
            Ok((program, limits)) if program.is_module(&limits) => {
                skipped.push(format!("{} skipped: {}", visible(&file.name), Skip::Module));
                has_unimported_module |= !job.is_imported();
            }
            Ok((program, limits)) => {
                let bytes = file.code.len();
                programs.push(NamedProgram { name: file.name.clone(), program, limits, bytes });
            }
            Err(fault) => {
                remarks.push(format!("left out: {}", message::summary(&for_page(&fault))))
            }
        }
    }
    let mut report = match programs.is_empty() {
        true => Report {
            verdict: "There is no program to compare.".into(),
            remarks,
            ..Report::default()
        },
        false => report(programs, input, remarks),
    };
    report.remarks.extend(skipped);
    Ok(Report { has_unimported_module, ..report }.into_ts()?)
}

/// `remarks` starts with one for each file that is left out.
fn report(programs: Vec<NamedProgram>, input: &[u8], mut remarks: Vec<String>) -> Report {
    let min_duration = TICKS * clock::resolution();
    let mut supply = |io: &mut Io| {
        io.give(input);
        io.close();
        Ok(())
    };
    let sampling = Sampling { runs: None, min_duration };
    let mut comparison = Comparison::run(programs, sampling, &clock::now, &mut supply);
    comparison.left_out = remarks.len();
    // The outputs come first, since they tell a limit from an error, and `for_page` does not.
    let outputs = comparison.entries.iter().map(output).collect();
    for Entry { capture, .. } in &mut comparison.entries {
        let diagnostics = capture.warnings.iter_mut().chain(capture.error.as_deref_mut());
        diagnostics.for_each(|diagnostic| *diagnostic = for_page(diagnostic));
    }
    remarks.extend(comparison.remarks().iter().map(|(label, line)| format!("{label} {line}")));

    let charts = MEASURES.iter().map(|measure| {
        let bars = comparison.entries.iter().map(|entry| {
            let [low, share, high] = comparison.shares_with_spread(measure, entry);
            Bar {
                name: entry.label(),
                language: entry.language.name().into(),
                figure: (measure.text)(entry),
                share,
                spread: (low < high).then_some((low, high)),
            }
        });
        Chart { title: measure.title.into(), bars: bars.collect() }
    });
    let method = format!(
        "A short run is repeated for {}, and its mean counts. \
         The line on a bar spans the middle half of the runs.",
        text::time(min_duration)
    );
    Report {
        verdict: comparison.verdict(),
        holds: comparison.holds(),
        has_unimported_module: false,
        remarks,
        charts: charts.collect(),
        outputs,
        note: format!("{} {method}", comparison.note_on_times()),
    }
}

fn output(entry: &Entry) -> Output {
    let all = &entry.capture.output;
    let (shown, rest) = all.split_at(all.len().min(SHOWN_OUTPUT));
    let mut text = show_output(shown);
    if !rest.is_empty() {
        text += &format!("\n… and {}", text::count(rest.len(), "more byte"));
    }
    Output { name: entry.label(), result: entry.result().into(), text }
}

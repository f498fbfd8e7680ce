//! The conformance suite on each stepper alone. `tests/cli/conformance.rs` runs it as users do.

use std::collections::HashSet;
use std::path::Path;

use esorun_common::{Diagnostic, Io, Machine, Outcome};
use esorun_toolkit::internal::judge::Trial;
use esorun_toolkit::internal::suite::{BuiltIn, Filter, Suite};
use esorun_toolkit::{Capture, Language};

use crate::harness::Plan;
use crate::operators::own_steps;

fn suite() -> Suite {
    BuiltIn::among(BuiltIn::suites(), "conformance").unwrap().suite_in(Path::new(""))
}

/// The machine of a case, with neither native code nor an inner loop.
fn stepper_for(trial: &Trial<'_>) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
    let mut limits = trial.arguments.limits();
    limits.no_jit = true;
    let mut machine = trial.suite.open(&trial.case.program, &trial.arguments)?.load(&limits)?;
    machine.core_mut().uses_inner_loop = false;
    Ok(machine)
}

fn input_of(trial: &Trial<'_>) -> Vec<u8> {
    trial.input.as_ref().map_or(Vec::new(), |file| trial.suite.read(file, usize::MAX).unwrap())
}

/// Buffers that hold all the input of a case.
fn io_for(trial: &Trial<'_>) -> Io {
    let mut io = Io::default();
    io.give(&input_of(trial));
    io.close();
    io
}

#[test]
fn every_case_passes_on_the_stepper_alone_in_any_budgets() {
    let suite = suite();
    let cases = suite.select(Filter::default());
    assert!(cases.len() > 800);
    for selected in cases {
        let trial = selected.trial(&Default::default()).unwrap();
        for budgets in [&[u64::MAX][..], &[1]] {
            let mut capture = Capture::default();
            match stepper_for(&trial) {
                Err(fault) => capture.error = Some(fault),
                Ok(mut machine) => {
                    let plan = Plan { input: &input_of(&trial), budgets, ..Plan::default() };
                    let record = plan.run(&mut machine);
                    capture.output = record.output;
                    capture.error = match record.outcome {
                        Outcome::Finished => None,
                        Outcome::Failed(fault) => Some(fault),
                        _ => panic!("{} does not end", trial.case.name()),
                    };
                }
            }
            let result = trial.judge(&capture, false);
            assert_eq!(result.verdict.status(), "passed", "{result:#?}");
        }
    }
}

/// The summary of each step that a case takes in its own text, as opposed to a library's.
fn summaries_of_steps(trial: &Trial<'_>) -> Vec<String> {
    let Ok(machine) = stepper_for(trial) else { return Vec::new() };
    own_steps(machine, io_for(trial), u64::MAX).into_iter().map(|(summary, _)| summary).collect()
}

/// An operator is told by its summary, since two Merthese modules may share a name.
#[test]
fn every_operator_is_run_unless_its_output_is_random() {
    let suite = suite();
    let mut missed = Vec::new();
    for language in Language::all() {
        let cases = suite.select(Filter { language: Some(language), ..Filter::default() });
        let trials = cases.iter().map(|selected| selected.trial(&Default::default()).unwrap());
        let run: HashSet<_> = trials.flat_map(|trial| summaries_of_steps(&trial)).collect();
        let operators = language.operators().into_iter();
        missed.extend(operators.filter(|it| !run.contains(it.summary)).map(|it| it.name));
    }
    // Merthese's two `t` and tev's `e` are random. A step of Mirth says which of its two meanings a
    // letter has, so it never gives the table's summary.
    assert_eq!(
        missed,
        ["t", "t", "e", "a-z"],
        "add cases for the others to toolkit/src/conformance/"
    );
}

#[test]
fn a_merthese_case_has_one_result_whatever_the_seed() {
    let suite = suite();
    let language = Language::named("merthese").ok();
    for selected in suite.select(Filter { language, ..Filter::default() }) {
        let trial = selected.trial(&Default::default()).unwrap();
        let program = suite.open(&trial.case.program, &trial.arguments).unwrap();
        let results: HashSet<_> = (0..100)
            .map(|seed| {
                let program = program.clone().with_seed(seed);
                let plan = Plan { input: &input_of(&trial), ..Plan::default() };
                let record = plan.run(&mut program.load(&Default::default()).unwrap());
                (record.output, record.outcome == Outcome::Finished)
            })
            .collect();
        assert_eq!(results.len(), 1, "{}", trial.case.name());
    }
}

#[test]
fn no_case_needs_great_depth_or_speed() {
    let suite = suite();
    for selected in suite.select(Filter::default()) {
        let trial = selected.trial(&Default::default()).unwrap();
        let Ok(mut machine) = stepper_for(&trial) else { continue };
        let mut io = io_for(&trial);
        while machine.run(&mut io, 1) == Outcome::Paused {
            assert!(machine.depth() < 100 && machine.steps() < 100_000, "{}", trial.case.name());
            io.drain(|_| {});
        }
    }
}

//! The compiler's own tests, which need none of the real languages.

use esorun_common::{Jit, Machine, Outcome};

use crate::machine::Toy;
use crate::{SUM, run};

/// Runs `code` in each mode, whole and in pieces. All must agree with the stepper alone. Returns the
/// output, the outcome, and the least percentage of native steps when all is compiled at once.
fn run_every_way(code: &str) -> (String, Outcome, u64) {
    let observe = |jit, budget| {
        let mut toy = Toy::new(code, jit);
        let ended = run(&mut toy, budget);
        ((ended, toy.steps(), toy.next, toy.stacks(80)), 100 * toy.native_steps() / toy.steps())
    };
    let (expected, _) = observe(Jit::Never, u64::MAX);
    let mut least_native = 100;
    for budget in [u64::MAX, 4999] {
        assert_eq!(observe(Jit::WhenHot, budget).0, expected, "{code}");
        let (actual, native) = observe(Jit::AtOnce, budget);
        assert_eq!(actual, expected, "{code}");
        least_native = least_native.min(native);
    }
    let ((output, outcome), ..) = expected;
    (output, outcome, least_native)
}

#[track_caller]
fn assert_fails(outcome: Outcome, message: &str) {
    assert!(matches!(&outcome, Outcome::Failed(fault) if fault.message == message), "{outcome:?}");
}

#[test]
fn a_hot_loop_is_compiled_and_keeps_its_values_in_registers() {
    let mut toy = Toy::new(SUM, Jit::WhenHot);
    let turns = 9_u64.pow(7);
    let sum = turns * (turns + 1) / 2;
    assert_eq!(run(&mut toy, u64::MAX), (format!("{sum} "), Outcome::Finished));
    assert!(toy.native_steps() > toy.steps() / 100 * 95, "{}", toy.dump_jit());
    let dump = toy.dump_jit();
    let mut compiled = dump.split("\n\n").filter(|block| block.contains("in region"));
    assert!(compiled.all(|block| !block.contains("data[top")), "{dump}");
}

#[test]
fn native_code_writes_what_the_stepper_writes() {
    let (output, outcome, native) = run_every_way("99*9*9*9* [:.1-:]");
    let expected: String = (1..=9_u32.pow(5)).rev().map(|n| format!("{n} ")).collect();
    assert!(output == expected && outcome == Outcome::Finished && native > 90, "{native}%");
}

#[test]
fn a_stack_grows_and_runs_out_under_native_code() {
    let (_, outcome, native) = run_every_way("99*9*9*9* [:1-:] [+1]");
    assert_fails(outcome, "too few values");
    assert!(native > 90, "{native}%");
}

#[test]
fn a_guard_that_fails_leaves_the_error_to_the_stepper() {
    let (_, outcome, native) = run_every_way("0 99*9*9*9* [1- ~^7~/+~ 1]");
    assert_fails(outcome, "division by zero");
    assert!(native > 90, "{native}%");
}

#[test]
fn the_stepper_sees_the_values_that_native_code_held_in_registers() {
    let (output, _, native) = run_every_way("0 99*9*9* [~2+~ #. 1-:]");
    let expected: String = (0..6561).map(|turn| format!("{} ", 6561 + 2 + turn)).collect();
    assert!(output == expected && native > 50, "{native}%: {output:.40}");
}

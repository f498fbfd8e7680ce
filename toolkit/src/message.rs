//! What every front end says about a diagnostic or a machine, as plain text that is safe to show.

use esorun_common::engine::{quoted, visible};
use esorun_common::{Caller, Diagnostic, Machine, Severity};

use crate::options::table::limit_option;
use crate::text::count;

const SHOWN_WARNINGS: usize = 10;

pub fn hint(diagnostic: &Diagnostic) -> Option<String> {
    let own = diagnostic.hint.as_deref().map(visible);
    let Severity::Limit(limit) = diagnostic.severity else { return own.map(Into::into) };
    let option = format!("{} sets this limit", limit_option(limit));
    Some(own.map_or(option.clone(), |own| format!("{option}; {own}")))
}

pub fn severity(diagnostic: &Diagnostic) -> &'static str {
    if diagnostic.severity == Severity::Warning { "warning" } else { "error" }
}

/// How the program got to the place of a diagnostic, from the inside out.
pub fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let inside = diagnostic
        .inside
        .iter()
        .map(|inside| format!("it happened in a bundled library, at {inside}"));
    let calls = diagnostic.calls.iter().map(|Caller { name, place, times, .. }| {
        let times = if *times > 1 { format!(", {times} levels deep") } else { String::new() };
        format!("in {}, called at {place}{times}", visible(&quoted(name)))
    });
    let more = (diagnostic.more_calls > 0)
        .then(|| format!("and in {}", count(diagnostic.more_calls, "more call")));
    inside.chain(calls).chain(more).collect()
}

/// One line: the position, the cause and the hint.
pub fn summary(diagnostic: &Diagnostic) -> String {
    with_hint(diagnostic.to_string(), diagnostic)
}

/// `text`, followed by the hint of `diagnostic` if it has one.
pub fn with_hint(text: String, diagnostic: &Diagnostic) -> String {
    match hint(diagnostic) {
        Some(hint) => format!("{text}; {hint}"),
        None => text,
    }
}

/// Those of a run's warnings that a report shows. The others are only counted.
pub fn shown_warnings(all: &[Diagnostic]) -> &[Diagnostic] {
    &all[..all.len().min(SHOWN_WARNINGS)]
}

/// A line for each of the warnings that are `shown`, and one for the rest of the `total`.
pub fn warning_lines(shown: &[Diagnostic], total: usize) -> Vec<String> {
    let lines = shown.iter().map(|warning| format!("warning: {}", summary(warning)));
    let rest = total.saturating_sub(shown.len());
    lines.chain((rest > 0).then(|| format!("… and {}", count(rest, "more warning")))).collect()
}

/// The main stack in about `width` characters, as `--stack` and the REPL show it.
pub fn stack_line(machine: &dyn Machine, width: usize) -> String {
    match machine.stacks(width).first().filter(|stack| !stack.text.is_empty()) {
        Some(stack) => format!("=> {}", visible(&stack.text)),
        None => "=>".into(),
    }
}

/// A velocity, after an arrow that points its way.
pub fn heading((right, down): (i64, i64)) -> String {
    let arrows = [["↖", "↑", "↗"], ["←", "·", "→"], ["↙", "↓", "↘"]];
    let arrow = arrows[(down.signum() + 1) as usize][(right.signum() + 1) as usize];
    format!("{arrow} ({right}, {down})")
}

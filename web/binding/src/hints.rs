//! Hints for a visitor, who has tabs, checkboxes and buttons, but no command line.

use esorun_toolkit::internal::editor::Fix;
use esorun_toolkit::internal::message::Advice;
use esorun_toolkit::internal::text;
use esorun_toolkit::internal::text::quoted;
use esorun_toolkit::{Diagnostic, Limit, Severity};

use crate::limits::limits;

pub const FASTER: &str = "the esorun binary is much faster than this page, and may finish in time";

/// `diagnostic`, with a hint that speaks of the page where it spoke of the command line.
pub fn for_page(diagnostic: &Diagnostic) -> Diagnostic {
    let mut reworded = diagnostic.clone();
    let own = diagnostic.hint.as_deref();
    let hint = match (diagnostic.severity, diagnostic.advice, &diagnostic.fix) {
        (Severity::Limit(limit), _, _) => {
            // To the hint of a limit, the toolkit adds the command line's option for it. It adds
            // nothing to that of an error.
            reworded.severity = Severity::Error;
            joined(own, &about_limit(limit))
        }
        (_, Some(advice), _) => in_words(advice, diagnostic),
        (_, None, Some(Fix::AddOption(switch))) => joined(own, &turn_on(label_of(switch))),
        (_, None, _) => return reworded,
    };
    reworded.hint = Some(hint);
    reworded
}

fn in_words(advice: Advice, diagnostic: &Diagnostic) -> String {
    match advice {
        Advice::LoadPrelude => turn_on("prelude"),
        Advice::TurnOnDirectives => turn_on("imdb"),
        Advice::Format => "Mend pads the rows and redraws the borders".into(),
        Advice::PlacesOfModules => {
            // The error marks the name between the braces.
            let name = diagnostic.place.as_ref().map_or("NAME", |place| &place.marked);
            let tab = quoted(&format!("{name}.merry"));
            format!("it needs a tab called {tab}; arrows, stdlib, number and shmove are built in")
        }
    }
}

fn turn_on(label: &str) -> String {
    format!("turn on {label} under Options")
}

/// The short name of a switch: `prelude` for `--prelude`, `kerm` for `--extend=kerm`.
pub fn label_of(switch: &str) -> &str {
    switch.rsplit(['-', '=']).next().unwrap_or(switch)
}

fn about_limit(limit: Limit) -> String {
    let limits = limits();
    let allowed = match limit {
        Limit::Memory => text::bytes(limits.memory_bytes()),
        Limit::Output => text::bytes(limits.max_output.unwrap_or_default() as usize),
        Limit::Source => text::bytes(limits.source_bytes()),
        Limit::Time => {
            let seconds = limits.timeout.unwrap_or_default().as_secs();
            return format!(
                "Compare and Test give each run {seconds} s, and Run has no time limit; {FASTER}"
            );
        }
        _ => return "the playground cannot raise this limit".into(),
    };
    format!("the playground allows {allowed}")
}

fn joined(first: Option<&str>, second: &str) -> String {
    first.map_or(second.into(), |first| format!("{first}; {second}"))
}

//! Finding faults without running.
//!
//! A quote may be text, so it counts as code only where it plainly is: right before `!`, `_` or
//! `?`, or as the definition of a letter that code then uses.

use std::collections::HashMap;

use esorun_common::{Diagnostic, Settings, Source};

use crate::machine::Mirth;
use crate::operator::{Action, not_an_operator};
use crate::parse::{bracket_errors, parse};
use crate::quote::{Cell, QUOTE};

/// Findings reported before the rest are dropped.
const MAX_FINDINGS: usize = 1000;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, settings: &Settings) -> Vec<Diagnostic> {
    let mut machine = Mirth::new(settings);
    let (base, source) = match machine.core.add_source(source) {
        Ok(added) => added,
        Err(error) => return vec![*error],
    };
    let mut findings = std::mem::take(&mut machine.core.pending);
    match parse(base, &source, &mut machine.arena) {
        Err(_) => findings.extend(bracket_errors(&source).take(MAX_FINDINGS).map(|error| *error)),
        Ok(program) => findings.extend(non_operators(&machine, program).into_iter().map(|cell| {
            let sources = &machine.core.sources;
            *not_an_operator(cell.head.payload)
                .at(sources.place(sources.character(cell.origin as usize)))
        })),
    }
    findings
}

/// The punctuation in code that is no operator.
fn non_operators(machine: &Mirth, program: usize) -> Vec<Cell> {
    let action = |cell: &Cell| (cell.head.kind != QUOTE).then(|| Action::of(cell.head.payload));
    let mut found = Vec::new();
    let mut waiting = vec![program];
    // The latest definition of each letter, until code is seen to use it.
    let mut unused: HashMap<i64, usize> = HashMap::new();
    while let Some(quote) = waiting.pop() {
        // The two elements before this one, where they are quotes.
        let mut before = [None, None];
        for cell in machine.arena.elements(quote).filter(|cell| action(cell) != Some(Action::Blank))
        {
            match (action(&cell), before) {
                (Some(Action::Unknown), _) if found.len() < MAX_FINDINGS => found.push(cell),
                (Some(Action::Do | Action::Dip | Action::DoIf), [_, Some(code)]) => {
                    waiting.push(code)
                }
                (Some(Action::Define), [Some(body), Some(name)]) => {
                    unused.extend(machine.letter_in(name).map(|letter| (letter, body)));
                }
                (Some(Action::Letter), _) => waiting.extend(unused.remove(&cell.head.payload)),
                _ => {}
            }
            before = [before[1], cell.head.as_quote()];
        }
    }
    found
}

//! Finding faults without running.
//!
//! A quote may be text, so it counts as code only where it is sure to be: right before `!`, `_` or
//! `?`, or as the definition of a letter that code then uses.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use esorun_common::engine::{Fault, Fix};
use esorun_common::{Diagnostic, Settings, Source};

use crate::lexer::{Token, tokens};
use crate::machine::{Mirth, Options};
use crate::operator::{Action, character, not_an_operator};
use crate::parse::{bracket_errors, parse};
use crate::quote::{Cell, QUOTE};

/// The most findings that are reported.
const MAX_FINDINGS: usize = 1000;
/// The prelude's operators that take a quote from the top of the stack.
pub const COMBINATORS: &str = "IWTRMFL";
/// Operators that can use a letter as a value. So in `[ab]T:` the `T` may be meant as a letter, and
/// not as the prelude's combinator.
const TAKE_A_LETTER: &str = ":;+\\";

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, settings: &Settings) -> Vec<Diagnostic> {
    // The caller may load the prelude later, so a letter of the prelude is not reported as
    // undefined.
    check_with(source, &Options { prelude: true }, settings)
}

/// The same, for a program that is loaded with `options`.
pub fn check_with(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut machine = Mirth::new(settings);
    let (base, source) = match machine.core.add_source(source) {
        Ok(added) => added,
        Err(error) => return vec![*error],
    };
    let mut findings = std::mem::take(&mut machine.core.pending);
    match parse(base, &source, &mut machine.arena) {
        Err(_) => findings.extend(bracket_errors(&source).take(MAX_FINDINGS).map(|error| *error)),
        Ok(program) => {
            let code = code(&machine, program);
            let mut faults = non_operators(&code);
            if !options.prelude {
                faults.extend(missed_combinators(&source, &code));
            }
            let sources = &machine.core.sources;
            let placed = faults.into_iter().take(MAX_FINDINGS).map(|(fault, cell)| {
                *fault.at(sources.place(sources.character(cell.origin as usize)))
            });
            findings.extend(placed);
        }
    }
    findings
}

fn action(cell: &Cell) -> Option<Action> {
    (cell.head.kind != QUOTE).then(|| Action::of(cell.head.payload))
}

/// The elements of each quote that is sure to be code, without blanks.
fn code(machine: &Mirth, program: usize) -> Vec<Vec<Cell>> {
    let mut found = Vec::new();
    let mut waiting = vec![program];
    // The latest definition of each letter, until code is seen to use it.
    let mut unused: HashMap<i64, usize> = HashMap::new();
    while let Some(quote) = waiting.pop() {
        let elements = machine.arena.elements(quote);
        let cells: Vec<_> = elements.filter(|cell| action(cell) != Some(Action::Blank)).collect();
        // The two elements before this one, where they are quotes.
        let mut before = [None, None];
        for cell in &cells {
            match (action(cell), before) {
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
        found.push(cells);
    }
    found
}

/// The punctuation in code that is no operator.
fn non_operators(code: &[Vec<Cell>]) -> Vec<(Fault, Cell)> {
    let unknown = code.iter().flatten().filter(|cell| action(cell) == Some(Action::Unknown));
    unknown.take(MAX_FINDINGS).map(|&cell| (not_an_operator(cell.head.payload), cell)).collect()
}

/// Each `X` for which the source has `[X]`.
fn characters_alone_in_quotes(source: &Source) -> HashSet<char> {
    let mut found = HashSet::new();
    let mut before = [Token::Close; 2];
    for (_, token) in tokens(source) {
        if let ([Token::Open, Token::Character(character)], Token::Close) = (before, token) {
            found.insert(character);
        }
        before = [before[1], token];
    }
    found
}

/// The letters that follow a quote as the prelude's combinators do, and that nothing defines.
fn missed_combinators(source: &Source, code: &[Vec<Cell>]) -> Vec<(Fault, Cell)> {
    let character = |cell: &Cell| action(cell).and(character(cell.head.payload));
    // Any `[X]` may be the name in a definition.
    let named = LazyCell::new(|| characters_alone_in_quotes(source));
    let mut found = Vec::new();
    for cells in code {
        for (index, pair) in cells.windows(2).enumerate() {
            let [before, cell] = [pair[0], pair[1]];
            let after = cells.get(index + 2).and_then(character);
            if let Some(letter) = character(&cell).filter(|&letter| COMBINATORS.contains(letter))
                && before.head.kind == QUOTE
                && !after.is_some_and(|operator| TAKE_A_LETTER.contains(operator))
                && !named.contains(&letter)
                && found.len() < MAX_FINDINGS
            {
                let message = format!("`{letter}` is not defined, so it only pushes its letter");
                let warning = Diagnostic::warning(message).hint("--prelude defines it");
                found.push((warning.with_fix(Fix::AddOption("--prelude")), cell));
            }
        }
    }
    found
}

//! From source text to a quote.

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Place, Source};
use logos::Logos;

use crate::quote::{Arena, CHARACTER, Cell, MAX_CELLS, Value};

#[derive(Logos, PartialEq)]
enum Token {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[regex(r"[^\[\]]+")]
    Text,
}

/// Each token of the program with its offset and its text.
fn tokens(source: &Source) -> impl Iterator<Item = (Token, usize, &str)> {
    let start = source.start();
    let text = &source.text()[source.start()..];
    let tokens = Token::lexer(text).spanned();
    tokens.filter_map(move |(token, range)| Some((token.ok()?, start + range.start, &text[range])))
}

/// The offsets of every `]` that closes nothing, and of every `[` that is not closed.
fn unmatched(source: &Source) -> (Vec<u32>, Vec<u32>) {
    let mut stray = Vec::new();
    let mut open = Vec::new();
    for (token, offset, _) in tokens(source) {
        match token {
            Token::Open => open.push(offset as u32),
            Token::Close if open.pop().is_none() => stray.push(offset as u32),
            _ => {}
        }
    }
    (stray, open)
}

/// Whether `source` has no open quote, so that a REPL need not wait for more lines.
pub fn is_complete(source: &Source) -> bool {
    let (stray, open) = unmatched(source);
    open.is_empty() || !stray.is_empty()
}

pub fn bracket_errors(source: &Source) -> impl Iterator<Item = Fault> {
    let (stray, open) = unmatched(source);
    let stray = stray.into_iter().map(|offset| (offset as usize, "this `]` closes no quote"));
    let open = open.into_iter().map(|offset| (offset as usize, "this `[` is never closed"));
    let error =
        |(offset, message)| Diagnostic::error(message).at(Place::new(source, offset..offset + 1));
    stray.chain(open).map(error)
}

/// Appends the program to the arena as fixed cells, in source order, and returns it.
pub fn parse(base: usize, source: &Source, arena: &mut Arena) -> Result<usize, Fault> {
    if let Some(error) = bracket_errors(source).next() {
        return Err(error);
    }
    let count = source.text().chars().filter(|&c| c != ']').count();
    arena.cells.truncate(arena.used());
    if arena.used() + count > MAX_CELLS || arena.cells.try_reserve_exact(count).is_err() {
        return Err(Memory::refused().at(Place::new(source, 0..0)));
    }

    // Cell 0 stands in as the owner of the whole program until its first cell is known.
    let mut owners = vec![0];
    let mut previous = None;
    for (token, offset, text) in tokens(source) {
        if token == Token::Close {
            previous = owners.pop().map(|owner: u32| owner as usize);
            continue;
        }
        for (at, character) in text.char_indices() {
            let index = arena.cells.len();
            match (previous, owners[owners.len() - 1] as usize) {
                (Some(previous), _) => {
                    arena.set(previous, Cell { tail: index, ..arena.get(previous) })
                }
                (None, owner) => {
                    arena.set(owner, Cell { head: Value::quote(index), ..arena.get(owner) })
                }
            }
            let mut head = Value { payload: character as i64, kind: CHARACTER };
            previous = Some(index);
            if token == Token::Open {
                head = Value::quote(0);
                previous = None;
                owners.push(index as u32);
            }
            arena.cells.push([0; 2]);
            arena.set(index, Cell { head, tail: 0, origin: (base + offset + at) as u32 });
        }
    }
    arena.fixed = arena.cells.len();
    let first = arena.get(0).head.as_quote().unwrap_or(0);
    arena.set_used(arena.fixed);
    Ok(first)
}

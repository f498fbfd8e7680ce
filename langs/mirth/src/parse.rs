//! From source text to a quote.

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Place, Source};

use crate::lexer::{Token, tokens};
use crate::quote::{Arena, CHARACTER, Cell, MAX_CELLS, Value};

/// What matching the brackets of a source finds.
#[derive(Default)]
struct Brackets {
    /// The offset of each `]` that closes nothing.
    stray: Vec<u32>,
    /// The offset of each `[` that is never closed.
    open: Vec<u32>,
    /// How many elements all the quotes have together. Each token is one, apart from `]`.
    elements: usize,
}

impl Brackets {
    fn of(source: &Source) -> Self {
        let mut brackets = Self::default();
        for (offset, token) in tokens(source) {
            match token {
                Token::Open => brackets.open.push(offset as u32),
                Token::Close if brackets.open.pop().is_none() => brackets.stray.push(offset as u32),
                _ => {}
            }
            brackets.elements += usize::from(token != Token::Close);
        }
        brackets
    }

    fn errors(self, source: &Source) -> impl Iterator<Item = Fault> {
        let stray = self.stray.into_iter().map(|offset| (offset, "this `]` closes no quote"));
        let open = self.open.into_iter().map(|offset| (offset, "this `[` is never closed"));
        stray.chain(open).map(|(offset, message)| {
            let offset = offset as usize;
            Diagnostic::error(message).at(Place::new(source, offset..offset + 1))
        })
    }
}

/// Whether `source` has no open quote, so that a REPL need not wait for more lines.
pub fn is_complete(source: &Source) -> bool {
    let Brackets { stray, open, .. } = Brackets::of(source);
    // No later line could put a stray `]` right, so its error is shown at once.
    open.is_empty() || !stray.is_empty()
}

pub fn bracket_errors(source: &Source) -> impl Iterator<Item = Fault> {
    Brackets::of(source).errors(source)
}

/// Appends the program to the arena as fixed cells, in source order, and returns it as a quote.
pub fn parse(base: usize, source: &Source, arena: &mut Arena) -> Result<usize, Fault> {
    let brackets = Brackets::of(source);
    let count = brackets.elements;
    if let Some(error) = brackets.errors(source).next() {
        return Err(error);
    }
    arena.cells.truncate(arena.used());
    if arena.used() + count > MAX_CELLS || arena.cells.try_reserve_exact(count).is_err() {
        return Err(Memory::refused().at(Place::new(source, 0..0)));
    }

    // For each open quote, the cell that holds it as an element. The whole program is an element of
    // nothing, so cell 0 is borrowed for that, and restored at the end by `set_used`.
    let mut owners = vec![0];
    // The last cell of the innermost open quote, if it has one yet.
    let mut previous = None;
    for (offset, token) in tokens(source) {
        let head = match token {
            Token::Close => {
                previous = owners.pop().map(|owner: u32| owner as usize);
                continue;
            }
            Token::Open => Value::quote(0),
            Token::Blank(character) | Token::Character(character) => {
                Value { payload: character as i64, kind: CHARACTER }
            }
        };
        let index = arena.cells.len();
        match previous {
            Some(previous) => arena.set(previous, Cell { tail: index, ..arena.get(previous) }),
            None => {
                let owner = owners[owners.len() - 1] as usize;
                arena.set(owner, Cell { head: Value::quote(index), ..arena.get(owner) });
            }
        }
        if token == Token::Open {
            owners.push(index as u32);
            previous = None;
        } else {
            previous = Some(index);
        }
        arena.cells.push([0; 2]);
        arena.set(index, Cell { head, tail: 0, origin: (base + offset) as u32 });
    }
    arena.fixed = arena.cells.len();
    let first = arena.get(0).head.as_quote().unwrap_or(0);
    arena.set_used(arena.fixed);
    Ok(first)
}

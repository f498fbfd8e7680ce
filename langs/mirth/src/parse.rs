//! From source text to a quote.

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Place, Source};

use crate::lexer::{Token, tokens};
use crate::quote::{Arena, CHARACTER, Cell, MAX_CELLS, Value};

const STRAY: &str = "this `]` closes no quote";
const NEVER_CLOSED: &str = "this `[` is never closed";

/// The brackets of a source that have no partner.
#[derive(Default)]
struct Unmatched {
    /// The offset of each `]` that closes nothing.
    stray: Vec<u32>,
    /// The offset of each `[` that is never closed.
    open: Vec<u32>,
}

impl Unmatched {
    fn of(source: &Source) -> Self {
        let mut brackets = Self::default();
        for (offset, token) in tokens(source) {
            match token {
                Token::Open => brackets.open.push(offset as u32),
                Token::Close if brackets.open.pop().is_none() => brackets.stray.push(offset as u32),
                _ => {}
            }
        }
        brackets
    }
}

/// Whether `source` has no open quote, so that a REPL need not wait for more lines.
pub fn is_complete(source: &Source) -> bool {
    let Unmatched { stray, open } = Unmatched::of(source);
    // No later line could put a stray `]` right, so its error is shown at once.
    open.is_empty() || !stray.is_empty()
}

/// An error for every bracket that has no partner. [`parse`] gives only the first.
pub fn bracket_errors(source: &Source) -> impl Iterator<Item = Fault> {
    let Unmatched { stray, open } = Unmatched::of(source);
    let stray = stray.into_iter().map(|offset| bracket_error(STRAY, source, offset as usize));
    stray.chain(open.into_iter().map(|offset| bracket_error(NEVER_CLOSED, source, offset as usize)))
}

fn bracket_error(message: &str, source: &Source, offset: usize) -> Fault {
    Diagnostic::error(message).at(Place::new(source, offset..offset + 1))
}

/// Appends the program to the arena as fixed cells, in source order, and returns it as a quote.
///
/// It matches the brackets as it goes. Asking [`bracket_errors`] first would run the lexer twice, which
/// makes a large source much slower to load.
pub fn parse(base: usize, source: &Source, arena: &mut Arena) -> Result<usize, Fault> {
    // No character takes more than one cell.
    let most = source.text().chars().count();
    arena.cells.truncate(arena.used());
    if arena.used() + most > MAX_CELLS || arena.cells.try_reserve_exact(most).is_err() {
        return Err(Memory::refused().at(Place::new(source, 0..0)));
    }

    // For each open quote, the cell that holds it as an element. The whole program is an element of
    // nothing, so cell 0 is borrowed for that, and restored at the end by `set_used`.
    let mut owners = vec![0];
    // The last cell of the innermost open quote, if it has one yet.
    let mut previous = None;
    for (offset, token) in tokens(source) {
        let head = match token {
            Token::Close if owners.len() == 1 => return Err(bracket_error(STRAY, source, offset)),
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
    if let Some(&outermost) = owners.get(1) {
        let offset = arena.get(outermost as usize).origin as usize - base;
        return Err(bracket_error(NEVER_CLOSED, source, offset));
    }
    arena.fixed = arena.cells.len();
    let first = arena.get(0).head.as_quote().unwrap_or(0);
    arena.set_used(arena.fixed);
    Ok(first)
}

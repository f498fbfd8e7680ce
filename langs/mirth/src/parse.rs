//! From source text to a quote.

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Place, Source};

use crate::quote::{Arena, CHARACTER, Cell, MAX_CELLS, Value};

/// Each character of the program, after its offset in the source.
pub fn characters(source: &Source) -> impl Iterator<Item = (usize, char)> {
    let start = source.start();
    source.text()[start..].char_indices().map(move |(index, character)| (start + index, character))
}

/// The offsets of every `]` that closes nothing, and of every `[` that is not closed.
fn unmatched(source: &Source) -> (Vec<u32>, Vec<u32>) {
    let mut stray = Vec::new();
    let mut open = Vec::new();
    for (offset, character) in characters(source) {
        match character {
            '[' => open.push(offset as u32),
            ']' if open.pop().is_none() => stray.push(offset as u32),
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

/// Whether the first character of `rest`, which is the end of a program, can ever run. A `]` cannot,
/// and nor can the inside of a quote that is dropped or written at once.
pub fn can_be_step(rest: &str) -> bool {
    let mut opened = 0;
    for (index, character) in rest.char_indices() {
        match character {
            '[' => opened += 1,
            ']' if opened > 0 => opened -= 1,
            ']' if index == 0 || rest[index + 1..].trim_start().starts_with(['%', ',']) => {
                return false;
            }
            _ => {}
        }
    }
    true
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
    for (offset, character) in characters(source) {
        if character == ']' {
            previous = owners.pop().map(|owner: u32| owner as usize);
            continue;
        }
        let index = arena.cells.len();
        match previous {
            Some(previous) => arena.set(previous, Cell { tail: index, ..arena.get(previous) }),
            None => {
                let owner = owners[owners.len() - 1] as usize;
                arena.set(owner, Cell { head: Value::quote(index), ..arena.get(owner) });
            }
        }
        let head = if character == '[' {
            owners.push(index as u32);
            previous = None;
            Value::quote(0)
        } else {
            previous = Some(index);
            Value { payload: character as i64, kind: CHARACTER }
        };
        arena.cells.push([0; 2]);
        arena.set(index, Cell { head, tail: 0, origin: (base + offset) as u32 });
    }
    arena.fixed = arena.cells.len();
    let first = arena.get(0).head.as_quote().unwrap_or(0);
    arena.set_used(arena.fixed);
    Ok(first)
}

//! Mirth's values and cells, as the 64-bit words that compiled code works on.

use esorun_jit::Value::Known;
use esorun_jit::{Area, Builder, Stop};

use crate::machine::DATA;
use crate::quote::{CHARACTER, KIND_MASK, NUMBER, QUOTE, RESERVED, TAIL_SHIFT, Value};

pub type Word = esorun_jit::Value;

/// A value, or the indices of its two words.
#[derive(Clone, Copy)]
pub struct Pair {
    pub payload: Word,
    pub kind: Word,
}

pub fn constant(value: Value) -> Pair {
    Pair { payload: Known(value.payload), kind: Known(value.kind) }
}

pub fn number(payload: Word) -> Pair {
    Pair { payload, kind: Known(NUMBER) }
}

pub fn quote(payload: Word) -> Pair {
    Pair { payload, kind: Known(QUOTE) }
}

pub fn peek(b: &mut Builder, depth: usize) -> Pair {
    let payload = b.get(DATA, 2 * depth + 1);
    let kind = b.get(DATA, 2 * depth);
    Pair { payload, kind: b.bounded(kind, NUMBER, QUOTE) }
}

pub fn push(b: &mut Builder, value: Pair) {
    b.push(DATA, value.payload);
    b.push(DATA, value.kind);
}

pub fn pop(b: &mut Builder) -> Pair {
    let [payload, kind] = b.pop(DATA);
    Pair { payload, kind }
}

pub fn discard(b: &mut Builder, count: usize) {
    (0..count).for_each(|_| _ = pop(b));
}

/// Puts `value` in place of the top `count` values.
pub fn replace(b: &mut Builder, count: usize, value: Pair) {
    discard(b, count);
    push(b, value);
}

/// A flag: whether the value `depth` below the top is a quote.
pub fn is_quote(b: &mut Builder, depth: usize) -> Word {
    let kind = peek(b, depth).kind;
    b.less(CHARACTER, kind)
}

/// The payload of the value `depth` below the top. If that is no integer, the step is left to the
/// stepper.
pub fn integer_at(b: &mut Builder, depth: usize) -> Result<Word, Stop> {
    let is_quote = is_quote(b, depth);
    b.guard(is_quote, false).map(|()| peek(b, depth).payload)
}

/// The same for a quote.
pub fn quote_at(b: &mut Builder, depth: usize) -> Result<Word, Stop> {
    let is_quote = is_quote(b, depth);
    b.guard(is_quote, true).map(|()| peek(b, depth).payload)
}

/// The indices of the two words of the cell `number + first`.
pub fn words_of(b: &mut Builder, number: Word, first: i64) -> Pair {
    // Neighbouring cells get indices with the same base.
    let (base, offset) = b.split(number);
    let doubled = b.add(base, base);
    let payload = b.add(doubled, offset.wrapping_add(first).wrapping_mul(2));
    Pair { payload, kind: b.add(payload, 1) }
}

/// The indices in the heap of the two words of a cell.
pub fn heap_words(b: &mut Builder, cell: Word) -> Pair {
    words_of(b, cell, -(RESERVED as i64))
}

pub struct LoadedCell {
    pub head: Pair,
    pub tail: Word,
    pub origin: Word,
}

/// The first cell of a quote. If that is empty, the step is left to the stepper.
pub fn load_cell(b: &mut Builder, quote: Word) -> Result<LoadedCell, Stop> {
    let words = heap_words(b, quote);
    let link = b.load(Area::Heap, words.kind)?;
    let payload = b.load(Area::Heap, words.payload)?;
    let kind = b.and(link, KIND_MASK);
    let low_half = b.and(link, i64::from(u32::MAX));
    Ok(LoadedCell {
        head: Pair { payload, kind: b.bounded(kind, NUMBER, QUOTE) },
        tail: b.shift_right(low_half, i64::from(TAIL_SHIFT)),
        origin: b.shift_right(link, 32),
    })
}

//! Each element, as the compiler sees it.
//!
//! A quote that is built at run time is compiled only if it is run again and again. Cells never
//! change, so its code holds until a collection moves or frees it.

use esorun_common::Outcome;
use esorun_common::engine::{FRAMES, Fault, Run};
use esorun_jit::Value::Known;
use esorun_jit::{Area, Builder, Flow, Guest, Parts, Stop};

use crate::frame::Frame;
use crate::machine::{DATA, DIPPED, Mirth};
use crate::operator::Action;
use crate::quote::{
    CHARACTER, Cell, FREE, KIND_MASK, NUMBER, OPERATORS, QUOTE, RESERVED, TAIL_SHIFT, VARIABLES,
    Value,
};

/// The longest quote that is written, or used as a shuffle, without the stepper.
const INLINE: usize = 40;

type Word = esorun_jit::Value;
/// A value's payload and kind.
type Pair = [Word; 2];
type Lowered = Result<Flow<At>, Stop>;

/// [`Mirth::next`] and [`Mirth::site`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct At {
    next: usize,
    site: u32,
}

impl At {
    /// The end of every quote is the same, since the frame brings its own site.
    fn new(next: usize, site: u32) -> Self {
        Self { next, site: if next == 0 { 0 } else { site } }
    }
}

impl Guest for Mirth {
    type At = At;

    fn parts(&mut self) -> Parts<'_, At> {
        let (variables, heap) = self.arena.cells.as_flattened_mut().split_at_mut(2 * RESERVED);
        Parts { tier: &mut self.tier, memory: &mut self.core.memory, variables, heap, marks: &[] }
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.advance(run)
    }

    fn serve(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        self.execute(run).map(drop)
    }

    fn here(&self) -> Option<At> {
        Some(At::new(self.next, self.site))
    }

    fn resume(&mut self, at: At) {
        self.next = at.next;
        self.site = at.site;
    }

    fn is_step(&self, at: At) -> bool {
        at.next != 0
    }

    fn lower(&self, at: At, b: &mut Builder<'_>) -> Lowered {
        if at.next == 0 {
            return leave_quote(b);
        }
        let cell @ Cell { head, tail, .. } =
            self.arena.get(self.pinned(at.next as i64).ok_or(Stop::LEAVE)?);
        let next = At::new(tail, at.site);
        match Action::of_element(head) {
            Action::Blank => {}
            Action::Digit => push(b, constant(Value::number(head.payload - i64::from(b'0')))),
            Action::Letter if self.observed.is_redefined(head.payload) => {
                let payload = b.load(Area::Variables, 2 * (OPERATORS as i64 + head.payload))?;
                let quote = self.known_quote(at, b, [payload, Known(QUOTE)])?;
                return Ok(self.lower_call(at, b, quote, cell, false));
            }
            Action::Letter if let Some(quote) = self.arena.operator(head.payload) => {
                let quote = self.pinned(quote as i64).ok_or(Stop::LEAVE)?;
                return Ok(self.lower_call(at, b, quote, cell, false));
            }
            Action::Letter | Action::PushItself => push(b, constant(head)),
            Action::Unknown => return Err(Stop::LEAVE),

            Action::Duplicate => rearrange(b, 1, [0, 0]),
            Action::Over => rearrange(b, 2, [1, 0, 1]),
            Action::Drop => rearrange(b, 1, []),
            Action::Swap => rearrange(b, 2, [1, 0]),
            Action::Shuffle => match self
                .short_quote(b)
                .and_then(|quote| self.arena.indices(quote).collect::<Result<Vec<_>, _>>().ok())
            {
                Some(indices) => {
                    rearrange(b, 1, []);
                    rearrange(b, indices.iter().max().map_or(0, |deepest| deepest + 1), indices);
                }
                None => return Ok(Flow::Serve(next)),
            },
            Action::Stack | Action::Unstack => return Ok(Flow::Serve(next)),

            Action::AddOrCons if self.has_quotes(at, b, 1)? => cons(b)?,
            Action::AddOrCons => calculate(b, |b, x, y| Ok(b.add(x, y)))?,
            Action::SubtractOrUncons if self.has_quotes(at, b, 1)? => self.lower_uncons(b)?,
            Action::SubtractOrUncons => calculate(b, |b, x, y| Ok(b.subtract(x, y)))?,
            Action::MultiplyOrConcat | Action::OrOrReverse if self.has_quotes(at, b, 1)? => {
                return Ok(Flow::Serve(next));
            }
            Action::MultiplyOrConcat => calculate(b, |b, x, y| Ok(b.multiply(x, y)))?,
            Action::OrOrReverse => calculate(b, |b, x, y| Ok(b.or(x, y)))?,
            Action::Divide => calculate(b, |b, x, y| b.divide(x, y))?,
            Action::Less => {
                calculate(b, |b, x, y| Ok(b.less(x, y)).map(|flag| b.subtract(0, flag)))?
            }
            Action::Equal => {
                let [x, x_kind] = peek(b, 1);
                let [y, y_kind] = peek(b, 0);
                if x != Known(0) && y != Known(0) && self.has_quotes(at, b, 2)? {
                    return Ok(Flow::Serve(next));
                }
                let x_kind = b.equal(x_kind, QUOTE);
                let y_kind = b.equal(y_kind, QUOTE);
                let same = b.equal(x, y);
                let alike = b.equal(x_kind, y_kind);
                let equal = b.and(same, alike);
                let flag = b.subtract(0, equal);
                replace(b, 2, [flag, Known(NUMBER)]);
            }
            Action::Complement => {
                let complement = integer(b, 0).map(|x| b.xor(x, -1))?;
                replace(b, 1, [complement, Known(NUMBER)]);
            }
            Action::IsQuote => {
                let is_quote = is_quote(b, 0);
                let flag = b.subtract(0, is_quote);
                push(b, [flag, Known(NUMBER)]);
            }

            action @ (Action::Do | Action::Dip | Action::DoIf) => {
                return self.lower_combinator(at, b, action, cell);
            }

            Action::Write if self.has_quotes(at, b, 1)? => {
                let elements = self
                    .short_quote(b)
                    .map(|quote| self.arena.elements(quote).map(|cell| cell.head));
                let Some(elements) =
                    elements.filter(|elements| elements.clone().all(|head| head.kind != QUOTE))
                else {
                    return Ok(Flow::Serve(next));
                };
                elements.for_each(|head| b.write_character(Known(head.payload)));
                rearrange(b, 1, []);
            }
            Action::Write => {
                let [code, _] = b.pop(DATA);
                b.write_character(code);
            }
            Action::WriteNumber => {
                integer(b, 0).map(|number| b.write_number(number))?;
                rearrange(b, 1, []);
            }
            Action::Read => {
                let code = b.read();
                push(b, [code, Known(CHARACTER)]);
            }

            Action::Define => self.lower_define(b)?,
            Action::Fetch => {
                let [payload, kind] = variable(b)?;
                let value = [b.load(Area::Variables, payload)?, b.load(Area::Variables, kind)?];
                replace(b, 1, value);
            }
        }
        Ok(Flow::Next(next))
    }
}

impl Mirth {
    /// Whether the top `count` values are all quotes. If they never were, native code leaves when they are.
    fn has_quotes(&self, at: At, b: &mut Builder<'_>, count: usize) -> Result<bool, Stop> {
        let top = is_quote(b, 0);
        let other = is_quote(b, count - 1);
        let all = if count == 1 { top } else { b.and(top, other) };
        if b.constant(all).is_some() || self.observed.took_quote(at.next) {
            return b.decide(all);
        }
        b.guard(all, false).map(|()| false)
    }

    /// The quote on top, if it is known and short.
    fn short_quote(&self, b: &mut Builder<'_>) -> Option<usize> {
        let [Known(payload), Known(QUOTE)] = peek(b, 0) else { return None };
        self.pinned(payload).filter(|&quote| self.arena.elements(quote).nth(INLINE).is_none())
    }

    /// The quote, which native code now counts on. A stale guess, or code that cannot be reached,
    /// may take any number for one.
    fn pinned(&self, payload: i64) -> Option<usize> {
        let exists = |&quote: &usize| quote == 0 || (RESERVED..self.arena.used()).contains(&quote);
        usize::try_from(payload).ok().filter(exists).inspect(|&quote| self.observed.pin(quote))
    }

    fn known_quote(
        &self,
        at: At,
        b: &mut Builder<'_>,
        [payload, kind]: Pair,
    ) -> Result<usize, Stop> {
        let is_quote = b.equal(kind, QUOTE);
        b.guard(is_quote, true)?;
        let guesses = self.observed.callees(at.next, at.site);
        self.pinned(b.known(payload, |_| guesses.map(|quote| quote as i64).collect())?)
            .ok_or(Stop::LEAVE)
    }

    fn lower_combinator(&self, at: At, b: &mut Builder<'_>, action: Action, cell: Cell) -> Lowered {
        let top = peek(b, 0);
        if action == Action::DoIf && !integer(b, 1).and_then(|condition| b.decide(condition))? {
            let is_quote = is_quote(b, 0);
            b.guard(is_quote, true)?;
            rearrange(b, 2, []);
            return Ok(Flow::Next(At::new(cell.tail, at.site)));
        }
        let quote = self.known_quote(at, b, top)?;
        rearrange(b, if action == Action::DoIf { 2 } else { 1 }, []);
        if action == Action::Dip {
            b.pop::<2>(DATA).into_iter().for_each(|word| b.push(DIPPED, word));
        }
        Ok(self.lower_call(at, b, quote, cell, action == Action::Dip))
    }

    fn lower_call(
        &self,
        at: At,
        b: &mut Builder<'_>,
        quote: usize,
        from: Cell,
        dip: bool,
    ) -> Flow<At> {
        let site = self.site_of(from, at.site);
        if dip || !self.sequel(from).is_empty {
            b.push(FRAMES, Frame { rest: from.tail, site, dip }.pack());
        }
        Flow::Jump(At::new(quote, site))
    }

    fn lower_uncons(&self, b: &mut Builder<'_>) -> Result<(), Stop> {
        let [quote, _] = peek(b, 0);
        let (head, tail) = match b.constant(quote) {
            Some(quote) => {
                let first = self.pinned(quote).and_then(|quote| self.arena.elements(quote).next());
                first
                    .map(|cell| (constant(cell.head), Known(cell.tail as i64)))
                    .ok_or(Stop::LEAVE)?
            }
            None => {
                let [payload, link] = words_of(b, quote, -(RESERVED as i64));
                let link = b.load(Area::Heap, link)?;
                let payload = b.load(Area::Heap, payload)?;
                let low = b.and(link, i64::from(u32::MAX));
                ([payload, b.and(link, KIND_MASK)], b.shift_right(low, i64::from(TAIL_SHIFT)))
            }
        };
        replace(b, 1, head);
        push(b, [tail, Known(QUOTE)]);
        Ok(())
    }

    /// An operator is set here only if native code already looks it up each time.
    fn lower_define(&self, b: &mut Builder<'_>) -> Result<(), Stop> {
        let value = peek(b, 1);
        let letter = self.short_quote(b).and_then(|name| self.letter_in(name));
        let [payload, kind] = match letter.filter(|&letter| self.observed.is_redefined(letter)) {
            Some(letter) => {
                let is_quote = is_quote(b, 1);
                b.guard(is_quote, true)?;
                words_of(b, Known(letter), OPERATORS as i64)
            }
            None => variable(b)?,
        };
        b.store(Area::Variables, [(payload, value[0]), (kind, value[1])])?;
        rearrange(b, 2, []);
        Ok(())
    }
}

fn leave_quote(b: &mut Builder<'_>) -> Lowered {
    let frame = Frame::unpack(b.frame(|_| true)?);
    b.pop::<1>(FRAMES);
    if frame.dip {
        let value = b.pop(DIPPED);
        push(b, value);
    }
    Ok(Flow::Next(At::new(frame.rest, frame.site)))
}

fn constant(value: Value) -> Pair {
    [Known(value.payload), Known(value.kind)]
}

fn peek(b: &mut Builder<'_>, depth: usize) -> Pair {
    let payload = b.get(DATA, 2 * depth + 1);
    let kind = b.get(DATA, 2 * depth);
    [payload, b.bounded(kind, NUMBER, QUOTE)]
}

fn push(b: &mut Builder<'_>, value: Pair) {
    value.into_iter().for_each(|word| b.push(DATA, word));
}

/// Replaces the top `count` values with those that `indices` name, top first.
fn rearrange(b: &mut Builder<'_>, count: usize, indices: impl AsRef<[usize]>) {
    let taken: Vec<Pair> = (0..count).map(|_| b.pop(DATA)).collect();
    indices.as_ref().iter().rev().for_each(|&index| push(b, taken[index]));
}

fn replace(b: &mut Builder<'_>, count: usize, value: Pair) {
    rearrange(b, count, []);
    push(b, value);
}

fn is_quote(b: &mut Builder<'_>, depth: usize) -> Word {
    let [_, kind] = peek(b, depth);
    b.less(CHARACTER, kind)
}

fn integer(b: &mut Builder<'_>, depth: usize) -> Result<Word, Stop> {
    let is_quote = is_quote(b, depth);
    b.guard(is_quote, false).map(|()| peek(b, depth)[0])
}

fn calculate(
    b: &mut Builder<'_>,
    operation: fn(&mut Builder<'_>, Word, Word) -> Result<Word, Stop>,
) -> Result<(), Stop> {
    let x = integer(b, 1)?;
    let y = integer(b, 0)?;
    operation(b, x, y).map(|result| replace(b, 2, [result, Known(NUMBER)]))
}

/// The indices of the two words of the cell `number + first`.
fn words_of(b: &mut Builder<'_>, number: Word, first: i64) -> Pair {
    let doubled = b.add(number, number);
    [b.add(doubled, 2 * first), b.add(doubled, 2 * first + 1)]
}

/// The words of the variable whose number is on top.
fn variable(b: &mut Builder<'_>) -> Result<Pair, Stop> {
    let number = integer(b, 0)?;
    let exists = b.below(number, (OPERATORS - VARIABLES) as i64);
    b.guard(exists, true).map(|()| words_of(b, number, VARIABLES as i64))
}

/// When the arena is full, the store fails its check, and the stepper collects.
fn cons(b: &mut Builder<'_>) -> Result<(), Stop> {
    let [payload, kind] = peek(b, 1);
    let [tail, _] = peek(b, 0);
    let cell = b.load(Area::Variables, 2 * FREE as i64)?;
    let words = words_of(b, cell, -(RESERVED as i64));
    let shifted = b.shift_left(tail, i64::from(TAIL_SHIFT));
    let following = b.add(cell, 1);
    let link = b.or(shifted, kind);
    b.store(Area::Heap, [(words[0], payload), (words[1], link)])?;
    b.store(Area::Variables, [(Known(2 * FREE as i64), following)])?;
    replace(b, 2, [cell, Known(QUOTE)]);
    Ok(())
}

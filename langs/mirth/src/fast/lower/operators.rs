//! Lowering each operator.

use esorun_jit::Value::Known;
use esorun_jit::{Area, Builder, Flow, Stop};

use super::calls::Form;
use super::words::{
    Pair, Word, constant, discard, heap_words, integer_at, is_quote, load_cell, number, peek, pop,
    push, quote, quote_at, replace, words_of,
};
use super::{At, Element, Step};
use crate::fast::routine;
use crate::machine::Mirth;
use crate::operator::Action;
use crate::quote::{CHARACTER, FREE, NUMBER, OPERATORS, QUOTE, TAIL_SHIFT, VARIABLES};

/// The longest quote that is used as a shuffle without the stepper.
const INLINE: usize = 40;

type Done = Result<(), Stop>;

impl Mirth {
    /// If the element calls a quote, this gives where the run goes on.
    pub(super) fn lower_operator(
        &self,
        step: Step,
        b: &mut Builder,
    ) -> Result<Option<Flow<At>>, Stop> {
        let Element { head, action, .. } = step.element;
        match action {
            Action::Blank => {}
            Action::Digit => {
                let digit = b.subtract(head.payload, i64::from(b'0'));
                push(b, number(digit));
            }
            Action::PushItself => push(b, head),
            Action::Letter => match self.operator_of(b, head.payload)? {
                Some(quote) => return self.lower_call(step, b, quote, Form::Letter).map(Some),
                None => push(b, head),
            },

            Action::Duplicate => rearrange(b, 1, &[0, 0]),
            Action::Over => rearrange(b, 2, &[1, 0, 1]),
            Action::Drop => discard(b, 1),
            Action::Swap => rearrange(b, 2, &[1, 0]),
            Action::Shuffle => self.lower_shuffle(b)?,

            Action::AddOrCons if takes_quote(b)? => cons(b)?,
            Action::AddOrCons => calculate(b, |b, x, y| Ok(b.add(x, y)))?,
            Action::SubtractOrUncons if takes_quote(b)? => self.lower_uncons(b)?,
            Action::SubtractOrUncons => calculate(b, |b, x, y| Ok(b.subtract(x, y)))?,
            Action::MultiplyOrConcat if takes_quote(b)? => {
                let operands = [quote_at(b, 1)?, peek(b, 0).payload];
                let joined = b.call(routine::CONCAT, operands)?;
                replace(b, 2, quote(joined));
            }
            Action::MultiplyOrConcat => calculate(b, |b, x, y| Ok(b.multiply(x, y)))?,
            Action::OrOrReverse if takes_quote(b)? => {
                let operand = peek(b, 0).payload;
                let reversed = b.call(routine::REVERSE, [operand, Known(0)])?;
                replace(b, 1, quote(reversed));
            }
            Action::OrOrReverse => calculate(b, |b, x, y| Ok(b.or(x, y)))?,
            Action::Divide => calculate(b, |b, x, y| b.divide(x, y))?,
            Action::Less => calculate(b, |b, x, y| {
                let is_less = b.less(x, y);
                Ok(b.subtract(0, is_less))
            })?,
            Action::Equal => equal(b)?,
            Action::Complement => {
                let complement = integer_at(b, 0).map(|x| b.xor(x, -1))?;
                replace(b, 1, number(complement));
            }
            Action::IsQuote => {
                let is_quote = is_quote(b, 0);
                let flag = b.subtract(0, is_quote);
                push(b, number(flag));
            }

            Action::Do => return self.lower_combinator(step, b, Form::Do),
            Action::Dip => return self.lower_combinator(step, b, Form::Dip),
            Action::DoIf => return self.lower_combinator(step, b, Form::DoIf),

            Action::Write if takes_quote(b)? => {
                let quote = pop(b).payload;
                b.write_text(quote);
            }
            Action::Write => {
                let code = pop(b).payload;
                b.write_character(code);
            }
            Action::WriteNumber => {
                integer_at(b, 0).map(|number| b.write_number(number))?;
                discard(b, 1);
            }
            Action::Read => {
                let payload = b.read();
                push(b, Pair { payload, kind: Known(CHARACTER) });
            }

            Action::Define => self.lower_define(b)?,
            Action::Fetch => self.lower_fetch(b)?,

            Action::Stack | Action::Unstack | Action::Unknown => return Err(Stop::LEAVE),
        }
        Ok(None)
    }

    /// The quote on top, if it is short and always the same. Otherwise the step is left to the
    /// stepper.
    fn short_quote(&self, b: &mut Builder) -> Result<usize, Stop> {
        let quote = quote_at(b, 0).and_then(|quote| self.if_stable(b, quote))?;
        let quote = self.pinned(b, quote);
        quote.filter(|&quote| self.arena.elements(quote).nth(INLINE).is_none()).ok_or(Stop::LEAVE)
    }

    fn lower_shuffle(&self, b: &mut Builder) -> Done {
        let indices: Result<Vec<_>, _> = self.arena.indices(self.short_quote(b)?).collect();
        let indices = indices.map_err(|_| Stop::LEAVE)?;
        discard(b, 1);
        rearrange(b, indices.iter().max().map_or(0, |deepest| deepest + 1), &indices);
        Ok(())
    }

    fn lower_uncons(&self, b: &mut Builder) -> Done {
        let operand = peek(b, 0).payload;
        let (head, tail) = match self.pinned(b, operand) {
            Some(source) => {
                let first = self.arena.elements(source).next().ok_or(Stop::LEAVE)?;
                (constant(first.head), Known(first.tail as i64))
            }
            None => load_cell(b, operand).map(|first| (first.head, first.tail))?,
        };
        replace(b, 1, head);
        push(b, quote(tail));
        Ok(())
    }

    /// Lowers `;`. The code is made for the kind of value, quote or integer, that the variable
    /// holds now.
    fn lower_fetch(&self, b: &mut Builder) -> Done {
        let words = variable(b)?;
        let payload = b.load(Area::Variables, words.payload)?;
        let kind = b.load(Area::Variables, words.kind)?;
        let kind = b.bounded(kind, NUMBER, QUOTE);
        let number = peek(b, 0).payload;
        let present = b.constant(number).map(|it| self.arena.get(VARIABLES + it as usize).head);
        let is_quote = b.less(CHARACTER, kind);
        b.expect(is_quote, present.is_some_and(|value| value.kind == QUOTE))?;
        replace(b, 1, Pair { payload, kind });
        Ok(())
    }

    /// Lowers `:`. Defining a letter is left to the stepper, unless compiled code already looks
    /// that letter up at each use.
    fn lower_define(&self, b: &mut Builder) -> Done {
        let words = if takes_quote(b)? {
            let letter = self.letter_in(self.short_quote(b)?);
            let letter = letter.filter(|&letter| self.arena.is_redefined(letter));
            quote_at(b, 1)?;
            words_of(b, Known(letter.ok_or(Stop::LEAVE)?), OPERATORS as i64)
        } else {
            variable(b)?
        };
        let value = peek(b, 1);
        b.store(Area::Variables, [(words.payload, value.payload), (words.kind, value.kind)])?;
        discard(b, 2);
        Ok(())
    }
}

/// Whether an overloaded operator has a quote on top. Most places only ever have integers.
fn takes_quote(b: &mut Builder) -> Result<bool, Stop> {
    let is_quote = is_quote(b, 0);
    b.expect(is_quote, false)
}

/// Replaces the top `count` values with those that `indices` name, top first.
fn rearrange(b: &mut Builder, count: usize, indices: &[usize]) {
    let mut taken = [number(Known(0)); 10];
    taken[..count].fill_with(|| pop(b));
    indices.iter().rev().for_each(|&index| push(b, taken[index]));
}

fn calculate(
    b: &mut Builder,
    operation: fn(&mut Builder, Word, Word) -> Result<Word, Stop>,
) -> Done {
    let x = integer_at(b, 1)?;
    let y = integer_at(b, 0)?;
    operation(b, x, y).map(|result| replace(b, 2, number(result)))
}

fn equal(b: &mut Builder) -> Done {
    let [x, y] = [1, 0].map(|depth| peek(b, depth).payload);
    let [x_is_quote, y_is_quote] = [1, 0].map(|depth| is_quote(b, depth));
    // If either one is the empty quote, comparing the payloads is enough.
    let needs_walk = match [x, y].contains(&Known(0)) {
        true => Known(0),
        false => b.and(x_is_quote, y_is_quote),
    };
    let is_equal = if b.expect(needs_walk, false)? {
        let is_equal = b.call(routine::EQUAL, [x, y])?;
        b.bounded(is_equal, 0, 1)
    } else {
        let has_same_payload = b.equal(x, y);
        let is_alike = b.equal(x_is_quote, y_is_quote);
        b.and(has_same_payload, is_alike)
    };
    let flag = b.subtract(0, is_equal);
    replace(b, 2, number(flag));
    Ok(())
}

/// The words of the variable whose number is on top.
fn variable(b: &mut Builder) -> Result<Pair, Stop> {
    let number = integer_at(b, 0)?;
    let exists = b.below(number, (OPERATORS - VARIABLES) as i64);
    b.guard(exists, true).map(|()| words_of(b, number, VARIABLES as i64))
}

/// If the arena is full, the store to the new cell fails its bounds check. The stepper then does
/// the step, and collects garbage.
fn cons(b: &mut Builder) -> Done {
    let head = peek(b, 1);
    let tail = peek(b, 0).payload;
    let first_free = Known(2 * FREE as i64);
    let cell = b.load(Area::Variables, first_free)?;
    let words = heap_words(b, cell);
    let tail_bits = b.shift_left(tail, i64::from(TAIL_SHIFT));
    let link = b.or(tail_bits, head.kind);
    let following = b.add(cell, 1);
    b.initialise([(words.kind, link), (words.payload, head.payload)])?;
    b.store(Area::Variables, [(first_free, following)])?;
    replace(b, 2, quote(cell));
    Ok(())
}

//! The definition of Mirth: one element at a time.

use esorun_common::engine::{FRAMES, Fault, Read, Run, Tracer};
use esorun_common::{Diagnostic, Outcome};

use crate::frame::Frame;
use crate::machine::{DATA, DIPPED, Mirth};
use crate::operator::{Action, not_an_operator};
use crate::quote::{CHARACTER, Cell, QUOTE, VARIABLES, Value};

/// Blanks after a call that can be skipped in the time of the step itself.
const FEW_BLANKS: usize = 8;

/// What follows an element in its quote.
pub struct Remainder {
    /// Whether it is all white space, so that a call from the element is a tail call.
    pub is_empty: bool,
    /// How much white space it starts with.
    blanks: usize,
}

impl Mirth {
    pub fn advance(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Outcome, Fault> {
        loop {
            if self.next == 0 {
                if !self.leave_quote()? {
                    return Ok(Outcome::Finished);
                }
            } else if run.left == 0 {
                return Ok(Outcome::Paused);
            } else if let Some(outcome) = self.execute(run, tracer)? {
                return Ok(outcome);
            }
        }
    }

    /// Executes the next element, unless the run has to end before that is done.
    #[inline(always)]
    fn execute(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Option<Outcome>, Fault> {
        let cell @ Cell { head, tail, origin } = self.arena.get(self.next);
        tracer.step(run.left, || self.traced_step(origin));
        let action = Action::of_element(head);
        self.next = 'step: {
            match action {
                Action::Blank => {}
                Action::PushItself => self.push([head])?,
                Action::Digit => self.push([Value::number(head.payload - i64::from(b'0'))])?,
                Action::Letter => match self.arena.operator(head.payload) {
                    Some(quote) => {
                        self.call(quote, cell, false, run)?;
                        tracer.call(|| self.traced_call(head.payload, quote));
                        break 'step quote;
                    }
                    None => self.push([head])?,
                },
                Action::Unknown => return Err(not_an_operator(head.payload)),

                Action::Duplicate => self.peek().and_then(|[a]| self.push([a]))?,
                Action::Over => self.peek().and_then(|[a, _]| self.push([a]))?,
                Action::Drop => drop(self.pop::<1>()?),
                Action::Swap => self.pop().and_then(|[a, b]| self.push([b, a]))?,
                Action::Stack => break 'step self.quote_stack(run)?,
                Action::Unstack => self.taking_data(tracer).unstack(run)?,
                Action::Shuffle => self.taking_data(tracer).shuffle(run)?,

                Action::AddOrCons if self.takes_quote()? => break 'step self.cons(run)?,
                Action::AddOrCons => self.calculate(i64::wrapping_add)?,
                Action::SubtractOrUncons if self.takes_quote()? => self.uncons(tracer)?,
                Action::SubtractOrUncons => self.calculate(i64::wrapping_sub)?,
                Action::MultiplyOrConcat if self.takes_quote()? => break 'step self.concat(run)?,
                Action::MultiplyOrConcat => self.calculate(i64::wrapping_mul)?,
                Action::OrOrReverse if self.takes_quote()? => break 'step self.reverse(run)?,
                Action::OrOrReverse => self.calculate(|a, b| a | b)?,
                Action::Divide => match self.integers()? {
                    [_, 0] => return Err(Diagnostic::error("division by zero")),
                    _ => self.calculate(i64::wrapping_div)?,
                },
                Action::Less => self.calculate(|a, b| -i64::from(a < b))?,
                Action::Equal => {
                    if !self.equal(run, tracer)? {
                        return Ok(Some(Outcome::Paused));
                    }
                }
                Action::Complement => {
                    let [a] = self.integers()?;
                    self.replace(1, Value::number(!a));
                }
                Action::IsQuote => {
                    self.peek().and_then(|[a]| self.push([Value::flag(a.kind == QUOTE)]))?
                }

                Action::Do => {
                    let quote = self.top_quote()?;
                    self.discard(1);
                    break 'step self.call(quote, cell, false, run)?;
                }
                Action::Dip => {
                    let quote = self.top_quote()?;
                    let [aside, _] = self.pop()?;
                    self.core.memory.push_all(DIPPED, [aside.payload, aside.kind])?;
                    break 'step self.call(quote, cell, true, run)?;
                }
                Action::DoIf => {
                    let quote = self.top_quote()?;
                    let [condition, _] = self.peek()?;
                    let taken = self.integer(condition)? != 0;
                    self.discard(2);
                    if taken {
                        break 'step self.call(quote, cell, false, run)?;
                    }
                }

                Action::Write => {
                    if !self.write(run, tracer)? {
                        return Ok(Some(Outcome::Paused));
                    }
                }
                Action::WriteNumber => {
                    let [number] = self.integers()?;
                    self.discard(1);
                    run.write_number(number)?;
                }
                Action::Read => match run.read_character() {
                    Read::Character(payload) => self.push([Value { payload, kind: CHARACTER }])?,
                    Read::End => self.push([Value::number(-1)])?,
                    Read::Wait => return Ok(Some(Outcome::NeedsInput)),
                },

                Action::Define => self.taking_data(tracer).define()?,
                Action::Fetch => {
                    let variable = variable(self.integers::<1>()?[0])?;
                    self.replace(1, self.arena.get(variable).head);
                }
            }
            tail
        };
        run.left -= 1;
        Ok(None)
    }

    /// Tells `tracer` that the value on top is data, if it is a quote.
    #[inline(always)]
    fn taking_data(&mut self, tracer: &mut impl Tracer) -> &mut Self {
        // All of the work is left to the iterator, which an ordinary run never starts.
        let top = std::iter::once_with(|| self.peek().ok().and_then(|[top]| top.as_quote()));
        tracer.data(top.flatten().flat_map(|quote| self.arena.elements(quote)).map(|it| it.origin));
        self
    }

    /// Starts `quote` from the element `from`, and returns the cell to run next.
    #[inline(always)]
    fn call(
        &mut self,
        quote: usize,
        from: Cell,
        dip: bool,
        run: &mut Run<'_>,
    ) -> Result<usize, Fault> {
        let site = self.site_of(from.origin, self.site);
        let remainder = self.remainder(from.tail);
        if remainder.blanks > FEW_BLANKS {
            run.charge(remainder.blanks);
        }
        if dip || !remainder.is_empty {
            self.core.memory.push(FRAMES, Frame { rest: from.tail, site, dip }.pack())?;
        }
        self.site = site;
        Ok(quote)
    }

    #[inline(always)]
    pub fn remainder(&self, rest: usize) -> Remainder {
        let mut blanks = 0;
        for Cell { head, .. } in self.arena.elements(rest) {
            if head.kind == QUOTE || Action::of(head.payload) != Action::Blank {
                return Remainder { is_empty: false, blanks };
            }
            blanks += 1;
        }
        Remainder { is_empty: true, blanks }
    }

    /// Goes back to the calling quote, and returns whether there was one.
    #[inline(always)]
    fn leave_quote(&mut self) -> Result<bool, Fault> {
        let Some(frame) = self.core.memory.stacks[FRAMES].pop().map(Frame::unpack) else {
            return Ok(false);
        };
        self.next = frame.rest;
        self.site = frame.site;
        if frame.dip
            && let Some(&mut value) = self.core.memory.stacks[DIPPED].peek::<2>()
        {
            self.core.memory.stacks[DIPPED].discard(2);
            self.core.memory.push_all(DATA, value)?;
        }
        Ok(true)
    }

    fn define(&mut self) -> Result<(), Fault> {
        let [value, name] = self.peek()?;
        match name.as_quote() {
            None => self.arena.assign(variable(name.payload)?, value),
            Some(quote) => {
                let letter = self.letter_in(quote).ok_or_else(|| {
                    let name = self.arena.brief(name, 40);
                    Diagnostic::error(format!("an operator's name must be one letter, not {name}"))
                })?;
                self.arena.define(letter, self.quote(value)?);
            }
        }
        self.discard(2);
        Ok(())
    }

    /// The code of the letter that is the only element of `quote`.
    pub fn letter_in(&self, quote: usize) -> Option<i64> {
        let Cell { head, tail, .. } = self.arena.elements(quote).next()?;
        let is_letter = head.kind != QUOTE && Action::of(head.payload) == Action::Letter;
        (is_letter && tail == 0).then_some(head.payload)
    }

    #[inline(always)]
    fn calculate(&mut self, operation: fn(i64, i64) -> i64) -> Result<(), Fault> {
        let [a, b] = self.integers()?;
        self.replace(2, Value::number(operation(a, b)));
        Ok(())
    }
}

/// The cell that holds a variable.
#[inline(always)]
fn variable(number: i64) -> Result<usize, Fault> {
    match number {
        0..128 => Ok(VARIABLES + number as usize),
        _ => {
            Err(Diagnostic::error(format!("there is no variable {number}; they go from 0 to 127")))
        }
    }
}

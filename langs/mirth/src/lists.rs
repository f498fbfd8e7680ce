//! The operators that take quotes apart and put them together.
//!
//! Making cells may move the running quote, so those that do return the cell to run next.
//!
//! `write` and `compare` are kept out of the stepper's loop. Inlined there, they would slow every step.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, Run, Tracer};

use crate::machine::{DATA, Mirth};
use crate::quote::walk::{ComparisonInProgress, WriteInProgress};
use crate::quote::{Cell, QUOTE, Value, value_of};

impl Mirth {
    /// Puts a new quote in place of the top `count` values.
    #[inline(always)]
    fn finish(&mut self, count: usize, quote: usize) -> usize {
        self.replace(count, Value::quote(quote));
        self.arena.get(self.next).tail
    }

    #[inline(always)]
    pub fn cons(&mut self, run: &mut Run<'_>) -> Result<usize, Fault> {
        self.reserve(1, run)?;
        let [head, tail] = self.peek()?;
        let cell = self.arena.take(1);
        self.arena.set(cell, Cell { head, tail: tail.payload as usize, origin: 0 });
        Ok(self.finish(2, cell))
    }

    #[inline(always)]
    pub fn uncons(&mut self, tracer: &mut impl Tracer) -> Result<(), Fault> {
        let [quote] = self.peek()?;
        let empty = || Diagnostic::error("`-` cannot take the first element of an empty quote");
        let cell = self.arena.elements(quote.payload as usize).next().ok_or_else(empty)?;
        tracer.data([cell.origin]);
        self.replace(1, cell.head);
        self.push([Value::quote(cell.tail)])
    }

    /// Makes room for a copy of `quote`, and returns its length.
    fn reserve_copy(&mut self, quote: Value, run: &mut Run<'_>) -> Result<usize, Fault> {
        let length = self.arena.elements(self.quote(quote)?).count();
        run.charge(length);
        self.reserve(length, run).map(|()| length)
    }

    pub fn concat(&mut self, run: &mut Run<'_>) -> Result<usize, Fault> {
        let length = self.reserve_copy(self.peek::<2>()?[0], run)?;
        let [front, back] = self.peek()?.map(|quote| quote.payload as usize);
        let joined = self.arena.concat(front, length, back);
        Ok(self.finish(2, joined))
    }

    pub fn reverse(&mut self, run: &mut Run<'_>) -> Result<usize, Fault> {
        let length = self.reserve_copy(self.peek::<1>()?[0], run)?;
        let reversed = self.arena.reverse(self.top_quote()?, length);
        Ok(self.finish(1, reversed))
    }

    pub fn quote_stack(&mut self, run: &mut Run<'_>) -> Result<usize, Fault> {
        let length = self.values(DATA).len();
        run.charge(length);
        self.reserve(length, run)?;
        let mut quote = 0;
        for index in 0..length {
            let cell = Cell { head: value_of(&self.values(DATA)[index]), tail: quote, origin: 0 };
            quote = self.arena.take(1);
            self.arena.set(quote, cell);
        }
        self.push([Value::quote(quote)])?;
        Ok(self.arena.get(self.next).tail)
    }

    pub fn unstack(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let quote = self.top_quote()?;
        let memory = &mut self.core.memory;
        memory.stacks[DATA].clear();
        for Cell { head, .. } in self.arena.elements(quote) {
            memory.push_all(DATA, [head.payload, head.kind])?;
        }
        run.charge(memory.stacks[DATA].len());
        memory.stacks[DATA].values_mut().as_chunks_mut::<2>().0.reverse();
        Ok(())
    }

    pub fn shuffle(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let quote = self.top_quote()?;
        let mut below = self.values(DATA).iter().rev().skip(1);
        let mut taken = [[0; 2]; 10];
        let mut extent = 0;
        for index in self.arena.indices(quote) {
            let index = index.map_err(|element| {
                let element = self.arena.brief(element, 40);
                Diagnostic::error(format!(
                    "`@` takes digit characters, but its quote holds {element}"
                ))
            })?;
            while extent <= index {
                taken[extent] = *below.next().ok_or_else(|| {
                    Diagnostic::error(format!(
                        "the index {index} is past the stack, which holds {extent} below the quote"
                    ))
                })?;
                extent += 1;
            }
        }
        self.discard(extent + 1);
        let memory = &mut self.core.memory;
        let first = memory.stacks[DATA].len();
        for index in self.arena.indices(quote).flatten() {
            memory.push_all(DATA, taken[index])?;
        }
        run.charge(self.arena.elements(quote).count());
        memory.stacks[DATA].values_mut()[first..].as_chunks_mut::<2>().0.reverse();
        Ok(())
    }

    /// Returns whether the step is complete.
    #[inline(always)]
    pub fn equal(&mut self, run: &mut Run<'_>, tracer: &mut impl Tracer) -> Result<bool, Fault> {
        let [a, b] = self.peek()?;
        let equal = match (a.as_quote(), b.as_quote()) {
            (Some(a @ 1..), Some(b @ 1..)) if a != b => self.compare(a, b, run, tracer),
            _ => Some((a.kind == QUOTE) == (b.kind == QUOTE) && a.payload == b.payload),
        };
        Ok(equal.map(|equal| self.replace(2, Value::flag(equal))).is_some())
    }

    #[inline(never)]
    fn compare(
        &mut self,
        a: usize,
        b: usize,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Option<bool> {
        let mut comparing =
            self.comparing.take().unwrap_or_else(|| ComparisonInProgress::new(a, b));
        let mut work = 0;
        let equal = comparing.resume(&self.arena, &mut work, tracer);
        run.charge(work);
        if equal.is_none() {
            self.comparing = Some(comparing);
            run.abandon();
        }
        equal
    }

    /// Returns whether the step is complete.
    #[inline(never)]
    pub fn write(&mut self, run: &mut Run<'_>, tracer: &mut impl Tracer) -> Result<bool, Fault> {
        let [value] = self.peek()?;
        match value.as_quote() {
            None => run.write_character(value.payload)?,
            Some(quote) => {
                let mut writing =
                    self.writing.take().unwrap_or_else(|| WriteInProgress::new(quote));
                if !writing.resume(&self.arena, run, tracer)? {
                    self.writing = Some(writing);
                    run.abandon();
                    return Ok(false);
                }
            }
        }
        self.discard(1);
        Ok(true)
    }
}

//! The definition of Maentwrog: one word at a time.
//!
//! [`execute`](Maentwrog::execute) has numbers, names and prefixes, and [`builtin`](Maentwrog::builtin)
//! has the predefined words, in the order of the manual's table.

use std::rc::Rc;

use esorun_common::engine::{FRAMES, Fault, Run, Tracer, warn};
use esorun_common::{Diagnostic, Machine, Outcome};

use crate::builtin::Builtin;
use crate::dictionary::{Meaning, Op, Target};
use crate::machine::{COUNTS, DATA, Maentwrog};
use crate::mistake::Mistake;
use crate::reader::{self, WordDefinition};

/// How many ordinary steps take as long as reading one word of source, and as reporting a mistake.
const READ_WORK: usize = 20;
const MISTAKE_WORK: usize = 10;

impl Maentwrog {
    pub fn advance(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Outcome, Fault> {
        loop {
            // This is only a shortcut. Without it, every program would do the same, but more slowly.
            self.run_inner_loop(run, tracer);

            let (op, left) = (self.dictionary.code[self.next], run.left);
            match op {
                Op::Halt => return Ok(Outcome::Finished),
                _ if !op.is_step() => {}
                _ if run.left == 0 => return Ok(Outcome::Paused),
                // `debug` writes a loop once, and not for each turn.
                Op::Turn(_) => {}
                _ if self.debug => self.write_next_word(run)?,
                _ => {}
            }
            if op.is_step() {
                tracer.step(left, || self.dictionary.traced_step(self.next, self.depth()));
            }
            self.next = self.execute(op, run, tracer)?;
            run.left -= u64::from(op.is_step());
        }
    }

    /// Does what `op` says, and returns the index of the op to run after it.
    fn execute(
        &mut self,
        op: Op,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<usize, Fault> {
        let here = self.next;
        match op {
            Op::Push(number) => self.push(number)?,
            Op::Saturated(number) => {
                self.report(run, Mistake::Saturated(number))?;
                self.push(number)?;
            }

            // `*name`, `=name` and `name`.
            Op::Declare(name) => match self.dictionary.declare(name) {
                true => self.store.variables.push(0),
                false => self.report_name(name, run, |name| Mistake::VariableAgain(name))?,
            },
            Op::Assign(name) => match (self.pop(run)?, self.dictionary.meaning(name).variable) {
                (value, Some(slot)) => self.store.variables[slot as usize] = value,
                (_, None) => self.report_name(name, run, |name| Mistake::Undeclared(name))?,
            },
            Op::Name(name) => match self.dictionary.meaning(name) {
                Meaning { word: Some(body), .. } => return self.call(body as usize, tracer),
                Meaning { variable: Some(slot), .. } => {
                    self.push(self.store.variables[slot as usize])?
                }
                _ => self.report_name(name, run, |name| Mistake::Unknown(name))?,
            },

            // `@word` is `If`, `Then`. A zero skips the `Then`.
            Op::If => {
                if self.pop(run)? == 0 {
                    return Ok(here + 2);
                }
            }

            // `$word` is `Repeat`, `Turn`, `Countdown`.
            Op::Repeat => {
                let [count] = self.peek(run)?;
                if count <= 0 {
                    self.discard(1);
                    return Ok(here + 3);
                }
                self.core.memory.push(COUNTS, count)?;
                self.discard(1);
            }
            Op::Countdown => {
                if let Some(turns_left @ 2..) = self.core.memory.stacks[COUNTS].pop() {
                    self.core.memory.push(COUNTS, turns_left - 1)?;
                    return Ok(here - 1);
                }
            }

            // `[word` is `While`, `Turn`, `Retest`.
            Op::While => {
                if self.pop(run)? == 0 {
                    return Ok(here + 3);
                }
            }
            Op::Retest => {
                if self.pop(run)? != 0 {
                    return Ok(here - 1);
                }
            }

            // The word behind a prefix. A variable will not do there.
            Op::Then(Target::Name(name)) | Op::Turn(Target::Name(name)) => {
                let Meaning { word, variable, .. } = self.dictionary.meaning(name);
                if let Some(body) = word {
                    return self.call(body as usize, tracer);
                }
                self.report_name(name, run, |name| Mistake::NotAWord(name, variable.is_some()))?;
            }

            Op::Builtin(builtin)
            | Op::Then(Target::Builtin(builtin))
            | Op::Turn(Target::Builtin(builtin)) => {
                self.builtin(builtin, run)?;
                if self.core.exited {
                    return Ok(self.halt());
                }
            }

            Op::Return => {
                let frame = self.core.memory.stacks[FRAMES].pop();
                return Ok(frame.map_or(0, |after_call| after_call as usize));
            }
            Op::Read => {
                run.charge(READ_WORK);
                return Ok(self.read());
            }
            Op::Halt => return Ok(here),
        }
        Ok(here + 1)
    }

    #[inline(always)]
    fn builtin(&mut self, builtin: Builtin, run: &mut Run<'_>) -> Result<(), Fault> {
        match builtin {
            Builtin::Add => self.replace(run, |[a, b]| [a.wrapping_add(b)])?,
            Builtin::Subtract => self.replace(run, |[a, b]| [a.wrapping_sub(b)])?,
            Builtin::Multiply => self.replace(run, |[a, b]| [a.wrapping_mul(b)])?,
            Builtin::Divide => self.divide(run, |[a, b]| [a.wrapping_div(b)])?,
            Builtin::Modulo => self.divide(run, |[a, b]| [a.wrapping_rem(b)])?,
            Builtin::WriteByte => {
                let value = self.pop(run)?;
                run.write(&[value as u8])?;
            }
            Builtin::WriteNumber => {
                let value = self.pop(run)?;
                run.write_number(value)?;
                run.write(b"\n")?;
            }
            Builtin::SameTruth => self.replace(run, |[a, b]| [((a == 0) == (b == 0)).into()])?,
            Builtin::Less => self.replace(run, |[a, b]| [(a < b).into()])?,
            Builtin::Greater => self.replace(run, |[a, b]| [(a > b).into()])?,
            Builtin::Random => {
                let value = self.store.random();
                self.push(value)?;
            }
            Builtin::Put => {
                let [address, value] = self.peek(run)?;
                self.discard(2);
                match address % 4 {
                    0 => self.store.heap.put(address, value)?,
                    _ => self.report(run, Mistake::Misaligned(address))?,
                }
            }
            Builtin::Get => match self.pop(run)? {
                address if address % 4 == 0 => self.push(self.store.heap.get(address)?)?,
                address => self.report(run, Mistake::Misaligned(address))?,
            },
            Builtin::Pop => _ = self.pop(run)?,
            Builtin::Swap => self.replace(run, |[a, b]| [b, a])?,
            Builtin::Duplicate => self.replace(run, |[a]| [a, a])?,
            Builtin::Size => self.push(self.core.memory.stacks[DATA].len() as i64)?,
            Builtin::Define => self.define(run)?,
            Builtin::End => {}
            Builtin::Allocate => self.allocate(run)?,
            Builtin::Free => match self.pop(run)? {
                0 => {}
                address => {
                    let heap = &mut self.store.heap;
                    let size = heap.release(address).ok_or_else(|| heap.not_a_block(address))?;
                    run.charge(size);
                }
            },
            Builtin::Words => self.write_words(run)?,
            Builtin::Variables => self.write_variables(run)?,
            Builtin::Debug => self.debug = true,
            Builtin::Comment => self.reader.read(reader::comment)?,
            Builtin::Bye => self.core.exited = true,
        }
        Ok(())
    }

    /// Calls the word whose body starts at `body`, and returns that index.
    fn call(&mut self, body: usize, tracer: &mut impl Tracer) -> Result<usize, Fault> {
        if !self.dictionary.is_tail_call(self.next, body) {
            self.core.memory.push(FRAMES, self.next as i64 + 1)?;
        }
        tracer.call(|| self.dictionary.traced_call(self.next, body, self.depth()));
        Ok(body)
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Result<(), Fault> {
        self.core.memory.push(DATA, value)
    }

    /// Popping the empty stack is a mistake, and gives 0.
    #[inline(always)]
    fn pop(&mut self, run: &mut Run<'_>) -> Result<i64, Fault> {
        match self.core.memory.stacks[DATA].pop() {
            Some(value) => Ok(value),
            None => self.report(run, Mistake::Underflow).map(|()| 0),
        }
    }

    /// The top `N` values, bottom first. They stay on the stack, so that a word that then fails leaves
    /// them there to be seen. Each one that is missing is a mistake, and a 0 is put under the others.
    fn peek<const N: usize>(&mut self, run: &mut Run<'_>) -> Result<[i64; N], Fault> {
        loop {
            if let Some(&mut values) = self.core.memory.stacks[DATA].peek() {
                return Ok(values);
            }
            self.report(run, Mistake::Underflow)?;
            self.push(0)?;
            self.core.memory.stacks[DATA].values_mut().rotate_right(1);
        }
    }

    /// Drops values that [`peek`](Self::peek) has found.
    fn discard(&mut self, count: usize) {
        self.core.memory.stacks[DATA].discard(count);
    }

    /// Replaces the top `N` values with what `effect` makes of them.
    fn replace<const N: usize, const M: usize>(
        &mut self,
        run: &mut Run<'_>,
        effect: impl FnOnce([i64; N]) -> [i64; M],
    ) -> Result<(), Fault> {
        let results = effect(self.peek(run)?);
        self.discard(N);
        results.into_iter().try_for_each(|value| self.push(value))
    }

    /// Like [`replace`](Self::replace), but it is an error if the top value is 0.
    fn divide(&mut self, run: &mut Run<'_>, effect: fn([i64; 2]) -> [i64; 1]) -> Result<(), Fault> {
        match self.peek(run)? {
            [_, 0] => Err(Diagnostic::error("division by zero")),
            _ => self.replace(run, effect),
        }
    }

    fn allocate(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let size = match self.pop(run)? {
            ..0 => return self.push(0),
            size => usize::try_from(size).unwrap_or(usize::MAX),
        };
        let heap = &mut self.store.heap;
        run.charge(size);
        let address = match heap.allocate_in_place(size) {
            Some(address) => address,
            None => {
                run.charge(heap.cells.len());
                match heap.allocate_by_joining(size) {
                    Some(address) => address,
                    None => heap.allocate_by_growing(size, &mut self.core.memory)?,
                }
            }
        };
        self.push(address)
    }

    #[cold]
    fn define(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let WordDefinition { name, body, nested, .. } = self.reader.read(reader::definition)?;
        run.charge(READ_WORK * body.len());
        if nested.is_none() && self.dictionary.define(name.text, &body) {
            return Ok(());
        }
        let name = name.text.to_owned();
        match nested {
            Some(colon) => self.report(run, Mistake::Nested(&name, self.core.sources.place(colon))),
            None => self.report(run, Mistake::WordAgain(&name)),
        }
    }

    #[cold]
    fn write_words(&self, run: &mut Run<'_>) -> Result<(), Fault> {
        for name in self.dictionary.word_names() {
            run.write(name.as_bytes())?;
            run.write(b" ")?;
        }
        run.write(b"\n")
    }

    #[cold]
    fn write_variables(&self, run: &mut Run<'_>) -> Result<(), Fault> {
        for (name, value) in self.dictionary.variable_names().zip(&self.store.variables).rev() {
            // The 1993 interpreter pads with C's `printf`, which counts bytes.
            let width = if self.classic { name.len() } else { name.chars().count() };
            let padding = " ".repeat(16_usize.saturating_sub(width));
            run.write(format!("{name}{padding} {value}\n").as_bytes())?;
        }
        Ok(())
    }

    #[cold]
    fn write_next_word(&self, run: &mut Run<'_>) -> Result<(), Fault> {
        run.write(self.core.sources.text(self.dictionary.spans[self.next]).as_bytes())?;
        run.write(b" ")
    }

    /// Reports a mistake that is about the name with the number `name`.
    #[cold]
    fn report_name(
        &mut self,
        name: u32,
        run: &mut Run<'_>,
        mistake: impl FnOnce(&str) -> Mistake<'_>,
    ) -> Result<(), Fault> {
        self.dictionary.meanings[name as usize].was_missed = true;
        let name = Rc::clone(&self.dictionary.names[name as usize]);
        self.report(run, mistake(&name))
    }

    /// Gives a warning, or in classic mode writes the 1993 interpreter's message to the output.
    #[cold]
    fn report(&mut self, run: &mut Run<'_>, mistake: Mistake<'_>) -> Result<(), Fault> {
        run.charge(MISTAKE_WORK);
        if self.classic {
            return run.write(mistake.classic().as_bytes());
        }
        warn(self, run, |machine| {
            mistake.warning(machine.dictionary.word_names(), machine.dictionary.variable_names())
        })
    }
}

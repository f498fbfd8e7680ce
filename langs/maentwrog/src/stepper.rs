//! The definition of Maentwrog: one word at a time.

use std::rc::Rc;

use esorun_common::engine::{Fault, Run, warn};
use esorun_common::{Diagnostic, Outcome};

use crate::builtin::Builtin;
use crate::dictionary::{Meaning, Op, Target};
use crate::machine::{COUNTS, DATA, FRAMES, Maentwrog};
use crate::mistake::Mistake;

impl Maentwrog {
    pub fn advance(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        loop {
            if let Some(outcome) = self.execute(run)? {
                return Ok(outcome);
            }
        }
    }

    /// Performs the next op, unless the run ends here.
    #[inline(always)]
    pub fn execute(&mut self, run: &mut Run<'_>) -> Result<Option<Outcome>, Fault> {
        let op = self.dictionary.code[self.next];
        if op.is_step() {
            if run.left == 0 {
                return Ok(Some(Outcome::Paused));
            }
            if self.debug && !matches!(op, Op::Turn(_)) {
                self.echo(run)?;
            }
        }
        let following = self.next + 1;
        self.next = match op {
            Op::Push(number) => self.push(number).map(|()| following)?,
            Op::Saturated(number) => {
                self.complain(run, Mistake::Saturated(number))?;
                self.push(number).map(|()| following)?
            }
            Op::Assign(name) => {
                let value = self.pop(run)?;
                match self.meaning(name).variable {
                    Some(slot) => self.store.variables[slot as usize] = value,
                    None => self.complain_of(name, run, |name| Mistake::Undeclared(name))?,
                }
                following
            }
            Op::Declare(name) => {
                match self.dictionary.declare(name) {
                    true => {
                        self.store.variables.push(0);
                        self.forget_native_code();
                    }
                    false => self.complain_of(name, run, |name| Mistake::VariableAgain(name))?,
                }
                following
            }
            Op::Builtin(builtin) => self.builtin(builtin, run)?,
            Op::Name(name) => match self.meaning(name) {
                Meaning { word: Some(body), .. } => self.call(body, true, run)?,
                Meaning { variable: Some(slot), .. } => {
                    self.push(self.store.variables[slot as usize]).map(|()| following)?
                }
                _ => self
                    .complain_of(name, run, |name| Mistake::Unknown(name))
                    .map(|()| following)?,
            },
            Op::If => following + usize::from(self.pop(run)? == 0),
            Op::While if self.pop(run)? == 0 => following + 2,
            Op::While => following,
            Op::Repeat => match self.pop(run)? {
                ..=0 => following + 2,
                count => self.core.memory.push(COUNTS, count).map(|()| following)?,
            },
            Op::Turn(target) | Op::Then(target) => self.perform(target, op.is_step(), run)?,
            Op::Countdown => match self.core.memory.stacks[COUNTS].peek() {
                Some([count @ (2..)]) => {
                    *count -= 1;
                    run.landing(false);
                    self.next - 1
                }
                _ => {
                    self.core.memory.stacks[COUNTS].discard(1);
                    following
                }
            },
            Op::Retest if self.pop(run)? == 0 => following,
            Op::Retest => {
                run.landing(false);
                self.next - 1
            }
            Op::Return => self.core.memory.stacks[FRAMES].pop().unwrap_or(0) as usize,
            Op::Read => {
                run.burn(20);
                self.read()
            }
            Op::Halt => return Ok(Some(Outcome::Finished)),
        };
        run.left -= u64::from(op.is_step());
        Ok(None)
    }

    #[inline(always)]
    pub fn meaning(&self, name: u32) -> Meaning {
        self.dictionary.meanings[name as usize]
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Result<(), Fault> {
        self.core.memory.push(DATA, value)
    }

    #[inline(always)]
    fn pop(&mut self, run: &mut Run<'_>) -> Result<i64, Fault> {
        match self.core.memory.stacks[DATA].pop() {
            Some(value) => Ok(value),
            None => self.complain(run, Mistake::Underflow).map(|()| 0),
        }
    }

    /// Like the other methods that give a `usize`, this returns the op to run next.
    #[inline(always)]
    fn call(&mut self, body: u32, is_step: bool, run: &mut Run<'_>) -> Result<usize, Fault> {
        if !self.dictionary.is_tail_call(self.next, body as usize) {
            self.core.memory.push(FRAMES, self.next as i64 + 1)?;
        }
        run.landing(is_step);
        Ok(body as usize)
    }

    #[inline(always)]
    fn perform(
        &mut self,
        target: Target,
        is_step: bool,
        run: &mut Run<'_>,
    ) -> Result<usize, Fault> {
        match target {
            Target::Builtin(builtin) => self.prefixed_builtin(builtin, run),
            Target::Name(name) => match self.meaning(name) {
                Meaning { word: Some(body), .. } => self.call(body, is_step, run),
                Meaning { variable, .. } => {
                    self.complain_of(name, run, |name| {
                        Mistake::NotAWord(name, variable.is_some())
                    })?;
                    Ok(self.next + 1)
                }
            },
        }
    }

    #[inline(never)]
    fn prefixed_builtin(&mut self, builtin: Builtin, run: &mut Run<'_>) -> Result<usize, Fault> {
        self.builtin(builtin, run)
    }

    #[inline(always)]
    fn builtin(&mut self, builtin: Builtin, run: &mut Run<'_>) -> Result<usize, Fault> {
        match builtin {
            Builtin::Add => self.binary(run, i64::wrapping_add)?,
            Builtin::Subtract => self.binary(run, i64::wrapping_sub)?,
            Builtin::Multiply => self.binary(run, i64::wrapping_mul)?,
            Builtin::Divide => self.divide(run, i64::wrapping_div)?,
            Builtin::Modulo => self.divide(run, i64::wrapping_rem)?,
            Builtin::SameTruth => self.binary(run, |a, b| ((a == 0) == (b == 0)).into())?,
            Builtin::Less => self.binary(run, |a, b| (a < b).into())?,
            Builtin::Greater => self.binary(run, |a, b| (a > b).into())?,
            Builtin::WriteByte => {
                let value = self.pop(run)?;
                run.write(&[value as u8])?;
            }
            Builtin::WriteNumber => {
                let value = self.pop(run)?;
                run.write_number(value)?;
                run.write(b"\n")?;
            }
            Builtin::Random => {
                let value = self.store.random();
                self.push(value)?;
            }
            Builtin::Put => match (self.pop(run)?, self.pop(run)?) {
                (value, address) if address % 4 == 0 => self.store.heap.put(address, value)?,
                (_, address) => self.complain(run, Mistake::Misaligned(address))?,
            },
            Builtin::Get => match self.pop(run)? {
                address if address % 4 == 0 => self.push(self.store.heap.get(address)?)?,
                address => self.complain(run, Mistake::Misaligned(address))?,
            },
            Builtin::Pop => drop(self.pop(run)?),
            Builtin::Swap => {
                let swapped = [self.pop(run)?, self.pop(run)?];
                self.core.memory.push_all(DATA, swapped)?;
            }
            Builtin::Duplicate => {
                let value = self.pop(run)?;
                self.core.memory.push_all(DATA, [value, value])?;
            }
            Builtin::Size => self.push(self.core.memory.stacks[DATA].len() as i64)?,
            Builtin::Define => self.define(run)?,
            Builtin::End => {}
            Builtin::Allocate => self.allocate(run)?,
            Builtin::Free => match self.pop(run)? {
                0 => {}
                address => run.burn(self.store.heap.release(address)?),
            },
            Builtin::Words => self.write_words(run)?,
            Builtin::Variables => self.write_variables(run)?,
            Builtin::Debug => self.debug = true,
            Builtin::Comment => self.reader.comment()?,
            Builtin::Bye => {
                self.core.exited = true;
                return Ok(self.halt());
            }
        }
        Ok(self.next + 1)
    }

    #[inline(always)]
    fn binary(&mut self, run: &mut Run<'_>, operation: fn(i64, i64) -> i64) -> Result<(), Fault> {
        let stack = &mut self.core.memory.stacks[DATA];
        if let Some([a, b]) = stack.peek() {
            *a = operation(*a, *b);
            stack.discard(1);
            return Ok(());
        }
        let (b, a) = (self.pop(run)?, self.pop(run)?);
        self.push(operation(a, b))
    }

    #[inline(always)]
    fn divide(&mut self, run: &mut Run<'_>, operation: fn(i64, i64) -> i64) -> Result<(), Fault> {
        match (self.pop(run)?, self.pop(run)?) {
            (0, _) => Err(Diagnostic::error("division by zero")),
            (b, a) => self.push(operation(a, b)),
        }
    }

    fn allocate(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let size = match self.pop(run)? {
            ..0 => return self.push(0),
            size => usize::try_from(size).unwrap_or(usize::MAX),
        };
        let heap = &mut self.store.heap;
        run.burn(size);
        let address = match heap.allocate_in_place(size) {
            Some(address) => address,
            None => {
                run.burn(heap.cells.len());
                heap.allocate_by_force(size, &mut self.core.memory)?
            }
        };
        self.push(address)
    }

    #[cold]
    fn define(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let definition = self.reader.definition()?;
        run.burn(20 * definition.body.len());
        let name = self.reader.text(definition.name).to_owned();
        if let Some(colon) = definition.nested {
            return self.complain(run, Mistake::Nested(&name, self.core.sources.place(colon)));
        }
        let body = definition.body.iter().map(|&word| (self.reader.text(word), word));
        if !self.dictionary.define(&name, body) {
            return self.complain(run, Mistake::WordAgain(&name));
        }
        self.forget_native_code();
        Ok(())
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
            // C pads by bytes.
            let width = if self.classic { name.len() } else { name.chars().count() };
            let padding = " ".repeat(16_usize.saturating_sub(width));
            run.write(format!("{name}{padding} {value}\n").as_bytes())?;
        }
        Ok(())
    }

    #[cold]
    fn echo(&self, run: &mut Run<'_>) -> Result<(), Fault> {
        run.write(self.core.sources.text(self.dictionary.spans[self.next]).as_bytes())?;
        run.write(b" ")
    }

    #[cold]
    fn complain_of(
        &mut self,
        name: u32,
        run: &mut Run<'_>,
        mistake: impl FnOnce(&str) -> Mistake<'_>,
    ) -> Result<(), Fault> {
        let name = Rc::clone(&self.dictionary.names[name as usize]);
        self.complain(run, mistake(&name))
    }

    #[cold]
    fn complain(&mut self, run: &mut Run<'_>, mistake: Mistake<'_>) -> Result<(), Fault> {
        run.burn(10);
        if self.classic {
            return run.write(mistake.classic().as_bytes());
        }
        warn(self, run, |machine| {
            mistake.warning(machine.dictionary.word_names(), machine.dictionary.variable_names())
        })
    }
}

//! The definition of Maentwrog: one word at a time.
//!
//! [`plain`](crate::fast::inner_loop) has the words that compute and steer. This file has the rest, and the faults.

use std::rc::Rc;

use esorun_common::engine::{FRAMES, Fault, Run, warn};
use esorun_common::{Diagnostic, Outcome};

use crate::builtin::Builtin;
use crate::dictionary::{Op, Target};
use crate::fast::inner_loop::Snag;
use crate::machine::{COUNTS, DATA, Maentwrog};
use crate::mistake::Mistake;

/// The work of reading one word of source, and of a mistake, in the time of plain steps.
const READ_WORK: usize = 20;
const MISTAKE_WORK: usize = 10;

impl Maentwrog {
    pub fn advance(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        // An op is tried again after a snag, but `debug` writes it once.
        let mut echoed = None;
        loop {
            let op = self.dictionary.code[self.next];
            let mut budget = run.left;
            if self.debug {
                budget = budget.min(op.is_step().into());
                if budget > 0
                    && !matches!(op, Op::Turn(_))
                    && echoed.replace(run.steps()) != Some(run.steps())
                {
                    self.echo(run)?;
                }
            }
            let (steps, snag) = self.run_plain(budget);
            run.left -= steps;
            match snag {
                Snag::Spent if run.left == 0 => return Ok(Outcome::Paused),
                Snag::Spent => {}
                Snag::NeedsOne => self.supply_zeros(1, run)?,
                Snag::NeedsTwo => self.supply_zeros(2, run)?,
                Snag::DataFull => self.core.memory.grow(DATA, 1)?,
                Snag::CountsFull => self.core.memory.grow(COUNTS, 1)?,
                Snag::FramesFull => self.core.memory.grow(FRAMES, 1)?,
                Snag::Special
                    if let Op::Builtin(_) | Op::Read = self.dictionary.code[self.next] =>
                {
                    self.special(run)?;
                }
                Snag::Special if let Op::Halt = self.dictionary.code[self.next] => {
                    return Ok(Outcome::Finished);
                }
                // A name may have taken on a meaning since its op was last looked up.
                Snag::Special if self.dictionary.bind(self.next) => {}
                Snag::Special => self.special(run)?,
            }
        }
    }

    /// Each pop from the empty stack is a fault, and gives 0.
    #[cold]
    fn supply_zeros(&mut self, wanted: usize, run: &mut Run<'_>) -> Result<(), Fault> {
        for _ in self.core.memory.stacks[DATA].len()..wanted {
            self.report(run, Mistake::Underflow)?;
            self.push(0)?;
            self.core.memory.stacks[DATA].values_mut().rotate_right(1);
        }
        Ok(())
    }

    /// Performs an op that the inner loop does not.
    fn special(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let op = self.dictionary.code[self.next];
        match op {
            Op::Builtin(builtin)
            | Op::Turn(Target::Builtin(builtin))
            | Op::Then(Target::Builtin(builtin)) => self.builtin(builtin, run)?,
            Op::Saturated(number) => {
                self.report(run, Mistake::Saturated(number))?;
                self.push(number)?;
            }
            Op::Assign(name) => {
                self.pop(run)?;
                self.report_name(name, run, |name| Mistake::Undeclared(name))?;
            }
            Op::Declare(name) if self.dictionary.declare(name) => self.store.variables.push(0),
            Op::Declare(name) => {
                self.report_name(name, run, |name| Mistake::VariableAgain(name))?
            }
            Op::Name(name) => self.report_name(name, run, |name| Mistake::Unknown(name))?,
            Op::Turn(Target::Name(name)) | Op::Then(Target::Name(name)) => {
                let is_variable = self.dictionary.meaning(name).variable.is_some();
                self.report_name(name, run, |name| Mistake::NotAWord(name, is_variable))?;
            }
            Op::Read => run.charge(READ_WORK),
            // The inner loop does the others.
            _ => {}
        }
        self.next = match op {
            Op::Read => self.read(),
            _ if self.core.exited => self.halt(),
            _ => self.next + 1,
        };
        run.left -= u64::from(op.is_step());
        Ok(())
    }

    fn builtin(&mut self, builtin: Builtin, run: &mut Run<'_>) -> Result<(), Fault> {
        match builtin {
            Builtin::Divide | Builtin::Modulo => return Err(Diagnostic::error("division by zero")),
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
                (_, address) => self.report(run, Mistake::Misaligned(address))?,
            },
            Builtin::Get => match self.pop(run)? {
                address if address % 4 == 0 => self.push(self.store.heap.get(address)?)?,
                address => self.report(run, Mistake::Misaligned(address))?,
            },
            Builtin::Size => self.push(self.core.memory.stacks[DATA].len() as i64)?,
            Builtin::Define => self.define(run)?,
            Builtin::Allocate => self.allocate(run)?,
            Builtin::Free => match self.pop(run)? {
                0 => {}
                address => {
                    let heap = &mut self.store.heap;
                    run.charge(heap.release(address).ok_or_else(|| heap.not_a_block(address))?);
                }
            },
            Builtin::Words => self.write_words(run)?,
            Builtin::Variables => self.write_variables(run)?,
            Builtin::Debug => self.debug = true,
            Builtin::Comment => self.reader.comment()?,
            Builtin::Bye => self.core.exited = true,
            // The inner loop does the others.
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Result<(), Fault> {
        self.core.memory.push(DATA, value)
    }

    #[inline(always)]
    fn pop(&mut self, run: &mut Run<'_>) -> Result<i64, Fault> {
        match self.core.memory.stacks[DATA].pop() {
            Some(value) => Ok(value),
            None => self.report(run, Mistake::Underflow).map(|()| 0),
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
                heap.allocate_by_growing(size, &mut self.core.memory)?
            }
        };
        self.push(address)
    }

    #[cold]
    fn define(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let definition = self.reader.definition()?;
        run.charge(READ_WORK * definition.body.len());
        let name = self.reader.text(definition.name).to_owned();
        if let Some(colon) = definition.nested {
            return self.report(run, Mistake::Nested(&name, self.core.sources.place(colon)));
        }
        let body = definition.body.iter().map(|&word| (self.reader.text(word), word));
        if !self.dictionary.define(&name, body) {
            return self.report(run, Mistake::WordAgain(&name));
        }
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

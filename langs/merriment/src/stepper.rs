//! The definition of Merriment: one cell at a time.
//!
//! Each command has a short path for small integers and a general one beside it.

use std::rc::Rc;

use esorun_common::engine::{Fault, Read, Run};
use esorun_common::{Diagnostic, Outcome};

use crate::command::{Arithmetic, Command};
use crate::integer::{DATA, Integer, VELOCITY, footprint, too_many_bits};
use crate::machine::{FRAMES, Merriment};
use crate::program::{Pointer, Program};

/// Work, in plain steps, of an operation so slow that the host gets control before it starts.
const SLOW: usize = 1 << 24;

impl Merriment {
    pub fn advance(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        let Some(mut pointer) = self.pointer else { return Ok(Outcome::Finished) };
        let program = Rc::clone(&self.program);
        let outcome = self.walk(&program, &mut pointer, run);
        self.pointer = (outcome != Ok(Outcome::Finished)).then_some(pointer);
        outcome
    }

    #[inline(always)]
    fn walk(
        &mut self,
        program: &Program,
        pointer: &mut Pointer,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Fault> {
        while run.left > 0 {
            let cell = program.cell(*pointer);
            match cell.command {
                Command::Quote => pointer.quoting = !pointer.quoting,
                _ if pointer.quoting => self.push(cell.character as i64)?,
                Command::Nothing => {}
                Command::Digit(digit) => self.push(digit.into())?,
                Command::Arithmetic(operation) => {
                    if !self.calculate(operation, run)? {
                        return Ok(Outcome::Paused);
                    }
                }
                Command::IsPositive => match self.small() {
                    Some([a]) => *a = (*a > 0).into(),
                    None => self.general(|[a]| [Integer::Small(a.is_positive().into())])?,
                },
                Command::Duplicate => match self.small() {
                    Some(&mut [a]) => self.push(a)?,
                    None => self.general(|[a]| [a.clone(), a])?,
                },
                Command::Pop => match self.core.memory.stacks[DATA].pop() {
                    Some(_) => {}
                    None => self.general(|[_]| [])?,
                },
                Command::Swap => match self.small() {
                    Some([b, a]) => std::mem::swap(b, a),
                    None => self.general(|[b, a]| [a, b])?,
                },
                Command::Fetch => self.transfer(VELOCITY, DATA)?,
                Command::Park => self.transfer(DATA, VELOCITY)?,
                Command::Input => match run.read_character() {
                    Read::Character(code) => self.push(code)?,
                    Read::End => self.push(-1)?,
                    Read::Wait => return Ok(Outcome::NeedsInput),
                },
                Command::Output => match self.core.memory.stacks[DATA].pop() {
                    Some(code) => run.write_character(code)?,
                    None => {
                        let [big] = self.bigs.peek(&self.core.memory, DATA)?;
                        return Err(Run::not_a_character(big.brief(40)));
                    }
                },
                Command::Debug => {
                    if !self.dump(*pointer, run)? {
                        return Ok(Outcome::Paused);
                    }
                }
                Command::Call(callee) => {
                    let start =
                        program.starts[callee as usize].ok_or_else(|| program.no_code(callee))?;
                    self.core.memory.push_all(VELOCITY, [pointer.vx, pointer.vy])?;
                    self.core.memory.push(FRAMES, pointer.frame())?;
                    *pointer = start;
                    run.left -= 1;
                    continue;
                }
                Command::Return => {
                    let [_, velocities, frames] = &mut self.core.memory.stacks;
                    let Some(&mut [frame]) = frames.peek() else {
                        run.left -= 1;
                        return Ok(Outcome::Finished);
                    };
                    let Some(&mut [vx, vy]) = velocities.peek() else {
                        return Err(self.bad_return(program.caller(frame, 0, 0), pointer));
                    };
                    frames.discard(1);
                    velocities.discard(2);
                    *pointer = program.caller(frame, vx, vy);
                    run.landing(true);
                }
                Command::Unknown => return Err(program.unknown_command(cell.character)),
            }
            *pointer = pointer.moved().ok_or_else(|| program.left_codebox(*pointer))?;
            run.left -= 1;
        }
        Ok(Outcome::Paused)
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Result<(), Fault> {
        self.core.memory.push(DATA, value)
    }

    /// The top `N` values of the data stack, if they are there and small.
    #[inline(always)]
    fn small<const N: usize>(&mut self) -> Option<&mut [i64; N]> {
        self.core.memory.stacks[DATA].peek()
    }

    /// Replaces the top `N` values of the data stack, whatever their size.
    #[cold]
    fn general<const N: usize, const M: usize>(
        &mut self,
        effect: fn([Integer; N]) -> [Integer; M],
    ) -> Result<(), Fault> {
        let memory = &mut self.core.memory;
        let results = effect(self.bigs.pop(memory, DATA)?);
        results.into_iter().try_for_each(|value| self.bigs.push(memory, DATA, value))
    }

    #[inline(always)]
    fn transfer(&mut self, from: usize, to: usize) -> Result<(), Fault> {
        match self.core.memory.stacks[from].pop() {
            Some(value) => self.core.memory.push(to, value),
            None => self.transfer_big(from, to),
        }
    }

    #[cold]
    fn transfer_big(&mut self, from: usize, to: usize) -> Result<(), Fault> {
        let [value] = self.bigs.pop(&mut self.core.memory, from)?;
        self.bigs.push(&mut self.core.memory, to, value)
    }

    /// Returns whether the step was taken.
    #[inline(always)]
    fn calculate(&mut self, operation: Arithmetic, run: &mut Run<'_>) -> Result<bool, Fault> {
        if self.cells_fit_limit()
            && let Some([b, a]) = self.small()
            && let Some(result) = operation.small(*b, *a)
        {
            *b = result;
            self.core.memory.stacks[DATA].discard(1);
            return Ok(true);
        }
        self.calculate_big(operation, run)
    }

    #[cold]
    fn calculate_big(&mut self, operation: Arithmetic, run: &mut Run<'_>) -> Result<bool, Fault> {
        let memory = &mut self.core.memory;
        let [b, a] = self.bigs.peek(memory, DATA)?;
        if operation == Arithmetic::Divide && a.bits() == 0 {
            return Err(Diagnostic::error("division by zero"));
        }
        let ((fewest, most), work) = (operation.bits(&b, &a), operation.work(&b, &a));
        if fewest > self.max_int_bits {
            return Err(too_many_bits());
        }
        if work > SLOW && run.steps() > 0 {
            run.abandon();
            return Ok(false);
        }
        run.burn(work);
        // The result is made while its operands still exist.
        if most > 64 {
            memory.claim(footprint(most))?;
            memory.release(footprint(most));
        }
        self.bigs.pop::<2>(memory, DATA)?;
        let result = operation.big(b, a);
        if result.bits() > self.max_int_bits {
            return Err(too_many_bits());
        }
        self.bigs.push(memory, DATA, result).map(|()| true)
    }

    /// The velocity to return with is missing, or so large that it leaves any codebox.
    #[cold]
    fn bad_return(&mut self, caller: Pointer, pointer: &mut Pointer) -> Fault {
        match self.bigs.pop(&mut self.core.memory, VELOCITY) {
            Err(underflow) => {
                underflow.hint("`@` takes the caller's velocity from there: vy, then vx")
            }
            Ok([vx, vy]) => {
                self.core.memory.stacks[FRAMES].discard(1);
                *pointer = caller;
                let (title, vx, vy) =
                    (self.program.title(caller.area.codebox), vx.brief(40), vy.brief(40));
                Diagnostic::error(format!(
                    "the path leaves {title} here, with velocity ({vx}, {vy})"
                ))
            }
        }
    }
}

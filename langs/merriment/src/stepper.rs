//! The definition of Merriment: one cell at a time.
//!
//! Every command is here, for integers of any size. The inner loop in [`fast`](crate::fast) is
//! only a shortcut, which runs ahead for as long as the integers are small.

use std::rc::Rc;

use esorun_common::engine::{FRAMES, Fault, Read, Run, Tracer};
use esorun_common::{Diagnostic, Machine, Outcome};

use crate::command::{Arithmetic, Command};
use crate::integer::stacks::{DATA, VELOCITY};
use crate::integer::{Estimate, Integer, memory_size, too_many_bits};
use crate::machine::Merriment;
use crate::pointer::Pointer;
use crate::program::Program;

/// An operation with more work than this starts a run of its own. That lets the host write the
/// output so far and check its clock first.
const SLOW: usize = 1 << 24;

impl Merriment {
    pub fn advance(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Outcome, Fault> {
        let Some(mut pointer) = self.pointer else { return Ok(Outcome::Finished) };
        let program = Rc::clone(&self.program);
        let outcome = self.walk(&program, &mut pointer, run, tracer);
        self.pointer = (outcome != Ok(Outcome::Finished)).then_some(pointer);
        outcome
    }

    fn walk(
        &mut self,
        program: &Program,
        pointer: &mut Pointer,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<Outcome, Fault> {
        loop {
            self.run_inner_loop(pointer, run, tracer)?;
            if run.left == 0 {
                return Ok(Outcome::Paused);
            }
            tracer.step(run.left, || {
                program.traced_step(pointer.frame().index, pointer.index_before(), self.depth())
            });
            let cell = program.cell(*pointer);
            match cell.command {
                Command::Quote => pointer.quoting = !pointer.quoting,
                _ if pointer.quoting && program.is_end_of_snippet(*pointer) => {}
                _ if pointer.quoting => self.push(cell.character as i64)?,
                Command::Nothing => {}
                Command::Digit(digit) => self.push(digit.into())?,
                Command::Arithmetic(operation) => {
                    if !self.calculate(operation, run)? {
                        return Ok(Outcome::Paused);
                    }
                }
                Command::IsPositive => {
                    self.replace(|[a]| [Integer::Small(a.is_positive().into())])?
                }
                Command::Duplicate => self.replace(|[a]| [a.clone(), a])?,
                Command::Pop => self.replace(|[_]| [])?,
                Command::Swap => self.replace(|[b, a]| [a, b])?,
                Command::FromVelocity => self.transfer(VELOCITY, DATA)?,
                Command::ToVelocity => self.transfer(DATA, VELOCITY)?,
                Command::Input => match run.read_character() {
                    Read::Character(code) => self.push(code)?,
                    Read::End => self.push(-1)?,
                    Read::Wait => return Ok(Outcome::NeedsInput),
                },
                Command::Output => match self.core.memory.stacks[DATA].pop() {
                    Some(code) => run.write_character(code)?,
                    None => {
                        let [big] = self.big_integers.peek(&self.core.memory, DATA)?;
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
                    self.core.memory.push(FRAMES, pointer.frame().pack())?;
                    tracer.call(|| program.traced_call(callee, self.depth()));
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
                }
                Command::Unknown | Command::Edge => {
                    return Err(program.unknown_command(cell.character));
                }
            }
            *pointer = pointer.moved().ok_or_else(|| program.left_codebox(*pointer))?;
            run.left -= 1;
        }
    }

    fn push(&mut self, value: i64) -> Result<(), Fault> {
        self.core.memory.push(DATA, value)
    }

    /// Replaces the top `N` values of the data stack.
    fn replace<const N: usize, const M: usize>(
        &mut self,
        effect: fn([Integer; N]) -> [Integer; M],
    ) -> Result<(), Fault> {
        let memory = &mut self.core.memory;
        let results = effect(self.big_integers.pop(memory, DATA)?);
        results.into_iter().try_for_each(|value| self.big_integers.push(memory, DATA, value))
    }

    fn transfer(&mut self, from: usize, to: usize) -> Result<(), Fault> {
        let [value] = self.big_integers.pop(&mut self.core.memory, from)?;
        self.big_integers.push(&mut self.core.memory, to, value)
    }

    /// Returns whether the step was taken.
    fn calculate(&mut self, operation: Arithmetic, run: &mut Run<'_>) -> Result<bool, Fault> {
        let memory = &mut self.core.memory;
        let [b, a] = self.big_integers.peek(memory, DATA)?;
        if operation == Arithmetic::Divide && a.bits() == 0 {
            return Err(Diagnostic::error("division by zero"));
        }
        let Estimate { fewest_bits, most_bits, work } = operation.estimate(b.bits(), a.bits());
        if fewest_bits > self.max_int_bits {
            return Err(too_many_bits());
        }
        if work > SLOW && run.steps() > 0 {
            run.abandon();
            return Ok(false);
        }
        run.charge(work);
        // The result is made while its operands still exist, so the limit must allow for all three.
        if most_bits > 64 {
            memory.claim(memory_size(most_bits))?;
            memory.release(memory_size(most_bits));
        }
        self.big_integers.pop::<2>(memory, DATA)?;
        let result = operation.exact(b, a);
        if result.bits() > self.max_int_bits {
            return Err(too_many_bits());
        }
        self.big_integers.push(memory, DATA, result).map(|()| true)
    }

    /// The velocity to return with is missing, or so large that it leaves any codebox.
    #[cold]
    fn bad_return(&mut self, caller: Pointer, pointer: &mut Pointer) -> Fault {
        match self.big_integers.pop(&mut self.core.memory, VELOCITY) {
            Err(underflow) => {
                underflow.hint("`@` takes the caller's velocity from there: vy, then vx")
            }
            Ok([vx, vy]) => {
                self.core.memory.stacks[FRAMES].discard(1);
                *pointer = caller;
                let title = self.program.title(caller.area.codebox);
                let vx = vx.brief(40);
                let vy = vy.brief(40);
                Diagnostic::error(format!(
                    "the path leaves {title} here, with velocity ({vx}, {vy})"
                ))
            }
        }
    }
}

//! Lowering: describing each command to the compiler.
//!
//! The pointer is always known at compile time, velocity included. An arrow is a call that pushes
//! constants and returns, so it compiles to nothing, and `|` compiles to one branch.

use esorun_common::engine::{FRAMES, Fault, Memory, Run, Untraced};
use esorun_common::{Outcome, Span};
use esorun_jit::{Builder, Flow, Guest, Stop, Value};

use super::handles::{HANDLE_TAG, Handles, Routine};
use super::kinds::{Kind, Kinds};
use super::position::At;
use crate::command::{Arithmetic, Command, data_commands};
use crate::integer::stacks::{DATA, VELOCITY};
use crate::machine::Merriment;
use crate::pointer::Pointer;

impl Guest for Merriment {
    type At = At;
    type Store = Handles;

    const STEP_TIME: f64 = 2.2;

    #[inline(always)]
    fn parts(&mut self) -> (&mut Memory, &mut Handles) {
        (&mut self.core.memory, &mut self.handles)
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.advance(run, &mut Untraced)
    }

    fn epoch(&self) -> usize {
        self.links
    }

    fn suspend(&mut self) -> Option<At> {
        let pointer = self.pointer.filter(|_| self.cells_fit_limit())?;
        let kinds =
            self.handles.open(&mut self.big_integers, &mut self.core.memory, self.max_int_bits);
        Some(At { pointer, kinds, is_tagged: false })
    }

    fn resume(&mut self, At { pointer, mut kinds, is_tagged }: At) {
        let memory = &mut self.core.memory;
        if is_tagged && let Some([top]) = memory.stacks[DATA].peek() {
            kinds.set(DATA, 0, if *top & HANDLE_TAG == 0 { Kind::Small } else { Kind::Own });
            *top >>= 1;
        }
        self.handles.close(kinds, &mut self.big_integers, memory);
        self.pointer = Some(pointer);
    }

    fn source_of(&self, at: At) -> Option<Span> {
        Some(self.span(at.pointer))
    }

    fn lower(&self, at: At, b: &mut Builder) -> Result<Flow<At>, Stop> {
        if !at.kinds.has_room() {
            return Err(Stop::LEAVE);
        }
        let mut stacks = Stacks { b, kinds: at.kinds, is_tagged: false };
        let flow = match at.is_tagged {
            true => stacks.untag().map(|()| Flow::Next(at.pointer)),
            false => self.lower_command(at.pointer, &mut stacks),
        }?;
        let at = |pointer| At { pointer, kinds: stacks.kinds, is_tagged: stacks.is_tagged };
        Ok(match flow {
            Flow::Next(pointer) => Flow::Next(at(pointer)),
            Flow::Jump(pointer) => Flow::Jump(at(pointer)),
        })
    }
}

impl Merriment {
    #[inline]
    fn lower_command(&self, at: Pointer, stacks: &mut Stacks<'_>) -> Result<Flow<Pointer>, Stop> {
        let cell = self.program.cell(at);
        let next = match cell.command {
            Command::Quote => Pointer { quoting: !at.quoting, ..at }.moved(),
            _ if at.quoting => at.moved(),
            Command::Call(callee) => self.program.starts[callee as usize],
            Command::Return => return self.lower_return(stacks),
            data_commands!()
            | Command::FromVelocity
            | Command::ToVelocity
            | Command::Unknown
            | Command::Edge => at.moved(),
        };
        let next = next.ok_or(Stop::LEAVE)?;
        match cell.command {
            Command::Quote => {}
            _ if at.quoting => stacks.push_small(DATA, cell.character as i64),
            Command::Nothing | Command::Return => {}
            Command::Digit(digit) => stacks.push_small(DATA, i64::from(digit)),
            Command::Arithmetic(operation) => stacks.calculate(operation)?,
            Command::IsPositive => {
                let [x] = stacks.b.peek(DATA);
                let flag = match stacks.kinds.get(DATA, 0) {
                    Kind::Small => stacks.b.less(0, x),
                    _ => stacks.b.call(Routine::IsPositive.pack(), [x, x])?,
                };
                let flag = stacks.b.bounded(flag, 0, 1);
                stacks.pop(DATA);
                stacks.push_small(DATA, flag);
            }
            Command::Duplicate => {
                let mut x = stacks.pop(DATA);
                if x.kind == Kind::Own {
                    x.kind = Kind::Shared;
                }
                stacks.push(DATA, x);
                stacks.push(DATA, x);
            }
            Command::Pop => _ = stacks.pop(DATA),
            Command::Swap => {
                let top = stacks.pop(DATA);
                let second = stacks.pop(DATA);
                stacks.push(DATA, top);
                stacks.push(DATA, second);
            }
            Command::FromVelocity => stacks.transfer(VELOCITY, DATA),
            Command::ToVelocity => stacks.transfer(DATA, VELOCITY),
            Command::Input => {
                let code = stacks.b.read();
                stacks.push_small(DATA, code);
            }
            Command::Output => {
                let [code] = stacks.peek_small(DATA)?;
                stacks.pop(DATA);
                stacks.b.write_character(code);
            }
            Command::Call(_) => {
                stacks.push_small(VELOCITY, at.vx);
                stacks.push_small(VELOCITY, at.vy);
                stacks.b.push(FRAMES, at.frame().pack());
            }
            Command::Debug | Command::Unknown | Command::Edge => return Err(Stop::LEAVE),
        }
        Ok(Flow::Next(next))
    }

    fn lower_return(&self, stacks: &mut Stacks<'_>) -> Result<Flow<Pointer>, Stop> {
        let [frame] = stacks.b.peek(FRAMES);
        let frame = stacks.b.known(frame)?;
        let [vx, vy] = stacks.peek_small(VELOCITY)?;
        let vx = stacks.b.known(vx)?;
        let vy = stacks.b.known(vy)?;
        let next = self.program.caller(frame, vx, vy).moved().ok_or(Stop::LEAVE)?;
        stacks.b.pop::<1>(FRAMES);
        stacks.pop(VELOCITY);
        stacks.pop(VELOCITY);
        Ok(Flow::Jump(next))
    }
}

/// A small integer, or the handle of a big one.
#[derive(Clone, Copy)]
struct Operand {
    cell: Value,
    kind: Kind,
}

/// The builder's stacks, and what their cells stand for.
struct Stacks<'a> {
    b: &'a mut Builder,
    kinds: Kinds,
    is_tagged: bool,
}

impl Stacks<'_> {
    #[inline]
    fn push(&mut self, stack: usize, Operand { cell, kind }: Operand) {
        self.b.push(stack, cell);
        self.kinds.push(stack, kind);
    }

    #[inline]
    fn push_small(&mut self, stack: usize, value: impl Into<Value>) {
        self.push(stack, Operand { cell: value.into(), kind: Kind::Small });
    }

    #[inline]
    fn pop(&mut self, stack: usize) -> Operand {
        let [cell] = self.b.pop(stack);
        Operand { cell, kind: self.kinds.pop(stack) }
    }

    /// The top `N` values, bottom first. If one is a handle, the command is left to the stepper.
    #[inline]
    fn peek_small<const N: usize>(&mut self, stack: usize) -> Result<[Value; N], Stop> {
        let has_handle = (0..N).any(|depth| self.kinds.get(stack, depth) != Kind::Small);
        if has_handle { Err(Stop::LEAVE) } else { Ok(self.b.peek(stack)) }
    }

    #[inline]
    fn transfer(&mut self, from: usize, to: usize) {
        let value = self.pop(from);
        self.push(to, value);
    }

    fn calculate(&mut self, operation: Arithmetic) -> Result<(), Stop> {
        let [x, y] = self.b.peek(DATA);
        let kinds = [self.kinds.get(DATA, 1), self.kinds.get(DATA, 0)];
        let small = match operation {
            _ if kinds != [Kind::Small; 2] => None,
            Arithmetic::Add => self.b.checked_add(x, y)?,
            Arithmetic::Subtract => self.b.checked_subtract(x, y)?,
            Arithmetic::Multiply => self.b.checked_multiply(x, y)?,
            Arithmetic::Divide => self.b.floor_divide(x, y)?,
        };
        let result = match small {
            Some(result) => result,
            None => self.b.call(Routine::Calculate(operation, kinds).pack(), [x, y])?,
        };
        self.pop(DATA);
        self.pop(DATA);
        self.push_small(DATA, result);
        self.is_tagged = small.is_none();
        Ok(())
    }

    /// Asks which kind of result a routine has given.
    fn untag(&mut self) -> Result<(), Stop> {
        self.b.not_a_step();
        let [tagged] = self.b.peek(DATA);
        let tag = self.b.and(tagged, HANDLE_TAG);
        let kind = if self.b.decide(tag)? { Kind::Own } else { Kind::Small };
        let cell = self.b.shift_right(tagged, 1);
        self.pop(DATA);
        self.push(DATA, Operand { cell, kind });
        Ok(())
    }
}

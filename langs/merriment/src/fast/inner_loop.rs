//! A shortcut for the stepper: commands on small integers, at small velocities.
//!
//! A command here is done whole or not at all. At anything unusual, the loop stops and the stepper
//! does that command. A move is one addition to an index, with no bounds check: a move out of a
//! codebox lands on one of the edge cells that surround it.

use esorun_common::engine::{CachedStack, Fault, Run, Tracer};

use crate::command::Command;
use crate::machine::Merriment;
use crate::pointer::{Frame, Pointer};
use crate::program::{Cell, Program};

struct InnerLoop<'a> {
    program: &'a Program,
    cells: &'a [Cell],
    at: Frame,
    heading: [i64; 2],
    /// What a move adds to the index.
    stride: i32,
    quoting: bool,
    left: u64,
    data: CachedStack<'a>,
    velocity: CachedStack<'a>,
    frames: CachedStack<'a>,
}

impl Merriment {
    /// Takes steps until none is left, or one needs the stepper.
    #[inline(never)]
    pub fn run_inner_loop(
        &mut self,
        pointer: &mut Pointer,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<(), Fault> {
        let program = &*self.program;
        let heading = [pointer.vx, pointer.vy];
        let is_usable = self.core.uses_inner_loop && self.cells_fit_limit();
        let Some(stride) = pointer.area.stride(heading).filter(|_| is_usable) else {
            return Ok(());
        };
        let [data, velocity, frames] = &mut self.core.memory.stacks;
        let mut inner = InnerLoop {
            program,
            cells: &program.cells,
            at: pointer.frame(),
            heading,
            stride,
            quoting: pointer.quoting,
            left: run.left,
            data: CachedStack::new(data),
            velocity: CachedStack::new(velocity),
            frames: CachedStack::new(frames),
        };
        inner.run(tracer);

        // The step that left the codebox has failed, and does not count.
        let is_outside = inner.cell().command == Command::Edge;
        if is_outside {
            inner.at.index = inner.at.index.wrapping_add_signed(-inner.stride);
        }
        run.left = inner.left + u64::from(is_outside);
        *pointer = Pointer { quoting: inner.quoting, ..program.pointer(inner.at, inner.heading) };
        if is_outside { Err(program.left_codebox(*pointer)) } else { Ok(()) }
    }
}

impl InnerLoop<'_> {
    #[inline(always)]
    fn run(&mut self, tracer: &mut impl Tracer) -> Option<()> {
        if self.quoting {
            self.quote(tracer)?;
        }
        while self.left > 0 {
            self.trace_step(tracer);
            let Self { data, velocity, frames, .. } = self;
            match self.cells[self.at.index as usize].command {
                Command::Nothing => {}
                Command::Digit(digit) => data.push([digit.into()])?,
                Command::Arithmetic(operation) => {
                    let [b, a] = data.peek()?;
                    *b = operation.small(*b, *a)?;
                    data.discard(1);
                }
                Command::IsPositive => data.peek().map(|[a]| *a = (*a > 0).into())?,
                Command::Duplicate => data.peek::<1>().copied().and_then(|top| data.push(top))?,
                Command::Pop => data.pop::<1>().map(drop)?,
                Command::Swap => data.peek::<2>()?.reverse(),
                Command::FromVelocity => transfer(velocity, data)?,
                Command::ToVelocity => transfer(data, velocity)?,
                Command::Quote => {
                    self.quoting = true;
                    self.move_on();
                    self.quote(tracer)?;
                    continue;
                }
                Command::Call(callee) => {
                    let start = self.program.starts[callee as usize]?;
                    frames.push([self.at.pack()])?;
                    if velocity.push(self.heading).is_none() {
                        frames.discard(1);
                        return None;
                    }
                    // The closure gets copies. If it borrows, the optimiser keeps fewer of the loop's
                    // values in registers, and even an untraced run is a sixth slower.
                    let (program, depth) = (self.program, frames.height());
                    tracer.call(move || program.traced_call(callee, depth));
                    self.at = start.frame();
                    self.heading = [0, 1];
                    self.stride = start.area.stride(self.heading)?;
                    self.left -= 1;
                    continue;
                }
                Command::Return => {
                    let caller = Frame::unpack(frames.peek::<1>()?[0]);
                    let heading = *velocity.peek()?;
                    self.stride = self.program.areas[caller.codebox as usize].stride(heading)?;
                    self.at = caller;
                    self.heading = heading;
                    frames.discard(1);
                    velocity.discard(2);
                }
                Command::Input | Command::Output | Command::Debug => return None,
                Command::Unknown | Command::Edge => return None,
            }
            self.move_on();
        }
        None
    }

    /// Runs to the end of string mode.
    #[inline(always)]
    fn quote(&mut self, tracer: &mut impl Tracer) -> Option<()> {
        while self.quoting {
            self.trace_step(tracer);
            match *self.cell() {
                _ if self.left == 0 => return None,
                // String mode is left to the stepper at an `@`, which may be the end of a snippet
                // and no text.
                Cell { command: Command::Edge | Command::Return, .. } => return None,
                Cell { command: Command::Quote, .. } => self.quoting = false,
                Cell { character, .. } => self.data.push([character as i64])?,
            }
            self.move_on();
        }
        Some(())
    }

    #[inline(always)]
    fn trace_step(&self, tracer: &mut impl Tracer) {
        let before = self.at.index.wrapping_add_signed(-self.stride);
        tracer.step(self.left, || {
            self.program.traced_step(self.at.index, before, self.frames.height())
        });
    }

    #[inline(always)]
    fn cell(&self) -> &Cell {
        &self.cells[self.at.index as usize]
    }

    #[inline(always)]
    fn move_on(&mut self) {
        self.at.index = self.at.index.wrapping_add_signed(self.stride);
        self.left -= 1;
    }
}

#[inline(always)]
fn transfer(from: &mut CachedStack<'_>, to: &mut CachedStack<'_>) -> Option<()> {
    to.push(*from.peek::<1>()?).map(|()| from.discard(1))
}

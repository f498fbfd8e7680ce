//! A **walk**: the pointer going through a program without a run, on values that are known or not.

use esorun_common::engine::Fault;

use super::Analysis;
use crate::command::Command;
use crate::pointer::{Frame, Pointer};
use crate::program::Program;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Walk {
    pub pointer: Pointer,
    pub data: AbstractStack,
    pub velocities: AbstractStack,
    /// The calls that the walk has gone into.
    pub frames: Vec<Frame>,
}

/// The known top of a stack. `None` is a value that cannot be known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AbstractStack {
    pub values: Vec<Option<i64>>,
}

/// Why a walk cannot go on. Its pointer then stays where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The box in which the walk began has returned.
    Returned,
    /// A call has returned with a velocity that is not known.
    UnknownTurn,
    UndefinedCommand,
    /// The codebox with this index is called, and has no code rows.
    NoCode(u32),
    LeftCodebox,
}

impl AbstractStack {
    pub fn pop(&mut self) -> Option<i64> {
        self.values.pop().flatten()
    }

    /// The value that has `depth` others above it.
    pub fn peek(&self, depth: usize) -> Option<i64> {
        *self.values.iter().nth_back(depth)?
    }

    /// Forgets all but the top `count` values.
    pub fn keep_top(&mut self, count: usize) {
        self.values.drain(..self.values.len().saturating_sub(count));
    }
}

impl Walk {
    /// A walk that knows nothing of the stacks.
    pub fn new(pointer: Pointer) -> Self {
        let (data, velocities, frames) = Default::default();
        Self { pointer, data, velocities, frames }
    }

    /// Whether it has gone into a call that has not returned yet.
    pub fn is_in_call(&self) -> bool {
        !self.frames.is_empty()
    }

    /// The values and frames that a copy of it holds.
    pub fn size(&self) -> usize {
        self.data.values.len() + self.velocities.values.len() + self.frames.len()
    }

    /// The command that runs next. In string mode, only `"` is one.
    pub fn command(&self, program: &Program) -> Option<Command> {
        let command = program.cell(self.pointer).command;
        (!self.pointer.quoting || command == Command::Quote).then_some(command)
    }

    /// Does what the stepper does with one cell.
    pub fn step(&mut self, program: &Program) -> Result<(), Stop> {
        let Self { pointer, data, velocities, frames } = self;
        let cell = program.cell(*pointer);
        match cell.command {
            Command::Quote => pointer.quoting = !pointer.quoting,
            _ if pointer.quoting => data.values.push(Some(cell.character as i64)),
            Command::Nothing | Command::Debug => {}
            Command::Digit(digit) => data.values.push(Some(digit.into())),
            Command::Arithmetic(operation) => {
                let a = data.pop();
                let b = data.pop();
                data.values.push(b.zip(a).and_then(|(b, a)| operation.small(b, a)));
            }
            Command::IsPositive => {
                let a = data.pop();
                data.values.push(a.map(|a| (a > 0).into()));
            }
            Command::Duplicate => {
                let a = data.pop();
                data.values.extend([a, a]);
            }
            Command::Pop | Command::Output => drop(data.pop()),
            Command::Swap => {
                let a = data.pop();
                let b = data.pop();
                data.values.extend([a, b]);
            }
            Command::FromVelocity => data.values.push(velocities.pop()),
            Command::ToVelocity => velocities.values.push(data.pop()),
            Command::Input => data.values.push(None),
            Command::Call(callee) => {
                let start = program.starts[callee as usize].ok_or(Stop::NoCode(callee))?;
                velocities.values.extend([Some(pointer.vx), Some(pointer.vy)]);
                frames.push(pointer.frame());
                *pointer = start;
                return Ok(());
            }
            Command::Return => {
                let frame = frames.pop().ok_or(Stop::Returned)?;
                let vy = velocities.pop().ok_or(Stop::UnknownTurn)?;
                let vx = velocities.pop().ok_or(Stop::UnknownTurn)?;
                *pointer = program.pointer(frame, [vx, vy]);
            }
            Command::Unknown | Command::Edge => return Err(Stop::UndefinedCommand),
        }
        self.move_on()
    }

    /// Goes to the next cell.
    pub fn move_on(&mut self) -> Result<(), Stop> {
        self.pointer = self.pointer.moved().ok_or(Stop::LeftCodebox)?;
        Ok(())
    }

    /// Goes past the call of a box that keeps its caller's velocity, and may do anything to the data.
    pub fn skip_call(&mut self) -> Result<(), Stop> {
        self.data.values.clear();
        self.move_on()
    }
}

impl Analysis<'_> {
    /// The error that a run would give where `walk` has stopped.
    pub fn fault(&self, walk: &Walk, stop: Stop) -> Option<Fault> {
        let Self { program, sources, .. } = *self;
        let cell = program.cell(walk.pointer);
        let fault = match stop {
            Stop::Returned | Stop::UnknownTurn => return None,
            // The program that imports a module may define the command for it.
            Stop::UndefinedCommand if self.is_module => return None,
            Stop::UndefinedCommand => program.unknown_command(cell.character),
            Stop::NoCode(callee) => program.no_code(callee),
            Stop::LeftCodebox => program.left_codebox(walk.pointer),
        };
        Some(fault.at(sources.place(sources.character(cell.offset as usize))))
    }
}

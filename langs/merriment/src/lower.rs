//! Each command, as the compiler sees it.
//!
//! The pointer is always known, velocity included. An arrow is a call that pushes constants and
//! returns, so it leaves no code, and `|` leaves one branch.

use esorun_common::Outcome;
use esorun_common::engine::{FRAMES, Fault, Run};
use esorun_jit::{Builder, Flow, Guest, Parts, Stop};

use crate::command::{Arithmetic, Command};
use crate::integer::{DATA, VELOCITY};
use crate::machine::Merriment;
use crate::pointer::Pointer;

impl Guest for Merriment {
    type At = Pointer;

    fn parts(&mut self) -> Parts<'_, Pointer> {
        Parts {
            tier: &mut self.tier,
            memory: &mut self.core.memory,
            variables: &mut [],
            heap: &mut [],
            marks: &[],
        }
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.advance(run)
    }

    fn here(&self) -> Option<Pointer> {
        self.pointer.filter(|_| self.cells_fit_limit())
    }

    fn resume(&mut self, at: Pointer) {
        self.pointer = Some(at);
    }

    fn is_step(&self, _: Pointer) -> bool {
        true
    }

    fn lower(&self, at: Pointer, b: &mut Builder<'_>) -> Result<Flow<Pointer>, Stop> {
        let cell = self.program.cell(at);
        let next = match cell.command {
            Command::Quote => Pointer { quoting: !at.quoting, ..at }.moved(),
            Command::Call(callee) if !at.quoting => self.program.starts[callee as usize],
            Command::Return if !at.quoting => return self.lower_return(at, b),
            _ => at.moved(),
        };
        let next = next.ok_or(Stop::LEAVE)?;
        match cell.command {
            Command::Quote => {}
            _ if at.quoting => b.push(DATA, cell.character as i64),
            Command::Nothing | Command::Return => {}
            Command::Digit(digit) => b.push(DATA, i64::from(digit)),
            Command::Arithmetic(operation) => {
                let [x, y] = b.peek(DATA);
                let result = match operation {
                    Arithmetic::Add => b.checked_add(x, y),
                    Arithmetic::Subtract => b.checked_subtract(x, y),
                    Arithmetic::Multiply => b.checked_multiply(x, y),
                    Arithmetic::Divide => b.floor_divide(x, y),
                }?;
                b.pop::<2>(DATA);
                b.push(DATA, result);
            }
            Command::IsPositive => {
                let [x] = b.pop(DATA);
                let flag = b.less(0, x);
                b.push(DATA, flag);
            }
            Command::Duplicate => {
                let [x] = b.peek(DATA);
                b.push(DATA, x);
            }
            Command::Pop => _ = b.pop::<1>(DATA),
            Command::Swap => b.pop::<2>(DATA).into_iter().rev().for_each(|x| b.push(DATA, x)),
            Command::Fetch => transfer(b, VELOCITY, DATA),
            Command::Park => transfer(b, DATA, VELOCITY),
            Command::Input => {
                let code = b.read();
                b.push(DATA, code);
            }
            Command::Output => {
                let [code] = b.pop(DATA);
                b.write_character(code);
            }
            Command::Call(_) => {
                b.push(VELOCITY, at.vx);
                b.push(VELOCITY, at.vy);
                b.push(FRAMES, at.frame().pack());
                b.note([at.frame().pack(), at.vx, at.vy]);
            }
            Command::Debug | Command::Unknown | Command::Edge => return Err(Stop::LEAVE),
        }
        Ok(Flow::Next(next))
    }
}

impl Merriment {
    /// A velocity that comes back from memory is most likely the one that the call was made with.
    fn lower_return(&self, at: Pointer, b: &mut Builder<'_>) -> Result<Flow<Pointer>, Stop> {
        let program = &self.program;
        let frame = b.frame(|frame| {
            program.cell(program.caller(frame, 0, 0)).command == Command::Call(at.area.codebox)
        })?;
        let [vx, vy] = b.peek(VELOCITY);
        let noted = |part: usize| {
            move |notes: &[[i64; 3]]| {
                notes.iter().filter(|note| note[0] == frame).map(|note| note[part]).collect()
            }
        };
        let vx = b.known(vx, noted(1))?;
        let vy = b.known(vy, noted(2))?;
        let next = program.caller(frame, vx, vy).moved().ok_or(Stop::LEAVE)?;
        b.pop::<1>(FRAMES);
        b.pop::<2>(VELOCITY);
        Ok(Flow::Jump(next))
    }
}

fn transfer(b: &mut Builder<'_>, from: usize, to: usize) {
    let [value] = b.pop(from);
    b.push(to, value);
}

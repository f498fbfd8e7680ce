//! The `!` command.

use esorun_common::engine::{Fault, Run};

use crate::integer::stacks::{DATA, VELOCITY};
use crate::machine::Merriment;
use crate::pointer::Pointer;

impl Merriment {
    /// Writes the machine's state, and returns whether all of it is written.
    ///
    /// The stacks may be huge, so this stops whenever the output buffer is full and goes on in the
    /// next run, from the part that `self.dumped` names.
    #[cold]
    pub fn dump(&mut self, pointer: Pointer, run: &mut Run<'_>) -> Result<bool, Fault> {
        let memory = &self.core.memory;
        let data = memory.stacks[DATA].len();
        let velocities = memory.stacks[VELOCITY].len();
        let value = |stack, index| {
            let separator = if index == 0 { "" } else { ", " };
            format!("{separator}{}", self.big_integers.get(memory, stack, index))
        };
        let last = data + velocities + 2;
        for part in self.dumped..=last {
            let Pointer { x, y, vx, vy, .. } = pointer;
            let text = match part {
                0 => format!(
                    "! DEBUG !\nCodebox: {}\nPosition: ({x}, {y})\nVelocity: ({vx}, {vy})\nData stack: [",
                    self.program.codebox(pointer).name
                ),
                _ if part <= data => value(DATA, part - 1),
                _ if part == data + 1 => "]\nVelocity stack: [".into(),
                _ if part < last => value(VELOCITY, part - data - 2),
                _ => "]\n".into(),
            };
            run.write(text.as_bytes())?;
            if run.is_full() && part < last {
                self.dumped = part + 1;
                run.abandon();
                return Ok(false);
            }
        }
        self.dumped = 0;
        Ok(true)
    }
}

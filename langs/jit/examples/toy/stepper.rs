//! The definition of the toy language.

use esorun_common::engine::{Fault, Run};
use esorun_common::{Diagnostic, Outcome};

use crate::machine::{DATA, Toy};

impl Toy {
    /// Takes steps until the program ends, or `run` has none left.
    pub fn take_steps(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        while let Some(&operator) = self.code.get(self.next) {
            if run.left == 0 {
                return Ok(Outcome::Paused);
            }
            self.next = self.perform(operator, run)?;
            run.left -= 1;
        }
        Ok(Outcome::Finished)
    }

    /// Returns the position of the next operator.
    fn perform(&mut self, operator: u8, run: &mut Run<'_>) -> Result<usize, Fault> {
        match operator {
            b'0'..=b'9' => self.push([i64::from(operator - b'0')])?,
            b'+' => self.pop().and_then(|[a, b]| self.push([a.wrapping_add(b)]))?,
            b'-' => self.pop().and_then(|[a, b]| self.push([a.wrapping_sub(b)]))?,
            b'*' => self.pop().and_then(|[a, b]| self.push([a.wrapping_mul(b)]))?,
            b'/' => match self.pop()? {
                [_, 0] => return Err(Diagnostic::error("division by zero")),
                [a, b] => self.push([a.wrapping_div(b)])?,
            },
            b':' => self.pop().and_then(|[a]| self.push([a, a]))?,
            b'~' => self.pop().and_then(|[a, b]| self.push([b, a]))?,
            b'^' => self.pop().and_then(|[a, b]| self.push([a, b, a]))?,
            b'.' => {
                let [number] = self.pop()?;
                run.write_number(number)?;
                run.write(b" ")?;
            }
            b']' if self.pop()? != [0] => return Ok(self.start_of_loop(self.next)),
            b'#' => {
                let values = self.core.memory.stacks[DATA].values();
                self.push([values.iter().copied().fold(0, i64::wrapping_add)])?;
            }
            _ => {}
        }
        Ok(self.next + 1)
    }

    /// Where the `]` at `end` goes back to. Without a `[`, that is the start of the program.
    pub fn start_of_loop(&self, end: usize) -> usize {
        self.code[..end].iter().rposition(|&operator| operator == b'[').unwrap_or(0)
    }

    fn push<const N: usize>(&mut self, values: [i64; N]) -> Result<(), Fault> {
        self.core.memory.push_all(DATA, values)
    }

    /// The top `N` values, bottom first.
    fn pop<const N: usize>(&mut self) -> Result<[i64; N], Fault> {
        let stack = &mut self.core.memory.stacks[DATA];
        let values = *stack.peek().ok_or_else(|| Diagnostic::error("too few values"))?;
        stack.discard(N);
        Ok(values)
    }
}

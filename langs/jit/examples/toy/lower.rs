//! Lowering: describing each operator to the compiler.
//!
//! Nothing here reports an error. Where an operator would fail, its block fails, and the stepper takes
//! the step. The builder sees to that for a stack with too few values, and for a divisor of 0.

use esorun_common::engine::{Fault, Memory, Run};
use esorun_common::{Outcome, Span};
use esorun_jit::{Areas, Builder, Flow, Guest, Stop, Store, Value};

use crate::machine::{DATA, Toy};

/// The toy has no variables, no heap and no routines.
#[derive(Clone)]
pub struct EmptyStore;

impl Store for EmptyStore {
    fn areas(&mut self) -> Areas<'_> {
        Areas::default()
    }

    fn call(&mut self, _routine: i64, _operands: [i64; 2], _work: &mut usize) -> Option<i64> {
        None
    }
}

impl Guest for Toy {
    /// An index into the code.
    type At = usize;
    type Store = EmptyStore;

    const STEP_TIME: f64 = 3.0;

    fn parts(&mut self) -> (&mut Memory, &mut EmptyStore) {
        (&mut self.core.memory, &mut self.store)
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.take_steps(run)
    }

    /// The code never changes, so no block ever goes out of date.
    fn epoch(&self) -> usize {
        0
    }

    fn suspend(&mut self) -> Option<usize> {
        Some(self.next)
    }

    fn resume(&mut self, at: usize) {
        self.next = at;
    }

    fn source_of(&self, _at: usize) -> Option<Span> {
        None
    }

    /// An operator that can [`Stop`] looks at its values with `peek`, and pops them only afterwards.
    fn lower(&self, at: usize, b: &mut Builder) -> Result<Flow<usize>, Stop> {
        // The end of the program is the stepper's too.
        match *self.code.get(at).ok_or(Stop::LEAVE)? {
            digit @ b'0'..=b'9' => b.push(DATA, i64::from(digit - b'0')),
            b'+' => calculate(b, |b, x, y| Ok(b.add(x, y)))?,
            b'-' => calculate(b, |b, x, y| Ok(b.subtract(x, y)))?,
            b'*' => calculate(b, |b, x, y| Ok(b.multiply(x, y)))?,
            b'/' => calculate(b, |b, x, y| b.divide(x, y))?,
            // These three only move symbols, so they leave no work for run time.
            b':' => rearrange(b, |[x]| [x, x]),
            b'~' => rearrange(b, |[x, y]| [y, x]),
            b'^' => rearrange(b, |[x, y]| [x, y, x]),
            b'.' => {
                let [number] = b.pop(DATA);
                b.write_number(number);
                b.write_byte(Value::Known(b' '.into()));
            }
            b']' => {
                // This ends the block. The operator is then described again for each outcome.
                let [condition] = b.peek(DATA);
                let goes_back = b.decide(condition)?;
                b.pop::<1>(DATA);
                if goes_back {
                    return Ok(Flow::Jump(self.start_of_loop(at)));
                }
            }
            b'#' => return Err(Stop::LEAVE),
            _ => {}
        }
        Ok(Flow::Next(at + 1))
    }
}

fn calculate(
    b: &mut Builder,
    operation: fn(&mut Builder, Value, Value) -> Result<Value, Stop>,
) -> Result<(), Stop> {
    let [x, y] = b.peek(DATA);
    let result = operation(b, x, y)?;
    b.pop::<2>(DATA);
    b.push(DATA, result);
    Ok(())
}

fn rearrange<const TAKEN: usize, const GIVEN: usize>(
    b: &mut Builder,
    order: fn([Value; TAKEN]) -> [Value; GIVEN],
) {
    for value in order(b.pop(DATA)) {
        b.push(DATA, value);
    }
}

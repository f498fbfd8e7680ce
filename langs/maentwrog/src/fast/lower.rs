//! Lowering: describing each op to the compiler.
//!
//! A name is compiled with the meaning that it has now. If it later takes on another, all compiled
//! code is dropped.

use esorun_common::engine::{FRAMES, Fault, Memory, Run, Untraced};
use esorun_common::{Outcome, Span};
use esorun_jit::{Area, Builder, Flow, Guest, Stop, Value};

use super::resolved::{Action, Resolved};
use super::{heap, routine};
use crate::builtin::Builtin;
use crate::dictionary::{Op, RETURN, TOP_LEVEL, Target};
use crate::machine::{COUNTS, DATA, Maentwrog};
use crate::store::{MAX_RANDOM, Store};

type Lowered = Result<Flow<usize>, Stop>;

impl Guest for Maentwrog {
    type At = usize;
    type Store = Store;

    const STEP_TIME: f64 = 2.3;

    #[inline(always)]
    fn parts(&mut self) -> (&mut Memory, &mut Store) {
        (&mut self.core.memory, &mut self.store)
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.advance(run, &mut Untraced)
    }

    fn epoch(&self) -> usize {
        self.dictionary.redefinitions
    }

    fn suspend(&mut self) -> Option<usize> {
        (!self.debug && self.next >= TOP_LEVEL).then_some(self.next)
    }

    fn resume(&mut self, at: usize) {
        self.next = at;
    }

    fn source_of(&self, at: usize) -> Option<Span> {
        // The ops below `TOP_LEVEL` are reused for each word, and a return has no text.
        (at >= TOP_LEVEL && self.dictionary.code[at] != Op::Return)
            .then(|| self.dictionary.spans[at])
    }

    fn lower(&self, at: usize, b: &mut Builder) -> Lowered {
        // The first few ops are overwritten by each top-level word, so they cannot be compiled.
        if at < TOP_LEVEL {
            return Err(Stop::LEAVE);
        }
        if !self.dictionary.code[at].is_step() {
            b.not_a_step();
        }
        match self.dictionary.code[at] {
            Op::Push(number) => b.push(DATA, number),
            Op::Assign(_) | Op::Name(_) | Op::Turn(Target::Name(_)) | Op::Then(Target::Name(_)) => {
                return lower_name(Resolved::new(&self.dictionary, at), at, b);
            }
            Op::Builtin(builtin)
            | Op::Turn(Target::Builtin(builtin))
            | Op::Then(Target::Builtin(builtin)) => {
                return lower_builtin(builtin, at, b);
            }
            Op::If => return Ok(Flow::Next(if pop_truth(b)? { at + 1 } else { at + 2 })),
            Op::While => return Ok(Flow::Next(if pop_truth(b)? { at + 1 } else { at + 3 })),
            Op::Retest if pop_truth(b)? => return Ok(Flow::Jump(at - 1)),
            Op::Retest => {}
            Op::Repeat => match pop_above(b, DATA, 0)? {
                Some(count) => b.push(COUNTS, count),
                None => return Ok(Flow::Next(at + 3)),
            },
            Op::Countdown => {
                if let Some(count) = pop_above(b, COUNTS, 1)? {
                    let count = b.subtract(count, 1);
                    b.push(COUNTS, count);
                    return Ok(Flow::Jump(at - 1));
                }
            }
            // All returns do the same, so they go to one op and share its compiled code.
            Op::Return if at != RETURN => return Ok(Flow::Next(RETURN)),
            Op::Return => {
                let [frame] = b.peek(FRAMES);
                let frame = b.known(frame)?;
                b.pop::<1>(FRAMES);
                return Ok(Flow::Next(frame as usize));
            }
            Op::Saturated(_) | Op::Declare(_) | Op::Read | Op::Halt => return Err(Stop::LEAVE),
        }
        Ok(Flow::Next(at + 1))
    }
}

fn lower_name(Resolved { action, operand, .. }: Resolved, at: usize, b: &mut Builder) -> Lowered {
    match action {
        Action::Fetch => {
            let value = b.load(Area::Variables, operand)?;
            b.push(DATA, value);
        }
        Action::Assign => {
            let [value] = b.peek(DATA);
            b.store(Area::Variables, [(operand.into(), value)])?;
            b.pop::<1>(DATA);
        }
        Action::Call => {
            b.push(FRAMES, at as i64 + 1);
            return Ok(Flow::Jump(operand as usize));
        }
        Action::TailCall => return Ok(Flow::Jump(operand as usize)),
        _ => return Err(Stop::LEAVE),
    }
    Ok(Flow::Next(at + 1))
}

fn pop_truth(b: &mut Builder) -> Result<bool, Stop> {
    let [value] = b.peek(DATA);
    b.decide(value).inspect(|_| _ = b.pop::<1>(DATA))
}

/// Pops a value, and gives it if it is above `bound`.
fn pop_above(b: &mut Builder, stack: usize, bound: i64) -> Result<Option<Value>, Stop> {
    let [value] = b.peek(stack);
    let is_above = b.less(bound, value);
    Ok(b.decide(is_above)?.then_some(b.pop::<1>(stack)[0]))
}

fn lower_builtin(builtin: Builtin, at: usize, b: &mut Builder) -> Lowered {
    match builtin {
        Builtin::Add => binary(b, |b, x, y| Ok(b.add(x, y)))?,
        Builtin::Subtract => binary(b, |b, x, y| Ok(b.subtract(x, y)))?,
        Builtin::Multiply => binary(b, |b, x, y| Ok(b.multiply(x, y)))?,
        Builtin::Divide => binary(b, |b, x, y| b.divide(x, y))?,
        Builtin::Modulo => binary(b, |b, x, y| b.remainder(x, y))?,
        Builtin::Less => binary(b, |b, x, y| Ok(b.less(x, y)))?,
        Builtin::Greater => binary(b, |b, x, y| Ok(b.less(y, x)))?,
        Builtin::SameTruth => binary(b, |b, x, y| {
            let x = b.equal(x, 0);
            let y = b.equal(y, 0);
            Ok(b.equal(x, y))
        })?,
        Builtin::WriteByte => {
            let [value] = b.pop(DATA);
            b.write_byte(value);
        }
        Builtin::Put => {
            let [address, value] = b.peek(DATA);
            heap::put(b, address, value)?;
            b.pop::<2>(DATA);
        }
        Builtin::Get => {
            let [address] = b.peek(DATA);
            let value = heap::get(b, address)?;
            b.pop::<1>(DATA);
            b.push(DATA, value);
        }
        Builtin::Pop => _ = b.pop::<1>(DATA),
        Builtin::Swap => b.pop::<2>(DATA).into_iter().rev().for_each(|value| b.push(DATA, value)),
        Builtin::Duplicate => {
            let [value] = b.peek(DATA);
            b.push(DATA, value);
        }
        Builtin::End => {}
        Builtin::WriteNumber => {
            let [value] = b.pop(DATA);
            b.write_number(value);
            b.write_byte(Value::Known(b'\n'.into()));
        }
        Builtin::Random => {
            let value = b.call(routine::RANDOM, [Value::Known(0); 2])?;
            let value = b.bounded(value, 0, MAX_RANDOM);
            b.push(DATA, value);
        }
        Builtin::Size => {
            let height = b.height(DATA);
            b.push(DATA, height);
        }
        Builtin::Allocate => {
            let [size] = b.peek(DATA);
            let address = b.call(routine::ALLOCATE, [size, Value::Known(0)])?;
            b.pop::<1>(DATA);
            b.push(DATA, address);
        }
        Builtin::Free => {
            let [address] = b.peek(DATA);
            b.call(routine::FREE, [address, Value::Known(0)])?;
            b.pop::<1>(DATA);
        }
        Builtin::Define
        | Builtin::Words
        | Builtin::Variables
        | Builtin::Debug
        | Builtin::Comment
        | Builtin::Bye => {
            return Err(Stop::LEAVE);
        }
    }
    Ok(Flow::Next(at + 1))
}

fn binary(
    b: &mut Builder,
    operation: fn(&mut Builder, Value, Value) -> Result<Value, Stop>,
) -> Result<(), Stop> {
    let [x, y] = b.peek(DATA);
    let result = operation(b, x, y)?;
    b.pop::<2>(DATA);
    b.push(DATA, result);
    Ok(())
}

//! The words that compute and steer: the stepper's inner loop.
//!
//! An op here is done whole or not at all. What stands in its way is a [`Snag`], for the outer loop.

use std::convert::Infallible;

use esorun_common::engine::CachedStack;

use super::resolved::{Action, Bound};
use crate::heap::Heap;
use crate::machine::Maentwrog;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snag {
    /// The op is a step, and none is left.
    Spent,
    /// The op takes one value or two, and there are fewer.
    NeedsOne,
    NeedsTwo,
    /// The op pushes a value, and its stack has no room.
    DataFull,
    CountsFull,
    FramesFull,
    /// The op reaches beyond stacks and cells, or is a fault.
    Special,
}

struct Plain<'a> {
    code: &'a [Bound],
    variables: &'a mut [i64],
    heap: &'a mut Heap,
    data: CachedStack<'a>,
    counts: CachedStack<'a>,
    frames: CachedStack<'a>,
    next: usize,
    left: u64,
}

impl Maentwrog {
    /// Takes at most `budget` steps, up to the first snag. Returns how many it took.
    #[inline(never)]
    pub fn run_plain(&mut self, budget: u64) -> (u64, Snag) {
        let [data, counts, frames] = &mut self.core.memory.stacks;
        let mut plain = Plain {
            code: &self.dictionary.bound,
            variables: &mut self.store.variables,
            heap: &mut self.store.heap,
            data: CachedStack::new(data),
            counts: CachedStack::new(counts),
            frames: CachedStack::new(frames),
            next: self.next,
            left: budget,
        };
        let Err(snag) = plain.run();
        self.next = plain.next;
        (budget - plain.left, snag)
    }
}

impl Plain<'_> {
    #[inline(always)]
    fn run(&mut self) -> Result<Infallible, Snag> {
        loop {
            let Bound { action, is_step, operand } = self.code[self.next];
            let left = self.left.wrapping_sub(is_step.into());
            let index = operand as usize;
            if self.left < is_step.into() {
                return Err(Snag::Spent);
            }
            match action {
                Action::Push => self.push(operand)?,
                Action::Fetch => self.push(self.variables[index])?,
                Action::Assign => self.variables[index] = self.pop()?,

                Action::Add => self.binary(i64::wrapping_add)?,
                Action::Subtract => self.binary(i64::wrapping_sub)?,
                Action::Multiply => self.binary(i64::wrapping_mul)?,
                Action::Divide | Action::Modulo if matches!(self.peek()?, [_, 0]) => {
                    return Err(Snag::Special);
                }
                Action::Divide => self.binary(i64::wrapping_div)?,
                Action::Modulo => self.binary(i64::wrapping_rem)?,
                Action::SameTruth => self.binary(|a, b| ((a == 0) == (b == 0)).into())?,
                Action::Less => self.binary(|a, b| (a < b).into())?,
                Action::Greater => self.binary(|a, b| (a > b).into())?,

                Action::Put => {
                    let [address, value] = *self.peek()?;
                    *self.heap.whole_cell(address).ok_or(Snag::Special)? = value;
                    self.data.discard(2);
                }
                Action::Get => {
                    let [address] = self.data.peek().ok_or(Snag::NeedsOne)?;
                    *address = *self.heap.whole_cell(*address).ok_or(Snag::Special)?;
                }
                Action::Pop => drop(self.pop()?),
                Action::Swap => self.peek::<2>()?.swap(0, 1),
                Action::Duplicate => self.peek().copied().and_then(|[top]| self.push(top))?,
                Action::Nothing => {}

                Action::If if self.pop()? == 0 => self.next += 1,
                Action::While if self.pop()? == 0 => self.next += 2,
                Action::If | Action::While => {}
                Action::Repeat => {
                    match *self.peek()? {
                        [..=0] => self.next += 2,
                        count => self.counts.push(count).ok_or(Snag::CountsFull)?,
                    }
                    self.data.discard(1);
                }
                Action::Countdown if let Some([count @ (2..)]) = self.counts.peek() => {
                    *count -= 1;
                    self.jump(self.next - 1, left);
                    continue;
                }
                Action::Countdown => self.counts.discard(1),
                Action::Retest if self.pop()? == 0 => {}
                Action::Retest => {
                    self.jump(self.next - 1, left);
                    continue;
                }
                Action::Call => {
                    self.frames.push([self.next as i64 + 1]).ok_or(Snag::FramesFull)?;
                    self.jump(index, left);
                    continue;
                }
                Action::TailCall => {
                    self.jump(index, left);
                    continue;
                }
                Action::Return => {
                    self.next = self.frames.pop().map_or(0, |[frame]| frame as usize);
                    continue;
                }
                Action::Special => return Err(Snag::Special),
            }
            self.next += 1;
            self.left = left;
        }
    }

    #[inline(always)]
    fn jump(&mut self, next: usize, left: u64) {
        self.next = next;
        self.left = left;
    }

    #[inline(always)]
    fn binary(&mut self, operation: fn(i64, i64) -> i64) -> Result<(), Snag> {
        let [a, b] = self.peek()?;
        *a = operation(*a, *b);
        self.data.discard(1);
        Ok(())
    }

    #[inline(always)]
    fn peek<const N: usize>(&mut self) -> Result<&mut [i64; N], Snag> {
        self.data.peek().ok_or(if N == 1 { Snag::NeedsOne } else { Snag::NeedsTwo })
    }

    #[inline(always)]
    fn pop(&mut self) -> Result<i64, Snag> {
        self.data.pop().map(|[value]| value).ok_or(Snag::NeedsOne)
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Result<(), Snag> {
        self.data.push([value]).ok_or(Snag::DataFull)
    }
}

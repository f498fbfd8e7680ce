//! A shortcut for the stepper: the common ops, run with the stacks' heights in registers.
//!
//! An op here is done whole or not at all. At anything unusual, such as too few values, a full stack
//! or a divisor of 0, the loop stops and the stepper does that op. So nothing here can fail.

use esorun_common::engine::{CachedStack, Run, Tracer};

use super::resolved::{Action, Resolved};
use crate::dictionary::{Dictionary, TOP_LEVEL};
use crate::heap::Heap;
use crate::machine::Maentwrog;

/// The parts of the machine that the loop uses, as locals.
struct InnerLoop<'a> {
    code: &'a [Resolved],
    /// Only a tracer needs it.
    dictionary: &'a Dictionary,
    variables: &'a mut [i64],
    heap: &'a mut Heap,
    data: CachedStack<'a>,
    counts: CachedStack<'a>,
    frames: CachedStack<'a>,
    next: usize,
    /// The steps that it may still take.
    left: u64,
}

impl Maentwrog {
    /// Takes steps until none is left, or one needs the stepper.
    #[inline]
    pub fn run_inner_loop(&mut self, run: &mut Run<'_>, tracer: &mut impl Tracer) {
        // A top-level word runs only once, and after `debug` the stepper writes each word.
        if self.next < TOP_LEVEL || self.debug || !self.core.uses_inner_loop {
            return;
        }
        // Compiled code hands over single steps, and setting the loop up would take longer than those.
        if run.left <= 1 {
            return;
        }
        self.resolved.update(&self.dictionary);
        loop {
            run.left = self.run_resolved_ops(run.left, tracer);
            if !self.resolved.resolve(&self.dictionary, self.next) {
                return;
            }
        }
    }

    /// Takes at most `budget` steps, and returns how many of them are left.
    #[inline(never)]
    fn run_resolved_ops(&mut self, budget: u64, tracer: &mut impl Tracer) -> u64 {
        let [data, counts, frames] = &mut self.core.memory.stacks;
        let mut inner = InnerLoop {
            code: &self.resolved.ops,
            dictionary: &self.dictionary,
            variables: &mut self.store.variables,
            heap: &mut self.store.heap,
            data: CachedStack::new(data),
            counts: CachedStack::new(counts),
            frames: CachedStack::new(frames),
            next: self.next,
            left: budget,
        };
        inner.run(tracer);
        self.next = inner.next;
        inner.left
    }
}

impl InnerLoop<'_> {
    /// It always ends with `None`. The type only lets `?` stop the loop.
    #[inline(always)]
    fn run(&mut self, tracer: &mut impl Tracer) -> Option<()> {
        loop {
            let Resolved { action, is_step, operand } = self.code[self.next];
            let left = self.left.checked_sub(is_step.into())?;
            if is_step {
                tracer.step(self.left, || {
                    self.dictionary.traced_step(self.next, self.frames.height())
                });
            }
            let index = operand as usize;
            match action {
                Action::Push => self.data.push([operand])?,
                Action::Fetch => self.data.push([self.variables[index]])?,
                Action::Assign => self.variables[index] = self.pop()?,

                Action::Add => self.binary(i64::wrapping_add)?,
                Action::Subtract => self.binary(i64::wrapping_sub)?,
                Action::Multiply => self.binary(i64::wrapping_mul)?,
                Action::Divide | Action::Modulo if matches!(self.data.peek()?, [_, 0]) => {
                    return None;
                }
                Action::Divide => self.binary(i64::wrapping_div)?,
                Action::Modulo => self.binary(i64::wrapping_rem)?,
                Action::SameTruth => self.binary(|a, b| ((a == 0) == (b == 0)).into())?,
                Action::Less => self.binary(|a, b| (a < b).into())?,
                Action::Greater => self.binary(|a, b| (a > b).into())?,

                Action::Put => {
                    let [address, value] = *self.data.peek()?;
                    *self.heap.whole_cell(address)? = value;
                    self.data.discard(2);
                }
                Action::Get => {
                    let [address] = self.data.peek()?;
                    *address = *self.heap.whole_cell(*address)?;
                }
                Action::Pop => _ = self.pop()?,
                Action::Swap => self.data.peek::<2>()?.swap(0, 1),
                Action::Duplicate => {
                    let top = *self.data.peek::<1>()?;
                    self.data.push(top)?;
                }
                Action::Nothing => {}

                Action::If if self.pop()? == 0 => self.next += 1,
                Action::While if self.pop()? == 0 => self.next += 2,
                Action::If | Action::While => {}
                Action::Repeat => {
                    match *self.data.peek()? {
                        [..=0] => self.next += 2,
                        count => self.counts.push(count)?,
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
                    self.frames.push([self.next as i64 + 1])?;
                    self.enter(index, left, tracer);
                    continue;
                }
                Action::TailCall => {
                    self.enter(index, left, tracer);
                    continue;
                }
                Action::Return => {
                    let [after_call] = self.frames.pop()?;
                    self.next = after_call as usize;
                    continue;
                }
                Action::Leave | Action::Unresolved => return None,
            }
            self.next += 1;
            self.left = left;
        }
    }

    #[inline(always)]
    fn enter(&mut self, body: usize, left: u64, tracer: &mut impl Tracer) {
        tracer.call(|| self.dictionary.traced_call(self.next, body, self.frames.height()));
        self.jump(body, left);
    }

    #[inline(always)]
    fn jump(&mut self, next: usize, left: u64) {
        self.next = next;
        self.left = left;
    }

    #[inline(always)]
    fn binary(&mut self, operation: fn(i64, i64) -> i64) -> Option<()> {
        let [a, b] = self.data.peek()?;
        *a = operation(*a, *b);
        self.data.discard(1);
        Some(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<i64> {
        self.data.pop().map(|[value]| value)
    }
}

//! What passes from block to block, whether they are interpreted or native.

use esorun_common::engine::Memory;

use crate::ir::live_ins::{LiveIns, MAX_PARAMETERS};
use crate::store::Store;

/// The work that routines may do before the stepper gets a turn, and the host with it.
const MAX_WORK: usize = 1 << 22;

#[derive(Debug, Default)]
pub struct Registers {
    /// The parameters of the block that runs next.
    pub parameters: [i64; MAX_PARAMETERS],
    /// The work that routines have done since the stepper last ran.
    pub work: usize,
    /// The work of the routines that refused, since the budget was last updated. The stepper has to do
    /// that work again.
    pub wasted_work: usize,
    /// The latest [text](Self::write_text).
    pub text: Vec<u8>,
}

impl Registers {
    /// Calls a routine, unless they have done enough for now.
    #[inline(always)]
    pub fn call(
        &mut self,
        store: &mut impl Store,
        routine: i64,
        operands: [i64; 2],
    ) -> Option<i64> {
        let before = self.work_if_allowed()?;
        let result = store.call(routine, operands, &mut self.work);
        self.note_refusal(result, before)
    }

    /// Makes [`text`](Self::text) the store's text for `value`, unless routines have done enough for now.
    #[inline(always)]
    pub fn write_text(&mut self, store: &impl Store, value: i64) -> Option<()> {
        self.text.clear();
        let before = self.work_if_allowed()?;
        let result = store.text(value, &mut self.text, &mut self.work);
        self.note_refusal(result, before)
    }

    #[inline(always)]
    fn work_if_allowed(&self) -> Option<usize> {
        (self.work < MAX_WORK).then_some(self.work)
    }

    /// If a routine's `result` is a refusal, counts all work beyond `work_before` as wasted.
    #[inline(always)]
    fn note_refusal<T>(&mut self, result: Option<T>, work_before: usize) -> Option<T> {
        if result.is_none() {
            self.wasted_work += self.work - work_before;
        }
        result
    }

    /// Writes a block's live-in values to their stacks. The margins leave room for them.
    #[inline]
    pub fn spill(&self, live_ins: &LiveIns, memory: &mut Memory) {
        let mut parameters = self.parameters.iter().copied();
        for (stack, ranges) in memory.stacks.iter_mut().zip(&live_ins.stacks) {
            if ranges.is_empty() {
                continue;
            }
            let (cells, top, _) = stack.raw();
            for (cell, range) in cells[*top..][..ranges.len()].iter_mut().zip(ranges) {
                *cell = range.constant().or_else(|| parameters.next()).unwrap_or_default();
            }
            *top += ranges.len();
        }
    }
}

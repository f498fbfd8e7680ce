//! Stacks of 64-bit cells, and the count of all program memory.
//!
//! The memory limit applies to what a program holds, not to the spare room that is reserved for it.
//! Before a request is refused, all stacks give up their spare room. So no program can tell when a
//! stack grows, and native code may reserve room ahead of time.

use crate::engine::Fault;
use crate::{Diagnostic, Limit};

/// How many stacks a machine has.
pub const STACKS: usize = 3;
/// The index among [`Memory::stacks`] of the stack on which each running call has one cell.
pub const FRAMES: usize = 2;

const CELL: usize = size_of::<i64>();

/// A stack of cells.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// The values, then spare room.
    cells: Vec<i64>,
    /// The index just past the top value.
    top: usize,
    /// The stack's **floor**: `peek`, `pop` and native code see only the values from this index up.
    /// Merriment raises the floor to keep those three away from its big integers.
    floor: usize,
}

impl Stack {
    #[inline]
    pub fn len(&self) -> usize {
        self.top
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.top == 0
    }

    /// How many values are above the floor.
    #[inline]
    pub fn height(&self) -> usize {
        self.top - self.floor
    }

    /// The values, bottom first.
    #[inline]
    pub fn values(&self) -> &[i64] {
        &self.cells[..self.top]
    }

    pub fn values_mut(&mut self) -> &mut [i64] {
        &mut self.cells[..self.top]
    }

    /// The top `N` values, bottom first, if they are all above the floor.
    #[inline(always)]
    pub fn peek<const N: usize>(&mut self) -> Option<&mut [i64; N]> {
        self.cells.get_mut(self.floor..self.top)?.last_chunk_mut()
    }

    /// Pops a value from above the floor.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<i64> {
        let [value] = *self.peek()?;
        self.top -= 1;
        Some(value)
    }

    /// Drops `count` values, which must be above the floor.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        debug_assert!(self.top >= self.floor + count);
        self.top -= count;
    }

    pub fn clear(&mut self) {
        self.top = 0;
        self.floor = 0;
    }

    /// Hides the lowest `count` values from `peek`, `pop` and native code.
    pub fn set_floor(&mut self, count: usize) {
        self.floor = count;
    }

    /// The cells that can be pushed without growing.
    #[inline]
    pub fn room(&self) -> usize {
        self.cells.len() - self.top
    }

    /// All cells, the index past the top, and the index of the floor. This is for
    /// [`CachedStack`](crate::engine::CachedStack) and native code.
    #[inline]
    pub fn raw(&mut self) -> (&mut [i64], &mut usize, usize) {
        (&mut self.cells, &mut self.top, self.floor)
    }
}

/// A program's stacks, and the count of its other memory.
#[derive(Clone, Debug)]
pub struct Memory {
    /// The last is [`FRAMES`]. Each language gives the other two their meanings.
    pub stacks: [Stack; STACKS],
    claimed: usize,
    limit: usize,
    peak: usize,
}

impl Memory {
    pub(crate) fn new(limit: usize) -> Self {
        Self { stacks: Default::default(), claimed: 0, limit, peak: 0 }
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn held(&self) -> usize {
        self.claimed + self.stacks.iter().map(Stack::len).sum::<usize>() * CELL
    }

    pub fn peak(&self) -> usize {
        self.peak.max(self.held())
    }

    /// The bytes that are neither held nor reserved as spare room.
    pub fn free(&self) -> usize {
        let cells: usize = self.stacks.iter().map(|stack| stack.cells.len()).sum();
        self.limit - self.claimed - cells * CELL
    }

    #[inline(always)]
    pub fn push(&mut self, stack: usize, value: i64) -> Result<(), Fault> {
        self.push_all(stack, [value])
    }

    #[inline(always)]
    pub fn push_all<const N: usize>(
        &mut self,
        stack: usize,
        values: [i64; N],
    ) -> Result<(), Fault> {
        loop {
            let Stack { cells, top, .. } = &mut self.stacks[stack];
            if let Some(room) = cells.get_mut(*top..*top + N) {
                room.copy_from_slice(&values);
                *top += N;
                return Ok(());
            }
            self.grow(stack, N)?;
        }
    }

    /// Makes room for `count` values that are about to be pushed.
    #[cold]
    pub fn grow(&mut self, stack: usize, count: usize) -> Result<(), Fault> {
        self.reserve(stack, count)?;
        self.peak = self.peak.max(self.held() + count * CELL);
        Ok(())
    }

    /// Makes room for `count` more values on a stack, or for fewer if free memory is scarce.
    #[cold]
    pub fn offer_room(&mut self, stack: usize, count: usize) {
        let affordable = self.stacks[stack].room() + self.free() / CELL / STACKS;
        // A refusal can be ignored here. If the program really needs the room, its push will fail.
        _ = self.reserve(stack, count.min(affordable));
    }

    /// Makes room for `count` more values on a stack.
    #[cold]
    fn reserve(&mut self, stack: usize, count: usize) -> Result<(), Fault> {
        self.peak = self.peak();
        let wanted = self.stacks[stack].top + count;
        let missing = |memory: &Self| wanted.saturating_sub(memory.stacks[stack].cells.len());
        if missing(self) == 0 {
            return Ok(());
        }
        if missing(self) * CELL > self.free() {
            self.make_free(count * CELL)?;
        }
        // The peak is sampled only when a stack grows. Growing by at most a quarter keeps that
        // sample close to the true peak.
        let spare = (self.stacks[stack].len() / 4).min(1 << 20);
        let extra = missing(self) + spare.min((self.free() / CELL - missing(self)) / 2);
        let cells = &mut self.stacks[stack].cells;
        cells.try_reserve(extra).map_err(|_| Self::refused())?;
        cells.resize(cells.len() + extra, 0);
        Ok(())
    }

    /// Counts `bytes` that the language is about to take outside the stacks.
    pub fn claim(&mut self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.free() {
            self.make_free(bytes)?;
        }
        self.claimed += bytes;
        self.peak = self.peak();
        Ok(())
    }

    pub fn release(&mut self, bytes: usize) {
        self.claimed -= bytes;
    }

    /// The error for memory that the limit allows and the system does not.
    pub fn refused() -> Fault {
        let mut fault = Diagnostic::limit(Limit::Memory);
        fault.message = "the system has no more memory to give".into();
        fault
    }

    /// Frees `bytes` by taking the spare room from every stack.
    #[cold]
    fn make_free(&mut self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.limit - self.held() {
            return Err(Diagnostic::limit(Limit::Memory));
        }
        for stack in &mut self.stacks {
            stack.cells.truncate(stack.top);
            stack.cells.shrink_to_fit();
        }
        Ok(())
    }
}

//! The garbage collector, which is of the mark-and-compact kind.
//!
//! Cells refer only to older ones. So one pass from new to old marks all that are live, with no
//! recursion, and one pass from old to new slides them together.

use esorun_common::engine::{FRAMES, Fault, Memory, Run};

use crate::frame::Frame;
use crate::machine::{DATA, DIPPED, Mirth};
use crate::quote::{Arena, Cell, MAX_CELLS, QUOTE, RESERVED, Value};

const CELL_BYTES: usize = 16;
/// The headroom doubles with each collection, up to this many cells. So a small program's cells are
/// collected before they outgrow the processor's cache.
const MAX_HEADROOM: usize = 1 << 14;

/// One bit for each cell from `first` on.
struct Marks {
    first: usize,
    bits: Vec<u64>,
}

impl Marks {
    fn set(&mut self, cell: usize) {
        if let Some(index) = cell.checked_sub(self.first) {
            self.bits[index / 64] |= 1 << (index % 64);
        }
    }

    /// Marks everything that a marked cell refers to.
    fn spread(&mut self, arena: &Arena) {
        for word in (0..self.bits.len()).rev() {
            let start = self.first + word * 64;
            let mut unvisited = u64::MAX;
            while let Some(bit) = (self.bits[word] & unvisited).checked_ilog2() {
                // Most tails are the cell just before, so a whole run of those is taken in one go.
                let mut index = start + bit as usize;
                loop {
                    let cell = arena.get(index);
                    self.set(cell.head.as_quote().unwrap_or(0));
                    if index == start || cell.tail != index - 1 {
                        self.set(cell.tail);
                        break;
                    }
                    index -= 1;
                }
                unvisited = (1 << (index - start)) - 1;
                self.bits[word] |= u64::MAX >> (63 - bit) & !unvisited;
            }
        }
    }

    fn set_below(&mut self, end: usize) {
        let count = end - self.first;
        self.bits[..count / 64].fill(u64::MAX);
        (end - count % 64..end).for_each(|cell| self.set(cell));
    }

    /// Calls `visit` with each marked cell from `start` on, oldest first.
    #[inline(always)]
    fn for_each_from(&self, start: usize, mut visit: impl FnMut(usize)) {
        let skipped = start - self.first;
        let mut wanted = u64::MAX << (skipped % 64);
        for (word, &bits) in self.bits.iter().enumerate().skip(skipped / 64) {
            let mut left = bits & std::mem::replace(&mut wanted, u64::MAX);
            while left != 0 {
                visit(self.first + word * 64 + left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }
}

impl Mirth {
    /// Makes room for `count` cells. Quotes may move, so read them from the stack after this.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize, run: &mut Run<'_>) -> Result<(), Fault> {
        if self.arena.has_room(count) { Ok(()) } else { self.make_room(count, run) }
    }

    #[cold]
    fn make_room(&mut self, count: usize, run: &mut Run<'_>) -> Result<(), Fault> {
        let live = self.collect();
        let arena = &mut self.arena;
        let memory = &mut self.core.memory;
        let needed = live + count;
        memory.release(std::mem::take(&mut arena.claimed));
        memory.claim(needed.saturating_mul(CELL_BYTES))?;
        arena.claimed = needed * CELL_BYTES;

        // The arena keeps as many free cells as the next collection will have to visit. That makes
        // the cost of collecting constant for each cell that is made. Free cells do not count as
        // program memory.
        let visited = memory.held() / CELL_BYTES;
        run.charge(visited);
        arena.headroom = MAX_HEADROOM.min(arena.headroom * 2);
        let spare = visited.min(memory.limit() / CELL_BYTES / 2).max(arena.headroom);
        let size = arena.used() + count + spare;
        let extra = size.saturating_sub(arena.cells.len());
        if size > MAX_CELLS || arena.cells.try_reserve_exact(extra).is_err() {
            return Err(Memory::refused());
        }
        arena.cells.resize(size, [0; 2]);
        arena.cells.shrink_to(size + spare / 4);
        Ok(())
    }

    /// Returns how many cells are live.
    pub fn collect(&mut self) -> usize {
        let first = self.arena.fixed;
        let mut marks = Marks { first, bits: vec![0; (self.arena.used() - first).div_ceil(64)] };
        self.visit_roots(|quote| {
            marks.set(quote);
            quote
        });
        marks.spread(&self.arena);
        let live = marks.bits.iter().map(|bits| bits.count_ones() as usize).sum();
        // All that a pinned cell refers to is older, and so is pinned too.
        let first_moved = first.max(self.arena.pinned.get());
        marks.set_below(first_moved);

        let mut used = first;
        let starts: Vec<usize> = (marks.bits.iter())
            .map(|bits| {
                used += bits.count_ones() as usize;
                used - bits.count_ones() as usize
            })
            .collect();
        let moved = |cell: usize| match cell.checked_sub(first) {
            None => cell,
            Some(index) => {
                let earlier = marks.bits[index / 64] & ((1 << (index % 64)) - 1);
                starts[index / 64] + earlier.count_ones() as usize
            }
        };
        let mut new = first_moved;
        let mut previous = None;
        marks.for_each_from(first_moved, |old| {
            let Cell { head, tail, origin } = self.arena.get(old);
            let head = head.as_quote().map_or(head, |quote| Value::quote(moved(quote)));
            // Most tails are the cell that was moved just before.
            let tail = if previous == Some(tail) { new - 1 } else { moved(tail) };
            self.arena.set(new, Cell { head, tail, origin });
            previous = Some(old);
            new += 1;
        });
        self.visit_roots(moved);
        self.arena.set_used(used);
        live
    }

    /// Replaces every quote that the program can reach directly with what `visit` returns for it.
    fn visit_roots(&mut self, mut visit: impl FnMut(usize) -> usize) {
        let mut visit_values = |values: &mut [[i64; 2]]| {
            for [payload, _] in values.iter_mut().filter(|[_, kind]| *kind == QUOTE) {
                *payload = visit(*payload as usize) as i64;
            }
        };
        let stacks = &mut self.core.memory.stacks;
        visit_values(stacks[DATA].values_mut().as_chunks_mut().0);
        visit_values(stacks[DIPPED].values_mut().as_chunks_mut().0);
        visit_values(&mut self.arena.cells[..RESERVED]);
        for cell in stacks[FRAMES].values_mut() {
            let frame = Frame::unpack(*cell);
            *cell = Frame { rest: visit(frame.rest), ..frame }.pack();
        }
        self.next = visit(self.next);
    }
}

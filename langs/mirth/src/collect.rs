//! Reclaiming the cells that no quote uses.
//!
//! Cells refer only to older ones, so one pass from new to old marks all that are live, with no
//! recursion, and one pass from old to new slides them together.

use esorun_common::engine::{FRAMES, Fault, Memory, Run};

use crate::frame::Frame;
use crate::machine::{DATA, DIPPED, Mirth};
use crate::quote::{Arena, Cell, MAX_CELLS, QUOTE, RESERVED, Value};

const CELL_BYTES: usize = 16;
/// A small program's cells are collected before they outgrow the processor's cache.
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
            let mut unvisited = u64::MAX;
            while let Some(bit) = (self.bits[word] & unvisited).checked_ilog2() {
                unvisited = (1 << bit) - 1;
                let cell = arena.get(self.first + word * 64 + bit as usize);
                self.set(cell.tail);
                self.set(cell.head.as_quote().unwrap_or(0));
            }
        }
    }

    /// The marked cells, oldest first.
    fn cells(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(word, &bits)| {
            let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            let first = self.first + word * 64;
            rest.take_while(|&bits| bits != 0)
                .map(move |bits| first + bits.trailing_zeros() as usize)
        })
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
        self.collect();
        let arena = &mut self.arena;
        let memory = &mut self.core.memory;
        let needed = arena.used() - arena.fixed + count;
        memory.release(std::mem::take(&mut arena.claimed));
        memory.claim(needed.saturating_mul(CELL_BYTES))?;
        arena.claimed = needed * CELL_BYTES;

        // Free cells are not counted as program memory. With as many as the next collection has to
        // visit, collecting takes constant time for each cell made.
        let visited = memory.held() / CELL_BYTES;
        run.burn(visited);
        arena.headroom = MAX_HEADROOM.min(arena.headroom * 2);
        let spare = visited.min(memory.limit() / CELL_BYTES / 2).max(arena.headroom);
        let size = arena.fixed + needed + spare;
        let extra = size.saturating_sub(arena.cells.len());
        if size > MAX_CELLS || arena.cells.try_reserve_exact(extra).is_err() {
            return Err(Memory::refused());
        }
        arena.cells.resize(size, [0; 2]);
        arena.cells.shrink_to(size + spare / 4);
        Ok(())
    }

    pub fn collect(&mut self) {
        let first = self.arena.fixed;
        let mut marks = Marks { first, bits: vec![0; (self.arena.used() - first).div_ceil(64)] };
        self.visit_roots(|quote| {
            marks.set(quote);
            quote
        });
        marks.spread(&self.arena);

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
        let mut previous_old = 0;
        let mut previous_new = 0;
        for (new, old) in (first..).zip(marks.cells()) {
            let Cell { head, tail, origin } = self.arena.get(old);
            let head = head.as_quote().map_or(head, |quote| Value::quote(moved(quote)));
            // Most tails are the cell that was moved just before.
            let tail = if tail == previous_old { previous_new } else { moved(tail) };
            self.arena.set(new, Cell { head, tail, origin });
            previous_old = old;
            previous_new = new;
        }
        self.visit_roots(moved);
        self.arena.set_used(used);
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

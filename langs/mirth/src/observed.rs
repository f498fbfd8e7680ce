//! What the stepper has seen, so that native code can be made for what really happens.
//!
//! Native code checks every guess, so entries may collide.

use std::cell::Cell;

const BUCKETS: usize = 512;
/// Marks a quote that is source text, or was run more than once.
const LASTING: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub struct Observed {
    /// The last few quotes that a cell ran, each plus one, and with [`LASTING`].
    callees: Box<[[u32; 4]; BUCKETS]>,
    /// Whether an overloaded operator has ever taken a quote.
    quotes: Box<[bool; 8 * BUCKETS]>,
    /// One bit for each letter whose operator was defined more than once.
    redefined: u128,
    /// The newest cell that native code counts on.
    pinned: Cell<usize>,
}

/// A cell of the prelude runs other quotes for each of its callers.
#[inline(always)]
fn bucket(cell: usize, site: u32) -> usize {
    (cell + 31 * site as usize) % BUCKETS
}

impl Observed {
    pub fn new() -> Self {
        Self {
            callees: Box::new([[0; 4]; BUCKETS]),
            quotes: Box::new([false; 8 * BUCKETS]),
            redefined: 0,
            pinned: Cell::new(0),
        }
    }

    #[inline(always)]
    pub fn call(&mut self, cell: usize, site: u32, quote: usize, is_source: bool) {
        let callees = &mut self.callees[bucket(cell, site)];
        let quote = quote as u32 + 1;
        match callees.iter_mut().find(|callee| **callee & !LASTING == quote) {
            Some(callee) => *callee |= LASTING,
            None => {
                let callee = if is_source { quote | LASTING } else { quote };
                *callees = [callee, callees[0], callees[1], callees[2]];
            }
        }
    }

    #[inline(always)]
    pub fn quote(&mut self, cell: usize) {
        self.quotes[cell % self.quotes.len()] = true;
    }

    pub fn callees(&self, cell: usize, site: u32) -> impl Iterator<Item = usize> + use<> {
        self.callees[bucket(cell, site)]
            .into_iter()
            .filter_map(|callee| Some(callee.checked_sub(LASTING + 1)? as usize))
    }

    pub fn pin(&self, cell: usize) {
        self.pinned.set(self.pinned.get().max(cell));
    }

    /// Whether native code is lost when the cells from `first` on move or are freed.
    pub fn unpin(&mut self, first: usize) -> bool {
        let is_lost = self.pinned.get() >= first;
        self.pinned.set(if is_lost { 0 } else { self.pinned.get() });
        is_lost
    }

    pub fn took_quote(&self, cell: usize) -> bool {
        self.quotes[cell % self.quotes.len()]
    }

    pub fn is_redefined(&self, letter: i64) -> bool {
        self.redefined >> letter & 1 == 1
    }

    pub fn redefine(&mut self, letter: i64) {
        self.redefined |= 1 << letter;
    }
}

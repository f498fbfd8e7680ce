//! What only the compiler asks of the arena.

use crate::quote::{Arena, Cell, RESERVED};

/// The most cells made at run time that may be pinned. Pinned cells stay even when they are dead,
/// and then do not count as program memory, so there must be a bound.
const MAX_PINNED: usize = 1 << 16;

impl Arena {
    pub fn is_redefined(&self, code: i64) -> bool {
        self.redefined >> code & 1 == 1
    }

    /// Keeps the quote with this payload from ever moving, and returns it. It is `None` if that
    /// would pin too many cells, or if `payload` is no quote. The latter can happen, because the
    /// compiler also builds code for branches that will never run.
    pub fn pin(&self, payload: i64) -> Option<usize> {
        let quote = usize::try_from(payload).ok()?;
        if quote != 0 && !(RESERVED..self.used().min(self.fixed + MAX_PINNED)).contains(&quote) {
            return None;
        }
        self.pinned.set(self.pinned.get().max(quote + 1));
        Some(quote)
    }

    /// The cell of source text that has this origin, found by binary search. At a prompt, cells
    /// built by earlier entries may lie between those of source text. The search may then miss,
    /// which only makes the code slower.
    pub fn source_cell(&self, origin: u32) -> Option<Cell> {
        let source = &self.cells[RESERVED..self.fixed];
        let found = source.binary_search_by_key(&origin, |[_, link]| (link >> 32) as u32).ok()?;
        (origin != 0).then(|| self.get(RESERVED + found))
    }
}

//! Routines: the Rust functions that compiled code calls for `alloc`, `free` and `rnd`.

use esorun_jit::Areas;

use crate::store::Store;

/// Takes a size, and gives an address.
pub const ALLOCATE: i64 = 0;
/// Takes an address.
pub const FREE: i64 = 1;
pub const RANDOM: i64 = 2;

/// How many ordinary steps take as long as one routine, not counting the cells that it touches.
const WORK: usize = 1;

impl esorun_jit::Store for Store {
    #[inline(always)]
    fn areas(&mut self) -> Areas<'_> {
        Areas {
            variables: &mut self.variables,
            heap: &mut self.heap.cells,
            marks: &self.heap.marks,
        }
    }

    /// It is `None` if the heap must grow or the word would fail. The stepper then does the word.
    #[inline]
    fn call(&mut self, routine: i64, [operand, _]: [i64; 2], work: &mut usize) -> Option<i64> {
        let (value, cells) = match routine {
            ALLOCATE => {
                let size = usize::try_from(operand).ok()?;
                match self.heap.allocate_in_place(size) {
                    Some(address) => (address, size),
                    // If this refuses, it may have joined blocks. That work is not wasted: the stepper
                    // would do it first, and now need not.
                    None => (self.heap.allocate_by_joining(size)?, self.heap.cells.len()),
                }
            }
            FREE if operand == 0 => (0, 0),
            FREE => (0, self.heap.release(operand)?),
            _ => (self.random(), 0),
        };
        *work += WORK + cells;
        Some(value)
    }
}

//! The words that blocks have the store perform.

use esorun_jit::{Areas, Reply};

use crate::store::Store;

/// Takes a size, and gives an address.
pub const ALLOCATE: i64 = 0;
/// Takes an address.
pub const FREE: i64 = 1;
pub const RANDOM: i64 = 2;

/// The work of each, apart from the cells of a block.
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

    /// Growing the heap and every fault are the stepper's.
    #[inline]
    fn call(&mut self, routine: i64, [operand, _]: [i64; 2]) -> Option<Reply> {
        let (value, cells) = match routine {
            ALLOCATE => {
                let size = usize::try_from(operand).ok()?;
                (self.heap.allocate_in_place(size)?, size)
            }
            FREE if operand == 0 => (0, 0),
            FREE => (0, self.heap.release(operand)?),
            _ => (self.random(), 0),
        };
        Some(Reply { value, work: WORK + cells })
    }
}

//! A view of a stack whose height can stay in a processor register, for the inner loops.

use crate::engine::Stack;

/// The part of a stack above its [floor](Stack::set_floor). It cannot grow beyond the room that the
/// stack has now.
///
/// The height is copied here, and written back to the stack only when this is dropped.
#[derive(Debug)]
pub struct CachedStack<'a> {
    cells: &'a mut [i64],
    len: usize,
    floor: usize,
    top: &'a mut usize,
}

impl<'a> CachedStack<'a> {
    #[inline(always)]
    pub fn new(stack: &'a mut Stack) -> Self {
        let (cells, top, floor) = stack.raw();
        Self { cells: &mut cells[floor..], len: *top - floor, floor, top }
    }

    /// The height of the whole stack, with what is below its floor.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.floor + self.len
    }

    /// The `N` cells from `start` on. The test of `start` looks needless, but it lets the optimiser
    /// drop the other bounds checks when `N` is 1.
    #[inline(always)]
    fn cells_at<const N: usize>(&mut self, start: usize) -> Option<&mut [i64; N]> {
        (start < self.cells.len()).then(|| self.cells[start..].first_chunk_mut())?
    }

    /// The top `N` values, bottom first.
    #[inline(always)]
    pub fn peek<const N: usize>(&mut self) -> Option<&mut [i64; N]> {
        self.cells_at(self.len.wrapping_sub(N))
    }

    #[inline(always)]
    pub fn pop<const N: usize>(&mut self) -> Option<[i64; N]> {
        let values = *self.peek()?;
        self.len -= N;
        Some(values)
    }

    /// Drops values that [`peek`](Self::peek) has found.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        self.len -= count;
    }

    /// Pushes all of `values`, or if they do not fit, none.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, values: [i64; N]) -> Option<()> {
        *self.cells_at(self.len)? = values;
        self.len += N;
        Some(())
    }
}

impl Drop for CachedStack<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.top = self.height();
    }
}

//! A stack as a stepper's inner loop sees it.

use crate::engine::Stack;

/// The part of a stack above its floor, with the room that it has now.
///
/// The height is written back only when the window is dropped, so until then it can stay in a register.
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

    /// With the first test spelled out, it is the only one that a single cell needs.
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
        *self.top = self.floor + self.len;
    }
}

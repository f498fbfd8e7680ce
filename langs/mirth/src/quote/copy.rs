//! Making a quote from copies of the elements of another.

use super::{Arena, Cell};

impl Arena {
    /// `front`, which has `length` elements, followed by `back`. There must be room for those.
    pub fn concat(&mut self, front: usize, length: usize, back: usize) -> usize {
        // The front's last element takes the oldest cell, so that every tail is older than its cell.
        let oldest = self.take(length);
        let mut rest = front;
        for index in (oldest..oldest + length).rev() {
            let cell = self.get(rest);
            self.set(index, Cell { tail: if index == oldest { back } else { index - 1 }, ..cell });
            rest = cell.tail;
        }
        if length == 0 { back } else { oldest + length - 1 }
    }

    /// `quote`, which has `length` elements, backwards. There must be room for those.
    pub fn reverse(&mut self, quote: usize, length: usize) -> usize {
        let oldest = self.take(length);
        let mut rest = quote;
        let mut reversed = 0;
        for index in oldest..oldest + length {
            let cell = self.get(rest);
            self.set(index, Cell { tail: reversed, ..cell });
            rest = cell.tail;
            reversed = index;
        }
        reversed
    }
}

//! Routines: the Rust functions that compiled code calls for the operators that walk a whole quote.

use esorun_common::engine::encode_character;
use esorun_jit::{Areas, Reply};

use crate::quote::{Arena, Cell, RESERVED};

/// Each takes two quotes, or one, and gives a quote.
pub const CONCAT: i64 = 0;
pub const REVERSE: i64 = 1;
/// Takes two quotes, and gives 1 or 0.
pub const EQUAL: i64 = 2;

/// The most elements that are compared or written here, and the deepest quote within a quote that is
/// entered. The stepper can pause within a longer walk, and needs no recursion for a deeper one.
const MAX_WALKED: usize = 10_000;
const MAX_DEPTH: usize = 32;

impl esorun_jit::Store for Arena {
    /// The variables are the words of the reserved cells, and the heap is those of the others.
    #[inline(always)]
    fn areas(&mut self) -> Areas<'_> {
        let (variables, heap) = self.cells.as_flattened_mut().split_at_mut(2 * RESERVED);
        Areas { variables, heap, marks: &[] }
    }

    /// It is `None` if the arena is full. The stepper then does the step, and collects garbage.
    #[inline]
    fn call(&mut self, routine: i64, operands: [i64; 2]) -> Option<Reply> {
        let [first, second] = operands.map(|quote| quote as usize);
        if routine == EQUAL {
            let mut work = 1;
            let is_equal = self.compare(first, second, 0, &mut work)?;
            return Some(Reply { value: is_equal.into(), work });
        }
        let length = Some(self.elements(first).count()).filter(|&length| self.has_room(length))?;
        let quote = match routine {
            CONCAT => self.concat(first, length, second),
            _ => self.reverse(first, length),
        };
        Some(Reply { value: quote as i64, work: 1 + length })
    }

    fn text(&self, quote: i64, bytes: &mut Vec<u8>) -> Option<()> {
        self.append_text(quote as usize, bytes, 0, &mut 0)
    }
}

/// Counts one element at this depth, unless the walk is too long or too deep for a routine.
fn count_element(depth: usize, walked: &mut usize) -> Option<()> {
    *walked += 1;
    (*walked <= MAX_WALKED && depth <= MAX_DEPTH).then_some(())
}

impl Arena {
    fn append_text(
        &self,
        quote: usize,
        bytes: &mut Vec<u8>,
        depth: usize,
        walked: &mut usize,
    ) -> Option<()> {
        for Cell { head, .. } in self.elements(quote) {
            count_element(depth, walked)?;
            match (head.as_quote(), head.payload) {
                // Only a full output buffer interrupts a loop of writes. Empty quotes take time but
                // write nothing, so a loop over them could keep the host waiting.
                (Some(0), _) => return None,
                (Some(inner), _) => self.append_text(inner, bytes, depth + 1, walked)?,
                (None, ascii @ 0..0x80) => bytes.push(ascii as u8),
                (None, code) => bytes.extend_from_slice(encode_character(code, &mut [0; 4])?),
            }
        }
        Some(())
    }

    /// Whether two quotes are equal.
    fn compare(
        &self,
        mut a: usize,
        mut b: usize,
        depth: usize,
        walked: &mut usize,
    ) -> Option<bool> {
        while a != b && a != 0 && b != 0 {
            count_element(depth, walked)?;
            let [x, y] = [a, b].map(|quote| self.get(quote));
            let has_same_head = match (x.head.as_quote(), y.head.as_quote()) {
                (Some(x), Some(y)) => self.compare(x, y, depth + 1, walked)?,
                (None, None) => x.head.payload == y.head.payload,
                _ => false,
            };
            if !has_same_head {
                return Some(false);
            }
            a = x.tail;
            b = y.tail;
        }
        Some(a == b)
    }
}

//! Routines: the Rust functions that compiled code calls for the operators that walk a whole quote.

use esorun_common::engine::{Untraced, encode_character};
use esorun_jit::Areas;

use crate::quote::walk::ComparisonInProgress;
use crate::quote::{Arena, Cell, RESERVED};

/// Each takes two quotes, or one, and gives a quote.
pub const CONCAT: i64 = 0;
pub const REVERSE: i64 = 1;
/// Takes two quotes, and gives 1 or 0.
pub const EQUAL: i64 = 2;

/// The most elements that are written here, and the deepest quote within a quote that is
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

    /// It is `None` if the arena is full, or a comparison is long. The stepper then does the step, since
    /// it can collect garbage and pause.
    #[inline]
    fn call(&mut self, routine: i64, operands: [i64; 2], work: &mut usize) -> Option<i64> {
        let [first, second] = operands.map(|quote| quote as usize);
        if routine == EQUAL {
            let mut comparison = ComparisonInProgress::new(first, second);
            return comparison.resume(self, work, &mut Untraced).map(i64::from);
        }
        let length = self.elements(first).count();
        *work += 1 + length;
        if !self.has_room(length) {
            return None;
        }
        let quote = match routine {
            CONCAT => self.concat(first, length, second),
            _ => self.reverse(first, length),
        };
        Some(quote as i64)
    }

    fn text(&self, quote: i64, bytes: &mut Vec<u8>, work: &mut usize) -> Option<()> {
        let mut walked = 0;
        let written = self.append_text(quote as usize, bytes, 0, &mut walked);
        *work += walked;
        written
    }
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
            *walked += 1;
            if *walked > MAX_WALKED || depth > MAX_DEPTH {
                return None;
            }
            match (head.as_quote(), head.payload) {
                // The stepper remembers the inner quotes that write nothing, and skips them from then
                // on. So it may need far less time for such a quote than this walk would.
                (Some(0), _) => return None,
                (Some(inner), _) => self.append_text(inner, bytes, depth + 1, walked)?,
                (None, ascii @ 0..0x80) => bytes.push(ascii as u8),
                (None, code) => bytes.extend_from_slice(encode_character(code, &mut [0; 4])?),
            }
        }
        Some(())
    }
}

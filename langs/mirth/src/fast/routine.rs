//! Routines: the Rust functions that compiled code calls for the operators that walk a whole quote.

use esorun_common::engine::encode_character;
use esorun_jit::{Areas, Reply};

use crate::quote::{Arena, Cell, QUOTE, RESERVED};

/// Each takes two quotes, or one, and gives a quote.
pub const CONCAT: i64 = 0;
pub const REVERSE: i64 = 1;
/// Takes two quotes, and gives 1 or 0.
pub const EQUAL: i64 = 2;

/// The most elements that are compared or written here. The stepper can pause within a longer walk.
const MAX_WALKED: usize = 10_000;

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
            return self.compare_flat(first, second);
        }
        let length = Some(self.elements(first).count()).filter(|&length| self.has_room(length))?;
        let quote = match routine {
            CONCAT => self.concat(first, length, second),
            _ => self.reverse(first, length),
        };
        Some(Reply { value: quote as i64, work: 1 + length })
    }

    /// Appends the text of `quote`. One that has quotes in it is left to the stepper.
    fn text(&self, quote: i64, bytes: &mut Vec<u8>) -> Option<()> {
        for (index, Cell { head, .. }) in self.elements(quote as usize).enumerate() {
            match head.payload {
                _ if head.kind == QUOTE || index == MAX_WALKED => return None,
                ascii @ 0..0x80 => bytes.push(ascii as u8),
                code => bytes.extend_from_slice(encode_character(code, &mut [0; 4])?),
            }
        }
        Some(())
    }
}

impl Arena {
    /// Whether two quotes are equal, if that shows without entering a quote within them.
    fn compare_flat(&self, mut a: usize, mut b: usize) -> Option<Reply> {
        for work in 1..MAX_WALKED {
            if a == b || a == 0 || b == 0 {
                return Some(Reply { value: (a == b).into(), work });
            }
            let [x, y] = [a, b].map(|quote| self.get(quote));
            let are_quotes = [x, y].map(|cell| cell.head.kind == QUOTE);
            let has_same_payload = x.head.payload == y.head.payload;
            match are_quotes {
                [true, true] | [false, false] if has_same_payload => {}
                [true, true] => return None,
                _ => return Some(Reply { value: 0, work }),
            }
            a = x.tail;
            b = y.tail;
        }
        None
    }
}

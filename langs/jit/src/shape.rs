//! The values that a block expects to be handed instead of finding them in memory.

use crate::range::Range;

/// Values of one stack that are handed over in registers, and in all.
pub const REGISTERS: usize = 8;
const HELD: usize = 40;

/// For each stack, what is known of its top values, bottom first. A constant takes no register.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape(pub [Vec<Range>; 3]);

impl Shape {
    /// A shape for as many of these values as can be handed over.
    pub fn new(mut stacks: [Vec<Range>; 3]) -> Self {
        for ranges in &mut stacks {
            let mut registers = 0;
            let kept = ranges.iter().rev().take(HELD).take_while(|range| {
                registers += usize::from(range.constant().is_none());
                registers <= REGISTERS
            });
            ranges.drain(..ranges.len() - kept.count());
        }
        Self(stacks)
    }

    /// A shape that suits every state that suits either.
    pub fn widened(&self, other: &Self) -> Self {
        Self::new(std::array::from_fn(|stack| {
            let tops = self.0[stack].iter().rev().zip(other.0[stack].iter().rev());
            let mut ranges: Vec<_> = tops.map(|(own, other)| own.widened(*other)).collect();
            ranges.reverse();
            ranges
        }))
    }

    pub fn registers(&self) -> usize {
        self.0.iter().flatten().filter(|range| range.constant().is_none()).count()
    }
}

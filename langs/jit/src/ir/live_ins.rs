//! A block's live-in values: those that it is handed in registers, instead of finding them in memory.

use esorun_common::engine::STACKS;

use super::range::Range;

/// The most values of one stack that are handed over in registers, and the most with the constants.
const REGISTERS: usize = 8;
const HELD: usize = 96;
/// The most parameters that a block can have.
pub const MAX_PARAMETERS: usize = STACKS * REGISTERS;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LiveIns {
    /// For each stack, what is known of its top values, bottom first. Each one that is not a
    /// constant is a parameter of the block.
    pub stacks: [Vec<Range>; STACKS],
}

impl LiveIns {
    /// As many of these values as can be handed over.
    pub fn new(mut stacks: [Vec<Range>; STACKS]) -> Self {
        for ranges in &mut stacks {
            let mut registers = 0;
            let kept = ranges.iter().rev().take(HELD).take_while(|range| {
                registers += usize::from(range.constant().is_none());
                registers <= REGISTERS
            });
            ranges.drain(..ranges.len() - kept.count());
        }
        Self { stacks }
    }

    /// Whether every state that suits `other` suits these too.
    pub fn covers(&self, other: &Self) -> bool {
        self.stacks.iter().zip(&other.stacks).all(|(own, other)| {
            let mut tops = own.iter().rev().zip(other.iter().rev());
            own.len() <= other.len() && tops.all(|(own, other)| own.covers(*other))
        })
    }

    /// Live-ins that cover both.
    pub fn widened(&self, other: &Self) -> Self {
        Self::new(std::array::from_fn(|stack| {
            let tops = self.stacks[stack].iter().rev().zip(other.stacks[stack].iter().rev());
            let mut ranges: Vec<_> = tops.map(|(own, other)| own.widened(*other)).collect();
            ranges.reverse();
            ranges
        }))
    }

    pub fn values(&self) -> usize {
        self.stacks.iter().map(Vec::len).sum()
    }

    pub fn parameters(&self) -> usize {
        self.stacks.iter().flatten().filter(|range| range.constant().is_none()).count()
    }
}

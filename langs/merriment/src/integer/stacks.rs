//! Unbounded integers on stacks of 64-bit cells.
//!
//! An integer that fits a cell is stored in it. A big one is kept aside, and its cell is a
//! placeholder.
//!
//! Each stack's floor is set just above its topmost placeholder. The inner loop and native code
//! must check anyway that there are enough values above the floor, so that one check also tells
//! them that the values are small.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, Memory};

use super::{Integer, memory_size};

pub const DATA: usize = 0;
pub const VELOCITY: usize = 1;

/// The big integers of the data and velocity stacks.
#[derive(Clone, Debug, Default)]
pub struct BigIntegers {
    /// Indexed by [`DATA`] and [`VELOCITY`], and each bottom first.
    stacks: [Vec<BigEntry>; 2],
}

/// A big integer, and the index of its placeholder in the stack.
#[derive(Clone, Debug)]
pub struct BigEntry {
    pub index: usize,
    pub value: Integer,
}

impl BigIntegers {
    pub fn get(&self, memory: &Memory, stack: usize, index: usize) -> Integer {
        match self.stacks[stack].binary_search_by_key(&index, |big| big.index) {
            Ok(found) => self.stacks[stack][found].value.clone(),
            Err(_) => Integer::Small(memory.stacks[stack].values()[index]),
        }
    }

    /// The top `N` values, bottom first.
    pub fn peek<const N: usize>(
        &self,
        memory: &Memory,
        stack: usize,
    ) -> Result<[Integer; N], Fault> {
        let len = memory.stacks[stack].len();
        let first = len.checked_sub(N).ok_or_else(|| underflow(stack, N, len))?;
        Ok(std::array::from_fn(|n| self.get(memory, stack, first + n)))
    }

    /// Pops the top `N` values, or none if there are fewer.
    pub fn pop<const N: usize>(
        &mut self,
        memory: &mut Memory,
        stack: usize,
    ) -> Result<[Integer; N], Fault> {
        let values = self.peek(memory, stack)?;
        let first = memory.stacks[stack].len() - N;
        while self.remove_topmost(memory, stack, first).is_some() {}
        memory.stacks[stack].discard(N);
        Ok(values)
    }

    pub fn push(&mut self, memory: &mut Memory, stack: usize, value: Integer) -> Result<(), Fault> {
        if let Integer::Small(value) = value {
            return memory.push(stack, value);
        }
        memory.claim(memory_size(value.bits()))?;
        memory.push(stack, 0)?;
        self.insert(memory, stack, BigEntry { index: memory.stacks[stack].len() - 1, value });
        Ok(())
    }

    /// Makes a cell above the floor the placeholder of an integer whose memory has been claimed.
    pub fn insert(&mut self, memory: &mut Memory, stack: usize, entry: BigEntry) {
        memory.stacks[stack].set_floor(entry.index + 1);
        self.stacks[stack].push(entry);
    }

    /// Removes the topmost big integer, unless it is below the index `first`. Its cell stays.
    pub fn remove_topmost(
        &mut self,
        memory: &mut Memory,
        stack: usize,
        first: usize,
    ) -> Option<BigEntry> {
        let big_integers = &mut self.stacks[stack];
        let entry = big_integers.pop_if(|big| big.index >= first)?;
        memory.release(memory_size(entry.value.bits()));
        memory.stacks[stack].set_floor(big_integers.last().map_or(0, |big| big.index + 1));
        Some(entry)
    }

    /// The bits of the topmost big integer.
    #[cfg(feature = "jit")]
    pub fn topmost_bits(&self, stack: usize) -> Option<u64> {
        self.stacks[stack].last().map(|big| big.value.bits())
    }
}

fn underflow(stack: usize, wanted: usize, len: usize) -> Fault {
    let name = if stack == DATA { "data" } else { "velocity" };
    Diagnostic::error(match len {
        0 => format!("the {name} stack is empty"),
        _ => format!("this command needs {wanted} values on the {name} stack, which holds {len}"),
    })
}

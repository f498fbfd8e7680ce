//! Big integers as blocks see them.
//!
//! While blocks run, the big integers near the top of each stack are in a table, and their cells hold
//! **handles**, which are indices into it. A handle is moved, copied and dropped like any other cell.
//! Arithmetic is a routine that adds its result to the table. Which cells are handles is part of the
//! position, so code for small integers pays nothing for all this.

use esorun_common::engine::Memory;
use esorun_jit::{Areas, Reply};

use crate::bigs::{Aside, Bigs, DATA, VELOCITY};
use crate::command::Arithmetic;
use crate::integer::{Integer, footprint};

/// How deep in a stack a big integer gets a handle, and how deep a handle may sink.
const REACH: usize = 8;
const MAX_DEPTH: usize = 24;
/// The most big integers that the stepper would count at once: the cells, and a result.
const MAX_COPIES: usize = 2 * (MAX_DEPTH + 2) + 1;
/// Nothing leaves the table until the stepper runs, which it does when this much has been added.
const TABLE_BYTES: usize = 256 << 10;
/// The work of an operation so slow that it is the stepper's, which lets the host in first.
const SLOW: usize = 1 << 20;

/// For the data and the velocity stack, one bit for each cell that is a handle. Bit 0 is the top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kinds([u32; 2]);

impl Kinds {
    pub fn is_handle(self, stack: usize, depth: usize) -> bool {
        self.0[stack] >> depth & 1 == 1
    }

    /// Whether one more command cannot push a handle out of sight.
    pub fn has_room(self) -> bool {
        self.0.iter().all(|bits| bits >> MAX_DEPTH == 0)
    }

    pub fn push(&mut self, stack: usize, is_handle: bool) {
        self.0[stack] = self.0[stack] << 1 | u32::from(is_handle);
    }

    pub fn pop(&mut self, stack: usize) -> bool {
        let is_handle = self.is_handle(stack, 0);
        self.0[stack] >>= 1;
        is_handle
    }
}

/// What blocks can ask of the table.
#[derive(Clone, Copy, Debug)]
pub enum Routine {
    /// Takes a handle, and gives 1 or 0.
    IsPositive,
    /// Takes two cells, of which these are handles, and gives a [tagged](HANDLE_TAG) result.
    Calculate(Arithmetic, [bool; 2]),
}

/// A tagged result is a small integer or a handle, shifted left by one. This bit marks a handle.
pub const HANDLE_TAG: i64 = 1;

const OPERATIONS: [Arithmetic; 4] =
    [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply, Arithmetic::Divide];

impl Routine {
    pub fn pack(self) -> i64 {
        match self {
            Self::IsPositive => -1,
            Self::Calculate(operation, [b, a]) => {
                (operation as i64) << 2 | i64::from(b) << 1 | i64::from(a)
            }
        }
    }

    #[inline(always)]
    fn unpack(number: i64) -> Self {
        match OPERATIONS.get(number as usize >> 2) {
            Some(&operation) => Self::Calculate(operation, [number & 2 != 0, number & 1 != 0]),
            None => Self::IsPositive,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Handles {
    table: Vec<Integer>,
    bytes: usize,
    /// No integer in the table is larger. So blocks can reach neither the limit on integers nor, even
    /// with a copy in every cell, the one on memory.
    max_bits: u64,
}

impl Handles {
    /// Gives handles to the big integers near the top of each stack, as far as the limits allow.
    pub fn open(&mut self, bigs: &mut Bigs, memory: &mut Memory, max_int_bits: u64) -> Kinds {
        let bytes = (memory.free() / MAX_COPIES).saturating_sub(footprint(0));
        self.max_bits = max_int_bits.min((bytes as u64).saturating_mul(8));
        let mut kinds = Kinds::default();
        for stack in [DATA, VELOCITY] {
            let len = memory.stacks[stack].len();
            while bigs.topmost_bits(stack).is_some_and(|bits| bits <= self.max_bits)
                && let Some(aside) = bigs.take_aside(memory, stack, len.saturating_sub(REACH))
            {
                memory.stacks[stack].values_mut()[aside.index] = self.add(aside.value);
                kinds.0[stack] |= 1 << (len - 1 - aside.index);
            }
        }
        kinds
    }

    /// Puts the integers back in the place of their handles, and empties the table.
    pub fn close(&mut self, kinds: Kinds, bigs: &mut Bigs, memory: &mut Memory) {
        for stack in [DATA, VELOCITY] {
            let deepest = u32::BITS - kinds.0[stack].leading_zeros();
            for depth in (0..deepest as usize).rev().filter(|&depth| kinds.is_handle(stack, depth))
            {
                let index = memory.stacks[stack].len() - 1 - depth;
                let cell = &mut memory.stacks[stack].values_mut()[index];
                match self.table[*cell as usize].clone() {
                    Integer::Small(value) => *cell = value,
                    value => {
                        let claimed = memory.claim(footprint(value.bits()));
                        claimed.expect("`max_bits` leaves room for every copy");
                        bigs.put_aside(memory, stack, Aside { index, value });
                    }
                }
            }
        }
        self.table.clear();
        self.bytes = 0;
    }

    #[inline(always)]
    fn add(&mut self, integer: Integer) -> i64 {
        self.table.push(integer);
        self.table.len() as i64 - 1
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        operation: Arithmetic,
        cells: [i64; 2],
        are_handles: [bool; 2],
    ) -> Option<Reply> {
        let small = cells.map(Integer::Small);
        let operand =
            |n: usize| if are_handles[n] { &self.table[cells[n] as usize] } else { &small[n] };
        let [b, a] = [operand(0), operand(1)];
        let (_, most) = operation.bits(b, a);
        let work = operation.work(b, a);
        let divides_by_zero = operation == Arithmetic::Divide && a.bits() == 0;
        if divides_by_zero || most > self.max_bits || work > SLOW || self.bytes > TABLE_BYTES {
            return None;
        }
        let value = match operation.exact(b, a) {
            Integer::Small(value) if let Some(tagged) = value.checked_mul(2) => tagged,
            result => {
                self.bytes += footprint(most);
                self.add(result) << 1 | HANDLE_TAG
            }
        };
        Some(Reply { value, work })
    }
}

impl esorun_jit::Store for Handles {
    #[inline(always)]
    fn areas(&mut self) -> Areas<'_> {
        Areas::default()
    }

    #[inline]
    fn call(&mut self, routine: i64, cells: [i64; 2]) -> Option<Reply> {
        match Routine::unpack(routine) {
            Routine::IsPositive => {
                Some(Reply { value: self.table[cells[0] as usize].is_positive().into(), work: 1 })
            }
            Routine::Calculate(operation, are_handles) => {
                self.calculate(operation, cells, are_handles)
            }
        }
    }
}

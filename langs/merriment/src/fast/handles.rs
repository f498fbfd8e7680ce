//! Big integers in compiled code.
//!
//! Compiled code works on 64-bit cells. So while it runs, the big integers near the top of each
//! stack are kept in a table, and their cells hold **handles**, which are indices into that table.
//! A handle is moved, copied and dropped like any other cell. Arithmetic calls a routine, which
//! adds its result to the table.
//!
//! Code is compiled separately for each arrangement of handles on the stacks. So code for small
//! integers pays nothing for all this.

use esorun_common::engine::Memory;
use esorun_jit::Areas;

use super::kinds::{Kind, Kinds, MAX_DEPTH};
use crate::command::Arithmetic;
use crate::integer::stacks::{BigEntry, BigIntegers, DATA, VELOCITY};
use crate::integer::wide::Wide;
use crate::integer::{Integer, memory_size};

/// How deep in a stack a big integer gets a handle.
const HANDLE_DEPTH: usize = 8;
/// The most big integers that could count against the memory limit at once: one in each cell of
/// both stacks that may hold a handle, and one result.
const MAX_COPIES: usize = 2 * (MAX_DEPTH + 2) + 1;
/// An integer whose handle was copied cannot be freed until the stepper runs again. So compiled
/// code returns to the stepper once this many bytes have been added to the table.
const TABLE_BYTES: usize = 64 << 10;
/// An operation with more work than this is left to the stepper, which pauses first so that the
/// host can check its clock.
const SLOW: usize = 1 << 20;
const WIDE_WORK: usize = 8;

/// What blocks can ask of the table.
#[derive(Clone, Copy, Debug)]
pub enum Routine {
    /// Takes a handle, and gives 1 or 0.
    IsPositive,
    /// Takes two cells, of these kinds, and gives a [tagged](HANDLE_TAG) result.
    Calculate(Arithmetic, [Kind; 2]),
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
                (operation as i64) << 4 | (b as i64) << 2 | a as i64
            }
        }
    }

    #[inline(always)]
    fn unpack(number: i64) -> Self {
        match OPERATIONS.get(number as usize >> 4) {
            Some(&operation) => {
                Self::Calculate(operation, [Kind::of(number as u64 >> 2), Kind::of(number as u64)])
            }
            None => Self::IsPositive,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Handles {
    table: Vec<Integer>,
    bytes: usize,
    /// No integer in the table has more bits than this. It is chosen so that compiled code can
    /// reach neither the limit on integers nor the one on memory, even with a copy in every cell.
    max_bits: u64,
}

impl Handles {
    /// Gives handles to the big integers near the top of each stack, as far as the limits allow.
    pub fn open(
        &mut self,
        big_integers: &mut BigIntegers,
        memory: &mut Memory,
        max_int_bits: u64,
    ) -> Kinds {
        let bytes = (memory.free() / MAX_COPIES).saturating_sub(memory_size(0));
        self.max_bits = max_int_bits.min((bytes as u64).saturating_mul(8));
        let mut kinds = Kinds::default();
        for stack in [DATA, VELOCITY] {
            let len = memory.stacks[stack].len();
            while big_integers.topmost_bits(stack).is_some_and(|bits| bits <= self.max_bits)
                && let Some(entry) =
                    big_integers.remove_topmost(memory, stack, len.saturating_sub(HANDLE_DEPTH))
            {
                memory.stacks[stack].values_mut()[entry.index] = self.add(entry.value);
                kinds.set(stack, len - 1 - entry.index, Kind::Own);
            }
        }
        kinds
    }

    /// Puts the integers back in the place of their handles, and empties the table.
    pub fn close(&mut self, kinds: Kinds, big_integers: &mut BigIntegers, memory: &mut Memory) {
        for stack in [DATA, VELOCITY] {
            for depth in kinds.handles(stack) {
                let index = memory.stacks[stack].len() - 1 - depth;
                let cell = &mut memory.stacks[stack].values_mut()[index];
                match self.take(*cell, kinds.get(stack, depth)) {
                    Integer::Small(value) => *cell = value,
                    value => {
                        let claimed = memory.claim(memory_size(value.bits()));
                        claimed.expect("`max_bits` leaves room for every copy");
                        big_integers.insert(memory, stack, BigEntry { index, value });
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
    fn bits(&self, cell: i64, kind: Kind) -> u64 {
        match kind {
            Kind::Small => Integer::Small(cell).bits(),
            Kind::Own | Kind::Shared => self.table[cell as usize].bits(),
        }
    }

    /// The integer of a cell that is being popped.
    #[inline(always)]
    fn take(&mut self, cell: i64, kind: Kind) -> Integer {
        match kind {
            Kind::Small => Integer::Small(cell),
            Kind::Own => std::mem::replace(&mut self.table[cell as usize], Integer::Small(0)),
            Kind::Shared => self.table[cell as usize].clone(),
        }
    }

    #[inline(always)]
    fn wide(&self, cell: i64, kind: Kind) -> Option<Wide> {
        match kind {
            Kind::Small => Some(cell.into()),
            Kind::Own | Kind::Shared => self.table[cell as usize].to_wide(),
        }
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        operation: Arithmetic,
        [b, a]: [i64; 2],
        [b_kind, a_kind]: [Kind; 2],
        work: &mut usize,
    ) -> Option<i64> {
        if self.bytes > TABLE_BYTES {
            return None;
        }
        // This is a shortcut for operands of up to 256 bits. `exact` handles them too, but taking
        // them out of the table and estimating the work would take longer than the arithmetic.
        if self.max_bits > Wide::BITS
            && let Some(b) = self.wide(b, b_kind)
            && let Some(a) = self.wide(a, a_kind)
            && let Some(result) = operation.wide(b, a)
        {
            self.bytes += size_of::<Integer>();
            *work += WIDE_WORK;
            return Some(self.tagged(result.into()));
        }
        let a_bits = self.bits(a, a_kind);
        let estimate = operation.estimate(self.bits(b, b_kind), a_bits);
        let divides_by_zero = operation == Arithmetic::Divide && a_bits == 0;
        if divides_by_zero || estimate.most_bits > self.max_bits || estimate.work > SLOW {
            return None;
        }
        self.bytes += memory_size(estimate.most_bits);
        *work += estimate.work;
        let result = operation.big(self.take(b, b_kind), self.take(a, a_kind));
        Some(self.tagged(result.into()))
    }

    #[inline(always)]
    fn tagged(&mut self, result: Integer) -> i64 {
        match result {
            Integer::Small(value) if let Some(tagged) = value.checked_mul(2) => tagged,
            result => self.add(result) << 1 | HANDLE_TAG,
        }
    }
}

impl esorun_jit::Store for Handles {
    #[inline(always)]
    fn areas(&mut self) -> Areas<'_> {
        Areas::default()
    }

    #[inline]
    fn call(&mut self, routine: i64, cells: [i64; 2], work: &mut usize) -> Option<i64> {
        match Routine::unpack(routine) {
            Routine::IsPositive => {
                *work += 1;
                Some(self.table[cells[0] as usize].is_positive().into())
            }
            Routine::Calculate(operation, kinds) => self.calculate(operation, cells, kinds, work),
        }
    }
}

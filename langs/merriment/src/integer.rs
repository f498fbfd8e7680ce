//! Unbounded integers on stacks of 64-bit cells.
//!
//! An integer that fits a cell is that cell. A big one is kept aside, and its cell is a placeholder.
//! Each stack's floor lies just above its topmost placeholder, so the one test for "enough values"
//! also tells the stepper and native code that the values are small.

use std::fmt;
use std::rc::Rc;

use esorun_common::engine::{Fault, Memory};
use esorun_common::{Diagnostic, Limit};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use crate::command::Arithmetic;

pub const DATA: usize = 0;
pub const VELOCITY: usize = 1;

/// The bytes that a big integer takes besides its digits.
const OVERHEAD: usize = 80;
/// The work, in plain steps, of the shortest operation on a big integer.
const BASE_WORK: usize = 20;
/// Above this, turning an integer into digits is too slow for a view of the stack.
const SHOWN_BITS: u64 = 300_000;

#[derive(Clone, Debug)]
pub enum Integer {
    Small(i64),
    /// Never a value that fits a cell.
    Big(Rc<BigInt>),
}

impl Integer {
    fn new(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Self::Big(Rc::new(value)), Self::Small)
    }

    fn into_big(self) -> BigInt {
        match self {
            Self::Small(value) => value.into(),
            Self::Big(value) => Rc::unwrap_or_clone(value),
        }
    }

    /// The bits in its magnitude.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()).into(),
            Self::Big(value) => value.bits(),
        }
    }

    pub fn is_positive(&self) -> bool {
        match self {
            Self::Small(value) => *value > 0,
            Self::Big(value) => value.is_positive(),
        }
    }

    /// Its digits if they take about `width` characters at most, else its size.
    pub fn brief(&self, width: usize) -> String {
        match self {
            Self::Big(value) if value.bits() > SHOWN_BITS.min(width as u64 * 10 / 3) => {
                format!(
                    "{}<{}-bit integer>",
                    if value.is_negative() { "-" } else { "" },
                    value.bits()
                )
            }
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Big(value) => value.fmt(f),
        }
    }
}

impl Arithmetic {
    /// The fewest and the most bits that the result can have.
    pub fn bits(self, b: &Integer, a: &Integer) -> (u64, u64) {
        match (self, b.bits(), a.bits()) {
            (Self::Multiply, 0, _) | (Self::Multiply, _, 0) => (0, 0),
            (Self::Multiply, b, a) => (b + a - 1, b + a),
            (_, b, a) => (0, b.max(a) + 1),
        }
    }

    /// Roughly how many plain steps the operation is worth.
    pub fn work(self, b: &Integer, a: &Integer) -> usize {
        let [b, a] = [b, a].map(|operand| (operand.bits() / 64) as usize + 1);
        let is_linear = matches!(self, Self::Add | Self::Subtract);
        BASE_WORK.saturating_add(if is_linear { b + a } else { b.saturating_mul(a) })
    }

    /// The result. A divisor must not be zero.
    pub fn big(self, b: Integer, a: Integer) -> Integer {
        use Integer::{Big, Small};
        Integer::new(match (self, b, a) {
            (Self::Add, b, a) => b.into_big() + a.into_big(),
            (Self::Subtract, b, a) => b.into_big() - a.into_big(),
            (Self::Multiply, other, Small(small)) | (Self::Multiply, Small(small), other) => {
                other.into_big() * small
            }
            (Self::Multiply, Big(b), Big(a)) => &*b * &*a,
            (Self::Divide, b, Small(a @ 1..)) if b.is_positive() => b.into_big() / a,
            (Self::Divide, b, a) => b.into_big().div_floor(&a.into_big()),
        })
    }
}

/// The big integers of the data and velocity stacks.
#[derive(Clone, Debug, Default)]
pub struct Bigs {
    /// Indexed by [`DATA`] and [`VELOCITY`], and each bottom first.
    stacks: [Vec<Aside>; 2],
}

/// A big integer, and the index of its placeholder in the stack.
#[derive(Clone, Debug)]
struct Aside {
    index: usize,
    value: Rc<BigInt>,
}

/// The memory counted for a big integer. Copies share their digits, but each counts in full.
pub fn footprint(bits: u64) -> usize {
    (bits / 8) as usize + OVERHEAD
}

impl Bigs {
    pub fn get(&self, memory: &Memory, stack: usize, index: usize) -> Integer {
        match self.stacks[stack].binary_search_by_key(&index, |big| big.index) {
            Ok(found) => Integer::Big(Rc::clone(&self.stacks[stack][found].value)),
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
        let bigs = &mut self.stacks[stack];
        let len = memory.stacks[stack].len() - N;
        while let Some(big) = bigs.pop_if(|big| big.index >= len) {
            memory.release(footprint(big.value.bits()));
        }
        memory.stacks[stack].set_floor(bigs.last().map_or(0, |big| big.index + 1));
        memory.stacks[stack].discard(N);
        Ok(values)
    }

    pub fn push(&mut self, memory: &mut Memory, stack: usize, value: Integer) -> Result<(), Fault> {
        match value {
            Integer::Small(value) => memory.push(stack, value),
            Integer::Big(value) => {
                memory.claim(footprint(value.bits()))?;
                memory.push(stack, 0)?;
                let len = memory.stacks[stack].len();
                memory.stacks[stack].set_floor(len);
                self.stacks[stack].push(Aside { index: len - 1, value });
                Ok(())
            }
        }
    }
}

pub fn too_many_bits() -> Fault {
    Diagnostic::limit(Limit::IntBits)
}

fn underflow(stack: usize, wanted: usize, len: usize) -> Fault {
    let name = if stack == DATA { "data" } else { "velocity" };
    Diagnostic::error(match len {
        0 => format!("the {name} stack is empty"),
        _ => format!("this command needs {wanted} values on the {name} stack, which holds {len}"),
    })
}

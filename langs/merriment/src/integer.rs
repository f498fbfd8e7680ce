//! Unbounded integers, each in the smallest of three forms that holds it.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::Signed;

use crate::command::Arithmetic;
use crate::wide::Wide;

/// The bytes that a big integer takes besides its digits.
const OVERHEAD: usize = 80;
/// The work, in plain steps, of the shortest operation on a big integer.
const BASE_WORK: usize = 20;
/// Above this, turning an integer into digits is too slow for a view of the stack.
const SHOWN_BITS: u64 = 300_000;

#[derive(Clone, Debug)]
pub enum Integer {
    Small(i64),
    Wide(Wide),
    Big(Rc<BigInt>),
}

impl From<Wide> for Integer {
    #[inline]
    fn from(value: Wide) -> Self {
        value.to_i64().map_or(Self::Wide(value), Self::Small)
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        Wide::from_big(&value).map_or_else(|| Self::Big(Rc::new(value)), Self::from)
    }
}

impl Integer {
    #[inline]
    fn to_wide(&self) -> Option<Wide> {
        match *self {
            Self::Small(value) => Some(value.into()),
            Self::Wide(value) => Some(value),
            Self::Big(_) => None,
        }
    }

    fn to_big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(value) => Cow::Owned((*value).into()),
            Self::Wide(value) => Cow::Owned((*value).into()),
            Self::Big(value) => Cow::Borrowed(value),
        }
    }

    /// The bits in its magnitude.
    #[inline]
    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(value) => Wide::from(*value).bits(),
            Self::Wide(value) => value.bits(),
            Self::Big(value) => value.bits(),
        }
    }

    pub fn is_positive(&self) -> bool {
        match self {
            Self::Small(value) => *value > 0,
            Self::Wide(value) => !value.is_negative(),
            Self::Big(value) => value.is_positive(),
        }
    }

    /// Its digits if they take about `width` characters at most, else its size.
    pub fn brief(&self, width: usize) -> String {
        let bits = self.bits();
        if matches!(self, Self::Small(_)) || bits <= SHOWN_BITS.min(width as u64 * 10 / 3) {
            return self.to_string();
        }
        let sign = if self.is_positive() { "" } else { "-" };
        format!("{sign}<{bits}-bit integer>")
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            _ => self.to_big().fmt(f),
        }
    }
}

impl Arithmetic {
    /// The fewest and the most bits that the result can have.
    #[inline]
    pub fn bits(self, b: &Integer, a: &Integer) -> (u64, u64) {
        match (self, b.bits(), a.bits()) {
            (Self::Multiply, 0, _) | (Self::Multiply, _, 0) => (0, 0),
            (Self::Multiply, b, a) => (b + a - 1, b + a),
            (_, b, a) => (0, b.max(a) + 1),
        }
    }

    /// Roughly how many plain steps the operation is worth.
    #[inline]
    pub fn work(self, b: &Integer, a: &Integer) -> usize {
        let b = (b.bits() / 64) as usize + 1;
        let a = (a.bits() / 64) as usize + 1;
        let is_linear = matches!(self, Self::Add | Self::Subtract);
        BASE_WORK.saturating_add(if is_linear { b + a } else { b.saturating_mul(a) })
    }

    /// The result. A divisor must not be zero.
    #[inline]
    pub fn exact(self, b: &Integer, a: &Integer) -> Integer {
        match b.to_wide().zip(a.to_wide()).and_then(|(b, a)| self.wide(b, a)) {
            Some(result) => result.into(),
            None => self.big(&b.to_big(), &a.to_big()).into(),
        }
    }

    fn big(self, b: &BigInt, a: &BigInt) -> BigInt {
        match self {
            Self::Add => b + a,
            Self::Subtract => b - a,
            Self::Multiply => b * a,
            Self::Divide if b.is_positive() && a.is_positive() => b / a,
            Self::Divide => b.div_floor(a),
        }
    }
}

/// The memory counted for a big integer. Copies share their digits, but each counts in full.
pub fn footprint(bits: u64) -> usize {
    (bits / 8) as usize + OVERHEAD
}

pub fn too_many_bits() -> Fault {
    Diagnostic::limit(Limit::IntBits)
}

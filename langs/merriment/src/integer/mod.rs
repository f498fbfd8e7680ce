//! Unbounded integers, each in the smallest of three forms that holds it.

pub mod stacks;
pub mod wide;

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::Signed;

use self::wide::Wide;
use crate::command::Arithmetic;

/// The bytes that a big integer takes besides its digits.
const OVERHEAD: usize = 80;
/// How many ordinary steps take as long as the shortest operation on a big integer.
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
    #[inline(always)]
    fn from(value: Wide) -> Self {
        match value.to_i64() {
            Some(small) => Self::Small(small),
            None => Self::Wide(value),
        }
    }
}

impl From<Rc<BigInt>> for Integer {
    #[inline(always)]
    fn from(value: Rc<BigInt>) -> Self {
        match Wide::from_big(&value) {
            Some(wide) => wide.into(),
            None => Self::Big(value),
        }
    }
}

impl Integer {
    #[inline(always)]
    pub fn to_wide(&self) -> Option<Wide> {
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

/// What is known about an operation from the sizes of its operands alone.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The bits that the result can have.
    pub fewest_bits: u64,
    pub most_bits: u64,
    /// Roughly how many ordinary steps would take as long.
    pub work: usize,
}

impl Arithmetic {
    /// For operands of these many bits.
    #[inline]
    pub fn estimate(self, b: u64, a: u64) -> Estimate {
        let (fewest_bits, most_bits) = match self {
            Self::Multiply if b == 0 || a == 0 => (0, 0),
            Self::Multiply => (b + a - 1, b + a),
            _ => (0, b.max(a) + 1),
        };
        let b_words = (b / 64) as usize + 1;
        let a_words = (a / 64) as usize + 1;
        let work = match self {
            Self::Add | Self::Subtract => b_words + a_words,
            Self::Multiply | Self::Divide => b_words.saturating_mul(a_words),
        };
        Estimate { fewest_bits, most_bits, work: work.saturating_add(BASE_WORK) }
    }

    /// The result. A divisor must not be zero.
    pub fn exact(self, b: Integer, a: Integer) -> Integer {
        if let (Some(b), Some(a)) = (b.to_wide(), a.to_wide())
            && let Some(result) = self.wide(b, a)
        {
            return result.into();
        }
        self.big(b, a).into()
    }

    /// The result, for big integers. It reuses the memory of an operand that nothing else holds.
    #[inline(always)]
    pub fn big(self, b: Integer, a: Integer) -> Rc<BigInt> {
        use Integer::Big;
        let commutes = matches!(self, Self::Add | Self::Multiply);
        match (b, a) {
            (Big(b), Big(a)) if commutes && Rc::strong_count(&b) > 1 => self.onto(a, &Big(b)),
            (Big(b), a) => self.onto(b, &a),
            (b, Big(a)) if commutes => self.onto(a, &b),
            (b, a) => self.onto(Rc::new(b.to_big().into_owned()), &a),
        }
    }

    fn onto(self, mut b: Rc<BigInt>, a: &Integer) -> Rc<BigInt> {
        match (self, a) {
            (Self::Add, &Integer::Small(a)) => *Rc::make_mut(&mut b) += a,
            (Self::Add, a) => *Rc::make_mut(&mut b) += &*a.to_big(),
            (Self::Subtract, a) => *Rc::make_mut(&mut b) -= &*a.to_big(),
            (Self::Multiply, &Integer::Small(a)) => *Rc::make_mut(&mut b) *= a,
            (Self::Multiply, a) => return Rc::new(&*b * &*a.to_big()),
            (Self::Divide, &Integer::Small(a @ 1..)) if b.is_positive() => {
                return Rc::new(Rc::unwrap_or_clone(b) / a);
            }
            (Self::Divide, a) => return Rc::new(b.div_floor(&a.to_big())),
        }
        b
    }
}

/// The memory counted for a big integer. Copies share their digits, but each counts in full.
pub fn memory_size(bits: u64) -> usize {
    (bits / 8) as usize + OVERHEAD
}

pub fn too_many_bits() -> Fault {
    Diagnostic::limit(Limit::IntBits)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Values on both sides of each bound between two forms.
    fn samples() -> Vec<BigInt> {
        let powers = [0, 1, 32, 62, 63, 64, 65, 127, 128, 129, 192, 255, 256, 257, 600];
        let near = |bits: u32| [-1, 0, 1].map(|offset| (BigInt::from(1) << bits) + offset);
        powers.into_iter().flat_map(near).flat_map(|value| [-&value, value]).collect()
    }

    #[test]
    fn every_form_gives_the_exact_result_in_its_smallest_form() {
        use Arithmetic::*;
        let integer = |value: &BigInt| Integer::from(Rc::new(value.clone()));
        for b in samples() {
            for a in samples() {
                let quotient = (a != BigInt::ZERO).then(|| (Divide, b.div_floor(&a)));
                let cases = [(Add, &b + &a), (Subtract, &b - &a), (Multiply, &b * &a)];
                for (operation, expected) in cases.into_iter().chain(quotient) {
                    let shared = integer(&b);
                    for first in [integer(&b), shared.clone()] {
                        let result = operation.exact(first, integer(&a));
                        assert_eq!(*result.to_big(), expected, "{b} {operation:?} {a}");
                        assert_eq!(result.bits(), expected.bits());
                        assert_eq!(result.is_positive(), expected.is_positive());
                        let fits = i64::try_from(&expected).is_ok();
                        assert_eq!(matches!(result, Integer::Small(_)), fits);
                    }
                    assert_eq!(*shared.to_big(), b);
                }
            }
        }
    }
}

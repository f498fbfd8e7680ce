//! Integers of two words, which need no allocation.
//!
//! The sign is kept apart, so that the product of any two unsigned 64-bit numbers fits.

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

use crate::command::Arithmetic;

#[derive(Clone, Copy, Debug)]
pub struct Wide {
    is_negative: bool,
    magnitude: u128,
}

impl From<i64> for Wide {
    #[inline]
    fn from(value: i64) -> Self {
        Self { is_negative: value < 0, magnitude: value.unsigned_abs().into() }
    }
}

impl From<Wide> for BigInt {
    fn from(Wide { is_negative, magnitude }: Wide) -> Self {
        Self::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, magnitude.into())
    }
}

impl Wide {
    pub fn from_big(value: &BigInt) -> Option<Self> {
        Some(Self { is_negative: value.is_negative(), magnitude: value.magnitude().to_u128()? })
    }

    #[inline]
    pub fn to_i64(self) -> Option<i64> {
        let magnitude = u64::try_from(self.magnitude).ok()?;
        match self.is_negative {
            true => 0_i64.checked_sub_unsigned(magnitude),
            false => i64::try_from(magnitude).ok(),
        }
    }

    #[inline]
    pub fn bits(self) -> u64 {
        (u128::BITS - self.magnitude.leading_zeros()).into()
    }

    /// Zero may have either sign.
    pub fn is_negative(self) -> bool {
        self.is_negative
    }

    #[inline]
    fn checked_add(self, other: Self) -> Option<Self> {
        let (larger, smaller) =
            if self.magnitude >= other.magnitude { (self, other) } else { (other, self) };
        let magnitude = match self.is_negative == other.is_negative {
            true => larger.magnitude.checked_add(smaller.magnitude)?,
            false => larger.magnitude - smaller.magnitude,
        };
        Some(Self { magnitude, ..larger })
    }
}

impl Arithmetic {
    /// The result, if it fits two words. A divisor must not be zero.
    #[inline]
    pub fn wide(self, b: Wide, a: Wide) -> Option<Wide> {
        let is_negative = b.is_negative != a.is_negative;
        let magnitude = match self {
            Self::Add => return b.checked_add(a),
            Self::Subtract => return b.checked_add(Wide { is_negative: !a.is_negative, ..a }),
            Self::Multiply => b.magnitude.checked_mul(a.magnitude)?,
            Self::Divide if is_negative => b.magnitude.div_ceil(a.magnitude),
            Self::Divide => b.magnitude / a.magnitude,
        };
        Some(Wide { is_negative, magnitude })
    }
}

//! Integers of up to 256 bits, which need no allocation.
//!
//! The sign is kept apart, so that the product of any two unsigned 128-bit numbers fits.

use ethnum::U256;
use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use crate::command::Arithmetic;

#[derive(Clone, Copy, Debug)]
pub struct Wide {
    is_negative: bool,
    magnitude: U256,
}

impl From<i64> for Wide {
    #[inline(always)]
    fn from(value: i64) -> Self {
        Self { is_negative: value < 0, magnitude: value.unsigned_abs().into() }
    }
}

impl From<Wide> for BigInt {
    fn from(Wide { is_negative, magnitude }: Wide) -> Self {
        let sign = if is_negative { Sign::Minus } else { Sign::Plus };
        Self::from_bytes_le(sign, &magnitude.to_le_bytes())
    }
}

impl Wide {
    pub const BITS: u64 = U256::BITS as u64;

    #[inline(always)]
    pub fn from_big(value: &BigInt) -> Option<Self> {
        if value.bits() > Self::BITS {
            return None;
        }
        let digits = value.iter_u64_digits().rev();
        let magnitude = digits.fold(U256::ZERO, |high, digit| high << 64 | U256::from(digit));
        Some(Self { is_negative: value.is_negative(), magnitude })
    }

    #[inline(always)]
    pub fn to_i64(self) -> Option<i64> {
        let (0, low) = self.magnitude.into_words() else { return None };
        let magnitude = u64::try_from(low).ok()?;
        match self.is_negative {
            true => 0_i64.checked_sub_unsigned(magnitude),
            false => i64::try_from(magnitude).ok(),
        }
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        (U256::BITS - self.magnitude.leading_zeros()).into()
    }

    /// Zero may have either sign.
    pub fn is_negative(self) -> bool {
        self.is_negative
    }

    #[inline(always)]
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
    /// The result, if there is one and it is sure to fit.
    #[inline(always)]
    pub fn wide(self, b: Wide, a: Wide) -> Option<Wide> {
        let is_negative = b.is_negative != a.is_negative;
        let magnitude = match self {
            Self::Add => return b.checked_add(a),
            Self::Subtract => return b.checked_add(Wide { is_negative: !a.is_negative, ..a }),
            Self::Multiply => product(b, a)?,
            Self::Divide if a.magnitude == 0 => return None,
            Self::Divide => {
                let (quotient, is_exact) = quotient(b.magnitude, a.magnitude);
                quotient + U256::from(is_negative && !is_exact)
            }
        };
        Some(Wide { is_negative, magnitude })
    }
}

#[inline(always)]
fn product(b: Wide, a: Wide) -> Option<U256> {
    if let ((0, b), (0, a)) = (b.magnitude.into_words(), a.magnitude.into_words()) {
        return Some(U256::new(b).wrapping_mul(U256::new(a)));
    }
    (b.bits() + a.bits() <= Wide::BITS).then(|| b.magnitude.wrapping_mul(a.magnitude))
}

/// `b / a` rounded toward zero, and whether nothing is left over.
#[inline(always)]
fn quotient(b: U256, a: U256) -> (U256, bool) {
    if let ((0, b), (0, a)) = (b.into_words(), a.into_words()) {
        let quotient = b / a;
        return (quotient.into(), quotient * a == b);
    }
    let (quotient, remainder) = b.div_rem(a);
    (quotient, remainder == 0)
}

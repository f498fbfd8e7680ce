//! What is known about a value: its least and greatest possibility.

use super::{Dividend, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Self = Self::new(i64::MIN, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub fn only(value: i64) -> Self {
        Self::new(value, value)
    }

    pub fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn as_dividend(self) -> Dividend {
        let magnitude = self.low.unsigned_abs().max(self.high.unsigned_abs());
        let bits = u64::BITS - magnitude.leading_zeros();
        Dividend { bits: bits as u8, may_be_negative: self.low < 0 }
    }

    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The part within `other`. If there is none, the code cannot be reached, and any answer will do.
    pub fn within(self, other: Self) -> Self {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        if low <= high { Self::new(low, high) } else { self }
    }

    pub fn without(self, value: i64) -> Self {
        match self.constant() {
            Some(_) => self,
            None => Self::new(
                self.low + i64::from(self.low == value),
                self.high - i64::from(self.high == value),
            ),
        }
    }

    /// A range that holds both. A bound that moves goes to one of a few stops, so loops settle soon.
    pub fn widened(self, other: Self) -> Self {
        let low = [self.low, 1, 0, -1].into_iter().find(|&stop| stop <= self.low.min(other.low));
        let high = [self.high, 0, 1, 2].into_iter().find(|&stop| stop >= self.high.max(other.high));
        Self::new(low.unwrap_or(i64::MIN), high.unwrap_or(i64::MAX))
    }

    /// The range of the results of `op` that fit 64 bits, and whether all of them do.
    pub fn of(op: Op, a: Self, b: Self) -> (Self, bool) {
        // For an operation that only rises or falls with each operand, the extremes are at the ends.
        let corners = |exact: fn(i128, i128) -> i128| {
            let ends = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
            let [p, q, r, s] = ends.map(|(a, b)| exact(a.into(), b.into()));
            (p.min(q).min(r).min(s), p.max(q).max(r).max(s))
        };
        let natural = a.low >= 0 && b.low >= 0;
        let ones =
            |value: i64| i128::from(u64::MAX.checked_shr(value.leading_zeros()).unwrap_or(0));
        let (low, high) = match op {
            Op::Add => corners(|a, b| a + b),
            Op::Subtract => corners(|a, b| a - b),
            Op::Multiply => corners(|a, b| a * b),
            Op::Less => corners(|a, b| (a < b).into()),
            Op::ShiftLeft if b.constant().is_some() => corners(|a, b| a << (b & 63)),
            Op::ShiftRight if b.constant().is_some() => corners(|a, b| a >> (b & 63)),
            Op::Divide(_) if !b.contains(0) => corners(|a, b| a / b),
            Op::Remainder(_) if b.low > 0 => {
                (a.low.clamp(1 - b.high, 0).into(), a.high.clamp(0, b.high - 1).into())
            }
            Op::And if natural => (0, a.high.min(b.high).into()),
            Op::And if b.low >= 0 => (0, b.high.into()),
            Op::Or | Op::Xor if natural => (0, ones(a.high | b.high)),
            Op::Below if natural => corners(|a, b| (a < b).into()),
            Op::Equal if !a.meets(b) => (0, 0),
            Op::Below | Op::Equal => (0, 1),
            _ => return (Self::ANY, false),
        };
        let cut = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        (Self::new(cut(low), cut(high)), low >= i64::MIN.into() && high <= i64::MAX.into())
    }
}

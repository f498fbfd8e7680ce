//! Making values. Whatever can be worked out at compile time is.

use super::{Builder, Stop};
use crate::ir::Value::Known;
use crate::ir::range::Range;
use crate::ir::{Id, Node, Op, Value};

/// The result of an operation, or `None` on the runs where it has none that fits a cell.
pub type Checked = Result<Option<Value>, Stop>;

/// A division that the block has made. These languages have to spell a remainder out, as
/// `a - a / b * b`, and this is how it is recognised.
#[derive(Clone, Copy, Debug)]
pub struct Quotient {
    dividend: Value,
    divisor: Value,
    result: Value,
    rounds_down: bool,
}

macro_rules! wrapping {
    ($($(#[$doc:meta])* $name:ident = $op:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, a: impl Into<Value>, b: impl Into<Value>) -> Value {
            self.binary(Op::$op, a.into(), b.into())
        }
    )*};
}

impl Builder {
    wrapping! {
        /// `a + b`, wrapping.
        add = Add;
        /// `a * b`, wrapping.
        multiply = Multiply;
        /// `a & b`.
        and = And;
        /// `a | b`.
        or = Or;
        /// `a ^ b`.
        xor = Xor;
        /// `a << b`.
        shift_left = ShiftLeft;
        /// `a >> b`, keeping the sign.
        shift_right = ShiftRight;
        /// 1 if `a < b`, else 0.
        less = Less;
        /// 1 if `a < b` as unsigned numbers, else 0.
        below = Below;
        /// 1 if `a == b`, else 0.
        equal = Equal;
    }

    /// `a - b`, wrapping.
    pub fn subtract(&mut self, a: impl Into<Value>, b: impl Into<Value>) -> Value {
        let a = a.into();
        let b = b.into();
        self.as_remainder(a, b).unwrap_or_else(|| self.binary(Op::Subtract, a, b))
    }

    /// `a + b`.
    pub fn checked_add(&mut self, a: Value, b: Value) -> Checked {
        self.checked(Op::Add, a, b)
    }

    /// `a - b`.
    pub fn checked_subtract(&mut self, a: Value, b: Value) -> Checked {
        match self.as_remainder(a, b) {
            Some(remainder) => self.unless(Known(0), remainder),
            None => self.checked(Op::Subtract, a, b),
        }
    }

    /// `a * b`.
    pub fn checked_multiply(&mut self, a: Value, b: Value) -> Checked {
        self.checked(Op::Multiply, a, b)
    }

    /// `a / b`, rounded toward zero; fails on overflow and on division by zero.
    pub fn divide(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.guard_division(a, b)?;
        let result = self.toward_zero(a, b);
        self.quotients.push(Quotient { dividend: a, divisor: b, result, rounds_down: false });
        Ok(result)
    }

    /// What [`divide`](Self::divide) leaves over.
    pub fn remainder(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.guard_division(a, b)?;
        Ok(self.left_over(a, b))
    }

    /// `a / b`, rounded down, on the runs where `b` is positive.
    pub fn floor_divide(&mut self, a: Value, b: Value) -> Checked {
        let is_positive = self.less(0, b);
        if !self.expect(is_positive, true)? {
            return Ok(None);
        }
        let b = self.bounded(b, 1, i64::MAX);
        let result = match self.power_of_two(b) {
            Some(shift) => self.shift_right(a, shift),
            None => {
                // For a negative `a`, the result is `!(!a / b)`.
                let range = self.values.range(a);
                let sign = self.shift_right(a, 63);
                let natural = self.xor(a, sign);
                let natural = self.bounded(natural, 0, range.high.max(!range.low));
                let quotient = self.toward_zero(natural, b);
                let largest = self.values.range(quotient).high;
                let result = self.xor(quotient, sign);
                self.bounded(result, !largest, largest)
            }
        };
        self.quotients.push(Quotient { dividend: a, divisor: b, result, rounds_down: true });
        Ok(Some(result))
    }

    fn toward_zero(&mut self, a: Value, b: Value) -> Value {
        let dividend = self.values.range(a).as_dividend();
        match self.power_of_two(b) {
            Some(shift) if !dividend.may_be_negative => self.shift_right(a, shift),
            _ => self.binary(Op::Divide(dividend), a, b),
        }
    }

    fn left_over(&mut self, a: Value, b: Value) -> Value {
        let dividend = self.values.range(a).as_dividend();
        match self.power_of_two(b) {
            Some(shift) if !dividend.may_be_negative => self.and(a, (1 << shift) - 1),
            _ => self.binary(Op::Remainder(dividend), a, b),
        }
    }

    fn power_of_two(&self, value: Value) -> Option<i64> {
        self.constant(value)
            .filter(|&constant| constant > 0 && constant.count_ones() == 1)
            .map(|power| power.ilog2().into())
    }

    fn guard_division(&mut self, a: Value, b: Value) -> Result<(), Stop> {
        self.guard(b, true)?;
        if !self.values.range(b).contains(-1) {
            return Ok(());
        }
        let is_smallest = self.equal(a, i64::MIN);
        let is_minus_one = self.equal(b, -1);
        let overflows = self.and(is_smallest, is_minus_one);
        self.guard(overflows, false)
    }

    /// `a - product`, if that spells out a remainder of `a`.
    fn as_remainder(&mut self, a: Value, product: Value) -> Option<Value> {
        let (Node::Binary(Op::Multiply, x, y) | Node::Checked(Op::Multiply, x, y)) =
            self.values.node(product)?
        else {
            return None;
        };
        let &Quotient { divisor, rounds_down, .. } = self.quotients.iter().find(|quotient| {
            let factors = (quotient.result, quotient.divisor);
            quotient.dividend == a && (factors == (x, y) || factors == (y, x))
        })?;
        if !rounds_down || self.values.range(a).low >= 0 {
            return Some(self.left_over(a, divisor));
        }
        let remainder = match self.power_of_two(divisor) {
            Some(shift) => self.and(a, (1 << shift) - 1),
            None => self.binary(Op::Subtract, a, product),
        };
        Some(self.bounded(remainder, 0, self.values.range(divisor).high - 1))
    }

    /// Overflow is expected not to happen. Every way through here comes to one branch.
    fn checked(&mut self, op: Op, a: Value, b: Value) -> Checked {
        let a = self.values.resolve(a);
        let b = self.values.resolve(b);
        if let (Known(a), Known(b)) = (a, b) {
            let overflows = op.checked(a, b).is_none();
            return self.unless(Known(overflows.into()), Known(op.wrapping(a, b)));
        }
        let (range, always_fits) = Range::of(op, self.values.range(a), self.values.range(b));
        if always_fits {
            let result = self.binary(op, a, b);
            return self.unless(Known(0), result);
        }
        if self.may_speculate() {
            let result = self.speculate(|builder| builder.pure(Node::Checked(op, a, b), range));
            return self.unless(Known(0), result);
        }
        let overflows = self.pure(Node::Overflows(op, a, b), Range::new(0, 1));
        if self.decide(overflows)? {
            return Ok(None);
        }
        let result = self.binary(op, a, b);
        Ok(Some(self.bounded(result, range.low, range.high)))
    }

    fn unless(&mut self, overflows: Value, result: Value) -> Checked {
        Ok((!self.decide(overflows)?).then_some(result))
    }

    #[inline]
    fn binary(&mut self, op: Op, a: Value, b: Value) -> Value {
        match (self.values.resolve(a), self.values.resolve(b)) {
            (Known(a), Known(b)) => Known(op.wrapping(a, b)),
            (a, b) => self.simplified(op, a, b).unwrap_or_else(|| self.computed(op, a, b)),
        }
    }

    /// The result, if a rule of algebra gives a simpler way to it. Constants go on the right.
    fn simplified(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        use Op::*;
        Some(match (op, a, b) {
            (Add | Multiply | And | Or | Xor | Equal, Known(_), _) => self.binary(op, b, a),
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Known(0)) => a,
            (Multiply | Divide(_), _, Known(1)) => a,
            (Equal, ..) if a == b => Known(1),
            (Subtract, _, Known(constant)) => self.add(a, constant.wrapping_neg()),
            (Add, _, Known(constant))
                if let (base, offset) = self.split(a)
                    && offset != 0 =>
            {
                self.add(base, offset.wrapping_add(constant))
            }
            (Less, Known(0), _)
                if let Some(Node::Checked(Subtract, x, y)) = self.values.node(b) =>
            {
                self.less(y, x)
            }
            _ => return self.on_one_flag(op, a, b),
        })
    }

    /// `value` as a base plus a constant, wrapping.
    pub fn split(&self, value: Value) -> (Value, i64) {
        self.values.split(value)
    }

    /// Arithmetic on one flag gives one of two constants, so a later branch can go by the flag.
    fn on_one_flag(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        let flag = self.values.as_choice(a).or(self.values.as_choice(b))?.flag;
        let sides = |value: Value| match (value, self.values.as_choice(value)) {
            (Known(constant), _) => Some((constant, constant)),
            (_, Some(choice)) if choice.flag == flag => Some((choice.if_set, choice.if_clear)),
            _ => None,
        };
        let (a_if_set, a_if_clear) = sides(a)?;
        let (b_if_set, b_if_clear) = sides(b)?;
        Some(self.select(
            flag,
            op.wrapping(a_if_set, b_if_set),
            op.wrapping(a_if_clear, b_if_clear),
        ))
    }

    fn select(&mut self, flag: Id, yes: i64, no: i64) -> Value {
        match (yes, no) {
            (1, 0) => Value::Node(flag),
            _ if yes == no => Known(yes),
            _ => self.pure(Node::Select(flag, yes, no), Range::new(yes.min(no), yes.max(no))),
        }
    }

    fn computed(&mut self, op: Op, a: Value, b: Value) -> Value {
        let (range, fits) = Range::of(op, self.values.range(a), self.values.range(b));
        match range.constant() {
            Some(constant) if fits => Known(constant),
            _ => self.pure(Node::Binary(op, a, b), if fits { range } else { Range::ANY }),
        }
    }
}

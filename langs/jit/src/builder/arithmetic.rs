//! Making values. Whatever can be worked out at compile time is.

use crate::ir::Value::Known;
use crate::ir::{Id, Node, Op, Value};
use crate::range::Range;
use crate::{Builder, Stop};

macro_rules! wrapping {
    ($($(#[$doc:meta])* $name:ident = $op:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, a: impl Into<Value>, b: impl Into<Value>) -> Value {
            self.binary(Op::$op, a.into(), b.into())
        }
    )*};
}

impl Builder<'_> {
    wrapping! {
        /// `a + b`, wrapping.
        add = Add;
        /// `a - b`, wrapping.
        subtract = Subtract;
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

    /// `a + b`; leaves on overflow.
    pub fn checked_add(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.checked(Op::Add, a, b)
    }

    /// `a - b`; leaves on overflow.
    pub fn checked_subtract(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.checked(Op::Subtract, a, b)
    }

    /// `a * b`; leaves on overflow.
    pub fn checked_multiply(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.checked(Op::Multiply, a, b)
    }

    /// `a / b`, rounded toward zero; leaves on overflow and on division by zero.
    pub fn divide(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.guard_division(a, b)?;
        Ok(match self.power_of_two(b) {
            Some(shift) if self.range(a).low >= 0 => self.shift_right(a, shift),
            _ => self.binary(Op::Divide, a, b),
        })
    }

    /// What [`divide`](Self::divide) leaves over.
    pub fn remainder(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        self.guard_division(a, b)?;
        Ok(match self.power_of_two(b) {
            Some(shift) if self.range(a).low >= 0 => self.and(a, (1 << shift) - 1),
            _ => self.binary(Op::Remainder, a, b),
        })
    }

    /// Like [`divide`](Self::divide), but rounded down.
    pub fn floor_divide(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        let quotient = self.rounded_down(a, b)?;
        self.quotients.push([a, b, quotient]);
        Ok(quotient)
    }

    fn rounded_down(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        if let Some(shift) = self.power_of_two(b) {
            return Ok(self.shift_right(a, shift));
        }
        let quotient = self.divide(a, b)?;
        if self.range(a).low >= 0 && self.range(b).low >= 0 {
            return Ok(quotient);
        }
        let product = self.multiply(quotient, b);
        let (under, over) = (self.less(a, product), self.less(product, a));
        let (positive, negative) = (self.less(0, b), self.less(b, 0));
        let (under, over) = (self.and(under, positive), self.and(over, negative));
        let excess = self.or(under, over);
        Ok(self.subtract(quotient, excess))
    }

    fn power_of_two(&self, value: Value) -> Option<i64> {
        self.constant(value)
            .filter(|&constant| constant > 0 && constant.count_ones() == 1)
            .map(|power| power.ilog2().into())
    }

    fn guard_division(&mut self, a: Value, b: Value) -> Result<(), Stop> {
        let (smallest, minus_one) = (self.equal(a, i64::MIN), self.equal(b, -1));
        let overflows = self.and(smallest, minus_one);
        self.guard(b, true).and_then(|()| self.guard(overflows, false))
    }

    fn checked(&mut self, op: Op, a: Value, b: Value) -> Result<Value, Stop> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if op == Op::Subtract
            && let Some(divisor) = self.divisor_of(a, b)
        {
            let remainder = match self.power_of_two(divisor) {
                Some(shift) => self.and(a, (1 << shift) - 1),
                None => self.subtract(a, b),
            };
            return Ok(self.bounded(remainder, 0, self.range(divisor).high - 1));
        }
        match (Range::of(op, self.range(a), self.range(b)), a, b) {
            ((_, true), ..) => Ok(self.binary(op, a, b)),
            (_, Known(_), Known(_)) => Err(Stop::LEAVE),
            ((range, _), ..) => Ok(self.pure(Node::Checked(op, a, b), range)),
        }
    }

    /// If `a - b` spells out the remainder of `a` by something positive, that divisor.
    fn divisor_of(&self, a: Value, b: Value) -> Option<Value> {
        let (Node::Binary(Op::Multiply, x, y) | Node::Checked(Op::Multiply, x, y)) =
            self.node(b)?
        else {
            return None;
        };
        let mut divisors =
            [[a, x, y], [a, y, x]].into_iter().filter(|row| self.quotients.contains(row));
        divisors.next().map(|row| row[1]).filter(|&divisor| self.range(divisor).low > 0)
    }

    fn binary(&mut self, op: Op, a: Value, b: Value) -> Value {
        use Op::*;
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (op, a, b) {
            (_, Known(a), Known(b)) => return Known(op.exact(a, b) as i64),
            (Add | Multiply | And | Or | Xor | Equal, Known(_), _) => return self.binary(op, b, a),
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Known(0))
            | (Multiply | Divide, _, Known(1)) => return a,
            (Equal, ..) if a == b => return Known(1),
            (Less, Known(0), _) if let Some(Node::Checked(Subtract, x, y)) = self.node(b) => {
                return self.less(y, x);
            }
            _ => {}
        }
        // Arithmetic on one flag gives one of two constants, so a later question can go by the flag.
        let sides = |flag: Id, value: Value| match value {
            Known(constant) => Some((constant, constant)),
            _ => self.as_pick(value).filter(|pick| pick.0 == flag).map(|(_, yes, no)| (yes, no)),
        };
        if let Some((flag, ..)) = self.as_pick(a).or(self.as_pick(b))
            && let (Some(a), Some(b)) = (sides(flag, a), sides(flag, b))
        {
            return self.pick(flag, op.exact(a.0, b.0) as i64, op.exact(a.1, b.1) as i64);
        }
        let (range, fits) = Range::of(op, self.range(a), self.range(b));
        match range.constant() {
            Some(constant) if fits => Known(constant),
            _ => self.pure(Node::Binary(op, a, b), if fits { range } else { Range::ANY }),
        }
    }

    fn pick(&mut self, flag: Id, yes: i64, no: i64) -> Value {
        match (yes, no) {
            (1, 0) => Value::Node(flag),
            _ if yes == no => Known(yes),
            _ => self.pure(Node::Pick(flag, yes, no), Range::new(yes.min(no), yes.max(no))),
        }
    }

    /// A value that depends on one flag alone: the flag, and the value with it set and clear.
    pub(crate) fn as_pick(&self, value: Value) -> Option<(Id, i64, i64)> {
        match (value, self.node(value)?) {
            (_, Node::Pick(flag, yes, no)) => Some((flag, yes, no)),
            (Value::Node(flag), Node::Binary(op, ..)) if op.is_test() => Some((flag, 1, 0)),
            _ => None,
        }
    }

    /// Narrows ranges to what holds when `flag` has the value `set`.
    pub(crate) fn assume(&mut self, flag: Id, set: bool) {
        self.narrow(Value::Node(flag), Range::only(set.into()));
        let Some(Node::Binary(op, a, b)) = self.node(Value::Node(flag)) else { return };
        let (x, y) = (self.range(a), self.range(b));
        let (from, up_to) = (|low| Range::new(low, i64::MAX), |high| Range::new(i64::MIN, high));
        let (x, y) = match (op, set) {
            (Op::Less, true) => (up_to(y.high.saturating_sub(1)), from(x.low.saturating_add(1))),
            (Op::Less, false) => (from(y.low), up_to(x.high)),
            (Op::Below, true) if y.low >= 0 => (Range::new(0, y.high - 1), y),
            (Op::Equal, true) => (y, x),
            (Op::Equal, false) => (y.constant().map_or(x, |constant| x.without(constant)), y),
            _ => return,
        };
        self.narrow(a, x);
        self.narrow(b, y);
    }
}

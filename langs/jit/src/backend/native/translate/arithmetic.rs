//! The instructions for each operation on two values.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use crate::ir::{Dividend, Op, Value};

/// A dividend and a divisor of this many bits are divided by a multiplication that fits a cell.
const SHORT: u8 = 31;

impl Translator<'_, '_> {
    pub(super) fn binary(&mut self, op: Op, a: Value, b: Value) -> ir::Value {
        let a = self.value(a);
        if let (Op::Divide(dividend) | Op::Remainder(dividend), Value::Known(divisor)) = (op, b)
            && dividend.bits <= SHORT
            && (2..1 << SHORT).contains(&divisor)
        {
            let quotient = self.short_quotient(a, dividend, divisor);
            if let Op::Divide(_) = op {
                return quotient;
            }
            let divisor = self.constant(divisor);
            let product = self.f.ins().imul(quotient, divisor);
            return self.f.ins().isub(a, product);
        }
        let by_positive = matches!(b, Value::Known(1..));
        let is_unsigned = |dividend: Dividend| by_positive && !dividend.may_be_negative;
        let b = self.value(b);
        let ins = self.f.ins();
        match op {
            Op::Add => ins.iadd(a, b),
            Op::Subtract => ins.isub(a, b),
            Op::Multiply => ins.imul(a, b),
            Op::Divide(dividend) if is_unsigned(dividend) => ins.udiv(a, b),
            Op::Divide(_) => ins.sdiv(a, b),
            Op::Remainder(dividend) if is_unsigned(dividend) => ins.urem(a, b),
            Op::Remainder(_) => ins.srem(a, b),
            Op::And => ins.band(a, b),
            Op::Or => ins.bor(a, b),
            Op::Xor => ins.bxor(a, b),
            Op::ShiftLeft => ins.ishl(a, b),
            Op::ShiftRight => ins.sshr(a, b),
            Op::Less => ins.icmp(IntCC::SignedLessThan, a, b),
            Op::Below => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Op::Equal => ins.icmp(IntCC::Equal, a, b),
        }
    }

    /// `a / divisor`, by the method of Granlund and Montgomery: times `2^shift / divisor` rounded up,
    /// and shifted back. That rounds down, so a negative `a` needs one more.
    fn short_quotient(&mut self, a: ir::Value, dividend: Dividend, divisor: i64) -> ir::Value {
        let shift = u32::from(dividend.bits) + (divisor as u64).next_power_of_two().ilog2();
        let reciprocal = self.constant((1 << shift) / divisor + 1);
        let shift = self.constant(shift.into());
        let product = self.f.ins().imul(a, reciprocal);
        let rounded_down = self.f.ins().sshr(product, shift);
        if !dividend.may_be_negative {
            return rounded_down;
        }
        let sign_bit = self.constant(63);
        let sign = self.f.ins().sshr(a, sign_bit);
        self.f.ins().isub(rounded_down, sign)
    }

    /// The wrapped result, and a flag for whether it overflowed.
    pub(super) fn overflowing(&mut self, op: Op, a: Value, b: Value) -> (ir::Value, ir::Value) {
        let a = self.value(a);
        let b = self.value(b);
        match op {
            Op::Add => self.f.ins().sadd_overflow(a, b),
            Op::Subtract => self.f.ins().ssub_overflow(a, b),
            _ => self.f.ins().smul_overflow(a, b),
        }
    }
}

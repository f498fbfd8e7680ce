//! Finding a short expression for a number that a language cannot write as a literal.

use std::collections::HashMap;

use super::alphabet::glyphs;

/// The small numbers that are tried as operands, before the codes of the glyphs.
const DIGITS: std::ops::RangeInclusive<u32> = 0..=11;
/// A number that no single operation gives is written as `high * BASE + low`. `BASE` is the code of
/// a glyph, so every language can push it.
const BASE: u32 = 20_000;

/// A part of a postfix expression.
#[derive(Clone, Copy, Debug)]
pub enum Postfix {
    Operand(u32),
    /// `+`, `-` or `*`.
    Operator(char),
}

/// Finds short expressions, and remembers them.
pub struct NumberEncoder<'a> {
    cost: &'a dyn Fn(u32) -> Option<usize>,
    known: HashMap<u32, Vec<Postfix>>,
}

impl<'a> NumberEncoder<'a> {
    /// `cost` gives the bytes of each operand that the language can push. These must include the
    /// digits and the glyphs beyond ASCII.
    pub fn new(cost: &'a dyn Fn(u32) -> Option<usize>) -> Self {
        Self { cost, known: HashMap::new() }
    }

    pub fn encode(&mut self, number: u32) -> Vec<Postfix> {
        if (self.cost)(number).is_some() {
            return vec![Postfix::Operand(number)];
        }
        if let Some(parts) = self.known.get(&number) {
            return parts.clone();
        }
        let parts = self.one_operation(number).unwrap_or_else(|| {
            let mut parts = self.encode(number / BASE);
            parts.extend([Postfix::Operand(BASE), Postfix::Operator('*')]);
            parts.extend(self.encode(number % BASE));
            parts.push(Postfix::Operator('+'));
            parts
        });
        self.known.insert(number, parts.clone());
        parts
    }

    fn one_operation(&self, number: u32) -> Option<Vec<Postfix>> {
        let mut best = None;
        let mut lowest = usize::MAX;
        for right in DIGITS.chain(glyphs().map(u32::from)) {
            let Some(right_cost) = (self.cost)(right) else { continue };
            // Operands only get longer from here on. An expression with two such operands cannot
            // beat the best so far, and those with a shorter one have been tried.
            if right > 127 && 2 * right_cost >= lowest {
                break;
            }
            let factor = number.checked_div(right).filter(|factor| factor * right == number);
            let ways =
                [(number.checked_sub(right), '+'), (Some(number + right), '-'), (factor, '*')];
            for (left, operator) in ways {
                if let Some(left) = left
                    && let Some(left_cost) = (self.cost)(left)
                    && left_cost + right_cost < lowest
                {
                    lowest = left_cost + right_cost;
                    best = Some([
                        Postfix::Operand(left),
                        Postfix::Operand(right),
                        Postfix::Operator(operator),
                    ]);
                }
            }
        }
        best.map(Vec::from)
    }
}

//! Working out a number that source cannot hold as it is.

use std::collections::HashMap;

use super::alphabet::glyphs;

/// The operands below the glyphs that any language has.
const DIGITS: std::ops::RangeInclusive<u32> = 0..=11;
/// A glyph, by which a number that is too large for one operation is split.
const BASE: u32 = 20_000;

/// A part of a postfix expression.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    Operand(u32),
    /// `+`, `-` or `*`.
    Operator(char),
}

/// Finds short expressions, and remembers them.
pub struct Speller<'a> {
    price: &'a dyn Fn(u32) -> Option<usize>,
    known: HashMap<u32, Vec<Token>>,
}

impl<'a> Speller<'a> {
    /// `price` gives the bytes of each operand that the language can push. These must include the
    /// digits and the glyphs beyond ASCII.
    pub fn new(price: &'a dyn Fn(u32) -> Option<usize>) -> Self {
        Self { price, known: HashMap::new() }
    }

    pub fn spell(&mut self, number: u32) -> Vec<Token> {
        if (self.price)(number).is_some() {
            return vec![Token::Operand(number)];
        }
        if let Some(tokens) = self.known.get(&number) {
            return tokens.clone();
        }
        let tokens = self.one_operation(number).unwrap_or_else(|| {
            let mut tokens = self.spell(number / BASE);
            tokens.extend([Token::Operand(BASE), Token::Operator('*')]);
            tokens.extend(self.spell(number % BASE));
            tokens.push(Token::Operator('+'));
            tokens
        });
        self.known.insert(number, tokens.clone());
        tokens
    }

    fn one_operation(&self, number: u32) -> Option<Vec<Token>> {
        let mut best = None;
        let mut lowest = usize::MAX;
        for right in DIGITS.chain(glyphs().map(u32::from)) {
            let Some(right_price) = (self.price)(right) else { continue };
            // From here on, the smaller of the two operands is too dear.
            if right > 127 && 2 * right_price >= lowest {
                break;
            }
            let factor = number.checked_div(right).filter(|factor| factor * right == number);
            let ways =
                [(number.checked_sub(right), '+'), (Some(number + right), '-'), (factor, '*')];
            for (left, operator) in ways {
                if let Some(left) = left
                    && let Some(left_price) = (self.price)(left)
                    && left_price + right_price < lowest
                {
                    lowest = left_price + right_price;
                    best = Some([
                        Token::Operand(left),
                        Token::Operand(right),
                        Token::Operator(operator),
                    ]);
                }
            }
        }
        best.map(Vec::from)
    }
}

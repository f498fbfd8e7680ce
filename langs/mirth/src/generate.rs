//! From a text to a short program that writes it.
//!
//! `,` writes nested quotes flat, and `(` quotes the whole stack, top first. So a program pushes the
//! pieces of its text, the last one first, and ends with `(,`. A definition pushes pieces too.

use esorun_common::generation::{
    Costs, Item, NumberEncoder, Phrases, Plan, Postfix, codes, glyph, printable, shortest,
};

use crate::operator::Action;

/// The letters that may name a definition. `Z` is kept free to push its code, which is the nearest
/// to those of `[` and `]`. No quote can hold those two as text, so they have to be calculated.
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXY";
/// Further definitions are kept in the variables.
const VARIABLES: usize = 128;

/// A short program that writes `text`.
pub fn generate(text: &[u8]) -> String {
    let codes = codes(text);
    let phrases = Phrases::of(&codes);
    let mut programs = vec![program(&Plan::literal(&codes))];
    // A call costs the two brackets around it, unless it stands beside another.
    for brackets in [2, 1] {
        let costs = Costs {
            code: &|code| match quotable(code) {
                Some(character) => character.len_utf8(),
                None => brackets + if code < 128 { 3 } else { 6 },
            },
            call: &|rank| match rank.checked_sub(LETTERS.len()) {
                None => brackets + 1,
                Some(0..=9) => brackets + 3,
                Some(_) => brackets + 6,
            },
            definition: &|_| "[[]][a]:".len(),
            looping: &|count, _| 2 * brackets + 5 * count.ilog2() as usize / 2,
            max_definitions: LETTERS.len() + VARIABLES,
        };
        programs.push(program(&Plan::cheap(&phrases, &costs)));
    }
    shortest(programs)
}

/// No quote can hold a bracket as text, not even a pair of them.
fn quotable(code: u32) -> Option<char> {
    printable(code).filter(|character| !matches!(character, '[' | ']'))
}

fn program(plan: &Plan) -> String {
    let defined = &LETTERS[..plan.definitions.len().min(LETTERS.len())];
    let cost = |code| match glyph(code) {
        Some(character) if pushes_itself(character, defined) => Some(character.len_utf8()),
        _ => (code <= 9).then_some(1),
    };
    let mut writer = Writer { defined, encoder: NumberEncoder::new(&cost) };
    let mut program = String::new();
    for (rank, body) in plan.definitions.iter().enumerate() {
        let name = match rank.checked_sub(LETTERS.len()) {
            None => format!("[{}]", &LETTERS[rank..=rank]),
            Some(variable) => writer.number(variable as u32),
        };
        program += &format!("[{}]{name}:", writer.pushes(body));
    }
    let pushes = writer.pushes(&plan.main);
    let ending = match (&plan.main[..], one_quote(&plan.main)) {
        _ if pushes.is_empty() => pushes,
        ([Item::Codes(codes)], _) if codes.len() == 1 => pushes + ",",
        (_, Some(quote)) if quote == pushes => pushes + ",",
        _ => pushes + "(,",
    };
    program + &ending
}

/// Whether `character` may be used to push its own code.
fn pushes_itself(character: char, defined: &str) -> bool {
    match Action::of(character as i64) {
        Action::Letter => !defined.contains(character),
        action => action == Action::PushItself,
    }
}

/// Code that pushes all of `items` as one quote, if they are only text, or a loop over that.
fn one_quote(items: &[Item]) -> Option<String> {
    match items {
        [Item::Codes(codes)] => {
            let text: Option<String> = codes.iter().copied().map(quotable).collect();
            Some(format!("[{}]", text?))
        }
        [Item::Loop { body, count }] => Some(one_quote(body)? + &multiply(*count)),
        _ => None,
    }
}

/// Code that joins `count` copies of the quote on top. `$*` doubles it.
fn multiply(count: u32) -> String {
    if count == 1 {
        return String::new();
    }
    let mut best = match count % 2 {
        0 => format!("$*{}", multiply(count / 2)),
        _ => format!("${}*", multiply(count - 1)),
    };
    for factor in [3, 5] {
        if count > factor && count % 2 == 1 && count.is_multiple_of(factor) {
            let by_factor = multiply(factor) + &multiply(count / factor);
            best = std::cmp::min_by_key(best, by_factor, String::len);
        }
    }
    best
}

struct Writer<'a> {
    /// The letters that are operators.
    defined: &'a str,
    encoder: NumberEncoder<'a>,
}

impl Writer<'_> {
    /// Code that pushes `items`, the last one first.
    fn pushes(&mut self, items: &[Item]) -> String {
        let mut code = String::new();
        for item in items.iter().rev() {
            code += &match *item {
                Item::Codes(ref codes) => self.text(codes),
                Item::Call(rank) => match rank.checked_sub(LETTERS.len()) {
                    None => LETTERS[rank..=rank].into(),
                    Some(variable) => self.number(variable as u32) + ";!",
                },
                Item::Loop { ref body, count } => match one_quote(body) {
                    Some(quote) => quote + &multiply(count),
                    None => format!("[{}]{}!", self.pushes(body), multiply(count)),
                },
            };
        }
        code
    }

    fn text(&mut self, codes: &[u32]) -> String {
        let mut code = String::new();
        let are_text = |a: &u32, b: &u32| quotable(*a).and(quotable(*b)).is_some();
        for piece in codes.chunk_by(are_text).rev() {
            let text: Option<String> = piece.iter().copied().map(quotable).collect();
            match text {
                Some(text) if text.chars().all(|c| pushes_itself(c, self.defined)) => {
                    code.extend(text.chars().rev());
                }
                Some(text) => code += &format!("[{text}]"),
                None => code += &self.number(piece[0]),
            }
        }
        code
    }

    fn number(&mut self, number: u32) -> String {
        let character = |part| match part {
            Postfix::Operand(code) => char::from_digit(code, 10).or(char::from_u32(code)),
            Postfix::Operator(operator) => Some(operator),
        };
        self.encoder.encode(number).into_iter().filter_map(character).collect()
    }
}

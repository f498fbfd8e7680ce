//! From a text to a short program that writes it.
//!
//! A letter that two loaded modules share is picked at random, so a program uses none. Nor does it use
//! merth's `e`, whose newline is the platform's. That leaves three ways: the fixed words of a module, a
//! path over the [`accumulator`], and a module of the program's own.

mod accumulator;

use esorun_common::generation::{Costs, Definitions, Item, Names, Phrases, Plan, codes, shortest};

use self::accumulator::{Context, cheapest_path, repeated};
use crate::operator::TABLE;

const SHEBANG: &str = "#!/usr/bin/env -S esorun";
const FIXED_WORDS: [(char, &str); 3] = [('m', "merth"), ('r', " "), ('a', "ASHBAD IZ SMRT")];
/// The bytes that printing a piece of text adds to it: `x print `, a line end and the call.
const PRINT_BYTES: usize = 10;

/// A short program that writes `text`.
pub fn generate(text: &[u8]) -> String {
    let codes = codes(text);
    let mut programs = Vec::from_iter(fixed_words(text));
    for (is_retracted, options) in [(false, "--extend tev"), (true, "--extend tev --retract merth")]
    {
        let path = cheapest_path(&codes, is_retracted);
        programs.extend(path.map(|path| format!("{SHEBANG} {options}\n{path}")));
    }

    let names = Names::without(&is_taken);
    let accumulator_use = AccumulatorUse::of(&codes);
    let unprintable = if accumulator_use == AccumulatorUse::Changing { 6 } else { 1 };
    programs.push(with_module(&Plan::literal(&codes), accumulator_use, &names));
    let phrases = Phrases::of(&codes);
    // Two styles are tried. In the first, pieces of text are printed whole, so whatever splits a
    // piece costs a further line of the module. In the second, each character has a line, and the
    // text is all calls.
    for (split, character) in [(PRINT_BYTES, 0), (0, PRINT_BYTES)] {
        let costs = Costs {
            code: &|code| match in_print(code) {
                Some(printed) => character + printed.len_utf8(),
                None => split + unprintable,
            },
            call: &|rank| split + names.of(rank).len_utf8(),
            definition: &|_| "x run \n".len(),
            looping: &|_, size| split + if size > 2 { 10 } else { 3 },
            max_definitions: usize::MAX,
        };
        programs.push(with_module(&Plan::cheap(&phrases, &costs), accumulator_use, &names));
    }
    shortest(programs)
}

/// Whether `name` starts a directive, or is a standard operator. The operators of ashbad do not count,
/// since a generated program that has a module of its own never loads ashbad.
fn is_taken(name: char) -> bool {
    let mut operators = TABLE.iter().filter(|(.., operator)| operator.effect != "ashbad");
    name == '#' || operators.any(|(.., operator)| operator.name.starts_with(name))
}

fn fixed_words(mut text: &[u8]) -> Option<String> {
    let mut letters = String::new();
    while !text.is_empty() {
        let (letter, word) =
            FIXED_WORDS.iter().find(|(_, word)| text.starts_with(word.as_bytes()))?;
        letters.push(*letter);
        text = &text[word.len()..];
    }
    Some(if letters.contains('a') {
        format!("{SHEBANG} --extend ashbad\n{letters}")
    } else {
        letters
    })
}

fn in_print(code: u32) -> Option<char> {
    Context::Module.holds(code)
}

/// What the accumulator must do for the characters that `print` cannot hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AccumulatorUse {
    Nothing,
    /// There is only this one, mostly the newline. It is set once, and each `v` writes it.
    Constant(u32),
    Changing,
}

impl AccumulatorUse {
    fn of(codes: &[u32]) -> Self {
        let mut others = codes.iter().copied().filter(|&code| in_print(code).is_none());
        match others.next() {
            None => Self::Nothing,
            Some(first) if others.all(|code| code == first) => Self::Constant(first),
            Some(_) => Self::Changing,
        }
    }
}

fn with_module(plan: &Plan, accumulator_use: AccumulatorUse, names: &Names) -> String {
    let mut writer =
        Writer { accumulator_use, names, definitions: Definitions::of(plan), has_y: false };
    for (rank, body) in plan.definitions.iter().enumerate() {
        writer.definitions.bodies[rank] = writer.action(body);
    }
    let main = writer.code(&plan.main, Context::Program);
    let start = match accumulator_use {
        AccumulatorUse::Nothing if writer.has_y => " tev\n".into(),
        AccumulatorUse::Nothing => "\n".into(),
        AccumulatorUse::Constant(code) => {
            format!(" tev\n{}", accumulator::add(code, Context::Program))
        }
        AccumulatorUse::Changing => " tev\n#retract merth\n".into(),
    };
    let bodies = writer.definitions.bodies.iter().enumerate();
    let lines: String = bodies.map(|(rank, body)| format!("{} {body}\n", names.of(rank))).collect();
    format!("{SHEBANG} --imdb\n#create a\n{lines}#end\n#extend a{start}{main}")
}

struct Writer<'a> {
    accumulator_use: AccumulatorUse,
    names: &'a Names,
    definitions: Definitions,
    has_y: bool,
}

impl Writer<'_> {
    /// What follows the name on a line of the module.
    fn action(&mut self, items: &[Item]) -> String {
        match items {
            [Item::Codes(codes)] if let Some(print) = print(codes) => print,
            _ => format!("run {}", self.code(items, Context::Module)),
        }
    }

    fn code(&mut self, items: &[Item], context: Context) -> String {
        let mut code = String::new();
        for item in items {
            match *item {
                Item::Codes(ref codes) => code += &self.text(codes, context),
                Item::Call(rank) => code.push(self.names.of(rank)),
                Item::Loop { ref body, count } => {
                    let once = self.code(body, Context::Module);
                    let operator =
                        once.parse().unwrap_or_else(|_| self.define(format!("run {once}")));
                    let turns = repeated(operator, count);
                    self.has_y |= turns.starts_with('y');
                    code += &turns;
                }
            }
        }
        code
    }

    fn text(&mut self, codes: &[u32], context: Context) -> String {
        let mut code = String::new();
        let mut value = None;
        let are_printed = |a: &u32, b: &u32| in_print(*a).and(in_print(*b)).is_some();
        for piece in codes.chunk_by(are_printed) {
            // The accumulator writes one or two characters in less than a line of the module.
            let is_short = self.accumulator_use == AccumulatorUse::Changing && piece.len() <= 2;
            match print(piece) {
                Some(print) if !is_short => code.push(self.define(print)),
                _ if self.accumulator_use != AccumulatorUse::Changing => code.push('v'),
                _ => {
                    for &character in piece {
                        code += &accumulator::write(&mut value, character, context);
                    }
                }
            }
        }
        code
    }

    fn define(&mut self, action: String) -> char {
        self.names.of(self.definitions.add(action))
    }
}

fn print(codes: &[u32]) -> Option<String> {
    let text: Option<String> = codes.iter().copied().map(in_print).collect();
    Some(format!("print {}", text?))
}

//! From a text to a short program that writes it.
//!
//! A program pushes the bytes of its text, the last one first, and ends with a count and `$..`. A word
//! pushes bytes too.
//!
//! It must be right on the 1993 interpreter as well, so its numbers fit 32 bits and its bodies are short.

use esorun_common::generation::{Costs, Definitions, Item, Phrases, Plan, shortest};

use crate::lexer::{Lexer, Word};

/// The letters that names are made of. None of them is a predefined word by itself, or starts a
/// number or a prefix.
const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ!\"#%&'(),?\\]^_`{|}~";
/// A line end costs no more than a space, so lines are kept to this many bytes.
const WIDTH: usize = 72;

/// The 1993 interpreter has a fixed room for a definition, and crashes on a longer one.
const MAX_BODY: usize = 1000;

/// A short program that writes `text`.
pub fn generate(text: &[u8]) -> String {
    let codes: Vec<u32> = text.iter().copied().map(u32::from).collect();
    let phrases = Phrases::of(&codes);
    let mut programs = vec![packed(text)];
    programs.extend(number_lines(text));
    let literal = Plan::literal(&codes);
    let mut offsets = vec![0, best_offset(text)];
    offsets.dedup();
    for offset in offsets {
        let costs = Costs {
            code: &|code| numeral(code as u8, offset).len() + 1,
            call: &|rank| name(rank).len() + 1,
            definition: &|_| ": a ; ".len(),
            // `$` takes one word, so a body that is more than a call needs a definition of its own.
            looping: &|count, size| count.ilog10() as usize + if size > 3 { 10 } else { 3 },
            max_definitions: usize::MAX,
        };
        for plan in [&literal, &Plan::cheap(&phrases, &costs)] {
            programs.push(program(plan, text.len(), offset));
        }
    }
    wrapped(&shortest(programs))
}

/// The shortest number that gives `byte` once `offset` is added. `..` writes only the low byte.
fn numeral(byte: u8, offset: u8) -> String {
    match byte.wrapping_sub(offset) {
        high @ 247.. => (high as i8).to_string(),
        low => low.to_string(),
    }
}

/// The offset that leaves the fewest digits. With 32, all of ASCII has one or two.
fn best_offset(text: &[u8]) -> u8 {
    let mut counts = [0; 256];
    text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    let lengths: Vec<_> = (0..=255).map(|byte| numeral(byte, 0).len()).collect();
    let digits = |offset: &u8| -> usize {
        let length = |byte: u8| lengths[usize::from(byte.wrapping_sub(*offset))];
        (0..=255).zip(counts).map(|(byte, count)| count * length(byte)).sum()
    };
    (0..=255).min_by_key(digits).unwrap_or(0)
}

/// One letter, then two, and then a letter and a number. No built-in word is among these.
fn name(rank: usize) -> String {
    let letter = |index: usize| char::from(LETTERS[index % LETTERS.len()]);
    match rank / LETTERS.len() {
        0 => letter(rank).into(),
        row if row <= LETTERS.len() => [letter(rank), letter(row)].iter().collect(),
        row => format!("{}{row}", letter(rank)),
    }
}

/// Code that runs `word` once for each of the `count` values that are all of the stack.
fn for_each_value(word: &str, count: usize) -> String {
    match count {
        0..=2 => format!("{word} ").repeat(count),
        3..10_000 => format!("{count} ${word} "),
        _ => format!("size ${word} "),
    }
}

fn program(plan: &Plan, length: usize, offset: u8) -> String {
    let mut writer = Writer { offset, definitions: Definitions::of(plan) };
    for (rank, body) in plan.definitions.iter().enumerate() {
        writer.definitions.bodies[rank] = writer.pushes(body);
    }
    let main = writer.pushes(&plan.main);
    let write = match offset {
        0 => "..".into(),
        _ => name(writer.definitions.add(format!("{} + .. ", numeral(offset, 0)))),
    };
    writer.split_long_bodies();
    let bodies = writer.definitions.bodies.iter().enumerate();
    let words: String = bodies.map(|(rank, body)| format!(": {} {body}; ", name(rank))).collect();
    words + &main + &for_each_value(&write, length)
}

/// For a text with little that repeats: each number holds several bytes, the first one lowest.
fn packed(text: &[u8]) -> String {
    // Four bytes may make a negative number, which division would not unpack. ASCII never does,
    // since its top bit is clear.
    let per_number = if text.is_ascii() { 4 } else { 3 };
    let chunks = text.chunks_exact(per_number);
    let rest = chunks.remainder();
    let mut program = format!(": a dup .. 256 / ; : b {} $a .. ; ", per_number - 1);
    program.extend(rest.iter().rev().map(|&byte| numeral(byte, 0) + " "));
    for chunk in chunks.rev() {
        let number = chunk.iter().rev().fold(0_u32, |high, &byte| high << 8 | u32::from(byte));
        program += &format!("{number} ");
    }
    program += &format!("{} $b ", text.len() / per_number);
    program + &for_each_value("..", rest.len())
}

/// For a text that has one number on each line, as `.` writes it.
fn number_lines(text: &[u8]) -> Option<String> {
    let lines = str::from_utf8(text).ok()?.strip_suffix('\n')?.rsplit('\n');
    let mut program = String::new();
    for line in lines.clone() {
        line.parse::<i32>().ok().filter(|number| number.to_string() == line)?;
        program += &format!("{line} ");
    }
    Some(program + &for_each_value(".", lines.count()))
}

fn wrapped(program: &str) -> String {
    let mut lines = String::new();
    let mut line_start = 0;
    for Word { text: word, .. } in Lexer::new(program, 0, 0, false) {
        if lines.len() - line_start + word.len() >= WIDTH {
            lines.push('\n');
            line_start = lines.len();
        } else if !lines.is_empty() {
            lines.push(' ');
        }
        lines += word;
    }
    lines + "\n"
}

struct Writer {
    offset: u8,
    definitions: Definitions,
}

impl Writer {
    /// Words that push `items`, the last one first. Each has a space after it.
    fn pushes(&mut self, items: &[Item]) -> String {
        let mut words = String::new();
        for item in items.iter().rev() {
            match *item {
                Item::Codes(ref codes) => {
                    words.extend(codes.iter().rev().map(|&c| numeral(c as u8, self.offset) + " "));
                }
                Item::Call(rank) => words += &(name(rank) + " "),
                Item::Loop { ref body, count } => words += &self.repeat(body, count),
            }
        }
        words
    }

    /// Makes words of the pieces of each body that is too long.
    fn split_long_bodies(&mut self) {
        for rank in 0..self.definitions.bodies.len() {
            while self.definitions.bodies[rank].len() > MAX_BODY {
                let body = std::mem::take(&mut self.definitions.bodies[rank]);
                let mut rest = body.as_str();
                while !rest.is_empty() {
                    let room = &rest[..rest.len().min(MAX_BODY)];
                    let (piece, later) =
                        rest.split_at(room.rfind(' ').map_or(room.len(), |last| last + 1));
                    let call = name(self.definitions.add(piece.into())) + " ";
                    self.definitions.bodies[rank] += &call;
                    rest = later;
                }
            }
        }
    }

    fn repeat(&mut self, body: &[Item], count: u32) -> String {
        let once = self.pushes(body);
        match body {
            [Item::Codes(codes)] if codes.len() == 1 => format!("{once}{} $dup ", count - 1),
            [Item::Call(_)] => format!("{count} ${once}"),
            _ => format!("{count} ${} ", name(self.definitions.add(once))),
        }
    }
}

//! From a text to a short program that writes it.
//!
//! A program pushes the characters of its text, the last one first, and then writes them. A codebox
//! pushes characters too. [`layout`] lays out the cells.

mod layout;

use esorun_common::generation::{
    Costs, Definitions, Item, Names, NumberEncoder, Phrases, Plan, Postfix, codes, glyph,
    printable, shortest,
};
use esorun_stdlib::commands;

use self::layout::Cell;
use crate::command::Command;
use crate::import::import_line;

const DIGITS: [char; 12] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '↊', '↋'];
/// Up to this many characters, an `o` for each can be the shortest way to write them.
const FEW: usize = 64;

/// A short program that writes `text`.
pub fn generate(text: &[u8]) -> String {
    let codes = codes(text);
    let names = Names::without(&is_taken);
    let literal = Plan::literal(&codes);
    let mut programs = Vec::new();
    // `p` would stop at a NUL.
    let printing = if codes.contains(&0) { Printing::Loop } else { Printing::Print };
    if codes.len() <= FEW {
        programs.push(without_import(&literal, codes.len(), &names));
        programs.push(program(&literal, codes.len(), Printing::OneByOne, &names));
    }
    programs.push(program(&literal, codes.len(), printing, &names));

    let phrases = Phrases::of(&codes);
    // What a cell costs is not known yet. With its share of the borders, it takes from one byte in
    // a large box to four in a narrow one, so each estimate is tried.
    for cell in [1, 2, 4] {
        let costs = Costs {
            code: &|code| match quotable(code) {
                Some(character) => cell + character.len_utf8() - 1,
                None if code < DIGITS.len() as u32 => 3 * cell + 1,
                None => 5 * cell + if code < 128 { 0 } else { 3 },
            },
            call: &|rank| 3 * cell + names.of(rank).len_utf8() - 1,
            definition: &|size| layout::likely_bytes(size / cell + 2).saturating_sub(size),
            looping: &|_, size| 3 * cell + 75 + size / cell * (5 - cell),
            max_definitions: usize::MAX,
        };
        programs.push(program(&Plan::cheap(&phrases, &costs), codes.len(), printing, &names));
    }
    shortest(programs)
}

fn is_taken(name: char) -> bool {
    // A generated program imports only `{stdlib}`, whose commands are all ASCII.
    let is_bundled = name.is_ascii() && commands::find(commands::MERRIMENT, name).is_some();
    is_bundled || Command::base(name).is_some()
}

fn quotable(code: u32) -> Option<char> {
    printable(code).filter(|character| !matches!(character, '"' | '\n'))
}

fn operand_cost(code: u32) -> Option<usize> {
    match DIGITS.get(code as usize) {
        Some(digit) => Some(digit.len_utf8()),
        None => glyph(code).and(quotable(code)).map(|character| character.len_utf8() + 1),
    }
}

/// How the stack is written once the text is on it.
#[derive(Clone, Copy)]
enum Printing {
    OneByOne,
    Print,
    Loop,
}

/// A program in one column. That needs no arrows, and so no import.
fn without_import(plan: &Plan, length: usize, names: &Names) -> String {
    let main = Writer::new(plan, names).main(plan, length, Printing::OneByOne);
    layout::framed(' ', &layout::straight(&main))
}

fn program(plan: &Plan, length: usize, printing: Printing, names: &Names) -> String {
    let mut writer = Writer::new(plan, names);
    for (rank, body) in plan.definitions.iter().enumerate() {
        writer.definitions.bodies[rank] = layout::smallest(&writer.pushes(body));
    }
    let main = layout::smallest(&writer.main(plan, length, printing));
    let mut lines = vec![import_line("stdlib"), layout::framed(' ', &main)];
    let bodies = writer.definitions.bodies.iter().enumerate();
    lines.extend(bodies.map(|(rank, rows)| layout::framed(names.of(rank), rows)));
    lines.join("\n")
}

struct Writer<'a> {
    names: &'a Names,
    encoder: NumberEncoder<'a>,
    definitions: Definitions,
}

impl<'a> Writer<'a> {
    fn new(plan: &Plan, names: &'a Names) -> Self {
        Self {
            names,
            encoder: NumberEncoder::new(&operand_cost),
            definitions: Definitions::of(plan),
        }
    }

    fn main(&mut self, plan: &Plan, length: usize, printing: Printing) -> Vec<Cell> {
        let mut cells = self.pushes(&plan.main);
        match printing {
            Printing::OneByOne => cells.extend(vec![Cell::Command('o'); length]),
            Printing::Loop => cells.push(self.repeat(&[Cell::Command('o')], length as u32)),
            Printing::Print => {
                cells.insert(0, Cell::Command('0'));
                cells.push(Cell::Command('p'));
            }
        }
        cells
    }

    /// Cells that push `items`, the last one first.
    fn pushes(&mut self, items: &[Item]) -> Vec<Cell> {
        let mut cells = Vec::new();
        for item in items.iter().rev() {
            match *item {
                Item::Codes(ref codes) => {
                    for &code in codes.iter().rev() {
                        match quotable(code) {
                            Some(character) => cells.push(Cell::Text(character)),
                            None => cells.extend(self.number(code)),
                        }
                    }
                }
                Item::Call(rank) => cells.push(self.call(rank)),
                Item::Loop { ref body, count } => {
                    let once = self.pushes(body);
                    cells.push(self.repeat(&once, count));
                }
            }
        }
        cells
    }

    fn number(&mut self, number: u32) -> Vec<Cell> {
        let cell = |part| match part {
            Postfix::Operand(code) => match DIGITS.get(code as usize) {
                Some(&digit) => Some(Cell::Command(digit)),
                None => glyph(code).map(Cell::Text),
            },
            Postfix::Operator(operator) => Some(Cell::Command(operator)),
        };
        self.encoder.encode(number).into_iter().filter_map(cell).collect()
    }

    fn call(&self, rank: usize) -> Cell {
        Cell::Command(self.names.of(rank))
    }

    /// The call of a new codebox that runs `body` `count` times.
    fn repeat(&mut self, body: &[Cell], count: u32) -> Cell {
        let further_turns = self.number(count - 1);
        let rows = if body.len() > layout::LONGEST_LOOP {
            let rank = self.definitions.add(layout::smallest(body));
            layout::looped(&further_turns, &[self.call(rank)])
        } else {
            layout::looped(&further_turns, body)
        };
        let rank = self.definitions.add(rows);
        self.call(rank)
    }
}

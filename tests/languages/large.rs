//! One large program in three languages: hundreds of small loops and branches on a single value.
//!
//! The benchmarks use this too.

use esorun_common::engine::Random;

use crate::codebox::{codebox, counted_loop};

pub enum Statement {
    /// `x = (x * factor + addend) % 10001`.
    Mix { factor: usize, addend: usize },
    /// Runs the first block unless `divisor` divides x, and else the second.
    If { divisor: usize, blocks: [Vec<Statement>; 2] },
    /// Runs the block `x % divisor` times.
    Repeat { divisor: usize, block: Vec<Statement> },
}

/// A block that runs many turns. Each starts from the running total, which is written at the end.
pub struct Large {
    pub block: Vec<Statement>,
    pub turns: usize,
}

/// Code that pushes `number`, in Mirth and in Merriment.
pub fn in_digits(number: usize) -> String {
    let digits: String = number.to_string().chars().map(|digit| format!("55+*{digit}+")).collect();
    format!("0{digits}")
}

fn grow(random: &mut Random, depth: usize) -> Vec<Statement> {
    let mut block =
        vec![Statement::Mix { factor: 2 + random.below(8), addend: 1 + random.below(9) }];
    let Some(depth) = depth.checked_sub(1) else { return block };
    for _ in 0..=random.below(2) {
        block.push(if random.below(5) < 3 {
            let blocks = [grow(random, depth), grow(random, depth)];
            Statement::If { divisor: 2 + random.below(4), blocks }
        } else {
            Statement::Repeat { divisor: 3 + random.below(2), block: grow(random, depth) }
        });
    }
    block
}

impl Large {
    /// `trees` nests of statements, each `depth` deep.
    pub fn new(seed: u64, trees: usize, depth: usize) -> Self {
        let mut random = Random::new(seed);
        let block = (0..trees).flat_map(|_| grow(&mut random, depth)).collect();
        Self { block, turns: 90_000 }
    }

    /// It needs the prelude.
    pub fn mirth(&self) -> String {
        format!("1 {}[$dd*1+O {} +1+]T .N\n", in_digits(self.turns), mirth(&self.block))
    }

    pub fn maentwrog(&self) -> String {
        let mut words = Vec::new();
        let body = maentwrog(&self.block, &mut words);
        let words = words.concat();
        format!("{words}: turn dup 10001 mod {body} + 1 + ;\n1 {} $turn .\n", self.turns)
    }

    pub fn merriment(&self) -> String {
        let mut boxes = Vec::new();
        let body = format!(":\"d\":*1+%{}+1+", merriment(&self.block, &mut boxes));
        let main = counted_loop(&format!("1{}", in_digits(self.turns)), &body, "np↊o");
        format!("{{stdlib}}\n{}{}", boxes.concat(), codebox("", &main))
    }
}

fn mirth(block: &[Statement]) -> String {
    let code = |statement: &Statement| match statement {
        Statement::Mix { factor, addend } => format!("{factor}*{addend}+dd*1+O"),
        Statement::If { divisor, blocks: [first, second] } => {
            format!("${divisor}O[{}][{}]I", mirth(first), mirth(second))
        }
        Statement::Repeat { divisor, block } => format!("${divisor}O[{}]T", mirth(block)),
    };
    block.iter().map(code).collect()
}

/// The code of `block`. The definitions that it needs are added to `words`.
fn maentwrog(block: &[Statement], words: &mut Vec<String>) -> String {
    let word = |before: &str, block: &[Statement], after: &str, words: &mut Vec<String>| {
        let body = maentwrog(block, words);
        let name = format!("w{}", words.len());
        words.push(format!(": {name} {before}{body}{after};\n"));
        name
    };
    let code = |statement: &Statement| match statement {
        Statement::Mix { factor, addend } => format!("{factor} * {addend} + 10001 mod "),
        // The first word leaves a 0 in place of the 1, so that the second does not run.
        Statement::If { divisor, blocks: [first, second] } => {
            let first = word("pop ", first, "0 ", words);
            let second = word("", second, "", words);
            format!("dup {divisor} mod 1 swap @{first} @{second} ")
        }
        Statement::Repeat { divisor, block } => {
            format!("dup {divisor} mod ${} ", word("", block, "", words))
        }
    };
    block.iter().map(code).collect()
}

/// The code of `block`. The codeboxes that it needs are added to `boxes`.
fn merriment(block: &[Statement], boxes: &mut Vec<String>) -> String {
    let code = |statement: &Statement| {
        let rows = match statement {
            Statement::Mix { factor, addend } => return format!("{factor}*{addend}+\"d\":*1+%"),
            Statement::If { divisor, blocks: [first, second] } => vec![
                format!("v   >{}@", merriment(second, boxes)),
                format!(">:{divisor}%|"),
                format!("    >{}@", merriment(first, boxes)),
            ],
            Statement::Repeat { divisor, block } => {
                counted_loop(&format!(":{divisor}%"), &merriment(block, boxes), "")
            }
        };
        // There are enough of these letters, and no library defines any.
        let name = ('\u{4E00}'..).nth(boxes.len()).unwrap().to_string();
        boxes.push(codebox(&name, &rows));
        name
    };
    block.iter().map(code).collect()
}

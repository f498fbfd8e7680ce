//! A toy language with native code: the smallest [`Guest`](esorun_jit::Guest) to learn from.
//!
//! `cargo run -p esorun-jit --example toy` runs one loop, and shows what the compiler made of it.
//!
//! | Operator | What it does |
//! |---|---|
//! | a digit | pushes its value |
//! | `+` `-` `*` `/` | arithmetic, which wraps around. Dividing by 0 is an error |
//! | `:` `~` `^` | duplicates the top value, swaps the top two, or copies the second to the top |
//! | `.` | pops a number, and writes it and a space |
//! | `]` | pops a value, and goes back to the nearest `[` before it unless the value is 0 |
//! | `#` | pushes the sum of the whole stack. The compiler leaves this one to the stepper |
//!
//! Any other character does nothing. `stepper.rs` defines the language, and `lower.rs` says the same
//! again for the compiler.

mod lower;
mod machine;
mod stepper;
#[cfg(test)]
mod tests;

use esorun_common::{Event, Io, Jit, Machine, Outcome};

use self::machine::Toy;

/// Adds the numbers from 9 to the power of 7 down to 1.
const SUM: &str = "0 99*9*9*9*9*9* [~^+~ 1-:] ~.";

/// Runs until the program stops, `budget` steps at a time. Returns its output and how it stopped.
fn run(toy: &mut Toy, budget: u64) -> (String, Outcome) {
    let mut io = Io::default();
    let mut output = String::new();
    loop {
        let outcome = toy.run(&mut io, budget);
        io.drain(|event| {
            if let Event::Output(bytes) = event {
                output += &String::from_utf8_lossy(bytes);
            }
        });
        if outcome != Outcome::Paused {
            return (output, outcome);
        }
    }
}

fn main() {
    let mut toy = Toy::new(SUM, Jit::WhenHot);
    let (output, _) = run(&mut toy, u64::MAX);
    println!("{output}\n\n{}", toy.dump_jit());
}

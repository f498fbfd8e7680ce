//! The parts that language crates build a generator from: a function from any text to a short program
//! that writes it. They are internal to esorun and may change in any release.
//!
//! A text becomes [`codes`], in which [`Phrases`] finds what repeats. A language's [`Costs`] then give a
//! [`Plan`] of definitions and loops, which the language writes out. Costs are estimates, so a generator
//! makes several programs and keeps the [`shortest`].

mod alphabet;
mod arithmetic;
mod definitions;
mod phrases;
mod plan;

pub use alphabet::{Names, codes, glyph, glyphs, printable};
pub use arithmetic::{NumberEncoder, Postfix};
pub use definitions::Definitions;
pub use phrases::Phrases;
pub use plan::{Costs, Item, Plan};

/// The first of the programs that have the fewest bytes, with a line end after it.
pub fn shortest(programs: Vec<String>) -> String {
    programs.into_iter().min_by_key(String::len).unwrap_or_default() + "\n"
}

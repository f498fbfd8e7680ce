//! Numbers for a guest's positions, so that most of this crate is the same code for every guest.

use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position(usize);

/// The positions at which blocks start.
pub struct Positions<At> {
    all: Vec<At>,
    numbers: FxHashMap<At, Position>,
}

impl<At: Copy + Eq + Hash> Positions<At> {
    pub fn new() -> Self {
        Self { all: Vec::new(), numbers: FxHashMap::default() }
    }

    pub fn number(&mut self, at: At) -> Position {
        *self.numbers.entry(at).or_insert_with(|| {
            self.all.push(at);
            Position(self.all.len() - 1)
        })
    }

    pub fn get(&self, Position(index): Position) -> At {
        self.all[index]
    }
}

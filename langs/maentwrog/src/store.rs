//! What a program keeps outside its stacks.

use esorun_common::engine::Random;

use crate::heap::Heap;

/// The largest number that `rnd` gives.
pub const MAX_RANDOM: i64 = (1 << 31) - 1;

#[derive(Clone, Debug)]
pub struct Store {
    /// The values of the variables, oldest first.
    pub variables: Vec<i64>,
    pub heap: Heap,
    pub random: Random,
}

impl Store {
    pub fn new(seed: u64) -> Self {
        Self { variables: Vec::new(), heap: Heap::default(), random: Random::new(seed) }
    }

    pub fn random(&mut self) -> i64 {
        self.random.below(MAX_RANDOM as usize + 1) as i64
    }
}

//! What a program keeps outside its stacks.

use esorun_common::engine::Random;

use crate::heap::Heap;

/// The slots before this one hold random numbers that were drawn ahead, so that native code can take
/// them. This one holds the slot of the next.
pub const NEXT_RANDOM: usize = 128;
pub const FIRST_VARIABLE: usize = NEXT_RANDOM + 1;

#[derive(Clone, Debug)]
pub struct Store {
    pub slots: Vec<i64>,
    pub heap: Heap,
    random: Random,
}

impl Store {
    pub fn new(seed: u64) -> Self {
        let slots = vec![NEXT_RANDOM as i64; FIRST_VARIABLE];
        Self { slots, heap: Heap::default(), random: Random::new(seed) }
    }

    /// The values of the variables, oldest first.
    pub fn variables(&self) -> &[i64] {
        &self.slots[FIRST_VARIABLE..]
    }

    pub fn random(&mut self) -> i64 {
        let next = self.slots[NEXT_RANDOM] as usize % NEXT_RANDOM;
        if next == 0 {
            self.slots[..NEXT_RANDOM].fill_with(|| self.random.below(1 << 31) as i64);
        }
        self.slots[NEXT_RANDOM] = next as i64 + 1;
        self.slots[next]
    }
}

//! Seeded randomness.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// xoshiro256++, seeded through SplitMix64.
///
/// What a seed produces must be the same in every release. `rand` promises that for this generator only
/// until its next breaking version, so the test `seeds_are_pinned` is what guards it. For its ways of
/// scaling a number to a range `rand` promises less, so [`below`](Self::below) does that itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number in `0..bound`. The bias is below `bound` in 2⁶⁴.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// One of `choices`, which must not be empty.
    #[inline]
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        match choices {
            [only] => *only,
            _ => choices[self.below(choices.len())],
        }
    }
}

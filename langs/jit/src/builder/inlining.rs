//! Which calls are inlined: the choice of a block's inlined.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};

/// The frames in a inlined: at first, and however many copies of the same code that leads to.
const LONGEST: usize = 48;
const SHORTEST: usize = 3;
/// How often a frame must be on the stack to show recursion. Twice may be two calls that look alike.
const RECURSIVE: usize = 3;

#[derive(Debug)]
pub struct Inlining {
    limit: usize,
    /// The longest context so far.
    longest: usize,
    /// The frames of recursive calls. A context starts at the innermost of them.
    recursive: FxHashSet<i64>,
}

impl Inlining {
    pub fn new() -> Self {
        Self { limit: LONGEST, longest: 0, recursive: FxHashSet::default() }
    }

    /// Of `frames`, which are innermost first, those that make the inlined.
    pub fn inlined(&self, frames: impl Iterator<Item = i64>) -> impl Iterator<Item = i64> {
        let mut is_complete = false;
        frames.take(self.limit).take_while(move |frame| {
            !std::mem::replace(&mut is_complete, self.recursive.contains(frame))
        })
    }

    /// The context for `frames`, outermost first, once any recursion among them has been noted.
    pub fn choose(&mut self, frames: impl Iterator<Item = i64>) -> Vec<i64> {
        let frames: Vec<_> = frames.take(self.limit).collect();
        for (index, &frame) in frames.iter().enumerate() {
            if frames[..index].iter().filter(|&&inner| inner == frame).count() + 1 >= RECURSIVE {
                self.recursive.insert(frame);
            }
        }
        let mut inlined: Vec<_> = self.inlined(frames.into_iter()).collect();
        inlined.reverse();
        self.longest = self.longest.max(inlined.len());
        inlined
    }

    /// A fresh start, with shorter contexts if there can be any.
    pub fn shortened(&self) -> Self {
        Self {
            limit: SHORTEST.max(self.longest / 3),
            longest: 0,
            recursive: self.recursive.clone(),
        }
    }

    pub fn is_shortest(&self) -> bool {
        self.limit == SHORTEST
    }
}

/// A hash of a position and some frames, for tables in which a rare collision does no harm.
pub fn fingerprint(at: impl Hash, frames: impl Iterator<Item = i64>) -> u64 {
    let mut hasher = FxHasher::default();
    at.hash(&mut hasher);
    frames.for_each(|frame| hasher.write_i64(frame));
    hasher.finish()
}

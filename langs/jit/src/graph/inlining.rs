//! Which calls are inlined.
//!
//! A call pushes a constant frame. For as long as the frame stays a constant from block to block, it is
//! part of each block's key. So the callee gets blocks of its own for this call, and its return is free.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};

/// The most calls that are inlined within each other: at first, and after the graph has been overgrown.
const FIRST_DEPTH: usize = 48;
const LAST_DEPTH: usize = 3;
/// How often a frame must be on the stack to count as recursion. Until then the recursion is inlined like
/// any other call, which speeds up double recursions such as Fibonacci's.
const RECURSIVE: usize = 4;
/// Inlining has gone too far if there are this many copies of the code on average, and in all.
const MAX_AVERAGE_COPIES: usize = 20;
const FEW_COPIES: usize = 3000;

#[derive(Debug)]
pub struct Inlining {
    max_depth: usize,
    /// The most calls that were inlined in any block so far.
    deepest: usize,
    /// The frames of recursive calls. Nothing outside the innermost of them is inlined. Otherwise a
    /// backtracking search would get new blocks for each level of its recursion.
    recursive: FxHashSet<i64>,
    /// How many jump targets were built, and the fingerprints of the different ones.
    copies: usize,
    targets: FxHashSet<u64>,
}

impl Inlining {
    pub fn new() -> Self {
        Self {
            max_depth: FIRST_DEPTH,
            deepest: 0,
            recursive: FxHashSet::default(),
            copies: 0,
            targets: FxHashSet::default(),
        }
    }

    /// Of `frames`, which are innermost first, those that are inlined.
    pub fn inlined(&self, frames: impl Iterator<Item = i64>) -> impl Iterator<Item = i64> {
        let mut is_complete = false;
        frames.take(self.max_depth).take_while(move |frame| {
            !std::mem::replace(&mut is_complete, self.recursive.contains(frame))
        })
    }

    /// The same, but outermost first, and after noting any recursion among `frames`.
    pub fn choose(&mut self, frames: impl Iterator<Item = i64>) -> Vec<i64> {
        let frames: Vec<_> = frames.take(self.max_depth).collect();
        for (index, &frame) in frames.iter().enumerate() {
            if frames[..index].iter().filter(|&&inner| inner == frame).count() + 1 >= RECURSIVE {
                self.recursive.insert(frame);
            }
        }
        let mut inlined: Vec<_> = self.inlined(frames.into_iter()).collect();
        inlined.reverse();
        self.deepest = self.deepest.max(inlined.len());
        inlined
    }

    /// Notes that the target of a jump is being built within `frames`. The two innermost of those count
    /// as part of the target, because it is normal for a small word to be copied into each caller.
    pub fn count_copy(&mut self, at: impl Hash, frames: impl Iterator<Item = i64>) {
        self.copies += 1;
        self.targets.insert(fingerprint(at, frames.take(2)));
    }

    /// Whether inlining has made far more code than the program has, and could be less deep. That
    /// happens when words call each other from several places, many levels down.
    pub fn has_too_many_copies(&self) -> bool {
        self.copies > FEW_COPIES.max(MAX_AVERAGE_COPIES * self.targets.len())
            && self.max_depth > LAST_DEPTH
    }

    /// A fresh start, with a third of the depth that was reached.
    pub fn shortened(&self) -> Self {
        let max_depth = LAST_DEPTH.max(self.deepest / 3);
        Self { max_depth, recursive: self.recursive.clone(), ..Self::new() }
    }
}

/// A hash of a position and some frames, for tables in which a rare collision does no harm.
pub fn fingerprint(at: impl Hash, frames: impl Iterator<Item = i64>) -> u64 {
    let mut hasher = FxHasher::default();
    at.hash(&mut hasher);
    frames.for_each(|frame| hasher.write_i64(frame));
    hasher.finish()
}

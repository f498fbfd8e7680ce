//! Which cells near the top of each stack are [handles](crate::fast::handles).

/// How deep in a stack a handle may sink while blocks run.
pub const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The cell is the integer.
    Small,
    /// The only handle of its integer, so arithmetic may take that integer and reuse its memory.
    Own,
    /// A handle that has been copied.
    Shared,
}

impl Kind {
    const BITS: usize = 2;
    const MASK: u64 = 3;

    /// The kind in the lowest bits.
    #[inline(always)]
    pub fn of(bits: u64) -> Self {
        match bits & Self::MASK {
            0 => Self::Small,
            1 => Self::Own,
            _ => Self::Shared,
        }
    }
}

/// For the data and the velocity stack, the kind of each cell, with the top's in the lowest bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kinds([u64; 2]);

impl Kinds {
    pub fn get(self, stack: usize, depth: usize) -> Kind {
        Kind::of(self.0[stack] >> (Kind::BITS * depth))
    }

    pub fn set(&mut self, stack: usize, depth: usize, kind: Kind) {
        let shift = Kind::BITS * depth;
        self.0[stack] = self.0[stack] & !(Kind::MASK << shift) | (kind as u64) << shift;
    }

    pub fn push(&mut self, stack: usize, kind: Kind) {
        self.0[stack] = self.0[stack] << Kind::BITS | kind as u64;
    }

    pub fn pop(&mut self, stack: usize) -> Kind {
        let kind = self.get(stack, 0);
        self.0[stack] >>= Kind::BITS;
        kind
    }

    /// Whether every handle will still be within [`MAX_DEPTH`] after one more command.
    pub fn has_room(self) -> bool {
        self.0.iter().all(|bits| bits >> (Kind::BITS * MAX_DEPTH) == 0)
    }

    /// The depths of the handles in a stack, deepest first.
    pub fn handles(self, stack: usize) -> impl Iterator<Item = usize> {
        let used = (u64::BITS - self.0[stack].leading_zeros()) as usize;
        let depths = (0..used.div_ceil(Kind::BITS)).rev();
        depths.filter(move |&depth| self.get(stack, depth) != Kind::Small)
    }
}

//! Values, and the arena of cells that quotes are made of.
//!
//! A quote is a linked list. Its value is the index of its first cell, and the empty quote is 0.
//! Cells never change, so tails are shared, and a cell made at run time refers only to older ones.
//! The garbage collector relies on that.

mod copy;
mod show;
pub mod walk;

/// A value's kind. These are plain integers because native code handles them too.
pub const NUMBER: i64 = 0;
/// A number that is shown as a character.
pub const CHARACTER: i64 = 1;
pub const QUOTE: i64 = 2;

/// Cell 0 is in no quote. Its payload is the first free cell, where native code can reach it.
pub const FREE: usize = 0;
/// After it come the variables, then the immediate operators by their letter's code.
pub const VARIABLES: usize = 1;
pub const OPERATORS: usize = VARIABLES + 128;
pub const RESERVED: usize = OPERATORS + 128;

pub const KIND_MASK: i64 = 3;
pub const TAIL_SHIFT: u32 = 2;
/// A tail has 30 bits.
pub const MAX_CELLS: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    /// The integer, or the quote.
    pub payload: i64,
    pub kind: i64,
}

impl Value {
    pub fn number(payload: i64) -> Self {
        Self { payload, kind: NUMBER }
    }

    pub fn flag(truth: bool) -> Self {
        Self::number(-i64::from(truth))
    }

    pub fn quote(first: usize) -> Self {
        Self { payload: first as i64, kind: QUOTE }
    }

    #[inline(always)]
    pub fn as_quote(self) -> Option<usize> {
        (self.kind == QUOTE).then_some(self.payload as usize)
    }
}

/// The value in two cells of a stack.
pub fn value_of(&[payload, kind]: &[i64; 2]) -> Value {
    Value { payload, kind }
}

pub fn character(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

/// One element of a quote.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub head: Value,
    pub tail: usize,
    /// The element's offset in the sources; 0 if it was made at run time.
    pub origin: u32,
}

#[derive(Clone, Debug)]
pub struct Arena {
    /// For each cell the head's payload, then a link: origin, tail and the head's kind, high to low.
    pub cells: Vec<[i64; 2]>,
    /// Cells below this one are source text, and are never collected.
    pub fixed: usize,
    /// Cells below this one stay where they are, live or not, because compiled code has the indices
    /// of some of them.
    pub pinned: std::cell::Cell<usize>,
    /// The bytes of program memory counted for the other cells.
    pub claimed: usize,
    /// The fewest free cells that a collection leaves.
    pub headroom: usize,
    /// One bit for each letter whose operator has been defined, and defined again.
    pub defined: u128,
    pub redefined: u128,
}

impl Arena {
    pub fn new() -> Self {
        let mut cells = vec![[0; 2]; RESERVED];
        cells[FREE] = [RESERVED as i64, 0];
        Self {
            cells,
            fixed: RESERVED,
            pinned: 0.into(),
            claimed: 0,
            headroom: 8,
            defined: 0,
            redefined: 0,
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell {
        let [payload, link] = self.cells[index];
        Cell {
            head: Value { payload, kind: link & KIND_MASK },
            tail: (link as u32 >> TAIL_SHIFT) as usize,
            origin: (link >> 32) as u32,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, Cell { head, tail, origin }: Cell) {
        self.cells[index] =
            [head.payload, i64::from(origin) << 32 | (tail as i64) << TAIL_SHIFT | head.kind];
    }

    /// Sets a variable or an immediate operator.
    pub fn assign(&mut self, index: usize, head: Value) {
        self.set(index, Cell { head, tail: 0, origin: 0 });
    }

    #[inline(always)]
    pub fn used(&self) -> usize {
        self.cells[FREE][0] as usize
    }

    #[inline(always)]
    pub fn set_used(&mut self, used: usize) {
        self.cells[FREE] = [used as i64, 0];
    }

    #[inline(always)]
    pub fn has_room(&self, count: usize) -> bool {
        count <= self.cells.len() - self.used()
    }

    /// Takes `count` cells, for which there must be room, and returns the first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> usize {
        self.set_used(self.used() + count);
        self.used() - count
    }

    pub fn elements(&self, mut quote: usize) -> impl Iterator<Item = Cell> + Clone {
        std::iter::from_fn(move || {
            let cell = (quote != 0).then(|| self.get(quote))?;
            quote = cell.tail;
            Some(cell)
        })
    }

    /// Makes the letter `code` run `quote`.
    pub fn define(&mut self, code: i64, quote: usize) {
        self.redefined |= self.defined & 1 << code;
        self.defined |= 1 << code;
        self.assign(OPERATORS + code as usize, Value::quote(quote));
    }

    /// The quote that the letter `code` runs.
    #[inline(always)]
    pub fn operator(&self, code: i64) -> Option<usize> {
        self.get(OPERATORS + code as usize).head.as_quote()
    }
}

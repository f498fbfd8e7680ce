//! What the stepper has seen, so that native code can be made for what really happens.
//!
//! Native code checks every guess, so entries may collide.

const BUCKETS: usize = 512;

#[derive(Clone, Debug)]
pub struct Observed {
    /// The last few quotes that a cell ran, each plus one.
    callees: Box<[[u32; 4]; BUCKETS]>,
    /// Whether an overloaded operator has ever taken a quote.
    quotes: Box<[bool; 8 * BUCKETS]>,
    /// One bit for each letter whose operator was defined more than once.
    redefined: u128,
}

/// A cell of the prelude runs other quotes for each of its callers.
#[inline(always)]
fn bucket(cell: usize, site: u32) -> usize {
    (cell + 31 * site as usize) % BUCKETS
}

impl Observed {
    pub fn new() -> Self {
        Self {
            callees: Box::new([[0; 4]; BUCKETS]),
            quotes: Box::new([false; 8 * BUCKETS]),
            redefined: 0,
        }
    }

    #[inline(always)]
    pub fn call(&mut self, cell: usize, site: u32, quote: usize) {
        let (callees, quote) = (&mut self.callees[bucket(cell, site)], quote as u32 + 1);
        if !callees.contains(&quote) {
            *callees = [quote, callees[0], callees[1], callees[2]];
        }
    }

    #[inline(always)]
    pub fn quote(&mut self, cell: usize) {
        self.quotes[cell % self.quotes.len()] = true;
    }

    pub fn callees(&self, cell: usize, site: u32) -> impl Iterator<Item = usize> + use<> {
        self.callees[bucket(cell, site)]
            .into_iter()
            .filter_map(|quote| (quote as usize).checked_sub(1))
    }

    pub fn took_quote(&self, cell: usize) -> bool {
        self.quotes[cell % self.quotes.len()]
    }

    pub fn is_redefined(&self, letter: i64) -> bool {
        self.redefined >> letter & 1 == 1
    }

    pub fn redefine(&mut self, letter: i64) {
        self.redefined |= 1 << letter;
    }
}

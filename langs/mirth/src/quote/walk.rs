//! Writing and comparing quotes.
//!
//! Quotes share their parts, so a small one can stand for more elements than could ever be visited.
//! Both walks therefore stop after a fixed amount of work, and go on in the next run. Both also
//! remember the inner quotes that need no second visit.

use std::collections::HashSet;

use esorun_common::engine::{Fault, Run, Tracer};

use super::Arena;

/// The most cells that are visited in one run.
const CELLS_PER_RUN: usize = 1 << 16;
/// Inner quotes that a walk remembers, and how many it enters before it starts to.
const MAX_REMEMBERED: usize = 1 << 16;
const ENTERED_BEFORE_REMEMBERING: usize = 64;

/// A `,` in progress.
#[derive(Clone, Debug, Default)]
pub struct WriteInProgress {
    next: usize,
    /// The cells whose inner quotes are being written, outermost first.
    entered: Vec<u32>,
    /// How many of `entered` have written a character.
    non_empty: usize,
    /// Inner quotes that hold no character at any depth.
    empty: HashSet<usize>,
}

impl WriteInProgress {
    pub fn new(quote: usize) -> Self {
        Self { next: quote, ..Self::default() }
    }

    /// Writes some more, and returns whether that was all.
    pub fn resume(
        &mut self,
        arena: &Arena,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<bool, Fault> {
        for _ in 0..CELLS_PER_RUN {
            run.charge(1);
            if self.next == 0 {
                let Some(owner) = self.entered.pop() else { return Ok(true) };
                let cell = arena.get(owner as usize);
                if self.non_empty <= self.entered.len() && self.empty.len() < MAX_REMEMBERED {
                    self.empty.insert(cell.head.payload as usize);
                }
                self.next = cell.tail;
                self.non_empty = self.non_empty.min(self.entered.len());
                continue;
            }
            let cell = arena.get(self.next);
            tracer.data([cell.origin]);
            match cell.head.as_quote() {
                None => {
                    run.write_character(cell.head.payload)?;
                    self.next = cell.tail;
                    self.non_empty = self.entered.len();
                }
                Some(inner) if self.empty.contains(&inner) => self.next = cell.tail,
                Some(inner) => self.entered.push(std::mem::replace(&mut self.next, inner) as u32),
            }
        }
        Ok(false)
    }
}

/// A `=` on two quotes in progress.
#[derive(Clone, Debug, Default)]
pub struct ComparisonInProgress {
    next: (usize, usize),
    /// What is left of the outer quotes.
    rests: Vec<(u32, u32)>,
    /// The pairs of inner quotes that were entered. They need no second visit: had they differed,
    /// the walk would be over.
    met: HashSet<(usize, usize)>,
    entries: usize,
}

impl ComparisonInProgress {
    pub fn new(a: usize, b: usize) -> Self {
        Self { next: (a, b), ..Self::default() }
    }

    /// Compares some more, and returns whether the quotes are equal once that is known. The cells that
    /// it visits are added to `work`.
    #[inline]
    pub fn resume(
        &mut self,
        arena: &Arena,
        work: &mut usize,
        tracer: &mut impl Tracer,
    ) -> Option<bool> {
        for _ in 0..CELLS_PER_RUN {
            *work += 1;
            let (a, b) = match self.next {
                (a, b) if a == b => {
                    let Some((a, b)) = self.rests.pop() else { return Some(true) };
                    self.next = (a as usize, b as usize);
                    continue;
                }
                (0, _) | (_, 0) => return Some(false),
                (a, b) => (arena.get(a), arena.get(b)),
            };
            tracer.data([a.origin, b.origin]);
            self.next = (a.tail, b.tail);
            match (a.head.as_quote(), b.head.as_quote()) {
                (None, None) if a.head.payload == b.head.payload => {}
                (Some(x), Some(y)) if self.met.contains(&(x, y)) => {}
                (Some(x), Some(y)) => {
                    self.entries += 1;
                    if (ENTERED_BEFORE_REMEMBERING..MAX_REMEMBERED).contains(&self.entries) {
                        self.met.insert((x, y));
                    }
                    self.rests.push((a.tail as u32, b.tail as u32));
                    self.next = (x, y);
                }
                _ => return Some(false),
            }
        }
        None
    }
}

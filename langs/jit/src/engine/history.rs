//! What the engine has done when. Only the [dump](crate::dump) reads this.

use crate::backend::native::Compiled;

/// Later events are not kept, so that an endless run does not fill the memory.
const MAX_EVENTS: usize = 1000;

#[derive(Debug)]
pub enum Event {
    /// The stepper has handed over for the first time.
    Started,
    /// A region was made. It includes the blocks of `old_regions`, which are gone.
    Compiled { made: Compiled, old_regions: Vec<usize> },
    /// The host runs no native code.
    CannotCompile,
    /// The compile budget ran out, so the stepper runs alone for a while.
    BudgetSpent,
    /// All blocks were dropped, because the guest's epoch changed.
    Invalidated,
    /// All blocks were dropped, because they had become too many.
    Overgrown,
}

#[derive(Debug, Default)]
pub struct History {
    /// Each with the program's step count at the time.
    pub events: Vec<(u64, Event)>,
    pub interpreted_steps: u64,
}

impl History {
    pub fn note(&mut self, step: u64, event: Event) {
        if !self.is_full() {
            self.events.push((step, event));
        }
    }

    pub fn is_full(&self) -> bool {
        self.events.len() == MAX_EVENTS
    }
}

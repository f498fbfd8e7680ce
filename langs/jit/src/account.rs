//! What this crate's work costs, and how much of it a program has paid for.
//!
//! There is no clock here, so every time is an estimate, in nanoseconds. A program pays with a small
//! share of the time that the stepper would have taken, and with most of what blocks have saved. So
//! however badly the work turns out, the program is not much slower than on the stepper alone.

/// The costs.
pub mod cost {
    /// Handing the machine from the stepper to blocks, and back.
    pub const VISIT: f64 = 70.0;
    /// Entering or leaving a region.
    pub const CROSSING: f64 = 25.0;
    /// Interpreting one unit of a block's size.
    pub const INTERPRETED_UNIT: f64 = 2.0;
    /// Building a block, and describing each of its operations.
    pub const BLOCK: f64 = 2000.0;
    pub const OPERATION: f64 = 25.0;
    /// Making an edge.
    pub const EDGE: f64 = 1000.0;
    /// Compiling at all, and each unit of the blocks' size.
    pub const COMPILATION: f64 = 500_000.0;
    pub const COMPILED_UNIT: f64 = 7000.0;
}

/// How long the stepper runs alone at first, and at least after a visit that did not pay.
const WARM_UP: f64 = 1_000_000.0;
const REST: f64 = 100_000.0;
/// What may be spent before any of it has been paid.
const ADVANCE: f64 = 2_000_000.0;
/// The share of the stepper's time that may be spent, and the part of what was saved.
const SHARE: f64 = 1.0 / 16.0;
const SAVED_SHARE: f64 = 0.9;
/// The share of the time so far that compiling may borrow. Without it, a large program that the
/// interpreter does not speed up would wait sixteen times as long as compiling it takes.
const CREDIT: f64 = 0.3;
/// The most that a series of visits may lose before the stepper is left alone for a while.
const MAX_GOODWILL: f64 = 20_000.0;
/// The funds that are worth starting to build with again.
const WORKING_FUNDS: f64 = 300_000.0;

#[derive(Debug)]
pub struct Account {
    /// What may be spent on building and compiling.
    funds: f64,
    /// What the latest visits have saved. When they lose it all, the stepper rests from them.
    goodwill: f64,
    /// How long the stepper must yet run before the next visit.
    wait: f64,
    /// What compiling may take beyond the funds.
    credit: f64,
    /// The time that the stepper has run instead of blocks, since the last compilation.
    pub rested: f64,
}

impl Account {
    pub fn new() -> Self {
        Self { funds: ADVANCE, goodwill: MAX_GOODWILL, wait: WARM_UP, credit: 0.0, rested: 0.0 }
    }

    /// How long the stepper must yet run alone.
    pub fn wait(&self) -> f64 {
        self.wait
    }

    pub fn stepped(&mut self, time: f64) {
        self.rested += time.min(self.wait);
        self.wait = (self.wait - time).max(0.0);
        self.credit += CREDIT * time;
        self.funds += SHARE * time;
        // Half of the share is kept for compiling, even if every visit loses.
        self.goodwill = MAX_GOODWILL.min(self.goodwill + SHARE / 2.0 * time);
    }

    /// Blocks took `cost` for steps that would have taken the stepper `worth`.
    pub fn ran(&mut self, worth: f64, cost: f64) {
        let saved = worth - cost;
        self.credit += CREDIT * worth;
        self.funds += SHARE * worth + saved.min(SAVED_SHARE * saved);
        self.goodwill = MAX_GOODWILL.min(self.goodwill + saved);
        if self.goodwill < 0.0 {
            self.wait = REST.max(-self.goodwill / (SHARE / 2.0));
        }
    }

    pub fn can_build(&self) -> bool {
        self.funds > 0.0
    }

    pub fn can_compile(&self, cost: f64) -> bool {
        self.funds + self.credit >= cost
    }

    /// Compiling is paid from the funds as far as they go, but leaves some to build with. The rest
    /// uses up credit.
    pub fn compiled(&mut self, cost: f64) {
        let paid = cost.min(self.funds - WORKING_FUNDS);
        self.funds -= paid;
        self.credit -= cost - paid;
        self.rested = 0.0;
    }

    pub fn spend(&mut self, cost: f64) {
        self.funds -= cost;
    }

    /// Leaves the stepper alone until there are funds again.
    pub fn save_up(&mut self) {
        self.wait = self.wait.max((WORKING_FUNDS - self.funds) / SHARE);
    }
}

//! What this crate's work costs, and how much of it a program has paid for.
//!
//! There is no clock here, so every time is an estimate, in nanoseconds. The **funds** grow by a small
//! share of the time that the stepper would have taken, and by most of what blocks have saved. Work
//! that never pays therefore makes a long run only a few percent slower.
//!
//! On funds alone, a large program would wait 25 times as long as it takes to build and compile. So
//! those two may also use **credit**, which grows faster, but only for as long as loans pay off.

/// The costs.
pub mod cost {
    /// Handing the machine from the stepper to blocks, and back.
    pub const VISIT: f64 = 50.0;
    /// Entering or leaving a region.
    pub const TRANSITION: f64 = 20.0;
    /// Interpreting one unit of a block's size.
    pub const INTERPRETED_UNIT: f64 = 2.0;
    /// Building a block, describing each of its operations, and each unit of its size.
    pub const BLOCK: f64 = 2000.0;
    pub const OPERATION: f64 = 35.0;
    pub const BUILT_UNIT: f64 = 150.0;
    /// Making an edge.
    pub const EDGE: f64 = 2000.0;
    /// Compiling at all, each block, and each unit of a block's size.
    pub const COMPILATION: f64 = 400_000.0;
    pub const COMPILED_BLOCK: f64 = 25_000.0;
    pub const COMPILED_UNIT: f64 = 3000.0;
}

/// How long the stepper runs alone at first.
const WARM_UP: f64 = 1_000_000.0;
/// What may be spent before any of it has been paid.
const ADVANCE: f64 = 2_000_000.0;
/// The share of the stepper's time that may be spent, and the part of what was saved.
const SHARE: f64 = 0.04;
const SAVED_SHARE: f64 = 0.9;
/// The least funds that are worth starting again with.
const WORKING_FUNDS: f64 = 300_000.0;
/// The share of the stepper's time by which credit grows at first.
const CREDIT: f64 = 0.5;
/// The most that a series of short visits may lose, and how long the stepper then runs alone.
const MAX_GOODWILL: f64 = 5000.0;
const REST: f64 = 400_000.0;

#[derive(Debug)]
pub struct Account {
    /// What may be spent on interpreting, building and compiling.
    funds: f64,
    /// What building and compiling may take beyond the funds.
    credit: f64,
    /// The share by which that grows. It halves when blocks are dropped, and with each compilation
    /// on credit before the last has paid for itself.
    credit_rate: f64,
    /// What blocks must yet save for that last one to have paid.
    debt: f64,
    /// How far the latest visits were worth coming for.
    goodwill: f64,
    /// How long the stepper must yet run before the next visit.
    pub wait: f64,
    /// The time that the stepper has run instead of blocks, since the last compilation.
    pub rested: f64,
}

impl Account {
    pub fn new() -> Self {
        Self {
            funds: ADVANCE,
            credit: 0.0,
            credit_rate: CREDIT,
            debt: 0.0,
            goodwill: MAX_GOODWILL,
            wait: WARM_UP,
            rested: 0.0,
        }
    }

    fn earn(&mut self, worth: f64) {
        self.funds += SHARE * worth;
        self.credit += self.credit_rate * worth;
    }

    /// The stepper has run for `time`.
    pub fn stepped(&mut self, time: f64) {
        let waited = time.min(self.wait);
        self.wait -= waited;
        self.rested += waited;
        self.earn(time);
    }

    /// Blocks took `cost` for steps that would have taken the stepper `worth`.
    pub fn ran(&mut self, worth: f64, cost: f64) {
        let saved = worth - cost;
        self.debt -= saved.max(0.0);
        self.funds += saved.min(SAVED_SHARE * saved);
        self.earn(worth);
    }

    /// A visit has ended, whose steps would have taken the stepper `worth`.
    pub fn visited(&mut self, worth: f64) {
        let overhead = cost::VISIT + 2.0 * cost::TRANSITION;
        self.goodwill = MAX_GOODWILL.min(self.goodwill + worth - overhead);
        if self.goodwill < 0.0 {
            self.goodwill = MAX_GOODWILL;
            self.wait = REST;
        }
        if !self.has_funds() {
            // Long turns need few entry points, so they grow as the program goes on.
            let wanted = WORKING_FUNDS.max(self.credit / 50.0);
            self.wait = self.wait.max((wanted - self.funds) / SHARE);
        }
    }

    pub fn has_funds(&self) -> bool {
        self.funds > 0.0
    }

    pub fn spend(&mut self, cost: f64) {
        self.funds -= cost;
    }

    /// Building is paid with credit as far as that goes.
    pub fn built(&mut self, cost: f64) {
        let borrowed = cost.min(self.credit);
        self.credit -= borrowed;
        self.funds -= cost - borrowed;
    }

    /// All blocks were dropped.
    pub fn wasted(&mut self) {
        self.credit_rate /= 2.0;
    }

    pub fn can_pay(&self, cost: f64) -> bool {
        self.funds >= cost
    }

    pub fn can_borrow(&self, cost: f64) -> bool {
        self.funds + self.credit >= cost
    }

    /// Compiling is paid from the funds as far as they go, but leaves enough to go on with.
    pub fn compiled(&mut self, cost: f64) {
        let paid = cost.min(self.funds - WORKING_FUNDS);
        self.funds -= paid;
        if paid < cost {
            self.credit_rate = if self.debt > 0.0 { self.credit_rate / 2.0 } else { CREDIT };
            self.debt = cost - paid;
            self.credit = (self.credit - self.debt).max(0.0);
        }
        self.rested = 0.0;
    }
}

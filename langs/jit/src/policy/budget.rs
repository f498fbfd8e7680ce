//! The compile budget: how much time may go into building and compiling. All times are in nanoseconds.
//!
//! The budget grows by a share of the time that the stepper needs for the steps that are not native,
//! and by all the time that native code has saved. The share starts high, so that a large program does
//! not wait long for native code. It halves whenever work turns out to have been in vain.
//!
//! The interpreter is left out of the sum. At worst it is about as fast as the stepper.

/// How long the stepper runs alone at first. Most programs end sooner, and so pay nothing.
const WARM_UP: f64 = 1_000_000.0;
/// What may be spent before any of it has been earned. It is enough to compile one small loop.
const INITIAL_BALANCE: f64 = 2_000_000.0;
/// The bounds of the share. A run that gains nothing is slower than the stepper by that much.
const MAX_SHARE: f64 = 1.0;
const MIN_SHARE: f64 = 0.04;

#[derive(Debug)]
pub struct CompileBudget {
    balance: f64,
    share: f64,
    /// What native code must yet save for the latest compilation to have paid for itself.
    unpaid: f64,
    /// How long the stepper must yet run alone.
    wait: f64,
}

impl CompileBudget {
    pub fn new() -> Self {
        Self { balance: INITIAL_BALANCE, share: MAX_SHARE, unpaid: 0.0, wait: WARM_UP }
    }

    pub fn wait(&self) -> f64 {
        self.wait
    }

    pub fn can_pay(&self, cost: f64) -> bool {
        self.balance >= cost
    }

    pub fn is_spent(&self) -> bool {
        self.balance < 0.0
    }

    pub fn spend(&mut self, cost: f64) {
        self.balance -= cost;
    }

    /// The stepper has run for `time`, or the interpreter has taken steps that are worth that much.
    pub fn earn(&mut self, time: f64) {
        self.wait = (self.wait - time).max(0.0);
        self.balance += self.share * time;
    }

    /// Native code has saved this much. It is negative if getting in and out took more than was saved.
    pub fn save(&mut self, time: f64) {
        let was_spent = self.is_spent();
        self.balance += time;
        self.unpaid -= time;
        // This is a loop with a side exit every few steps, which the stepper runs faster by itself.
        if self.is_spent() && !was_spent {
            self.back_off();
        }
    }

    /// Lets the stepper run alone until the budget is back where it began. Starting sooner would run
    /// out again at once, and each start makes another entry point to build.
    pub fn refill(&mut self) {
        self.wait = (INITIAL_BALANCE - self.balance) / self.share;
    }

    /// Pays for a compilation. If the one before has not paid for itself, the program is probably a
    /// series of loops that each end too soon, so the next must wait longer.
    pub fn compiled(&mut self, cost: f64) {
        if self.unpaid > 0.0 {
            self.back_off();
        } else {
            self.share = MAX_SHARE;
        }
        self.spend(cost);
        self.unpaid = cost;
    }

    /// Work has been in vain.
    pub fn back_off(&mut self) {
        self.share = MIN_SHARE.max(self.share / 2.0);
    }
}

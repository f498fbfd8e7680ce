//! The compile budget: one account for all the time that this crate costs and saves. All times are in
//! nanoseconds.
//!
//! The account compares the run with one in which the stepper takes every step. Whatever takes longer
//! than that is paid from it: building, compiling, and blocks that are slower than the stepper. Whatever
//! takes less is paid in. To get started, the account is also granted a share of the stepper's time.
//! Once it is spent, the stepper runs alone until there is enough again.
//!
//! So a run can be slower than the stepper by the grants, and by no more.

const MILLISECOND: f64 = 1_000_000.0;

/// How long the stepper runs alone at first. Most programs end sooner, and so pay nothing.
const WARM_UP: f64 = MILLISECOND;
/// What is granted before the first step. It is enough to compile one small loop.
const FIRST_GRANT: f64 = 2.0 * MILLISECOND;
/// The balance that blocks start again with. With less they would soon stop again, and each start makes
/// another entry point to build.
const RESTART: f64 = MILLISECOND;

/// The share of the stepper's time that is granted, once the stepper would have run for `stepper_time`.
fn share(stepper_time: f64) -> f64 {
    if stepper_time < 16.0 * MILLISECOND {
        // Nobody notices what so short a run loses, and this is enough for most programs.
        1.0
    } else if stepper_time < 1000.0 * MILLISECOND {
        // A large program saves nothing until most of its blocks are built.
        0.15
    } else {
        0.04
    }
}

#[derive(Debug)]
pub struct CompileBudget {
    balance: f64,
    /// The time that the stepper would have needed for all the steps so far.
    stepper_time: f64,
    /// All grants together. The balance is never higher, so that a part of the program which loses time
    /// cannot use up what an earlier part has saved.
    granted: f64,
    /// The cost of the latest compilation, if it could not be paid.
    wanted: f64,
    /// The balance at which blocks may run again. It is `None` while they may run.
    awaited: Option<f64>,
}

impl CompileBudget {
    pub fn new() -> Self {
        Self {
            balance: FIRST_GRANT,
            stepper_time: 0.0,
            granted: FIRST_GRANT,
            wanted: 0.0,
            awaited: Some(FIRST_GRANT + WARM_UP),
        }
    }

    /// Steps that would have taken the stepper `stepper_time` have been taken in `time`.
    pub fn note_steps(&mut self, stepper_time: f64, time: f64) {
        let grant = share(self.stepper_time + stepper_time) * stepper_time;
        self.stepper_time += stepper_time;
        self.granted += grant;
        self.balance = self.granted.min(self.balance + grant + (stepper_time - time));
        self.awaited = self.awaited.filter(|&awaited| self.balance < awaited);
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

    /// Pays for a compilation if it can, and otherwise starts to save up for it.
    pub fn pay_or_save_up(&mut self, cost: f64) -> bool {
        let is_paid = self.can_pay(cost);
        self.wanted = if is_paid { 0.0 } else { cost };
        if is_paid {
            self.spend(cost);
        }
        is_paid
    }

    pub fn is_saving_up(&self) -> bool {
        !self.can_pay(self.wanted)
    }

    /// Lets the stepper run alone until there is enough to start again, and to pay for the compilation
    /// that is wanted. Where interpreting loses time, there is no other way to save up for that.
    pub fn leave_to_stepper(&mut self) {
        self.awaited = Some(RESTART + self.wanted);
    }

    /// About how long the stepper must yet run alone.
    pub fn wait(&self) -> f64 {
        self.awaited.map_or(0.0, |awaited| (awaited - self.balance) / share(self.stepper_time))
    }
}

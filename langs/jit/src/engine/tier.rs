//! Taking turns with the stepper.

use std::hash::Hash;

use esorun_common::engine::{Fault, Run};
use esorun_common::{Jit, Outcome};

use super::Engine;
use crate::Guest;
use crate::policy::account::Account;

/// About how many nanoseconds a run may take outside native code. The host sizes its budgets for
/// native speed, and would wait too long for the rest.
const SLICE: f64 = 16_000_000.0;
/// With less budget than this, as under a debugger, the stepper runs alone.
const SMALL_BUDGET: u64 = 1000;
/// The steps that the stepper takes when blocks cannot start where it is.
const RETRY: u64 = 100;

/// A machine's blocks and native code, and the account that pays for them. A copy starts without.
pub struct Tier<At> {
    mode: Jit,
    account: Account,
    /// Made on the first visit.
    engine: Option<Box<Engine<At>>>,
}

impl<At> Tier<At> {
    /// A tier with no blocks.
    pub fn new(mode: Jit) -> Self {
        Self { mode, account: Account::new(), engine: None }
    }
}

impl<At> Clone for Tier<At> {
    fn clone(&self) -> Self {
        Self::new(self.mode)
    }
}

impl<At> std::fmt::Debug for Tier<At> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tier").field("mode", &self.mode).finish_non_exhaustive()
    }
}

/// Runs `guest` as its stepper would, but with blocks and native code for what is hot.
pub fn advance<G: Guest>(guest: &mut G, run: &mut Run<'_>) -> Result<Outcome, Fault> {
    if guest.tier().mode == Jit::Never {
        return guest.step(run);
    }
    // The guest is borrowed whole while its tier works on it, so that is moved out meanwhile.
    let mut tier = std::mem::replace(guest.tier(), Tier::new(Jit::Never));
    let outcome = tier.take_turns(guest, run);
    *guest.tier() = tier;
    outcome
}

impl<At: Copy + Eq + Hash> Tier<At> {
    fn take_turns<G: Guest<At = At>>(
        &mut self,
        guest: &mut G,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Fault> {
        let is_eager = self.mode == Jit::AtOnce;
        let mut time_left = SLICE;
        loop {
            let mut steps = SMALL_BUDGET;
            if is_eager || (self.account.wait == 0.0 && run.left >= SMALL_BUDGET) {
                let engine =
                    self.engine.get_or_insert_with(|| Box::new(Engine::new(guest, is_eager)));
                let visit = engine.visit(guest, run, &mut self.account, time_left);
                time_left -= visit.time;
                steps = visit.stepper_steps.unwrap_or(RETRY);
            }
            if !is_eager {
                steps = steps.max((self.account.wait.min(SLICE) / G::STEP_TIME).ceil() as u64);
            }

            let budget = run.left;
            let outcome = run.within(steps, |run| guest.step(run))?;
            let time = (budget - run.left) as f64 * G::STEP_TIME;
            self.account.stepped(time);
            time_left -= time;
            if outcome != Outcome::Paused || run.left == 0 || time_left <= 0.0 {
                return Ok(outcome);
            }
        }
    }
}

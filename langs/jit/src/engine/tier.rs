//! Taking turns with the stepper.

use std::hash::Hash;

use esorun_common::engine::{Fault, Run};
use esorun_common::{Jit, Outcome};

use super::dispatch::Dispatch;
use super::{Engine, SHORT_RUN, run_stepper};
use crate::Guest;
use crate::policy::budget::CompileBudget;

/// About how many nanoseconds a run may take outside native code. The host grants as many steps as
/// native code can take in a moment, and would wait too long if they were all interpreted.
const SLICE: f64 = 16_000_000.0;

/// A machine's blocks and native code, and the budget that pays for them. A copy starts without.
pub struct Tier<At> {
    mode: Jit,
    budget: CompileBudget,
    /// Made when the stepper first hands over.
    pub(crate) engine: Option<Box<Engine<At>>>,
}

impl<At> Tier<At> {
    /// A tier with no blocks.
    pub fn new(mode: Jit) -> Self {
        Self { mode, budget: CompileBudget::new(), engine: None }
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

/// Runs `guest` as its stepper would, but with blocks and native code for what is hot. `tier_of` gives
/// the field in which the guest keeps its tier.
pub fn advance<G: Guest>(
    guest: &mut G,
    tier_of: impl Fn(&mut G) -> &mut Tier<G::At>,
    run: &mut Run<'_>,
) -> Result<Outcome, Fault> {
    if tier_of(guest).mode == Jit::Never {
        return guest.step(run);
    }
    // The guest is borrowed whole while its tier works on it, so the tier is moved out meanwhile.
    let mut tier = std::mem::replace(tier_of(guest), Tier::new(Jit::Never));
    let outcome = tier.take_turns(guest, run);
    *tier_of(guest) = tier;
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
            let is_stepper_alone = self.budget.wait() > 0.0 || run.left < SHORT_RUN;
            let (outcome, time) = if is_eager || !is_stepper_alone {
                let engine =
                    self.engine.get_or_insert_with(|| Box::new(Engine::new(guest, run, is_eager)));
                Dispatch::new(engine, guest, run, &mut self.budget, time_left).run()?
            } else {
                let turn = self.budget.wait().clamp(SHORT_RUN as f64 * G::STEP_TIME, SLICE);
                let steps_before = run.steps();
                let ended = run_stepper(guest, run, (turn / G::STEP_TIME) as u64)?;
                // The extra work of slow steps earns nothing, since compiling would not shorten it.
                let time = (run.steps() - steps_before) as f64 * G::STEP_TIME;
                self.budget.note_steps(time, time);
                ended
            };
            time_left -= time;
            if outcome != Outcome::Paused || run.left == 0 || time_left <= 0.0 {
                return Ok(outcome);
            }
        }
    }
}

//! Going from block to block: natively where there is code for that, and else by interpreting.

use std::mem::take;

use esorun_common::Outcome;
use esorun_common::engine::{Fault, Run};

use super::history::Event;
use super::{Engine, SHORT_RUN, run_stepper, step_count};
use crate::Guest;
use crate::backend::interpret::{Bounds, Cause, Halt};
use crate::backend::native::Exit;
use crate::builder::whole_block::build;
use crate::ir::block::{BlockId, Body, Reason};
use crate::policy::budget::CompileBudget;
use crate::policy::cost;

/// The cases that a guess may have before it is given up.
const MAX_GUESSED_CASES: usize = 2;
/// A guard fails often if it fails twice within about this many runs of its block.
const OFTEN: u64 = 100;

/// Runs blocks for a while, and lets the stepper take its few steps at each side exit.
pub struct Dispatch<'a, 'io, G: Guest> {
    engine: &'a mut Engine<G::At>,
    guest: &'a mut G,
    run: &'a mut Run<'io>,
    budget: &'a mut CompileBudget,
    /// The time that it has taken outside native code, and may take.
    time: f64,
    max_time: f64,
    unreported: Unreported,
}

/// What blocks have done since the budget was last updated.
#[derive(Default)]
struct Unreported {
    interpreted_steps: u64,
    native_steps: u64,
    /// The time that went into interpreting.
    interpreting: f64,
    /// The time that went into entering native code, and into side exits.
    overhead: f64,
}

impl Unreported {
    fn time(&self) -> f64 {
        self.interpreting + self.overhead
    }
}

impl<'a, 'io, G: Guest> Dispatch<'a, 'io, G> {
    pub fn new(
        engine: &'a mut Engine<G::At>,
        guest: &'a mut G,
        run: &'a mut Run<'io>,
        budget: &'a mut CompileBudget,
        max_time: f64,
    ) -> Self {
        Self { engine, guest, run, budget, time: 0.0, max_time, unreported: Unreported::default() }
    }

    /// Runs until the program stops, or the steps, the time or the compile budget are used up. Returns
    /// also the time that it took outside native code.
    pub fn run(mut self) -> Result<(Outcome, f64), Fault> {
        let outcome = loop {
            let steps = self.run_blocks();
            let (outcome, time) = run_stepper(self.guest, self.run, steps)?;
            self.time += time;
            if outcome != Outcome::Paused || self.run.left < SHORT_RUN || !self.may_go_on() {
                break outcome;
            }
        };
        self.update_budget();
        if self.budget.is_spent() && !self.engine.is_eager {
            self.budget.refill();
            self.engine.history.note(step_count(self.guest, self.run), Event::BudgetSpent);
        }
        Ok((outcome, self.time))
    }

    /// Runs from an entry point to a side exit, and returns the steps that the stepper is to take.
    #[inline]
    fn run_blocks(&mut self) -> u64 {
        if self.engine.must_drop_blocks(self.guest) {
            self.engine.drop_blocks(self.guest.epoch(), step_count(self.guest, self.run));
            self.budget.back_off();
        }
        let Some(entry_point) = self.engine.enter(self.guest) else { return SHORT_RUN };
        let (last, reason) = self.run_from(entry_point);
        self.unreported.overhead += cost::SIDE_EXIT;
        let steps = self.engine.leave(self.guest, self.run, last, reason);
        if self.engine.registers.work > 0 {
            let work = take(&mut self.engine.registers.work);
            self.run.charge(work);
            self.time += work as f64 * G::STEP_TIME;
        }
        steps
    }

    /// Runs from block `id` on. Returns the block at whose start the stepper must take over, and why.
    #[inline]
    fn run_from(&mut self, mut id: BlockId) -> (BlockId, Reason) {
        loop {
            if self.unreported.time() >= self.engine.tier_up.time_left && !self.tier_up() {
                return (id, Reason::Paused);
            }
            let exit = self.run_native(id);
            id = exit.map_or(id, |exit| exit.block);
            if let Some(reason) = exit.and_then(|exit| self.known_failure(exit)) {
                return (id, reason);
            }
            if let Err(reason) = self.require_code(id) {
                return (id, reason);
            }
            let halt = self.interpret(id);
            match self.handle_halt(halt) {
                Ok(next) => id = next,
                Err(reason) => return (halt.block, reason),
            }
            if let Some(exit) = exit {
                self.engine.native.count_transition(exit.region);
            }
        }
    }

    /// Compiles what is hot, and returns whether blocks may go on.
    #[cold]
    fn tier_up(&mut self) -> bool {
        self.update_budget();
        self.engine.tier_up(self.budget, step_count(self.guest, self.run));
        self.may_go_on()
    }

    #[inline]
    fn run_native(&mut self, id: BlockId) -> Option<Exit> {
        let Engine { graph, native, registers, .. } = self.engine;
        graph.blocks[id].native_entry?;
        let steps_left = self.run.left;
        let parts = self.guest.parts();
        let exit = native.run(&graph.blocks, id, &graph.margins, registers, parts, self.run)?;
        self.guest.core_mut().native_steps += steps_left - self.run.left;
        self.unreported.native_steps += steps_left - self.run.left;
        self.unreported.overhead += f64::from(exit.calls) * cost::TRANSITION;
        Some(exit)
    }

    /// Native code does not say why it stopped, so the interpreter usually runs the block again to find
    /// out. That time is saved for an isolated operation that has failed before and has no branch.
    #[inline]
    fn known_failure(&self, exit: Exit) -> Option<Reason> {
        let block = &self.engine.graph.blocks[exit.block];
        let has_failed = block.is_isolated()
            && block.region == Some(exit.region)
            && block.code()?.branch_on.is_none();
        Some(block.side_exits?.reason).filter(|reason| has_failed && reason.is_guard())
    }

    /// Builds block `id` if it has not run before, and fails unless it then has code.
    #[inline]
    fn require_code(&mut self, id: BlockId) -> Result<(), Reason> {
        if let Body::Unbuilt = self.engine.graph.blocks[id].body {
            self.try_to_build(id);
        }
        match self.engine.graph.blocks[id].body {
            Body::Code(_) => Ok(()),
            Body::Stepper => Err(Reason::Unsupported),
            Body::Unbuilt => Err(Reason::Paused),
        }
    }

    #[cold]
    fn try_to_build(&mut self, id: BlockId) {
        self.update_budget();
        if !self.may_go_on() || self.engine.graph.is_overgrown {
            return;
        }
        let Engine { graph, positions, .. } = self.engine;
        let block = &graph.blocks[id];
        let (body, operations) =
            build(self.guest, positions, block, &mut graph.inlining, &mut graph.loop_headers);
        graph.set_body(id, body);
        let cost = cost::building(graph.blocks[id].size(), operations);
        self.budget.spend(cost);
        self.time += cost;
    }

    #[inline(never)]
    fn interpret(&mut self, id: BlockId) -> Halt {
        let Engine { graph, registers, tier_up, .. } = self.engine;
        let time_left = tier_up.time_left - self.unreported.time();
        let max_size = (time_left / cost::interpreting(1)) as u64;
        let bounds = Bounds { margins: &graph.margins, max_size };
        let steps_left = self.run.left;
        let halt = graph.bytecode.run(id, bounds, registers, self.guest.parts(), self.run);
        self.unreported.interpreted_steps += steps_left - self.run.left;
        self.unreported.interpreting += cost::TRANSITION + cost::interpreting(halt.size);
        halt
    }

    /// Deals with what stopped the interpreter, and returns the block to go on with.
    fn handle_halt(&mut self, halt: Halt) -> Result<BlockId, Reason> {
        let graph = &mut self.engine.graph;
        let id = halt.block;
        match halt.cause {
            Cause::NoRoom => Err(Reason::NoRoom),
            Cause::NoEdge(case) => self.add_edge(id, case),
            Cause::Failed(node) => self.handle_failure(id, node),
            Cause::Yield => {
                if let Some(previous) = halt.previous.filter(|_| graph.blocks[id].is_replaced) {
                    self.budget.spend(graph.relink(previous) as f64 * cost::EDGE);
                }
                Ok(id)
            }
        }
    }

    fn add_edge(&mut self, id: BlockId, case: i64) -> Result<BlockId, Reason> {
        let graph = &mut self.engine.graph;
        if let Some(code) = graph.blocks[id].code()
            && let Some(guess) = code.guess
            && code.edges.len() >= MAX_GUESSED_CASES
        {
            return Ok(graph.rebuild(id, guess));
        }
        graph.link(id, case).ok_or(Reason::NoEdge)?;
        self.budget.spend(cost::EDGE);
        Ok(id)
    }

    /// A speculation that fails becomes a branch. Any other failure is for the stepper, which then takes
    /// all the steps of the block. If that happens often, the failing operation is isolated in a block
    /// of its own, so that the loop around it stays native.
    fn handle_failure(&mut self, id: BlockId, index: usize) -> Result<BlockId, Reason> {
        let block = &self.engine.graph.blocks[id];
        let code = block.code().expect("a block that has run has code");
        let node = code.live[index];
        let origin = code.origins[node.0];
        let is_frequent = block.side_exits.is_some_and(|latest| {
            step_count(self.guest, self.run) - latest.step <= OFTEN * code.steps.max(1)
        });
        let should_isolate = is_frequent && !block.is_isolated();
        if origin.is_speculation || should_isolate || block.rebuilt.is_some() {
            return Ok(self.engine.graph.rebuild(id, origin));
        }
        // The interpreter counts only the runs that succeed, and this block may never have one.
        if block.is_isolated() && block.region.is_none() {
            self.engine.graph.blocks[id].counts.recent_runs += 1;
        }
        Err(Reason::Guard(node))
    }

    fn update_budget(&mut self) {
        let done = take(&mut self.unreported);
        self.budget.earn(done.interpreted_steps as f64 * G::STEP_TIME);
        self.budget.save(done.native_steps as f64 * G::STEP_TIME - done.overhead);
        self.engine.tier_up.time_left -= done.time();
        self.time += done.time();
    }

    fn may_go_on(&self) -> bool {
        self.time <= self.max_time && (!self.budget.is_spent() || self.engine.is_eager)
    }
}

//! Going from block to block: natively where there is code for that, and else by interpreting.

use std::mem::{replace, take};

use esorun_common::Outcome;
use esorun_common::engine::{Fault, Run};

use super::history::Event;
use super::{Engine, SHORT_RUN, run_stepper, step_count};
use crate::Guest;
use crate::backend::interpret::{Bounds, Cause, Halt};
use crate::backend::native::Exit;
use crate::graph::build::build;
use crate::ir::block::{BlockId, Body, Reason};
use crate::policy::budget::CompileBudget;
use crate::policy::cost;

/// The edges of one block. Further cases are the stepper's.
const MAX_EDGES: usize = 512;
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

/// What has been done since the budget was last updated.
#[derive(Default)]
struct Unreported {
    /// The steps that the run had taken at that update.
    earlier_steps: u64,
    /// The steps that blocks have taken. The stepper has taken the others.
    block_steps: u64,
    /// The time that native code has taken.
    native_time: f64,
    /// The time that went into interpreting, entering native code, and side exits.
    other_time: f64,
}

impl Unreported {
    fn since(earlier_steps: u64) -> Self {
        Self { earlier_steps, ..Self::default() }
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
        let unreported = Unreported::since(run.steps());
        Self { engine, guest, run, budget, time: 0.0, max_time, unreported }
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
            self.budget.leave_to_stepper();
            // Check for hot blocks as soon as blocks run again. Otherwise interpreting could spend the
            // balance that was saved for compiling them.
            self.engine.tier_up.time_left = 0.0;
            self.engine.history.note(step_count(self.guest, self.run), Event::BudgetSpent);
        }
        Ok((outcome, self.time))
    }

    /// Runs from an entry point to a side exit, and returns the steps that the stepper is to take.
    #[inline]
    fn run_blocks(&mut self) -> u64 {
        if self.engine.must_drop_blocks(self.guest) {
            self.engine.drop_blocks(self.guest.epoch(), step_count(self.guest, self.run));
            self.budget.spend(cost::DROP);
        }
        let Some(entry_point) = self.engine.enter(self.guest) else { return SHORT_RUN };
        let (last, reason) = self.run_from(entry_point);
        self.unreported.other_time += cost::SIDE_EXIT;
        let steps = self.engine.leave(self.guest, self.run, last, reason);
        if self.engine.registers.work > 0 {
            let work = take(&mut self.engine.registers.work);
            self.run.charge(work);
            self.time += work as f64 * G::STEP_TIME;
            // Wasted work can take far longer than a side exit, so it is paid for at once.
            if self.engine.registers.wasted_work > 0 {
                self.update_budget();
            }
        }
        steps
    }

    /// Runs from block `id` on. Returns the block at whose start the stepper must take over, and why.
    #[inline]
    fn run_from(&mut self, mut id: BlockId) -> (BlockId, Reason) {
        loop {
            if self.unreported.other_time >= self.engine.tier_up.time_left && !self.tier_up() {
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
        let steps = steps_left - self.run.left;
        self.guest.core_mut().native_steps += steps;
        self.unreported.block_steps += steps;
        let size = steps as i64 as f64 * exit.size_per_step;
        let crossings = f64::from(exit.calls - 1);
        self.unreported.native_time += cost::running_natively(size) + crossings * cost::CROSSING;
        self.unreported.other_time += cost::TRANSITION;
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
        let cost = cost::building(graph.blocks[id].size(), f64::from(operations) * G::STEP_TIME);
        self.budget.spend(cost);
        self.time += cost;
    }

    #[inline(never)]
    fn interpret(&mut self, id: BlockId) -> Halt {
        let Engine { graph, registers, tier_up, history, .. } = self.engine;
        let time_left = tier_up.time_left - self.unreported.other_time;
        let max_size = (time_left / cost::interpreting(1)) as u64;
        let bounds = Bounds { margins: &graph.margins, max_size };
        let steps_left = self.run.left;
        let halt = graph.bytecode.run(id, bounds, registers, self.guest.parts(), self.run);
        let steps = steps_left - self.run.left;
        history.interpreted_steps += steps;
        self.unreported.block_steps += steps;
        self.unreported.other_time += cost::TRANSITION + cost::interpreting(halt.size);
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
        let code = graph.blocks[id].code().expect("a block that has run has code");
        if code.edges.len() >= MAX_EDGES {
            return Err(Reason::NoEdge);
        }
        if let Some(guess) = code.guess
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
        let done = replace(&mut self.unreported, Unreported::since(self.run.steps()));
        let steps = self.run.steps() - done.earlier_steps;
        let stepping = (steps - done.block_steps) as f64 * G::STEP_TIME;
        self.budget.spend(take(&mut self.engine.entry_lookups) as f64 * cost::ENTRY_LOOKUP);
        self.budget.spend(take(&mut self.engine.registers.wasted_work) as f64 * G::STEP_TIME);
        let time = stepping + done.native_time + done.other_time;
        self.budget.note_steps(steps as f64 * G::STEP_TIME, time);
        self.engine.tier_up.time_left -= done.other_time;
        self.time += done.other_time;
    }

    fn may_go_on(&self) -> bool {
        self.time <= self.max_time && (!self.budget.is_spent() || self.engine.is_eager)
    }
}

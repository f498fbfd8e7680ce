//! Going from block to block: natively where there is code for that, and else by interpreting.

use esorun_common::engine::Run;

use super::Engine;
use crate::Guest;
use crate::backend::interpret::{Bounds, Cause, Halt};
use crate::backend::native::Exit;
use crate::builder::whole_block::build;
use crate::graph::Graph;
use crate::ir::block::{BlockId, Body, Code, Role};
use crate::policy::account::{Account, cost};

/// The cases that a guess may have.
const GUESSES: usize = 2;

/// A visit in progress.
pub struct Dispatch<'a, 'io, G: Guest> {
    engine: &'a mut Engine<G::At>,
    guest: &'a mut G,
    run: &'a mut Run<'io>,
    account: &'a mut Account,
    /// The time that it has taken outside native code, and may take.
    time: f64,
    max_time: f64,
    /// The run's steps when the account was last settled, and the cost since.
    settled_steps: u64,
    unsettled_cost: f64,
}

impl<'a, 'io, G: Guest> Dispatch<'a, 'io, G> {
    pub fn new(
        engine: &'a mut Engine<G::At>,
        guest: &'a mut G,
        run: &'a mut Run<'io>,
        account: &'a mut Account,
        max_time: f64,
    ) -> Self {
        let settled_steps = run.steps();
        let unsettled_cost = cost::VISIT;
        Self { engine, guest, run, account, time: 0.0, max_time, settled_steps, unsettled_cost }
    }

    /// Returns the block at whose start it stopped, and the time that it took.
    pub fn run_from(mut self, mut id: BlockId) -> (BlockId, f64) {
        loop {
            let exit = self.run_native(id);
            id = exit.map_or(id, |exit| exit.block);
            if !self.has_code(id) {
                break;
            }
            let halt = self.interpret(id);
            id = halt.block;
            match handle_exit(&mut self.engine.graph, halt, self.account) {
                Some(next) => id = next,
                None => break,
            }
            if let Some(exit) = exit.filter(|_| self.is_counted()) {
                self.engine.native.count_transition(exit.region);
            }
            if self.unsettled_cost >= self.engine.reviewer.time_left {
                self.settle();
                let Engine { reviewer, graph, native, .. } = self.engine;
                reviewer.review(graph, native, self.account);
                if !self.may_go_on() {
                    break;
                }
            }
        }
        self.settle();
        (id, self.time)
    }

    fn run_native(&mut self, id: BlockId) -> Option<Exit> {
        let Engine { graph, native, registers, .. } = self.engine;
        graph.blocks[id].native_entry?;
        let budget = self.run.left;
        let parts = self.guest.parts();
        let exit = native.run(&graph.blocks, id, &graph.margins, registers, parts, self.run)?;
        self.guest.core_mut().native_steps += budget - self.run.left;
        self.unsettled_cost += (exit.regions + 1) as f64 * cost::TRANSITION;
        Some(exit)
    }

    /// Whether block `id` has code, once it has been built if it may be.
    fn has_code(&mut self, id: BlockId) -> bool {
        if let Body::Unbuilt = self.engine.graph.blocks[id].body {
            self.settle();
            if self.may_go_on() && !self.engine.graph.is_overgrown() {
                self.build(id);
            }
        }
        self.engine.graph.blocks[id].code().is_some()
    }

    #[cold]
    fn build(&mut self, id: BlockId) {
        let Engine { graph, positions, .. } = self.engine;
        let (body, operations) =
            build(self.guest, positions, &graph.blocks[id], &graph.inlining, &mut graph.loops);
        graph.set_body(id, body);
        let size = graph.blocks[id].size();
        let cost =
            cost::BLOCK + operations as f64 * cost::OPERATION + size as f64 * cost::BUILT_UNIT;
        self.account.built(cost);
        self.time += cost;
    }

    fn interpret(&mut self, id: BlockId) -> Halt {
        let is_counted = self.is_counted();
        let Engine { graph, registers, reviewer, .. } = self.engine;
        let bounds = Bounds {
            margins: &graph.margins,
            max_size: ((reviewer.time_left - self.unsettled_cost) / cost::INTERPRETED_UNIT) as u64,
            is_counted,
        };
        let halt = graph.bytecode.run(id, bounds, registers, self.guest.parts(), self.run);
        self.unsettled_cost += cost::TRANSITION + halt.size as f64 * cost::INTERPRETED_UNIT;
        halt
    }

    /// Whether what is interpreted now speaks for compiling. Near the end of the budget it does not,
    /// because then even blocks with native code are interpreted.
    fn is_counted(&self) -> bool {
        self.run.left >= self.engine.native.longest || self.engine.reviewer.is_eager()
    }

    fn settle(&mut self) {
        let steps = self.run.steps() - self.settled_steps;
        let cost = std::mem::take(&mut self.unsettled_cost);
        self.settled_steps += steps;
        self.account.ran(steps as f64 * G::STEP_TIME, cost);
        self.engine.reviewer.time_left -= cost;
        self.time += cost;
    }

    fn may_go_on(&self) -> bool {
        self.time <= self.max_time && (self.account.has_funds() || self.engine.reviewer.is_eager())
    }
}

/// Deals with what stopped the interpreter, and returns the block to go on with. `None` means that it
/// is the stepper's turn.
fn handle_exit(graph: &mut Graph, halt: Halt, account: &mut Account) -> Option<BlockId> {
    let id = halt.block;
    let block = &graph.blocks[id];
    match (halt.cause, &block.role) {
        (Cause::NoRoom, _) => None,
        (Cause::Yield, _) => {
            if let Some(previous) = halt.previous.filter(|_| block.is_replaced) {
                account.built(graph.relink(previous) as f64 * cost::EDGE);
            }
            Some(id)
        }
        (Cause::NoEdge(_), _)
            if let Some(&Code { guessing: Some(operation), ref edges, .. }) = block.code()
                && edges.len() >= GUESSES =>
        {
            Some(graph.fallback(id, operation))
        }
        (Cause::NoEdge(case), _) => {
            graph.link(id, case)?;
            account.built(cost::EDGE);
            Some(id)
        }
        (Cause::Failed(_), Role::Adapter(_)) => Some(graph.fallback(id, 0)),
        (Cause::Failed(index), Role::Plain) => {
            let code = block.code()?;
            let failed = code.speculations.iter().find(|it| it.node == code.live[index])?;
            Some(graph.fallback(id, failed.operation))
        }
    }
}

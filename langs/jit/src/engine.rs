//! One visit: from a door, through interpreted blocks and native code, back to the stepper.

use std::hash::Hash;

use esorun_common::engine::{FRAMES, Run, STACKS};

use crate::Guest;
use crate::account::{Account, cost};
use crate::block::{BlockId, Body, Role};
use crate::choose::{Selection, choose};
use crate::graph::Graph;
use crate::inlining::Inlining;
use crate::interpret::{Failure, Interpreter, Registers};
use crate::native::Native;

/// The size of a region. Cranelift takes more than twice as long for one that is twice as large.
const REGION_SIZE: usize = 20_000;
/// The same when testing, so that small programs have several.
const EAGER_REGION_SIZE: usize = 400;
/// The time between two reviews of what is hot: a minimum, and more for each block to look at.
const REVIEW_PERIOD: f64 = 30_000.0;
const REVIEW_PERIOD_PER_BLOCK: f64 = 300.0;
/// The room that a stack is given beyond the margin, so that it can grow a while.
const HEADROOM: usize = 256;

pub struct Engine<At> {
    graph: Graph<At>,
    native: Native,
    interpreter: Interpreter,
    registers: Registers,
    /// The guest's epoch that the blocks belong to.
    epoch: usize,
    /// The frames that were in memory when the latest visit ended. The next one takes those above
    /// them as its context, and so comes back to the same blocks.
    frames_in_memory: usize,
    /// The blocks that were interpreted since the last compilation.
    warm: Vec<BlockId>,
    /// The time left until the next review.
    until_review: f64,
    /// When testing, everything is compiled at each review, and this is how many there have been.
    eager_reviews: Option<u32>,
    /// Whether the host has turned out to run no native code.
    cannot_compile: bool,
}

/// How a visit went.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// Its time outside native code.
    pub time: f64,
    /// The steps of the block that could not run, if blocks ran at all.
    pub stepper_steps: Option<u64>,
}

/// The running totals of a visit, since they were last entered in the account.
struct Tally {
    steps_before: u64,
    cost: f64,
}

impl<At: Copy + Eq + Hash> Engine<At> {
    pub fn new(is_eager: bool) -> Self {
        Self {
            graph: Graph::new(Inlining::new()),
            native: Native::default(),
            interpreter: Interpreter::default(),
            registers: Registers::default(),
            epoch: 0,
            frames_in_memory: usize::MAX,
            warm: Vec::new(),
            until_review: 0.0,
            eager_reviews: is_eager.then_some(0),
            cannot_compile: false,
        }
    }

    /// Runs blocks until one cannot run, or for about `max_time`.
    pub fn visit<G: Guest<At = At>>(
        &mut self,
        guest: &mut G,
        run: &mut Run<'_>,
        account: &mut Account,
        max_time: f64,
    ) -> Visit {
        self.drop_useless_blocks(guest.epoch());
        let Some(door) = self.enter(guest) else {
            account.ran(0.0, cost::VISIT);
            return Visit { time: cost::VISIT, stepper_steps: None };
        };
        let (last, time) = self.run_blocks(door, guest, run, account, max_time);

        let block = &self.graph.blocks[last];
        let (memory, _) = guest.parts();
        self.frames_in_memory = memory.stacks[FRAMES].len();
        self.registers.spill(&block.shape, memory);
        guest.resume(block.point.at);
        let work = std::mem::take(&mut self.registers.work);
        run.burn(work);
        // The stepper stops where that block ends, so the doors are few.
        let steps = block.code().map_or(0, |code| code.steps).max(1);
        Visit { time: time + work as f64 * G::STEP_TIME, stepper_steps: Some(steps) }
    }

    fn drop_useless_blocks(&mut self, epoch: usize) {
        let inlining = if epoch != self.epoch {
            Inlining::new()
        } else if self.graph.is_overgrown() {
            self.graph.inlining.shortened()
        } else {
            return;
        };
        self.epoch = epoch;
        self.graph = Graph::new(inlining);
        self.native = Native::default();
        self.warm.clear();
    }

    /// Takes the machine over, and returns the door for its position.
    fn enter<G: Guest<At = At>>(&mut self, guest: &mut G) -> Option<BlockId> {
        let (memory, _) = guest.parts();
        for stack in 0..STACKS {
            let wanted = 2 * self.graph.margins[stack] + HEADROOM;
            if memory.stacks[stack].room() < wanted {
                memory.offer_room(stack, 2 * wanted);
            }
        }
        if memory.stacks.iter().any(|stack| stack.room() == 0) {
            return None;
        }
        let at = guest.suspend()?;

        let frames = guest.core().memory.stacks[FRAMES].values();
        let newer = frames.get(self.frames_in_memory..).unwrap_or_default();
        let constant = newer.iter().rev().copied().take_while(|&frame| guest.may_inline(frame));
        let inlined = self.graph.inlining.inlined(constant).count();
        let door = self.graph.door(at, &frames[frames.len() - inlined..]);
        guest.parts().0.stacks[FRAMES].discard(inlined);
        Some(door)
    }

    /// Returns the block at whose start it stopped, and the time that it took.
    fn run_blocks<G: Guest<At = At>>(
        &mut self,
        mut id: BlockId,
        guest: &mut G,
        run: &mut Run<'_>,
        account: &mut Account,
        max_time: f64,
    ) -> (BlockId, f64) {
        let is_eager = self.eager_reviews.is_some();
        let mut time = 0.0;
        let mut tally = Tally { steps_before: run.steps(), cost: cost::VISIT };
        let mut is_arrival = true;
        loop {
            let mut left_region = None;
            if self.graph.blocks[id].entry.is_some() {
                let Graph { blocks, margins, .. } = &self.graph;
                let budget = run.left;
                let parts = guest.parts();
                if let Some((exit, regions)) =
                    self.native.run(blocks, id, margins, &mut self.registers, parts, run)
                {
                    guest.core_mut().native_steps += budget - run.left;
                    tally.cost += (regions + 1) as f64 * cost::CROSSING;
                    id = exit.block;
                    left_region = Some(exit.region);
                    is_arrival = true;
                }
            }

            if let Body::Unbuilt = self.graph.blocks[id].body {
                time += self.settle::<G>(&mut tally, run, account);
                if self.graph.is_overgrown() || time > max_time {
                    break;
                } else if !is_eager && !account.can_afford(cost::BLOCK) {
                    account.save_up();
                    break;
                }
                let cost = cost::BLOCK + self.graph.build(guest, id) as f64 * cost::OPERATION;
                account.spend(cost);
                time += cost;
            }

            tally.cost += self.graph.blocks[id].size() as f64 * cost::INTERPRETED_UNIT;
            let Some(next) = self.interpret(id, guest, run) else { break };
            // Near the end of the budget, blocks are interpreted even though they have native code.
            if run.left >= self.native.longest || is_eager {
                self.warm_up(id, is_arrival);
                left_region.into_iter().for_each(|region| self.native.count_crossing(region));
            }
            id = next;
            is_arrival = false;

            if tally.cost >= self.until_review {
                time += self.settle::<G>(&mut tally, run, account);
                self.review(account);
                if time > max_time || (!is_eager && account.wait() > 0.0) {
                    break;
                }
            }
        }
        (id, time + self.settle::<G>(&mut tally, run, account))
    }

    /// Enters the tally in the account, and returns its time.
    fn settle<G: Guest>(&mut self, tally: &mut Tally, run: &Run<'_>, account: &mut Account) -> f64 {
        let Tally { steps_before, cost } =
            std::mem::replace(tally, Tally { steps_before: run.steps(), cost: 0.0 });
        account.ran((run.steps() - steps_before) as f64 * G::STEP_TIME, cost);
        self.until_review -= cost;
        cost
    }

    /// Runs block `id`, and returns the one to go on with. `None` means that it is the stepper's turn.
    #[inline(always)]
    fn interpret<G: Guest<At = At>>(
        &mut self,
        id: BlockId,
        guest: &mut G,
        run: &mut Run<'_>,
    ) -> Option<BlockId> {
        let Self { graph, interpreter, registers, .. } = self;
        let mut code = graph.blocks[id].code()?;
        let case = match interpreter.evaluate(code, &graph.margins, registers, guest.parts(), run) {
            Ok(case) => case,
            Err(failure) => return self.fall_back(id, failure),
        };
        let index = match code.find_edge(case) {
            Ok(index) if !graph.is_stale(code.edges[index].target) => index,
            _ => {
                let index = graph.link(id, case)?;
                code = graph.blocks[id].code()?;
                index
            }
        };
        interpreter.commit(code, &code.edges[index], registers, guest.parts(), run);
        Some(code.edges[index].target)
    }

    /// The block to try next, if what failed in block `id` was only expected not to.
    #[cold]
    fn fall_back(&mut self, id: BlockId, failure: Failure) -> Option<BlockId> {
        let block = &self.graph.blocks[id];
        let operation = match (&block.role, failure) {
            (_, Failure::Cramped) | (Role::Plain, Failure::Underflow) => return None,
            (Role::Adapter(_), _) => 0,
            (Role::Plain, Failure::Node(node)) => {
                let mut expectations = block.code()?.expectations.iter();
                expectations.find(|expectation| expectation.node == node)?.operation
            }
        };
        Some(self.graph.fallback(id, operation))
    }

    #[inline(always)]
    fn warm_up(&mut self, id: BlockId, is_arrival: bool) {
        let heat = &mut self.graph.blocks[id].heat;
        if heat.runs == 0 {
            self.warm.push(id);
        }
        heat.runs += 1;
        heat.all_runs += 1;
        heat.is_arrival |= is_arrival;
    }

    /// Compiles what has become hot.
    #[cold]
    fn review(&mut self, account: &mut Account) {
        let blocks = &self.graph.blocks;
        if let Some(reviews) = &mut self.eager_reviews {
            *reviews += 1;
            self.until_review = 100.0 * f64::from(*reviews).exp2();
            // Every other time, the old regions stay.
            let bar = if *reviews % 2 == 0 { 0 } else { u64::MAX };
            let all = Selection::of_blocks(blocks, &self.warm, 1);
            self.compile(all.and_regions(blocks, &self.native, bar), EAGER_REGION_SIZE);
            return;
        }
        self.until_review = REVIEW_PERIOD + blocks.len() as f64 * REVIEW_PERIOD_PER_BLOCK;
        if let Some(selection) = choose(blocks, &self.warm, &self.native, account) {
            account.spend(selection.cost());
            self.compile(selection, REGION_SIZE);
        }
    }

    fn compile(&mut self, selection: Selection, max_size: usize) {
        if self.cannot_compile {
            return;
        }
        let Selection { blocks: mut chosen, regions, .. } = selection;
        for region in regions {
            chosen.extend(self.native.remove(&mut self.graph.blocks, region));
        }
        chosen.retain(|&id| !self.graph.blocks[id].is_replaced);
        chosen.sort_unstable();
        chosen.dedup();
        for &id in &chosen {
            self.graph.blocks[id].heat.compilations += 1;
        }
        self.cannot_compile =
            self.native.compile(&mut self.graph.blocks, &chosen, max_size).is_none();
        for id in self.warm.drain(..) {
            self.graph.blocks[id].heat.runs = 0;
        }
    }
}

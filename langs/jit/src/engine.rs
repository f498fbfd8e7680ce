//! One visit: from a door, through interpreted blocks and native code, back to the stepper.

use std::hash::Hash;
use std::ops::RangeInclusive;

use esorun_common::engine::{FRAMES, Run, STACKS};

use crate::Guest;
use crate::account::{Account, cost};
use crate::block::{BlockId, Body, Code, Role};
use crate::choose::{Selection, choose};
use crate::graph::Graph;
use crate::inlining::Inlining;
use crate::interpret::{Cause, Halt, Stretch};
use crate::native::Native;
use crate::registers::Registers;

/// The size of a region. Cranelift takes more than twice as long for one that is twice as large.
const REGION_SIZE: usize = 20_000;
/// The same when testing, so that small programs have several.
const EAGER_REGION_SIZE: usize = 400;
/// The time between two reviews of what is hot: a minimum, and more for each block to look at.
const REVIEW_PERIOD: f64 = 30_000.0;
const REVIEW_PERIOD_PER_BLOCK: f64 = 1000.0;
/// The cases that a guess may have.
const GUESSES: usize = 2;
/// The room that a stack is given beyond the margin, so that it can grow a while.
const HEADROOM: usize = 256;
/// Within these bounds, blocks may take a quarter of what the program may.
const GRAPH_BYTES: RangeInclusive<usize> = (16 << 20)..=(256 << 20);

pub struct Engine<At> {
    graph: Graph<At>,
    native: Native,
    registers: Registers,
    /// The guest's epoch that the blocks belong to.
    epoch: usize,
    /// The frames that were in memory when the latest visit ended. The next one takes those above
    /// them as its context, and so comes back to the same blocks.
    frames_in_memory: usize,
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
    /// An engine for a program that may use `memory_limit` bytes.
    pub fn new(is_eager: bool, memory_limit: usize) -> Self {
        let graph_bytes = (memory_limit / 4).clamp(*GRAPH_BYTES.start(), *GRAPH_BYTES.end());
        Self {
            graph: Graph::new(Inlining::new(), graph_bytes),
            native: Native::default(),
            registers: Registers::default(),
            epoch: 0,
            frames_in_memory: usize::MAX,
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
            account.spend(cost::VISIT);
            account.visited(0.0);
            return Visit { time: cost::VISIT, stepper_steps: None };
        };
        let steps_before = run.steps();
        let (last, time) = self.run_blocks(door, guest, run, account, max_time);
        account.visited((run.steps() - steps_before) as f64 * G::STEP_TIME);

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
        self.graph = Graph::new(inlining, self.graph.max_bytes);
        self.native = Native::default();
    }

    /// Takes the machine over, and returns the door for its position.
    fn enter<G: Guest<At = At>>(&mut self, guest: &mut G) -> Option<BlockId> {
        let (memory, _) = guest.parts();
        for stack in 0..STACKS {
            let wanted = 2 * self.graph.margins[stack] + self.native.room + HEADROOM;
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
                }
            }

            if let Body::Unbuilt = self.graph.blocks[id].body {
                time += self.settle::<G>(&mut tally, run, account);
                if self.graph.is_overgrown()
                    || time > max_time
                    || !(is_eager || account.has_funds())
                {
                    break;
                }
                let operations = self.graph.build(guest, id);
                let cost = cost::BLOCK
                    + operations as f64 * cost::OPERATION
                    + self.graph.blocks[id].size() as f64 * cost::BUILT_UNIT;
                account.spend(cost);
                time += cost;
            }

            if self.graph.blocks[id].code().is_none() {
                break;
            }
            let stretch = Stretch {
                margins: &self.graph.margins,
                max_size: ((self.until_review - tally.cost) / cost::INTERPRETED_UNIT) as u64,
                // Near the end of the budget, blocks are interpreted even though they have native code.
                is_counted: run.left >= self.native.longest || is_eager,
            };
            let halt = self.graph.script.run(id, stretch, &mut self.registers, guest.parts(), run);
            tally.cost += cost::CROSSING + halt.size as f64 * cost::INTERPRETED_UNIT;
            if let (Some(region), Some(_), true) = (left_region, halt.previous, stretch.is_counted)
            {
                self.native.count_crossing(region);
            }
            id = halt.block;
            match self.mend(halt, account) {
                Some(next) => id = next,
                None => break,
            }

            if tally.cost >= self.until_review {
                time += self.settle::<G>(&mut tally, run, account);
                self.review(account);
                if time > max_time || !(is_eager || account.has_funds()) {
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

    /// Deals with what stopped the interpreter, and returns the block to go on with. `None` means that
    /// it is the stepper's turn.
    fn mend(&mut self, halt: Halt, account: &mut Account) -> Option<BlockId> {
        let block = &self.graph.blocks[halt.block];
        match (halt.cause, &block.role) {
            (Cause::Cramped, _) => return None,
            (Cause::Yield, _) => {
                if let Some(previous) = halt.previous.filter(|_| block.is_replaced) {
                    account.spend(self.graph.relink(previous) as f64 * cost::EDGE);
                }
            }
            (Cause::Missing(_), _)
                if let Some(Code { guessing: Some(operation), edges, .. }) = block.code()
                    && edges.len() >= GUESSES =>
            {
                return Some(self.graph.fallback(halt.block, *operation));
            }
            (Cause::Missing(case), _) => {
                self.graph.link(halt.block, case)?;
                account.spend(cost::EDGE);
            }
            (Cause::Failed(_), Role::Adapter(_)) => {
                return Some(self.graph.fallback(halt.block, 0));
            }
            (Cause::Failed(index), Role::Plain) => {
                let code = block.code()?;
                let failed = code.expectations.iter().find(|it| it.node == code.live[index])?;
                return Some(self.graph.fallback(halt.block, failed.operation));
            }
        }
        Some(halt.block)
    }

    /// Compiles what has become hot.
    #[cold]
    fn review(&mut self, account: &mut Account) {
        for (block, record) in self.graph.blocks.iter_mut().zip(&mut self.graph.script.records) {
            let runs = u64::from(std::mem::take(&mut record.runs));
            block.heat.runs += runs;
            block.heat.all_runs += runs;
        }
        self.graph.sweep();
        let blocks = &self.graph.blocks;
        if let Some(reviews) = &mut self.eager_reviews {
            *reviews += 1;
            self.until_review = 100.0 * f64::from(*reviews).exp2();
            // Every other time, the old regions stay.
            let bar = if *reviews % 2 == 0 { 0 } else { u64::MAX };
            let all = Selection::of_blocks(blocks, 1);
            self.compile(all.and_regions(blocks, &self.native, bar), EAGER_REGION_SIZE);
            return;
        }
        self.until_review = REVIEW_PERIOD + blocks.len() as f64 * REVIEW_PERIOD_PER_BLOCK;
        if let Some(selection) = choose(blocks, &self.native, account) {
            account.compiled(selection.cost());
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
            self.graph.relink(id);
        }
        self.cannot_compile =
            self.native.compile(&mut self.graph.blocks, &chosen, max_size).is_none();
        for id in 0..self.graph.blocks.len() {
            self.graph.blocks[id].heat.runs = 0;
            self.graph.update_record(id);
        }
    }
}

//! One visit: from an entry point, through interpreted blocks and native code, back to the stepper.

mod dispatch;
mod review;
pub mod tier;

use std::hash::Hash;
use std::ops::RangeInclusive;

use esorun_common::engine::{FRAMES, Run, STACKS};

use self::dispatch::Dispatch;
use self::review::Reviewer;
use crate::Guest;
use crate::backend::native::Native;
use crate::backend::registers::Registers;
use crate::builder::inlining::Inlining;
use crate::graph::Graph;
use crate::graph::positions::Positions;
use crate::ir::block::BlockId;
use crate::policy::account::{Account, cost};

/// The room that a stack is given beyond the margin, so that it can grow a while.
const HEADROOM: usize = 256;
/// Within these bounds, blocks may take a quarter of what the program may.
const GRAPH_BYTES: RangeInclusive<usize> = (16 << 20)..=(256 << 20);

pub struct Engine<At> {
    graph: Graph,
    positions: Positions<At>,
    native: Native,
    registers: Registers,
    /// The guest's epoch that the blocks belong to.
    epoch: usize,
    /// The frames that were in memory when the latest visit ended. The next one takes those above
    /// them as its context, and so comes back to the same blocks.
    frames_in_memory: usize,
    reviewer: Reviewer,
}

/// How a visit went.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// Its time outside native code.
    pub time: f64,
    /// The steps of the block that could not run, if blocks ran at all.
    pub stepper_steps: Option<u64>,
}

impl<At: Copy + Eq + Hash> Engine<At> {
    /// An eager engine is for testing: it spends without funds, and compiles all that has run.
    pub fn new(guest: &impl Guest, is_eager: bool) -> Self {
        let memory_limit = guest.core().memory.limit();
        let graph_bytes = (memory_limit / 4).clamp(*GRAPH_BYTES.start(), *GRAPH_BYTES.end());
        Self {
            graph: Graph::new(Inlining::new(), graph_bytes),
            positions: Positions::new(),
            native: Native::default(),
            registers: Registers::default(),
            epoch: guest.epoch(),
            frames_in_memory: usize::MAX,
            reviewer: Reviewer::new(is_eager),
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
        self.drop_useless_blocks(guest.epoch(), account);
        let Some(entry_point) = self.enter(guest) else {
            account.spend(cost::VISIT);
            account.visited(0.0);
            return Visit { time: cost::VISIT, stepper_steps: None };
        };
        let steps_before = run.steps();
        let (last, time) = Dispatch::new(self, guest, run, account, max_time).run_from(entry_point);
        account.visited((run.steps() - steps_before) as f64 * G::STEP_TIME);

        let block = &self.graph.blocks[last];
        let (memory, _) = guest.parts();
        self.frames_in_memory = memory.stacks[FRAMES].len();
        self.registers.spill(&block.live_ins, memory);
        guest.resume(self.positions.get(block.key.at));
        let work = std::mem::take(&mut self.registers.work);
        run.charge(work);
        // The stepper stops where that block ends, so the entry points are few.
        let steps = block.code().map_or(0, |code| code.steps).max(1);
        Visit { time: time + work as f64 * G::STEP_TIME, stepper_steps: Some(steps) }
    }

    fn drop_useless_blocks(&mut self, epoch: usize, account: &mut Account) {
        let inlining = if epoch != self.epoch {
            Inlining::new()
        } else if self.graph.is_overgrown() {
            self.graph.inlining.shortened()
        } else {
            return;
        };
        account.wasted();
        self.epoch = epoch;
        self.graph = Graph::new(inlining, self.graph.max_bytes);
        self.positions = Positions::new();
        self.native = Native::default();
    }

    /// Takes the machine over, and returns the entry point for its position.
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
        let at = self.positions.number(guest.suspend()?);

        let frames = guest.core().memory.stacks[FRAMES].values();
        let newer = frames.get(self.frames_in_memory..).unwrap_or_default();
        let constant = newer.iter().rev().copied().take_while(|&frame| guest.may_inline(frame));
        let inlined = self.graph.inlining.inlined(constant).count();
        let entry_point = self.graph.entry_point(at, &frames[frames.len() - inlined..]);
        guest.parts().0.stacks[FRAMES].discard(inlined);
        Some(entry_point)
    }
}

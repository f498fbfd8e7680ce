//! Running blocks: from an entry point, through interpreted blocks and native code, to a side exit.

mod dispatch;
pub mod history;
pub mod tier;
mod tier_up;

use std::hash::Hash;
use std::ops::RangeInclusive;

use esorun_common::Outcome;
use esorun_common::engine::{FRAMES, Fault, Run, STACKS};

use self::history::{Event, History};
use self::tier_up::TierUp;
use crate::Guest;
use crate::backend::native::Native;
use crate::backend::registers::Registers;
use crate::graph::Graph;
use crate::graph::inlining::Inlining;
use crate::ir::block::{Block, BlockId, Reason};
use crate::ir::positions::Positions;

/// The fewest steps for which it is worth taking turns. With fewer left, as under a debugger, the
/// stepper runs alone. It also takes this many when blocks cannot start where it is.
const SHORT_RUN: u64 = 200;
/// The cells of room that a stack is given beyond what blocks need, so that it can grow a while.
const HEADROOM: usize = 256;
/// Within these bounds, blocks may take a quarter of the memory that the program may.
const GRAPH_BYTES: RangeInclusive<usize> = (16 << 20)..=(256 << 20);

pub struct Engine<At> {
    pub graph: Graph,
    pub positions: Positions<At>,
    pub history: History,
    native: Native,
    registers: Registers,
    /// The guest's epoch that the blocks belong to.
    epoch: usize,
    /// How many frames were not inlined at the latest side exit. The next entry point inlines those
    /// above them, and so leads back to the same blocks. Without this, a loop within a call would be
    /// built a second time after its first side exit.
    frames_in_memory: usize,
    /// The block at which that side exit was.
    last_exit: Option<BlockId>,
    /// How often an entry point had to be looked up, since the budget was last updated.
    entry_lookups: u64,
    tier_up: TierUp,
    /// This is for testing: it ignores the budget, and compiles all that has run.
    is_eager: bool,
}

impl<At: Copy + Eq + Hash> Engine<At> {
    pub fn new(guest: &impl Guest, run: &Run<'_>, is_eager: bool) -> Self {
        let memory_limit = guest.core().memory.limit();
        let graph_bytes = (memory_limit / 4).clamp(*GRAPH_BYTES.start(), *GRAPH_BYTES.end());
        let mut history = History::default();
        history.note(step_count(guest, run), Event::Started);
        Self {
            graph: Graph::new(Inlining::new(), graph_bytes),
            positions: Positions::new(),
            history,
            native: Native::default(),
            registers: Registers::default(),
            epoch: guest.epoch(),
            frames_in_memory: usize::MAX,
            last_exit: None,
            entry_lookups: 0,
            tier_up: TierUp::default(),
            is_eager,
        }
    }

    /// Whether the blocks are out of date, or have become too many.
    #[inline]
    fn must_drop_blocks(&self, guest: &impl Guest) -> bool {
        guest.epoch() != self.epoch || self.graph.is_overgrown
    }

    /// Takes the machine over, and returns the entry point for its position.
    #[inline]
    fn enter<G: Guest<At = At>>(&mut self, guest: &mut G) -> Option<BlockId> {
        let (memory, _) = guest.parts();
        let wanted = |stack: usize| 2 * self.graph.margins[stack] + self.native.room + HEADROOM;
        if (0..STACKS).any(|stack| memory.stacks[stack].room() < wanted(stack)) {
            (0..STACKS).for_each(|stack| memory.offer_room(stack, 2 * wanted(stack)));
            if memory.stacks.iter().any(|stack| stack.room() == 0) {
                return None;
            }
        }
        let at = guest.suspend()?;
        let frames = guest.core().memory.stacks[FRAMES].values();
        let frames = frames.get(self.frames_in_memory..).unwrap_or_default();
        let entry_point = match self.usual_entry_point(at, frames) {
            Some(usual) => usual,
            None => self.find_entry_point(guest, at, frames),
        };
        guest.parts().0.stacks[FRAMES].discard(self.graph.blocks[entry_point].key.frames.len());
        Some(entry_point)
    }

    /// The entry point that followed this side exit the last time, if it is the right one again. This
    /// saves two hash lookups in each iteration of a loop with a slow operation.
    #[inline]
    fn usual_entry_point(&self, at: At, frames: &[i64]) -> Option<BlockId> {
        let id = self.graph.blocks[self.last_exit?].next_entry_point?;
        let Block { key, is_replaced, .. } = &self.graph.blocks[id];
        (!is_replaced && self.positions.get(key.at) == at && key.frames.iter().eq(frames))
            .then_some(id)
    }

    /// The entry point at `at` in which as many of `frames` as possible are inlined.
    #[inline(never)]
    fn find_entry_point(&mut self, guest: &impl Guest, at: At, frames: &[i64]) -> BlockId {
        self.entry_lookups += 1;
        let constant = frames.iter().rev().copied().take_while(|&frame| guest.may_inline(frame));
        let inlined = self.graph.inlining.inlined(constant).count();
        let position = self.positions.number(at);
        let id = self.graph.entry_point(position, &frames[frames.len() - inlined..]);
        if let Some(last_exit) = self.last_exit {
            self.graph.blocks[last_exit].next_entry_point = Some(id);
        }
        id
    }

    /// Gives the machine back, as it is at the start of block `id`. Returns the steps that the stepper
    /// is to take. It stops where that block ends, so that there are few entry points.
    #[inline]
    fn leave<G: Guest<At = At>>(
        &mut self,
        guest: &mut G,
        run: &mut Run<'_>,
        id: BlockId,
        reason: Reason,
    ) -> u64 {
        let block = &mut self.graph.blocks[id];
        block.note_side_exit(step_count(guest, run), reason);
        let (memory, _) = guest.parts();
        self.frames_in_memory = memory.stacks[FRAMES].len();
        self.last_exit = Some(id);
        self.registers.spill(&block.live_ins, memory);
        guest.resume(self.positions.get(block.key.at));
        block.code().map_or(0, |code| code.steps).max(1)
    }

    #[cold]
    fn drop_blocks(&mut self, epoch: usize, step: u64) {
        let (event, inlining) = match epoch == self.epoch {
            true => (Event::Overgrown, self.graph.inlining.shortened()),
            false => (Event::Invalidated, Inlining::new()),
        };
        self.history.note(step, event);
        self.epoch = epoch;
        self.graph = Graph::new(inlining, self.graph.max_bytes);
        self.positions = Positions::new();
        self.native = Native::default();
        self.last_exit = None;
    }
}

/// Lets the stepper take up to `steps`. Returns also the time that this took, slow steps included.
#[inline]
fn run_stepper<G: Guest>(
    guest: &mut G,
    run: &mut Run<'_>,
    steps: u64,
) -> Result<(Outcome, f64), Fault> {
    let steps_left = run.left;
    let outcome = run.within(steps, |run| guest.step(run))?;
    Ok((outcome, (steps_left - run.left) as i64 as f64 * G::STEP_TIME))
}

/// The steps that the program has taken, those of the run in progress included.
fn step_count(guest: &impl Guest, run: &Run<'_>) -> u64 {
    guest.steps() + run.steps()
}

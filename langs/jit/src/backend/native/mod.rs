//! Native code: the regions that there are, and running from one to the next.

mod checks;
mod context;
#[cfg_attr(target_family = "wasm", path = "no_function.rs")]
mod function;
mod plan;
mod region_graph;
#[cfg(not(target_family = "wasm"))]
mod translate;

use esorun_common::engine::{Memory, Run, STACKS};
use rustc_hash::FxHashSet;

use self::context::{Context, Needs};
use self::function::Function;
use self::plan::{Plan, divide};
use super::registers::Registers;
use crate::guest::Store;
use crate::ir::block::{Block, BlockId, NativeEntry};
use crate::ir::{Area, Node};

/// The transitions in a row after which the engine gets to see whether to merge regions.
const MAX_TRANSITIONS: u64 = 2000;

/// Blocks that were compiled together.
pub struct Region {
    pub blocks: Vec<BlockId>,
    /// How often it was left for the interpreter, or for a region of another batch.
    pub transitions: u64,
    /// The same for all regions that were compiled at once. Merging those would gain nothing.
    batch: usize,
    function: Function,
}

#[derive(Default)]
pub struct Native {
    /// The place of a region that was dropped stays empty.
    pub regions: Vec<Option<Region>>,
    /// The largest budget that any entry needs.
    pub longest: u64,
    /// The most room that any block checks for.
    pub room: usize,
    needs: Needs,
}

/// Where native code stopped: at the start of this block, coming from this region.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub block: BlockId,
    pub region: usize,
    /// How many regions it ran.
    pub regions: u64,
}

impl Native {
    /// Compiles `chosen` into regions of about `max_size` at most. `None` means that this host cannot
    /// run native code.
    pub fn compile(
        &mut self,
        blocks: &mut [Block],
        chosen: &[BlockId],
        max_size: usize,
    ) -> Option<()> {
        let parts = divide(blocks, chosen, max_size);
        let old = self.regions.iter().flatten().map(|region| &region.blocks);
        // An old region may also stop at a block of its own, for a case that it has no edge for.
        let mut arrivals: FxHashSet<_> = old.clone().flatten().copied().collect();
        arrivals.extend(old.chain(&parts).flat_map(|ids| exits(blocks, ids)));

        let batch = self.regions.len();
        for ids in parts {
            let plan = Plan::new(blocks, &ids, &arrivals);
            let function = Function::compile(&plan)?;
            self.note_needs(&plan);
            let region = self.regions.len();
            let entry = |(number, &index): (usize, &usize)| {
                (
                    plan.blocks[index].id,
                    NativeEntry { region, number, steps: plan.checks[index].steps },
                )
            };
            let entries: Vec<_> = plan.entries.iter().enumerate().map(entry).collect();
            for (id, entry) in entries {
                self.longest = self.longest.max(entry.steps);
                blocks[id].native_entry = Some(entry);
            }
            self.regions.push(Some(Region { blocks: ids, transitions: 0, batch, function }));
        }
        Some(())
    }

    fn note_needs(&mut self, plan: &Plan<'_>) {
        let rooms = plan.checks.iter().flat_map(|checks| checks.stacks).map(|stack| stack.room);
        self.room = self.room.max(rooms.max().unwrap_or(0) as usize);
        self.needs.variables = self.needs.variables.max(plan.variables());
        self.needs.marks |= plan.has(|node| matches!(node, Node::Load(Area::Marks, _)));
        self.needs.output |= plan.has(Node::writes);
    }

    /// Drops a region, and returns its blocks.
    pub fn remove(&mut self, blocks: &mut [Block], region: usize) -> Vec<BlockId> {
        let ids = self.regions[region].take().map_or(Vec::new(), |region| region.blocks);
        for &id in &ids {
            blocks[id].native_entry.take_if(|entry| entry.region == region);
        }
        ids
    }

    pub fn count_transition(&mut self, region: usize) {
        if let Some(region) = &mut self.regions[region] {
            region.transitions += 1;
        }
    }

    /// Runs native code from block `start`, for as long as one region leads to another. `None` means
    /// that it could not begin.
    ///
    /// `blocks` must be those that the regions were made from, and `margins` enough for each of them.
    pub fn run(
        &mut self,
        blocks: &[Block],
        start: BlockId,
        margins: &[usize; STACKS],
        registers: &mut Registers,
        parts: (&mut Memory, &mut impl Store),
        run: &mut Run<'_>,
    ) -> Option<Exit> {
        Context::lend(self.needs, margins, registers, parts, run, |context| {
            let mut exit: Option<Exit> = None;
            let mut batch = None;
            let mut transitions = 0;
            while transitions < MAX_TRANSITIONS {
                let block = exit.map_or(start, |exit| exit.block);
                let Some(entry) = blocks[block].native_entry else { break };
                // A region that stops at one of its own entries has failed there.
                let has_failed = exit.is_some_and(|exit| exit.region == entry.region);
                let Some(region) = &self.regions[entry.region] else { break };
                if has_failed || !context.is_ready(entry.steps) {
                    break;
                }
                // SAFETY: the context is lent for these needs and margins, and is ready for this entry.
                let block = unsafe { region.function.call(context, entry.number) };
                let is_same_batch = batch.replace(region.batch) == Some(region.batch);
                if let Some(previous) = exit.filter(|_| !is_same_batch) {
                    self.count_transition(previous.region);
                    transitions += 1;
                }
                let regions = exit.map_or(0, |exit| exit.regions) + 1;
                exit = Some(Exit { block, region: entry.region, regions });
            }
            exit
        })?
    }
}

/// The other blocks that `blocks` lead to.
fn exits(blocks: &[Block], ids: &[BlockId]) -> Vec<BlockId> {
    let own: FxHashSet<_> = ids.iter().collect();
    let edges = ids.iter().filter_map(|&id| blocks[id].code()).flat_map(|code| &code.edges);
    edges.map(|edge| edge.target).filter(|target| !own.contains(target)).collect()
}

//! Native code: the regions that there are, and running from one to the next.

mod checks;
mod context;
mod divide;
#[cfg_attr(target_family = "wasm", path = "no_function.rs")]
mod function;
mod plan;
mod region_graph;
#[cfg(not(target_family = "wasm"))]
mod translate;

use esorun_common::engine::{Memory, Run, STACKS};
use rustc_hash::FxHashSet;

use self::context::{Context, Needs};
pub use self::divide::divide;
use self::function::Function;
use self::plan::Plan;
use super::registers::Registers;
use crate::ir::block::{Block, BlockId, NativeEntry};
use crate::ir::{Area, Node};
use crate::store::Store;

/// The most native functions that run in a row. Then the engine can check whether to merge regions.
const MAX_CALLS: u32 = 2000;

/// Blocks that were compiled together.
pub struct Region {
    pub blocks: Vec<BlockId>,
    /// How often it was left for the interpreter.
    pub transitions: u64,
    /// How often it has passed straight to or from another region.
    pub crossings: u64,
    /// The size of the blocks that run in one step, on average.
    size_per_step: f64,
    /// There is one, unless the region is very large.
    functions: Vec<Function>,
}

#[derive(Default)]
pub struct Native {
    /// The place of a region that was dropped stays empty.
    regions: Vec<Option<Region>>,
    /// The most room that any block checks for.
    pub room: usize,
    needs: Needs,
}

/// What a compilation has made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compiled {
    pub region: usize,
    pub blocks: usize,
    /// The further blocks that unrolling has made.
    pub copies: usize,
    pub cached_variables: usize,
}

/// Where native code stopped.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    /// The block at whose start it stopped, and the region that it came from.
    pub block: BlockId,
    pub region: usize,
    function: usize,
    /// How many functions it ran.
    pub calls: u32,
    /// The size of the blocks that run in one step of that region, on average.
    pub size_per_step: f64,
}

impl Native {
    /// The regions that there are, with their numbers.
    pub fn regions(&self) -> impl Iterator<Item = (usize, &Region)> {
        let slots = self.regions.iter().enumerate();
        slots.filter_map(|(number, region)| Some((number, region.as_ref()?)))
    }

    /// Compiles `chosen` into a region whose functions have about `max_size` at most. It gets an
    /// entry wherever other regions or the `postponed` blocks lead to it. `None` means that this host
    /// cannot run native code.
    pub fn compile(
        &mut self,
        blocks: &mut [Block],
        chosen: Vec<BlockId>,
        postponed: Vec<BlockId>,
        max_size: usize,
    ) -> Option<Compiled> {
        let parts = divide(blocks, &chosen, max_size);
        let old = self.regions().map(|(_, region)| &region.blocks);
        let groups = old.chain(&parts).chain([&postponed]);
        let arrivals: FxHashSet<_> = groups.flat_map(|ids| exits(blocks, ids)).collect();

        let region = self.regions.len();
        let mut made = Compiled { region, blocks: chosen.len(), ..Compiled::default() };
        let mut functions = Vec::new();
        let mut entries = Vec::new();
        for (function, ids) in parts.iter().enumerate() {
            let plan = Plan::new(blocks, ids, &arrivals);
            functions.push(Function::compile(&plan)?);
            self.note_needs(&plan);
            made.copies += plan.blocks.len() - ids.len();
            made.cached_variables += plan.cached_variables().len();
            for (number, &index) in plan.entries.iter().enumerate() {
                let steps = plan.checks[index].steps;
                entries
                    .push((plan.blocks[index].id, NativeEntry { region, function, number, steps }));
            }
        }
        for (id, entry) in entries {
            blocks[id].native_entry = Some(entry);
        }
        for &id in &chosen {
            blocks[id].region = Some(region);
        }
        let size_per_step = size_per_step(blocks, &chosen);
        self.regions.push(Some(Region {
            blocks: chosen,
            size_per_step,
            transitions: 0,
            crossings: 0,
            functions,
        }));
        Some(made)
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
            blocks[id].region = None;
            blocks[id].native_entry = None;
        }
        ids
    }

    pub fn count_transition(&mut self, region: usize) {
        if let Some(region) = &mut self.regions[region] {
            region.transitions += 1;
        }
    }

    fn count_crossing(&mut self, region: usize) {
        if let Some(region) = &mut self.regions[region] {
            region.crossings += 1;
        }
    }

    /// Runs native code from block `start`, for as long as one function leads to another. `None` means
    /// that it could not begin.
    ///
    /// `blocks` must be those that the regions were made from, and `margins` those of their graph.
    #[inline]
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
            for calls in 1..=MAX_CALLS {
                let block = exit.map_or(start, |exit| exit.block);
                let Some(entry) = blocks[block].native_entry else { break };
                let NativeEntry { region, function, number, steps } = entry;
                // A function that stops at one of its own entries has failed there.
                let has_failed =
                    exit.is_some_and(|exit| (exit.region, exit.function) == (region, function));
                let Some(Region { functions, size_per_step, .. }) = &self.regions[region] else {
                    break;
                };
                if has_failed || !context.is_ready(steps) {
                    break;
                }
                let size_per_step = *size_per_step;
                // SAFETY: the context is lent for these needs and margins, and is ready for this entry.
                let block = unsafe { functions[function].call(context, number) };
                if let Some(previous) = exit.filter(|previous| previous.region != region) {
                    self.count_crossing(previous.region);
                    self.count_crossing(region);
                }
                exit = Some(Exit { block, region, function, calls, size_per_step });
            }
            exit
        })?
    }
}

/// The size of the blocks `ids` for each step that they take, going by how often each was interpreted.
fn size_per_step(blocks: &[Block], ids: &[BlockId]) -> f64 {
    let (mut size, mut steps) = (0.0, 1.0);
    for block in ids.iter().map(|&id| &blocks[id]) {
        let runs = block.counts.all_runs as f64;
        size += runs * block.size() as f64;
        steps += runs * block.code().map_or(0, |code| code.steps) as f64;
    }
    size / steps
}

/// The other blocks that the blocks `ids` lead to.
fn exits(blocks: &[Block], ids: &[BlockId]) -> Vec<BlockId> {
    let own: FxHashSet<_> = ids.iter().collect();
    let edges = ids.iter().filter_map(|&id| blocks[id].code()).flat_map(|code| &code.edges);
    edges.map(|edge| edge.target).filter(|target| !own.contains(target)).collect()
}

//! Which blocks to compile, and when.
//!
//! The candidates are the blocks that the interpreter has run lately, and the regions that often lead
//! to other code. A selection of them is **hot** once going without it has cost enough time.

use super::budget::CompileBudget;
use super::cost;
use crate::backend::native::{Native, divide};
use crate::ir::block::{Block, BlockId, Code};

/// The runs that make a block a candidate. Fewer are typical of the way into a loop, and out of it.
const MIN_RUNS: u64 = 3;
/// The transitions that make a region a candidate. It is then compiled anew, with the new blocks in it.
const MIN_TRANSITIONS: u64 = 20;
/// The most that is compiled for the first time in one go, in size with edges: some 170 small blocks.
const PART_SIZE: usize = 3000;

/// A block is hot once interpreting it has taken this fraction of the time that compiling it will.
const HOT: f64 = 0.015;
/// The same for a block that has native code already, and so gains less.
const HOT_AGAIN: f64 = 0.1;
/// The same for setting the compiler up. With less, each loop of some thousand turns would be compiled,
/// though most of them are about to end.
const HOT_SETUP: f64 = 0.5;
/// How many times more must have been lost before regions that are larger than a part are compiled anew.
/// Most of their code is as fast already as it will get.
const LARGE_REGIONS: f64 = 5.0;

/// Blocks and regions to compile together.
#[derive(Debug, Default)]
pub struct Selection {
    pub blocks: Vec<BlockId>,
    pub regions: Vec<usize>,
    /// The blocks that are candidates too, but stay with the interpreter for now.
    pub postponed: Vec<BlockId>,
    /// The time that compiling it takes.
    pub cost: f64,
    /// The time that has gone into interpreting those blocks, and into leaving those regions.
    loss: f64,
    /// The loss at which it is hot.
    threshold: f64,
}

impl Selection {
    /// What to compile next, if anything is hot: all candidates together if regions are among them, and
    /// otherwise the hottest part of the interpreted blocks.
    pub fn hot(blocks: &[Block], native: &Native, budget: &CompileBudget) -> Option<Self> {
        let all = Self::new(blocks, native, MIN_RUNS, MIN_TRANSITIONS);
        let is_large = all.cost > cost::COMPILER_SETUP + cost::compiling(PART_SIZE);
        let is_due = match is_large {
            true => all.loss >= LARGE_REGIONS * all.threshold && budget.can_pay(all.cost),
            false => all.loss >= all.threshold,
        };
        if is_due && !all.regions.is_empty() {
            return Some(all);
        }
        let interpreted = Self::of_blocks(blocks, all.blocks);
        if interpreted.loss < interpreted.threshold {
            return None;
        }
        interpreted.hottest_part(blocks)
    }

    /// The blocks that have run, and the regions that were left, at least so many times.
    pub fn new(blocks: &[Block], native: &Native, min_runs: u64, min_transitions: u64) -> Self {
        let is_candidate = |&id: &BlockId| {
            let Block { counts, region, is_replaced, .. } = &blocks[id];
            counts.recent_runs >= min_runs && region.is_none() && !is_replaced
        };
        let candidates = (0..blocks.len()).filter(is_candidate).collect();
        let mut selection = Self::of_blocks(blocks, candidates);
        for (index, region) in native.regions() {
            // A block of the region is interpreted if its code lacks an edge, or cannot start there.
            let runs: u64 = region.blocks.iter().map(|&id| blocks[id].counts.recent_runs).sum();
            if region.transitions + region.crossings + runs >= min_transitions {
                selection.regions.push(index);
                // A transition enters the interpreter, and then native code again. A crossing is
                // counted in both of its regions.
                selection.loss += region.transitions as f64 * 2.0 * cost::TRANSITION;
                selection.loss += region.crossings as f64 / 2.0 * cost::CROSSING;
                region.blocks.iter().for_each(|&id| selection.add_block(&blocks[id]));
            }
        }
        selection
    }

    fn of_blocks(blocks: &[Block], ids: Vec<BlockId>) -> Self {
        let mut selection = Self::default();
        selection.add_cost(cost::COMPILER_SETUP, HOT_SETUP);
        ids.iter().for_each(|&id| selection.add_block(&blocks[id]));
        Self { blocks: ids, ..selection }
    }

    /// The threshold doubles with each further compilation. Some transitions cannot be compiled away,
    /// such as the one into the interpreter for the last steps that the host has granted. Without the
    /// doubling, a host that grants few at a time would have the same region compiled over and over.
    fn add_block(&mut self, block: &Block) {
        self.loss += cost::interpreting(block.counts.recent_runs * block.size() as u64);
        let cost = cost::compiling(block.code().map_or(0, Code::size_with_edges));
        let hot = match block.counts.compilations {
            0 => HOT,
            earlier => HOT_AGAIN * f64::from(earlier - 1).exp2(),
        };
        self.add_cost(cost, hot);
    }

    fn add_cost(&mut self, cost: f64, hot: f64) {
        self.cost += cost;
        self.threshold += hot * cost;
    }

    /// The part that has lost the most time for its cost. What native code saves there then pays for
    /// the next part. Cranelift also needs less time for several small functions than for a large one.
    fn hottest_part(self, blocks: &[Block]) -> Option<Self> {
        let parts = divide(blocks, &self.blocks, PART_SIZE);
        let parts = parts.into_iter().map(|ids| Self::of_blocks(blocks, ids));
        let heat = |part: &Self| part.loss / part.cost;
        let hottest = parts.max_by(|a, b| heat(a).total_cmp(&heat(b)))?;
        let mut postponed = self.blocks;
        postponed.retain(|id| !hottest.blocks.contains(id));
        Some(Self { postponed, ..hottest })
    }
}

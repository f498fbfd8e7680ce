//! Which blocks to compile, and when.
//!
//! There is one candidate at a time: all blocks that the interpreter has run lately, together with the
//! regions that often lead to them. It is compiled once going without has cost enough time.

use super::cost;
use crate::backend::native::Native;
use crate::ir::block::{Block, BlockId};

/// The runs that make a block a candidate. Fewer are typical of the way into a loop, and out of it.
const MIN_RUNS: u64 = 3;
/// The transitions that make a region a candidate. It is then compiled anew, with the new blocks in it.
const MIN_TRANSITIONS: u64 = 20;
/// The part of the cost of compiling that must have been lost by not compiling.
const HOT: f64 = 0.05;

/// Blocks and regions to compile together.
#[derive(Debug, Default)]
pub struct Selection {
    pub blocks: Vec<BlockId>,
    pub regions: Vec<usize>,
    /// The time that compiling it takes.
    pub cost: f64,
    /// The time that has gone into interpreting those blocks, and into leaving those regions.
    loss: f64,
    /// The loss at which it is hot.
    threshold: f64,
}

impl Selection {
    /// The candidate, if it is hot.
    pub fn hot(blocks: &[Block], native: &Native) -> Option<Self> {
        Some(Self::new(blocks, native, MIN_RUNS, MIN_TRANSITIONS))
            .filter(|selection| selection.loss >= selection.threshold)
    }

    /// The blocks that have run, and the regions that were left, at least so many times.
    pub fn new(blocks: &[Block], native: &Native, min_runs: u64, min_transitions: u64) -> Self {
        let mut selection = Self::default();
        selection.add_cost(cost::COMPILER_SETUP, 0);
        for (id, block) in blocks.iter().enumerate() {
            let runs = block.counts.recent_runs;
            if runs >= min_runs && block.region.is_none() && !block.is_replaced {
                selection.blocks.push(id);
                selection.add_block(block);
            }
        }
        for (index, region) in native.regions() {
            // A block of the region is interpreted if its code lacks an edge, or cannot start there.
            let runs: u64 = region.blocks.iter().map(|&id| blocks[id].counts.recent_runs).sum();
            if region.transitions + runs >= min_transitions {
                selection.regions.push(index);
                selection.loss += region.transitions as f64 * cost::TRANSITION;
                region.blocks.iter().for_each(|&id| selection.add_block(&blocks[id]));
            }
        }
        selection
    }

    fn add_block(&mut self, block: &Block) {
        self.loss += cost::interpreting(block.counts.recent_runs * block.size() as u64);
        self.add_cost(cost::compiling(block.size()), block.counts.compilations);
    }

    /// The threshold doubles with each earlier compilation. Some transitions cannot be compiled away,
    /// such as the one into the interpreter for the last steps that the host has granted. Without the
    /// doubling, a host that grants few at a time would have the same region compiled over and over.
    fn add_cost(&mut self, cost: f64, earlier_compilations: u32) {
        self.cost += cost;
        self.threshold += HOT * cost * f64::from(earlier_compilations).exp2();
    }
}

//! Which blocks to compile, and when.
//!
//! Blocks are ripe once interpreting them has cost a fair part of what compiling them would. Regions
//! are compiled anew, together with those blocks, once crossing between them has cost as much.

use super::account::{Account, cost};
use crate::backend::native::Native;
use crate::ir::block::{Block, BlockId};

/// The part of the cost of compiling that must have been lost without it.
const RIPE: f64 = 0.15;
/// The runs that make a block worth compiling. A higher bar is for a small loop that is so much
/// hotter than the rest that it need not wait for them.
const BARS: [u64; 3] = [3, 100, 3000];
/// Such a core is this many times smaller than all that is warm, and has this part of the loss.
const CORE: f64 = 4.0;
const MOST: f64 = 0.9;
/// The transitions that make a region worth merging.
const MANY_TRANSITIONS: u64 = 20;
/// How many times cheaper it must be not to merge.
const APART: f64 = 6.0;

/// Blocks, and regions whose blocks join them.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub blocks: Vec<BlockId>,
    pub regions: Vec<usize>,
    /// The time that it has lost so far.
    loss: f64,
    /// The time that compiling its blocks takes.
    work: f64,
    /// The same, with each block doubled for each time that compiling it did not settle the matter.
    weight: f64,
}

impl Selection {
    /// The blocks that have run at least `bar` times.
    pub fn of_blocks(blocks: &[Block], bar: u64) -> Self {
        let mut selection = Self::default();
        for (id, block) in blocks.iter().enumerate() {
            if block.heat.runs >= bar && !block.is_replaced {
                selection.blocks.push(id);
                selection.loss +=
                    (block.heat.runs * block.size() as u64) as f64 * cost::INTERPRETED_UNIT;
                selection.weigh(block);
            }
        }
        selection
    }

    /// With the regions that were left at least `bar` times.
    pub fn and_regions(mut self, blocks: &[Block], native: &Native, bar: u64) -> Self {
        for (index, region) in native.regions.iter().enumerate() {
            if let Some(region) = region.as_ref().filter(|region| region.transitions >= bar) {
                self.regions.push(index);
                self.loss += region.transitions as f64 * cost::TRANSITION;
                region.blocks.iter().for_each(|&id| self.weigh(&blocks[id]));
            }
        }
        self
    }

    fn weigh(&mut self, block: &Block) {
        let work = cost::COMPILED_BLOCK + block.size() as f64 * cost::COMPILED_UNIT;
        self.work += work;
        self.weight += work * f64::from(block.heat.compilations).exp2();
    }

    pub fn cost(&self) -> f64 {
        cost::COMPILATION + self.work
    }

    fn is_ripe(&self) -> bool {
        self.loss >= RIPE * (cost::COMPILATION + self.weight)
    }
}

/// The largest selection that is ripe and paid for.
pub fn choose(blocks: &[Block], native: &Native, account: &Account) -> Option<Selection> {
    let mut selections = BARS.map(|bar| Selection::of_blocks(blocks, bar));
    // While the stepper ran instead of the interpreter, it most likely ran the same code.
    let scale = 1.0 + account.rested / selections[0].loss.max(1.0);
    selections.iter_mut().for_each(|selection| selection.loss *= scale);
    let Selection { loss: whole_loss, work: whole_work, .. } = selections[0];
    let merged = selections[0].clone().and_regions(blocks, native, MANY_TRANSITIONS);
    let is_core =
        |core: &Selection| core.work <= whole_work / CORE && core.loss >= MOST * whole_loss;
    let [whole, cores @ ..] = selections;
    let mut parts: Vec<_> =
        std::iter::once(whole).chain(cores.into_iter().filter(is_core)).collect();
    // A part that stays apart from its neighbours will be merged later, so it has to be much cheaper.
    parts.retain(|part| part.cost() * APART <= merged.cost() || merged.regions.is_empty());
    // Only all that is warm, compiled together, is likely enough to repay a loan.
    if merged.is_ripe() && account.can_borrow(merged.cost()) {
        return Some(merged);
    }
    parts.into_iter().find(|part| part.is_ripe() && account.can_pay(part.cost()))
}

//! Planning one function of a region.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::{Checks, checks};
use super::region_graph::{RegionBlock, Walk, region_blocks, unroll};
use crate::ir::block::{Block, BlockId, Code};
use crate::ir::{Area, Node, Value};

/// The most variables that are kept in registers. That is for loops which work on variables rather than
/// on the stack, as most in Maentwrog do.
const MAX_CACHED_VARIABLES: usize = 12;
/// A loop is unrolled if its header has at least one in so many of the function's runs.
const DOMINANT: u64 = 8;

/// One function, ready to be translated. All numbers are indices into the blocks.
#[derive(Debug)]
pub struct Plan<'a> {
    pub blocks: Vec<RegionBlock<'a>>,
    /// Each block is before its successors, loops apart.
    pub order: Vec<usize>,
    pub checks: Vec<Checks>,
    pub entries: Vec<usize>,
}

impl<'a> Plan<'a> {
    /// The plan for the blocks `ids`. Other hot code leads to those in `arrivals`.
    pub fn new(blocks: &'a [Block], ids: &[BlockId], arrivals: &FxHashSet<BlockId>) -> Self {
        let mut region = region_blocks(blocks, ids);
        let walk = Walk::over(&region);
        // Loop headers are entries too, so that the interpreter soon gets back from a rare path.
        let is_entry = |&index: &usize| {
            walk.parents[index].is_none()
                || walk.is_header[index]
                || arrivals.contains(&region[index].id)
        };
        let entries: Vec<_> = (0..region.len()).filter(is_entry).collect();

        let all_runs: u64 = region.iter().map(RegionBlock::all_runs).sum();
        for header in (0..region.len()).filter(|&index| walk.is_header[index]) {
            if region[header].all_runs() * DOMINANT >= all_runs {
                unroll(&mut region, header);
            }
        }
        let walk = Walk::over(&region);
        Self {
            checks: checks(&region, &walk, &entries),
            order: walk.order,
            entries,
            blocks: region,
        }
    }

    fn codes(&self) -> impl Iterator<Item = &Code> {
        self.blocks.iter().map(|block| block.code)
    }

    pub fn has(&self, wanted: impl Fn(Node) -> bool) -> bool {
        self.codes().flat_map(Code::live_nodes).any(wanted)
    }

    /// Whether the function uses the memory of a stack.
    pub fn moves(&self, stack: usize) -> bool {
        let moves = |code: &Code| {
            code.stacks[stack].taken > 0 || code.edges.iter().any(|edge| edge.growth[stack] != 0)
        };
        self.codes().any(moves) || self.has(|node| node == Node::Height(stack))
    }

    /// How many variables its constant indices take for granted.
    pub fn variables(&self) -> usize {
        let indices = self.codes().flat_map(variable_indices);
        let constants = indices.filter_map(|index| match index {
            Value::Known(index) => Some(index as usize + 1),
            Value::Node(_) => None,
        });
        constants.max().unwrap_or(0)
    }

    /// The variables that are loaded most often, among those that only constant indices reach.
    pub fn cached_variables(&self) -> Vec<i64> {
        let mut highest_indexed = -1;
        let mut loads = FxHashMap::<i64, u64>::default();
        for block @ RegionBlock { code, .. } in &self.blocks {
            for index in variable_indices(code).filter(|index| matches!(index, Value::Node(_))) {
                highest_indexed = code.values.range(index).high.max(highest_indexed);
            }
            for node in code.live_nodes() {
                if let Node::Load(Area::Variables, Value::Known(index)) = node {
                    *loads.entry(index).or_default() += block.all_runs();
                }
            }
        }
        let mut indices: Vec<_> = loads.keys().copied().collect();
        indices.retain(|&index| index > highest_indexed);
        indices.sort_by_key(|index| (std::cmp::Reverse(loads[index]), *index));
        indices.truncate(MAX_CACHED_VARIABLES);
        indices
    }
}

fn variable_indices(code: &Code) -> impl Iterator<Item = Value> {
    let loaded = code.live_nodes().filter_map(|node| match node {
        Node::Load(Area::Variables, index) => Some(index),
        _ => None,
    });
    let written = code.writes.iter().filter(|write| write.area == Area::Variables);
    loaded.chain(written.map(|write| write.index))
}

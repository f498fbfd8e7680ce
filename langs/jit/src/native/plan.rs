//! Dividing blocks into regions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::{Checks, checks};
use crate::block::{Block, BlockId, Code};
use crate::ir::{Area, Node, Value};

/// Variables that are kept in registers.
const CACHED: usize = 12;

/// One region, ready to be translated.
#[derive(Debug)]
pub struct Plan<'a, At> {
    pub blocks: &'a [Block<At>],
    /// Its members, each before its successors, loops apart.
    pub order: Vec<BlockId>,
    pub checks: FxHashMap<BlockId, Checks>,
    pub entries: Vec<BlockId>,
}

/// Regions of about `max_size` at most, which together have all of `chosen`. Native code that
/// exists already can stop at the blocks in `arrivals`.
pub fn plans<'a, At>(
    blocks: &'a [Block<At>],
    chosen: &[BlockId],
    arrivals: FxHashSet<BlockId>,
    max_size: usize,
) -> Vec<Plan<'a, At>> {
    let walk = Walk::over(blocks, chosen);
    let total: usize = walk.order.iter().map(|&id| blocks[id].size()).sum();
    let mut members = vec![Vec::new(); total.div_ceil(max_size)];
    let mut region_of = FxHashMap::default();
    let mut size = 0;
    for &id in &walk.order {
        let region = size * members.len() / total;
        members[region].push(id);
        region_of.insert(id, region);
        size += blocks[id].size();
    }

    // Heads are entries too, so that the interpreter soon finds its way back from a rare path.
    let mut entries = arrivals;
    entries.extend(walk.roots.iter().chain(&walk.heads));
    for &id in &walk.order {
        entries.extend(
            successors(blocks, id).filter(|next| region_of.get(next) != region_of.get(&id)),
        );
    }
    let plan = |order: Vec<BlockId>| Plan {
        blocks,
        checks: checks(blocks, &order, &walk.heads, &entries),
        entries: order.iter().copied().filter(|id| entries.contains(id)).collect(),
        order,
    };
    members.into_iter().filter(|order| !order.is_empty()).map(plan).collect()
}

pub fn successors<At>(blocks: &[Block<At>], id: BlockId) -> impl Iterator<Item = BlockId> {
    blocks[id].code().into_iter().flat_map(|code| &code.edges).map(|edge| edge.target)
}

/// A depth-first walk.
#[derive(Default)]
struct Walk {
    /// The blocks in reverse post-order.
    order: Vec<BlockId>,
    /// Those where it had to start afresh.
    roots: Vec<BlockId>,
    /// Those that a loop comes back to.
    heads: FxHashSet<BlockId>,
}

impl Walk {
    fn over<At>(blocks: &[Block<At>], chosen: &[BlockId]) -> Self {
        // The successor that is walked last comes next in the order, so that is the hottest.
        let hottest_first = |id| {
            let mut successors: Vec<_> = successors(blocks, id).collect();
            successors.sort_by_key(|&next| std::cmp::Reverse(blocks[next].heat.all_runs));
            successors
        };
        let mut walk = Self::default();
        let mut unseen: FxHashSet<_> = chosen.iter().copied().collect();
        let mut open = FxHashSet::default();
        for &root in chosen {
            if !unseen.remove(&root) {
                continue;
            }
            walk.roots.push(root);
            open.insert(root);
            let mut path = vec![(root, hottest_first(root))];
            while let Some((id, successors)) = path.last_mut() {
                match successors.pop() {
                    Some(next) if unseen.remove(&next) => {
                        open.insert(next);
                        path.push((next, hottest_first(next)));
                    }
                    Some(next) => walk.heads.extend(open.get(&next)),
                    None => {
                        open.remove(id);
                        walk.order.push(*id);
                        path.pop();
                    }
                }
            }
        }
        walk.order.reverse();
        walk
    }
}

impl<At> Plan<'_, At> {
    pub fn codes(&self) -> impl Iterator<Item = &Code<At>> {
        self.order.iter().filter_map(|&id| self.blocks[id].code())
    }

    pub fn has(&self, wanted: impl Fn(Node) -> bool) -> bool {
        self.codes().flat_map(Code::live_nodes).any(wanted)
    }

    /// Whether the region uses the memory of a stack.
    pub fn moves(&self, stack: usize) -> bool {
        let moves = |code: &Code<At>| {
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
        for block in self.order.iter().map(|&id| &self.blocks[id]) {
            let Some(code) = block.code() else { continue };
            for index in variable_indices(code).filter(|index| matches!(index, Value::Node(_))) {
                highest_indexed = code.values.range(index).high.max(highest_indexed);
            }
            for node in code.live_nodes() {
                if let Node::Load(Area::Variables, Value::Known(index)) = node {
                    *loads.entry(index).or_default() += block.heat.all_runs;
                }
            }
        }
        let mut indices: Vec<_> = loads.keys().copied().collect();
        indices.retain(|&index| index > highest_indexed);
        indices.sort_by_key(|index| (std::cmp::Reverse(loads[index]), *index));
        indices.truncate(CACHED);
        indices
    }
}

fn variable_indices<At>(code: &Code<At>) -> impl Iterator<Item = Value> {
    let loaded = code.live_nodes().filter_map(|node| match node {
        Node::Load(Area::Variables, index) => Some(index),
        _ => None,
    });
    let written = code.writes.iter().filter(|write| write.area == Area::Variables);
    loaded.chain(written.map(|write| write.index))
}

//! Dividing blocks into regions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::{Checks, checks};
use super::member::{Member, Walk, members, unroll};
use crate::ir::block::{Block, BlockId, Code};
use crate::ir::{Area, Node, Value};

/// Variables that are kept in registers.
const CACHED: usize = 12;
/// A loop is unrolled if it has at least this part of its region's runs.
const DOMINANT: u64 = 8;

/// One region, ready to be translated. All numbers are indices into the members.
#[derive(Debug)]
pub struct Plan<'a> {
    pub members: Vec<Member<'a>>,
    /// Each member is before its successors, loops apart.
    pub order: Vec<usize>,
    pub checks: Vec<Checks>,
    pub entries: Vec<usize>,
}

/// Divides `chosen` into parts of about `max_size` at most, each of blocks that follow one another.
pub fn divide(blocks: &[Block], chosen: &[BlockId], max_size: usize) -> Vec<Vec<BlockId>> {
    let members = members(blocks, chosen);
    let total: usize = members.iter().map(|member| member.code.size()).sum();
    let mut parts = vec![Vec::new(); total.div_ceil(max_size)];
    let mut size = 0;
    for index in Walk::over(&members).order {
        let part = size * parts.len() / total;
        parts[part].push(members[index].id);
        size += members[index].code.size();
    }
    parts.retain(|part| !part.is_empty());
    parts
}

impl<'a> Plan<'a> {
    /// The plan for the blocks `ids`. Other native code can stop at those in `arrivals`.
    pub fn new(blocks: &'a [Block], ids: &[BlockId], arrivals: &FxHashSet<BlockId>) -> Self {
        let mut members = members(blocks, ids);
        let walk = Walk::over(&members);
        // Heads are entries too, so that the interpreter soon finds its way back from a rare path.
        let is_entry = |&index: &usize| {
            walk.is_root[index] || walk.is_head[index] || arrivals.contains(&members[index].id)
        };
        let entries: Vec<_> = (0..members.len()).filter(is_entry).collect();

        let all_runs: u64 = members.iter().map(Member::all_runs).sum();
        for head in (0..members.len()).filter(|&index| walk.is_head[index]) {
            if members[head].all_runs() * DOMINANT >= all_runs {
                unroll(&mut members, head);
            }
        }
        let walk = Walk::over(&members);
        Self { checks: checks(&members, &walk, &entries), order: walk.order, entries, members }
    }

    fn codes(&self) -> impl Iterator<Item = &Code> {
        self.members.iter().map(|member| member.code)
    }

    pub fn has(&self, wanted: impl Fn(Node) -> bool) -> bool {
        self.codes().flat_map(Code::live_nodes).any(wanted)
    }

    /// Whether the region uses the memory of a stack.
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
        for member @ Member { code, .. } in &self.members {
            for index in variable_indices(code).filter(|index| matches!(index, Value::Node(_))) {
                highest_indexed = code.values.range(index).high.max(highest_indexed);
            }
            for node in code.live_nodes() {
                if let Node::Load(Area::Variables, Value::Known(index)) = node {
                    *loads.entry(index).or_default() += member.all_runs();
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

fn variable_indices(code: &Code) -> impl Iterator<Item = Value> {
    let loaded = code.live_nodes().filter_map(|node| match node {
        Node::Load(Area::Variables, index) => Some(index),
        _ => None,
    });
    let written = code.writes.iter().filter(|write| write.area == Area::Variables);
    loaded.chain(written.map(|write| write.index))
}

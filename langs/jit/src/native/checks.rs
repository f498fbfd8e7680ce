//! The checks that each block of a region makes before its own work.
//!
//! One check serves for as many of the following blocks as it can. If it fails where a later one would
//! have passed, the interpreter runs those blocks.

use esorun_common::engine::STACKS;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::block::{Block, BlockId};

#[derive(Clone, Copy, Debug, Default)]
pub struct Checks {
    /// Whether a loop comes back to it. The budget is checked only there, and on entering.
    pub is_head: bool,
    /// The most steps that can pass from its start to the next head.
    pub steps: u64,
    pub stacks: [StackChecks; STACKS],
}

/// What a stack must have in memory. Nothing is checked for a 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct StackChecks {
    /// Cells above its floor.
    pub height: isize,
    /// Room below its ceiling.
    pub room: isize,
}

/// The checks for `order`, in which each block is before its successors, but for the heads.
pub fn checks<At>(
    blocks: &[Block<At>],
    order: &[BlockId],
    heads: &FxHashSet<BlockId>,
    entries: &FxHashSet<BlockId>,
) -> FxHashMap<BlockId, Checks> {
    let mut checks = look_ahead(blocks, order, heads);
    // For each block, what the checks before it have shown on every way there.
    let mut shown = FxHashMap::<BlockId, [StackChecks; STACKS]>::default();
    for &id in order {
        let (Some(code), Some(own)) = (blocks[id].code(), checks.get_mut(&id)) else { continue };
        let starts_afresh = heads.contains(&id) || entries.contains(&id);
        let mut known = shown.get(&id).copied().filter(|_| !starts_afresh).unwrap_or_default();
        for (stack, (own, known)) in own.stacks.iter_mut().zip(&mut known).enumerate() {
            if code.stacks[stack].taken as isize <= known.height {
                own.height = 0;
            }
            if code.edges.iter().all(|edge| edge.growth[stack] <= known.room) {
                own.room = 0;
            }
            known.height = known.height.max(own.height);
            known.room = known.room.max(own.room);
        }
        for edge in &code.edges {
            let after: [_; STACKS] = std::array::from_fn(|stack| StackChecks {
                height: known[stack].height + edge.growth[stack],
                room: known[stack].room - edge.growth[stack],
            });
            for (shown, after) in shown.entry(edge.target).or_insert(after).iter_mut().zip(after) {
                shown.height = shown.height.min(after.height);
                shown.room = shown.room.min(after.room);
            }
        }
    }
    checks
}

/// For each block, what is needed from there to the next head: the steps and the room on any way, and
/// the height on every way.
fn look_ahead<At>(
    blocks: &[Block<At>],
    order: &[BlockId],
    heads: &FxHashSet<BlockId>,
) -> FxHashMap<BlockId, Checks> {
    let mut needs = FxHashMap::<BlockId, Checks>::default();
    for &id in order.iter().rev() {
        let Some(code) = blocks[id].code() else { continue };
        let ways = || {
            code.edges.iter().map(|edge| {
                let further = needs.get(&edge.target).filter(|further| !further.is_head);
                (edge.growth, further.copied().unwrap_or_default())
            })
        };
        let stacks = std::array::from_fn(|stack| {
            let heights = ways().map(|(growth, then)| then.stacks[stack].height - growth[stack]);
            let rooms = ways().map(|(growth, then)| then.stacks[stack].room + growth[stack]);
            StackChecks {
                height: heights.min().unwrap_or(0).max(code.stacks[stack].taken as isize),
                room: rooms.max().unwrap_or(0).max(0),
            }
        });
        let steps = code.steps + ways().map(|(_, then)| then.steps).max().unwrap_or(0);
        needs.insert(id, Checks { is_head: heads.contains(&id), steps, stacks });
    }
    needs
}

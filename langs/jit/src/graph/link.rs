//! Making edges, and finding or making the block that each leads to.
//!
//! There is one current block for each key. When an edge brings values that its live-ins do not cover,
//! a block with wider live-ins replaces it.
//!
//! At an entry point nothing is known about the values, because they come from the stepper. Widening
//! for that would spoil a loop each time that the stepper has had a turn in it, such as for garbage
//! collection. So a path from a newer entry point joins the blocks of an older one through an adapter,
//! which checks at run time what the older blocks assume.
//!
//! A block is also joined through an adapter if many blocks were made after it. Widening that block
//! would widen those too, so that a large program would be built twice.

use esorun_common::engine::{FRAMES, STACKS};

use super::Graph;
use crate::ir::Node;
use crate::ir::block::{Block, BlockId, Body, Code, Edge, Key, Role, Spill};
use crate::ir::live_ins::LiveIns;
use crate::ir::values::Values;

/// The most blocks that are peeled off a loop. See [`Graph::peeled`].
const MAX_PEELED_BLOCKS: usize = 16;
/// With more blocks than this made after a block, an adapter is tried before that block is widened.
const MAX_LATER_BLOCKS: usize = 200;

impl Graph {
    /// Makes anew the edges of block `id` whose targets have been replaced, and returns how many.
    /// One into native code is worth keeping.
    pub fn relink(&mut self, id: BlockId) -> usize {
        let is_stale = |target: &Block| target.is_replaced && target.native_entry.is_none();
        let edges = self.blocks[id].code().into_iter().flat_map(|code| &code.edges);
        let stale = edges.filter(|edge| is_stale(&self.blocks[edge.target]));
        let cases: Vec<_> = stale.map(|edge| edge.case).collect();
        cases.into_iter().filter_map(|case| self.link(id, case)).count()
    }

    /// Makes or remakes the edge of block `id` for `case`, unless the graph is too large.
    pub fn link(&mut self, id: BlockId, case: i64) -> Option<()> {
        let block = &self.blocks[id];
        let code = block.code()?;
        let is_first_jump = code.branch_on.is_none() && code.edges.is_empty();
        if self.is_full() && !is_first_jump {
            return None;
        }
        let mut values = code.values.clone();
        values.assume(code.selector, case);
        let mut ranges = code
            .stacks
            .each_ref()
            .map(|effect| effect.held.iter().map(|&value| values.range(value)).collect::<Vec<_>>());
        let (key, may_adapt) = match block.role {
            Role::Adapter(_) => (block.key.clone(), false),
            Role::Plain => {
                let frames = ranges[FRAMES].iter().rev().map_while(|frame| frame.constant());
                let frames = self.inlining.choose(frames);
                let cases = code.cases.iter().copied().chain(code.branch_value(case)).collect();
                (Key { at: code.next, frames, cases }, true)
            }
        };
        let spilled_frames = ranges[FRAMES].len() - key.frames.len();
        ranges[FRAMES].drain(..spilled_frames);

        let new = Block::new(key, LiveIns::new(ranges), block.entry_point);
        let target = match self.is_still_peeling(id, &new.key) {
            true => self.add_peeled(new),
            false => self.reach(new, may_adapt),
        };
        let edge =
            edge(self.blocks[id].code()?, &values, case, target, &self.blocks[target].live_ins);
        let bytes = size_of::<Edge>() + edge.spills.len() * size_of::<Spill>();
        let Body::Code(code) = &mut self.blocks[id].body else { return None };
        self.bytecode.add_edge(id, code, &edge);
        code.edges.retain(|old| old.case != case);
        code.edges.push(edge);
        self.grow(bytes);
        Some(())
    }

    /// Whether block `id` is the last peeled block, and `key` is still in the first iteration.
    fn is_still_peeling(&self, id: BlockId, key: &Key) -> bool {
        self.peeled.last() == Some(&id)
            && self.peeled.len() < MAX_PEELED_BLOCKS
            && !self.current.contains_key(key)
            && self.peeled.iter().all(|&earlier| self.blocks[earlier].key != *key)
    }

    /// The block that serves for `new`: one at its key, whose live-ins cover its own.
    fn reach(&mut self, mut new: Block, may_adapt: bool) -> BlockId {
        let Some(&id) = self.current.get(&new.key) else {
            self.current.insert(new.key.clone(), self.blocks.len());
            return self.add(new);
        };
        let old = &self.blocks[id];
        if old.live_ins.covers(&new.live_ins) {
            return id;
        }
        let is_costly_to_widen = self.blocks.len() - id > MAX_LATER_BLOCKS;
        if may_adapt && (is_costly_to_widen || old.has_older_entry_point(&new)) {
            new.role = Role::Adapter(old.live_ins.clone());
            return self.add(new);
        }
        new.live_ins = old.live_ins.widened(&new.live_ins);
        new.entry_point = new.entry_point.min(old.entry_point);
        new.avoids = old.avoids;
        let wider = self.add(new);
        self.replace(id, wider);
        wider
    }
}

/// The edge from `code` to a block with these live-ins. `values` has what is known on that way.
fn edge(code: &Code, values: &Values, case: i64, target: BlockId, live_ins: &LiveIns) -> Edge {
    let mut edge =
        Edge { case, target, spills: Vec::new(), growth: [0; STACKS], arguments: Vec::new() };
    for (stack, (effect, ranges)) in code.stacks.iter().zip(&live_ins.stacks).enumerate() {
        let (spilled, kept) = effect.held.split_at(effect.held.len() - ranges.len());
        let lowest = -(effect.taken as isize);
        edge.growth[stack] = lowest + spilled.len() as isize;
        for (offset, &value) in (lowest..).zip(spilled) {
            let in_place = Node::StackLoad { stack, depth: offset.wrapping_neg() as usize };
            if values.node(value) != Some(in_place) {
                edge.spills.push(Spill { stack, offset, value: values.resolve(value) });
            }
        }
        let parameters = kept.iter().zip(ranges).filter(|(_, range)| range.constant().is_none());
        edge.arguments.extend(parameters.map(|(&value, _)| values.resolve(value)));
    }
    edge
}

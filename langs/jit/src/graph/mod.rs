//! The blocks that have run, and the edges that were taken between them.
//!
//! There is one current block for each point. When an edge brings values that its shape does not
//! cover, a block with a wider shape replaces it.
//!
//! The stepper comes in through an entry point, and knows nothing of the values then. Widening for that would
//! spoil a loop each time that it is entered again. So a path from a newer entry point joins the blocks of an
//! older one through an adapter, and a path from an older entry point that holds more values replaces those of
//! a newer one.

pub mod positions;

use esorun_common::engine::{FRAMES, STACKS};
use rustc_hash::FxHashMap;

use self::positions::Position;
use crate::backend::interpret::Bytecode;
use crate::builder::inlining::{Inlining, fingerprint};
use crate::builder::whole_block::Loops;
use crate::ir::block::{Block, BlockId, Body, Code, Edge, Key, Role, Spill};
use crate::ir::live_ins::LiveIns;
use crate::ir::range::Range;
use crate::ir::values::Values;
use crate::ir::{Node, Value};

/// Cells that the stepper may push and pop again within one operation.
const SLACK: usize = 4;
/// The edges of one block. Further cases are the stepper's.
const MAX_EDGES: usize = 512;
/// About the memory of a block, and of each node in its body and in the bytecode.
const BLOCK_BYTES: usize = 1000;
const NODE_BYTES: usize = 64;
const INSTRUCTION_BYTES: usize = 16;

#[derive(Debug)]
pub struct Graph {
    pub blocks: Vec<Block>,
    /// For each stack, the free cells that are enough for any block.
    pub margins: [usize; STACKS],
    /// The blocks and edges once more, for the interpreter.
    pub bytecode: Bytecode,
    pub inlining: Inlining,
    current: FxHashMap<Key, BlockId>,
    /// By the fingerprint of their point.
    entry_points: FxHashMap<u64, BlockId>,
    pub loops: Loops,
    /// About the memory that it takes, and may take.
    bytes: usize,
    pub max_bytes: usize,
}

impl Graph {
    pub fn new(inlining: Inlining, max_bytes: usize) -> Self {
        Self {
            blocks: Vec::new(),
            margins: [SLACK; STACKS],
            bytecode: Bytecode::new(),
            inlining,
            current: FxHashMap::default(),
            entry_points: FxHashMap::default(),
            loops: Loops::default(),
            bytes: 0,
            max_bytes,
        }
    }

    /// Whether it takes too much memory, or inlining has made too many copies of the same code.
    pub fn is_overgrown(&self) -> bool {
        self.is_full() || (self.loops.have_many_copies() && !self.inlining.is_shortest())
    }

    fn is_full(&self) -> bool {
        self.bytes > self.max_bytes || self.bytecode.is_full()
    }

    fn add(&mut self, block: Block) -> BlockId {
        let held = block.live_ins.values();
        self.bytes += BLOCK_BYTES + held * (size_of::<Range>() + size_of::<Value>());
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    /// The entry point at `at`, which takes `frames` as its context. They are outermost first.
    pub fn entry_point(&mut self, at: Position, frames: &[i64]) -> BlockId {
        let hash = fingerprint(at, frames.iter().copied());
        if let Some(&entry_point) = self.entry_points.get(&hash) {
            let key = &self.blocks[entry_point].key;
            if key.at == at && key.frames.iter().eq(frames) {
                return entry_point;
            }
        }
        let mut live_ins = LiveIns::default();
        live_ins.stacks[FRAMES] = frames.iter().map(|&frame| Range::only(frame)).collect();
        let key = Key { at, frames: frames.to_vec(), cases: Vec::new() };
        let entry_point = self.add(Block::new(key, live_ins, self.blocks.len()));
        self.entry_points.insert(hash, entry_point);
        entry_point
    }

    /// Gives a block the body that was built for it.
    pub fn set_body(&mut self, id: BlockId, body: Body) {
        if let Body::Code(code) = &body {
            self.bytes += code.values.nodes.len() * NODE_BYTES + code.size() * INSTRUCTION_BYTES;
            self.bytecode.add_block(id, code);
            for (margin, effect) in self.margins.iter_mut().zip(&code.stacks) {
                *margin = (effect.peak + SLACK).max(*margin);
            }
        }
        self.blocks[id].body = body;
        self.update_info(id);
        // A block that ends with a call cannot be run again once its edge is found missing.
        if self.blocks[id].code().is_some_and(|code| code.branch_on.is_none()) {
            self.link(id, 0);
        }
    }

    /// Frees the bodies of the blocks that were replaced before they were compiled. If an old edge
    /// still leads to one, it is built again.
    pub fn sweep(&mut self) {
        for block in self.blocks.iter_mut().filter(|block| block.is_replaced) {
            if let (Some(code), 0) = (block.code(), block.heat.compilations) {
                self.bytes -= code.values.nodes.len() * NODE_BYTES;
                block.body = Body::Unbuilt;
            }
        }
    }

    /// The block that takes over when a speculation of this operation has failed in block `id`.
    pub fn fallback(&mut self, id: BlockId, operation: usize) -> BlockId {
        let block = &self.blocks[id];
        if let Some(fallback) = block.fallback {
            return fallback;
        }
        let mut fallback = Block::new(block.key.clone(), block.live_ins.clone(), block.entry_point);
        fallback.role = block.role.clone();
        fallback.doubted = Some(operation);
        let fallback = self.add(fallback);
        self.blocks[id].fallback = Some(fallback);
        if self.current.get(&self.blocks[id].key) == Some(&id) {
            self.make_current(fallback);
        }
        fallback
    }

    fn make_current(&mut self, id: BlockId) {
        let key = &self.blocks[id].key;
        if let Some(old) = self.current.insert(key.clone(), id) {
            self.blocks[old].is_replaced = true;
            self.update_info(old);
        }
    }

    /// Tells the interpreter whether it may run into block `id` by itself.
    pub fn update_info(&mut self, id: BlockId) {
        let block = &self.blocks[id];
        self.bytecode.info(id).is_open =
            block.code().is_some() && !block.is_replaced && block.native_entry.is_none();
    }

    /// Makes anew the edges of block `id` whose targets have been replaced, and returns how many.
    /// One into native code is worth keeping.
    pub fn relink(&mut self, id: BlockId) -> usize {
        let is_stale = |target: &Block| target.is_replaced && target.native_entry.is_none();
        let edges = self.blocks[id].code().into_iter().flat_map(|code| &code.edges);
        let stale = edges.filter(|edge| is_stale(&self.blocks[edge.target]));
        let cases: Vec<_> = stale.map(|edge| edge.case).collect();
        cases.into_iter().filter_map(|case| self.link(id, case)).count()
    }

    /// Makes or remakes the edge of block `id` for `case`, unless it or the graph has too many.
    pub fn link(&mut self, id: BlockId, case: i64) -> Option<()> {
        let block = &self.blocks[id];
        let code = block.code()?;
        let others = code.edges.iter().filter(|edge| edge.case != case).count();
        let is_first_jump = code.branch_on.is_none() && code.edges.is_empty();
        if others >= MAX_EDGES || (self.is_full() && !is_first_jump) {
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
                let cases = code.cases.iter().copied().chain(code.answer(case)).collect();
                (Key { at: code.next, frames, cases }, true)
            }
        };
        let spilled_frames = ranges[FRAMES].len() - key.frames.len();
        ranges[FRAMES].drain(..spilled_frames);

        let target = self.reach(key, LiveIns::new(ranges), block.entry_point, may_adapt);
        let edge =
            edge(self.blocks[id].code()?, &values, case, target, &self.blocks[target].live_ins);
        self.bytes += size_of::<Edge>() + edge.spills.len() * size_of::<Spill>();
        let Body::Code(code) = &mut self.blocks[id].body else { return None };
        self.bytecode.add_edge(id, code, &edge);
        code.edges.retain(|old| old.case != case);
        code.edges.push(edge);
        Some(())
    }

    /// A block at `point` whose shape covers `shape`, for a path from `entry point`.
    fn reach(
        &mut self,
        key: Key,
        live_ins: LiveIns,
        entry_point: usize,
        may_adapt: bool,
    ) -> BlockId {
        let mut new = Block::new(key, live_ins, entry_point);
        if let Some(&id) = self.current.get(&new.key) {
            let old = &self.blocks[id];
            let holds_more = new.live_ins.values() > old.live_ins.values();
            let knows_more =
                entry_point < old.entry_point && old.heat.compilations == 0 && holds_more;
            new.doubted = old.doubted;
            if knows_more {
                // The old block is dropped, and the paths to it will adapt.
            } else if old.live_ins.covers(&new.live_ins) {
                return id;
            } else if entry_point > old.entry_point && may_adapt {
                new.role = Role::Adapter(old.live_ins.clone());
                new.doubted = None;
                return self.add(new);
            } else {
                new.live_ins = old.live_ins.widened(&new.live_ins);
                new.entry_point = entry_point.min(old.entry_point);
            }
        }
        let id = self.add(new);
        self.make_current(id);
        id
    }
}

/// The edge from `code` to a block of this shape. `values` has what is known on that way.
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

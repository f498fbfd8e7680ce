//! The blocks that have run, and the edges that were taken between them.

pub mod build;
pub mod inlining;
mod link;

use esorun_common::engine::{FRAMES, STACKS};
use rustc_hash::FxHashMap;

use self::build::LoopHeaders;
use self::inlining::{Inlining, fingerprint};
use crate::backend::interpret::Bytecode;
use crate::ir::Value;
use crate::ir::block::{Block, BlockId, Body, Key, Origin};
use crate::ir::live_ins::LiveIns;
use crate::ir::positions::Position;
use crate::ir::range::Range;

/// Cells that the stepper may push and pop again within one operation.
const SLACK: usize = 4;
/// About the memory of a block, and of each node in its body and in the bytecode together.
const BLOCK_BYTES: usize = 1000;
const NODE_BYTES: usize = 88;

#[derive(Debug)]
pub struct Graph {
    pub blocks: Vec<Block>,
    /// For each stack, its margin: the most cells that any one block can put above the top.
    pub margins: [usize; STACKS],
    /// The blocks and edges once more, for the interpreter.
    pub bytecode: Bytecode,
    pub inlining: Inlining,
    current: FxHashMap<Key, BlockId>,
    /// By the fingerprint of their key.
    entry_points: FxHashMap<u64, BlockId>,
    /// Loop peeling: the blocks from the newest entry point to the end of a loop's first iteration.
    /// Later iterations do not share them. These blocks load their values from memory, so a loop that
    /// came back to them would have to store its values there each time.
    peeled: Vec<BlockId>,
    pub loop_headers: LoopHeaders,
    /// About the memory that it takes, and may take.
    bytes: usize,
    pub max_bytes: usize,
    /// Whether it takes too much memory, or inlining has made too many copies of the same code.
    pub is_overgrown: bool,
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
            peeled: Vec::new(),
            loop_headers: LoopHeaders::default(),
            bytes: 0,
            max_bytes,
            is_overgrown: false,
        }
    }

    /// Counts memory that was taken.
    fn grow(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.is_overgrown = self.is_full() || self.inlining.has_too_many_copies();
    }

    fn is_full(&self) -> bool {
        self.bytes > self.max_bytes || self.bytecode.is_full()
    }

    fn add(&mut self, block: Block) -> BlockId {
        let held = block.live_ins.values();
        self.grow(BLOCK_BYTES + held * (size_of::<Range>() + size_of::<Value>()));
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    fn add_peeled(&mut self, block: Block) -> BlockId {
        let id = self.add(block);
        self.peeled.push(id);
        id
    }

    /// The entry point at `at`, in which `frames` are inlined. They are outermost first.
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
        self.peeled.clear();
        let entry_point = self.add_peeled(Block::new(key, live_ins, self.blocks.len()));
        self.entry_points.insert(hash, entry_point);
        entry_point
    }

    /// Gives a block the body that was built for it.
    pub fn set_body(&mut self, id: BlockId, body: Body) {
        if let Body::Code(code) = &body {
            self.bytecode.add_block(id, code);
            self.grow(code.values.nodes.len() * NODE_BYTES);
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

    /// Takes over the interpreter's counts of how often each block has run up to this step.
    pub fn collect_counts(&mut self, step: u64) {
        for (block, info) in self.blocks.iter_mut().zip(&mut self.bytecode.blocks) {
            let runs = u64::from(std::mem::take(&mut info.runs));
            if runs > 0 {
                block.counts.recent_runs += runs;
                block.counts.all_runs += runs;
                block.counts.last_seen = step;
            }
            // A block that has not run in the second half of the run so far is forgotten. Otherwise a
            // small hot loop would have to wait until the budget could pay for all that came before it.
            if block.counts.last_seen < step / 2 {
                block.counts.recent_runs = 0;
            }
        }
    }

    /// The block that takes over from block `id`, in which a guard with this origin has failed.
    pub fn rebuild(&mut self, id: BlockId, failed: Origin) -> BlockId {
        let old = &self.blocks[id];
        if let Some(rebuilt) = old.rebuilt {
            return rebuilt;
        }
        let mut new = Block::new(old.key.clone(), old.live_ins.clone(), old.entry_point);
        new.role = old.role.clone();
        new.avoids = Some(failed);
        let is_peeled = self.peeled.last() == Some(&id);
        let rebuilt = if is_peeled { self.add_peeled(new) } else { self.add(new) };
        self.blocks[id].rebuilt = Some(rebuilt);
        self.replace(id, rebuilt);
        rebuilt
    }

    /// Puts block `new` in the place of `old`. Edges to that are [made anew](Self::relink) later.
    fn replace(&mut self, old: BlockId, new: BlockId) {
        let key = &self.blocks[old].key;
        let hash = fingerprint(key.at, key.frames.iter().copied());
        let entry_point = self.entry_points.get_mut(&hash);
        for id in [self.current.get_mut(key), entry_point].into_iter().flatten() {
            if *id == old {
                *id = new;
            }
        }
        self.blocks[old].is_replaced = true;
        self.update_info(old);
    }

    /// Tells the interpreter whether it may run into block `id` by itself.
    pub fn update_info(&mut self, id: BlockId) {
        let block = &self.blocks[id];
        self.bytecode.info(id).is_open =
            block.code().is_some() && !block.is_replaced && block.native_entry.is_none();
    }
}

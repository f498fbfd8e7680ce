//! The blocks that have run, and the edges that were taken between them.
//!
//! There is one current block for each point. When an edge brings values that its shape does not
//! cover, a block with a wider shape replaces it.
//!
//! The stepper comes in through a door, and knows nothing of the values then. Widening for that would
//! spoil a loop each time that it is entered again. So a path from a newer door joins the blocks of an
//! older one through an adapter, and a path from an older door that holds more values replaces those of
//! a newer one.

pub mod positions;

use esorun_common::engine::{FRAMES, STACKS};
use rustc_hash::FxHashMap;

use self::positions::Position;
use crate::backend::interpret::Script;
use crate::builder::inlining::{Inlining, fingerprint};
use crate::builder::whole_block::Loops;
use crate::ir::block::{Block, BlockId, Body, Code, Edge, Point, Role, Spill};
use crate::ir::range::Range;
use crate::ir::shape::Shape;
use crate::ir::values::Values;
use crate::ir::{Node, Value};

/// Cells that the stepper may push and pop again within one operation.
const SLACK: usize = 4;
/// The edges of one block. Further cases are the stepper's.
const MAX_EDGES: usize = 512;
/// About the memory of a block, and of each node in its body and in the script.
const BLOCK_BYTES: usize = 1000;
const NODE_BYTES: usize = 64;
const INSTRUCTION_BYTES: usize = 16;

#[derive(Debug)]
pub struct Graph {
    pub blocks: Vec<Block>,
    /// For each stack, the free cells that are enough for any block.
    pub margins: [usize; STACKS],
    /// The blocks and edges once more, for the interpreter.
    pub script: Script,
    pub inlining: Inlining,
    current: FxHashMap<Point, BlockId>,
    /// By the fingerprint of their point.
    doors: FxHashMap<u64, BlockId>,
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
            script: Script::new(),
            inlining,
            current: FxHashMap::default(),
            doors: FxHashMap::default(),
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
        self.bytes > self.max_bytes || self.script.is_full()
    }

    fn add(&mut self, block: Block) -> BlockId {
        let held = block.shape.values();
        self.bytes += BLOCK_BYTES + held * (size_of::<Range>() + size_of::<Value>());
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    /// The door at `at`, which takes `frames` as its context. They are outermost first.
    pub fn door(&mut self, at: Position, frames: &[i64]) -> BlockId {
        let key = fingerprint(at, frames.iter().copied());
        if let Some(&door) = self.doors.get(&key) {
            let point = &self.blocks[door].point;
            if point.at == at && point.context.iter().eq(frames) {
                return door;
            }
        }
        let mut shape = Shape::default();
        shape.stacks[FRAMES] = frames.iter().map(|&frame| Range::only(frame)).collect();
        let point = Point { at, context: frames.to_vec(), answers: Vec::new() };
        let door = self.add(Block::new(point, shape, self.blocks.len()));
        self.doors.insert(key, door);
        door
    }

    /// Gives a block the body that was built for it.
    pub fn set_body(&mut self, id: BlockId, body: Body) {
        if let Body::Code(code) = &body {
            self.bytes += code.values.nodes.len() * NODE_BYTES + code.size() * INSTRUCTION_BYTES;
            self.script.add_block(id, code);
            for (margin, effect) in self.margins.iter_mut().zip(&code.stacks) {
                *margin = (effect.peak + SLACK).max(*margin);
            }
        }
        self.blocks[id].body = body;
        self.update_record(id);
        // A block that ends with a call cannot be run again once its edge is found missing.
        if self.blocks[id].code().is_some_and(|code| code.question.is_none()) {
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

    /// The block that takes over when an expectation of this operation has failed in block `id`.
    pub fn fallback(&mut self, id: BlockId, operation: usize) -> BlockId {
        let block = &self.blocks[id];
        if let Some(fallback) = block.fallback {
            return fallback;
        }
        let mut fallback = Block::new(block.point.clone(), block.shape.clone(), block.door);
        fallback.role = block.role.clone();
        fallback.doubted = Some(operation);
        let fallback = self.add(fallback);
        self.blocks[id].fallback = Some(fallback);
        if self.current.get(&self.blocks[id].point) == Some(&id) {
            self.make_current(fallback);
        }
        fallback
    }

    fn make_current(&mut self, id: BlockId) {
        let point = &self.blocks[id].point;
        if let Some(old) = self.current.insert(point.clone(), id) {
            self.blocks[old].is_replaced = true;
            self.update_record(old);
        }
    }

    /// Tells the interpreter whether it may run into block `id` by itself.
    pub fn update_record(&mut self, id: BlockId) {
        let block = &self.blocks[id];
        self.script.record(id).is_open =
            block.code().is_some() && !block.is_replaced && block.entry.is_none();
    }

    /// Makes anew the edges of block `id` whose targets have been replaced, and returns how many.
    /// One into native code is worth keeping.
    pub fn relink(&mut self, id: BlockId) -> usize {
        let is_stale = |target: &Block| target.is_replaced && target.entry.is_none();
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
        let is_first_jump = code.question.is_none() && code.edges.is_empty();
        if others >= MAX_EDGES || (self.is_full() && !is_first_jump) {
            return None;
        }
        let mut values = code.values.clone();
        values.assume(code.subject, case);
        let mut ranges = code
            .stacks
            .each_ref()
            .map(|effect| effect.held.iter().map(|&value| values.range(value)).collect::<Vec<_>>());
        let (point, may_adapt) = match block.role {
            Role::Adapter(_) => (block.point.clone(), false),
            Role::Plain => {
                let frames = ranges[FRAMES].iter().rev().map_while(|frame| frame.constant());
                let context = self.inlining.context(frames);
                let answers = code.answers.iter().copied().chain(code.answer(case)).collect();
                (Point { at: code.next, context, answers }, true)
            }
        };
        let spilled_frames = ranges[FRAMES].len() - point.context.len();
        ranges[FRAMES].drain(..spilled_frames);

        let target = self.reach(point, Shape::new(ranges), block.door, may_adapt);
        let edge = edge(self.blocks[id].code()?, &values, case, target, &self.blocks[target].shape);
        self.bytes += size_of::<Edge>() + edge.spills.len() * size_of::<Spill>();
        let Body::Code(code) = &mut self.blocks[id].body else { return None };
        self.script.add_edge(id, code, &edge);
        code.edges.retain(|old| old.case != case);
        code.edges.push(edge);
        Some(())
    }

    /// A block at `point` whose shape covers `shape`, for a path from `door`.
    fn reach(&mut self, point: Point, shape: Shape, door: usize, may_adapt: bool) -> BlockId {
        let mut new = Block::new(point, shape, door);
        if let Some(&id) = self.current.get(&new.point) {
            let old = &self.blocks[id];
            let holds_more = new.shape.values() > old.shape.values();
            let knows_more = door < old.door && old.heat.compilations == 0 && holds_more;
            new.doubted = old.doubted;
            if knows_more {
                // The old block is dropped, and the paths to it will adapt.
            } else if old.shape.covers(&new.shape) {
                return id;
            } else if door > old.door && may_adapt {
                new.role = Role::Adapter(old.shape.clone());
                new.doubted = None;
                return self.add(new);
            } else {
                new.shape = old.shape.widened(&new.shape);
                new.door = door.min(old.door);
            }
        }
        let id = self.add(new);
        self.make_current(id);
        id
    }
}

/// The edge from `code` to a block of this shape. `values` has what is known on that way.
fn edge(code: &Code, values: &Values, case: i64, target: BlockId, shape: &Shape) -> Edge {
    let mut edge =
        Edge { case, target, spills: Vec::new(), growth: [0; STACKS], arguments: Vec::new() };
    for (stack, (effect, ranges)) in code.stacks.iter().zip(&shape.stacks).enumerate() {
        let (spilled, kept) = effect.held.split_at(effect.held.len() - ranges.len());
        let lowest = -(effect.taken as isize);
        edge.growth[stack] = lowest + spilled.len() as isize;
        for (offset, &value) in (lowest..).zip(spilled) {
            let in_place = Node::Stacked { stack, depth: offset.wrapping_neg() as usize };
            if values.node(value) != Some(in_place) {
                edge.spills.push(Spill { stack, offset, value: values.resolve(value) });
            }
        }
        let parameters = kept.iter().zip(ranges).filter(|(_, range)| range.constant().is_none());
        edge.arguments.extend(parameters.map(|(&value, _)| values.resolve(value)));
    }
    edge
}

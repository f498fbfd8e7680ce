//! A block: where it starts, what it does, and where it has been seen to go.

use esorun_common::engine::STACKS;

use super::live_ins::LiveIns;
use super::values::Values;
use super::{Id, Node, StackEffect, Value, Write};
use crate::graph::positions::Position;

/// A block's index in its graph.
pub type BlockId = usize;

/// Where a block starts. Paths that reach the same point share its block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub at: Position,
    /// The frames of the calls that are inlined, outermost first.
    pub frames: Vec<i64>,
    /// The answers to the first questions of the operation at `at`.
    pub cases: Vec<i64>,
}

/// A block never changes its shape or its work, so native code that was made from it stays right.
/// When another would serve better, that one replaces it.
#[derive(Debug)]
pub struct Block {
    pub key: Key,
    pub live_ins: LiveIns,
    pub role: Role,
    /// The number of the entry point from which it was first reached.
    pub entry_point: usize,
    /// The operation, counted from its start, whose speculations have failed before.
    pub doubted: Option<usize>,
    pub body: Body,
    /// Whether another block has taken its place at its point.
    pub is_replaced: bool,
    /// A block with the same shape, for when a speculation fails.
    pub fallback: Option<BlockId>,
    /// The way into native code from here.
    pub native_entry: Option<NativeEntry>,
    pub heat: Heat,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// It runs the operations from its point on.
    Plain,
    /// It takes no step, but checks that the values at hand suit this shape, which is the one of
    /// the plain block at its point.
    Adapter(LiveIns),
}

#[derive(Debug)]
pub enum Body {
    /// It has not run yet.
    Unbuilt,
    /// Its first operation is the stepper's.
    Leave,
    Code(Box<Code>),
}

/// One of the ways into a region.
#[derive(Clone, Copy, Debug)]
pub struct NativeEntry {
    pub region: usize,
    pub number: usize,
    /// The budget that it needs.
    pub steps: u64,
}

/// What speaks for and against compiling a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heat {
    /// How often it was interpreted since the last compilation.
    pub runs: u64,
    /// How often it was ever interpreted, and compiled.
    pub all_runs: u64,
    pub compilations: u32,
}

/// A node that can fail, and the operation that counted on it not to.
#[derive(Clone, Copy, Debug)]
pub struct Speculation {
    pub node: Id,
    pub operation: usize,
}

/// The work of a block.
#[derive(Debug)]
pub struct Code {
    pub values: Values,
    /// The nodes that have to be computed, in order. The parameters come before them all.
    pub live: Vec<Id>,
    pub stacks: [StackEffect; STACKS],
    pub writes: Vec<Write>,
    pub steps: u64,
    pub speculations: Vec<Speculation>,
    /// The operation that follows, the answers that it has so far, and its open question.
    pub next: Position,
    pub cases: Vec<i64>,
    pub branch_on: Option<Value>,
    /// The number of that operation, if the question is a guess that it has very few cases.
    pub guessing: Option<usize>,
    /// The value that picks the edge: the question, the flag that it depends on, or else 0.
    pub selector: Value,
    /// One for each case that has come up.
    pub edges: Vec<Edge>,
}

/// A way from one block to the next.
#[derive(Debug)]
pub struct Edge {
    /// The value that the block's selector has on this way.
    pub case: i64,
    pub target: BlockId,
    /// The held values that the target does not take, and that are not in memory yet.
    pub spills: Vec<Spill>,
    /// How far each stack's top in memory moves.
    pub growth: [isize; STACKS],
    /// The target's parameters.
    pub arguments: Vec<Value>,
}

#[derive(Clone, Copy, Debug)]
pub struct Spill {
    pub stack: usize,
    /// In cells, from the top that the stack had in memory when the block began.
    pub offset: isize,
    pub value: Value,
}

impl Block {
    pub fn new(key: Key, live_ins: LiveIns, entry_point: usize) -> Self {
        Self {
            key,
            live_ins,
            role: Role::Plain,
            entry_point,
            doubted: None,
            body: Body::Unbuilt,
            is_replaced: false,
            fallback: None,
            native_entry: None,
            heat: Heat::default(),
        }
    }

    pub fn code(&self) -> Option<&Code> {
        if let Body::Code(code) = &self.body { Some(code) } else { None }
    }

    /// A measure of the work of running it once, or of compiling it.
    pub fn size(&self) -> usize {
        self.code().map_or(0, Code::size)
    }
}

impl Code {
    /// The work that every block has, counted in nodes.
    const OVERHEAD: usize = 6;

    pub fn size(&self) -> usize {
        Self::OVERHEAD + self.live.len() + self.writes.len()
    }

    /// The answer to the question when the selector is `case`.
    pub fn answer(&self, case: i64) -> Option<i64> {
        Some(match self.values.as_choice(self.branch_on?) {
            Some(choice) if case == 1 => choice.if_set,
            Some(choice) => choice.if_clear,
            None => case,
        })
    }

    pub fn live_nodes(&self) -> impl Iterator<Item = Node> {
        self.live.iter().map(|id| self.values.nodes[id.0])
    }

    pub fn find_live_nodes(&mut self) {
        let nodes = &self.values.nodes;
        let mut is_used = vec![false; nodes.len()];
        let mark = |is_used: &mut [bool], value: Value| {
            if let Value::Node(id) = value {
                is_used[id.0] = true;
            }
        };
        let held = self.stacks.iter().flat_map(|effect| effect.held.iter().copied());
        let written = self.writes.iter().flat_map(|write| [write.index, write.value]);
        held.chain(written).chain([self.selector]).for_each(|value| mark(&mut is_used, value));
        for (index, &node) in nodes.iter().enumerate().rev() {
            // The deepest value that is taken from a stack shows whether that has enough.
            let is_deepest = matches!(node, Node::StackLoad { stack, depth } if depth == self.stacks[stack].taken);
            if node != Node::LiveIn && (is_used[index] || node.has_effect() || is_deepest) {
                node.operands().into_iter().flatten().for_each(|value| mark(&mut is_used, value));
                self.live.push(Id(index));
            }
        }
        self.live.reverse();
    }
}

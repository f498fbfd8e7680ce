//! A block: where it starts, what it does, and where it has been seen to go.

use esorun_common::engine::STACKS;

use super::live_ins::LiveIns;
use super::values::Values;
use super::{Id, Node, StackEffect, Value, Write};
use crate::ir::positions::Position;

/// A block's index in its graph.
pub type BlockId = usize;

/// Where a block starts. Paths that reach the same key share its block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub at: Position,
    /// The frames of the calls that are inlined here, outermost first.
    pub frames: Vec<i64>,
    /// If the operation at `at` has branched already, the case that each branch took.
    pub cases: Vec<i64>,
}

/// A block never changes its live-ins or its work, so native code that was made from it stays right.
/// When another would serve better, that one replaces it.
#[derive(Debug)]
pub struct Block {
    pub key: Key,
    pub live_ins: LiveIns,
    pub role: Role,
    /// The entry point from which it was first reached.
    pub entry_point: BlockId,
    /// If it was built because a guard failed in another block, where that guard came from.
    pub avoids: Option<Origin>,
    pub body: Body,
    /// Whether another block has taken its place at its key.
    pub is_replaced: bool,
    /// The block that was built because a guard failed in this one. It has the same live-ins.
    pub rebuilt: Option<BlockId>,
    /// The region that has native code for it, and the way in if that code can start here.
    pub region: Option<usize>,
    pub native_entry: Option<NativeEntry>,
    pub counts: Counts,
    /// The side exits that were taken at its start, if any.
    pub side_exits: Option<SideExits>,
    /// Where the stepper came back after the latest of them.
    pub next_entry_point: Option<BlockId>,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// It runs the operations from its key on.
    Plain,
    /// It takes no step, but checks that the values at hand suit these live-ins, which are those of
    /// the plain block at its key.
    Adapter(LiveIns),
}

#[derive(Debug)]
pub enum Body {
    /// It has not run yet.
    Unbuilt,
    /// The language leaves its first operation to the stepper.
    Stepper,
    Code(Box<Code>),
}

/// One of the ways into a region.
#[derive(Clone, Copy, Debug)]
pub struct NativeEntry {
    pub region: usize,
    pub function: usize,
    /// Among the entries of that function.
    pub number: usize,
    /// The steps that the run must have left.
    pub steps: u64,
}

/// What speaks for and against compiling a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// How often it was interpreted since the last compilation.
    pub recent_runs: u64,
    /// The program's step count when it was last found to have been interpreted.
    pub last_seen: u64,
    /// How often it was ever interpreted, and compiled.
    pub all_runs: u64,
    pub compilations: u32,
}

/// The times that the stepper took over at the start of one block.
#[derive(Clone, Copy, Debug)]
pub struct SideExits {
    pub count: u64,
    /// The program's step count at the latest one.
    pub step: u64,
    /// Why the latest one was taken. Once a guard has failed, only another failed guard replaces that.
    pub reason: Reason,
}

/// Why the stepper takes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The block's body is [`Body::Stepper`].
    Unsupported,
    /// This node has failed.
    Guard(Id),
    /// The run has too few steps left for the block, or a stack has too little room.
    NoRoom,
    /// The block or the graph is too large to get another edge.
    NoEdge,
    /// The compile budget is spent, or the host must have its turn.
    Paused,
}

impl Reason {
    #[inline]
    pub fn is_guard(self) -> bool {
        matches!(self, Self::Guard(_))
    }
}

/// The operation that made a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Counted from the start of the block.
    pub operation: u32,
    /// Whether the node is a guard that the operation could also have made as a branch.
    pub is_speculation: bool,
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
    /// One for each node.
    pub origins: Vec<Origin>,
    /// The operation that follows, the cases that its earlier branches took, and the value that it
    /// branches on next.
    pub next: Position,
    pub cases: Vec<i64>,
    pub branch_on: Option<Value>,
    /// That operation, if its branch is a [guess](crate::Builder::guess).
    pub guess: Option<Origin>,
    /// The value that selects the edge: `branch_on`, the flag that it depends on, or else 0.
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
    pub fn new(key: Key, live_ins: LiveIns, entry_point: BlockId) -> Self {
        Self {
            key,
            live_ins,
            role: Role::Plain,
            entry_point,
            avoids: None,
            body: Body::Unbuilt,
            is_replaced: false,
            rebuilt: None,
            region: None,
            native_entry: None,
            counts: Counts::default(),
            side_exits: None,
            next_entry_point: None,
        }
    }

    /// Whether its entry point is older than that of `other`. Blocks are numbered as they are made.
    pub fn has_older_entry_point(&self, other: &Self) -> bool {
        self.entry_point < other.entry_point
    }

    /// Whether it was cut down to its first operation, because that often needs the stepper.
    #[inline]
    pub fn is_isolated(&self) -> bool {
        self.avoids == Some(Origin { operation: 0, is_speculation: false })
    }

    #[inline]
    pub fn note_side_exit(&mut self, step: u64, reason: Reason) {
        let exits = self.side_exits.get_or_insert(SideExits { count: 0, step, reason });
        exits.count += 1;
        exits.step = step;
        if reason.is_guard() || !exits.reason.is_guard() {
            exits.reason = reason;
        }
    }

    #[inline]
    pub fn code(&self) -> Option<&Code> {
        if let Body::Code(code) = &self.body { Some(code) } else { None }
    }

    /// The [size](Code::size) of its code, if it has any.
    pub fn size(&self) -> usize {
        self.code().map_or(0, Code::size)
    }
}

impl Code {
    /// The work that every block has, counted in nodes.
    const OVERHEAD: usize = 6;
    /// The work that compiling any edge takes, counted in nodes.
    const EDGE_OVERHEAD: usize = 4;

    /// A measure of the work of running it once.
    pub fn size(&self) -> usize {
        Self::OVERHEAD + self.live.len() + self.writes.len()
    }

    /// A measure of the work of compiling it.
    pub fn size_with_edges(&self) -> usize {
        let edges = self.edges.iter().map(|edge| Self::EDGE_OVERHEAD + edge.spills.len());
        self.size() + edges.sum::<usize>()
    }

    /// What `branch_on` is when the selector is `case`.
    pub fn branch_value(&self, case: i64) -> Option<i64> {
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
            let is_deepest = match node {
                Node::StackLoad { stack, depth } => depth == self.stacks[stack].taken,
                _ => false,
            };
            if node != Node::LiveIn && (is_used[index] || node.has_effect() || is_deepest) {
                node.operands().into_iter().flatten().for_each(|value| mark(&mut is_used, value));
                self.live.push(Id(index));
            }
        }
        self.live.reverse();
    }
}

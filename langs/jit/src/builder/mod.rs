//! A block in the making: stacks of symbolic values, guards and branches.

mod arithmetic;
mod outside;

use esorun_common::engine::{FRAMES, STACKS};
use rustc_hash::FxHashMap;

use crate::ir::Value::Known;
use crate::ir::block::{Code, Origin};
use crate::ir::live_ins::LiveIns;
use crate::ir::positions::Position;
use crate::ir::range::Range;
use crate::ir::values::Values;
use crate::ir::{Id, Node, Op, StackEffect, Value, Write};

pub use arithmetic::Checked;

/// Why a block ends before an operation.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    /// The operation is described again for each value that this turns out to have.
    pub(crate) branch_on: Option<Value>,
}

impl Stop {
    /// The operation cannot be part of this block. It starts the next, and if it cannot be part of
    /// that either, it is the stepper's.
    pub const LEAVE: Self = Self { branch_on: None };
}

/// The operation that is being described.
#[derive(Debug)]
struct Operation {
    /// How many came before it in the block.
    number: u32,
    /// The cases that its branches take, and how many of those branches it has come to so far.
    cases: Vec<i64>,
    branches: usize,
    is_step: bool,
    has_changed: bool,
}

/// Describes operations in terms of values on stacks.
#[derive(Debug)]
pub struct Builder {
    pub(crate) values: Values,
    pub(crate) stacks: [StackEffect; STACKS],
    pub(crate) has_called: bool,
    writes: Vec<Write>,
    /// The value of each cell of the heap that the block has initialised, by its index.
    initialised: FxHashMap<Value, Value>,
    steps: u64,
    operation: Operation,
    origins: Vec<Origin>,
    /// As in [`Block`](crate::ir::block::Block). That operation does not speculate.
    pub(crate) avoids: Option<Origin>,
    guess: Option<Origin>,
    /// The nodes that give the same result each time, so that none is made twice.
    numbered: FxHashMap<Node, Id>,
    quotients: Vec<arithmetic::Quotient>,
}

impl Builder {
    pub(crate) fn new(live_ins: &LiveIns, cases: Vec<i64>, avoids: Option<Origin>) -> Self {
        let mut values = Values::default();
        let stacks = live_ins.stacks.each_ref().map(|ranges| {
            let held = ranges.iter().map(|&range| match range.constant() {
                Some(constant) => Known(constant),
                None => Value::Node(values.append(Node::LiveIn, range)),
            });
            StackEffect { taken: 0, held: held.collect(), peak: ranges.len() }
        });
        Self {
            values,
            stacks,
            has_called: false,
            writes: Vec::new(),
            initialised: FxHashMap::default(),
            steps: 0,
            operation: Operation {
                number: 0,
                cases,
                branches: 0,
                is_step: true,
                has_changed: false,
            },
            origins: Vec::new(),
            avoids,
            guess: None,
            numbered: FxHashMap::default(),
            quotients: Vec::new(),
        }
    }

    /// Says that the operation in progress does not count as a step.
    pub fn not_a_step(&mut self) {
        self.operation.is_step = false;
    }

    pub(crate) fn end_operation(&mut self) {
        self.note_origins(false);
        let operation = &mut self.operation;
        self.steps += u64::from(operation.is_step);
        operation.number += 1;
        operation.cases.clear();
        operation.branches = 0;
        operation.is_step = true;
        operation.has_changed = false;
    }

    /// How many operations are complete.
    pub(crate) fn operations(&self) -> u32 {
        self.operation.number
    }

    /// Ends the block. The operation at `next` follows, once the value of `branch_on` is known.
    pub(crate) fn finish(mut self, next: Position, branch_on: Option<Value>) -> Code {
        debug_assert!(!self.operation.has_changed, "an operation stopped halfway");
        self.note_origins(false);
        if branch_on.is_none() {
            self.operation.cases.clear();
        }
        let flag = branch_on.and_then(|branch_on| self.values.as_choice(branch_on));
        let selector = flag.map(|choice| Value::Node(choice.flag)).or(branch_on);
        self.values.nodes.shrink_to_fit();
        self.values.ranges.shrink_to_fit();
        let mut code = Code {
            values: self.values,
            live: Vec::new(),
            stacks: self.stacks,
            writes: self.writes,
            steps: self.steps,
            origins: self.origins,
            next,
            cases: self.operation.cases,
            branch_on,
            guess: self.guess,
            selector: selector.unwrap_or(Known(0)),
            edges: Vec::new(),
        };
        code.find_live_nodes();
        code
    }

    fn append(&mut self, node: Node, range: Range) -> Value {
        Value::Node(self.values.append(node, range))
    }

    /// The result of a node that gives the same each time.
    fn pure(&mut self, node: Node, range: Range) -> Value {
        let id = *self.numbered.entry(node).or_insert_with(|| self.values.append(node, range));
        self.values.resolve(Value::Node(id))
    }

    /// `value`, if it is the same on every run of this block.
    #[inline]
    pub fn constant(&self, value: Value) -> Option<i64> {
        self.values.range(value).constant()
    }

    /// `value`, which the language knows to be within these bounds.
    #[inline]
    pub fn bounded(&mut self, value: Value, low: i64, high: i64) -> Value {
        self.values.narrow(value, Range::new(low, high));
        self.values.resolve(value)
    }

    /// The value `depth` below the top of a stack. The block fails if there is none.
    #[inline]
    pub fn get(&mut self, stack: usize, depth: usize) -> Value {
        while self.stacks[stack].held.len() <= depth {
            self.take_from_memory(stack);
        }
        let held = &self.stacks[stack].held;
        self.values.resolve(held[held.len() - 1 - depth])
    }

    fn take_from_memory(&mut self, stack: usize) {
        self.stacks[stack].taken += 1;
        let depth = self.stacks[stack].taken;
        let value = self.append(Node::StackLoad { stack, depth }, Range::ANY);
        self.stacks[stack].held.insert(0, value);
    }

    /// The top `N` values of a stack, bottom first.
    #[inline]
    pub fn peek<const N: usize>(&mut self, stack: usize) -> [Value; N] {
        std::array::from_fn(|index| self.get(stack, N - 1 - index))
    }

    /// Removes them.
    #[inline]
    pub fn pop<const N: usize>(&mut self, stack: usize) -> [Value; N] {
        let values = self.peek(stack);
        let held = &mut self.stacks[stack].held;
        held.truncate(held.len() - N);
        self.operation.has_changed = true;
        values
    }

    /// Adds a value.
    #[inline]
    pub fn push(&mut self, stack: usize, value: impl Into<Value>) {
        let effect = &mut self.stacks[stack];
        effect.held.push(value.into());
        effect.peak = effect.peak.max(effect.held.len().saturating_sub(effect.taken));
        self.operation.has_changed = true;
    }

    /// How many values a stack has above its floor.
    pub fn height(&mut self, stack: usize) -> Value {
        let in_memory = self.pure(Node::Height(stack), Range::new(0, 1 << 60));
        let effect = &self.stacks[stack];
        self.add(in_memory, effect.held.len() as i64 - effect.taken as i64)
    }

    /// The frames on top of their stack that are constants, innermost first.
    pub(crate) fn constant_frames(&self) -> impl Iterator<Item = i64> {
        self.stacks[FRAMES].held.iter().rev().map_while(|&frame| self.constant(frame))
    }

    /// Fails unless `value`, for which all but 0 is true, has this truth.
    pub fn guard(&mut self, value: Value, truth: bool) -> Result<(), Stop> {
        let is_zero = self.equal(value, 0);
        let wanted = i64::from(!truth);
        match self.values.as_choice(is_zero) {
            Some(choice) => {
                let set = choice.if_set == wanted;
                let guard = match self.values.nodes[choice.flag.0] {
                    Node::Binary(test, a, b) => Node::Guard(test, a, b, set),
                    _ => Node::Guard(Op::Equal, Value::Node(choice.flag), Known(1), set),
                };
                self.append(guard, Range::ANY);
                self.values.assume(is_zero, wanted);
                Ok(())
            }
            None if is_zero == Known(wanted) => Ok(()),
            None => Err(Stop::LEAVE),
        }
    }

    /// `value` as a constant. If it is none, this is a branch: the block ends, and the operation is
    /// described again for each case, that is, for each value that comes up at run time.
    ///
    /// Given the same cases, an operation must come to the same branches in the same order. That
    /// includes those whose value is a constant, because it may not be one in the next block.
    #[inline]
    pub fn known(&mut self, value: Value) -> Result<i64, Stop> {
        let case = match self.operation.cases.get(self.operation.branches) {
            Some(&case) => {
                if self.constant(value).is_none() {
                    self.values.assume(value, case);
                }
                case
            }
            None => {
                let case = self.constant(value).ok_or(Stop { branch_on: Some(value) })?;
                self.operation.cases.push(case);
                case
            }
        };
        self.operation.branches += 1;
        Ok(case)
    }

    /// The truth of `value`, as a branch.
    pub fn decide(&mut self, value: Value) -> Result<bool, Stop> {
        let is_zero = self.equal(value, 0);
        Ok(self.known(is_zero)? == 0)
    }

    /// The truth of `value`, which is nearly always `usual`. This is a speculation: a guard until it
    /// first fails, and a branch from then on.
    pub fn expect(&mut self, value: Value, usual: bool) -> Result<bool, Stop> {
        if self.may_speculate() && self.constant(value).is_none() {
            // If the guard is sure to fail, it is left out, and the branch below has one case.
            _ = self.speculate(|b| b.guard(value, usual));
        }
        self.decide(value)
    }

    /// `value` as a constant, for as long as it has turned out to be one of very few.
    ///
    /// Mirth needs this for a quote that is built once and then run in a loop. As a constant, it is
    /// compiled like source text.
    pub fn guess(&mut self, value: Value) -> Result<Option<i64>, Stop> {
        let is_guessing = self.may_speculate() || self.constant(value).is_some();
        if !self.same_as_before(is_guessing)? {
            return Ok(None);
        }
        self.known(value).map(Some).inspect_err(|_| self.guess = Some(self.origin(true)))
    }

    /// `choice`, unless an earlier block has already described the operation up to here. Then it is
    /// what that block chose, since the cases that follow belong to that choice.
    fn same_as_before(&mut self, choice: bool) -> Result<bool, Stop> {
        Ok(self.known(Known(choice.into()))? == 1)
    }

    /// Whether the case of the next branch is still open, and no guard of this operation has failed.
    fn may_speculate(&self) -> bool {
        let Operation { number, cases, branches, .. } = &self.operation;
        *branches == cases.len() && self.avoids.is_none_or(|failed| failed.operation != *number)
    }

    /// Calls `make_guard`, and marks the nodes that it makes as a speculation.
    pub(crate) fn speculate<T>(&mut self, make_guard: impl FnOnce(&mut Self) -> T) -> T {
        self.note_origins(false);
        let result = make_guard(self);
        self.note_origins(true);
        result
    }

    /// Gives the nodes that have no origin yet to the operation in progress.
    fn note_origins(&mut self, is_speculation: bool) {
        self.origins.resize(self.values.nodes.len(), self.origin(is_speculation));
    }

    fn origin(&self, is_speculation: bool) -> Origin {
        Origin { operation: self.operation.number, is_speculation }
    }
}

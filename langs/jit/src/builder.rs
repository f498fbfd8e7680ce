//! A block in the making: stacks of symbolic values, guards, memory and I/O.

mod arithmetic;

use rustc_hash::FxHashMap;

use crate::FRAMES;
use crate::ir::Value::Known;
use crate::ir::{Area, Body, Id, Node, Value};
use crate::range::Range;
use crate::shape::Shape;

/// A value with at most this many possibilities is asked about without guessing.
const FEW: u64 = 8;

/// Why a block ends before an operation.
#[derive(Clone, Debug)]
pub struct Stop(pub(crate) Reason);

impl Stop {
    /// The operation is the stepper's.
    pub const LEAVE: Self = Self(Reason::Leave);
}

#[derive(Clone, Debug)]
pub enum Reason {
    Leave,
    /// The operation must be the first of a block.
    Cut,
    /// The operation is described again for each answer: the flag, and the answers if set and clear.
    Flag(Id, i64, i64),
    /// Likewise for each of these values. Any other leaves to the stepper.
    Cases(Value, Vec<i64>),
}

/// What the blocks of a region have found out about its calls.
#[derive(Debug, Default)]
pub struct Hints {
    /// The frames that get written to memory, and so may be read back.
    pub frames: Vec<i64>,
    pub notes: Vec<[i64; 3]>,
}

/// Describes operations in terms of values on stacks.
#[derive(Debug)]
pub struct Builder<'a> {
    pub(crate) body: Body,
    /// The top of each stack, which is not in memory.
    pub(crate) held: [Vec<Value>; 3],
    pub(crate) ranges: Vec<Range>,
    /// The answers to the questions of the operation in progress, and how many it has asked.
    pub(crate) answers: Vec<i64>,
    pub(crate) asked: usize,
    /// Whether that operation is the block's first, and whether it has changed anything.
    pub(crate) is_first: bool,
    pub(crate) has_changed: bool,
    pub(crate) hints: &'a mut Hints,
    pub(crate) read_hints: bool,
    /// The dividend, divisor and result of each division that rounds down.
    pub(crate) quotients: Vec<[Value; 3]>,
    numbered: FxHashMap<Node, Id>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(shape: &Shape, answers: Vec<i64>, hints: &'a mut Hints) -> Self {
        let (body, held, ranges, numbered) = Default::default();
        let mut b = Self {
            body,
            held,
            ranges,
            answers,
            asked: 0,
            is_first: true,
            has_changed: false,
            hints,
            read_hints: false,
            quotients: Vec::new(),
            numbered,
        };
        for (stack, ranges) in shape.0.iter().enumerate() {
            for &range in ranges {
                let value = range.constant().map_or_else(|| b.append(Node::Held, range), Known);
                b.push(stack, value);
            }
        }
        b.has_changed = false;
        b
    }

    /// Ends an operation.
    pub(crate) fn finish(&mut self, is_step: bool) {
        self.body.steps += u64::from(is_step);
        self.answers.clear();
        (self.asked, self.is_first, self.has_changed) = (0, false, false);
    }

    fn append(&mut self, node: Node, range: Range) -> Value {
        self.body.nodes.push(node);
        self.ranges.push(range);
        Value::Node(Id(self.ranges.len() - 1))
    }

    /// The result of a node that gives the same each time.
    pub(crate) fn pure(&mut self, node: Node, range: Range) -> Value {
        let next = Id(self.ranges.len());
        match *self.numbered.entry(node).or_insert(next) {
            id if id == next => self.append(node, range),
            id => self.resolve(Value::Node(id)),
        }
    }

    pub(crate) fn node(&self, value: Value) -> Option<Node> {
        match value {
            Known(_) => None,
            Value::Node(id) => Some(self.body.nodes[id.0]),
        }
    }

    pub(crate) fn range(&self, value: Value) -> Range {
        match (value, self.node(value)) {
            (Known(constant), _) => Range::only(constant),
            (_, Some(Node::Pick(flag, yes, no)))
                if let Some(set) = self.ranges[flag.0].constant() =>
            {
                Range::only(if set == 1 { yes } else { no })
            }
            (Value::Node(id), _) => self.ranges[id.0],
        }
    }

    pub(crate) fn narrow(&mut self, value: Value, range: Range) {
        if let Value::Node(id) = value {
            self.ranges[id.0] = self.ranges[id.0].within(range);
        }
    }

    pub(crate) fn resolve(&self, value: Value) -> Value {
        self.constant(value).map_or(value, Known)
    }

    /// `value`, if it is the same on every run of this block.
    pub fn constant(&self, value: Value) -> Option<i64> {
        self.range(value).constant()
    }

    /// `value`, which the language knows to be within these bounds.
    pub fn bounded(&mut self, value: Value, low: i64, high: i64) -> Value {
        self.narrow(value, Range::new(low, high));
        self.resolve(value)
    }

    /// The value `depth` below the top of a stack. Native code leaves if there is none.
    pub fn get(&mut self, stack: usize, depth: usize) -> Value {
        while self.held[stack].len() <= depth {
            self.body.taken[stack] += 1;
            let value =
                self.append(Node::Stacked { stack, depth: self.body.taken[stack] }, Range::ANY);
            self.held[stack].insert(0, value);
        }
        self.resolve(self.held[stack][self.held[stack].len() - 1 - depth])
    }

    /// The top `N` values of a stack, bottom first.
    pub fn peek<const N: usize>(&mut self, stack: usize) -> [Value; N] {
        std::array::from_fn(|index| self.get(stack, N - 1 - index))
    }

    /// Removes them.
    pub fn pop<const N: usize>(&mut self, stack: usize) -> [Value; N] {
        let values = self.peek(stack);
        self.held[stack].truncate(self.held[stack].len() - N);
        self.has_changed = true;
        values
    }

    /// Adds a value.
    pub fn push(&mut self, stack: usize, value: impl Into<Value>) {
        self.held[stack].push(value.into());
        let height = self.held[stack].len().saturating_sub(self.body.taken[stack]);
        self.body.peak[stack] = self.body.peak[stack].max(height);
        self.has_changed = true;
    }

    /// How many values a stack has above its floor.
    pub fn height(&mut self, stack: usize) -> Value {
        let in_memory = self.pure(Node::Height(stack), Range::new(0, 1 << 60));
        self.add(in_memory, self.held[stack].len() as i64 - self.body.taken[stack] as i64)
    }

    /// Leaves unless `value`, for which all but 0 is true, has this truth.
    pub fn guard(&mut self, value: Value, truth: bool) -> Result<(), Stop> {
        let is_zero = self.equal(value, 0);
        match self.as_pick(is_zero) {
            Some((flag, if_set, _)) => {
                let set = (if_set == 0) == truth;
                self.append(Node::Guard(flag, set), Range::ANY);
                self.assume(flag, set);
                Ok(())
            }
            None if is_zero == Known((!truth).into()) => Ok(()),
            None => Err(Stop::LEAVE),
        }
    }

    /// The truth of `value`. If it can be either, the operation is described for each.
    pub fn decide(&mut self, value: Value) -> Result<bool, Stop> {
        let is_zero = self.equal(value, 0);
        Ok(self.known(is_zero, |_| Vec::new())? == 0)
    }

    /// `value` as a constant. If it is none, the operation is described for each possibility if there
    /// are few, or else for each of `guesses`, which sees the region's [notes](Self::note).
    pub fn known(
        &mut self,
        value: Value,
        guesses: impl FnOnce(&[[i64; 3]]) -> Vec<i64>,
    ) -> Result<i64, Stop> {
        self.answer(value, |b| {
            let range = b.range(value);
            if let Some((flag, yes, no)) = b.as_pick(value) {
                return Err(Stop(Reason::Flag(flag, yes, no)));
            } else if range.high.abs_diff(range.low) < FEW {
                return Err(Stop(Reason::Cases(value, (range.low..=range.high).collect())));
            }
            b.read_hints = true;
            let mut guesses = guesses(&b.hints.notes);
            guesses.sort_unstable();
            guesses.dedup();
            let [only] = guesses[..] else { return Err(Stop(Reason::Cases(value, guesses))) };
            let is_right = b.equal(value, only);
            b.guard(is_right, true).map(|()| only)
        })
    }

    fn answer(
        &mut self,
        value: Value,
        ask: impl FnOnce(&mut Self) -> Result<i64, Stop>,
    ) -> Result<i64, Stop> {
        if self.asked == self.answers.len() {
            let answer = self.constant(value).map_or_else(|| ask(self), Ok)?;
            self.answers.push(answer);
        }
        self.asked += 1;
        Ok(self.answers[self.asked - 1])
    }

    /// Keeps a fact for the guesses of other operations in the region.
    pub fn note(&mut self, note: [i64; 3]) {
        if !self.hints.notes.contains(&note) {
            self.hints.notes.push(note);
        }
    }

    /// The frame of the running call, which stays on its stack. `fits` rules out impossible ones.
    pub fn frame(&mut self, fits: impl Fn(i64) -> bool) -> Result<i64, Stop> {
        if self.held[FRAMES].is_empty() && !self.is_first {
            // All returns that have to look share one block.
            return Err(Stop(Reason::Cut));
        }
        let [frame] = self.peek(FRAMES);
        self.answer(frame, |b| {
            b.read_hints = true;
            Err(Stop(Reason::Cases(
                frame,
                b.hints.frames.iter().copied().filter(|&frame| fits(frame)).collect(),
            )))
        })
    }

    /// Leaves unless `index` is within `area`.
    fn check(&mut self, area: Area, index: Value) -> Result<(), Stop> {
        if let (Area::Variables, Some(index @ 0..0x1000_0000)) = (area, self.constant(index)) {
            self.body.variables = self.body.variables.max(index as usize + 1);
            return Ok(());
        }
        if area == Area::Variables {
            let end = usize::try_from(self.range(index).high).map_or(0, |high| high + 1);
            self.body.indexed = self.body.indexed.max(end);
        }
        let area = if area == Area::Marks { Area::Heap } else { area };
        let length = self.pure(Node::Length(area), Range::new(0, i64::MAX));
        let is_inside = self.below(index, length);
        self.guard(is_inside, true)
    }

    /// The element at `index`.
    pub fn load(&mut self, area: Area, index: impl Into<Value>) -> Result<Value, Stop> {
        let index = self.resolve(index.into());
        for &(_, stored, value) in self.body.stores.iter().rev().filter(|store| store.0 == area) {
            if self.resolve(stored) == index {
                return Ok(value);
            } else if self.range(stored).meets(self.range(index)) {
                return Err(Stop(Reason::Cut));
            }
        }
        self.check(area, index)?;
        Ok(self.pure(
            Node::Load(area, index),
            if area == Area::Marks { Range::new(0, 255) } else { Range::ANY },
        ))
    }

    /// Sets each of `cells`, an index and a value.
    pub fn store<const N: usize>(
        &mut self,
        area: Area,
        cells: [(Value, Value); N],
    ) -> Result<(), Stop> {
        if area == Area::Marks {
            return Err(Stop::LEAVE);
        }
        cells.iter().try_for_each(|&(index, _)| self.check(area, index))?;
        for (index, value) in cells {
            let index = self.resolve(index);
            self.body.stores.retain(|store| (store.0, store.1) != (area, index));
            self.body.stores.push((area, index, value));
        }
        self.has_changed = true;
        Ok(())
    }

    /// The next character of the input.
    pub fn read(&mut self) -> Value {
        self.has_changed = true;
        self.append(Node::Read, Range::new(0, char::MAX as i64))
    }

    /// Writes a character.
    pub fn write_character(&mut self, code: Value) {
        let is_ascii = self.below(code, 0x80) == Known(1);
        self.append(
            if is_ascii { Node::WriteByte(code) } else { Node::WriteCharacter(code) },
            Range::ANY,
        );
        self.has_changed = true;
    }

    /// Writes a number in decimal.
    pub fn write_number(&mut self, value: Value) {
        self.append(Node::WriteNumber(value), Range::ANY);
        self.has_changed = true;
    }

    /// Writes the low byte of a value.
    pub fn write_byte(&mut self, value: Value) {
        self.append(Node::WriteByte(value), Range::ANY);
        self.has_changed = true;
    }
}

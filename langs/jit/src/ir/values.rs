//! The nodes of one block, and what is known of each.

use super::Value::Known;
use super::range::Range;
use super::{Id, Node, Op, Value};

#[derive(Clone, Debug, Default)]
pub struct Values {
    pub nodes: Vec<Node>,
    /// For each node, what holds after all the guards so far.
    pub ranges: Vec<Range>,
}

/// A value that depends on one flag alone.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub flag: Id,
    pub if_set: i64,
    pub if_clear: i64,
}

impl Values {
    pub fn append(&mut self, node: Node, range: Range) -> Id {
        self.nodes.push(node);
        self.ranges.push(range);
        Id(self.nodes.len() - 1)
    }

    pub fn node(&self, value: Value) -> Option<Node> {
        match value {
            Known(_) => None,
            Value::Node(id) => Some(self.nodes[id.0]),
        }
    }

    #[inline]
    pub fn range(&self, value: Value) -> Range {
        let id = match value {
            Known(constant) => return Range::only(constant),
            Value::Node(id) => id,
        };
        match self.nodes[id.0] {
            Node::Select(flag, yes, no) if let Some(set) = self.ranges[flag.0].constant() => {
                Range::only(if set == 1 { yes } else { no })
            }
            _ => self.ranges[id.0],
        }
    }

    /// `value`, as a constant if it can be only one.
    #[inline]
    pub fn resolve(&self, value: Value) -> Value {
        self.range(value).constant().map_or(value, Known)
    }

    pub fn narrow(&mut self, value: Value, range: Range) {
        if let Value::Node(id) = value {
            self.ranges[id.0] = self.ranges[id.0].within(range);
        }
    }

    /// `value` as a base plus a constant, wrapping.
    pub fn split(&self, value: Value) -> (Value, i64) {
        match (value, self.node(value)) {
            (Known(constant), _) => (Known(0), constant),
            (_, Some(Node::Binary(Op::Add, base, Known(offset)))) => (base, offset),
            _ => (value, 0),
        }
    }

    pub fn as_choice(&self, value: Value) -> Option<Choice> {
        let Value::Node(id) = value else { return None };
        let itself = Choice { flag: id, if_set: 1, if_clear: 0 };
        match self.nodes[id.0] {
            Node::Select(flag, if_set, if_clear) => Some(Choice { flag, if_set, if_clear }),
            Node::Binary(op, ..) if op.is_test() => Some(itself),
            Node::Overflows(..) => Some(itself),
            _ => None,
        }
    }

    /// Narrows ranges to what holds when `value` is `constant`.
    pub fn assume(&mut self, value: Value, constant: i64) {
        match self.as_choice(value) {
            Some(choice) => self.assume_flag(choice.flag, constant == choice.if_set),
            None => self.narrow(value, Range::only(constant)),
        }
    }

    fn assume_flag(&mut self, flag: Id, set: bool) {
        self.narrow(Value::Node(flag), Range::only(set.into()));
        let Node::Binary(op, a, b) = self.nodes[flag.0] else { return };
        let x = self.range(a);
        let y = self.range(b);
        let from = |low| Range::new(low, i64::MAX);
        let up_to = |high| Range::new(i64::MIN, high);
        let (x, y) = match (op, set) {
            (Op::Less, true) => (up_to(y.high.saturating_sub(1)), from(x.low.saturating_add(1))),
            (Op::Less, false) => (from(y.low), up_to(x.high)),
            (Op::Below, true) if y.low >= 0 => (Range::new(0, y.high - 1), y),
            (Op::Equal, true) => (y, x),
            (Op::Equal, false) => (y.constant().map_or(x, |constant| x.without(constant)), y),
            _ => return,
        };
        self.narrow(a, x);
        self.narrow(b, y);
    }
}

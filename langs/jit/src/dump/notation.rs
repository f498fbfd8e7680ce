//! How the dump writes values, nodes and edges.

use std::fmt::{Formatter, Result};

use esorun_common::engine::STACKS;

use crate::ir::block::{Code, Edge};
use crate::ir::live_ins::LiveIns;
use crate::ir::range::Range;
use crate::ir::values::Values;
use crate::ir::{Area, Id, Node, Op, Value};

const STACK_NAMES: [&str; STACKS] = ["data", "second", "frames"];

pub fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn value(value: Value) -> String {
    match value {
        Value::Known(constant) => constant.to_string(),
        Value::Node(Id(number)) => format!("v{number}"),
    }
}

/// Such as `data [v0 >= 1, 7], frames [12]`.
pub fn live_ins(live_ins: &LiveIns) -> String {
    let mut parameters = 0..;
    let mut describe = |&range: &Range| match range.constant() {
        Some(constant) => constant.to_string(),
        None => format!("v{}{}", parameters.next().unwrap_or(0), bounds(range)),
    };
    let stacks = STACK_NAMES.iter().zip(&live_ins.stacks).filter(|(_, ranges)| !ranges.is_empty());
    joined(
        stacks
            .map(|(name, ranges)| format!("{name} [{}]", joined(ranges.iter().map(&mut describe)))),
    )
}

fn bounds(range: Range) -> String {
    match (range.low, range.high) {
        (i64::MIN, i64::MAX) => String::new(),
        (low, i64::MAX) => format!(" >= {low}"),
        (i64::MIN, high) => format!(" <= {high}"),
        (low, high) => format!(" in {low}..={high}"),
    }
}

pub fn write_code(f: &mut Formatter<'_>, code: &Code) -> Result {
    for &id in &code.live {
        writeln!(f, "  {}", node(id, &code.values))?;
    }
    for write in &code.writes {
        writeln!(f, "  {} = {}", element(write.area, write.index), value(write.value))?;
    }
    for edge in &code.edges {
        let condition = match code.branch_on {
            Some(_) => format!("if {} is {}: ", value(code.selector), edge.case),
            None => String::new(),
        };
        writeln!(f, "  {condition}{}", jump(edge))?;
    }
    Ok(())
}

fn jump(edge: &Edge) -> String {
    let spills = edge.spills.iter().map(|spill| {
        format!("{}[top{:+}] = {}; ", STACK_NAMES[spill.stack], spill.offset, value(spill.value))
    });
    let moved = STACK_NAMES.iter().zip(edge.growth).filter(|&(_, growth)| growth != 0);
    let growth = moved.map(|(name, growth)| format!("{name} top{growth:+}; "));
    let effects: String = spills.chain(growth).collect();
    let arguments = joined(edge.arguments.iter().copied().map(value));
    format!("{effects}go to B{}({arguments})", edge.target)
}

pub fn node(id: Id, values: &Values) -> String {
    let result = match values.nodes[id.0] {
        Node::BoundsCheck(area, index) => return format!("guard {} exists", element(area, index)),
        Node::Guard(test, a, b, true) => return format!("guard {}", binary(test, a, b)),
        Node::Guard(test, a, b, false) => return format!("guard not {}", binary(test, a, b)),
        Node::Initialise(index, new) => {
            return format!("initialise {} = {}", element(Area::Heap, index), value(new));
        }
        Node::WriteCharacter(code) => return format!("write character {}", value(code)),
        Node::WriteByte(byte) => return format!("write byte {}", value(byte)),
        Node::WriteNumber(number) => return format!("write number {}", value(number)),
        Node::WriteText(text) => return format!("write text {}", value(text)),

        Node::LiveIn => "live-in".into(),
        Node::StackLoad { stack, depth } => format!("{}[top-{depth}]", STACK_NAMES[stack]),
        Node::Height(stack) => format!("height of {}", STACK_NAMES[stack]),
        Node::Load(area, index) => element(area, index),
        Node::Binary(op, a, b) => binary(op, a, b),
        Node::Checked(op, a, b) => format!("checked {}", binary(op, a, b)),
        Node::Overflows(op, a, b) => format!("{} overflows", binary(op, a, b)),
        Node::Select(flag, yes, no) => format!("{yes} if {}, else {no}", value(Value::Node(flag))),
        Node::Read => "read character".into(),
        Node::Call(routine, operands) => {
            format!("routine{routine}({})", joined(operands.map(value)))
        }
    };
    format!("{} = {result}", value(Value::Node(id)))
}

fn element(area: Area, index: Value) -> String {
    let name = match area {
        Area::Variables => "variables",
        Area::Heap => "heap",
        Area::Marks => "marks",
    };
    format!("{name}[{}]", value(index))
}

fn binary(op: Op, a: Value, b: Value) -> String {
    let symbol = match op {
        Op::Add => "+",
        Op::Subtract => "-",
        Op::Multiply => "*",
        Op::Divide(_) => "/",
        Op::Remainder(_) => "mod",
        Op::And => "and",
        Op::Or => "or",
        Op::Xor => "xor",
        Op::ShiftLeft => "<<",
        Op::ShiftRight => ">>",
        Op::Less => "<",
        Op::Below => "unsigned <",
        Op::Equal => "==",
    };
    format!("{} {symbol} {}", value(a), value(b))
}

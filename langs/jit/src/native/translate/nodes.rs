//! The work within a block.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use cranelift_frontend::Variable;

use super::{CELL, Translator};
use crate::ir::{Area, Body, Node, Op, Value};
use crate::native::context::{self, Context};

const INPUT: usize = 0;
const OUTPUT: usize = 1;
const CURSORS: [usize; 2] = [offset_of!(Context, input), offset_of!(Context, output)];

impl<At> Translator<'_, '_, At> {
    pub(super) fn work(&mut self, body: &Body) {
        // The parameters are the first nodes, and have their results already.
        for &node in &body.nodes[self.results.len()..] {
            // A node with no result is never referred to.
            let result = self.node(node).unwrap_or(self.context);
            self.results.push(result);
        }
        for &(area, index, value) in &body.stores {
            let (address, value) = (self.address(area, index), self.value(value));
            self.register(area, index)
                .into_iter()
                .for_each(|register| self.f.def_var(register, value));
            self.f.ins().store(MemFlagsData::trusted(), value, address, 0);
        }
        for (cursor, offset) in self.cursors.into_iter().zip(CURSORS) {
            cursor.into_iter().for_each(|cursor| self.set_field(offset, cursor));
        }
    }

    /// Loads a variable into a register of its own.
    pub(super) fn cache(&mut self, index: i64) {
        let (register, address) =
            (self.f.declare_var(I64), self.address(Area::Variables, index.into()));
        let value = self.f.ins().load(I64, MemFlagsData::trusted(), address, 0);
        self.f.def_var(register, value);
        self.cached.push((index.into(), register));
    }

    fn register(&self, area: Area, index: Value) -> Option<Variable> {
        self.cached
            .iter()
            .find(|cached| area == Area::Variables && cached.0 == index)
            .map(|cached| cached.1)
    }

    fn node(&mut self, node: Node) -> Option<ir::Value> {
        let flags = MemFlagsData::trusted();
        match node {
            Node::Held => {}
            Node::Stacked { stack, depth } => {
                let top = self.f.use_var(self.tops[stack]);
                return Some(self.f.ins().load(I64, flags, top, -((CELL * depth) as i32)));
            }
            Node::Height(stack) => {
                let floor = self.field(offset_of!(Context, floors) + CELL * stack);
                let (top, shift) =
                    (self.f.use_var(self.tops[stack]), self.constant(CELL.ilog2().into()));
                let bytes = self.f.ins().isub(top, floor);
                return Some(self.f.ins().sshr(bytes, shift));
            }
            Node::Load(area, index) if let Some(register) = self.register(area, index) => {
                return Some(self.f.use_var(register));
            }
            Node::Length(area) => {
                return Some(self.field(offset_of!(Context, lengths) + CELL * area as usize));
            }
            Node::Load(area, index) => {
                let (address, ins) = (self.address(area, index), self.f.ins());
                return Some(if area == Area::Marks {
                    ins.uload8(I64, flags, address, 0)
                } else {
                    ins.load(I64, flags, address, 0)
                });
            }
            Node::Binary(op, a, b) => return Some(self.binary(op, a, b)),
            Node::Checked(op, a, b) => return Some(self.checked(op, a, b)),
            Node::Pick(flag, yes, no) => {
                let (yes, no) = (self.constant(yes), self.constant(no));
                return Some(self.f.ins().select(self.results[flag.0], yes, no));
            }
            Node::Read => return Some(self.read()),
            Node::Guard(flag, set) => self.guard(self.results[flag.0], set),
            Node::WriteCharacter(code) => self.write_character(code),
            Node::WriteNumber(value) => {
                let (output, value) = (self.output(), self.value(value));
                let length = self.call(context::format as *const (), output, value);
                self.cursors[OUTPUT] = Some(self.f.ins().iadd(output, length));
            }
            Node::WriteByte(value) => {
                let (output, value) = (self.output(), self.value(value));
                self.f.ins().istore8(flags, value, output, 0);
                self.cursors[OUTPUT] = Some(self.offset(output, 1));
            }
        }
        None
    }

    fn address(&mut self, area: Area, index: Value) -> ir::Value {
        let (base, index) = (
            self.fixed_field(offset_of!(Context, areas) + CELL * area as usize),
            self.value(index),
        );
        let size = self.constant(if area == Area::Marks { 1 } else { CELL as i64 });
        let offset = self.f.ins().imul(index, size);
        self.f.ins().iadd(base, offset)
    }

    fn binary(&mut self, op: Op, a: Value, b: Value) -> ir::Value {
        let (a, b) = (self.value(a), self.value(b));
        let ins = self.f.ins();
        match op {
            Op::Add => ins.iadd(a, b),
            Op::Subtract => ins.isub(a, b),
            Op::Multiply => ins.imul(a, b),
            Op::Divide => ins.sdiv(a, b),
            Op::Remainder => ins.srem(a, b),
            Op::And => ins.band(a, b),
            Op::Or => ins.bor(a, b),
            Op::Xor => ins.bxor(a, b),
            Op::ShiftLeft => ins.ishl(a, b),
            Op::ShiftRight => ins.sshr(a, b),
            Op::Less => ins.icmp(IntCC::SignedLessThan, a, b),
            Op::Below => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Op::Equal => ins.icmp(IntCC::Equal, a, b),
        }
    }

    fn checked(&mut self, op: Op, a: Value, b: Value) -> ir::Value {
        let (a, b) = (self.value(a), self.value(b));
        let (result, overflowed) = match op {
            Op::Add => self.f.ins().sadd_overflow(a, b),
            Op::Subtract => self.f.ins().ssub_overflow(a, b),
            _ => self.f.ins().smul_overflow(a, b),
        };
        self.guard(overflowed, false);
        result
    }

    /// A cursor, which is known to be below the field at `end`.
    fn cursor(&mut self, which: usize, end: usize) -> ir::Value {
        let cursor = self.cursors[which].unwrap_or_else(|| self.field(CURSORS[which]));
        let end = self.field(end);
        self.require(cursor, IntCC::UnsignedLessThan, end);
        cursor
    }

    fn output(&mut self) -> ir::Value {
        self.cursor(OUTPUT, offset_of!(Context, output_end))
    }

    fn read(&mut self) -> ir::Value {
        let input = self.cursor(INPUT, offset_of!(Context, input_end));
        let byte = self.f.ins().uload8(I64, MemFlagsData::trusted(), input, 0);
        let next = self.offset(input, 1);
        let [code, next] = self.unless_ascii(byte, [byte, next], |t| {
            let end = t.field(offset_of!(Context, input_end));
            let packed = t.call(context::decode as *const (), input, end);
            let (three, seven) = (t.constant(3), t.constant(7));
            let length = t.f.ins().band(packed, seven);
            [t.f.ins().sshr(packed, three), t.f.ins().iadd(input, length)]
        });
        self.cursors[INPUT] = Some(next);
        code
    }

    fn write_character(&mut self, code: Value) {
        let (output, code) = (self.output(), self.value(code));
        self.f.ins().istore8(MemFlagsData::trusted(), code, output, 0);
        let next = self.offset(output, 1);
        let [next] = self.unless_ascii(code, [next], |t| {
            let length = t.call(context::encode as *const (), output, code);
            [t.f.ins().iadd(output, length)]
        });
        self.cursors[OUTPUT] = Some(next);
    }

    /// `usual` if `code` is ASCII, and else the results of `other`.
    fn unless_ascii<const N: usize>(
        &mut self,
        code: ir::Value,
        usual: [ir::Value; N],
        other: impl FnOnce(&mut Self) -> [ir::Value; N],
    ) -> [ir::Value; N] {
        let (slow, done, limit) =
            (self.f.create_block(), self.f.create_block(), self.constant(0x80));
        let is_ascii = self.f.ins().icmp(IntCC::UnsignedLessThan, code, limit);
        let results = usual.map(|_| self.f.append_block_param(done, I64));
        self.f.ins().brif(is_ascii, done, &usual.map(Into::into), slow, &[]);
        self.f.seal_block(slow);
        self.f.switch_to_block(slow);
        self.f.set_cold_block(slow);
        let others = other(self);
        self.f.current_block().into_iter().for_each(|last| self.f.set_cold_block(last));
        self.f.ins().jump(done, &others.map(Into::into));
        self.f.seal_block(done);
        self.f.switch_to_block(done);
        results
    }

    /// Calls a function that has the region's own signature, and leaves if it returns 0.
    fn call(&mut self, function: *const (), a: ir::Value, b: ir::Value) -> ir::Value {
        let signature = self.f.import_signature(self.f.func.signature.clone());
        let address = self.constant(function.expose_provenance() as i64);
        let call = self.f.ins().call_indirect(signature, address, &[a, b]);
        let result = self.f.inst_results(call)[0];
        self.guard(result, true);
        result
    }
}

//! The work within a block.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData};
use cranelift_frontend::Variable;

use super::{CELL, Translator, stack_field};
use crate::backend::native::context;
use crate::backend::native::context::{AreaBounds, Context, StackBounds};
use crate::ir::block::Code;
use crate::ir::{Area, Node, Value};

/// The offset in the context of an area's bounds.
fn area_field(area: Area) -> usize {
    match area {
        Area::Variables => offset_of!(Context, variables),
        Area::Heap => offset_of!(Context, heap),
        Area::Marks => offset_of!(Context, marks),
    }
}

impl Translator<'_, '_> {
    pub(super) fn nodes(&mut self, code: &Code) {
        // The parameters have their results already. A node with none is never referred to.
        self.current.results.resize(code.values.nodes.len(), self.context);
        for &id in &code.live {
            if let Some(result) = self.node(code, code.values.nodes[id.0]) {
                self.current.results[id.0] = result;
            }
        }
    }

    pub(super) fn load_cached_variables(&mut self) {
        for (index, register) in self.cached.clone() {
            let start = self.area_start(Area::Variables);
            let offset = CELL as i32 * index as i32;
            let value = self.f.ins().load(I64, MemFlagsData::trusted(), start, offset);
            self.f.def_var(register, value);
        }
    }

    pub(super) fn register(&self, area: Area, index: Value) -> Option<Variable> {
        let (Area::Variables, Value::Known(index)) = (area, index) else { return None };
        self.cached.iter().find(|&&(cached, _)| cached == index).map(|&(_, register)| register)
    }

    fn node(&mut self, code: &Code, node: Node) -> Option<ir::Value> {
        let flags = MemFlagsData::trusted();
        match node {
            Node::LiveIn => {}
            Node::StackLoad { stack, depth } => {
                let top = self.f.use_var(self.tops[stack]);
                return Some(self.f.ins().load(I64, flags, top, -((CELL * depth) as i32)));
            }
            Node::Height(stack) => {
                let top = self.f.use_var(self.tops[stack]);
                let floor = self.field(stack_field(stack, offset_of!(StackBounds, floor)));
                let bytes = self.f.ins().isub(top, floor);
                let shift = self.constant(CELL.ilog2().into());
                return Some(self.f.ins().sshr(bytes, shift));
            }
            Node::Load(area, index) if let Some(register) = self.register(area, index) => {
                return Some(self.f.use_var(register));
            }
            Node::BoundsCheck(area, index) => {
                let index = self.value(index);
                let length = self.field(area_field(area) + offset_of!(AreaBounds, length));
                self.require(index, IntCC::UnsignedLessThan, length);
            }
            Node::Load(area, index) => {
                let (address, offset) = self.address(code, area, index);
                return Some(match area {
                    Area::Marks => self.f.ins().uload8(I64, flags, address, offset),
                    _ => self.f.ins().load(I64, flags, address, offset),
                });
            }
            Node::Initialise(index, value) => {
                let (address, offset) = self.address(code, Area::Heap, index);
                let value = self.value(value);
                self.f.ins().store(flags, value, address, offset);
            }
            Node::Binary(op, a, b) => return Some(self.binary(op, a, b)),
            Node::Checked(op, a, b) => {
                let (result, overflowed) = self.overflowing(op, a, b);
                self.guard(overflowed, false);
                return Some(result);
            }
            Node::Overflows(op, a, b) => return Some(self.overflowing(op, a, b).1),
            Node::Select(flag, yes, no) => {
                let [yes, no] = [yes, no].map(|constant| self.constant(constant));
                return Some(self.f.ins().select(self.current.results[flag.0], yes, no));
            }
            Node::Call(routine, operands) => return Some(self.routine(routine, operands)),
            Node::Read => return Some(self.read()),
            Node::Guard(test, a, b, outcome) => {
                let flag = self.binary(test, a, b);
                self.guard(flag, outcome);
            }
            Node::WriteCharacter(code) => self.write_character(code),
            Node::WriteNumber(value) => {
                let output = self.output();
                let value = self.value(value);
                let length = self.call_fixed(context::format as *const (), [output, value]);
                self.current.output = Some(self.f.ins().iadd(output, length));
            }
            Node::WriteText(value) => {
                let function = self.field(offset_of!(Context, write_text));
                let arguments = [self.context, self.output(), self.value(value)];
                self.current.output = Some(self.call(function, &arguments));
            }
            Node::WriteByte(value) => {
                let output = self.output();
                let value = self.value(value);
                self.f.ins().istore8(flags, value, output, 0);
                self.current.output = Some(self.offset(output, 1));
            }
        }
        None
    }

    fn area_start(&mut self, area: Area) -> ir::Value {
        let mut flags = MemFlagsData::trusted();
        if !self.has_calls {
            flags = flags.with_readonly().with_can_move();
        }
        let field = area_field(area) + offset_of!(AreaBounds, start);
        self.f.ins().load(I64, flags, self.context, field as i32)
    }

    /// Where an element is: an address, and a constant to add to it.
    pub(super) fn address(&mut self, code: &Code, area: Area, index: Value) -> (ir::Value, i32) {
        let size = if area == Area::Marks { 1 } else { CELL as i64 };
        let (base, offset) = code.values.split(index);
        let (base, offset) = match i32::try_from(offset.saturating_mul(size)) {
            Ok(offset) => (base, offset),
            Err(_) => (index, 0),
        };
        let start = self.area_start(area);
        if base == Value::Known(0) {
            return (start, offset);
        }
        let base = self.value(base);
        let shift = self.constant(size.ilog2().into());
        let bytes = self.f.ins().ishl(base, shift);
        (self.f.ins().iadd(start, bytes), offset)
    }

    fn routine(&mut self, routine: i64, [a, b]: [Value; 2]) -> ir::Value {
        let function = self.field(offset_of!(Context, call));
        let arguments = [self.context, self.constant(routine), self.value(a), self.value(b)];
        self.call(function, &arguments);
        self.load_cached_variables();
        self.field(offset_of!(Context, reply))
    }

    /// The cursor in the field at `start`, or else `used`. Fails unless it is below the one at `end`.
    fn cursor(&mut self, used: Option<ir::Value>, start: usize, end: usize) -> ir::Value {
        let cursor = used.unwrap_or_else(|| self.field(start));
        let end = self.field(end);
        self.require(cursor, IntCC::UnsignedLessThan, end);
        cursor
    }

    fn input(&mut self) -> ir::Value {
        self.cursor(self.current.input, offset_of!(Context, input), offset_of!(Context, input_end))
    }

    fn output(&mut self) -> ir::Value {
        let end = offset_of!(Context, output_end);
        self.cursor(self.current.output, offset_of!(Context, output), end)
    }

    fn read(&mut self) -> ir::Value {
        let input = self.input();
        let byte = self.f.ins().uload8(I64, MemFlagsData::trusted(), input, 0);
        let next = self.offset(input, 1);
        let [code, next] = self.unless_ascii(byte, [byte, next], |t| {
            let end = t.field(offset_of!(Context, input_end));
            let packed = t.call_fixed(context::decode as *const (), [input, end]);
            let [three, seven] = [3, 7].map(|constant| t.constant(constant));
            let length = t.f.ins().band(packed, seven);
            [t.f.ins().sshr(packed, three), t.f.ins().iadd(input, length)]
        });
        self.current.input = Some(next);
        code
    }

    fn write_character(&mut self, code: Value) {
        let output = self.output();
        let code = self.value(code);
        self.f.ins().istore8(MemFlagsData::trusted(), code, output, 0);
        let next = self.offset(output, 1);
        let [next] = self.unless_ascii(code, [next], |t| {
            let length = t.call_fixed(context::encode as *const (), [output, code]);
            [t.f.ins().iadd(output, length)]
        });
        self.current.output = Some(next);
    }

    /// `usual` if `code` is ASCII, and else the results of `other`.
    fn unless_ascii<const N: usize>(
        &mut self,
        code: ir::Value,
        usual: [ir::Value; N],
        other: impl FnOnce(&mut Self) -> [ir::Value; N],
    ) -> [ir::Value; N] {
        let [slow, done] = [(); 2].map(|()| self.f.create_block());
        let limit = self.constant(0x80);
        let is_ascii = self.f.ins().icmp(IntCC::UnsignedLessThan, code, limit);
        let results = usual.map(|_| self.f.append_block_param(done, I64));
        self.f.ins().brif(is_ascii, done, &usual.map(Into::into), slow, &[]);
        self.start_cold(slow);
        let others = other(self);
        self.f.current_block().into_iter().for_each(|last| self.f.set_cold_block(last));
        self.f.ins().jump(done, &others.map(Into::into));
        self.start_sealed(done);
        results
    }

    fn call_fixed(&mut self, function: *const (), arguments: [ir::Value; 2]) -> ir::Value {
        let address = self.constant(function.expose_provenance() as i64);
        self.call(address, &arguments)
    }

    /// Calls a function of cells in the host's own calling convention, and fails if it returns 0.
    fn call(&mut self, address: ir::Value, arguments: &[ir::Value]) -> ir::Value {
        let mut signature = self.f.func.signature.clone();
        signature.params = vec![AbiParam::new(I64); arguments.len()];
        let signature = self.f.import_signature(signature);
        let call = self.f.ins().call_indirect(signature, address, arguments);
        let result = self.f.inst_results(call)[0];
        self.guard(result, true);
        result
    }
}

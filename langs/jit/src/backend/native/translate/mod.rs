//! From a plan to Cranelift's IR.
//!
//! The function takes a [`Context`] and the number of an entry. It returns the block at whose start
//! it stopped, with that block's parameters in the [`Registers`].

mod arithmetic;
mod checks;
mod edges;
mod nodes;

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};
use esorun_common::engine::STACKS;

use self::checks::Limit;
use super::context::{Context, StackBounds};
use super::plan::Plan;
use crate::backend::registers::Registers;
use crate::ir::block::BlockId;
use crate::ir::{Node, Value};

const CELL: usize = size_of::<i64>();

struct Translator<'a, 'f> {
    f: &'a mut FunctionBuilder<'f>,
    plan: &'a Plan<'a>,
    context: ir::Value,
    steps_left: Variable,
    tops: [Variable; STACKS],
    /// Variables that are read from a register. A write goes to both it and memory.
    cached: Vec<(i64, Variable)>,
    /// The limits of the stacks that are kept in the function's frame.
    stored_limits: Vec<(Limit, ir::StackSlot)>,
    /// Whether the function calls the store, after which the areas are looked up again.
    has_calls: bool,
    /// One for each block.
    labels: Vec<ir::Block>,
    /// Where all exits meet.
    finish: ir::Block,
    current: Current,
}

/// The block in progress.
#[derive(Default)]
struct Current {
    /// The way out with the state that it began with, once that is needed.
    exit: Option<ir::Block>,
    /// The result of each node so far.
    results: Vec<ir::Value>,
    /// Its cursors, once used. They are written back when it can no longer fail.
    input: Option<ir::Value>,
    output: Option<ir::Value>,
}

/// The offset in the context of a field of a stack's bounds.
fn stack_field(stack: usize, field: usize) -> usize {
    offset_of!(Context, stacks) + stack * size_of::<StackBounds>() + field
}

/// The offset of a parameter in the registers.
fn parameter_field(number: usize) -> i32 {
    (offset_of!(Registers, parameters) + CELL * number) as i32
}

pub fn translate(plan: &Plan<'_>, f: &mut FunctionBuilder<'_>) {
    let start = f.create_block();
    f.append_block_params_for_function_params(start);
    let mut labels = Vec::new();
    for block in &plan.blocks {
        let label = f.create_block();
        for _ in 0..block.original.live_ins.parameters() {
            f.append_block_param(label, I64);
        }
        labels.push(label);
    }
    let mut t = Translator {
        plan,
        context: f.block_params(start)[0],
        steps_left: f.declare_var(I64),
        tops: std::array::from_fn(|_| f.declare_var(I64)),
        cached: plan.cached_variables().into_iter().map(|n| (n, f.declare_var(I64))).collect(),
        stored_limits: Vec::new(),
        has_calls: plan.has(|node| matches!(node, Node::Call(..) | Node::WriteText(_))),
        labels,
        finish: f.create_block(),
        current: Current::default(),
        f,
    };
    let kept_in_registers = t.kept_in_registers();

    t.f.switch_to_block(start);
    for &(variable, offset) in &kept_in_registers {
        let value = t.field(offset);
        t.f.def_var(variable, value);
    }
    t.load_cached_variables();
    t.store_limits();
    let entry = t.f.block_params(start)[1];
    t.entries(entry);

    for &index in &plan.order {
        t.block(index);
    }

    let stopped = t.f.append_block_param(t.finish, I64);
    t.start_cold(t.finish);
    for &(variable, offset) in &kept_in_registers {
        let value = t.f.use_var(variable);
        t.set_field(offset, value);
    }
    t.f.ins().return_(&[stopped]);
    t.f.seal_all_blocks();
}

impl Translator<'_, '_> {
    /// The fields of the context that live in variables, with their offsets.
    fn kept_in_registers(&self) -> Vec<(Variable, usize)> {
        let moving = (0..STACKS).filter(|&stack| self.plan.moves(stack));
        let tops = moving
            .map(|stack| (self.tops[stack], stack_field(stack, offset_of!(StackBounds, top))));
        tops.chain([(self.steps_left, offset_of!(Context, steps_left))]).collect()
    }

    fn field(&mut self, offset: usize) -> ir::Value {
        self.f.ins().load(I64, MemFlagsData::trusted(), self.context, offset as i32)
    }

    fn set_field(&mut self, offset: usize, value: ir::Value) {
        self.f.ins().store(MemFlagsData::trusted(), value, self.context, offset as i32);
    }

    fn constant(&mut self, constant: i64) -> ir::Value {
        self.f.ins().iconst(I64, constant)
    }

    fn offset(&mut self, value: ir::Value, by: i64) -> ir::Value {
        let by = self.constant(by);
        self.f.ins().iadd(value, by)
    }

    /// Cranelift's flags are 8 bits wide.
    fn value(&mut self, value: Value) -> ir::Value {
        let result = match value {
            Value::Known(constant) => return self.constant(constant),
            Value::Node(id) => self.current.results[id.0],
        };
        match self.f.func.dfg.value_type(result) {
            I64 => result,
            _ => self.f.ins().uextend(I64, result),
        }
    }

    /// Goes on in a label whose predecessors are all known.
    fn start_sealed(&mut self, label: ir::Block) {
        self.f.seal_block(label);
        self.f.switch_to_block(label);
    }

    fn start_cold(&mut self, label: ir::Block) {
        self.start_sealed(label);
        self.f.set_cold_block(label);
    }

    fn exit(&mut self) -> ir::Block {
        *self.current.exit.get_or_insert_with(|| self.f.create_block())
    }

    /// Fails unless `flag` has the value `set`.
    fn guard(&mut self, flag: ir::Value, set: bool) {
        let exit = self.exit();
        let next = self.f.create_block();
        let (yes, no) = if set { (next, exit) } else { (exit, next) };
        self.f.ins().brif(flag, yes, &[], no, &[]);
        self.start_sealed(next);
    }

    fn require(&mut self, a: ir::Value, condition: IntCC, b: ir::Value) {
        let holds = self.f.ins().icmp(condition, a, b);
        self.guard(holds, true);
    }

    /// Goes to the entry with this number, with the parameters from the registers.
    fn entries(&mut self, number: ir::Value) {
        let labels: Vec<_> = self.plan.entries.iter().map(|_| self.f.create_block()).collect();
        let mut switch = Switch::new();
        for (number, &label) in labels.iter().enumerate().skip(1) {
            switch.set_entry(number as u128, label);
        }
        switch.emit(self.f, number, labels[0]);
        for (&index, label) in self.plan.entries.iter().zip(labels) {
            self.start_sealed(label);
            let arguments: Vec<BlockArg> =
                (0..self.plan.blocks[index].original.live_ins.parameters())
                    .map(|number| {
                        let registers = self.field(offset_of!(Context, registers));
                        let flags = MemFlagsData::trusted();
                        self.f.ins().load(I64, flags, registers, parameter_field(number)).into()
                    })
                    .collect();
            self.f.ins().jump(self.labels[index], &arguments);
        }
    }

    /// Returns from the function, at the start of block `id`.
    fn stop_at(&mut self, id: BlockId, parameters: &[ir::Value]) {
        let registers = self.field(offset_of!(Context, registers));
        for (number, &parameter) in parameters.iter().enumerate() {
            self.f.ins().store(
                MemFlagsData::trusted(),
                parameter,
                registers,
                parameter_field(number),
            );
        }
        let id = self.constant(id as i64);
        self.f.ins().jump(self.finish, &[id.into()]);
    }

    fn block(&mut self, index: usize) {
        let plan = self.plan;
        let block = &plan.blocks[index];
        let label = self.labels[index];
        let parameters = self.f.block_params(label).to_vec();
        self.current = Current { results: parameters.clone(), ..Current::default() };
        if plan.checks[index].is_header {
            self.f.switch_to_block(label);
        } else {
            self.start_sealed(label);
        }
        self.checks(plan.checks[index]);
        self.nodes(block.code);
        self.edges(block);
        if let Some(exit) = self.current.exit {
            self.start_cold(exit);
            self.stop_at(block.id, &parameters);
        }
    }
}

//! From a graph to Cranelift's IR.
//!
//! The function takes a [`Context`] and the number of an entry. It returns the block at whose start
//! it stopped.

mod nodes;

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};

use super::context::Context;
use crate::graph::{Edge, End, Graph};
use crate::ir::{Body, Node, Value};

const CELL: usize = size_of::<i64>();

struct Translator<'a, 'f, At> {
    f: &'a mut FunctionBuilder<'f>,
    graph: &'a Graph<At>,
    context: ir::Value,
    fuel: Variable,
    tops: [Variable; 3],
    /// The stacks whose memory the region uses.
    moving: Vec<usize>,
    /// Variables that are read from a register. A store goes to both it and memory.
    cached: Vec<(Value, Variable)>,
    labels: Vec<ir::Block>,
    finish: ir::Block,

    /// Of the block in progress: the way out, once needed, and each node's result.
    exit: Option<ir::Block>,
    results: Vec<ir::Value>,
    /// Its input and output cursors, once used. They are written back when it can no longer leave.
    cursors: [Option<ir::Value>; 2],
}

pub fn translate<At>(graph: &Graph<At>, f: &mut FunctionBuilder<'_>) {
    let [start, finish] = [(); 2].map(|()| f.create_block());
    f.append_block_params_for_function_params(start);
    let stopped = f.append_block_param(finish, I64);
    let (context, entry) = (f.block_params(start)[0], f.block_params(start)[1]);
    let labels = graph.blocks.iter().map(|_| f.create_block()).collect();
    let (fuel, tops) = (f.declare_var(I64), [(); 3].map(|()| f.declare_var(I64)));
    let moving = (0..3).filter(|&stack| {
        graph
            .bodies()
            .any(|body| body.taken[stack] > 0 || body.nodes.contains(&Node::Height(stack)))
            || graph.checks.iter().any(|checks| checks.room[stack])
    });
    let (moving, results) = (moving.collect(), Vec::new());
    let mut t = Translator {
        f,
        graph,
        context,
        fuel,
        tops,
        moving,
        cached: Vec::new(),
        labels,
        finish,
        exit: None,
        results,
        cursors: [None; 2],
    };
    for &index in &graph.order {
        for _ in 0..graph.blocks[index].shape.registers() {
            t.f.append_block_param(t.labels[index], I64);
        }
    }

    t.f.switch_to_block(start);
    for (variable, offset) in t.kept_in_registers() {
        let value = t.field(offset);
        t.f.def_var(variable, value);
    }
    graph.cached_variables().into_iter().for_each(|index| t.cache(index));
    let others =
        graph.entries.iter().skip(1).map(|&index| (index as i64, t.labels[index])).collect();
    t.switch(entry, others, t.labels[0]);

    graph.order.iter().for_each(|&index| t.block(index));

    t.f.switch_to_block(finish);
    t.f.set_cold_block(finish);
    for (variable, offset) in t.kept_in_registers() {
        let value = t.f.use_var(variable);
        t.set_field(offset, value);
    }
    t.f.ins().return_(&[stopped]);
    t.f.seal_all_blocks();
}

impl<At> Translator<'_, '_, At> {
    fn kept_in_registers(&self) -> Vec<(Variable, usize)> {
        let tops = self
            .moving
            .iter()
            .map(|&stack| (self.tops[stack], offset_of!(Context, tops) + CELL * stack));
        tops.chain([(self.fuel, offset_of!(Context, fuel))]).collect()
    }

    fn field(&mut self, offset: usize) -> ir::Value {
        self.f.ins().load(I64, MemFlagsData::trusted(), self.context, offset as i32)
    }

    /// A field that native code never changes.
    fn fixed_field(&mut self, offset: usize) -> ir::Value {
        let flags = MemFlagsData::trusted().with_readonly().with_can_move();
        self.f.ins().load(I64, flags, self.context, offset as i32)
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
        match value {
            Value::Known(constant) => self.constant(constant),
            Value::Node(id) if self.f.func.dfg.value_type(self.results[id.0]) == I64 => {
                self.results[id.0]
            }
            Value::Node(id) => self.f.ins().uextend(I64, self.results[id.0]),
        }
    }

    /// Leaves unless `flag` has the value `set`.
    fn guard(&mut self, flag: ir::Value, set: bool) {
        let (exit, next) =
            (*self.exit.get_or_insert_with(|| self.f.create_block()), self.f.create_block());
        let (yes, no) = if set { (next, exit) } else { (exit, next) };
        self.f.ins().brif(flag, yes, &[], no, &[]);
        self.f.seal_block(next);
        self.f.switch_to_block(next);
    }

    fn require(&mut self, a: ir::Value, condition: IntCC, b: ir::Value) {
        let holds = self.f.ins().icmp(condition, a, b);
        self.guard(holds, true);
    }

    fn switch(&mut self, value: ir::Value, cases: Vec<(i64, ir::Block)>, otherwise: ir::Block) {
        let mut switch = Switch::new();
        cases.into_iter().for_each(|(case, label)| switch.set_entry((case as u64).into(), label));
        switch.emit(self.f, value, otherwise);
    }

    fn block(&mut self, index: usize) {
        let label = self.labels[index];
        self.f.switch_to_block(label);
        let parameters = self.f.block_params(label).to_vec();
        if let Some((body, end)) = self.graph.blocks[index].code() {
            (self.results, self.cursors) = (parameters.clone(), [None; 2]);
            self.checks(index, body);
            self.work(body);
            self.end(body, end);
            let Some(exit) = self.exit.take() else { return };
            self.f.switch_to_block(exit);
            self.f.set_cold_block(exit);
        } else {
            self.f.set_cold_block(label);
        }
        for (number, parameter) in parameters.into_iter().enumerate() {
            self.set_field(offset_of!(Context, held) + CELL * number, parameter);
        }
        let index = self.constant(index as i64);
        self.f.ins().jump(self.finish, &[index.into()]);
    }

    fn checks(&mut self, index: usize, body: &Body) {
        let checks = self.graph.checks[index];
        if let Some(steps) = checks.fuel {
            let (fuel, steps) = (self.f.use_var(self.fuel), self.constant(steps as i64));
            self.require(fuel, IntCC::SignedGreaterThanOrEqual, steps);
        }
        for stack in 0..3 {
            if checks.room[stack] {
                let (top, ceiling) = (
                    self.f.use_var(self.tops[stack]),
                    self.field(offset_of!(Context, ceilings) + CELL * stack),
                );
                self.require(top, IntCC::UnsignedLessThanOrEqual, ceiling);
            }
            if body.taken[stack] > 0 {
                let (top, floor) = (
                    self.f.use_var(self.tops[stack]),
                    self.field(offset_of!(Context, floors) + CELL * stack),
                );
                let lowest = self.offset(top, -((CELL * body.taken[stack]) as i64));
                self.require(lowest, IntCC::SignedGreaterThanOrEqual, floor);
            }
        }
    }

    fn end(&mut self, body: &Body, end: &End) {
        let fuel = self.f.use_var(self.fuel);
        let fuel = self.offset(fuel, -(body.steps as i64));
        self.f.def_var(self.fuel, fuel);
        if let End::Jump(edge) = end {
            return self.edge(body, edge);
        }
        let labels: Vec<_> = end.edges().iter().map(|_| self.f.create_block()).collect();
        match end {
            End::Branch(flag, _) => {
                self.f.ins().brif(self.results[flag.0], labels[0], &[], labels[1], &[]);
            }
            End::Switch(value, cases, _) => {
                let value = self.value(*value);
                self.switch(
                    value,
                    cases.iter().map(|case| case.0).zip(labels.iter().copied()).collect(),
                    labels[cases.len()],
                );
            }
            End::Jump(_) => {}
        }
        for (edge, label) in end.edges().into_iter().zip(labels) {
            self.f.seal_block(label);
            self.f.switch_to_block(label);
            if self.graph.blocks[edge.target].code().is_none() {
                self.f.set_cold_block(label);
            }
            self.edge(body, edge);
        }
    }

    fn edge(&mut self, body: &Body, Edge { target, held }: &Edge) {
        let mut arguments: Vec<BlockArg> = Vec::new();
        for (stack, ranges) in self.graph.blocks[*target].shape.0.iter().enumerate() {
            let (spilled, kept) = held[stack].split_at(held[stack].len() - ranges.len());
            let taken = body.taken[stack] as i64;
            if taken > 0 || !spilled.is_empty() {
                let top = self.f.use_var(self.tops[stack]);
                for (height, &value) in (-taken..).zip(spilled) {
                    let in_place = Node::Stacked { stack, depth: height.wrapping_neg() as usize };
                    if !matches!(value, Value::Node(id) if body.nodes[id.0] == in_place) {
                        let value = self.value(value);
                        self.f.ins().store(
                            MemFlagsData::trusted(),
                            value,
                            top,
                            (CELL as i64 * height) as i32,
                        );
                    }
                }
                let top = self.offset(top, CELL as i64 * (spilled.len() as i64 - taken));
                self.f.def_var(self.tops[stack], top);
            }
            for (&value, _) in
                kept.iter().zip(ranges).filter(|(_, range)| range.constant().is_none())
            {
                arguments.push(self.value(value).into());
            }
        }
        self.f.ins().jump(self.labels[*target], &arguments);
    }
}

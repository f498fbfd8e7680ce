//! The end of a block: choosing an edge, committing, and going on.

use std::cmp::Reverse;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};
use cranelift_frontend::Switch;

use super::{CELL, Translator};
use crate::backend::native::context::Context;
use crate::backend::native::region_graph::RegionBlock;
use crate::ir::Value;
use crate::ir::block::{Code, Edge};

/// An edge, and the block that it leads to.
#[derive(Clone, Copy)]
struct Successor<'a> {
    edge: &'a Edge,
    target: Option<usize>,
}

impl Translator<'_, '_> {
    /// A case that has no edge yet fails, like a guard.
    pub(super) fn edges(&mut self, block: &RegionBlock<'_>) {
        let code = block.code;
        let successor = |(edge, &target)| Successor { edge, target };
        let mut successors: Vec<_> = code.edges.iter().zip(&block.targets).map(successor).collect();
        successors.sort_by_key(|successor| {
            Reverse(successor.target.map(|index| self.plan.blocks[index].all_runs()))
        });
        let is_flag = code.values.as_choice(code.selector).is_some();
        match successors[..] {
            [only] => {
                if code.branch_on.is_some() {
                    let differs = self.differs(code, only.edge.case);
                    self.guard(differs, false);
                }
                self.commit(code);
                self.follow(only);
            }
            [hotter, colder] if is_flag => {
                self.commit(code);
                let otherwise = self.branch(code, hotter.edge.case);
                self.follow(hotter);
                self.start_sealed(otherwise);
                self.follow(colder);
            }
            _ => self.switch(code, &successors),
        }
    }

    /// A flag: whether the selector is other than `case`.
    fn differs(&mut self, code: &Code, case: i64) -> ir::Value {
        let selector = match code.selector {
            Value::Node(id) => self.current.results[id.0],
            Value::Known(constant) => self.constant(constant),
        };
        let width = self.f.func.dfg.value_type(selector);
        if width == I8 && case == 0 {
            return selector;
        }
        let (condition, operand) =
            if width == I8 { (IntCC::Equal, 0) } else { (IntCC::NotEqual, case) };
        let operand = self.f.ins().iconst(width, operand);
        self.f.ins().icmp(condition, selector, operand)
    }

    /// Goes on where the selector is `case`, and returns the label for where it is not. Cranelift lays
    /// the second target of a branch out first, so this way takes no jump.
    fn branch(&mut self, code: &Code, case: i64) -> ir::Block {
        let differs = self.differs(code, case);
        let [otherwise, then] = [(); 2].map(|()| self.f.create_block());
        self.f.ins().brif(differs, otherwise, &[], then, &[]);
        self.start_sealed(then);
        otherwise
    }

    fn switch(&mut self, code: &Code, successors: &[Successor<'_>]) {
        let labels: Vec<_> = successors.iter().map(|_| self.f.create_block()).collect();
        let mut switch = Switch::new();
        for (successor, &label) in successors.iter().zip(&labels) {
            switch.set_entry((successor.edge.case as u64).into(), label);
        }
        let selector = self.value(code.selector);
        let exit = self.exit();
        switch.emit(self.f, selector, exit);
        for (&successor, label) in successors.iter().zip(labels) {
            self.start_sealed(label);
            self.commit(code);
            self.follow(successor);
        }
    }

    /// Makes the block take effect. It can no longer fail.
    fn commit(&mut self, code: &Code) {
        for write in &code.writes {
            let (address, offset) = self.address(code, write.area, write.index);
            let value = self.value(write.value);
            if let Some(register) = self.register(write.area, write.index) {
                self.f.def_var(register, value);
            }
            self.f.ins().store(MemFlagsData::trusted(), value, address, offset);
        }
        if let Some(input) = self.current.input {
            self.set_field(offset_of!(Context, input), input);
        }
        if let Some(output) = self.current.output {
            self.set_field(offset_of!(Context, output), output);
        }
        if code.steps > 0 {
            let steps_left = self.f.use_var(self.steps_left);
            let steps_left = self.offset(steps_left, -(code.steps as i64));
            self.f.def_var(self.steps_left, steps_left);
        }
    }

    fn follow(&mut self, Successor { edge, target }: Successor<'_>) {
        for spill in &edge.spills {
            let top = self.f.use_var(self.tops[spill.stack]);
            let value = self.value(spill.value);
            let offset = CELL as i32 * spill.offset as i32;
            self.f.ins().store(MemFlagsData::trusted(), value, top, offset);
        }
        for (variable, growth) in self.tops.into_iter().zip(edge.growth) {
            if growth != 0 {
                let top = self.f.use_var(variable);
                let top = self.offset(top, CELL as i64 * growth as i64);
                self.f.def_var(variable, top);
            }
        }
        let arguments: Vec<ir::Value> =
            edge.arguments.iter().map(|&argument| self.value(argument)).collect();
        match target {
            Some(index) => {
                let arguments: Vec<BlockArg> = arguments.into_iter().map(Into::into).collect();
                self.f.ins().jump(self.labels[index], &arguments);
            }
            None => self.stop_at(edge.target, &arguments),
        }
    }
}

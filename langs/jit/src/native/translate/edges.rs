//! The end of a block: choosing an edge, committing, and going on.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};
use cranelift_frontend::Switch;

use super::{CELL, Translator};
use crate::block::{Code, Edge};
use crate::native::context::Context;

impl<At> Translator<'_, '_, At> {
    /// A case that has no edge yet leaves, like a guard that fails.
    pub(super) fn edges(&mut self, code: &Code<At>) {
        let flag = code.values.as_choice(code.subject).map(|it| self.current.results[it.flag.0]);
        match (&code.edges[..], flag) {
            ([only], _) if code.question.is_none() => {
                self.commit(code);
                self.follow(only);
            }
            ([only], Some(flag)) => {
                self.guard(flag, only.case == 1);
                self.commit(code);
                self.follow(only);
            }
            ([first, second], Some(flag)) => {
                self.commit(code);
                let labels = [(); 2].map(|()| self.f.create_block());
                self.f.ins().brif(flag, labels[1], &[], labels[0], &[]);
                for edge in [first, second] {
                    self.start_sealed(labels[edge.case as usize]);
                    self.follow(edge);
                }
            }
            (edges, _) => {
                let labels: Vec<_> = edges.iter().map(|_| self.f.create_block()).collect();
                let mut switch = Switch::new();
                for (edge, &label) in edges.iter().zip(&labels) {
                    switch.set_entry((edge.case as u64).into(), label);
                }
                let subject = self.value(code.subject);
                let exit = self.exit();
                switch.emit(self.f, subject, exit);
                for (edge, label) in edges.iter().zip(labels) {
                    self.start_sealed(label);
                    self.commit(code);
                    self.follow(edge);
                }
            }
        }
    }

    /// Makes the block take effect. It can no longer leave.
    fn commit(&mut self, code: &Code<At>) {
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
            let budget = self.f.use_var(self.budget);
            let budget = self.offset(budget, -(code.steps as i64));
            self.f.def_var(self.budget, budget);
        }
    }

    fn follow(&mut self, edge: &Edge) {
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
        match self.labels.get(&edge.target) {
            Some(&label) => {
                let arguments: Vec<BlockArg> = arguments.into_iter().map(Into::into).collect();
                self.f.ins().jump(label, &arguments);
            }
            None => self.stop_at(edge.target, &arguments),
        }
    }
}

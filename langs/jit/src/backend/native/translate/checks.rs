//! The [checks](crate::backend::native::checks) at the start of a block.

use std::cmp::Reverse;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind};

use super::{CELL, Translator, stack_field};
use crate::backend::native::checks::Checks;
use crate::backend::native::context::StackBounds;

/// The most limits that are worked out when the function is entered. Each makes entering take longer.
const MAX_STORED_LIMITS: usize = 12;

/// How far the top of a stack may be from one of its ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Limit {
    /// It must leave this many cells below the ceiling.
    Room { stack: usize, cells: isize },
    /// It must be this many cells above the floor.
    Height { stack: usize, cells: isize },
}

fn limits(checks: Checks) -> impl Iterator<Item = Limit> {
    checks.stacks.into_iter().enumerate().flat_map(|(stack, checks)| {
        let room = (checks.room > 0).then_some(Limit::Room { stack, cells: checks.room });
        let height = (checks.height > 0).then_some(Limit::Height { stack, cells: checks.height });
        room.into_iter().chain(height)
    })
}

impl Translator<'_, '_> {
    /// Works out the limits of the hottest blocks, and keeps them in the function's own frame. A
    /// recursion checks a limit at each call and each return. With the limit stored, the check needs
    /// neither an addition nor a register for the context.
    pub(super) fn store_limits(&mut self) {
        let plan = self.plan;
        let mut order = plan.order.clone();
        order.sort_by_key(|&index| Reverse(plan.blocks[index].all_runs()));
        for limit in order.into_iter().flat_map(|index| limits(plan.checks[index])) {
            if self.stored_limits.len() < MAX_STORED_LIMITS && self.slot_of(limit).is_none() {
                let data = StackSlotData::new(
                    StackSlotKind::ExplicitSlot,
                    CELL as u32,
                    CELL.ilog2() as u8,
                );
                let slot = self.f.create_sized_stack_slot(data);
                let address = self.address_of(limit);
                self.f.ins().stack_store(I64, address, slot, 0);
                self.stored_limits.push((limit, slot));
            }
        }
    }

    pub(super) fn checks(&mut self, checks: Checks) {
        if checks.is_header {
            let steps_left = self.f.use_var(self.steps_left);
            let steps = self.constant(checks.steps as i64);
            self.require(steps_left, IntCC::SignedGreaterThanOrEqual, steps);
        }
        for limit in limits(checks) {
            let (stack, condition) = match limit {
                Limit::Room { stack, .. } => (stack, IntCC::SignedLessThanOrEqual),
                Limit::Height { stack, .. } => (stack, IntCC::SignedGreaterThanOrEqual),
            };
            let top = self.f.use_var(self.tops[stack]);
            let address = match self.slot_of(limit) {
                Some(slot) => self.f.ins().stack_load(I64, I64, slot, 0),
                None => self.address_of(limit),
            };
            self.require(top, condition, address);
        }
    }

    fn slot_of(&self, limit: Limit) -> Option<ir::StackSlot> {
        self.stored_limits.iter().find(|&&(stored, _)| stored == limit).map(|&(_, slot)| slot)
    }

    /// The highest or the lowest top that is within `limit`.
    fn address_of(&mut self, limit: Limit) -> ir::Value {
        let (stack, end, cells) = match limit {
            Limit::Room { stack, cells } => (stack, offset_of!(StackBounds, ceiling), -cells),
            Limit::Height { stack, cells } => (stack, offset_of!(StackBounds, floor), cells),
        };
        let end = self.field(stack_field(stack, end));
        self.offset(end, CELL as i64 * cells as i64)
    }
}

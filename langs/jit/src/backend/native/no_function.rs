//! WebAssembly cannot make code for itself, so there blocks are only ever interpreted.

use super::context::Context;
use super::plan::Plan;
use crate::ir::block::BlockId;

pub enum Function {}

impl Function {
    pub fn compile(_: &Plan<'_>) -> Option<Self> {
        None
    }

    /// # Safety
    ///
    /// There is no function to call this on.
    pub unsafe fn call(&self, _: &mut Context, _: usize) -> BlockId {
        match *self {}
    }
}

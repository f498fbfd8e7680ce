//! The machine code of one function: making it, calling it and freeing it.

use cranelift_codegen::ir::AbiParam;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::context::Context;
use super::plan::Plan;
use super::translate::translate;
use crate::ir::block::BlockId;

type Pointer = unsafe extern "C" fn(*mut Context, usize) -> usize;

/// Executable memory.
struct Code(Option<JITModule>);

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the only pointer to the code is in the function that owns this, and a call
            // borrows that function.
            unsafe { module.free_memory() };
        }
    }
}

pub struct Function {
    pointer: Pointer,
    _code: Code,
}

impl Function {
    /// `None` if this host cannot run native code.
    pub fn compile(plan: &Plan<'_>) -> Option<Self> {
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", verify),
            ("unwind_info", "false"),
            // A loop over many variables has a frame of several pages, which must not pass over the
            // stack's guard page. Windows also grows the stack by that page.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ] {
            flags.set(name, value).ok()?;
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok();
        let isa = isa.filter(|isa| isa.pointer_type() == I64)?;
        let mut code =
            Code(Some(JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()))));
        let module = code.0.as_mut()?;

        let mut unit = module.make_context();
        let mut scratch = FunctionBuilderContext::new();
        unit.func.signature.params = vec![AbiParam::new(I64); 2];
        unit.func.signature.returns = vec![AbiParam::new(I64)];
        let mut builder = FunctionBuilder::new(&mut unit.func, &mut scratch);
        translate(plan, &mut builder);
        builder.finalize(module.target_config());
        let id = module.declare_anonymous_function(&unit.func.signature).ok()?;
        module.define_function(id, &mut unit).ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: the function has two 64-bit parameters and one such result, in the host's own
        // calling convention.
        let pointer =
            unsafe { std::mem::transmute::<*const u8, Pointer>(module.get_finalized_function(id)) };
        Some(Self { pointer, _code: code })
    }

    /// Runs from an entry, and returns the block at whose start it stopped.
    ///
    /// # Safety
    ///
    /// `context` must come from [`Context::lend`], given [`Needs`](super::context::Needs) and margins
    /// that cover every block of this function. It must be [ready](Context::is_ready) for the entry.
    #[inline]
    pub unsafe fn call(&self, context: &mut Context, entry: usize) -> BlockId {
        // SAFETY: besides its own frame, the code touches only what the context points to. All of that
        // is borrowed until after the call. `StackBounds` has a picture of the terms for stacks.
        //
        // - Reading a stack: before a block loads the cell `n` below the top, the code has checked that
        //   the top is at least `n` cells above the floor.
        // - Writing a stack: no block writes further above the top than the margin. So a write is in
        //   bounds while the top is at or below the ceiling. That holds on entry, since the context is
        //   ready, and the code checks it before it raises a top.
        // - Variables and the heap: the code compares a computed index with the array's length. It does
        //   not compare a variable's constant index, since the context has at least `Needs::variables`.
        // - The marks, which are one byte for each cell of the heap: the code reads one only at an index
        //   that it has compared with the heap's length, and the context cuts that length down to the
        //   number of marks. It never writes a mark.
        // - Input and output: the code compares the cursor with its end before each read or write. The
        //   output's end leaves room for the longest number.
        // - A routine may move the arrays. The context then points to them anew, and the code loads
        //   their addresses again.
        unsafe { (self.pointer)(context, entry) }
    }
}

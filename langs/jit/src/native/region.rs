//! Compiled code: making it, running it and freeing it.

use std::ptr::null_mut;

use cranelift_codegen::ir::AbiParam;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use esorun_common::engine::{Buffers, Memory, Run};

use super::context::{Context, LONGEST_WRITE};
use super::translate::translate;
use crate::graph::{Block, Graph};
use crate::ir::{Area, Node};
use crate::{FRAMES, Parts};

type Function = unsafe extern "C" fn(*mut Context, usize) -> usize;

/// Executable memory.
struct Code(Option<JITModule>);

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the only pointer to the code is in the region that owns this, and a call
            // borrows that region.
            unsafe { module.free_memory() };
        }
    }
}

pub struct Region<At> {
    graph: Graph<At>,
    function: Function,
    /// The variables that it takes for granted.
    variables: usize,
    uses_marks: bool,
    writes: bool,
    _code: Code,
}

impl<At> Region<At> {
    /// `None` if this host cannot run native code.
    pub fn compile(graph: Graph<At>) -> Option<Self> {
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

        let (mut unit, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        unit.func.signature.params = vec![AbiParam::new(I64); 2];
        unit.func.signature.returns = vec![AbiParam::new(I64)];
        let mut builder = FunctionBuilder::new(&mut unit.func, &mut scratch);
        translate(&graph, &mut builder);
        builder.finalize(module.target_config());
        let id = module.declare_anonymous_function(&unit.func.signature).ok()?;
        module.define_function(id, &mut unit).ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: the function has two 64-bit parameters and one such result, in the host's own
        // calling convention.
        let function = unsafe {
            std::mem::transmute::<*const u8, Function>(module.get_finalized_function(id))
        };

        let has =
            |wanted: fn(&Node) -> bool| graph.bodies().any(|body| body.nodes.iter().any(wanted));
        let uses_marks = has(|node| matches!(node, Node::Load(Area::Marks, _)));
        let writes = has(|node| {
            matches!(node, Node::WriteByte(_) | Node::WriteCharacter(_) | Node::WriteNumber(_))
        });
        let variables = graph.variables();
        Some(Self { graph, function, variables, uses_marks, writes, _code: code })
    }

    pub fn block(&self, index: usize) -> &Block<At> {
        &self.graph.blocks[index]
    }

    /// Gives every stack room for twice its margin, so that it can grow a while.
    #[inline]
    fn make_room(&self, memory: &mut Memory) -> bool {
        let margins = self.graph.margins;
        let has_room =
            |memory: &Memory| (0..3).all(|stack| memory.stacks[stack].room() >= 2 * margins[stack]);
        has_room(memory)
            || ((0..3).all(|stack| memory.reserve(stack, 3 * margins[stack]).is_ok())
                && has_room(memory))
    }

    /// Runs from `entry`, which is block 0 or one that follows a served operation, and returns the
    /// block at whose start it stopped. `None` means that nothing was done.
    #[inline(always)]
    pub fn run(&self, entry: usize, parts: Parts<'_, At>, run: &mut Run<'_>) -> Option<&Block<At>> {
        let Parts { memory, variables, heap, marks, .. } = parts;
        let fuel = run.left as i64;
        let Buffers { input, read, output, output_end } = run.buffers();
        let room = if self.writes { output_end.saturating_sub(output.len()) } else { 0 };
        let inlined = self.block(entry).shape.0[FRAMES].len();
        let is_ready = variables.len() >= self.variables && memory.stacks[FRAMES].len() >= inlined;
        if !is_ready || output.try_reserve(room).is_err() || !self.make_room(memory) {
            return None;
        }
        memory.stacks[FRAMES].discard(inlined);

        let unread = input[*read..].as_ptr_range();
        let unwritten = output.spare_capacity_mut().as_mut_ptr().cast::<u8>();
        let mut context = Context {
            fuel,
            tops: [null_mut(); 3],
            floors: [null_mut(); 3],
            ceilings: [null_mut(); 3],
            lengths: [
                variables.len(),
                if self.uses_marks { heap.len().min(marks.len()) } else { heap.len() },
            ],
            areas: [
                variables.as_mut_ptr().cast(),
                heap.as_mut_ptr().cast(),
                marks.as_ptr().cast_mut(),
            ],
            input: unread.start,
            input_end: unread.end,
            output: unwritten,
            output_end: unwritten.wrapping_add(room.saturating_sub(LONGEST_WRITE)),
            held: [0; _],
        };
        for (index, stack) in memory.stacks.iter_mut().enumerate() {
            let (cells, top, floor) = stack.raw();
            let cells = cells.as_mut_ptr_range();
            context.tops[index] = cells.start.wrapping_add(*top);
            context.floors[index] = cells.start.wrapping_add(floor);
            context.ceilings[index] = cells.end.wrapping_sub(self.graph.margins[index]);
        }
        // SAFETY: every pointer in the context comes from a borrow that lasts beyond the call. A block
        // reads a stack only after comparing with its floor. It writes within the margin above a top
        // that is at most the ceiling: that holds now, and is checked again wherever a top has risen.
        // Each index into an area is compared with its length, by the code or above. Each cursor is
        // compared with its end, and the marks are never written.
        let block = self.block(unsafe { (self.function)(&raw mut context, entry) });

        let written = context.output.addr() - unwritten.addr();
        // SAFETY: the cursor moves only over bytes that were written, within the reserved room.
        unsafe { output.set_len(output.len() + written) };
        *read += context.input.addr() - unread.start.addr();
        run.left = context.fuel as u64;
        let mut registers = context.held.iter().copied();
        for (index, stack) in memory.stacks.iter_mut().enumerate() {
            let ((cells, top, _), ranges) = (stack.raw(), &block.shape.0[index]);
            *top = (context.tops[index].addr() - cells.as_ptr().addr()) / size_of::<i64>();
            for range in ranges {
                cells[*top] = range.constant().or_else(|| registers.next()).unwrap_or_default();
                *top += 1;
            }
        }
        Some(block)
    }
}

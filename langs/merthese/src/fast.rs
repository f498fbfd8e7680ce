//! What exists only for speed. No program can tell whether it was used.
//!
//! Merthese has no loop worth compiling, so there is only an inner loop. It is a shortcut for the
//! operators of plain Merthese that have no random part.

use std::rc::Rc;

use esorun_common::engine::{Fault, Run, TracedStep, Tracer};

use crate::byte_table::Byte;
use crate::machine::Merthese;
use crate::operator::{Op, seek};
use crate::stepper::NEWLINE;

impl Merthese {
    /// Takes steps until none is left, or one needs the stepper.
    #[inline]
    pub fn run_inner_loop(
        &mut self,
        run: &mut Run<'_>,
        tracer: &mut impl Tracer,
    ) -> Result<(), Fault> {
        if !self.tasks.is_empty() || !self.core.uses_inner_loop {
            return Ok(());
        }
        let source = Rc::clone(&self.code.source);
        let code = &source.text().as_bytes()[..self.code.end];
        while run.left > 0
            && let Some(&byte) = code.get(self.code.next)
        {
            let (offset, left) = (self.code.base + self.code.next, run.left);
            match self.modules.bytes.get(byte) {
                Byte::Ignored => {
                    self.code.next += 1;
                    continue;
                }
                Byte::Only(Op::Merth) => run.write(b"merth")?,
                Byte::Only(Op::Space) => run.write(b" ")?,
                Byte::Only(Op::Newline) => run.write(NEWLINE)?,
                Byte::Only(Op::Seek) => self.code.next += seek(&code[self.code.next + 1..]),
                // All other operators are left to the stepper.
                Byte::Only(_) | Byte::Other => break,
            }
            tracer.step(left, || TracedStep::new(offset, 0));
            self.code.next += 1;
            run.left -= 1;
        }
        Ok(())
    }
}

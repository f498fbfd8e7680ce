//! Running one block without native code.

use esorun_common::engine::{Memory, Run, STACKS, decode_character, encode_character};

use crate::block::{Code, Edge};
use crate::guest::Store;
use crate::ir::{Area, Id, Node, Value};
use crate::shape::{MAX_PARAMETERS, Shape};

/// The work that routines may do before the stepper gets a turn, and the host with it.
const MAX_WORK: usize = 1 << 22;

/// What passes from block to block, whether they are interpreted or native.
#[derive(Clone, Copy, Debug, Default)]
pub struct Registers {
    /// The parameters of the block that runs next.
    pub parameters: [i64; MAX_PARAMETERS],
    /// The work that routines have done since the stepper last ran.
    pub work: usize,
}

impl Registers {
    /// Calls a routine, unless they have done enough for now.
    #[inline(always)]
    pub fn call(
        &mut self,
        store: &mut impl Store,
        routine: i64,
        operands: [i64; 2],
    ) -> Option<i64> {
        let reply = (self.work < MAX_WORK).then(|| store.call(routine, operands))??;
        self.work += reply.work;
        Some(reply.value)
    }

    /// Writes out all that a block of this shape holds. The margins leave room for it.
    pub fn spill(&self, shape: &Shape, memory: &mut Memory) {
        let mut parameters = self.parameters.iter().copied();
        for (stack, ranges) in memory.stacks.iter_mut().zip(&shape.stacks) {
            let (cells, top, _) = stack.raw();
            for range in ranges {
                cells[*top] = range.constant().or_else(|| parameters.next()).unwrap_or_default();
                *top += 1;
            }
        }
    }
}

/// Why a block cannot run.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// The budget or the room on a stack is too small for it.
    Cramped,
    /// A stack has too few values.
    Underflow,
    Node(Id),
}

/// The results of the block in progress.
#[derive(Debug, Default)]
pub struct Interpreter {
    results: Vec<i64>,
    /// The block's input and output take effect only when it is committed.
    read: usize,
    written: Vec<u8>,
}

impl Interpreter {
    #[inline(always)]
    fn value(&self, value: Value) -> i64 {
        match value {
            Value::Known(constant) => constant,
            Value::Node(id) => self.results[id.0],
        }
    }

    /// Computes the nodes of a block, and returns the value of its subject. Unless the block ends
    /// with a call, this changes nothing.
    #[inline(always)]
    pub fn evaluate<At>(
        &mut self,
        code: &Code<At>,
        margins: &[usize; STACKS],
        registers: &mut Registers,
        (memory, store): (&mut Memory, &mut impl Store),
        run: &mut Run<'_>,
    ) -> Result<i64, Failure> {
        if run.left < code.steps {
            return Err(Failure::Cramped);
        }
        for ((stack, effect), &margin) in memory.stacks.iter().zip(&code.stacks).zip(margins) {
            if stack.room() < margin {
                return Err(Failure::Cramped);
            } else if stack.height() < effect.taken {
                return Err(Failure::Underflow);
            }
        }
        let nodes = &code.values.nodes;
        if self.results.len() < nodes.len() + MAX_PARAMETERS {
            self.results.resize(nodes.len() + MAX_PARAMETERS, 0);
        }
        self.results[..MAX_PARAMETERS].copy_from_slice(&registers.parameters);
        self.read = 0;
        self.written.clear();
        for &id in &code.live {
            let result = self.node(&nodes[id.0], registers, memory, store, run);
            self.results[id.0] = result.ok_or(Failure::Node(id))?;
        }
        Ok(self.value(code.subject))
    }

    /// The node's result, or 0 if it has none; `None` if it fails.
    #[inline(always)]
    fn node(
        &mut self,
        node: &Node,
        registers: &mut Registers,
        memory: &Memory,
        store: &mut impl Store,
        run: &mut Run<'_>,
    ) -> Option<i64> {
        match *node {
            Node::Binary(op, a, b) => Some(op.wrapping(self.value(a), self.value(b))),
            Node::Checked(op, a, b) => op.checked(self.value(a), self.value(b)),
            Node::Overflows(op, a, b) => {
                Some(op.checked(self.value(a), self.value(b)).is_none().into())
            }
            Node::Pick(flag, yes, no) => Some(if self.results[flag.0] == 1 { yes } else { no }),
            Node::Guard(flag, set) => (self.results[flag.0] == i64::from(set)).then_some(0),
            Node::Held => None,
            Node::Stacked { stack, depth } => {
                memory.stacks[stack].values().iter().nth_back(depth - 1).copied()
            }
            Node::Height(stack) => Some(memory.stacks[stack].height() as i64),
            Node::Length(Area::Variables) => Some(store.areas().variables.len() as i64),
            Node::Length(_) => Some(store.areas().heap.len() as i64),
            Node::Load(area, index) => {
                let index = self.value(index) as usize;
                match area {
                    Area::Variables => store.areas().variables.get(index).copied(),
                    Area::Heap => store.areas().heap.get(index).copied(),
                    Area::Marks => store.areas().marks.get(index).map(|&mark| mark.into()),
                }
            }
            Node::Call(routine, operands) => {
                registers.call(store, routine, operands.map(|operand| self.value(operand)))
            }
            Node::Read => {
                let buffers = run.buffers();
                let (code, length) = decode_character(&buffers.input[*buffers.read + self.read..])?;
                self.read += length;
                Some(code)
            }
            Node::WriteByte(value) => self.write(&[self.value(value) as u8], run),
            Node::WriteCharacter(code) => {
                self.write(encode_character(self.value(code), &mut [0; 4])?, run)
            }
            Node::WriteNumber(number) => {
                self.write(itoa::Buffer::new().format(self.value(number)).as_bytes(), run)
            }
        }
    }

    fn write(&mut self, bytes: &[u8], run: &mut Run<'_>) -> Option<i64> {
        self.written.extend_from_slice(bytes);
        let buffers = run.buffers();
        (buffers.output.len() + self.written.len() < buffers.output_end).then_some(0)
    }

    /// Makes the block that was evaluated take effect, and follows `edge`.
    #[inline(always)]
    pub fn commit<At>(
        &self,
        code: &Code<At>,
        edge: &Edge,
        registers: &mut Registers,
        (memory, store): (&mut Memory, &mut impl Store),
        run: &mut Run<'_>,
    ) {
        run.left -= code.steps;
        if self.read > 0 || !self.written.is_empty() {
            let buffers = run.buffers();
            *buffers.read += self.read;
            buffers.output.extend_from_slice(&self.written);
        }
        for write in &code.writes {
            let areas = store.areas();
            let cells = if write.area == Area::Heap { areas.heap } else { areas.variables };
            cells[self.value(write.index) as usize] = self.value(write.value);
        }
        for spill in &edge.spills {
            let (cells, top, _) = memory.stacks[spill.stack].raw();
            cells[top.wrapping_add_signed(spill.offset)] = self.value(spill.value);
        }
        for (stack, growth) in memory.stacks.iter_mut().zip(edge.growth) {
            let (_, top, _) = stack.raw();
            *top = top.wrapping_add_signed(growth);
        }
        for (parameter, &argument) in registers.parameters.iter_mut().zip(&edge.arguments) {
            *parameter = self.value(argument);
        }
    }
}

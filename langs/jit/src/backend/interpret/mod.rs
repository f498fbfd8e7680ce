//! Running blocks without native code, and counting how often each runs.

mod bytecode;
mod instruction;

use esorun_common::engine::{Memory, Run, STACKS, decode_character, encode_character};

use self::bytecode::BlockInfo;
pub use self::bytecode::Bytecode;
use self::instruction::{Branch, Instruction, NO_EDGE, Operands, SLOTS, Slot};
use super::registers::Registers;
use crate::ir::block::BlockId;
use crate::ir::live_ins::MAX_PARAMETERS;
use crate::ir::{Area, Op};
use crate::store::Store;

/// Where the interpreter stopped: at the start of this block, with nothing of it done.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    pub block: BlockId,
    /// The block before it, if any ran.
    pub previous: Option<BlockId>,
    pub cause: Cause,
    /// The sizes of the blocks that ran, together.
    pub size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The block is not open, or enough has been done for now.
    Yield,
    /// Too few steps are left for it, or a stack has too little room.
    NoRoom,
    /// It has no edge for this case.
    NoEdge(i64),
    /// The live node with this index has failed.
    Failed(usize),
}

/// How far the interpreter may go.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<'a> {
    pub margins: &'a [usize; STACKS],
    pub max_size: u64,
}

/// How far it has come.
struct Progress {
    block: BlockId,
    previous: Option<BlockId>,
    /// Of the next instruction.
    address: usize,
    steps_left: u64,
    size: u64,
}

impl Progress {
    fn halt(&self, cause: Cause) -> Halt {
        Halt { block: self.block, previous: self.previous, cause, size: self.size }
    }
}

/// What the block in progress has read and written. That takes effect only on its edge.
#[derive(Default)]
struct Pending {
    read: usize,
    written: Vec<u8>,
}

impl Pending {
    fn read(&mut self, run: &mut Run<'_>) -> Option<i64> {
        let buffers = run.buffers();
        let (code, length) = decode_character(&buffers.input[*buffers.read + self.read..])?;
        self.read += length;
        Some(code)
    }

    fn write(&mut self, bytes: &[u8], run: &mut Run<'_>) -> Option<()> {
        self.written.extend_from_slice(bytes);
        let buffers = run.buffers();
        require(buffers.output.len() + self.written.len() < buffers.output_end)
    }

    fn transfer(&mut self, run: &mut Run<'_>) {
        let buffers = run.buffers();
        *buffers.read += std::mem::take(&mut self.read);
        buffers.output.append(&mut self.written);
    }
}

#[inline(always)]
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

struct Slots<'a>(&'a mut [i64; SLOTS]);

impl Slots<'_> {
    #[inline(always)]
    fn get(&self, slot: Slot) -> i64 {
        self.0[slot as usize]
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: i64) {
        self.0[slot as usize] = value;
    }

    #[inline(always)]
    fn binary(&mut self, op: Op, Operands { to, a, b }: Operands) {
        self.set(to, op.wrapping(self.get(a), self.get(b)));
    }

    #[inline(always)]
    fn checked(&self, op: Op, operands: Operands) -> Option<i64> {
        op.checked(self.get(operands.a), self.get(operands.b))
    }
}

impl Branch {
    #[inline(always)]
    fn edge(self, case: i64) -> usize {
        if case == 1 {
            return self.if_true as usize;
        }
        // This keeps it a branch. A conditional move would make all that follows wait for the test.
        std::hint::cold_path();
        self.if_false as usize
    }
}

impl Bytecode {
    /// Runs block `start`, which has been added, and goes on through open blocks.
    #[inline(never)]
    pub fn run(
        &mut self,
        start: BlockId,
        bounds: Bounds<'_>,
        registers: &mut Registers,
        (memory, store): (&mut Memory, &mut impl Store),
        run: &mut Run<'_>,
    ) -> Halt {
        let BlockInfo { start: address, steps, .. } = self.blocks[start];
        let mut at = Progress {
            block: start,
            previous: None,
            address: address as usize,
            steps_left: run.left,
            size: 0,
        };
        let mut stacks = memory.stacks.iter().zip(bounds.margins);
        if at.steps_left < steps.into() || stacks.any(|(stack, &margin)| stack.room() < margin) {
            return at.halt(Cause::NoRoom);
        }
        self.slots[..MAX_PARAMETERS].copy_from_slice(&registers.parameters);
        let cause = self.execute(&mut at, bounds, registers, (memory, store), run);
        registers.parameters.copy_from_slice(&self.slots[..MAX_PARAMETERS]);
        run.left = at.steps_left;
        let failed = || Cause::Failed(at.address - 1 - self.blocks[at.block].start as usize);
        at.halt(cause.unwrap_or_else(failed))
    }

    /// `None` means that the latest instruction has failed.
    #[inline(always)]
    fn execute(
        &mut self,
        at: &mut Progress,
        mut bounds: Bounds<'_>,
        registers: &mut Registers,
        (memory, store): (&mut Memory, &mut impl Store),
        run: &mut Run<'_>,
    ) -> Option<Cause> {
        use Instruction::*;
        let instructions = &self.instructions[..];
        let blocks = &mut self.blocks[..];
        let mut slots = Slots(&mut self.slots);
        let mut pending = Pending::default();
        // The value of the latest selector.
        let mut case = 0;
        loop {
            let instruction = &instructions[at.address];
            at.address += 1;
            match *instruction {
                Add(operands) => slots.binary(Op::Add, operands),
                Multiply(operands) => slots.binary(Op::Multiply, operands),
                Remainder(Operands { to, a, b }) => {
                    slots.set(to, slots.get(a).checked_rem(slots.get(b))?)
                }
                And(operands) => slots.binary(Op::And, operands),
                ShiftRight(operands) => slots.binary(Op::ShiftRight, operands),
                Binary(op, operands) => slots.binary(op, operands),
                Checked(op, operands) => slots.set(operands.to, slots.checked(op, operands)?),
                Overflows(op, operands) => {
                    slots.set(operands.to, slots.checked(op, operands).is_none().into())
                }
                Select { flag, operands: Operands { to, a, b } } => {
                    slots.set(to, slots.get(if slots.get(flag) == 1 { a } else { b }))
                }
                GuardEqual { a, b, outcome } => require((slots.get(a) == slots.get(b)) == outcome)?,
                Guard { test, a, b, outcome } => {
                    require(test.wrapping(slots.get(a), slots.get(b)) == i64::from(outcome))?
                }
                StackLoad { to, stack, depth } => {
                    let (cells, top, floor) = memory.stacks[usize::from(stack)].raw();
                    let index = top.checked_sub(depth as usize).filter(|&index| index >= floor)?;
                    slots.set(to, cells[index]);
                }
                Height { to, stack } => {
                    slots.set(to, memory.stacks[usize::from(stack)].height() as i64)
                }
                BoundsCheck { area, index } => {
                    let areas = store.areas();
                    let cells = if area == Area::Variables { areas.variables } else { areas.heap };
                    require((slots.get(index) as u64) < cells.len() as u64)?;
                }
                Load { to, area, index } => {
                    let index = slots.get(index) as usize;
                    let value = match area {
                        Area::Variables => *store.areas().variables.get(index)?,
                        Area::Heap => *store.areas().heap.get(index)?,
                        Area::Marks => (*store.areas().marks.get(index)?).into(),
                    };
                    slots.set(to, value);
                }
                Call { routine, operands: Operands { to, a, b } } => {
                    let operands = [slots.get(a), slots.get(b)];
                    slots.set(to, registers.call(store, slots.get(routine), operands)?);
                }
                Read { to } => slots.set(to, pending.read(run)?),
                WriteByte(value) => pending.write(&[slots.get(value) as u8], run)?,
                WriteCharacter(code) => {
                    pending.write(encode_character(slots.get(code), &mut [0; 4])?, run)?
                }
                WriteNumber(number) => {
                    pending.write(itoa::Buffer::new().format(slots.get(number)).as_bytes(), run)?
                }
                WriteText(value) => {
                    registers.write_text(store, slots.get(value))?;
                    pending.write(&registers.text, run)?;
                }

                Jump(target) => at.address = target as usize,
                BranchLess(branch) => {
                    case = (slots.get(branch.a) < slots.get(branch.b)).into();
                    at.address = branch.edge(case);
                }
                BranchEqual(branch) => {
                    case = (slots.get(branch.a) == slots.get(branch.b)).into();
                    at.address = branch.edge(case);
                }
                Switch { selector, table } => {
                    case = slots.get(selector);
                    let table = &self.tables[table as usize];
                    let row = table.binary_search_by_key(&case, |&(case, _)| case);
                    at.address = row.map_or(NO_EDGE, |row| table[row].1) as usize;
                }
                NoEdge => return Some(Cause::NoEdge(case)),

                Store { area, index, value } => {
                    let areas = store.areas();
                    let cells = if area == Area::Heap { areas.heap } else { areas.variables };
                    cells[slots.get(index) as usize] = slots.get(value);
                }
                Transfer => pending.transfer(run),
                Spill { stack, offset, value } => {
                    let (cells, top, _) = memory.stacks[usize::from(stack)].raw();
                    cells[top.wrapping_add_signed(offset as isize)] = slots.get(value);
                }
                Grow { stack, by } => {
                    let (cells, top, _) = memory.stacks[usize::from(stack)].raw();
                    *top = top.wrapping_add_signed(by as isize);
                    if cells.len() - *top < bounds.margins[usize::from(stack)] {
                        bounds.max_size = 0;
                    }
                }
                Move { to, from } => slots.set(to, slots.get(from)),
                Go { target, size, arguments } => {
                    let values = arguments.map(|argument| slots.get(argument));
                    (0..).zip(values).for_each(|(to, value)| slots.set(to, value));
                    let done = &mut blocks[at.block];
                    done.runs += 1;
                    at.steps_left -= u64::from(done.steps);
                    at.size += u64::from(size);
                    at.previous = Some(at.block);
                    at.block = target as BlockId;
                    let next = &blocks[at.block];
                    if !next.is_open
                        || at.steps_left < next.steps.into()
                        || at.size >= bounds.max_size
                    {
                        return Some(Cause::Yield);
                    }
                    at.address = next.start as usize;
                }
            }
        }
    }
}

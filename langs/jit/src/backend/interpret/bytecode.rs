//! Blocks and edges as one flat list of instructions.
//!
//! A block has one instruction for each live node, and then one that chooses the edge. An edge makes
//! the block take effect, and ends with [`Instruction::Go`].

use rustc_hash::FxHashMap;

use super::instruction::{
    Address, Branch, GO_ARGUMENTS, Instruction, NO_EDGE, Operands, SLOTS, Slot,
};
use crate::ir::block::{BlockId, Code, Edge};
use crate::ir::live_ins::MAX_PARAMETERS;
use crate::ir::{Area, Node, Op, Value};

/// More slots than one block and one edge can take.
const SPARE_SLOTS: usize = 10_000;

/// What the interpreter knows of a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct BlockInfo {
    pub start: Address,
    /// Where the instruction that chooses the edge is.
    end: Address,
    pub steps: u32,
    /// How often it has run since that was last asked.
    pub runs: u32,
    /// Whether edges may lead into it without a word with the engine.
    pub is_open: bool,
}

#[derive(Debug)]
pub struct Bytecode {
    pub instructions: Vec<Instruction>,
    pub slots: Box<[i64; SLOTS]>,
    /// For each [`Instruction::Switch`], its cases in rising order.
    pub tables: Vec<Vec<(i64, Address)>>,
    /// One for each block, up to the last that an edge leads to.
    pub blocks: Vec<BlockInfo>,
    constants: FxHashMap<i64, Slot>,
    /// The slots for results. Every block uses them from the first on.
    results: Vec<Slot>,
}

impl Bytecode {
    pub fn new() -> Self {
        Self {
            instructions: vec![Instruction::NoEdge],
            slots: vec![0; SLOTS].try_into().expect("the length is right"),
            tables: Vec::new(),
            blocks: Vec::new(),
            constants: FxHashMap::default(),
            results: Vec::new(),
        }
    }

    pub fn info(&mut self, id: BlockId) -> &mut BlockInfo {
        if self.blocks.len() <= id {
            self.blocks.resize(id + 1, BlockInfo::default());
        }
        &mut self.blocks[id]
    }

    fn next_address(&self) -> Address {
        self.instructions.len() as Address
    }

    fn used_slots(&self) -> usize {
        MAX_PARAMETERS + self.constants.len() + self.results.len()
    }

    pub fn is_full(&self) -> bool {
        self.used_slots() > SLOTS - SPARE_SLOTS
    }

    fn free_slot(&self) -> Slot {
        self.used_slots().try_into().expect("nothing is added to a full bytecode")
    }

    fn result(&mut self, number: usize) -> Slot {
        while self.results.len() <= number {
            self.results.push(self.free_slot());
        }
        self.results[number]
    }

    fn slot(&mut self, code: &Code, value: Value) -> Slot {
        match value {
            Value::Node(id) if code.values.nodes[id.0] == Node::LiveIn => id.0 as Slot,
            Value::Node(id) => self.result(id.0),
            Value::Known(constant) => {
                let free = self.free_slot();
                let slot = *self.constants.entry(constant).or_insert(free);
                self.slots[usize::from(slot)] = constant;
                slot
            }
        }
    }

    pub fn add_block(&mut self, id: BlockId, code: &Code) {
        let start = self.next_address();
        let computed = code.live.len() - usize::from(ends_with_own_comparison(code));
        for &node in &code.live[..computed] {
            let to = self.result(node.0);
            let instruction = self.instruction(code, code.values.nodes[node.0], to);
            self.instructions.push(instruction);
        }
        let end = self.next_address();
        let selector = self.slot(code, code.selector);
        let last = if code.branch_on.is_none() {
            Instruction::Jump(NO_EDGE)
        } else if code.values.as_choice(code.selector).is_some() {
            self.branch(code)
        } else {
            self.tables.push(Vec::new());
            Instruction::Switch { selector, table: self.tables.len() as u32 - 1 }
        };
        self.instructions.push(last);
        let steps = code.steps as u32;
        *self.info(id) = BlockInfo { start, end, steps, runs: 0, is_open: false };
    }

    /// The branch on a selector that is a flag.
    fn branch(&mut self, code: &Code) -> Instruction {
        let (instruction, a, b): (fn(Branch) -> Instruction, _, _) =
            match code.values.node(code.selector) {
                Some(Node::Binary(Op::Less, a, b)) => (Instruction::BranchLess, a, b),
                Some(Node::Binary(Op::Equal, a, b)) => (Instruction::BranchEqual, a, b),
                _ => (Instruction::BranchEqual, code.selector, Value::Known(1)),
            };
        let [a, b] = [a, b].map(|value| self.slot(code, value));
        instruction(Branch { a, b, if_true: NO_EDGE, if_false: NO_EDGE })
    }

    fn instruction(&mut self, code: &Code, node: Node, to: Slot) -> Instruction {
        let [a, b] = node.operands().map(|value| value.map_or(0, |value| self.slot(code, value)));
        let operands = Operands { to, a, b };
        match node {
            Node::Binary(Op::Add, ..) => Instruction::Add(operands),
            Node::Binary(Op::Multiply, ..) => Instruction::Multiply(operands),
            Node::Binary(Op::Remainder(_), ..) => Instruction::Remainder(operands),
            Node::Binary(Op::And, ..) => Instruction::And(operands),
            Node::Binary(Op::ShiftRight, ..) => Instruction::ShiftRight(operands),
            Node::Binary(op, ..) => Instruction::Binary(op, operands),
            Node::Checked(op, ..) => Instruction::Checked(op, operands),
            Node::Overflows(op, ..) => Instruction::Overflows(op, operands),
            Node::Select(_, yes, no) => {
                let [yes, no] = [yes, no].map(|constant| self.slot(code, constant.into()));
                Instruction::Select { flag: a, operands: Operands { to, a: yes, b: no } }
            }
            Node::Guard(Op::Equal, .., outcome) => Instruction::GuardEqual { a, b, outcome },
            Node::Guard(test, .., outcome) => Instruction::Guard { test, a, b, outcome },
            Node::StackLoad { stack, depth } => {
                Instruction::StackLoad { to, stack: stack as u8, depth: depth as u32 }
            }
            Node::Height(stack) => Instruction::Height { to, stack: stack as u8 },
            Node::BoundsCheck(area, _) => Instruction::BoundsCheck { area, index: a },
            Node::Load(area, _) => Instruction::Load { to, area, index: a },
            Node::Initialise(..) => Instruction::Store { area: Area::Heap, index: a, value: b },
            Node::Call(routine, _) => {
                Instruction::Call { routine: self.slot(code, routine.into()), operands }
            }
            Node::Read => Instruction::Read { to },
            Node::WriteByte(_) => Instruction::WriteByte(a),
            Node::WriteCharacter(_) => Instruction::WriteCharacter(a),
            Node::WriteNumber(_) => Instruction::WriteNumber(a),
            Node::WriteText(_) => Instruction::WriteText(a),
            Node::LiveIn => unreachable!("a parameter is not among the live nodes"),
        }
    }

    /// Adds an edge of block `id`, in the place of any that it had for the same case.
    pub fn add_edge(&mut self, id: BlockId, code: &Code, edge: &Edge) {
        let end = self.blocks[id].end as usize;
        // An only edge that is added at once can follow its block without a jump.
        let follows = code.branch_on.is_none() && end + 1 == self.instructions.len();
        if follows {
            self.instructions.pop();
        }
        let address = self.next_address();
        self.add_effects(code, edge);
        let arguments = self.add_moves(code, edge);
        let size = (code.size() + edge.spills.len()) as u16;
        self.instructions.push(Instruction::Go { target: edge.target as u32, size, arguments });
        self.info(edge.target);
        match &mut self.instructions[end] {
            _ if follows => {}
            Instruction::BranchLess(branch) | Instruction::BranchEqual(branch) => match edge.case {
                1 => branch.if_true = address,
                _ => branch.if_false = address,
            },
            Instruction::Switch { table, .. } => {
                let table = &mut self.tables[*table as usize];
                match table.binary_search_by_key(&edge.case, |&(case, _)| case) {
                    Ok(row) => table[row] = (edge.case, address),
                    Err(row) => table.insert(row, (edge.case, address)),
                }
            }
            only_edge => *only_edge = Instruction::Jump(address),
        }
    }

    fn add_effects(&mut self, code: &Code, edge: &Edge) {
        for write in &code.writes {
            let index = self.slot(code, write.index);
            let value = self.slot(code, write.value);
            self.instructions.push(Instruction::Store { area: write.area, index, value });
        }
        if code.live_nodes().any(|node| node == Node::Read || node.writes()) {
            self.instructions.push(Instruction::Transfer);
        }
        for spill in &edge.spills {
            let value = self.slot(code, spill.value);
            let offset = spill.offset as i32;
            self.instructions.push(Instruction::Spill { stack: spill.stack as u8, offset, value });
        }
        for (stack, by) in (0..).zip(edge.growth).filter(|&(_, by)| by != 0) {
            self.instructions.push(Instruction::Grow { stack, by: by as i32 });
        }
    }

    /// Adds the moves that set the target's later parameters, and returns the slots of the first ones.
    fn add_moves(&mut self, code: &Code, edge: &Edge) -> [Slot; GO_ARGUMENTS] {
        let mut sources: Vec<_> = edge.arguments.iter().map(|&it| self.slot(code, it)).collect();
        sources.resize(sources.len().max(GO_ARGUMENTS), 0);
        let is_moved = |to: usize, from: Slot| to >= GO_ARGUMENTS && usize::from(from) != to;
        let moved: Vec<_> = (0..sources.len()).filter(|&to| is_moved(to, sources[to])).collect();
        // If a parameter's old value is still needed after a move, the value is saved before the move.
        for (to, from) in sources.iter_mut().enumerate() {
            let source = usize::from(*from);
            if moved.contains(&source) && (source < to || to < GO_ARGUMENTS) {
                let saved = self.result(code.values.nodes.len() + to);
                self.instructions.push(Instruction::Move { to: saved, from: *from });
                *from = saved;
            }
        }
        for to in moved {
            self.instructions.push(Instruction::Move { to: to as Slot, from: sources[to] });
        }
        std::array::from_fn(|to| sources[to])
    }
}

/// Whether the block's last node is a comparison that only its branch needs, which makes it by itself.
fn ends_with_own_comparison(code: &Code) -> bool {
    let selector = code.selector;
    matches!(code.values.node(selector), Some(Node::Binary(Op::Less | Op::Equal, ..)))
        && code.live.last().map(|&last| Value::Node(last)) == Some(selector)
        && code.writes.iter().all(|write| write.index != selector && write.value != selector)
}

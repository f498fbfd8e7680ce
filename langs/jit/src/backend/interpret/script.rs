//! Blocks and edges as one flat list of instructions.
//!
//! A block has one instruction for each live node, and then one that chooses the edge. An edge makes
//! the block take effect, and ends with [`Instruction::Go`].

use rustc_hash::FxHashMap;

use super::instruction::{Address, Branch, Instruction, MISSING, Operands, SLOTS, Slot};
use crate::ir::block::{BlockId, Code, Edge};
use crate::ir::shape::MAX_PARAMETERS;
use crate::ir::{Area, Node, Op, Value};

/// More slots than one block and one edge can take.
const SPARE_SLOTS: usize = 10_000;

/// What the interpreter knows of a block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub start: Address,
    /// Where the instruction that chooses the edge is.
    end: Address,
    pub steps: u32,
    pub size: u32,
    /// How often it has run since that was last asked.
    pub runs: u32,
    /// Whether edges may lead into it without a word with the engine.
    pub is_open: bool,
}

#[derive(Debug)]
pub struct Script {
    pub instructions: Vec<Instruction>,
    pub slots: Box<[i64; SLOTS]>,
    /// For each [`Instruction::Switch`], its cases.
    pub tables: Vec<Vec<(i64, Address)>>,
    /// One for each block, up to the last that an edge leads to.
    pub records: Vec<Record>,
    constants: FxHashMap<i64, Slot>,
    /// The slots for results. Every block uses them from the first on.
    results: Vec<Slot>,
}

impl Script {
    pub fn new() -> Self {
        Self {
            instructions: vec![Instruction::Missing],
            slots: vec![0; SLOTS].try_into().expect("the length is right"),
            tables: Vec::new(),
            records: Vec::new(),
            constants: FxHashMap::default(),
            results: Vec::new(),
        }
    }

    pub fn record(&mut self, id: BlockId) -> &mut Record {
        if self.records.len() <= id {
            self.records.resize(id + 1, Record::default());
        }
        &mut self.records[id]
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
        self.used_slots().try_into().expect("nothing is added to a full script")
    }

    fn result(&mut self, number: usize) -> Slot {
        while self.results.len() <= number {
            self.results.push(self.free_slot());
        }
        self.results[number]
    }

    fn slot(&mut self, code: &Code, value: Value) -> Slot {
        match value {
            Value::Node(id) if code.values.nodes[id.0] == Node::Held => id.0 as Slot,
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
        let subject = self.slot(code, code.subject);
        let last = if code.question.is_none() {
            Instruction::Jump(MISSING)
        } else if code.values.as_choice(code.subject).is_some() {
            self.branch(code)
        } else {
            self.tables.push(Vec::new());
            Instruction::Switch { subject, table: self.tables.len() as u32 - 1 }
        };
        self.instructions.push(last);
        let steps = code.steps as u32;
        let size = code.size() as u32;
        *self.record(id) = Record { start, end, steps, size, runs: 0, is_open: false };
    }

    /// The branch on a subject that is a flag.
    fn branch(&mut self, code: &Code) -> Instruction {
        let (instruction, a, b): (fn(Branch) -> Instruction, _, _) =
            match code.values.node(code.subject) {
                Some(Node::Binary(Op::Less, a, b)) => (Instruction::BranchLess, a, b),
                Some(Node::Binary(Op::Equal, a, b)) => (Instruction::BranchEqual, a, b),
                _ => (Instruction::BranchEqual, code.subject, Value::Known(1)),
            };
        let [a, b] = [a, b].map(|value| self.slot(code, value));
        instruction(Branch { a, b, if_true: MISSING, if_false: MISSING })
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
            Node::Pick(_, yes, no) => {
                let [yes, no] = [yes, no].map(|constant| self.slot(code, constant.into()));
                Instruction::Pick { flag: a, operands: Operands { to, a: yes, b: no } }
            }
            Node::Guard(Op::Equal, .., outcome) => Instruction::GuardEqual { a, b, outcome },
            Node::Guard(test, .., outcome) => Instruction::Guard { test, a, b, outcome },
            Node::Stacked { stack, depth } => {
                Instruction::Stacked { to, stack: stack as u8, depth: depth as u32 }
            }
            Node::Height(stack) => Instruction::Height { to, stack: stack as u8 },
            Node::Within(area, _) => Instruction::Within { area, index: a },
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
            Node::Held => unreachable!("a parameter is not among the live nodes"),
        }
    }

    /// Adds an edge of block `id`, in the place of any that it had for the same case.
    pub fn add_edge(&mut self, id: BlockId, code: &Code, edge: &Edge) {
        let end = self.records[id].end as usize;
        // An only edge that is added at once can follow its block without a jump.
        let follows = code.question.is_none() && end + 1 == self.instructions.len();
        if follows {
            self.instructions.pop();
        }
        let address = self.next_address();
        self.add_effects(code, edge);
        self.add_moves(code, edge);
        self.instructions.push(Instruction::Go(edge.target as u32));
        self.record(edge.target);
        match &mut self.instructions[end] {
            _ if follows => {}
            Instruction::BranchLess(branch) | Instruction::BranchEqual(branch) => match edge.case {
                1 => branch.if_true = address,
                _ => branch.if_false = address,
            },
            Instruction::Switch { table, .. } => {
                let table = &mut self.tables[*table as usize];
                match table.iter_mut().find(|(case, _)| *case == edge.case) {
                    Some(row) => *row = (edge.case, address),
                    None => table.push((edge.case, address)),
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

    /// Sets the target's parameters, lowest first. One that is needed after it is set is saved before.
    fn add_moves(&mut self, code: &Code, edge: &Edge) {
        let mut moves = Vec::new();
        for (to, &argument) in (0..).zip(&edge.arguments) {
            let mut from = self.slot(code, argument);
            if moves.iter().any(|&(earlier, _)| earlier == from) {
                let saved = self.result(code.values.nodes.len() + to as usize);
                self.instructions.push(Instruction::Move { to: saved, from });
                from = saved;
            }
            if from != to {
                moves.push((to, from));
            }
        }
        self.instructions
            .extend(moves.into_iter().map(|(to, from)| Instruction::Move { to, from }));
    }
}

/// Whether the block's last node is a comparison that only its branch needs, which makes it by itself.
fn ends_with_own_comparison(code: &Code) -> bool {
    let subject = code.subject;
    matches!(code.values.node(subject), Some(Node::Binary(Op::Less | Op::Equal, ..)))
        && code.live.last().map(|&last| Value::Node(last)) == Some(subject)
        && code.writes.iter().all(|write| write.index != subject && write.value != subject)
}

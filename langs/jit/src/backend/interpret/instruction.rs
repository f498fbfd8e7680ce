//! What the interpreter runs: first the nodes, then the ends of blocks, then the parts of edges.

use crate::ir::{Area, Op};

/// An index into the values: first the parameters, then constants and results in any order.
pub type Slot = u16;
/// There is a value for every slot, so no index needs a check.
pub const SLOTS: usize = 1 << Slot::BITS;
/// An index into the instructions.
pub type Address = u32;

/// As many arguments as fit in an [`Instruction::Go`] without making all instructions larger. Further
/// ones each take a move, and with it a jump that the processor may fail to predict.
pub const GO_ARGUMENTS: usize = 4;

/// Where [`Instruction::NoEdge`] is.
pub const NO_EDGE: Address = 0;

#[derive(Clone, Copy, Debug)]
pub struct Operands {
    pub to: Slot,
    pub a: Slot,
    pub b: Slot,
}

/// Two values to compare, and the edges for either outcome.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub a: Slot,
    pub b: Slot,
    pub if_true: Address,
    pub if_false: Address,
}

/// The commonest operations have variants of their own, so that they take one jump and not two.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add(Operands),
    Multiply(Operands),
    Remainder(Operands),
    And(Operands),
    ShiftRight(Operands),
    Binary(Op, Operands),
    Checked(Op, Operands),
    Overflows(Op, Operands),
    Select {
        flag: Slot,
        operands: Operands,
    },
    GuardEqual {
        a: Slot,
        b: Slot,
        outcome: bool,
    },
    Guard {
        test: Op,
        a: Slot,
        b: Slot,
        outcome: bool,
    },
    StackLoad {
        to: Slot,
        stack: u8,
        depth: u32,
    },
    Height {
        to: Slot,
        stack: u8,
    },
    BoundsCheck {
        area: Area,
        index: Slot,
    },
    Load {
        to: Slot,
        area: Area,
        index: Slot,
    },
    Call {
        routine: Slot,
        operands: Operands,
    },
    Read {
        to: Slot,
    },
    WriteByte(Slot),
    WriteCharacter(Slot),
    WriteNumber(Slot),
    WriteText(Slot),

    Jump(Address),
    BranchLess(Branch),
    BranchEqual(Branch),
    Switch {
        selector: Slot,
        table: u32,
    },
    /// The edge has not been made yet.
    NoEdge,

    Store {
        area: Area,
        index: Slot,
        value: Slot,
    },
    /// Makes what the block has read and written final.
    Transfer,
    Spill {
        stack: u8,
        offset: i32,
        value: Slot,
    },
    Grow {
        stack: u8,
        by: i32,
    },
    Move {
        to: Slot,
        from: Slot,
    },
    /// Sets the first parameters to the values that `arguments` have now, and goes on with block
    /// `target`. `size` is that of the block that has run, with this edge.
    Go {
        target: u32,
        size: u16,
        arguments: [Slot; GO_ARGUMENTS],
    },
}

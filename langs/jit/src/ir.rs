//! What a block is made of.

/// A 64-bit cell: a constant, or the result of a node of the block being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A constant.
    Known(i64),
    /// Known only at run time.
    Node(Id),
}

impl From<i64> for Value {
    fn from(constant: i64) -> Self {
        Self::Known(constant)
    }
}

/// A node's index in its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub(crate) usize);

/// An array outside the stacks. An index out of range leaves to the stepper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// Cells. A region is not entered unless all the constant indices in it are in range.
    Variables,
    /// Cells.
    Heap,
    /// One byte for each cell of the heap, for reading only.
    Marks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    /// Toward zero, as `Remainder` is. Both follow guards that keep them from trapping.
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    /// Keeps the sign.
    ShiftRight,
    Less,
    /// Less, unsigned.
    Below,
    Equal,
}

impl Op {
    /// Whether its result is a flag: 1 or 0.
    pub fn is_test(self) -> bool {
        matches!(self, Self::Less | Self::Below | Self::Equal)
    }

    /// The result, before it is cut to 64 bits.
    pub fn exact(self, a: i64, b: i64) -> i128 {
        let (x, y) = (i128::from(a), i128::from(b));
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x.checked_div(y).unwrap_or(0),
            Self::Remainder => x.checked_rem(y).unwrap_or(0),
            Self::And => x & y,
            Self::Or => x | y,
            Self::Xor => x ^ y,
            Self::ShiftLeft => x << (b & 63),
            Self::ShiftRight => x >> (b & 63),
            Self::Less => (a < b).into(),
            Self::Below => ((a as u64) < b as u64).into(),
            Self::Equal => (a == b).into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The block's next parameter.
    Held,
    /// The cell this far below the top that a stack had in memory when the block began.
    Stacked {
        stack: usize,
        depth: usize,
    },
    /// The cells above its floor that a stack had in memory when the block began.
    Height(usize),
    Length(Area),
    /// A cell as it was when the block began. The index is in range.
    Load(Area, Value),
    Binary(Op, Value, Value),
    /// Leaves if the result does not fit.
    Checked(Op, Value, Value),
    /// The first constant if the flag is set, else the second.
    Pick(Id, i64, i64),
    /// Leaves unless the flag has this value.
    Guard(Id, bool),
    /// Leaves unless a whole character is waiting.
    Read,
    /// These leave if the output has no room, or the value is no character.
    WriteCharacter(Value),
    WriteByte(Value),
    WriteNumber(Value),
}

/// The work of a block, apart from where it goes next.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub nodes: Vec<Node>,
    /// Made after the last guard, in order.
    pub stores: Vec<(Area, Value, Value)>,
    pub steps: u64,
    /// For each stack, the cells taken from memory.
    pub taken: [usize; 3],
    /// For each stack, how far it would rise above its top in memory if nothing were held back.
    pub peak: [usize; 3],
    /// One more than the largest constant index of a variable.
    pub variables: usize,
    /// The same for the indices that are not constant.
    pub indexed: usize,
}

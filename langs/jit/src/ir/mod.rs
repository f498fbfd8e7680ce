//! What a block is made of.

pub mod block;
pub mod live_ins;
pub mod positions;
pub mod range;
pub mod values;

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

/// An array outside the stacks. An index out of range is left to the stepper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// [`Areas::variables`](crate::Areas::variables). Native code keeps the busiest in registers.
    Variables,
    /// [`Areas::heap`](crate::Areas::heap).
    Heap,
    /// [`Areas::marks`](crate::Areas::marks).
    Marks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    /// Toward zero, as `Remainder` is. Both follow guards that keep them from trapping.
    Divide(Dividend),
    Remainder(Dividend),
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

/// What is known of a dividend when it is divided. Small ones take fewer instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dividend {
    /// The most bits that its magnitude can have.
    pub bits: u8,
    pub may_be_negative: bool,
}

impl Op {
    /// Whether its result is a flag: 1 or 0.
    pub fn is_test(self) -> bool {
        matches!(self, Self::Less | Self::Below | Self::Equal)
    }

    /// The result, cut to 64 bits.
    #[inline(always)]
    pub fn wrapping(self, a: i64, b: i64) -> i64 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide(_) => a.checked_div(b).unwrap_or(0),
            Self::Remainder(_) => a.checked_rem(b).unwrap_or(0),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a << (b & 63),
            Self::ShiftRight => a >> (b & 63),
            Self::Less => (a < b).into(),
            Self::Below => ((a as u64) < b as u64).into(),
            Self::Equal => (a == b).into(),
        }
    }

    /// The result of adding, subtracting or multiplying, if it fits.
    #[inline(always)]
    pub fn checked(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            _ => a.checked_mul(b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The block's next parameter.
    LiveIn,
    /// The cell this far below the top that a stack had in memory when the block began.
    StackLoad {
        stack: usize,
        depth: usize,
    },
    /// The cells above its floor that a stack had in memory when the block began.
    Height(usize),
    /// Fails unless the index is in range.
    BoundsCheck(Area, Value),
    /// A cell as it was when the block began. The index is in range.
    Load(Area, Value),
    /// Sets a cell of the heap at once. The index is in range.
    Initialise(Value, Value),
    Binary(Op, Value, Value),
    /// Fails if the result does not fit.
    Checked(Op, Value, Value),
    /// A flag: whether the result does not fit.
    Overflows(Op, Value, Value),
    /// The first constant if the flag is set, else the second.
    Select(Id, i64, i64),
    /// Fails unless the test has this outcome.
    Guard(Op, Value, Value, bool),
    /// Fails unless a whole character is waiting.
    Read,
    /// These fail if the output has no room, or the value cannot be written.
    WriteCharacter(Value),
    WriteByte(Value),
    WriteNumber(Value),
    WriteText(Value),
    /// Calls a routine of the store, and fails if that refuses. A call cannot be undone, so nothing
    /// after it in its block can fail.
    Call(i64, [Value; 2]),
}

impl Node {
    /// Whether it matters even if nothing uses its result.
    pub fn has_effect(self) -> bool {
        matches!(
            self,
            Self::Checked(..)
                | Self::Guard(..)
                | Self::BoundsCheck(..)
                | Self::Initialise(..)
                | Self::Read
                | Self::Call(..)
        ) || self.writes()
    }

    pub fn writes(self) -> bool {
        matches!(
            self,
            Self::WriteCharacter(_)
                | Self::WriteByte(_)
                | Self::WriteNumber(_)
                | Self::WriteText(_)
        )
    }

    /// The values that it uses.
    pub fn operands(self) -> [Option<Value>; 2] {
        match self {
            Self::LiveIn | Self::StackLoad { .. } | Self::Height(_) | Self::Read => [None, None],
            Self::Select(flag, ..) => [Some(Value::Node(flag)), None],
            Self::Load(_, a)
            | Self::BoundsCheck(_, a)
            | Self::WriteCharacter(a)
            | Self::WriteByte(a)
            | Self::WriteNumber(a)
            | Self::WriteText(a) => [Some(a), None],
            Self::Binary(_, a, b)
            | Self::Initialise(a, b)
            | Self::Checked(_, a, b)
            | Self::Overflows(_, a, b)
            | Self::Guard(_, a, b, _)
            | Self::Call(_, [a, b]) => [Some(a), Some(b)],
        }
    }
}

/// A write to an area. It is made after the block's last guard.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub area: Area,
    pub index: Value,
    pub value: Value,
}

/// What a block does to one stack.
#[derive(Clone, Debug, Default)]
pub struct StackEffect {
    /// The cells that it takes from memory.
    pub taken: usize,
    /// The values that it leaves above the rest of memory, bottom first.
    pub held: Vec<Value>,
    /// How far the stack would rise above its top in memory if nothing were held.
    pub peak: usize,
}

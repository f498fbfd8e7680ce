//! The base commands.

use esorun_common::Operator;

/// What a cell does outside string mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Command {
    Nothing,
    Digit(u8),
    Arithmetic(Arithmetic),
    IsPositive,
    Duplicate,
    Pop,
    Swap,
    FromVelocity,
    ToVelocity,
    Return,
    Quote,
    Input,
    Output,
    Debug,
    /// Calls the codebox with this index.
    Call(u32),
    Unknown,
    /// Just outside a codebox.
    Edge,
}

/// A pattern for the commands that change neither the pointer's course nor the velocity stack. With it,
/// a `match` that follows the pointer stays exhaustive without listing them all.
macro_rules! data_commands {
    () => {
        Command::Nothing
            | Command::Digit(_)
            | Command::Arithmetic(_)
            | Command::IsPositive
            | Command::Duplicate
            | Command::Pop
            | Command::Swap
            | Command::Input
            | Command::Output
            | Command::Debug
    };
}
pub(crate) use data_commands;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Arithmetic {
    /// The result, if there is one and it fits a cell.
    #[inline(always)]
    pub fn small(self, b: i64, a: i64) -> Option<i64> {
        match self {
            Self::Add => b.checked_add(a),
            Self::Subtract => b.checked_sub(a),
            Self::Multiply => b.checked_mul(a),
            Self::Divide => {
                let quotient = b.checked_div(a)?;
                let remainder = b % a;
                Some(quotient - i64::from(remainder != 0 && (remainder < 0) != (a < 0)))
            }
        }
    }
}

const DIGITS: Operator = Operator::new("0-9", "-> n", "push the digit");

#[rustfmt::skip]
const TABLE: &[(Command, Operator)] = {
    use {Arithmetic::*, Command as C};
    &[
        (C::Digit(10),            Operator::new("↊",  "-> 10",       "push ten")),
        (C::Digit(11),            Operator::new("↋",  "-> 11",       "push eleven")),
        (C::Arithmetic(Add),      Operator::new("+",  "b a -> b+a",  "add")),
        (C::Arithmetic(Subtract), Operator::new("-",  "b a -> b-a",  "subtract")),
        (C::Arithmetic(Multiply), Operator::new("*",  "b a -> b*a",  "multiply")),
        (C::Arithmetic(Divide),   Operator::new(",",  "b a -> b/a",  "divide, rounding toward minus infinity")),
        (C::IsPositive,           Operator::new("`",  "a -> flag",   "1 if the value is positive, else 0")),
        (C::Duplicate,            Operator::new(":",  "a -> a a",    "duplicate the top value")),
        (C::Pop,                  Operator::new(".",  "a ->",        "drop the top value")),
        (C::Swap,                 Operator::new("~",  "b a -> a b",  "swap the top two values")),
        (C::FromVelocity,         Operator::new("{",  "-> a",        "move a value here from the velocity stack")),
        (C::ToVelocity,           Operator::new("}",  "a ->",        "move a value to the velocity stack")),
        (C::Return,               Operator::new("@",  "->",          "return from the codebox")),
        (C::Quote,                Operator::new("\"", "->",          "turn string mode on or off")),
        (C::Input,                Operator::new("i",  "-> c",        "read a character; -1 at the end of input")),
        (C::Output,               Operator::new("o",  "c ->",        "write a character")),
        (C::Debug,                Operator::new("!",  "->",          "write the position, the velocity and both stacks")),
    ]
};

/// The base commands, in the order of the manual.
pub fn operators() -> Vec<Operator> {
    std::iter::once(DIGITS).chain(TABLE.iter().map(|&(_, operator)| operator)).collect()
}

impl Command {
    pub fn base(character: char) -> Option<Self> {
        match character {
            ' ' => Some(Self::Nothing),
            '0'..='9' => Some(Self::Digit(character as u8 - b'0')),
            _ => TABLE
                .iter()
                .find(|(_, operator)| operator.name.starts_with(character))
                .map(|&(command, _)| command),
        }
    }

    /// How many values it takes from the data stack.
    pub fn operands(self) -> usize {
        match self {
            Self::Arithmetic(_) | Self::Swap => 2,
            Self::IsPositive | Self::Duplicate | Self::Pop | Self::ToVelocity | Self::Output => 1,
            Self::Nothing | Self::Digit(_) | Self::FromVelocity | Self::Return | Self::Quote => 0,
            Self::Input | Self::Debug | Self::Call(_) | Self::Unknown | Self::Edge => 0,
        }
    }

    /// What a base command does.
    pub fn summary(self) -> Option<&'static str> {
        match self {
            Self::Nothing => Some("do nothing"),
            Self::Digit(0..=9) => Some(DIGITS.summary),
            _ => TABLE
                .iter()
                .find(|&&(command, _)| command == self)
                .map(|(_, operator)| operator.summary),
        }
    }
}

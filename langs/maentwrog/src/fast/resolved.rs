//! Ops with their names looked up, for the stepper's inner loop and the compiler.

use crate::builtin::Builtin;
use crate::dictionary::{Dictionary, Meaning, Op, Target};

/// One flat list, so that the inner loop takes one jump for each op.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    SameTruth,
    Less,
    Greater,
    Put,
    Get,
    Pop,
    Swap,
    Duplicate,
    Nothing,
    /// The operand is the number.
    Push,
    /// The operand is the variable's slot.
    Fetch,
    Assign,
    /// The operand is where the body starts.
    Call,
    TailCall,
    If,
    Repeat,
    While,
    Countdown,
    Retest,
    Return,
    /// The op is the outer loop's, or its name has no fitting meaning yet.
    Special,
}

impl Action {
    fn of(builtin: Builtin) -> Self {
        match builtin {
            Builtin::Add => Self::Add,
            Builtin::Subtract => Self::Subtract,
            Builtin::Multiply => Self::Multiply,
            Builtin::Divide => Self::Divide,
            Builtin::Modulo => Self::Modulo,
            Builtin::SameTruth => Self::SameTruth,
            Builtin::Less => Self::Less,
            Builtin::Greater => Self::Greater,
            Builtin::Put => Self::Put,
            Builtin::Get => Self::Get,
            Builtin::Pop => Self::Pop,
            Builtin::Swap => Self::Swap,
            Builtin::Duplicate => Self::Duplicate,
            Builtin::End => Self::Nothing,
            _ => Self::Special,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub action: Action,
    pub is_step: bool,
    pub operand: i64,
}

impl Bound {
    pub const SPECIAL: Self = Self { action: Action::Special, is_step: false, operand: 0 };

    /// The op at `index`, with the meanings that names have now.
    pub fn new(dictionary: &Dictionary, index: usize) -> Self {
        let op = dictionary.code[index];
        let (action, operand) = match op {
            Op::Push(number) => (Action::Push, number),
            Op::Builtin(builtin)
            | Op::Turn(Target::Builtin(builtin))
            | Op::Then(Target::Builtin(builtin)) => (Action::of(builtin), 0),
            Op::Name(name) | Op::Turn(Target::Name(name)) | Op::Then(Target::Name(name))
                if let Some(body) = dictionary.meaning(name).word =>
            {
                let is_tail = dictionary.is_tail_call(index, body as usize);
                (if is_tail { Action::TailCall } else { Action::Call }, body.into())
            }
            Op::Name(name) | Op::Assign(name)
                if let Meaning { variable: Some(slot), .. } = dictionary.meaning(name) =>
            {
                (if op == Op::Name(name) { Action::Fetch } else { Action::Assign }, slot.into())
            }
            Op::If => (Action::If, 0),
            Op::Repeat => (Action::Repeat, 0),
            Op::While => (Action::While, 0),
            Op::Countdown => (Action::Countdown, 0),
            Op::Retest => (Action::Retest, 0),
            Op::Return => (Action::Return, 0),
            _ => (Action::Special, 0),
        };
        Self { action, is_step: op.is_step(), operand }
    }
}

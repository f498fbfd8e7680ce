//! Ops with their names already looked up, for the inner loop and the compiler.

use std::collections::HashMap;

use crate::builtin::Builtin;
use crate::dictionary::{Dictionary, Meaning, Op, TOP_LEVEL, Target};

/// What an op does. Unlike [`Op`], this has no enums within it, so the inner loop needs only one jump.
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
    /// Only the stepper does this op.
    Leave,
    /// The op has not run yet, or its name lacks the meaning that it needs.
    Unresolved,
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
            Builtin::WriteByte
            | Builtin::WriteNumber
            | Builtin::Random
            | Builtin::Size
            | Builtin::Define
            | Builtin::Allocate
            | Builtin::Free
            | Builtin::Words
            | Builtin::Variables
            | Builtin::Debug
            | Builtin::Comment
            | Builtin::Bye => Self::Leave,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Resolved {
    pub action: Action,
    pub is_step: bool,
    pub operand: i64,
}

impl Resolved {
    const UNRESOLVED: Self = Self { action: Action::Unresolved, is_step: false, operand: 0 };

    /// The op at `index`, with the meanings that names have now.
    pub fn new(dictionary: &Dictionary, index: usize) -> Self {
        let op = dictionary.code[index];
        let (action, operand) = match op {
            // These ops change with each top-level word.
            _ if index < TOP_LEVEL => (Action::Leave, 0),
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
            Op::Name(_) | Op::Assign(_) | Op::Turn(_) | Op::Then(_) => (Action::Unresolved, 0),
            Op::If => (Action::If, 0),
            Op::Repeat => (Action::Repeat, 0),
            Op::While => (Action::While, 0),
            Op::Countdown => (Action::Countdown, 0),
            Op::Retest => (Action::Retest, 0),
            Op::Return => (Action::Return, 0),
            Op::Saturated(_) | Op::Declare(_) | Op::Read | Op::Halt => (Action::Leave, 0),
        };
        Self { action, is_step: op.is_step(), operand }
    }
}

/// A cache of the dictionary's code, in which each op is resolved when it first runs.
///
/// A word or a variable never goes away, so a resolved op stays right, with one exception. A word
/// hides a variable of the same name, so an op that fetches that variable must be resolved again.
#[derive(Clone, Debug, Default)]
pub struct ResolvedCode {
    pub ops: Vec<Resolved>,
    /// For the number of a variable's name, the indices of the ops that fetch it.
    fetches: HashMap<u32, Vec<u32>>,
    /// How many of the dictionary's words [`update`](Self::update) has seen.
    known_words: usize,
}

impl ResolvedCode {
    /// Takes in the code that has been added to `dictionary` since the last call.
    #[inline(always)]
    pub fn update(&mut self, dictionary: &Dictionary) {
        if self.ops.len() == dictionary.code.len() {
            return;
        }
        self.ops.resize(dictionary.code.len(), Resolved::UNRESOLVED);
        for name in &dictionary.words[self.known_words..] {
            for fetch in self.fetches.remove(name).unwrap_or_default() {
                self.ops[fetch as usize] = Resolved::UNRESOLVED;
            }
        }
        self.known_words = dictionary.words.len();
    }

    /// Resolves the op at `index` if it is unresolved, and returns whether that changed it.
    #[inline(always)]
    pub fn resolve(&mut self, dictionary: &Dictionary, index: usize) -> bool {
        if self.ops[index].action != Action::Unresolved {
            return false;
        }
        let resolved = Resolved::new(dictionary, index);
        if let (Action::Fetch, Op::Name(name)) = (resolved.action, dictionary.code[index]) {
            self.fetches.entry(name).or_default().push(index as u32);
        }
        self.ops[index] = resolved;
        resolved.action != Action::Unresolved
    }
}

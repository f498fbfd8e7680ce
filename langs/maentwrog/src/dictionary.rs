//! Names, and the code that words are turned into.
//!
//! All code is one list of [`Op`]s. The bodies of definitions are appended to it. A word at the top
//! level runs only once, so it is written over the first few ops and takes no memory of its own.
//!
//! A name is numbered when it is first read, so running it is an index and not a search.

use std::collections::HashMap;
use std::rc::Rc;

use esorun_common::Span;
use esorun_common::engine::{TracedCall, TracedStep};

use crate::builtin::{Builtin, TABLE};
use crate::lexer::{Number, Token, Word, number_in};

/// How many ops at the start of the code are kept for the top-level word that is running. That word
/// takes at most two, and [`Op::Read`] follows it.
pub const TOP_LEVEL: usize = 3;
/// The index of an [`Op::Return`] that belongs to no word. The compiler lets it stand for all returns.
pub const RETURN: usize = TOP_LEVEL;
/// How many ops a top-level loop has, with the [`Op::Read`] after it.
const LOOP_OPS: usize = 4;

/// What a prefix runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Builtin(Builtin),
    Name(u32),
}

/// A word, or part of one. Most words are one op, but a word with a prefix is several:
///
/// | Word | Ops |
/// |---|---|
/// | `@w` | `If`, `Then(w)` |
/// | `$w` | `Repeat`, `Turn(w)`, `Countdown` |
/// | `[w` | `While`, `Turn(w)`, `Retest` |
///
/// A `u32` is the number of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Push(i64),
    /// Pushes a number that was too large for 64 bits, with a warning.
    Saturated(i64),
    Assign(u32),
    Declare(u32),
    Builtin(Builtin),
    Name(u32),
    If,
    Repeat,
    While,
    /// One turn of a loop. Unlike `Then`, it counts as a step.
    Turn(Target),
    Then(Target),
    Countdown,
    Retest,
    /// The end of a definition's body.
    Return,
    /// Fetches the next top-level word.
    Read,
    /// The end of the program.
    Halt,
}

impl Op {
    /// Whether it counts as a step. The others finish the step before them, so a machine never
    /// pauses at one.
    #[inline(always)]
    pub fn is_step(self) -> bool {
        !matches!(
            self,
            Self::Then(_) | Self::Countdown | Self::Retest | Self::Return | Self::Read | Self::Halt
        )
    }
}

/// What a name stands for. It may be both a word and a variable; by itself, it then means the word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    /// Where its body starts.
    pub word: Option<u32>,
    /// Its index among the store's variables.
    pub variable: Option<u32>,
    /// Whether the program has used the name before it had the meaning that was needed.
    pub was_missed: bool,
}

#[derive(Clone, Debug)]
pub struct Dictionary {
    pub code: Vec<Op>,
    /// The word that each op came from.
    pub spans: Vec<Span>,
    /// `meanings` and `names` are both indexed by the number of a name.
    pub meanings: Vec<Meaning>,
    pub names: Vec<Rc<str>>,
    /// The defined words and the declared variables, oldest first.
    pub words: Vec<u32>,
    pub variables: Vec<u32>,
    /// Where the prelude's code ends.
    pub prelude_end: usize,
    /// How often a new word or variable has changed what existing code does. Each time, compiled
    /// code is dropped.
    pub redefinitions: usize,
    numbers: HashMap<Rc<str>, u32>,
    /// Where the code of each top-level loop starts, by its text. Unlike other top-level words, a
    /// loop is worth compiling, so its code must not be written over.
    loops: HashMap<Box<str>, usize>,
    classic: bool,
}

impl Dictionary {
    pub fn new(classic: bool) -> Self {
        Self {
            code: [Op::Read; TOP_LEVEL].into_iter().chain([Op::Return]).collect(),
            spans: vec![Span::default(); RETURN + 1],
            meanings: Vec::new(),
            names: Vec::new(),
            words: Vec::new(),
            variables: Vec::new(),
            prelude_end: 0,
            redefinitions: 0,
            numbers: HashMap::new(),
            loops: HashMap::new(),
            classic,
        }
    }

    fn number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let name = Rc::from(name);
        let number = self.names.len() as u32;
        self.numbers.insert(Rc::clone(&name), number);
        self.names.push(name);
        self.meanings.push(Meaning::default());
        number
    }

    fn target(&mut self, name: &str) -> Target {
        Builtin::named(name).map_or_else(|| Target::Name(self.number(name)), Target::Builtin)
    }

    fn append(&mut self, word: Word<'_>) {
        let ops: &[Op] = match word.token {
            Token::Number(text) => match number_in(text, self.classic) {
                Number::Exact(number) => &[Op::Push(number)],
                Number::Saturated(number) => &[Op::Saturated(number)],
            },
            Token::Assign(name) => &[Op::Assign(self.number(name))],
            Token::Declare(name) => &[Op::Declare(self.number(name))],
            Token::If(name) => &[Op::If, Op::Then(self.target(name))],
            Token::Repeat(name) => &[Op::Repeat, Op::Turn(self.target(name)), Op::Countdown],
            Token::While(name) => &[Op::While, Op::Turn(self.target(name)), Op::Retest],
            Token::Name(name) => match self.target(name) {
                Target::Builtin(builtin) => &[Op::Builtin(builtin)],
                Target::Name(name) => &[Op::Name(name)],
            },
        };
        self.code.extend_from_slice(ops);
        self.spans.resize(self.code.len(), word.span);
    }

    /// Makes the code for a top-level word, and returns where it starts.
    pub fn top_level(&mut self, word: Word<'_>) -> usize {
        if let Token::Repeat(_) | Token::While(_) = word.token {
            return self.top_level_loop(word);
        }
        let end = self.code.len();
        self.append(word);
        self.code[..TOP_LEVEL].fill(Op::Read);
        self.code.copy_within(end.., 0);
        self.spans[..TOP_LEVEL].fill(word.span);
        self.code.truncate(end);
        self.spans.truncate(end);
        0
    }

    fn top_level_loop(&mut self, word: Word<'_>) -> usize {
        if let Some(&start) = self.loops.get(word.text) {
            self.spans[start..][..LOOP_OPS].fill(word.span);
            return start;
        }
        let start = self.code.len();
        self.loops.insert(word.text.into(), start);
        self.append(word);
        self.code.push(Op::Read);
        self.spans.push(word.span);
        start
    }

    /// Defines a word, and returns whether its name was free.
    pub fn define(&mut self, name: &str, body: &[Word<'_>]) -> bool {
        let Target::Name(name) = self.target(name) else { return false };
        let meaning = &mut self.meanings[name as usize];
        if meaning.word.is_some() {
            return false;
        }
        self.redefinitions += usize::from(meaning.was_missed || meaning.variable.is_some());
        meaning.word = Some(self.code.len() as u32);
        self.words.push(name);
        body.iter().for_each(|&word| self.append(word));
        self.code.push(Op::Return);
        self.spans.push(Span::default());
        true
    }

    /// Declares a variable, and returns whether its name was free.
    pub fn declare(&mut self, name: u32) -> bool {
        let meaning = &mut self.meanings[name as usize];
        let fresh = meaning.variable.is_none();
        if fresh {
            self.redefinitions += usize::from(meaning.was_missed);
            meaning.variable = Some(self.variables.len() as u32);
            self.variables.push(name);
        }
        fresh
    }

    /// Whether a call from the op `from` to the body at `to` takes the place of the running call.
    ///
    /// A call into the prelude keeps its frame, so that a fault there can name the caller. The
    /// prelude never calls back, so loops still run in constant memory.
    #[inline(always)]
    pub fn is_tail_call(&self, from: usize, to: usize) -> bool {
        matches!(self.code[from + 1], Op::Return)
            && (to >= self.prelude_end || from < self.prelude_end)
    }

    /// The name that the op at `index` would call.
    #[inline(always)]
    pub fn callee(&self, index: usize) -> Option<u32> {
        match self.code[index] {
            Op::Name(name) | Op::Turn(Target::Name(name)) | Op::Then(Target::Name(name)) => {
                Some(name)
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn traced_step(&self, index: usize, depth: usize) -> TracedStep {
        TracedStep::new(self.spans[index].range().start, depth)
    }

    /// The call that the op `from` has made of the body at `to`.
    #[inline(always)]
    pub fn traced_call(&self, from: usize, to: usize, depth: usize) -> TracedCall {
        TracedCall::new(self.callee(from).unwrap_or_default(), self.spans[to].range().start, depth)
    }

    #[inline(always)]
    pub fn meaning(&self, name: u32) -> Meaning {
        self.meanings[name as usize]
    }

    pub fn name(&self, name: u32) -> &str {
        &self.names[name as usize]
    }

    /// The names of all words, as `words` lists them.
    pub fn word_names(&self) -> impl Iterator<Item = &str> {
        let defined = self.words.iter().rev().map(|&name| self.name(name));
        defined.chain(TABLE.iter().map(|(.., operator)| operator.name))
    }

    pub fn variable_names(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.variables.iter().map(|&name| self.name(name))
    }
}

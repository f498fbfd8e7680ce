//! Names, and the code that words are turned into.
//!
//! A name is numbered when it is first read, so running it is an index and not a search.

use std::collections::HashMap;
use std::rc::Rc;

use esorun_common::Span;

use crate::builtin::{Builtin, TABLE};
use crate::fast::resolved::{Action, Bound};
use crate::lexer::Word;

/// The first ops hold the top-level word that is running, unless that is a loop: at most two, then
/// [`Op::Read`].
pub const TOP_LEVEL: usize = 3;
/// After them comes an [`Op::Return`] that belongs to no word.
pub const RETURN: usize = TOP_LEVEL;
/// The ops of a top-level loop, with the [`Op::Read`] after it.
const LOOP_OPS: usize = 4;

/// What a prefix runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Builtin(Builtin),
    Name(u32),
}

/// A word, or part of one. `@w` is `If Then`, `$w` is `Repeat Turn Countdown`, and `[w` is
/// `While Turn Retest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Push(i64),
    Saturated(i64),
    Assign(u32),
    Declare(u32),
    Builtin(Builtin),
    Name(u32),
    If,
    Repeat,
    While,
    Turn(Target),
    Then(Target),
    Countdown,
    Retest,
    Return,
    /// Fetches the next top-level word.
    Read,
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

/// What a name stands for. As a word it comes first, but it may be a variable as well.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    /// Where its body starts.
    pub word: Option<u32>,
    /// Its index among the store's variables.
    pub variable: Option<u32>,
    /// Whether an op has run that found no fitting meaning.
    pub was_missed: bool,
}

#[derive(Clone, Debug)]
pub struct Dictionary {
    pub code: Vec<Op>,
    /// Each op as it was last looked up.
    pub bound: Vec<Bound>,
    /// The word that each op came from.
    pub spans: Vec<Span>,
    pub meanings: Vec<Meaning>,
    pub names: Vec<Rc<str>>,
    /// The defined words and the declared variables, oldest first.
    pub words: Vec<u32>,
    pub variables: Vec<u32>,
    /// Where the prelude's code ends.
    pub prelude_end: usize,
    /// How often a name has taken on a meaning that changes what an op did before.
    pub redefinitions: usize,
    numbers: HashMap<Rc<str>, u32>,
    /// For a variable's name, the ops that fetch it. They change if it becomes a word.
    fetches: HashMap<u32, Vec<u32>>,
    /// Where the code of each top-level loop starts, by its text. It stays, so that it can be compiled.
    loops: HashMap<Box<str>, usize>,
    classic: bool,
}

impl Dictionary {
    pub fn new(classic: bool) -> Self {
        let mut dictionary = Self {
            bound: Vec::new(),
            fetches: HashMap::new(),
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
        };
        dictionary.bind_new_ops();
        dictionary
    }

    fn bind_new_ops(&mut self) {
        let first = self.bound.len();
        self.bound.resize(self.code.len(), Bound::SPECIAL);
        (first..self.code.len()).for_each(|index| _ = self.bind(index));
    }

    /// Looks up the op at `index` afresh, and returns whether that changed it.
    pub fn bind(&mut self, index: usize) -> bool {
        let new = Bound::new(self, index);
        if let (Action::Fetch, Op::Name(name), TOP_LEVEL..) = (new.action, self.code[index], index)
        {
            self.fetches.entry(name).or_default().push(index as u32);
        }
        std::mem::replace(&mut self.bound[index], new).action != new.action
    }

    /// Makes op 0 the end of the program.
    pub fn set_halt(&mut self) {
        self.code[0] = Op::Halt;
        self.bind(0);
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

    fn append(&mut self, text: &str, span: Span) {
        let ops: &[Op] = match Word::classify(text, self.classic) {
            Word::Number(number) => &[Op::Push(number)],
            Word::Saturated(number) => &[Op::Saturated(number)],
            Word::Assign(name) => &[Op::Assign(self.number(name))],
            Word::Declare(name) => &[Op::Declare(self.number(name))],
            Word::If(name) => &[Op::If, Op::Then(self.target(name))],
            Word::Repeat(name) => &[Op::Repeat, Op::Turn(self.target(name)), Op::Countdown],
            Word::While(name) => &[Op::While, Op::Turn(self.target(name)), Op::Retest],
            Word::Name(name) => match self.target(name) {
                Target::Builtin(builtin) => &[Op::Builtin(builtin)],
                Target::Name(name) => &[Op::Name(name)],
            },
        };
        self.code.extend_from_slice(ops);
        self.spans.resize(self.code.len(), span);
    }

    /// Makes the code for a top-level word, and returns where it starts.
    pub fn top_level(&mut self, text: &str, span: Span) -> usize {
        if let Word::Repeat(_) | Word::While(_) = Word::classify(text, self.classic) {
            return self.top_level_loop(text, span);
        }
        let end = self.code.len();
        self.append(text, span);
        self.code[..TOP_LEVEL].fill(Op::Read);
        self.code.copy_within(end.., 0);
        self.spans[..TOP_LEVEL].fill(span);
        self.code.truncate(end);
        self.spans.truncate(end);
        (0..TOP_LEVEL - 1).for_each(|index| _ = self.bind(index));
        0
    }

    fn top_level_loop(&mut self, text: &str, span: Span) -> usize {
        if let Some(&start) = self.loops.get(text) {
            self.spans[start..][..LOOP_OPS].fill(span);
            return start;
        }
        let start = self.code.len();
        self.loops.insert(text.into(), start);
        self.append(text, span);
        self.code.push(Op::Read);
        self.spans.push(span);
        self.bind_new_ops();
        start
    }

    /// Defines a word, and returns whether its name was free.
    pub fn define<'a>(&mut self, name: &str, body: impl Iterator<Item = (&'a str, Span)>) -> bool {
        let Target::Name(name) = self.target(name) else { return false };
        let meaning = &mut self.meanings[name as usize];
        if meaning.word.is_some() {
            return false;
        }
        self.redefinitions += usize::from(meaning.was_missed || meaning.variable.is_some());
        meaning.word = Some(self.code.len() as u32);
        self.words.push(name);
        body.for_each(|(text, span)| self.append(text, span));
        self.code.push(Op::Return);
        self.spans.push(Span::default());
        self.bind_new_ops();
        for fetch in self.fetches.remove(&name).unwrap_or_default() {
            self.bind(fetch as usize);
        }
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
        defined.chain(TABLE.iter().map(|(_, operator)| operator.name))
    }

    pub fn variable_names(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.variables.iter().map(|&name| self.name(name))
    }
}

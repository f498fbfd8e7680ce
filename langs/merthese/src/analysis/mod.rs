//! What can be known about a program without running it.
//!
//! [`script`] goes through the directives as a run does, which is enough for `check`. On top of
//! that, [`Analysis`] says what a run can do with each character. Breakpoints ask it, and so does
//! `describe`, on which colours, hover and renaming are built.

pub mod check;
pub mod notes;
pub mod script;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use esorun_common::Source;

use self::script::{Part, Script};
use crate::directive::Directive;
use crate::module::Modules;
use crate::operator::{DirectiveKind, MODULES, Op, Takes, seek};

/// The code of a `run` line is read again after each directive, since its meaning may have changed.
/// So that this takes no more than linear time, all reading together is limited to this many times
/// the length of the source, or to [`LEAST_BUDGET`] bytes if that is more.
const BUDGET_PER_BYTE: usize = 8;
const LEAST_BUDGET: usize = 1 << 20;

/// One source. Its ranges are offsets in the source's text.
pub struct Analysis {
    /// Indexed by offset. Only the first byte of a character has an entry that counts.
    pub uses: Vec<Use>,
    /// What the operators mean, indexed by [`Use::meaning`].
    pub meanings: Vec<Meaning>,
    /// The directives that a run reaches.
    pub directives: Vec<Directive>,
    /// The modules at the end of the program.
    pub modules: Modules,
    /// Whether the budget was enough. If not, the code of a `run` line may have further uses.
    pub is_complete: bool,
}

/// What a run can do with one character. With none of these, the character is never read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Use {
    /// What it means when it first runs as an operator.
    pub meaning: Option<u32>,
    /// Whether it can be a step. Right after the count of a `y`, even one that is no operator is.
    pub is_step: bool,
    /// Whether an `n` or a `y` can take it as a number.
    pub is_number: bool,
    /// Whether a run can come to it while it is no operator, and pass over it.
    pub is_ignored: bool,
}

/// An operator, with what the loaded modules make of it at one time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Meaning {
    pub character: char,
    /// The standard operators that are picked from, or else the last of the program's own.
    pub ops: Vec<Op>,
}

struct Reader<'a> {
    text: &'a str,
    uses: Vec<Use>,
    meanings: HashMap<Meaning, u32>,
    /// The meaning of each operator that has run since the last directive.
    current: HashMap<char, u32>,
    /// The code of each `run` line that has been called since the last directive.
    called: HashSet<Range<usize>>,
    /// The ranges in `called` that have yet to be read.
    waiting: Vec<Range<usize>>,
    budget: usize,
}

impl Analysis {
    /// For a program that starts with `modules`. `imdb` says whether the directives are on.
    pub fn of(source: &Source, modules: Modules, imdb: bool) -> Self {
        Self::of_script(source, Script::new(source, modules, imdb))
    }

    pub fn of_script(source: &Source, mut script: Script<'_>) -> Self {
        let text = source.text();
        let mut reader = Reader {
            text,
            uses: vec![Use::default(); text.len()],
            meanings: HashMap::new(),
            current: HashMap::new(),
            called: HashSet::new(),
            waiting: Vec::new(),
            budget: LEAST_BUDGET.max(BUDGET_PER_BYTE * text.len()),
        };
        let mut directives = Vec::new();
        while let Some(part) = script.next() {
            let modules = &script.modules;
            match part {
                Part::Code(range) => reader.read(range, modules),
                Part::Directive(directive, _) => {
                    reader.current.clear();
                    reader.called.clear();
                    if directive.kind == DirectiveKind::Nikky {
                        reader.note_every_operator(modules);
                    }
                    directives.push(directive);
                }
            }
            while let Some(code) = reader.waiting.pop() {
                if reader.charge(code.len()) {
                    reader.read(code, modules);
                }
            }
        }
        let mut meanings: Vec<_> = reader.meanings.into_iter().collect();
        meanings.sort_unstable_by_key(|&(_, index)| index);
        Self {
            uses: reader.uses,
            meanings: meanings.into_iter().map(|(meaning, _)| meaning).collect(),
            directives,
            modules: script.modules,
            is_complete: reader.budget > 0,
        }
    }

    /// Whether a run can stop at `offset`.
    pub fn can_be_step(&self, source: &Source, offset: usize) -> bool {
        let may_be_missed = |directive: &Directive| {
            let mut operators = directive.operators(0, source).into_iter().flatten();
            operators.any(|(_, op)| matches!(op, Op::Run(code) if code.range().contains(&offset)))
        };
        self.uses.get(offset).is_some_and(|it| it.is_step)
            || self.directives.iter().any(|directive| directive.line.contains(&offset))
            || (!self.is_complete && self.directives.iter().any(may_be_missed))
    }
}

impl Meaning {
    pub fn of(character: char, modules: &Modules) -> Option<Self> {
        let choices = modules.choices.get(&character)?;
        let ops = match choices.chain.last().or(choices.picks.last()) {
            Some(&own @ (Op::Print(_) | Op::Run(_))) => vec![own],
            _ => choices.picks.clone(),
        };
        Some(Self { character, ops })
    }
}

impl Reader<'_> {
    /// Goes through `code` in every way that a run can. There is more than one only if a module of
    /// the program's shares `h`, `n` or `y`, so that it is left to chance what those do.
    fn read(&mut self, code: Range<usize>, modules: &Modules) {
        let text = &self.text[code.clone()];
        let after = |index: usize| index + text[index..].chars().next().map_or(0, char::len_utf8);
        let mut is_reached = vec![false; text.len() + 1];
        is_reached[0] = true;
        for (index, character) in text.char_indices() {
            if !is_reached[index] {
                continue;
            }
            let next = index + character.len_utf8();
            let choices = modules.is_operator(character).then(|| &modules.choices[&character]);
            let picks = choices.map_or(&[][..], |choices| &choices.picks);
            self.uses[code.start + index].is_ignored |= choices.is_none();
            if choices.is_some() {
                let meaning = self.note_operator(character, modules);
                let this = &mut self.uses[code.start + index];
                this.is_step = true;
                this.meaning = this.meaning.or(meaning);
            }
            is_reached[next] |= picks.is_empty();
            // The standard operators come first, at most one for each module. The program's own all
            // go on at the next character, so it is enough to look at one of them.
            for op in picks.iter().take(MODULES.len() + 1) {
                let takes = op.takes();
                // This is where the repeated operator of a `y` stands.
                let after_number = after(next);
                if takes.includes_number() && next < text.len() {
                    self.uses[code.start + next].is_number = true;
                }
                let goes_on_at = match takes {
                    Takes::Nothing | Takes::Input => next,
                    Takes::UpToH => next + seek(&text.as_bytes()[next..]),
                    Takes::Number => after_number,
                    Takes::CountAndOperator if text[next..].starts_with('\0') => {
                        after(after_number)
                    }
                    Takes::CountAndOperator => {
                        if after_number < text.len() {
                            self.uses[code.start + after_number].is_step = true;
                        }
                        after_number
                    }
                };
                is_reached[goes_on_at] = true;
            }
        }
    }

    /// Notes that `character` runs, and returns the index of its meaning.
    fn note_operator(&mut self, character: char, modules: &Modules) -> Option<u32> {
        if let Some(&index) = self.current.get(&character) {
            return Some(index);
        }
        let choices = modules.choices.get(&character)?;
        let may_read = self.charge(choices.picks.len() + choices.chain.len());
        for op in choices.picks.iter().chain(&choices.chain).take_while(|_| may_read) {
            if let Op::Run(code) = op
                && self.called.insert(code.range())
            {
                self.waiting.push(code.range());
            }
        }
        let fresh = self.meanings.len() as u32;
        let index = *self.meanings.entry(Meaning::of(character, modules)?).or_insert(fresh);
        self.current.insert(character, index);
        Some(index)
    }

    /// `#nikky` may run any of the loaded operators.
    fn note_every_operator(&mut self, modules: &Modules) {
        if self.charge(modules.choices.len()) {
            modules
                .choices
                .keys()
                .for_each(|&character| _ = self.note_operator(character, modules));
        }
    }

    /// Takes `cost` from the budget, and returns whether any is left.
    fn charge(&mut self, cost: usize) -> bool {
        self.budget = self.budget.saturating_sub(cost);
        self.budget > 0
    }
}

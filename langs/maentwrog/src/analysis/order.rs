//! Following a program in the order in which it runs, into the words that it calls.
//!
//! A name has a meaning only once its definition has been read, and `bye` keeps the rest from being
//! read at all. No values are followed, apart from a number right before a prefix, as in `1 @bye`.

use std::collections::{HashMap, HashSet};

use esorun_common::Span;

use crate::builtin::Nature;
use crate::lexer::{Number, Token, Word, number_in};
use crate::reader::Item;

/// What is known of the run after the items so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    GoesOn,
    /// A `bye` may have run.
    MayHaveEnded,
    Ended,
    /// A `:` or `rem` may have run from a body or behind a prefix, and read the source.
    Unknown,
}

/// Whether something happens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Chance {
    Never,
    Maybe,
    Surely,
}

pub struct Order<'a> {
    pub progress: Progress,
    /// The words of code that run before the name in them has the meaning that they need.
    pub too_early: HashSet<Span>,
    /// Each `*name` that runs when its variable exists already.
    pub declared_again: HashSet<Span>,
    /// The names that may run while they are neither a word nor a variable.
    pub may_be_unknown: HashSet<&'a str>,
    /// The names that may have run while they were no word.
    missed: HashSet<&'a str>,
    declared: HashMap<&'a str, Chance>,
    /// Each body is followed at most once as a possible call, and once as a sure one. Following it
    /// again would find nothing new, since no name ever loses a meaning.
    followed: HashSet<(usize, Chance)>,
    classic: bool,
}

/// Words that are being followed.
struct Frame<'i, 'a> {
    words: std::slice::Iter<'i, Word<'a>>,
    chance: Chance,
    previous: Option<&'i Word<'a>>,
}

type Words<'a> = HashMap<&'a str, Option<usize>>;

impl<'a> Order<'a> {
    /// For a program that starts with these `variables` declared.
    pub fn new(variables: &[&'a str], classic: bool) -> Self {
        Self {
            progress: Progress::GoesOn,
            too_early: HashSet::new(),
            declared_again: HashSet::new(),
            may_be_unknown: HashSet::new(),
            missed: HashSet::new(),
            declared: variables.iter().map(|&name| (name, Chance::Surely)).collect(),
            followed: HashSet::new(),
            classic,
        }
    }

    /// Follows the last of `items`, which is code or a definition that takes effect.
    pub fn follow_last(&mut self, items: &[Item<'a>], words: &Words<'a>) {
        let call = match items {
            [.., Item::Code(previous), Item::Code(word)] => {
                self.follow_top_level(word, Some(previous), words)
            }
            [.., Item::Code(word)] => self.follow_top_level(word, None, words),
            // A body that was followed earlier may call this word from now on.
            [.., Item::Definition(_, Some(new))] if self.missed.contains(new.name.text) => {
                Some((items.len() - 1, Chance::Maybe))
            }
            _ => None,
        };
        let mut frames = Vec::from_iter(call.and_then(|call| self.enter(call, items)));
        while let Some(frame) = frames.last_mut()
            && matches!(self.progress, Progress::GoesOn | Progress::MayHaveEnded)
        {
            let Some(word) = frame.words.next() else {
                frames.pop();
                continue;
            };
            let chance = frame.chance.min(self.chance_of(word, frame.previous.replace(word)));
            if chance == Chance::Surely && !self.may_have_meaning(word.token, words) {
                self.too_early.insert(word.span);
            }
            let call = self.follow(word, chance, words);
            frames.extend(call.and_then(|call| self.enter(call, items)));
        }
    }

    /// A word at the top level is read only once, so if it runs at all, it runs now.
    fn follow_top_level(
        &mut self,
        word: &Word<'a>,
        previous: Option<&Word<'a>>,
        words: &Words<'a>,
    ) -> Option<(usize, Chance)> {
        let chance = self.chance_of(word, previous);
        if chance != Chance::Never && !self.may_have_meaning(word.token, words) {
            self.too_early.insert(word.span);
        }
        self.follow(word, chance, words)
    }

    /// Notes what `word` does. If it calls one of the program's words, that definition is returned.
    fn follow(
        &mut self,
        word: &Word<'a>,
        chance: Chance,
        words: &Words<'a>,
    ) -> Option<(usize, Chance)> {
        match word.token {
            _ if chance == Chance::Never => {}
            Token::Number(_) | Token::Assign(_) => {}
            Token::Declare(name) => {
                let declared = self.declared.entry(name).or_insert(Chance::Never);
                if chance == Chance::Surely && *declared == Chance::Surely {
                    self.declared_again.insert(word.span);
                }
                *declared = chance.max(*declared);
            }
            Token::Name(name) | Token::If(name) | Token::Repeat(name) | Token::While(name) => {
                match words.get(name) {
                    Some(&Some(definition)) => return Some((definition, chance)),
                    Some(None) => self.follow_predefined(name, chance),
                    None => {
                        self.missed.insert(name);
                        if self.declared.get(name) != Some(&Chance::Surely) {
                            self.may_be_unknown.insert(name);
                        }
                    }
                }
            }
        }
        None
    }

    fn follow_predefined(&mut self, name: &str, chance: Chance) {
        match Nature::of(name) {
            Nature::Ends if chance == Chance::Surely => self.progress = Progress::Ended,
            Nature::Ends => self.progress = Progress::MayHaveEnded,
            Nature::ReadsSource => self.progress = Progress::Unknown,
            Nature::Plain
            | Nature::ListsWords
            | Nature::ListsVariables
            | Nature::WritesEachWord => {}
        }
    }

    fn enter<'i>(&mut self, call: (usize, Chance), items: &'i [Item<'a>]) -> Option<Frame<'i, 'a>> {
        let (index, chance) = call;
        let words = items[index].definition()?.body.iter();
        self.followed.insert(call).then_some(Frame { words, chance, previous: None })
    }

    /// Whether the name in `word` runs, when `word` itself does.
    fn chance_of(&self, word: &Word<'_>, previous: Option<&Word<'_>>) -> Chance {
        if word.token.target().is_none() {
            return Chance::Surely;
        }
        let Some(Token::Number(text)) = previous.map(|previous| previous.token) else {
            return Chance::Maybe;
        };
        let (Number::Exact(number) | Number::Saturated(number)) = number_in(text, self.classic);
        match (word.token, number) {
            (_, 0) | (Token::Repeat(_), ..0) => Chance::Never,
            _ => Chance::Surely,
        }
    }

    fn may_have_meaning(&self, token: Token<'_>, words: &Words<'a>) -> bool {
        match token {
            Token::Number(_) | Token::Declare(_) => true,
            Token::Assign(name) => self.declared.contains_key(name),
            Token::Name(name) => words.contains_key(name) || self.declared.contains_key(name),
            Token::If(name) | Token::Repeat(name) | Token::While(name) => words.contains_key(name),
        }
    }
}

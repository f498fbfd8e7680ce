//! Working out how many values a definition takes and leaves.

use std::fmt;

use crate::builtin::Nature;
use crate::lexer::Token;

/// An effect is shown with one letter for each value, so it can have no more than this.
const MAX_VALUES: usize = 26;
const POP: Effect = Effect { takes: 1, leaves: 0 };
const PUSH: Effect = Effect { takes: 0, leaves: 1 };

#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    takes: usize,
    leaves: usize,
}

impl Effect {
    /// Reads an effect such as `a b -> flag`, unless it leaves a number of values open.
    pub fn read(written: &str) -> Option<Self> {
        let (takes, leaves) = written.split_once("->").filter(|_| !written.contains('…'))?;
        let count = |side: &str| side.split_whitespace().count();
        Some(Self { takes: count(takes), leaves: count(leaves) })
    }

    /// The effect of `body`, if it is the same in every run. `known` gives that of a name.
    pub fn of_body<'a>(
        body: impl IntoIterator<Item = Token<'a>>,
        known: impl Fn(&'a str) -> Option<Self>,
    ) -> Option<Self> {
        let of_name = |name| known(name).filter(|_| Nature::of(name).goes_on());
        let mut effect = Self::default();
        for token in body {
            effect = effect.then(match token {
                Token::Number(_) => PUSH,
                Token::Assign(_) => POP,
                Token::Declare(_) => Self::default(),
                Token::Name(name) => of_name(name)?,
                Token::If(name) | Token::Repeat(name) => POP.then(of_name(name)?.repeated()?),
                Token::While(name) => POP.then(of_name(name)?.then(POP).repeated()?),
            });
        }
        (effect.takes + effect.leaves <= MAX_VALUES).then_some(effect)
    }

    fn then(self, next: Self) -> Self {
        let lacking = next.takes.saturating_sub(self.leaves);
        let untouched = self.leaves.saturating_sub(next.takes);
        Self { takes: self.takes + lacking, leaves: untouched + next.leaves }
    }

    /// The effect of a loop over this one. It is known only if the number of turns makes no
    /// difference.
    fn repeated(self) -> Option<Self> {
        (self.takes == self.leaves).then_some(self)
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = 'a'..='z';
        letters.by_ref().take(self.takes).try_for_each(|letter| write!(f, "{letter} "))?;
        f.write_str("->")?;
        letters.take(self.leaves).try_for_each(|letter| write!(f, " {letter}"))
    }
}

//! The top of the stack, as far as it is known without running.

use std::collections::BTreeMap;

use crate::quote::Cell;

/// What is known of one value.
#[derive(Clone, Copy, Debug)]
pub enum Known {
    Integer(Option<i64>),
    Quote(Option<Literal>),
    Nothing,
}

/// A quote of the source, or a tail of one.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    /// Its first cell.
    pub first: usize,
    /// The origin of its `[`.
    pub origin: u32,
}

#[derive(Debug, Default)]
pub struct AbstractStack {
    values: Vec<Known>,
    /// Whether there may be unknown values under `values`.
    has_unknown_bottom: bool,
    /// Whether an operator has lacked a value, or has got one that it cannot take.
    pub fails: bool,
    /// For the origin of each quote that is watched, the origin of the letter after it. That is
    /// `None` once the quote has been used.
    watched: BTreeMap<u32, Option<u32>>,
}

impl AbstractStack {
    pub fn push(&mut self, value: Known) {
        self.values.push(value);
    }

    pub fn push_integer(&mut self, value: Option<i64>) {
        self.push(Known::Integer(value));
    }

    pub fn has_integer_on_top(&self) -> bool {
        matches!(self.values.last(), Some(Known::Integer(_)))
    }

    /// Takes a value only to move it or to drop it.
    pub fn pop(&mut self) -> Known {
        self.fails |= self.values.is_empty() && !self.has_unknown_bottom;
        self.values.pop().unwrap_or(Known::Nothing)
    }

    /// Takes a value to use it.
    pub fn take(&mut self) -> Known {
        let value = self.pop();
        self.note_use(value);
        value
    }

    /// Takes a value that must be an integer.
    pub fn integer(&mut self) -> Option<i64> {
        let value = self.pop();
        self.fails |= value.is_quote() == Some(true);
        if let Known::Integer(integer) = value { integer } else { None }
    }

    /// Takes a value that must be a quote.
    pub fn quote(&mut self) -> Option<Literal> {
        let value = self.take();
        self.fails |= value.is_quote() == Some(false);
        if let Known::Quote(quote) = value { quote } else { None }
    }

    /// Replaces the top values with those that `indices` name, top first, as `@` does.
    pub fn shuffle(&mut self, indices: &[usize]) {
        let mut taken = [Known::Nothing; 10];
        let extent = indices.iter().max().map_or(0, |deepest| deepest + 1);
        taken[..extent].fill_with(|| self.pop());
        self.values.extend(indices.iter().rev().map(|&index| taken[index]));
    }

    pub fn calculate(&mut self, operation: fn(i64, i64) -> Option<i64>) {
        let b = self.integer();
        let a = self.integer();
        self.push_integer(a.zip(b).and_then(|(a, b)| operation(a, b)));
    }

    /// `+` or `*`, on what may be a quote.
    pub fn join(&mut self) {
        let is_quote = self.take().is_quote() == Some(true);
        self.take();
        self.push(if is_quote { Known::Quote(None) } else { Known::Nothing });
    }

    /// `(`. The new quote holds every value, so any that is watched may yet be used.
    pub fn push_as_quote(&mut self) {
        if !self.fails {
            self.watched.clear();
        }
        self.push(Known::Quote(None));
    }

    /// For when unknown code has run, which may have used any value.
    pub fn forget(&mut self) {
        std::mem::take(&mut self.values).into_iter().for_each(|value| self.note_use(value));
        self.has_unknown_bottom = true;
    }

    /// If a quote of the source is on top, watches whether it is ever used. `letter` is the origin
    /// of the letter that comes after it.
    pub fn watch_top(&mut self, letter: u32) {
        if let Some(Known::Quote(Some(quote))) = self.values.last() {
            self.watched.entry(quote.origin).or_insert(Some(letter));
        }
    }

    /// The letter after each watched quote that has not been used.
    pub fn letters_after_unused(&self) -> impl Iterator<Item = u32> {
        self.watched.values().flatten().copied()
    }

    /// What comes after a failure never happens, so it does not count.
    fn note_use(&mut self, value: Known) {
        if let Known::Quote(Some(quote)) = value
            && let Some(letter) = self.watched.get_mut(&quote.origin).filter(|_| !self.fails)
        {
            *letter = None;
        }
    }
}

impl Known {
    /// The value of an element of the source.
    pub fn of(Cell { head, origin, .. }: Cell) -> Self {
        match head.as_quote() {
            Some(first) => Self::Quote(Some(Literal { first, origin })),
            None => Self::Integer(Some(head.payload)),
        }
    }

    pub fn is_quote(self) -> Option<bool> {
        match self {
            Self::Nothing => None,
            _ => Some(matches!(self, Self::Quote(_))),
        }
    }

    pub fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a? == b?),
            // The empty quote is 0. Others are not compared element by element.
            (Self::Quote(a), Self::Quote(b)) => {
                let [a, b] = [a?.first, b?.first];
                (a == b || a == 0 || b == 0).then_some(a == b)
            }
            _ => (self.is_quote()? != other.is_quote()?).then_some(false),
        }
    }
}

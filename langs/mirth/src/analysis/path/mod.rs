//! The **certain path**: the elements that run whatever the input is.
//!
//! It is found by following the program on values that are known or not, into its own quotes and
//! the prelude's. Where an unknown value decides what runs, that call is skipped, and all that it
//! could have changed is forgotten. A skipped call cannot end the program, other than with an
//! error, so what follows it is still certain.

mod stack;

use std::collections::{BTreeMap, HashMap};

use esorun_common::Source;

use self::stack::{AbstractStack, Known, Literal};
use super::{Analysis, Letters};
use crate::operator::{Action, in_prelude};
use crate::parse::parse;
use crate::quote::{Arena, Cell, Value};

/// The most steps that are followed within one call from the top level, and within all of them.
const STEPS_PER_CALL: usize = 10_000;
const STEPS_IN_ALL: usize = 200_000;
/// A longer quote for `@` is not followed, so that no step takes long.
const LONGEST_SHUFFLE: usize = 32;

/// Its offsets are those of the program's text.
#[derive(Debug, Default)]
pub struct Path {
    /// Whether no call was skipped, so that nothing runs but this path.
    pub is_whole: bool,
    /// Whether an operator on it lacks a value, or gets one that it cannot take.
    pub fails: bool,
    /// The punctuation on it that is no operator, with its code.
    pub non_operators: BTreeMap<usize, i64>,
    /// For a letter on it, where the name stands in the definition that it first calls. That is
    /// `None` for a definition of the prelude. Only letters that the program defines are listed.
    pub calls: HashMap<usize, Option<usize>>,
    /// Each undefined letter that follows a quote as a combinator of the prelude would, if that
    /// quote is then never used.
    pub missed_combinators: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Letter {
    Undefined,
    Defined { body: usize, name_origin: u32 },
}

struct Frame {
    rest: usize,
    dipped: Option<Known>,
}

struct Follower<'a> {
    arena: &'a Arena,
    /// The origin of the program's first byte. Lower ones are the prelude's.
    base: usize,
    stack: AbstractStack,
    /// A variable or a letter with no entry is as at the start, until it has been forgotten.
    variables: BTreeMap<i64, Known>,
    other_variables_are_zero: bool,
    letters: BTreeMap<i64, Option<Letter>>,
    other_letters_are_undefined: bool,
    frames: Vec<Frame>,
    steps_left: usize,
    defines_in_quote: bool,
    /// The letters that the program defines.
    named: Letters,
    path: Path,
}

impl Analysis<'_> {
    /// The certain path, which is empty if the brackets do not match.
    pub fn path(&self) -> Path {
        let prelude = if self.has_prelude { esorun_stdlib::MIRTH_PRELUDE } else { "" };
        // An origin of 0 is no position.
        let base = 1 + prelude.len();
        let mut arena = Arena::new();
        let (Ok(prelude), Ok(program)) =
            (parse(1, &Source::new("", prelude), &mut arena), parse(base, self.source, &mut arena))
        else {
            return Path::default();
        };
        let mut follower = Follower {
            arena: &arena,
            base,
            stack: AbstractStack::default(),
            variables: BTreeMap::new(),
            other_variables_are_zero: true,
            letters: BTreeMap::new(),
            other_letters_are_undefined: true,
            frames: Vec::new(),
            steps_left: STEPS_IN_ALL,
            defines_in_quote: self.computed().defines_in_quote,
            named: self.names().map(|(_, letter)| letter).collect(),
            path: Path { is_whole: true, ..Path::default() },
        };
        arena
            .elements(prelude)
            .chain(arena.elements(program))
            .for_each(|cell| follower.follow(cell));

        let letters = follower.stack.letters_after_unused().map(|origin| origin as usize - base);
        let follows_quote =
            |&offset: &usize| self.source.text()[..offset].trim_end().ends_with(']');
        let missed_combinators = letters.filter(follows_quote).collect();
        Path { missed_combinators, fails: follower.stack.fails, ..follower.path }
    }
}

impl Follower<'_> {
    /// Follows one element of the top level, and all that it calls.
    fn follow(&mut self, element: Cell) {
        let give_up_at = self.steps_left.saturating_sub(STEPS_PER_CALL);
        self.step(element);
        while let Some(frame) = self.frames.last_mut() {
            if self.steps_left == give_up_at {
                while !self.frames.is_empty() {
                    self.leave_quote();
                }
                return self.forget();
            }
            match self.arena.elements(frame.rest).next() {
                Some(cell) => {
                    frame.rest = cell.tail;
                    self.steps_left -= 1;
                    self.step(cell);
                }
                None => self.leave_quote(),
            }
        }
    }

    fn step(&mut self, cell: Cell) {
        if self.try_step(cell).is_none() {
            self.forget();
        }
    }

    /// Does what the stepper does. It gives `None` if it cannot tell what that is.
    fn try_step(&mut self, cell: Cell) -> Option<()> {
        let code = cell.head.payload;
        match Action::of_element(cell.head) {
            Action::Blank => {}
            Action::PushItself => self.stack.push(Known::of(cell)),
            Action::Digit => self.stack.push_integer(Some(code - i64::from(b'0'))),
            Action::Letter => self.letter(cell)?,
            Action::Unknown => {
                self.path.non_operators.extend(self.offset(cell.origin).map(|at| (at, code)));
                return None;
            }

            Action::Duplicate => self.stack.shuffle(&[0, 0]),
            Action::Over => self.stack.shuffle(&[1, 0, 1]),
            Action::Drop => _ = self.stack.pop(),
            Action::Swap => self.stack.shuffle(&[1, 0]),
            Action::Stack => self.stack.push_as_quote(),
            Action::Unstack => return None,
            Action::Shuffle => {
                let is_short = |quote: &Literal| {
                    self.arena.elements(quote.first).nth(LONGEST_SHUFFLE).is_none()
                };
                let quote = self.stack.quote().filter(is_short)?;
                let indices = self.arena.indices(quote.first).collect::<Result<Vec<_>, _>>();
                self.stack.fails |= indices.is_err();
                self.stack.shuffle(&indices.ok()?);
            }

            Action::AddOrCons if !self.stack.has_integer_on_top() => self.stack.join(),
            Action::AddOrCons => self.stack.calculate(|a, b| Some(a.wrapping_add(b))),
            Action::SubtractOrUncons if !self.stack.has_integer_on_top() => self.uncons()?,
            Action::SubtractOrUncons => self.stack.calculate(|a, b| Some(a.wrapping_sub(b))),
            Action::MultiplyOrConcat if !self.stack.has_integer_on_top() => self.stack.join(),
            Action::MultiplyOrConcat => self.stack.calculate(|a, b| Some(a.wrapping_mul(b))),
            Action::OrOrReverse if !self.stack.has_integer_on_top() => match self.stack.take() {
                Known::Quote(_) => self.stack.push(Known::Quote(None)),
                _ => return None,
            },
            Action::OrOrReverse => self.stack.calculate(|a, b| Some(a | b)),
            Action::Divide => self.stack.calculate(i64::checked_div),
            Action::Less => self.stack.calculate(|a, b| Some(flag(a < b))),
            Action::Equal => {
                let equal = self.stack.take().equals(self.stack.take());
                self.stack.push_integer(equal.map(flag));
            }
            Action::Complement => {
                let value = self.stack.integer();
                self.stack.push_integer(value.map(|value| !value));
            }
            Action::IsQuote => {
                let value = self.stack.take();
                self.stack.push(value);
                self.stack.push_integer(value.is_quote().map(flag));
            }

            Action::Do => {
                let quote = self.stack.quote()?;
                self.call(quote.first, None);
            }
            Action::Dip => {
                let quote = self.stack.quote()?;
                let dipped = self.stack.pop();
                self.call(quote.first, Some(dipped));
            }
            Action::DoIf => match (self.stack.quote(), self.stack.integer()?) {
                (_, 0) => {}
                (quote, _) => self.call(quote?.first, None),
            },

            Action::Write => _ = self.stack.take(),
            Action::WriteNumber => _ = self.stack.integer(),
            Action::Read => self.stack.push_integer(None),

            Action::Define => self.define()?,
            Action::Fetch => {
                let unset = self.other_variables_are_zero.then_some(Known::Integer(Some(0)));
                let value =
                    self.stack.integer().and_then(|n| self.variables.get(&n).copied().or(unset));
                self.stack.push(value.unwrap_or(Known::Nothing));
            }
        }
        Some(())
    }

    fn letter(&mut self, cell: Cell) -> Option<()> {
        let letter = char::from(cell.head.payload as u8);
        let unset = self.other_letters_are_undefined.then_some(Letter::Undefined);
        match self.letters.get(&cell.head.payload).copied().unwrap_or(unset)? {
            Letter::Defined { body, name_origin } => {
                if let Some(offset) =
                    self.offset(cell.origin).filter(|_| self.named.contains(letter))
                {
                    let name = self.offset(name_origin);
                    self.path.calls.entry(offset).or_insert(name);
                }
                self.call(body, None);
            }
            Letter::Undefined => {
                if in_prelude(letter).takes_quote() && !self.named.contains(letter) {
                    self.stack.watch_top(cell.origin);
                }
                self.stack.push(Known::of(cell));
            }
        }
        Some(())
    }

    fn define(&mut self) -> Option<()> {
        match self.stack.take() {
            Known::Integer(Some(variable)) => {
                let value = self.stack.take();
                self.variables.insert(variable, value);
            }
            Known::Quote(Some(name)) => {
                let Cell { head, origin: name_origin, .. } =
                    self.arena.elements(name.first).next()?;
                let body = self
                    .stack
                    .quote()
                    .map(|body| Letter::Defined { body: body.first, name_origin });
                self.letters.insert(head.payload, body);
            }
            _ => return None,
        }
        Some(())
    }

    fn call(&mut self, quote: usize, dipped: Option<Known>) {
        self.frames.push(Frame { rest: quote, dipped });
    }

    fn leave_quote(&mut self) {
        if let Some(dipped) = self.frames.pop().and_then(|frame| frame.dipped) {
            self.stack.push(dipped);
        }
    }

    fn uncons(&mut self) -> Option<()> {
        let (head, tail) = match self.stack.take() {
            Known::Quote(Some(quote)) => {
                self.stack.fails |= quote.first == 0;
                let cell = self.arena.elements(quote.first).next()?;
                (Known::of(cell), Some(Literal { first: cell.tail, ..quote }))
            }
            Known::Quote(None) => (Known::Nothing, None),
            _ => return None,
        };
        self.stack.push(head);
        self.stack.push(Known::Quote(tail));
        Some(())
    }

    /// Forgets all that unknown code could change.
    fn forget(&mut self) {
        self.stack.forget();
        self.variables.clear();
        self.other_variables_are_zero = false;
        if self.defines_in_quote {
            self.letters.clear();
            self.other_letters_are_undefined = false;
        }
        // The run ends at a non-operator. The path goes on only to find the next one too.
        self.path.is_whole &= !self.path.non_operators.is_empty();
    }

    /// The offset of `origin` in the program's text. An origin in the prelude has none.
    fn offset(&self, origin: u32) -> Option<usize> {
        (origin as usize).checked_sub(self.base)
    }
}

fn flag(truth: bool) -> i64 {
    Value::flag(truth).payload
}

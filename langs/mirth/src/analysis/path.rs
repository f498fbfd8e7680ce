//! The **certain path**: the elements that run whatever the input is.
//!
//! It is found by following the program on values that are known or not, into its own quotes and
//! the prelude's. Where an unknown value decides what runs, that call is skipped, and all that it
//! could have changed is forgotten. A skipped call cannot end the program, other than with an
//! error, so what follows it is still certain.

use std::collections::{BTreeMap, HashMap};

use esorun_common::Source;

use super::{Analysis, Letters};
use crate::operator::Action;
use crate::parse::parse;
use crate::quote::{Arena, Cell, Value};

/// The most steps that are followed within one call from the top level, and within all of them.
const STEPS_PER_CALL: usize = 10_000;
const STEPS_IN_ALL: usize = 200_000;
/// The prelude's operators that take a quote from the top of the stack.
const TAKE_A_QUOTE: &str = "IWTRMFL";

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
    pub idle_combinators: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Known {
    Integer(Option<i64>),
    Quote(Option<Literal>),
    Nothing,
}

/// A quote of the source, or a tail of one.
#[derive(Clone, Copy, Debug)]
struct Literal {
    first: usize,
    /// That of its `[`.
    origin: u32,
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
    stack: Vec<Known>,
    /// Whether there is nothing under `stack`.
    knows_bottom: bool,
    /// What is in neither of these is unknown, unless the flag beside it says that it is as at the start.
    variables: BTreeMap<i64, Known>,
    other_variables_are_zero: bool,
    letters: BTreeMap<i64, Option<Letter>>,
    other_letters_are_undefined: bool,
    frames: Vec<Frame>,
    steps_left: usize,
    defines_in_quote: bool,
    named: Letters,
    /// For the origin of a quote before an undefined combinator, the origin of that letter. It is
    /// `None` once the quote has been used.
    idle: BTreeMap<u32, Option<u32>>,
    path: Path,
}

impl Analysis<'_> {
    /// It is empty if the brackets do not match.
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
            stack: Vec::new(),
            knows_bottom: true,
            variables: BTreeMap::new(),
            other_variables_are_zero: true,
            letters: BTreeMap::new(),
            other_letters_are_undefined: true,
            frames: Vec::new(),
            steps_left: STEPS_IN_ALL,
            defines_in_quote: self.computed().defines_in_quote,
            named: self.names().map(|(_, letter)| letter).collect(),
            idle: BTreeMap::new(),
            path: Path { is_whole: true, ..Path::default() },
        };
        arena
            .elements(prelude)
            .chain(arena.elements(program))
            .for_each(|cell| follower.follow(cell));

        let letters = follower.idle.into_values().flatten().map(|origin| origin as usize - base);
        let follows_quote =
            |&offset: &usize| self.source.text()[..offset].trim_end().ends_with(']');
        Path { idle_combinators: letters.filter(follows_quote).collect(), ..follower.path }
    }
}

impl Follower<'_> {
    /// Follows one element of the top level, and all that it calls.
    fn follow(&mut self, element: Cell) {
        let give_up_at = self.steps_left.saturating_sub(STEPS_PER_CALL);
        self.step(element);
        while let Some(frame) = self.frames.last_mut() {
            if self.steps_left == give_up_at {
                let frames = std::mem::take(&mut self.frames);
                self.stack.extend(frames.into_iter().filter_map(|frame| frame.dipped));
                return self.forget();
            }
            match self.arena.elements(frame.rest).next() {
                Some(cell) => {
                    frame.rest = cell.tail;
                    self.steps_left -= 1;
                    self.step(cell);
                }
                None => self.stack.extend(self.frames.pop().and_then(|frame| frame.dipped)),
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
            Action::Digit => self.push_integer(Some(code - i64::from(b'0'))),
            Action::Letter => self.letter(cell)?,
            Action::Unknown => {
                self.path.non_operators.extend(self.offset(cell.origin).map(|at| (at, code)));
                return None;
            }

            Action::Duplicate => self.shuffle([0, 0]),
            Action::Over => self.shuffle([1, 0, 1]),
            Action::Drop => _ = self.pop(),
            Action::Swap => self.shuffle([1, 0]),
            Action::Stack => {
                // The new quote holds every value, so any idle quote may yet be used.
                if !self.path.fails {
                    self.idle.clear();
                }
                self.stack.push(Known::Quote(None));
            }
            Action::Unstack => return None,
            Action::Shuffle => {
                let quote = self.quote()?;
                let indices = self.arena.indices(quote.first).collect::<Result<Vec<_>, _>>();
                self.path.fails |= indices.is_err();
                self.shuffle(indices.ok()?);
            }

            Action::AddOrCons if !self.has_integer_on_top() => self.join(),
            Action::AddOrCons => self.calculate(|a, b| Some(a.wrapping_add(b))),
            Action::SubtractOrUncons if !self.has_integer_on_top() => self.uncons()?,
            Action::SubtractOrUncons => self.calculate(|a, b| Some(a.wrapping_sub(b))),
            Action::MultiplyOrConcat if !self.has_integer_on_top() => self.join(),
            Action::MultiplyOrConcat => self.calculate(|a, b| Some(a.wrapping_mul(b))),
            Action::OrOrReverse if !self.has_integer_on_top() => match self.take() {
                Known::Quote(_) => self.stack.push(Known::Quote(None)),
                _ => return None,
            },
            Action::OrOrReverse => self.calculate(|a, b| Some(a | b)),
            Action::Divide => self.calculate(i64::checked_div),
            Action::Less => self.calculate(|a, b| Some(flag(a < b))),
            Action::Equal => {
                let equal = self.take().equals(self.take());
                self.push_integer(equal.map(flag));
            }
            Action::Complement => {
                let value = self.integer();
                self.push_integer(value.map(|value| !value));
            }
            Action::IsQuote => {
                let value = self.take();
                self.stack.push(value);
                self.push_integer(value.is_quote().map(flag));
            }

            Action::Do => {
                let quote = self.quote()?;
                self.call(quote.first, None);
            }
            Action::Dip => {
                let quote = self.quote()?;
                let dipped = self.pop();
                self.call(quote.first, Some(dipped));
            }
            Action::DoIf => match (self.quote(), self.integer()?) {
                (_, 0) => {}
                (quote, _) => self.call(quote?.first, None),
            },

            Action::Write => _ = self.take(),
            Action::WriteNumber => _ = self.integer(),
            Action::Read => self.push_integer(None),

            Action::Define => self.define()?,
            Action::Fetch => {
                let unset = self.other_variables_are_zero.then_some(Known::Integer(Some(0)));
                let value = self.integer().and_then(|n| self.variables.get(&n).copied().or(unset));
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
                if let Some(Known::Quote(Some(quote))) = self.stack.last()
                    && TAKE_A_QUOTE.contains(letter)
                    && !self.named.contains(letter)
                {
                    self.idle.entry(quote.origin).or_insert(Some(cell.origin));
                }
                self.stack.push(Known::of(cell));
            }
        }
        Some(())
    }

    fn define(&mut self) -> Option<()> {
        match self.take() {
            Known::Integer(Some(variable)) => {
                let value = self.take();
                self.variables.insert(variable, value);
            }
            Known::Quote(Some(name)) => {
                let Cell { head, origin: name_origin, .. } =
                    self.arena.elements(name.first).next()?;
                let body =
                    self.quote().map(|body| Letter::Defined { body: body.first, name_origin });
                self.letters.insert(head.payload, body);
            }
            _ => return None,
        }
        Some(())
    }

    fn call(&mut self, quote: usize, dipped: Option<Known>) {
        self.frames.push(Frame { rest: quote, dipped });
    }

    /// `+` or `*`, on what may be a quote.
    fn join(&mut self) {
        let top = self.take();
        self.take();
        self.stack.push(if top.is_quote() == Some(true) {
            Known::Quote(None)
        } else {
            Known::Nothing
        });
    }

    fn uncons(&mut self) -> Option<()> {
        let Known::Quote(quote) = self.take() else { return None };
        let Some(quote) = quote else {
            self.stack.extend([Known::Nothing, Known::Quote(None)]);
            return Some(());
        };
        self.path.fails |= quote.first == 0;
        let cell = self.arena.elements(quote.first).next()?;
        self.stack
            .extend([Known::of(cell), Known::Quote(Some(Literal { first: cell.tail, ..quote }))]);
        Some(())
    }

    /// Replaces the top values with those that `indices` name, as `@` does.
    fn shuffle(&mut self, indices: impl AsRef<[usize]>) {
        let indices = indices.as_ref();
        let mut taken = [Known::Nothing; 10];
        let extent = indices.iter().max().map_or(0, |deepest| deepest + 1);
        taken[..extent].fill_with(|| self.pop());
        self.stack.extend(indices.iter().rev().map(|&index| taken[index]));
    }

    fn calculate(&mut self, operation: fn(i64, i64) -> Option<i64>) {
        let b = self.integer();
        let a = self.integer();
        self.push_integer(a.zip(b).and_then(|(a, b)| operation(a, b)));
    }

    fn push_integer(&mut self, value: Option<i64>) {
        self.stack.push(Known::Integer(value));
    }

    fn has_integer_on_top(&self) -> bool {
        matches!(self.stack.last(), Some(Known::Integer(_)))
    }

    /// Takes a value only to move it or to drop it.
    fn pop(&mut self) -> Known {
        self.path.fails |= self.stack.is_empty() && self.knows_bottom;
        self.stack.pop().unwrap_or(Known::Nothing)
    }

    /// Takes a value to use it.
    fn take(&mut self) -> Known {
        let value = self.pop();
        self.note_use(value);
        value
    }

    fn integer(&mut self) -> Option<i64> {
        let value = self.pop();
        self.path.fails |= value.is_quote() == Some(true);
        if let Known::Integer(integer) = value { integer } else { None }
    }

    fn quote(&mut self) -> Option<Literal> {
        let value = self.take();
        self.path.fails |= value.is_quote() == Some(false);
        if let Known::Quote(quote) = value { quote } else { None }
    }

    /// What comes after a failure never happens, so it is no use.
    fn note_use(&mut self, value: Known) {
        if let Known::Quote(Some(quote)) = value
            && let Some(letter) = self.idle.get_mut(&quote.origin).filter(|_| !self.path.fails)
        {
            *letter = None;
        }
    }

    /// Forgets all that unknown code could change.
    fn forget(&mut self) {
        std::mem::take(&mut self.stack).into_iter().for_each(|value| self.note_use(value));
        self.knows_bottom = false;
        self.variables.clear();
        self.other_variables_are_zero = false;
        if self.defines_in_quote {
            self.letters.clear();
            self.other_letters_are_undefined = false;
        }
        // The run ends at a non-operator. The path goes on only to find the next one too.
        self.path.is_whole &= !self.path.non_operators.is_empty();
    }

    /// It is `None` in the prelude.
    fn offset(&self, origin: u32) -> Option<usize> {
        (origin as usize).checked_sub(self.base)
    }
}

impl Known {
    fn of(Cell { head, origin, .. }: Cell) -> Self {
        match head.as_quote() {
            Some(first) => Self::Quote(Some(Literal { first, origin })),
            None => Self::Integer(Some(head.payload)),
        }
    }

    fn is_quote(self) -> Option<bool> {
        match self {
            Self::Nothing => None,
            _ => Some(matches!(self, Self::Quote(_))),
        }
    }

    fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a? == b?),
            (Self::Quote(a), Self::Quote(b)) => {
                let [a, b] = [a?.first, b?.first];
                (a == b || a == 0 || b == 0).then_some(a == b)
            }
            _ => (self.is_quote()? != other.is_quote()?).then_some(false),
        }
    }
}

fn flag(truth: bool) -> i64 {
    Value::flag(truth).payload
}

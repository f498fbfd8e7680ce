//! Errors and warnings, as data. The host decides how they look.

use std::fmt;

use crate::engine::{Advice, Fix, closest, did_you_mean, visible};
use crate::{Limit, Machine, Place, Span};

/// The most distinct calls that a diagnostic lists.
const LISTED_CALLS: usize = 6;
/// The most calls that are examined to fill that list. A recursion may be millions of calls deep.
const EXAMINED_CALLS: usize = 10_000;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program goes on.
    Warning,
    /// The program is malformed or failed.
    Error,
    /// The program ran out of something.
    Limit(Limit),
}

/// An error or a warning. Its strings may hold a program's control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How bad it is.
    pub severity: Severity,
    /// The cause, in the language's own terms.
    pub message: String,
    /// Where it happened. Inside a bundled library, this is the user's own call.
    pub place: Option<Place>,
    /// Where it happened within a bundled library.
    pub inside: Option<Place>,
    /// A likely fix.
    pub hint: Option<String>,
    /// The innermost calls that were running.
    pub calls: Vec<Caller>,
    /// How many more calls were running.
    pub more_calls: usize,
    /// Whether an import could not be found or read, which says nothing about the program itself.
    #[doc(hidden)]
    pub lacks_import: bool,
    /// Whether it is the warning of an error that a run may not reach.
    #[doc(hidden)]
    pub is_possible_error: bool,
    /// The hint, in a form that an editor can carry out.
    #[doc(hidden)]
    pub fix: Option<Fix>,
    /// The hint as data, if its words speak of the command line.
    #[doc(hidden)]
    pub advice: Option<Advice>,
}

/// One entry in a diagnostic's chain of calls.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caller {
    /// What was called.
    pub name: String,
    /// Where it was called.
    pub place: Place,
    /// How many times in a row this call stands in the chain.
    pub times: usize,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Box<Self> {
        Box::new(Self {
            severity,
            message,
            place: None,
            inside: None,
            hint: None,
            calls: Vec::new(),
            more_calls: 0,
            lacks_import: false,
            is_possible_error: false,
            fix: None,
            advice: None,
        })
    }

    /// An error with no position yet.
    #[cold]
    pub fn error(message: impl Into<String>) -> Box<Self> {
        Self::new(Severity::Error, message.into())
    }

    /// A warning with no position yet.
    #[cold]
    pub fn warning(message: impl Into<String>) -> Box<Self> {
        Self::new(Severity::Warning, message.into())
    }

    /// The report that `limit` was reached, with no position yet.
    #[cold]
    pub fn limit(limit: Limit) -> Box<Self> {
        Self::new(Severity::Limit(limit), format!("the {limit} limit was reached"))
    }

    /// Adds a likely fix.
    #[must_use]
    pub fn hint(self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.maybe_hint(Some(hint.into()))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn maybe_hint(mut self: Box<Self>, hint: Option<String>) -> Box<Self> {
        self.hint = hint;
        self.advice = None;
        self
    }

    /// Sets the hint to the command line's words for `advice`.
    #[doc(hidden)]
    #[must_use]
    pub fn advising(mut self: Box<Self>, advice: Advice) -> Box<Self> {
        self.hint = Some(advice.for_command_line().into());
        self.advice = Some(advice);
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_fix(mut self: Box<Self>, fix: Fix) -> Box<Self> {
        self.fix = Some(fix);
        self
    }

    /// Sets the hint and the fix to say that `right` was meant.
    #[doc(hidden)]
    #[must_use]
    pub fn with_replacement(self: Box<Self>, wrong: &str, right: &str) -> Box<Self> {
        let fix = Fix::Replace { wrong: wrong.into(), right: right.into() };
        self.hint(did_you_mean(right)).with_fix(fix)
    }

    /// The same for the candidate closest to `wrong`. If none is close, the hint stays as it is.
    #[doc(hidden)]
    #[must_use]
    pub fn suggesting<'a>(
        self: Box<Self>,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Box<Self> {
        match closest(wrong, candidates) {
            Some(right) => self.with_replacement(wrong, right),
            None => self,
        }
    }

    /// Turns an error into the warning that it will happen if `condition` holds.
    #[doc(hidden)]
    #[must_use]
    pub fn only_if(mut self: Box<Self>, condition: &str) -> Box<Self> {
        self.severity = Severity::Warning;
        self.is_possible_error = true;
        self.message = format!("{}, which is an error if {condition}", self.message);
        self
    }

    /// Sets the position.
    #[must_use]
    pub fn at(mut self: Box<Self>, place: Place) -> Box<Self> {
        self.place = Some(place);
        self
    }

    /// Adds the position, unless it has one, and the chain of calls that `machine` has reached.
    #[must_use]
    pub fn within(mut self: Box<Self>, machine: &dyn Machine) -> Box<Self> {
        let sources = machine.sources();
        if let (None, Some(position)) = (&self.place, machine.position()) {
            let blamed = blame(machine, position);
            self.place = Some(sources.place(blamed));
            self.inside = (blamed != position).then(|| sources.place(position));
        }
        if let Some(extra_hint) = machine.extra_hint() {
            // The usual hint is dropped inside a bundled library, because there it would be about
            // code that the user did not write.
            if self.inside.is_some() {
                self = self.maybe_hint(None);
            }
            self.hint = match self.hint.take() {
                Some(hint) if hint.ends_with(extra_hint) => Some(hint),
                Some(hint) => Some(format!("{hint}; {extra_hint}")),
                None => Some(extra_hint.into()),
            };
        }
        self.more_calls = machine.depth();
        let mut last = None;
        for call in (0..machine.depth().min(EXAMINED_CALLS)).filter_map(|n| machine.call(n)) {
            let listed = self.calls.len();
            match self.calls.last_mut() {
                Some(caller) if last == Some(call.span) => caller.times += 1,
                _ if listed == LISTED_CALLS => break,
                _ => {
                    let place = sources.place(call.span);
                    self.calls.push(Caller { name: call.name, place, times: 1 });
                }
            }
            last = Some(call.span);
            self.more_calls -= 1;
        }
        self
    }
}

/// The position to show the user. That is `position` itself, unless it lies in a bundled library.
/// Then it is the user's own call that led there.
pub fn blame(machine: &dyn Machine, position: Span) -> Span {
    let calls = (0..machine.depth()).filter_map(|n| machine.call(n)).map(|call| call.span);
    let mut spans = std::iter::once(position).chain(calls);
    spans.find(|&span| !machine.sources().source(span).is_bundled()).unwrap_or(position)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&visible(&self.message))
    }
}

impl std::error::Error for Diagnostic {}

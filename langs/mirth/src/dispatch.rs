//! The choices that only a running program can make: which quote runs, and which of its two
//! meanings an overloaded operator has.
//!
//! Native code has to guess these, so each answer is noted on its way to the stepper. The notes
//! never change an answer.

use esorun_common::engine::Fault;

use crate::machine::Mirth;
use crate::quote::{OPERATORS, QUOTE, Value};

impl Mirth {
    /// Whether an overloaded operator has a quote on top.
    #[inline(always)]
    pub fn takes_quote(&mut self) -> Result<bool, Fault> {
        let top = self.peek::<1>()?;
        Ok(self.quotes(top).is_some())
    }

    /// The operands of an overloaded operator, if they are all quotes.
    #[inline(always)]
    pub fn quotes<const N: usize>(&mut self, operands: [Value; N]) -> Option<[usize; N]> {
        if operands.iter().any(|operand| operand.kind != QUOTE) {
            return None;
        }
        #[cfg(feature = "jit")]
        self.observed.quote(self.next);
        Some(std::array::from_fn(|n| operands[n].payload as usize))
    }

    /// The quote on top, which is about to be run.
    #[inline(always)]
    pub fn callee(&mut self) -> Result<usize, Fault> {
        let [top] = self.peek()?;
        let quote = self.quote(top)?;
        #[cfg(feature = "jit")]
        self.observe_call(quote);
        Ok(quote)
    }

    /// The immediate operator of `letter`, which is about to be run.
    #[inline(always)]
    pub fn operator(&mut self, letter: i64) -> Option<usize> {
        let quote = self.arena.operator(letter)?;
        #[cfg(feature = "jit")]
        self.observe_call(quote);
        Some(quote)
    }

    pub fn set_operator(&mut self, letter: i64, quote: usize) {
        // Native code takes a letter's meaning for granted, until it has been defined twice.
        #[cfg(feature = "jit")]
        if !self.observed.is_redefined(letter) {
            self.tier.forget();
            if self.arena.operator(letter).is_some() {
                self.observed.redefine(letter);
            }
        }
        self.arena.assign(OPERATORS + letter as usize, Value::quote(quote));
    }

    #[cfg(feature = "jit")]
    #[inline(always)]
    fn observe_call(&mut self, quote: usize) {
        self.observed.call(self.next, self.site, quote, quote < self.arena.fixed);
    }
}

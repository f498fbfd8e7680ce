//! Lowering the elements that run a quote.

use esorun_common::engine::FRAMES;
use esorun_jit::Value::Known;
use esorun_jit::{Area, Builder, Flow, Stop};

use super::words::{Word, discard, integer_at, pop, quote_at, words_of};
use super::{At, Lowered, Step};
use crate::frame::Frame;
use crate::machine::{DIPPED, Mirth};
use crate::operator::Action;
use crate::quote::OPERATORS;

/// To tell whether a call in a built quote is a tail call, compiled code looks past at most this
/// many blanks. With more, the call is left to the stepper.
const MAX_BLANKS: usize = 16;

/// How a quote comes to be run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Letter,
    Do,
    Dip,
    DoIf,
}

impl Mirth {
    /// The immediate operator of a letter, if it has one.
    pub(super) fn operator_of(&self, b: &mut Builder, letter: Word) -> Result<Option<Word>, Stop> {
        let letter = b.constant(letter).ok_or(Stop::LEAVE)?;
        let Some(quote) = self.arena.operator(letter) else { return Ok(None) };
        if quote < self.arena.fixed && !self.arena.is_redefined(letter) {
            return Ok(Some(Known(quote as i64)));
        }
        let words = words_of(b, Known(letter), OPERATORS as i64);
        b.load(Area::Variables, words.payload).map(Some)
    }

    /// Lowers `!`, `_` or `?`. It gives `None` if the quote is not run.
    pub(super) fn lower_combinator(
        &self,
        step: Step,
        b: &mut Builder,
        form: Form,
    ) -> Result<Option<Flow<At>>, Stop> {
        let quote = quote_at(b, 0)?;
        if form == Form::DoIf && !integer_at(b, 1).and_then(|condition| b.decide(condition))? {
            discard(b, 2);
            return Ok(None);
        }
        self.lower_call(step, b, quote, form).map(Some)
    }

    pub(super) fn lower_call(
        &self,
        step: Step,
        b: &mut Builder,
        quote: Word,
        form: Form,
    ) -> Lowered {
        let quote = self.if_stable(b, quote)?;
        let rest = self.if_source(b, step.element.tail)?;
        let needs_frame = form == Form::Dip || !self.is_all_blank(b, rest)?;

        step.drop_cursor(b);
        match form {
            Form::Letter => {}
            Form::Do => discard(b, 1),
            Form::DoIf => discard(b, 2),
            Form::Dip => {
                discard(b, 1);
                let aside = pop(b);
                b.push(DIPPED, aside.payload);
                b.push(DIPPED, aside.kind);
            }
        }
        let site = self.site_of(step.element.origin, step.at.site);
        if needs_frame {
            let rest_bits = b.shift_left(rest, Frame::REST_SHIFT);
            let frame = b.or(rest_bits, Frame { rest: 0, site, dip: form == Form::Dip }.pack());
            b.push(FRAMES, frame);
        }
        Ok(Flow::Jump(self.go_to(b, quote, step.after(), site)))
    }

    /// `quote` as a constant if it is source text, and otherwise as it is.
    fn if_source(&self, b: &mut Builder, quote: Word) -> Result<Word, Stop> {
        let is_source = self.is_source(b, quote);
        Ok(if b.expect(is_source, true)? { Known(b.known(quote)?) } else { quote })
    }

    /// Like [`if_source`](Self::if_source), but a built quote is a constant too, for as long as it
    /// is always the same one.
    pub(super) fn if_stable(&self, b: &mut Builder, quote: Word) -> Result<Word, Stop> {
        let quote = self.if_source(b, quote)?;
        Ok(b.guess(quote)?.map_or(quote, Known))
    }

    /// Whether `rest`, which [`if_source`](Self::if_source) has given, makes a call a tail call.
    fn is_all_blank(&self, b: &mut Builder, mut rest: Word) -> Result<bool, Stop> {
        for _ in 0..MAX_BLANKS {
            if let Some(cell) = self.pinned(b, rest) {
                return Ok(self.remainder(cell).is_empty);
            }
            let element = self.built_element(b, rest)?;
            if element.action != Action::Blank {
                return Ok(false);
            }
            rest = self.if_source(b, element.tail)?;
        }
        Err(Stop::LEAVE)
    }
}

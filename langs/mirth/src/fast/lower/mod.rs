//! Lowering: describing each element to the compiler.
//!
//! There are three cases. Source text never moves in the arena, so a position in it is a constant.
//! A quote that is built at run time and then run again and again is **pinned**, which means that
//! the garbage collector no longer moves it, so it is constant too.
//!
//! Any other built quote is read as it runs, through a **cursor**: the index of its next cell, kept
//! on top of the stack of dipped values. Most of its cells are copies of source cells, and a cell's
//! origin says which one. So a single test of the origin tells compiled code what the element is.

mod calls;
mod operators;
mod words;

use esorun_common::engine::{FRAMES, Fault, Memory, Run, Untraced};
use esorun_common::{Outcome, Span};
use esorun_jit::Value::Known;
use esorun_jit::{Builder, Flow, Guest, Stop};

use self::words::{Pair, Word, constant, load_cell, push};
use super::position::{At, Next};
use crate::frame::Frame;
use crate::machine::{DIPPED, Mirth};
use crate::operator::Action;
use crate::quote::{Arena, Cell, QUOTE};

type Lowered = Result<Flow<At>, Stop>;

/// A cell, as far as it is known.
#[derive(Clone, Copy)]
struct Element {
    head: Pair,
    action: Action,
    tail: Word,
    origin: u32,
}

/// The element that is being lowered, and where it runs.
#[derive(Clone, Copy)]
struct Step {
    element: Element,
    at: At,
}

impl Guest for Mirth {
    type At = At;
    type Store = Arena;

    const STEP_TIME: f64 = 3.5;

    #[inline(always)]
    fn parts(&mut self) -> (&mut Memory, &mut Arena) {
        (&mut self.core.memory, &mut self.arena)
    }

    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault> {
        self.advance(run, &mut Untraced)
    }

    /// A number that changes whenever compiled code must be dropped. That code assumes that a
    /// letter keeps its meaning. Once a letter has been defined a second time, it is looked up at
    /// each use, so further definitions change nothing here.
    fn epoch(&self) -> usize {
        let Arena { fixed, defined, redefined, .. } = self.arena;
        fixed + (defined.count_ones() + redefined.count_ones()) as usize
    }

    fn suspend(&mut self) -> Option<At> {
        if self.writing.is_some() || self.comparing.is_some() {
            return None;
        } else if self.next < self.arena.fixed {
            return Some(At::fixed(self.next, self.site));
        }
        self.core.memory.push(DIPPED, self.next as i64).ok()?;
        let after = self.arena.get(self.next).origin;
        Some(At { next: Next::Cursor { after }, site: self.site })
    }

    fn resume(&mut self, at: At) {
        self.site = at.site;
        self.next = match at.next {
            Next::Fixed(cell) => cell,
            Next::Cursor { .. } => self.core.memory.stacks[DIPPED].pop().unwrap_or(0) as usize,
        };
    }

    fn may_inline(&self, frame: i64) -> bool {
        Frame::unpack(frame).rest < self.arena.fixed
    }

    fn source_of(&self, at: At) -> Option<Span> {
        let origin = match at.next {
            Next::Fixed(cell) => self.arena.get(cell).origin,
            Next::Cursor { after } => after,
        };
        let offset = [origin, at.site].into_iter().find(|&offset| offset != 0)?;
        Some(self.core.sources.character(offset as usize))
    }

    fn lower(&self, at: At, b: &mut Builder) -> Lowered {
        let element = match at.next {
            Next::Fixed(0) => return self.lower_end_of_quote(b),
            Next::Fixed(cell) => known_element(self.arena.get(cell)),
            Next::Cursor { .. } => {
                let [cursor] = b.peek(DIPPED);
                let is_source = self.is_source(b, cursor);
                if b.decide(is_source)? {
                    let cell = b.known(cursor)?;
                    b.pop::<1>(DIPPED);
                    b.not_a_step();
                    return Ok(Flow::Jump(At::fixed(cell as usize, at.site)));
                }
                self.built_element(b, cursor)?
            }
        };
        self.lower_step(Step { element, at }, b)
    }
}

fn known_element(Cell { head, tail, origin }: Cell) -> Element {
    Element {
        head: constant(head),
        action: Action::of_element(head),
        tail: Known(tail as i64),
        origin,
    }
}

impl Mirth {
    /// A flag: whether `cell` is source text, or is the empty quote.
    fn is_source(&self, b: &mut Builder, cell: Word) -> Word {
        b.less(cell, self.arena.fixed as i64)
    }

    /// `cell`, if it is a constant and can be kept from moving.
    fn pinned(&self, b: &Builder, cell: Word) -> Option<usize> {
        self.arena.pin(b.constant(cell)?)
    }

    /// The element in a cell that was made at run time.
    fn built_element(&self, b: &mut Builder, cell: Word) -> Result<Element, Stop> {
        let loaded = load_cell(b, cell)?;
        let origin = b.known(loaded.origin)? as u32;
        if let Some(original) = self.arena.source_cell(origin) {
            return Ok(Element { tail: loaded.tail, ..known_element(original) });
        }
        let Pair { payload, kind } = loaded.head;
        let mut element =
            Element { head: loaded.head, action: Action::PushItself, tail: loaded.tail, origin };
        let is_quote = b.equal(kind, QUOTE);
        if b.decide(is_quote)? {
            element.head.kind = Known(QUOTE);
            return Ok(element);
        }
        // Compiling a branch for each integer would not end, since data can be any number. So only
        // those in the ranges that hold operators are told apart. All others push themselves.
        for range in Action::ACTIVE {
            let offset = b.subtract(payload, *range.start());
            let is_within = b.below(offset, range.end() - range.start() + 1);
            if b.expect(is_within, false)? {
                let code = b.known(payload)?;
                element.head.payload = Known(code);
                element.action = Action::of(code);
                break;
            }
        }
        Ok(element)
    }

    fn lower_step(&self, step: Step, b: &mut Builder) -> Lowered {
        if let Some(call) = self.lower_operator(step, b)? {
            return Ok(call);
        }
        step.drop_cursor(b);
        Ok(Flow::Next(self.go_to(b, step.element.tail, step.after(), step.at.site)))
    }

    /// The position of `cell`. If that takes a cursor, it is pushed.
    fn go_to(&self, b: &mut Builder, cell: Word, after: u32, site: u32) -> At {
        match self.pinned(b, cell) {
            Some(cell) => At::fixed(cell, site),
            None => {
                b.push(DIPPED, cell);
                At { next: Next::Cursor { after }, site }
            }
        }
    }

    fn lower_end_of_quote(&self, b: &mut Builder) -> Lowered {
        b.not_a_step();
        let [packed] = b.peek(FRAMES);
        let rest_bits = b.and(packed, Frame::REST_MASK);
        let rest = b.shift_right(rest_bits, Frame::REST_SHIFT);
        let is_source = self.is_source(b, rest);
        let (frame, rest) = if b.expect(is_source, true)? {
            let frame = Frame::unpack(b.known(packed)?);
            (frame, Known(frame.rest as i64))
        } else {
            let others = b.and(packed, !Frame::REST_MASK);
            (Frame::unpack(b.known(others)?), rest)
        };
        b.pop::<1>(FRAMES);
        if frame.dip {
            let [payload, kind] = b.pop(DIPPED);
            push(b, Pair { payload, kind });
        }
        Ok(Flow::Next(self.go_to(b, rest, frame.site, frame.site)))
    }
}

impl Step {
    fn drop_cursor(self, b: &mut Builder) {
        if let Next::Cursor { .. } = self.at.next {
            b.pop::<1>(DIPPED);
        }
    }

    /// The `after` of a cursor that follows this element. See [`Next::Cursor`].
    fn after(self) -> u32 {
        match (self.element.origin, self.at.next) {
            (0, Next::Cursor { after }) => after,
            (origin, _) => origin,
        }
    }
}

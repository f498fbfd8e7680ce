//! What can be known about a program without running it.
//!
//! [`Analysis`] says which cells may run, and what a call does to its caller. `check`, colours,
//! hover, renaming, breakpoints and coverage all ask it. A cell that cannot be reached is a comment.
//!
//! [`reachability`] finds those cells, and [`steering`] takes over where it gives up. Faults are
//! sought on each box's certain [`path`], and then on its [`branches`]. The last three share a [`walk`].

mod branches;
pub mod check;
pub mod code;
mod path;
pub mod reachability;
mod steering;
mod walk;

use std::collections::BTreeSet;

use esorun_common::Sources;

use self::reachability::{search, steering_of};
use self::steering::{Assumptions, SPARE_STEPS};
use crate::command::{Command, data_commands};
use crate::pointer::Pointer;
use crate::program::{Cell, Program};

/// A search gives up once it has taken this many steps for each cell of its box.
const STEPS_PER_CELL: usize = 64;

pub struct Analysis<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    /// One for each codebox of the program.
    pub codeboxes: Vec<Summary>,
    is_bundled: Vec<bool>,
    /// Indexed by a cell's offset in the sources.
    reach: Vec<Reach>,
    /// Whether there is no main codebox.
    is_module: bool,
    /// What is left of [`SPARE_STEPS`].
    spare_steps: usize,
}

/// How the pointer was found to come to one cell. String mode and the `"` itself count as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub as_command: bool,
    pub as_text: bool,
}

/// What is known of one codebox.
#[derive(Debug, Default)]
pub struct Summary {
    /// Whether it makes a turn that cannot be foreseen, so that any of its cells may be reached.
    pub is_incomplete: bool,
    effect: Effect,
    may_return: bool,
    /// Whether a path may leave it or meet an undefined command, if every branch can go each way.
    may_fail: bool,
    /// The boxes that it may call.
    callees: BTreeSet<u32>,
}

/// What a call does to the velocity stack, which holds the velocities of all the running calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    /// The caller goes on as it came.
    #[default]
    Keeps,
    /// It may change its caller's velocity, but nothing under that.
    Steers,
    /// It may reach under its caller's velocity, or leave more or fewer values than it found. That
    /// can turn any of the running calls.
    Unknown,
}

impl<'a> Analysis<'a> {
    pub fn of(program: &'a Program, sources: &'a Sources) -> Self {
        let is_bundled: Vec<_> = program
            .codeboxes
            .iter()
            .map(|codebox| sources.source(codebox.span).is_bundled())
            .collect();
        let end = sources.iter().last().map_or(0, |(base, source)| base + source.text().len());
        let mut reach = vec![Reach::default(); end + 1];
        let mut summary_of = |index: usize| {
            let Some(start) = program.starts[index] else { return Summary::default() };
            let mut summary = search(program, &is_bundled, start, &mut reach);
            // Some bundled boxes fill the velocity stack in a loop, which the search cannot count.
            // Their effects are taken from the table instead.
            if is_bundled[index] && !summary.is_incomplete {
                let key = program.codeboxes[index].key();
                let keeps = key.is_some_and(|key| steering_of(key).keeps_velocity());
                summary.effect = if keeps { Effect::Keeps } else { Effect::Steers };
            }
            summary
        };
        let codeboxes = (0..is_bundled.len()).map(&mut summary_of).collect();
        let is_module = !program.definitions.contains_key(&None);
        let spare_steps = SPARE_STEPS;
        let mut analysis =
            Self { program, sources, codeboxes, is_bundled, reach, is_module, spare_steps };
        analysis.spread_to_callers();
        for index in 0..analysis.codeboxes.len() {
            if analysis.codeboxes[index].is_incomplete {
                analysis.follow_steering(index, Assumptions::default());
            }
        }
        analysis
    }

    /// Corrects each box for what its calls do, until nothing changes.
    fn spread_to_callers(&mut self) {
        let mut callers = vec![Vec::new(); self.codeboxes.len()];
        // The calls that have yet to be looked at, as a caller and a callee.
        let mut waiting = Vec::new();
        for caller in 0..self.codeboxes.len() {
            if self.codeboxes[caller].is_incomplete {
                self.give_up_on(caller);
            }
            for &callee in &self.codeboxes[caller].callees {
                callers[callee as usize].push(caller);
                waiting.push((caller, callee as usize));
            }
        }
        while let Some((caller, callee)) = waiting.pop() {
            let effect = match self.codeboxes[callee].effect {
                // What is known of a bundled box no longer holds if the user replaces one that it calls.
                _ if self.is_bundled[caller] && !self.is_bundled[callee] => Effect::Unknown,
                Effect::Keeps => continue,
                // The search has followed these turns.
                Effect::Steers if self.is_bundled[callee] => continue,
                effect => effect,
            };
            let before = self.codeboxes[caller].effect;
            if !self.codeboxes[caller].is_incomplete {
                self.give_up_on(caller);
                for &callee in &self.codeboxes[caller].callees {
                    callers[callee as usize].push(caller);
                    waiting.push((caller, callee as usize));
                }
            }
            if effect == Effect::Unknown {
                self.codeboxes[caller].effect = Effect::Unknown;
            }
            if self.codeboxes[caller].effect != before {
                waiting.extend(callers[caller].iter().map(|&outer| (outer, caller)));
            }
        }
    }

    /// Assumes that every cell of a box may run, in any order.
    fn give_up_on(&mut self, index: usize) {
        let summary = &mut self.codeboxes[index];
        summary.is_incomplete = true;
        summary.may_fail = true;
        for cell in self.program.cells(self.program.areas[index]) {
            match cell.command {
                Command::Call(callee) => _ = summary.callees.insert(callee),
                Command::Return => summary.may_return = true,
                Command::FromVelocity | Command::ToVelocity => summary.effect = Effect::Unknown,
                Command::Unknown if self.is_module => summary.effect = Effect::Unknown,
                data_commands!() | Command::Quote | Command::Unknown | Command::Edge => {}
            }
        }
    }

    /// For the cell at `offset`. If its box [is incomplete](Summary::is_incomplete), there may be
    /// other ways too.
    pub fn reach(&self, offset: usize) -> Reach {
        self.reach[offset]
    }

    /// The cell where a breakpoint at `offset` belongs: the one there, or for the name of a codebox
    /// the one where the box starts. A comment can have none.
    pub fn step_at(&self, offset: usize) -> Option<&Cell> {
        let program = self.program;
        let index = program.codeboxes.iter().position(|it| it.span.range().contains(&offset))?;
        let (codebox, start) = (&program.codeboxes[index], program.starts[index]?);
        if codebox.entry.is_some() && codebox.name_span.range().contains(&offset) {
            return Some(program.cell(start));
        }
        let cell = program.cells(start.area).iter().find(|cell| cell.offset as usize == offset)?;
        (self.codeboxes[index].is_incomplete || self.reach(offset) != Reach::default())
            .then_some(cell)
    }

    /// For each codebox, whether a run could call it. In a module, any box could be called.
    fn may_be_called(&self) -> Vec<bool> {
        let mut is_called = vec![self.is_module; self.codeboxes.len()];
        // The main codebox has index 0.
        let mut waiting = if self.is_module { Vec::new() } else { vec![0] };
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut is_called[index as usize], true) {
                waiting.extend(&self.codeboxes[index as usize].callees);
            }
        }
        is_called
    }
}

impl Reach {
    /// Adds that `pointer` has come to `cell`.
    fn note(&mut self, pointer: Pointer, cell: &Cell) {
        match pointer.quoting || cell.command == Command::Quote {
            true => self.as_text = true,
            false => self.as_command = true,
        }
    }
}

impl Summary {
    /// Whether a path can go on past a call of this box without following it.
    fn can_be_skipped(&self) -> bool {
        self.effect == Effect::Keeps && self.may_return
    }
}

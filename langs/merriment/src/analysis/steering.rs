//! A closer search, for a codebox that `b` or one of the user's own boxes steers.
//!
//! The [usual search](super::reachability) gives up there. This one [walks](super::walk) into each
//! such call to see the velocity that it leaves. Where a comparison has an unknown result, it tries
//! both. So it can follow `2b`, an arrow of the user's, and a branch of the user's.

use std::collections::HashMap;

use esorun_stdlib::commands::Steering;

use super::reachability::steering_of;
use super::walk::{Stop, Walk};
use super::{Analysis, Effect, Reach, STEPS_PER_CELL};
use crate::command::Command;
use crate::pointer::Pointer;

/// The most steps that the search of one box may take beyond its share, and that of all boxes.
const SPARE_STEPS_PER_BOX: usize = 50_000;
pub const SPARE_STEPS: usize = 1_000_000;
/// The largest divisor for which each remainder is tried.
const MAX_DIVISOR: i64 = 16;

/// The velocities with which runs have left a cell, if those are all that any run can leave it with.
pub type SeenTurns<'a> = &'a dyn Fn(Pointer) -> Vec<[i64; 2]>;

/// What the search may take for granted.
#[derive(Clone, Copy, Default)]
pub struct Assumptions<'a> {
    /// Whether an undefined command ends a path. In an editor, its box may not be written yet.
    pub ends_at_undefined_command: bool,
    /// If these are given, no call is followed.
    pub seen_turns: Option<SeenTurns<'a>>,
}

struct Search<'a> {
    analysis: &'a Analysis<'a>,
    assumptions: Assumptions<'a>,
    waiting: Vec<Walk>,
    /// The walks that have come to each place where they can fork or turn.
    seen: HashMap<Pointer, Vec<Walk>>,
    /// The cells of the box, by offset, and how the pointer comes to them.
    reach: HashMap<u32, Reach>,
}

impl Analysis<'_> {
    /// Completes the summary of an incomplete box, if all its turns can be followed.
    pub fn follow_steering(&mut self, index: usize, assumptions: Assumptions<'_>) {
        let program = self.program;
        let Some(start) = program.starts[index] else { return };
        let cells = program.cells(start.area);
        let share = STEPS_PER_CELL * cells.len();
        let mut steps_left = share + self.spare_steps.min(SPARE_STEPS_PER_BOX);
        let spare_before = steps_left - share;

        let (waiting, (seen, reach)) = (vec![Walk::new(start)], Default::default());
        let search = Search { analysis: self, assumptions, waiting, seen, reach };
        let reach = search.run(&mut steps_left);
        self.spare_steps -= spare_before.saturating_sub(steps_left);
        if let Some(reach) = reach {
            self.codeboxes[index].is_incomplete = false;
            for cell in cells {
                self.reach[cell.offset as usize] =
                    reach.get(&cell.offset).copied().unwrap_or_default();
            }
        }
    }
}

impl Search<'_> {
    fn run(mut self, steps_left: &mut usize) -> Option<HashMap<u32, Reach>> {
        let program = self.analysis.program;
        while let Some(mut walk) = self.waiting.pop() {
            let command = walk.command(program);
            if !walk.is_in_call() {
                let cell = program.cell(walk.pointer);
                self.reach.entry(cell.offset).or_default().note(walk.pointer, cell);
            }
            let may_fork = matches!(command, Some(Command::Call(_) | Command::IsPositive));
            *steps_left =
                steps_left.checked_sub(if may_fork { self.cost_of_fork(&walk) } else { 1 })?;
            match command {
                _ if may_fork && !self.is_new(&mut walk) => {}
                Some(Command::IsPositive) if walk.data.peek(0).is_none() => {
                    self.try_results(&walk, 1, 2);
                }
                Some(Command::Call(callee)) => self.call(walk, callee as usize)?,
                _ => self.step(walk)?,
            }
        }
        Some(self.reach)
    }

    /// The steps that take as long as comparing `walk` with the earlier ones, and copying it.
    fn cost_of_fork(&self, walk: &Walk) -> usize {
        match walk.is_in_call() {
            true => 1 + walk.size() + self.seen.get(&walk.pointer).map_or(0, Vec::len) / 8,
            false => 1,
        }
    }

    /// Whether no earlier walk has been in the same state.
    ///
    /// A loop that counts would never repeat a state. So the more often a cell of the box has been
    /// reached, the fewer values `walk` keeps there.
    fn is_new(&mut self, walk: &mut Walk) -> bool {
        let earlier = self.seen.entry(walk.pointer).or_default();
        if !walk.is_in_call() {
            let kept = match earlier.len() {
                ..8 => 4,
                8..24 => 1,
                _ => 0,
            };
            walk.data.keep_top(kept);
            walk.velocities.keep_top(kept);
        }
        let is_new = !earlier.contains(walk);
        earlier.extend(is_new.then(|| walk.clone()));
        is_new
    }

    /// Takes one step. Like [`call`](Self::call), it gives `None` if the search must give up.
    fn step(&mut self, mut walk: Walk) -> Option<()> {
        match walk.step(self.analysis.program) {
            Ok(()) => self.waiting.push(walk),
            Err(Stop::Returned | Stop::NoCode(_) | Stop::LeftCodebox) => {}
            Err(Stop::UndefinedCommand) if self.assumptions.ends_at_undefined_command => {}
            Err(Stop::UndefinedCommand | Stop::UnknownTurn) => return None,
        }
        Some(())
    }

    fn call(&mut self, mut walk: Walk, callee: usize) -> Option<()> {
        let Pointer { vx, vy, .. } = walk.pointer;
        let effect = self.analysis.codeboxes[callee].effect;
        let is_as_documented = self.analysis.is_bundled[callee] && effect != Effect::Unknown;
        let steering = match is_as_documented {
            true => steering_of(self.analysis.program.cell(walk.pointer).character),
            false => Steering::TurnsAnyWay,
        };
        let velocities = steering.velocities_after(vx, vy);
        match (steering, walk.data.peek(1), walk.data.peek(0)) {
            (Steering::Compares | Steering::TakesRemainder, Some(_), Some(_)) => {
                return self.step(walk);
            }
            (Steering::Compares, ..) => self.try_results(&walk, 2, 2),
            (Steering::TakesRemainder, _, Some(divisor @ 1..=MAX_DIVISOR)) => {
                self.try_results(&walk, 2, divisor)
            }
            _ if effect == Effect::Keeps => {
                walk.data.values.clear();
                self.try_velocities(&walk, &[[vx, vy]]);
            }
            _ if !velocities.is_empty() => {
                // A command that has a choice takes a value to make it.
                if velocities.len() > 1 {
                    walk.data.pop();
                }
                self.try_velocities(&walk, &velocities);
            }
            _ => {
                let Some(seen_turns) = self.assumptions.seen_turns else { return self.step(walk) };
                let velocities = Some(seen_turns(walk.pointer)).filter(|seen| !seen.is_empty())?;
                self.try_velocities(&Walk::new(walk.pointer), &velocities);
            }
        }
        Some(())
    }

    /// Goes past a command that takes this many `operands`, once for each result from 0 to below `end`.
    fn try_results(&mut self, walk: &Walk, operands: usize, end: i64) {
        for result in 0..end {
            let mut next = walk.clone();
            let values = &mut next.data.values;
            values.truncate(values.len().saturating_sub(operands));
            values.push(Some(result));
            self.waiting.extend(next.move_on().is_ok().then_some(next));
        }
    }

    fn try_velocities(&mut self, walk: &Walk, velocities: &[[i64; 2]]) {
        for &[vx, vy] in velocities {
            let mut next = Walk { pointer: Pointer { vx, vy, ..walk.pointer }, ..walk.clone() };
            self.waiting.extend(next.move_on().is_ok().then_some(next));
        }
    }
}

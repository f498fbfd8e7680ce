//! The search for the cells of one codebox that the pointer can reach.
//!
//! It follows every turn that a bundled command could make, and assumes that the user's own boxes
//! keep their caller's velocity. [`Analysis::of`](super::Analysis::of) corrects that afterward.

use std::collections::HashSet;

use esorun_stdlib::commands::{self, Steering};

use super::{Effect, Reach, STEPS_PER_CELL, Summary};
use crate::command::{Command, data_commands};
use crate::pointer::Pointer;
use crate::program::Program;

/// Values that a box has put on the velocity stack are counted up to here. This count means "that
/// many or more".
const MANY: i8 = 8;
/// The count once a box has taken both parts of its caller's velocity.
const CALLERS_VELOCITY: i8 = -2;

/// Searches from `start`, and marks in `reach` the offset of each cell that it comes to.
pub fn search(
    program: &Program,
    is_bundled: &[bool],
    start: Pointer,
    reach: &mut [Reach],
) -> Summary {
    let mut summary = Summary::default();
    let mut seen = HashSet::new();
    // `parked` is the number of values that the box itself has put on the velocity stack. Its
    // caller's velocity lies under them.
    let mut waiting = vec![(start, 0)];
    for _ in 0..STEPS_PER_CELL * program.cells(start.area).len() {
        let Some((mut pointer, parked)) = waiting.pop() else { return summary };
        let cell = program.cell(pointer);
        reach[cell.offset as usize].note(pointer, cell);

        let mut go_on = |pointer: Pointer, parked| match pointer.moved() {
            Some(next) => waiting.push((next, parked)),
            None => summary.may_fail = true,
        };
        match cell.command {
            Command::Quote => go_on(Pointer { quoting: !pointer.quoting, ..pointer }, parked),
            _ if pointer.quoting => go_on(pointer, parked),
            // The search branches or turns only at these two, so only here can it start to repeat.
            Command::Call(_) | Command::FromVelocity if !seen.insert((pointer, parked)) => {}
            Command::Return => {
                summary.may_return = true;
                if parked != 0 {
                    summary.effect = Effect::Unknown;
                }
            }
            Command::ToVelocity => go_on(pointer, MANY.min(parked + 1)),
            Command::FromVelocity => {
                summary.effect = summary.effect.max(match parked {
                    CALLERS_VELOCITY => Effect::Unknown,
                    ..=0 => Effect::Steers,
                    _ => Effect::Keeps,
                });
                go_on(pointer, CALLERS_VELOCITY.max(parked - 1));
                if parked == MANY {
                    go_on(pointer, MANY);
                }
            }
            Command::Call(callee) => {
                summary.callees.insert(callee);
                if !is_bundled[callee as usize] {
                    go_on(pointer, parked);
                    summary.may_fail |= program.starts[callee as usize].is_none();
                    continue;
                }
                let velocities =
                    steering_of(cell.character).velocities_after(pointer.vx, pointer.vy);
                summary.is_incomplete |= velocities.is_empty();
                for velocity in velocities {
                    [pointer.vx, pointer.vy] = velocity;
                    go_on(pointer, parked);
                }
            }
            // The command may be about to be written, or come from the program that imports this.
            Command::Unknown => summary.is_incomplete = true,
            data_commands!() | Command::Edge => go_on(pointer, parked),
        }
    }
    summary.is_incomplete |= !waiting.is_empty();
    summary
}

/// What the bundled command `command` does with its caller's velocity.
pub fn steering_of(command: char) -> Steering {
    commands::find(commands::MERRIMENT, command).map_or(Steering::TurnsAnyWay, |it| it.steering)
}

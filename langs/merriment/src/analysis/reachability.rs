//! Which cells of a codebox the pointer can reach. The others are comments.
//!
//! The search follows every turn that a bundled command could make. If it meets a command whose
//! turn cannot be foreseen, its result is marked as incomplete, and any cell of that box may be
//! code.

use std::collections::{HashMap, HashSet};

use esorun_common::Sources;

use crate::command::Command;
use crate::pointer::Pointer;
use crate::program::Program;

/// The bundled commands that leave their caller's velocity alone.
pub const KEEP_VELOCITY: &str = "%()=rgspna‰√ⁿf";
/// The search gives up once it has seen this many states for each cell of the box. A state is a
/// pointer, with the number of values that the box has put on the velocity stack.
const WAYS_PER_CELL: usize = 32;
/// Values that a box has put on the velocity stack are counted up to here. This count means "that
/// many or more".
const MANY: u8 = 8;

/// What is known of one codebox.
#[derive(Debug, Default)]
pub struct Reachability {
    /// For the offset of each cell that was reached, whether it was only ever in string mode.
    pub is_text: HashMap<usize, bool>,
    /// The offsets of the cells that were reached in string mode at least once.
    pub quoted: HashSet<usize>,
    /// Whether the pointer may reach other cells too.
    pub is_incomplete: bool,
    /// Whether the box may change its caller's velocity.
    steers: bool,
    /// The user's boxes that it calls. The search assumes that they keep their caller's velocity,
    /// and [`reachability_of_each`] corrects that afterward.
    callees: HashSet<u32>,
}

/// One for each codebox of `program`. That of a bundled box is empty.
pub fn reachability_of_each(program: &Program, sources: &Sources) -> Vec<Reachability> {
    let is_bundled: Vec<_> =
        program.codeboxes.iter().map(|codebox| sources.source(codebox.span).is_bundled()).collect();
    let mut all = Vec::new();
    let mut callers = vec![Vec::new(); program.codeboxes.len()];
    for (index, start) in program.starts.iter().enumerate() {
        let start = start.filter(|_| !is_bundled[index]);
        let reach = start.map(|start| walk(program, &is_bundled, start)).unwrap_or_default();
        reach.callees.iter().for_each(|&callee| callers[callee as usize].push(index));
        all.push(reach);
    }

    // After a call of a box that steers, the pointer may go anywhere, so the caller's result is
    // incomplete. The caller may then steer too, so this spreads up the chain of callers.
    let may_steer = |index: usize, reach: &Reachability| {
        let cells = program.cells(program.areas[index]);
        let uses_velocity_stack = || {
            cells
                .iter()
                .any(|cell| matches!(cell.command, Command::FromVelocity | Command::ToVelocity))
        };
        reach.steers || (reach.is_incomplete && uses_velocity_stack())
    };
    let mut steering: Vec<_> =
        (0..all.len()).filter(|&index| may_steer(index, &all[index])).collect();
    while let Some(index) = steering.pop() {
        for caller in std::mem::take(&mut callers[index]) {
            let was_incomplete = std::mem::replace(&mut all[caller].is_incomplete, true);
            if !was_incomplete && may_steer(caller, &all[caller]) {
                steering.push(caller);
            }
        }
    }
    all
}

fn walk(program: &Program, is_bundled: &[bool], start: Pointer) -> Reachability {
    let mut reach = Reachability::default();
    let max_states = WAYS_PER_CELL * program.cells(start.area).len();
    let mut seen = HashSet::new();
    // `parked` is the number of values that the box itself has put on the velocity stack. Its
    // caller's velocity lies under them.
    let mut waiting = vec![(start, 0)];
    while let Some((mut pointer, parked)) = waiting.pop() {
        if !seen.insert((pointer, parked)) {
            continue;
        }
        if seen.len() > max_states {
            reach.is_incomplete = true;
            break;
        }
        let cell = program.cell(pointer);
        let is_text = pointer.quoting || cell.command == Command::Quote;
        *reach.is_text.entry(cell.offset as usize).or_insert(true) &= is_text;
        reach.quoted.extend(is_text.then_some(cell.offset as usize));

        let mut velocities = vec![[pointer.vx, pointer.vy]];
        let mut counts = parked..=parked;
        match cell.command {
            Command::Quote => pointer.quoting = !pointer.quoting,
            _ if pointer.quoting => {}
            Command::Return => {
                reach.steers |= parked > 0;
                continue;
            }
            Command::ToVelocity => counts = MANY.min(parked + 1)..=MANY.min(parked + 1),
            Command::FromVelocity if parked == 0 => reach.steers = true,
            Command::FromVelocity if parked == MANY => counts = MANY - 1..=MANY,
            Command::FromVelocity => counts = parked - 1..=parked - 1,
            Command::Call(callee) if is_bundled[callee as usize] => {
                velocities = turns(cell.character, pointer.vx, pointer.vy);
                reach.is_incomplete |= velocities.is_empty();
            }
            Command::Call(callee) => _ = reach.callees.insert(callee),
            // A module may rely on the program that imports it to define this command.
            Command::Unknown => {
                reach.is_incomplete = true;
                continue;
            }
            _ => {}
        }
        for [vx, vy] in velocities {
            if let Some(next) = (Pointer { vx, vy, ..pointer }).moved() {
                waiting.extend(counts.clone().map(|count| (next, count)));
            }
        }
    }
    reach
}

/// Each velocity that a bundled command may leave. It is empty if they cannot be known.
pub fn turns(command: char, vx: i64, vy: i64) -> Vec<[i64; 2]> {
    match command {
        _ if KEEP_VELOCITY.contains(command) => vec![[vx, vy]],
        '>' => vec![[1, 0]],
        '<' => vec![[-1, 0]],
        'v' => vec![[0, 1]],
        '^' => vec![[0, -1]],
        '_' => vec![[1, 0], [-1, 0]],
        '|' => vec![[0, 1], [0, -1]],
        '?' => vec![[-vy, vx], [vx, vy], [vy, -vx]],
        '/' => vec![[-vy, -vx]],
        '\\' => vec![[vy, vx]],
        '¯' => vec![[vx, -vy]],
        '¦' => vec![[-vx, vy]],
        '#' => vec![[-vx, -vy]],
        '↻' => vec![[-vy, vx]],
        '↺' => vec![[vy, -vx]],
        '→' => vec![[vx + 1, vy]],
        '←' => vec![[vx - 1, vy]],
        '↓' => vec![[vx, vy + 1]],
        '↑' => vec![[vx, vy - 1]],
        '$' => vec![[vx.signum(), vy.signum()]],
        _ => Vec::new(),
    }
}

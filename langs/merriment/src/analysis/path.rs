//! The **certain path** of a codebox: the cells that run whenever the box is called, whatever is on
//! the stacks.
//!
//! A fault on it is an error if the box is sure to be called, and otherwise a warning.

use esorun_common::engine::{Fault, MAX_FINDINGS};

use super::Analysis;
use crate::command::Command;
use crate::pointer::Pointer;

/// A path may always take as many steps as its codebox has cells. These are the most further steps
/// for one path, and for all of them.
const STEPS_PER_PATH: usize = 20_000;
const STEPS_IN_ALL: usize = 1_000_000;

#[derive(Default)]
struct Path {
    /// The codeboxes that it calls, in order.
    calls: Vec<u32>,
    /// What ends it.
    fault: Option<Fault>,
    /// How many more steps were followed than its codebox has cells.
    further_steps: usize,
}

/// The known top of a stack. `None` is a value that cannot be known.
#[derive(Default)]
struct AbstractStack {
    values: Vec<Option<i64>>,
}

impl AbstractStack {
    fn pop(&mut self) -> Option<i64> {
        self.values.pop().flatten()
    }
}

impl Analysis<'_> {
    /// The fault on the certain path of each of the user's codeboxes that could be called.
    pub fn faults(&self) -> Vec<Fault> {
        let mut steps_left = STEPS_IN_ALL;
        let mut paths = Vec::new();
        for (index, may_be_called) in (0..).zip(self.may_be_called()) {
            let path = may_be_called.then(|| self.path(index, steps_left.min(STEPS_PER_PATH)));
            let path = path.unwrap_or_default();
            steps_left -= path.further_steps;
            paths.push(path);
        }
        let first = (!self.is_module).then(|| first_to_fail(&paths)).flatten();
        let mut faults: Vec<_> = paths.into_iter().map(|path| path.fault).collect();
        let error = first.and_then(|index| faults[index].take());
        let warnings = faults.into_iter().flatten().map(|fault| fault.only_if("the run gets here"));
        error.into_iter().chain(warnings).take(MAX_FINDINGS).collect()
    }

    fn path(&self, index: u32, max_further_steps: usize) -> Path {
        let Self { program, sources, .. } = *self;
        let mut path = Path::default();
        let codebox = &program.codeboxes[index as usize];
        path.fault = match program.starts[index as usize] {
            _ if sources.source(codebox.span).is_bundled() => None,
            Some(start) => {
                self.follow(start, max_further_steps, &mut path).map(|(fault, pointer)| {
                    fault
                        .at(sources.place(sources.character(program.cell(pointer).offset as usize)))
                })
            }
            // In a program, the fault of calling an empty box is reported at the call.
            None => (self.is_module || codebox.key().is_none())
                .then(|| program.no_code(index).at(sources.place(codebox.name_span))),
        };
        path
    }

    /// Runs a codebox on unknown stacks, up to the first turn that depends on them.
    ///
    /// Each box that it calls is added to `path`. A fault inside one of those is not returned, since
    /// it is found when that box's own path is followed.
    fn follow(
        &self,
        mut pointer: Pointer,
        max_further_steps: usize,
        path: &mut Path,
    ) -> Option<(Fault, Pointer)> {
        let program = self.program;
        let mut data = AbstractStack::default();
        let mut velocities = AbstractStack::default();
        let mut frames = Vec::new();
        let cells = program.cells(pointer.area).len();
        for step in 0..cells + max_further_steps {
            path.further_steps = step.saturating_sub(cells);
            let cell = program.cell(pointer);
            match cell.command {
                Command::Quote => pointer.quoting = !pointer.quoting,
                _ if pointer.quoting => data.values.push(Some(cell.character as i64)),
                Command::Nothing | Command::Debug => {}
                Command::Digit(digit) => data.values.push(Some(digit.into())),
                Command::Arithmetic(operation) => {
                    let a = data.pop();
                    let b = data.pop();
                    data.values.push(b.zip(a).and_then(|(b, a)| operation.small(b, a)));
                }
                Command::IsPositive => {
                    let a = data.pop();
                    data.values.push(a.map(|a| (a > 0).into()));
                }
                Command::Duplicate => {
                    let a = data.pop();
                    data.values.extend([a, a]);
                }
                Command::Pop | Command::Output => drop(data.pop()),
                Command::Swap => {
                    let a = data.pop();
                    let b = data.pop();
                    data.values.extend([a, b]);
                }
                Command::FromVelocity => data.values.push(velocities.pop()),
                Command::ToVelocity => velocities.values.push(data.pop()),
                Command::Input => data.values.push(None),
                Command::Call(callee) if self.codeboxes[callee as usize].can_be_skipped() => {
                    path.calls.push(callee);
                    data.values.clear();
                }
                Command::Call(callee) => {
                    path.calls.push(callee);
                    let Some(start) = program.starts[callee as usize] else {
                        return frames.is_empty().then(|| (program.no_code(callee), pointer));
                    };
                    velocities.values.extend([Some(pointer.vx), Some(pointer.vy)]);
                    frames.push(pointer.frame());
                    pointer = start;
                    continue;
                }
                Command::Return => {
                    let vy = velocities.pop()?;
                    let vx = velocities.pop()?;
                    pointer = program.pointer(frames.pop()?, [vx, vy]);
                }
                Command::Unknown | Command::Edge => {
                    // The program that imports a module may define the command for it.
                    let certain = frames.is_empty() && !self.is_module;
                    return certain.then(|| (program.unknown_command(cell.character), pointer));
                }
            }
            match pointer.moved() {
                Some(next) => pointer = next,
                None => return frames.is_empty().then(|| (program.left_codebox(pointer), pointer)),
            }
        }
        None
    }
}

/// The codebox whose fault a run is sure to meet first, if there is one.
fn first_to_fail(paths: &[Path]) -> Option<usize> {
    let mut is_entered = vec![false; paths.len()];
    // The boxes that are being called, from the main one on, each with the calls that it has left.
    let mut running = vec![(0, paths[0].calls.iter())];
    while let Some((index, calls)) = running.last_mut() {
        match calls.next().map(|&callee| callee as usize) {
            Some(callee) if std::mem::replace(&mut is_entered[callee], true) => {}
            Some(callee) => running.push((callee, paths[callee].calls.iter())),
            None if paths[*index].fault.is_some() => return Some(*index),
            None => _ = running.pop(),
        }
    }
    None
}

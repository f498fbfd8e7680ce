//! The **certain path** of a codebox: the cells that run whenever the box is called, whatever is on
//! the stacks.
//!
//! A fault on it is an error if the box is sure to be called, and otherwise a warning. The faults
//! beyond the path come from [`branches`](super::branches).

use esorun_common::engine::{Fault, MAX_FINDINGS};

use super::Analysis;
use super::branches::BranchFaults;
use super::walk::Walk;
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

impl Analysis<'_> {
    /// The faults that a run may meet in the user's codeboxes.
    pub fn faults(&self) -> Vec<Fault> {
        let may_be_called = self.may_be_called();
        let mut steps_left = STEPS_IN_ALL;
        let mut paths = Vec::new();
        for (index, may_be_called) in (0..).zip(&may_be_called) {
            let path = may_be_called.then(|| self.path(index, steps_left.min(STEPS_PER_PATH)));
            let path = path.unwrap_or_default();
            steps_left -= path.further_steps;
            paths.push(path);
        }
        let first = (!self.is_module).then(|| first_to_fail(&paths)).flatten();
        let mut possible: Vec<_> = paths.into_iter().map(|path| path.fault).collect();
        let mut errors = Vec::from_iter(first.and_then(|index| possible[index].take()));
        let mut possible: Vec<_> = possible.into_iter().flatten().take(MAX_FINDINGS).collect();

        let BranchFaults { faults, are_certain } = self.branch_faults(&may_be_called);
        for fault in faults.into_iter().filter(|fault| !errors.contains(fault)).collect::<Vec<_>>()
        {
            possible.retain(|other| *other != fault);
            if are_certain { errors.push(fault) } else { possible.push(fault) }
        }
        let warnings = possible.into_iter().map(|fault| fault.only_if("the run gets here"));
        errors.into_iter().chain(warnings).take(MAX_FINDINGS).collect()
    }

    fn path(&self, index: u32, max_further_steps: usize) -> Path {
        let Self { program, sources, .. } = *self;
        let mut path = Path::default();
        let codebox = &program.codeboxes[index as usize];
        path.fault = match program.starts[index as usize] {
            _ if self.is_bundled[index as usize] => None,
            Some(start) => self.follow(start, max_further_steps, &mut path),
            // In a program, the fault of calling an empty box is reported at the call.
            None => (self.is_module || codebox.key().is_none())
                .then(|| program.no_code(index).at(sources.place(codebox.name_span))),
        };
        path
    }

    /// Walks through a codebox, up to the first turn that depends on the stacks.
    ///
    /// Each box that it calls is added to `path`. A fault inside one of those is not returned, since
    /// it is found when that box's own path is followed.
    fn follow(&self, start: Pointer, max_further_steps: usize, path: &mut Path) -> Option<Fault> {
        let mut walk = Walk::new(start);
        let cells = self.program.cells(start.area).len();
        for step in 0..cells + max_further_steps {
            path.further_steps = step.saturating_sub(cells);
            let mut is_skipped = false;
            if let Some(Command::Call(callee)) = walk.command(self.program) {
                path.calls.push(callee);
                is_skipped = self.codeboxes[callee as usize].can_be_skipped();
            }
            if let Err(stop) = if is_skipped { walk.skip_call() } else { walk.step(self.program) } {
                return self.fault(&walk, stop).filter(|_| !walk.is_in_call());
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

//! Who calls whom, and whose steps are being taken.
//!
//! A tail call counts as a call within its caller, although the machine has dropped the caller's frame.

use std::collections::BTreeMap;

use esorun_common::engine::TracedCall;
use esorun_common::{Machine, Span};
use rustc_hash::FxHashMap;

use super::stacks::Stacks;
use super::{Callee, TOP_LEVEL_NAME};

/// The index of the program's top level among the callees.
const TOP_LEVEL: usize = 0;
/// Once there are this many frames, a recursive call gets none, so that memory does not grow with the
/// depth of recursion. When such a call returns, the position of the next step tells which callee runs.
const MAX_FRAMES: usize = 10_000;

#[derive(Debug)]
pub struct CallGraph {
    callees: Vec<Counts>,
    /// The index of each callee, by the name and the start that a call gives.
    indices: FxHashMap<(u32, u32), usize>,
    /// The same by the start alone, in order.
    starts: BTreeMap<u32, usize>,
    stacks: Stacks,
    /// One for each running call that changed the callee.
    frames: Vec<Frame>,
    /// The callee whose steps are being taken, and the number of steps at which that began.
    current: usize,
    current_since: u64,
    /// The current callee goes on until a step has a lower depth than this.
    depth: u32,
    /// The depth above which recursion has no frames, if it has gone beyond [`MAX_FRAMES`].
    frameless_above: Option<u32>,
}

#[derive(Debug, Default)]
struct Counts {
    name: u32,
    start: u32,
    calls: u64,
    /// These two lack the steps of the calls that are still running.
    own_steps: u64,
    total_steps: u64,
    /// If it is running, the number of steps at which its outermost call began.
    running_since: Option<u64>,
    /// The stack of that call, and the caller's stack from which it was made.
    stack: usize,
    callers_stack: Option<usize>,
}

#[derive(Debug)]
struct Frame {
    depth: u32,
    caller: usize,
    /// The offset of the call.
    site: u32,
    /// The callee, if this is its outermost call.
    outermost_of: Option<usize>,
}

impl CallGraph {
    pub fn new() -> Self {
        Self {
            callees: vec![Counts {
                calls: 1,
                running_since: Some(0),
                stack: Stacks::ROOT,
                ..Counts::default()
            }],
            indices: FxHashMap::default(),
            starts: BTreeMap::new(),
            stacks: Stacks::new(TOP_LEVEL),
            frames: Vec::new(),
            current: TOP_LEVEL,
            current_since: 0,
            depth: 0,
            frameless_above: None,
        }
    }

    /// A step with a lower depth than this needs [`return_to`](Self::return_to).
    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Notes a call from the offset `site`, after `now` steps.
    pub fn call(&mut self, call: &TracedCall, site: u32, now: u64) {
        let callee = self.index_of(call);
        self.callees[callee].calls += 1;
        if callee == self.current {
            return;
        }
        let is_outermost = self.callees[callee].running_since.is_none();
        if is_outermost {
            let callers_stack = self.callees[self.current].stack;
            let counts = &mut self.callees[callee];
            counts.running_since = Some(now);
            // Most calls come from the same stack as the last one did, and need no search.
            if counts.callers_stack.replace(callers_stack) != Some(callers_stack) {
                counts.stack = self.stacks.push(callers_stack, callee);
            }
        }
        // A recursive tail call needs no frame, since the one below it will do for the return.
        if is_outermost || (call.depth > self.depth && self.frameless_above.is_none()) {
            let outermost_of = is_outermost.then_some(callee);
            self.frames.push(Frame { depth: call.depth, caller: self.current, site, outermost_of });
            if !is_outermost && self.frames.len() > MAX_FRAMES {
                self.frameless_above = Some(call.depth);
            }
        }
        self.depth = call.depth;
        self.switch_to(callee, now);
    }

    /// Ends the calls above `depth`, before a step that counts for `offset`. Returns the site of the
    /// outermost of them, if it had a frame.
    pub fn return_to(&mut self, depth: u32, offset: u32, now: u64) -> Option<u32> {
        let mut site = None;
        while let Some(frame) = self.frames.pop_if(|frame| frame.depth > depth) {
            self.switch_to(frame.caller, now);
            site = Some(frame.site);
            if let Some(callee) = frame.outermost_of.map(|index| &mut self.callees[index]) {
                callee.total_steps += callee.running_since.take().map_or(0, |since| now - since);
            }
        }
        self.frameless_above.take_if(|&mut above| depth < above);
        if self.frameless_above.is_none() {
            self.depth = self.frames.last().map_or(0, |frame| frame.depth);
            return site;
        }
        // The step lies in the definition that starts last before it.
        let around = self.starts.range(..=offset).next_back().map(|(_, &callee)| callee);
        if let Some(callee) = around.filter(|&it| self.callees[it].running_since.is_some()) {
            self.switch_to(callee, now);
        }
        self.depth = depth;
        site
    }

    fn index_of(&mut self, &TracedCall { name, start, .. }: &TracedCall) -> usize {
        *self.indices.entry((name, start)).or_insert_with(|| {
            self.starts.insert(start, self.callees.len());
            self.callees.push(Counts { name, start, ..Counts::default() });
            self.callees.len() - 1
        })
    }

    fn switch_to(&mut self, callee: usize, now: u64) {
        let current = &mut self.callees[self.current];
        current.own_steps += now - self.current_since;
        self.stacks.add_steps(current.stack, now - self.current_since);
        (self.current, self.current_since) = (callee, now);
    }

    fn name(&self, callee: usize, machine: &dyn Machine) -> String {
        match callee {
            TOP_LEVEL => TOP_LEVEL_NAME.into(),
            _ => machine.callee_name(self.callees[callee].name),
        }
    }

    /// Each callee as it stands now, with the offset at which its source starts, if it has one.
    pub fn callees(&self, machine: &dyn Machine) -> impl Iterator<Item = (Option<usize>, Callee)> {
        let now = machine.steps();
        self.callees.iter().enumerate().map(move |(index, counts)| {
            let start = (counts.start != 0).then(|| Span::new(counts.start as usize, 0));
            let base = start.map(|start| machine.sources().find(start).0);
            let unfinished = if index == self.current { now - self.current_since } else { 0 };
            let callee = Callee {
                name: self.name(index, machine),
                line: start.map(|start| machine.sources().place(start).line),
                start: base.map(|base| counts.start as usize - base),
                calls: counts.calls,
                own_steps: counts.own_steps + unfinished,
                total_steps: counts.total_steps
                    + counts.running_since.map_or(0, |since| now - since),
            };
            (base, callee)
        })
    }

    pub fn folded_stacks(&self, machine: &dyn Machine) -> String {
        let mut stacks = self.stacks.clone();
        stacks.add_steps(self.callees[self.current].stack, machine.steps() - self.current_since);
        stacks.folded(|callee| self.name(callee, machine))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_recursion_and_endless_tail_calls_take_no_more_frames() {
        for is_tail_call in [false, true] {
            let mut graph = CallGraph::new();
            for number in 1..1_000_000_u32 {
                let name = number.count_ones() % 3;
                let depth = if is_tail_call { 1 } else { number as usize };
                graph.call(&TracedCall::new(name, 1 + name as usize, depth), 0, number.into());
            }
            assert_eq!(graph.frames.len(), if is_tail_call { 3 } else { MAX_FRAMES + 1 });
        }
    }
}

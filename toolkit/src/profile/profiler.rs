//! Counting the steps of one run.

use std::collections::HashMap;

use esorun_common::engine::{Code, Observed, Trace, TraceEvent, TracedStep};
use esorun_common::{Io, Machine, Outcome, Severity, Source};

use super::call_graph::CallGraph;
use super::{Move, Profile};
use crate::program::Program;

/// The most steps that are traced at a time. Their trace then fits the processor's cache.
const BATCH: u64 = 1024;
/// The most cells from which moves to one cell are counted. Without a bound, a program that tries
/// every velocity would need memory for each pair of cells.
const MAX_MOVES_TO_CELL: usize = 32;

/// The counts of a run so far. Its arrays are indexed by an offset in the machine's sources.
#[derive(Debug)]
pub struct Profiler {
    program: Program,
    trace: Trace,
    hits: Vec<u64>,
    /// The steps in libraries that each position has caused.
    library_steps: Vec<u64>,
    /// Whether the steps there count for the place that called the library.
    is_library: Vec<bool>,
    is_call: Vec<bool>,
    /// For each cell, where the pointer came from, and how often. It is empty if there are no grids.
    moves: Vec<Vec<(u32, u64)>>,
    /// The offset of the last step outside a library, in the call that is running.
    site: u32,
    failed_at: Option<usize>,
    has_asked_for_input: bool,
    /// Whether the program has ended or failed, and not just reached a limit.
    has_ended: bool,
    calls: CallGraph,
}

impl Profiler {
    /// For a `machine` that `program` was just loaded into. It must be given no input before it asks.
    pub fn new(program: Program, machine: &dyn Machine) -> Self {
        let mut is_library = vec![false];
        for (_, source) in machine.sources().iter() {
            is_library.extend(std::iter::repeat_n(source.is_bundled(), source.text().len() + 1));
        }
        let size = is_library.len();
        let has_grids = program.language().grid_editor().is_some();
        Self {
            program,
            trace: Trace::default(),
            hits: vec![0; size],
            library_steps: vec![0; size],
            is_library,
            is_call: vec![false; size],
            moves: vec![Vec::new(); if has_grids { size } else { 0 }],
            site: 0,
            failed_at: None,
            has_asked_for_input: false,
            has_ended: false,
            calls: CallGraph::new(),
        }
    }

    /// Makes it count bundled libraries as it does the program's own files.
    #[must_use]
    pub fn with_libraries(mut self) -> Self {
        self.is_library.fill(false);
        self
    }

    /// Like [`Machine::run`], and counts the steps.
    pub(crate) fn run(&mut self, machine: &mut dyn Machine, io: &mut Io, budget: u64) -> Outcome {
        let mut trace = std::mem::take(&mut self.trace);
        let mut now = machine.steps();
        let outcome = machine.run_traced(io, budget.min(BATCH), &mut trace);
        let end = machine.steps();
        let mut unfinished = None;
        for event in trace.events() {
            match event {
                // This step was begun, but not completed.
                TraceEvent::Step(step) if now == end => {
                    unfinished = Some(step.offset as usize);
                    break;
                }
                TraceEvent::Step(step) => {
                    self.count(step, now);
                    now += 1;
                }
                TraceEvent::Call(call) if self.is_library[call.start as usize] => {}
                TraceEvent::Call(call) => {
                    self.is_call[self.site as usize] = true;
                    self.calls.call(call, self.site, now);
                }
            }
        }
        match &outcome {
            Outcome::Finished => self.has_ended = true,
            Outcome::NeedsInput => self.has_asked_for_input = true,
            Outcome::Failed(fault) => {
                // A Merriment `@` can fail once the machine's position is back at the call.
                self.failed_at = unfinished.or(machine.position().map(|span| span.range().start));
                self.has_ended = !matches!(fault.severity, Severity::Limit(_));
            }
            _ => {}
        }
        self.trace = trace;
        outcome
    }

    /// Counts a step that has `now` steps before it.
    #[inline(always)]
    fn count(&mut self, step: &TracedStep, now: u64) {
        let offset = step.offset as usize;
        if step.depth < self.calls.depth() {
            let counted_for = if self.is_library[offset] { step.site } else { step.offset };
            self.site = self.calls.return_to(step.depth, counted_for, now).unwrap_or(self.site);
        }
        if self.is_library[offset] {
            let site = if step.site == 0 { self.site } else { step.site };
            self.library_steps[site as usize] += 1;
            return;
        }
        self.hits[offset] += 1;
        self.site = step.offset;
        if let Some(moves) = self.moves.get_mut(offset) {
            match moves.iter().position(|&(from, _)| from == step.came_from) {
                Some(index) => moves[index].1 += 1,
                None if moves.len() < MAX_MOVES_TO_CELL => moves.push((step.came_from, 1)),
                None => {}
            }
        }
    }

    /// The call stacks, in the format that flame-graph tools read.
    pub fn folded_stacks(&self, machine: &dyn Machine) -> String {
        self.calls.folded_stacks(machine)
    }

    /// The profile of the program, and then those of its modules, and of any libraries that count.
    pub fn profiles(&self, machine: &dyn Machine) -> Vec<Profile> {
        let has_run = |base: usize, source: &Source| {
            self.hits[base..][..source.text().len()].iter().any(|&hits| hits > 0)
        };
        let all = || machine.sources().iter();
        let own = all().filter(|(_, source)| !source.is_bundled());
        let libraries =
            all().filter(|&(base, source)| source.is_bundled() && has_run(base, source));

        // The language loads the sources once more, so its copies are matched with the
        // machine's by name and text.
        let bases: HashMap<_, _> = all().map(|(base, it)| ((it.name(), it.text()), base)).collect();
        let base_of = |source: &Source| bases.get(&(source.name(), source.text())).copied();
        let observe = |source: &Source| {
            base_of(source).map(|base| self.observed(base, source)).unwrap_or_default()
        };
        let codes = self.program.code(&observe).into_iter();
        let mut codes: HashMap<_, _> = codes.map(|code| (base_of(&code.source), code)).collect();

        let (mut profiles, mut indices) = (Vec::new(), HashMap::new());
        for (base, source) in own.chain(libraries) {
            let code = codes.remove(&Some(base)).or_else(|| self.program.code_of(source, &observe));
            if let Some(code) = code {
                indices.insert(Some(base), profiles.len());
                profiles.push(self.profile(base, code));
            }
        }
        for (base, callee) in self.calls.callees(machine) {
            // What has no place in any file is listed with the program.
            profiles[indices.get(&base).copied().unwrap_or(0)].callees.push(callee);
        }
        profiles
    }

    /// What the run has done with the `source` that starts at `base`.
    fn observed(&self, base: usize, source: &Source) -> Observed<'_> {
        let offsets = 0..source.text().len();
        let moves = offsets.flat_map(|to| self.moves_to(base, to));
        let mut moves: Vec<_> = moves.filter_map(|it| Some((it.from?, it.to))).collect();
        moves.sort_unstable();
        Observed {
            hits: &self.hits[base..],
            failed_at: self.failed_at.and_then(|offset| offset.checked_sub(base)),
            is_data: self.trace.is_data().get(base..).unwrap_or_default(),
            moves,
            is_only_possible_run: self.has_ended && !self.has_asked_for_input,
        }
    }

    /// The moves to the cell at offset `to` of the source that starts at `base`.
    fn moves_to(&self, base: usize, to: usize) -> impl Iterator<Item = Move> {
        let moves = self.moves.get(base + to).into_iter().flatten();
        moves.map(move |&(from, count)| Move { from: (from as usize).checked_sub(base), to, count })
    }

    /// The profile of the source that starts at `base`, without its callees.
    fn profile(&self, base: usize, code: Code) -> Profile {
        let steps = |offset: usize| self.hits[base + offset] + self.library_steps[base + offset];
        let is_reached = |offset| steps(offset) > 0 || self.failed_at == Some(base + offset);
        let mut profile = Profile::unrun(code, &self.program, is_reached);
        for position in &mut profile.positions {
            let offset = position.range.start;
            position.hits = self.hits[base + offset];
            position.steps = steps(offset);
            position.is_reached = is_reached(offset);
            position.is_call = self.is_call[base + offset];
        }
        let offsets = profile.positions.iter().map(|position| position.range.start);
        let cells = offsets.filter(|&offset| profile.is_in_grid(offset));
        profile.add_moves(cells.flat_map(|to| self.moves_to(base, to)).collect());
        profile
    }
}

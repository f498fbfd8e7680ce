//! Counting the steps of one run.

use std::ops::Range;

use esorun_common::engine::{Description, Role, Trace, TraceEvent, TracedStep};
use esorun_common::{Io, Machine, Outcome, Source};

use super::call_graph::CallGraph;
use super::{Move, Position, Profile, any_contains};
use crate::program::{Program, describe_any_size};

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
    calls: CallGraph,
}

impl Profiler {
    /// For a `machine` that `program` was just loaded into.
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
        for event in trace.events() {
            match event {
                // This step was begun, but not completed.
                TraceEvent::Step(_) if now == end => break,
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
        if let Outcome::Failed(_) = outcome {
            self.failed_at = machine.position().map(|span| span.range().start);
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
        let (bases, mut profiles): (Vec<_>, Vec<_>) =
            own.chain(libraries).map(|(base, source)| (base, self.profile(base, source))).unzip();
        for (base, callee) in self.calls.callees(machine) {
            // What has no place in any file is listed with the program.
            let file = bases.iter().position(|&known| Some(known) == base).unwrap_or(0);
            profiles[file].callees.push(callee);
        }
        profiles
    }

    /// The profile of the `source` that starts at `base`, without its callees.
    fn profile(&self, base: usize, source: &Source) -> Profile {
        let mut description = self.program.describe_loaded_with(source, describe_any_size);
        let mut code = std::mem::take(&mut description.code).into_iter().map(unrun_code).peekable();
        let mut profile = Profile::unrun(source, &self.program, &description);
        let mut moves = Vec::new();
        for offset in 0..=source.text().len() {
            let hits = self.hits[base + offset];
            let steps = hits + self.library_steps[base + offset];
            let is_reached = steps > 0 || self.failed_at == Some(base + offset);
            let position = match code.next_if(|code| code.range.start == offset) {
                Some(code) => code,
                None if is_reached => {
                    Position { range: extent(source, &description, offset), ..Position::default() }
                }
                None => continue,
            };
            let is_call = self.is_call[base + offset];
            profile.positions.push(Position { hits, steps, is_reached, is_call, ..position });
            if any_contains(&profile.grids, offset) {
                moves.extend(self.moves[base + offset].iter().map(|&(from, count)| Move {
                    from: (from as usize).checked_sub(base),
                    to: offset,
                    count,
                }));
            }
        }
        profile.add_moves(moves);
        profile
    }
}

impl Profile {
    /// The profile of a program or a module that has not run.
    pub fn of_unrun(program: &Program) -> Self {
        let source = program.source();
        Self::unrun(source, program, &program.describe_loaded_with(source, describe_any_size))
    }

    fn unrun(source: &Source, program: &Program, description: &Description) -> Self {
        let language = program.language();
        let mut definitions: Vec<_> = description.definitions.iter().collect();
        definitions.sort_by_key(|definition| definition.name.start);
        let grids = definitions.iter().filter(|_| language.grid_editor().is_some());
        Self {
            source: source.clone(),
            language,
            positions: description.code.iter().cloned().map(unrun_code).collect(),
            callees: Vec::new(),
            names: definitions.iter().map(|definition| definition.name.clone()).collect(),
            grids: grids.map(|definition| definition.whole.clone()).collect(),
            moves: Vec::new(),
        }
    }
}

fn unrun_code(range: Range<usize>) -> Position {
    Position { range, is_code: true, ..Position::default() }
}

/// The text of a step at `offset` that is not code, such as a blank, a directive or a `rem`.
fn extent(source: &Source, description: &Description, offset: usize) -> Range<usize> {
    let rest = &source.text()[offset..];
    let length = match description.token_at(offset) {
        _ if description.has_words => rest.find(char::is_whitespace).unwrap_or(rest.len()),
        Some(token) if token.role == Role::Delimiter => token.range.end - offset,
        _ => rest.chars().next().map_or(0, char::len_utf8),
    };
    offset..offset + length
}

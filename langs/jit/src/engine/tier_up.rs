//! Moving hot blocks from the interpreter to native code.

use super::Engine;
use super::history::Event;
use crate::policy::budget::CompileBudget;
use crate::policy::cost;
use crate::policy::selection::Selection;

/// The largest size of a function, with its edges. Cranelift takes longer for each block of a larger one.
const FUNCTION_SIZE: usize = 12_000;
/// The same when eager, so that the small programs of tests have several functions.
const EAGER_FUNCTION_SIZE: usize = 600;
/// The nanoseconds between two checks for hot blocks: a minimum, and more for each block to look at.
const MIN_PERIOD: f64 = 10_000.0;
const PERIOD_PER_BLOCK: f64 = 1000.0;

/// When to look for hot blocks.
#[derive(Debug, Default)]
pub struct TierUp {
    /// The time that may pass outside native code until the next check.
    pub time_left: f64,
    /// How many checks there have been.
    checks: u32,
    /// Whether the host has turned out to run no native code.
    cannot_compile: bool,
}

impl<At> Engine<At> {
    /// Compiles what has become hot, if the budget allows. `step` is the program's step count.
    #[cold]
    pub(super) fn tier_up(&mut self, budget: &mut CompileBudget, step: u64) {
        self.graph.collect_counts(step);
        budget.spend(cost::selecting(self.graph.blocks.len()));
        self.tier_up.checks = self.tier_up.checks.saturating_add(1);
        self.tier_up.time_left = MIN_PERIOD + self.graph.blocks.len() as f64 * PERIOD_PER_BLOCK;
        if cfg!(target_family = "wasm") || self.tier_up.cannot_compile {
            return;
        }
        if self.is_eager {
            return self.compile_eagerly(step);
        }
        while !self.tier_up.cannot_compile
            && !budget.is_saving_up()
            && let Some(selection) = Selection::hot(&self.graph.blocks, &self.native, budget)
            && budget.pay_or_save_up(selection.cost)
        {
            self.compile(selection, FUNCTION_SIZE, step);
        }
    }

    /// Compiles all that has run, at ever longer intervals. Every other time the old regions stay, so
    /// that tests also pass from one region to another.
    fn compile_eagerly(&mut self, step: u64) {
        const FIRST_PERIOD: f64 = 50.0;
        let checks = self.tier_up.checks;
        self.tier_up.time_left = FIRST_PERIOD * f64::from(checks).exp2();
        let min_transitions = if checks.is_multiple_of(2) { 0 } else { u64::MAX };
        let selection = Selection::new(&self.graph.blocks, &self.native, 1, min_transitions);
        self.compile(selection, EAGER_FUNCTION_SIZE, step);
    }

    fn compile(&mut self, selection: Selection, function_size: usize, step: u64) {
        let Self { graph, native, .. } = self;
        let Selection { blocks: mut chosen, regions: old_regions, postponed, .. } = selection;
        for &region in &old_regions {
            chosen.extend(native.remove(&mut graph.blocks, region));
        }
        chosen.retain(|&id| !graph.blocks[id].is_replaced);
        chosen.sort_unstable();
        for &id in &chosen {
            graph.blocks[id].counts.compilations += 1;
            graph.relink(id);
        }
        let made = native.compile(&mut graph.blocks, chosen.clone(), postponed, function_size);
        for id in chosen {
            graph.blocks[id].counts.recent_runs = 0;
            graph.update_info(id);
        }
        self.tier_up.cannot_compile = made.is_none();
        let event = made.map_or(Event::CannotCompile, |made| Event::Compiled { made, old_regions });
        self.history.note(step, event);
    }
}

//! From time to time: collecting the interpreter's counts, and compiling what has become hot.

use crate::backend::native::Native;
use crate::graph::Graph;
use crate::policy::account::Account;
use crate::policy::choose::{Selection, choose};

/// The size of a region. Cranelift takes longer for each block of a larger one.
const REGION_SIZE: usize = 8000;
/// The same when eager, so that small programs have several.
const EAGER_REGION_SIZE: usize = 400;
/// The time between two reviews: a minimum, and more for each block to look at.
const PERIOD: f64 = 30_000.0;
const PERIOD_PER_BLOCK: f64 = 1000.0;
/// When eager, the first period. Each is twice the one before.
const EAGER_PERIOD: f64 = 100.0;

pub struct Reviewer {
    /// The time that blocks may take until the next review.
    pub time_left: f64,
    /// When eager, how many reviews there have been.
    eager_reviews: Option<u32>,
    /// Whether the host has turned out to run no native code.
    cannot_compile: bool,
}

impl Reviewer {
    pub fn new(is_eager: bool) -> Self {
        Self { time_left: 0.0, eager_reviews: is_eager.then_some(0), cannot_compile: false }
    }

    pub fn is_eager(&self) -> bool {
        self.eager_reviews.is_some()
    }

    #[cold]
    pub fn review(&mut self, graph: &mut Graph, native: &mut Native, account: &mut Account) {
        for (block, info) in graph.blocks.iter_mut().zip(&mut graph.bytecode.blocks) {
            let runs = u64::from(std::mem::take(&mut info.runs));
            block.heat.runs += runs;
            block.heat.all_runs += runs;
        }
        graph.sweep();
        self.time_left = PERIOD + graph.blocks.len() as f64 * PERIOD_PER_BLOCK;
        if cfg!(target_family = "wasm") || self.cannot_compile {
            return;
        }
        if let Some(reviews) = &mut self.eager_reviews {
            *reviews += 1;
            self.time_left = EAGER_PERIOD * f64::from(*reviews).exp2();
            // Every other time, the old regions stay.
            let transitions = if *reviews % 2 == 0 { 0 } else { u64::MAX };
            let all = Selection::of_blocks(&graph.blocks, 1);
            let all = all.and_regions(&graph.blocks, native, transitions);
            self.compile(all, EAGER_REGION_SIZE, graph, native);
        } else if let Some(selection) = choose(&graph.blocks, native, account) {
            account.compiled(selection.cost());
            self.compile(selection, REGION_SIZE, graph, native);
        }
    }

    fn compile(
        &mut self,
        selection: Selection,
        max_size: usize,
        graph: &mut Graph,
        native: &mut Native,
    ) {
        let Selection { blocks: mut chosen, regions, .. } = selection;
        for region in regions {
            chosen.extend(native.remove(&mut graph.blocks, region));
        }
        chosen.retain(|&id| !graph.blocks[id].is_replaced);
        chosen.sort_unstable();
        chosen.dedup();
        for &id in &chosen {
            graph.blocks[id].heat.compilations += 1;
            graph.relink(id);
        }
        self.cannot_compile = native.compile(&mut graph.blocks, &chosen, max_size).is_none();
        for id in 0..graph.blocks.len() {
            graph.blocks[id].heat.runs = 0;
            graph.update_info(id);
        }
    }
}

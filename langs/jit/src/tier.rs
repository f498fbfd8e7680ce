//! When to step, when to run native code, and when to compile.
//!
//! The stepper counts nothing. From time to time it is asked to stop at its landings, the places
//! where a loop can close. A landing with a region enters it; one without is a sample. When landings
//! stop paying, the stepper runs blind for a while, which bounds the cost of all this looking.

use std::rc::Rc;

use esorun_common::engine::{Fault, Run};
use esorun_common::{Jit, Outcome};
use rustc_hash::FxHashMap;

use crate::explore::explore;
use crate::graph::{Graph, Role};
use crate::native::Region;
use crate::{FRAMES, Guest};

// Costs and gains are counted in the time that the stepper takes for a step.

/// Steps before the first region is compiled, and between two later ones.
const FIRST_WAIT: i64 = 500_000;
const WAIT: i64 = 50_000;
/// Steps of one blind run.
const BLIND: u64 = 50_000;
/// The cost of stopping at a landing or entering native code, and the most that may be lost so.
const VISIT: i64 = 50;
const PATIENCE: i64 = 32 * VISIT;
/// The cost of leaving for a served operation, beyond what the stepper would spend on it.
const SERVICE: i64 = 6;
/// The cost of compiling: for a region, for each unit of its size, and for each operation described.
const COSTS: [i64; 3] = [100_000, 4000, 25];
/// What may be spent on compiling before it has paid, and the stepper's share after that.
const ADVANCE: i64 = 12_000_000;
const SHARE: i64 = 32;
/// Steps that the stepper takes in one run. The host sizes its budgets for native speed.
const STEPPED: u64 = 1 << 22;

/// A region with no loop must take this many steps at a time.
const WORTHWHILE: u64 = 100;
const CANDIDATES: usize = 24;
/// Compilations at one position. What was observed may have changed between them.
const ATTEMPTS: u8 = 3;
const MAX_REGIONS: usize = 500;
const MAX_SAMPLES: usize = 10_000;

/// A machine's native code, and what decides where it gets more.
pub struct Tier<At> {
    mode: Jit,
    regions: FxHashMap<At, Rc<Region<At>>>,
    /// For each landing, how often it was seen and the sum of its call depths.
    samples: FxHashMap<At, (u64, u64)>,
    attempts: FxHashMap<At, u8>,
    wait: i64,
    /// What may be spent on compiling, times [`SHARE`].
    credit: i64,
    patience: i64,
}

impl<At> Tier<At> {
    /// A tier with no code.
    pub fn new(mode: Jit) -> Self {
        let (regions, samples, attempts) = Default::default();
        Self {
            mode,
            regions,
            samples,
            attempts,
            wait: FIRST_WAIT,
            credit: ADVANCE * SHARE,
            patience: 0,
        }
    }

    /// Whether it has no code.
    pub fn is_empty(&self) -> bool {
        self.regions.is_empty()
    }

    /// Drops all code, because something that it took for granted has changed.
    pub fn forget(&mut self) {
        if !self.attempts.is_empty() {
            (self.regions, self.samples, self.attempts) = Default::default();
        }
    }
}

impl<At> Clone for Tier<At> {
    fn clone(&self) -> Self {
        Self::new(self.mode)
    }
}

impl<At> std::fmt::Debug for Tier<At> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Tier({} regions)", self.regions.len())
    }
}

/// Runs `guest` as its stepper would, but with native code for what is hot.
pub fn advance<G: Guest>(guest: &mut G, run: &mut Run<'_>) -> Result<Outcome, Fault> {
    let tier = guest.parts().tier;
    if tier.mode == Jit::Never {
        return guest.step(run);
    } else if !tier.is_empty() {
        tier.patience = PATIENCE;
    }
    let mut stepped = 0;
    loop {
        let tier = guest.parts().tier;
        if tier.patience > 0 || tier.mode == Jit::AtOnce {
            let at_frontier = visit(guest, run)?;
            run.lend(if at_frontier { 0 } else { BLIND }, true);
        } else {
            tier.patience = PATIENCE;
            run.lend(BLIND, false);
        }
        let (budget, steps) = (run.remaining(), run.steps());
        let outcome = guest.step(run)?;
        run.lend(u64::MAX, false);
        stepped += budget - run.left;
        let (tier, steps) = (guest.parts().tier, (run.steps() - steps) as i64);
        (tier.wait, tier.credit) = (tier.wait - steps, tier.credit.saturating_add(steps));
        if outcome != Outcome::Paused || run.left == 0 || stepped >= STEPPED {
            return Ok(outcome);
        }
    }
}

/// Runs the region here, if there is one. Returns whether it stopped where another may start.
fn visit<G: Guest>(guest: &mut G, run: &mut Run<'_>) -> Result<bool, Fault> {
    let Some(at) = guest.here() else {
        guest.parts().tier.patience = 0;
        return Ok(false);
    };
    let tier = guest.parts().tier;
    if tier.mode == Jit::AtOnce
        && !tier.attempts.contains_key(&at)
        && tier.regions.len() < MAX_REGIONS
    {
        let (graph, _) = explore(guest, at);
        install(guest.parts().tier, at, graph);
    } else if tier.wait <= 0 && tier.credit > 0 && run.left >= BLIND {
        compile(guest);
    }
    let (before, tier) = (run.steps(), guest.parts().tier);
    tier.patience -= VISIT;
    let at_frontier = match tier.regions.get(&at).cloned() {
        Some(region) => enter(guest, &region, run)?,
        None => false,
    };
    let parts = guest.parts();
    if run.steps() - before < WORTHWHILE && parts.tier.samples.len() < MAX_SAMPLES {
        let (count, depths) = parts.tier.samples.entry(at).or_default();
        (*count, *depths) = (*count + 1, *depths + parts.memory.stacks[FRAMES].len() as u64);
    }
    Ok(at_frontier && run.steps() > before)
}

fn enter<G: Guest>(
    guest: &mut G,
    region: &Region<G::At>,
    run: &mut Run<'_>,
) -> Result<bool, Fault> {
    let mut entry = 0;
    loop {
        let before = run.left;
        let Some(block) = region.run(entry, guest.parts(), run) else { return Ok(false) };
        guest.resume(block.at);
        guest.core_mut().native_steps += before - run.left;
        let cost = if matches!(block.role, Role::Serve(_)) { SERVICE } else { VISIT };
        let (tier, gain) = (guest.parts().tier, (before - run.left) as i64 - cost);
        tier.patience = PATIENCE.min(tier.patience + gain);
        tier.credit = tier.credit.saturating_add(gain.max(0).saturating_mul(SHARE / 2));
        match block.role {
            Role::Serve(next)
                if run.left > 0 && (tier.patience > 0 || tier.mode == Jit::AtOnce) =>
            {
                run.burn(VISIT as usize);
                guest.serve(run)?;
                // The operation may have made the guest forget this region.
                if guest.parts().tier.is_empty() || guest.here() != Some(region.block(next).at) {
                    return Ok(false);
                }
                entry = next;
            }
            _ => return Ok(matches!(block.role, Role::Frontier)),
        }
    }
}

/// Compiles the outermost landing that is hot and leads to a loop, or failing that to a long path.
fn compile<G: Guest>(guest: &mut G) {
    let tier = guest.parts().tier;
    tier.wait = WAIT;
    let mut samples: Vec<_> = tier.samples.drain().collect();
    samples.retain(|(at, _)| tier.attempts.get(at).is_none_or(|&attempts| attempts < ATTEMPTS));
    let hottest = samples.iter().map(|(_, (count, _))| *count).max().unwrap_or(0);
    samples.retain(|(_, (count, _))| *count >= (hottest / 8).max(3));
    samples.sort_by_key(|&(_, (count, depths))| (4 * depths / count, u64::MAX - count));

    let mut best = None;
    for (at, _) in samples.into_iter().take(CANDIDATES) {
        let (graph, work) = explore(guest, at);
        let tier = guest.parts().tier;
        tier.credit -= SHARE * COSTS[2] * work as i64;
        if graph.has_loop {
            best = Some((at, graph));
            break;
        } else if graph.checks[0].fuel < Some(WORTHWHILE) {
            *tier.attempts.entry(at).or_default() += 1;
        } else if best.is_none() {
            best = Some((at, graph));
        }
        if tier.credit <= 0 {
            break;
        }
    }
    if let Some((at, graph)) = best {
        install(guest.parts().tier, at, graph);
    }
}

fn install<At: Copy + Eq + std::hash::Hash>(tier: &mut Tier<At>, at: At, graph: Graph<At>) {
    if tier.regions.len() >= MAX_REGIONS {
        tier.forget();
    }
    tier.credit -= SHARE * (COSTS[0] + COSTS[1] * graph.size() as i64);
    *tier.attempts.entry(at).or_default() += 1;
    match Region::compile(graph) {
        Some(region) => drop(tier.regions.insert(at, Rc::new(region))),
        None => (tier.mode, tier.credit) = (Jit::Never, i64::MIN),
    }
}

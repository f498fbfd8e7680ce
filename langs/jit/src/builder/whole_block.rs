//! Building one block: following the guest's operations until something ends it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inlining::{Inlining, fingerprint};
use crate::graph::positions::Positions;
use crate::ir::Value;
use crate::ir::block::{Block, Body, Role};
use crate::ir::live_ins::LiveIns;
use crate::{Builder, Flow, Guest, Stop};

/// The most that one block has.
const MAX_OPERATIONS: usize = 4000;
const MAX_NODES: usize = 300;
const MAX_HELD: usize = 300;
/// Turns of a loop with a constant count that are written out.
const UNROLLED: usize = 12;
/// Beyond a few in all, a place where a loop may close is built this often on average.
const FEW_PASSES: usize = 3000;
const MAX_COPIES: usize = 40;

/// What building has found out about the program's loops.
#[derive(Debug, Default)]
pub struct Loops {
    /// The fingerprints of the points at which a block ends, so that a loop is not unrolled.
    headers: FxHashSet<u64>,
    /// How often the block in progress has passed each point where a loop may close.
    passes: FxHashMap<u64, usize>,
    /// How often any block has passed such a point, and their fingerprints with two frames at most.
    all_passes: usize,
    places: FxHashSet<u64>,
}

impl Loops {
    /// Whether inlining has made far more code than the program has.
    pub fn have_many_copies(&self) -> bool {
        self.all_passes > FEW_PASSES.max(MAX_COPIES * self.places.len())
    }
}

/// The body of `block`, and how many operations were described to make it.
pub fn build<G: Guest>(
    guest: &G,
    positions: &mut Positions<G::At>,
    block: &Block,
    inlining: &Inlining,
    loops: &mut Loops,
) -> (Body, usize) {
    let start = positions.get(block.key.at);
    let mut operations = 0;
    loop {
        let mut b = Builder::new(&block.live_ins, block.key.cases.clone(), block.doubted);
        let ending = match &block.role {
            Role::Plain => follow(guest, start, &mut b, inlining, loops),
            Role::Adapter(wanted) => {
                adapt(block, wanted, &mut b);
                Ending::Before(start)
            }
        };
        operations += b.operations();
        let code = match ending {
            Ending::Before(next) => b.finish(positions.number(next), None),
            Ending::Branch(next, branch_on) => b.finish(positions.number(next), Some(branch_on)),
            Ending::Leave => return (Body::Leave, operations),
            Ending::Overshot(header) => {
                loops.headers.insert(header);
                continue;
            }
        };
        return (Body::Code(Box::new(code)), operations);
    }
}

enum Ending<At> {
    Before(At),
    Branch(At, Value),
    /// The first operation is the stepper's.
    Leave,
    /// The block should have ended at the point with this fingerprint.
    Overshot(u64),
}

fn follow<G: Guest>(
    guest: &G,
    mut at: G::At,
    b: &mut Builder,
    inlining: &Inlining,
    loops: &mut Loops,
) -> Ending<G::At> {
    loops.passes.clear();
    let mut last_jump = None;
    loop {
        let flow = match guest.lower(at, b) {
            Ok(flow) => flow,
            Err(Stop { branch_on: Some(branch_on) }) => return Ending::Branch(at, branch_on),
            Err(_) if b.operations() == 0 => return Ending::Leave,
            Err(_) => return Ending::Before(at),
        };
        b.end_operation();
        let (Flow::Next(next) | Flow::Jump(next)) = flow;
        at = next;
        if b.has_called {
            return Ending::Before(at);
        }
        if let Flow::Jump(_) = flow {
            let point = fingerprint(at, inlining.inlined(b.constant_frames()));
            loops.all_passes += 1;
            loops.places.insert(fingerprint(at, b.constant_frames().take(2)));
            if loops.headers.contains(&point) {
                return Ending::Before(at);
            }
            let passes = loops.passes.entry(point).or_default();
            *passes += 1;
            if *passes > UNROLLED {
                return Ending::Overshot(point);
            }
            last_jump = Some(point);
        }
        // Ending at a jump makes each turn of a long loop end its blocks at the same places.
        if is_full(b) {
            return last_jump.map_or(Ending::Before(at), Ending::Overshot);
        }
    }
}

fn is_full(b: &Builder) -> bool {
    b.operations() > MAX_OPERATIONS
        || b.values.nodes.len() > MAX_NODES
        || b.stacks.iter().any(|effect| effect.held.len() > MAX_HELD)
}

/// Takes from memory what `wanted` holds besides, and guards every range. Once that has failed, the
/// adapter does nothing, and so its edge widens the target.
fn adapt(block: &Block, wanted: &LiveIns, b: &mut Builder) {
    if block.doubted.is_none() {
        for (stack, ranges) in wanted.stacks.iter().enumerate() {
            for (depth, range) in ranges.iter().rev().enumerate() {
                let value = b.get(stack, depth);
                let too_low = b.less(value, range.low);
                let too_high = b.less(range.high, value);
                // A guard that is sure to fail is left out, which also widens the target.
                _ = b.guard(too_low, false).and(b.guard(too_high, false));
            }
        }
    }
}

//! Building one block: following the guest's operations until something ends it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inlining::{Inlining, fingerprint};
use crate::ir::Value;
use crate::ir::block::{Block, Body, Role};
use crate::ir::live_ins::LiveIns;
use crate::ir::positions::Positions;
use crate::{Builder, Flow, Guest, Stop};

/// The most operations that one block has, and the most nodes or values on one stack.
const MAX_OPERATIONS: u32 = 4000;
const MAX_VALUES: usize = 300;
/// A loop whose count is a constant is written out, for up to this many turns. Merriment needs that
/// most: its `g` and `s` are such loops, and written out they cost nothing.
const MAX_UNROLLED_TURNS: usize = 12;

/// The fingerprints of the loop headers that building has found. A block ends when it comes to one.
pub type LoopHeaders = FxHashSet<u64>;

/// The body of `block`, and how many operations were described to make it.
pub fn build<G: Guest>(
    guest: &G,
    positions: &mut Positions<G::At>,
    block: &Block,
    inlining: &mut Inlining,
    headers: &mut LoopHeaders,
) -> (Body, u32) {
    let start = positions.get(block.key.at);
    let mut operations = 0;
    loop {
        let mut b = Builder::new(&block.live_ins, block.key.cases.clone(), block.avoids);
        let end = match &block.role {
            Role::Plain => follow(guest, start, &mut b, inlining, headers),
            Role::Adapter(wanted) => {
                // Once an adapter has failed, it does nothing, and so its edge widens the target.
                if block.avoids.is_none() {
                    b.speculate(|b| adapt(wanted, b));
                }
                BlockEnd::Before(start)
            }
        };
        operations += b.operations();
        let code = match end {
            BlockEnd::Before(next) => b.finish(positions.number(next), None),
            BlockEnd::Branch(next, value) => b.finish(positions.number(next), Some(value)),
            BlockEnd::Stepper => return (Body::Stepper, operations),
            BlockEnd::Overshot(header) => {
                headers.insert(header);
                continue;
            }
        };
        return (Body::Code(Box::new(code)), operations);
    }
}

enum BlockEnd<At> {
    Before(At),
    Branch(At, Value),
    /// The first operation is the stepper's.
    Stepper,
    /// The block should have ended at the loop header with this fingerprint.
    Overshot(u64),
}

fn follow<G: Guest>(
    guest: &G,
    mut at: G::At,
    b: &mut Builder,
    inlining: &mut Inlining,
    headers: &LoopHeaders,
) -> BlockEnd<G::At> {
    let mut turns = FxHashMap::<u64, usize>::default();
    let mut last_jump = None;
    loop {
        let flow = match guest.lower(at, b) {
            Ok(flow) => flow,
            Err(Stop { branch_on: Some(value) }) => return BlockEnd::Branch(at, value),
            Err(_) if b.operations() == 0 => return BlockEnd::Stepper,
            Err(_) => return BlockEnd::Before(at),
        };
        b.end_operation();
        let (Flow::Next(next) | Flow::Jump(next)) = flow;
        at = next;
        if b.has_called || is_cut_here(b) {
            return BlockEnd::Before(at);
        }
        if let Flow::Jump(_) = flow {
            inlining.count_copy(at, b.constant_frames());
            let target = fingerprint(at, inlining.inlined(b.constant_frames()));
            if headers.contains(&target) {
                return BlockEnd::Before(at);
            }
            let turns = turns.entry(target).or_default();
            *turns += 1;
            if *turns > MAX_UNROLLED_TURNS {
                return BlockEnd::Overshot(target);
            }
            last_jump = Some(target);
        }
        // BlockEnd at a jump makes each turn of a long loop end its blocks at the same places.
        if is_full(b) {
            return last_jump.map_or(BlockEnd::Before(at), BlockEnd::Overshot);
        }
    }
}

/// An operation that often needs the stepper gets a block to itself. So a block ends before such an
/// operation, or after it if it is the first.
fn is_cut_here(b: &Builder) -> bool {
    b.avoids.is_some_and(|slow| !slow.is_speculation && b.operations() >= slow.operation)
}

fn is_full(b: &Builder) -> bool {
    b.operations() > MAX_OPERATIONS
        || b.values.nodes.len() > MAX_VALUES
        || b.stacks.iter().any(|effect| effect.held.len() > MAX_VALUES)
}

/// Takes from memory the values that `wanted` has besides, and guards every range.
fn adapt(wanted: &LiveIns, b: &mut Builder) {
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

//! The blocks of one native function as a graph of their own, in which small loops are unrolled.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::ir::block::{Block, BlockId, Code};

/// The size that the turns of an unrolled loop may have together, and how many there may be.
const UNROLLED_SIZE: usize = 100;
const MAX_TURNS: usize = 4;

/// A block in a function. After unrolling, it may be there several times.
#[derive(Debug)]
pub struct RegionBlock<'a> {
    pub id: BlockId,
    pub original: &'a Block,
    pub code: &'a Code,
    /// For each edge, the block that it leads to, unless that is outside the function.
    pub targets: Vec<Option<usize>>,
}

impl RegionBlock<'_> {
    pub fn all_runs(&self) -> u64 {
        self.original.counts.all_runs
    }
}

/// One block for each of `ids`.
pub fn region_blocks<'a>(blocks: &'a [Block], ids: &[BlockId]) -> Vec<RegionBlock<'a>> {
    let built = || ids.iter().filter_map(|&id| Some((id, blocks[id].code()?)));
    let indices: FxHashMap<_, _> = built().map(|(id, _)| id).zip(0..).collect();
    let block = |(id, code): (BlockId, &'a Code)| {
        let targets = code.edges.iter().map(|edge| indices.get(&edge.target).copied()).collect();
        RegionBlock { id, original: &blocks[id], code, targets }
    };
    built().map(block).collect()
}

/// The blocks that `index` leads to, hottest first.
fn successors(region: &[RegionBlock<'_>], index: usize) -> Vec<usize> {
    let mut successors: Vec<_> = region[index].targets.iter().flatten().copied().collect();
    successors.sort_by_key(|&next| Reverse(region[next].all_runs()));
    successors
}

/// If the hottest path from `header` soon leads back to it, adds copies of that path, each of which leads
/// to the next. Then the checks at the header serve for several turns. That matters where a turn is only
/// a few instructions, as in a deep recursion.
pub fn unroll(region: &mut Vec<RegionBlock<'_>>, header: usize) {
    let mut turn = vec![header];
    let mut size = region[header].code.size();
    loop {
        match successors(region, turn[turn.len() - 1]).first() {
            _ if size > UNROLLED_SIZE / 2 => return,
            None => return,
            Some(&next) if next == header => break,
            Some(&next) => {
                turn.push(next);
                size += region[next].code.size();
            }
        }
    }
    // Copies are made from the last turn to the second, so that each knows the one after it.
    let mut next_turn = header;
    let lead = |block: &mut RegionBlock<'_>, from: usize, to: usize| {
        block.targets.iter_mut().flatten().filter(|it| **it == from).for_each(|it| *it = to);
    };
    for _ in 1..MAX_TURNS.min(UNROLLED_SIZE / size) {
        let mut original_next = header;
        for &index in turn.iter().rev() {
            let mut copy = RegionBlock { targets: region[index].targets.clone(), ..region[index] };
            lead(&mut copy, original_next, next_turn);
            original_next = index;
            next_turn = region.len();
            region.push(copy);
        }
    }
    lead(&mut region[turn[turn.len() - 1]], header, next_turn);
}

/// A depth-first walk.
pub struct Walk {
    /// The blocks in reverse post-order: each before its successors, but for the loop headers.
    pub order: Vec<usize>,
    /// For each block, the one from which the walk first reached it, unless it had to start afresh there.
    pub parents: Vec<Option<usize>>,
    /// For each block, whether a loop comes back to it.
    pub is_header: Vec<bool>,
}

impl Walk {
    pub fn over(region: &[RegionBlock<'_>]) -> Self {
        let none = || vec![false; region.len()];
        let mut walk =
            Self { order: Vec::new(), parents: vec![None; region.len()], is_header: none() };
        let mut is_seen = none();
        let mut is_on_path = none();
        for root in 0..region.len() {
            if is_seen[root] {
                continue;
            }
            is_seen[root] = true;
            is_on_path[root] = true;
            // The successor that is walked last comes next in the order, and that is the hottest.
            let mut path = vec![(root, successors(region, root))];
            while let Some((index, unwalked)) = path.last_mut() {
                match unwalked.pop() {
                    Some(next) if is_seen[next] => walk.is_header[next] |= is_on_path[next],
                    Some(next) => {
                        walk.parents[next] = Some(*index);
                        is_seen[next] = true;
                        is_on_path[next] = true;
                        path.push((next, successors(region, next)));
                    }
                    None => {
                        is_on_path[*index] = false;
                        walk.order.push(*index);
                        path.pop();
                    }
                }
            }
        }
        walk.order.reverse();
        walk
    }
}

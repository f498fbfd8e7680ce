//! Dividing many blocks into parts that are compiled one by one, and that seldom lead to each other.

use std::cmp::Reverse;

use super::region_graph::{RegionBlock, Walk, region_blocks};
use crate::ir::block::{Block, BlockId};

/// Divides `chosen` into parts whose size, with edges, is about `max_size` at most.
pub fn divide(blocks: &[Block], chosen: &[BlockId], max_size: usize) -> Vec<Vec<BlockId>> {
    let region = region_blocks(blocks, chosen);
    let order = nested_order(&region);
    let crossings = crossings(&region, &order);
    // For each place in the order, the size of the blocks before it.
    let mut sizes = vec![0];
    for &index in &order {
        sizes.push(sizes[sizes.len() - 1] + region[index].code.size_with_edges());
    }

    let mut parts = Vec::new();
    let mut start = 0;
    while start < order.len() {
        let place_after =
            |size: usize| sizes.partition_point(|&sum| sum <= sizes[start] + size) - 1;
        let earliest = place_after(max_size / 2).max(start + 1);
        let latest = place_after(max_size).max(earliest);
        // Nothing crosses the end of the order, so the last part goes up to there.
        let end = (earliest..=latest).min_by_key(|&end| (crossings[end], Reverse(end)));
        let end = end.unwrap_or(latest);
        parts.push(order[start..end].iter().map(|&index| region[index].id).collect());
        start = end;
    }
    parts
}

/// The blocks in an order like that of source code: the body of a loop or a branch comes before what
/// follows it. This is the tree of a depth-first walk, with each block's smaller subtrees first.
fn nested_order(region: &[RegionBlock<'_>]) -> Vec<usize> {
    let walk = Walk::over(region);
    let mut subtree_sizes = vec![1; region.len()];
    let mut children = vec![Vec::new(); region.len()];
    let mut pending = Vec::new();
    for &index in walk.order.iter().rev() {
        match walk.parents[index] {
            Some(parent) => {
                subtree_sizes[parent] += subtree_sizes[index];
                children[parent].push(index);
            }
            None => pending.push(index),
        }
    }
    let mut order = Vec::new();
    while let Some(index) = pending.pop() {
        order.push(index);
        children[index].sort_by_key(|&child| Reverse(subtree_sizes[child]));
        pending.append(&mut children[index]);
    }
    order
}

/// For each place in `order`, up to its end, about how often the program has passed from a block before
/// that place to one from there on, or back.
fn crossings(region: &[RegionBlock<'_>], order: &[usize]) -> Vec<i64> {
    let mut places = vec![0; region.len()];
    for (place, &index) in order.iter().enumerate() {
        places[index] = place;
    }
    // At first, each number is only the difference from the one before it.
    let mut crossings = vec![0; order.len() + 1];
    for (index, block) in region.iter().enumerate() {
        for &target in block.targets.iter().flatten() {
            let runs = block.all_runs().min(region[target].all_runs()) as i64;
            crossings[places[index].min(places[target]) + 1] += runs;
            crossings[places[index].max(places[target]) + 1] -= runs;
        }
    }
    for place in 1..crossings.len() {
        crossings[place] += crossings[place - 1];
    }
    crossings
}

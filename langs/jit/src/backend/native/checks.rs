//! The checks that each block of a function makes before its own work.
//!
//! One check serves for as many of the following blocks as it can. If it fails where a later one would
//! have passed, the interpreter runs those blocks.

use esorun_common::engine::STACKS;

use super::region_graph::{RegionBlock, Walk};

#[derive(Clone, Copy, Debug, Default)]
pub struct Checks {
    /// Whether a loop comes back to it. The steps left are checked only there, and on entering.
    pub is_header: bool,
    /// The most steps that can pass from its start to the next loop header.
    pub steps: u64,
    pub stacks: [StackChecks; STACKS],
}

/// What a stack must have in memory, within its [bounds](super::context::StackBounds). Nothing is
/// checked for a 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct StackChecks {
    /// Cells above its floor.
    pub height: isize,
    /// Room below its ceiling.
    pub room: isize,
}

/// The checks of each block.
pub fn checks(region: &[RegionBlock<'_>], walk: &Walk, entries: &[usize]) -> Vec<Checks> {
    let mut checks = look_ahead(region, walk);
    // For each block, what the checks before it have shown on every path there.
    let mut shown: Vec<Option<[StackChecks; STACKS]>> = vec![None; region.len()];
    for &entry in entries {
        shown[entry] = Some(Default::default());
    }
    for &index in &walk.order {
        let RegionBlock { code, targets, .. } = &region[index];
        let own = &mut checks[index];
        let mut known = shown[index].filter(|_| !own.is_header).unwrap_or_default();
        for (stack, (own, known)) in own.stacks.iter_mut().zip(&mut known).enumerate() {
            if code.stacks[stack].taken as isize <= known.height {
                own.height = 0;
            }
            if code.edges.iter().all(|edge| edge.growth[stack] <= known.room) {
                own.room = 0;
            }
            known.height = known.height.max(own.height);
            known.room = known.room.max(own.room);
        }
        for (edge, target) in code.edges.iter().zip(targets) {
            let Some(target) = *target else { continue };
            let after: [_; STACKS] = std::array::from_fn(|stack| StackChecks {
                height: known[stack].height + edge.growth[stack],
                room: known[stack].room - edge.growth[stack],
            });
            for (shown, after) in shown[target].get_or_insert(after).iter_mut().zip(after) {
                shown.height = shown.height.min(after.height);
                shown.room = shown.room.min(after.room);
            }
        }
    }
    checks
}

/// For each block, what is needed from there to the next loop header: the steps and the room that any
/// path needs, and the height that every path needs.
fn look_ahead(region: &[RegionBlock<'_>], walk: &Walk) -> Vec<Checks> {
    let mut needs = vec![Checks::default(); region.len()];
    for &index in walk.order.iter().rev() {
        let RegionBlock { code, targets, .. } = &region[index];
        let successors = || {
            code.edges.iter().zip(targets).map(|(edge, target)| {
                let further = target.filter(|&target| !walk.is_header[target]);
                let mut then = further.map_or(Checks::default(), |target| needs[target]);
                // An isolated operation may often lack its height. That must not stop earlier blocks.
                if further.is_some_and(|target| region[target].original.is_isolated()) {
                    then.stacks.iter_mut().for_each(|stack| stack.height = 0);
                }
                (edge.growth, then)
            })
        };
        let stacks = std::array::from_fn(|stack| {
            let heights =
                successors().map(|(growth, then)| then.stacks[stack].height - growth[stack]);
            let rooms = successors().map(|(growth, then)| then.stacks[stack].room + growth[stack]);
            StackChecks {
                height: heights.min().unwrap_or(0).max(code.stacks[stack].taken as isize),
                room: rooms.max().unwrap_or(0).max(0),
            }
        });
        let steps = code.steps + successors().map(|(_, then)| then.steps).max().unwrap_or(0);
        needs[index] = Checks { is_header: walk.is_header[index], steps, stacks };
    }
    needs
}

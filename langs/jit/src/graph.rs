//! The blocks of a region, and the checks that each must make.

use rustc_hash::FxHashMap;

use crate::ir::{Area, Body, Id, Node, Value};
use crate::shape::Shape;

/// Cells that the stepper may push and pop again within one operation.
const SLACK: usize = 4;
/// Variables that are kept in registers.
const CACHED: usize = 12;

#[derive(Clone, Debug)]
pub struct Block<At> {
    pub at: At,
    pub shape: Shape,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub enum Role {
    Code(Box<(Body, End)>),
    /// The operation is the stepper's.
    Leave,
    /// The region could not take more code. Another may start here.
    Frontier,
    /// The stepper performs the operation, and native code goes on with this block.
    Serve(usize),
}

#[derive(Clone, Debug)]
pub enum End {
    Jump(Edge),
    /// The edges for a flag that is set and clear.
    Branch(Id, [Edge; 2]),
    Switch(Value, Vec<(i64, Edge)>, Edge),
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub target: usize,
    /// The values above each stack's top in memory. Those that the target does not take go there.
    pub held: [Vec<Value>; 3],
}

impl End {
    pub fn edges(&self) -> Vec<&Edge> {
        match self {
            Self::Jump(edge) => vec![edge],
            Self::Branch(_, edges) => edges.iter().collect(),
            Self::Switch(_, cases, otherwise) => {
                cases.iter().map(|case| &case.1).chain([otherwise]).collect()
            }
        }
    }
}

impl<At> Block<At> {
    pub fn code(&self) -> Option<&(Body, End)> {
        if let Role::Code(code) = &self.role { Some(code) } else { None }
    }

    fn successors(&self) -> Vec<usize> {
        match &self.role {
            Role::Code(code) => code.1.edges().iter().map(|edge| edge.target).collect(),
            Role::Serve(next) => vec![*next],
            Role::Leave | Role::Frontier => Vec::new(),
        }
    }
}

/// What a block checks before its own work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checks {
    /// At the head of a loop or an entry: the most steps that can pass before the next such check.
    pub fuel: Option<u64>,
    /// The stacks that may have grown on the way here.
    pub room: [bool; 3],
}

#[derive(Debug)]
pub struct Graph<At> {
    /// Block 0 is the first entry.
    pub blocks: Vec<Block<At>>,
    /// The blocks that can be reached, each before its successors, loops apart.
    pub order: Vec<usize>,
    pub entries: Vec<usize>,
    pub checks: Vec<Checks>,
    pub has_loop: bool,
    /// For each stack, the free cells that every block may count on.
    pub margins: [usize; 3],
}

impl<At> Graph<At> {
    pub fn new(blocks: Vec<Block<At>>) -> Self {
        let (order, heads) = depth_first(&blocks);
        let resumed = order.iter().filter_map(|&index| match blocks[index].role {
            Role::Serve(next) => Some(next),
            _ => None,
        });
        let mut entries: Vec<_> = [0].into_iter().chain(resumed).collect();
        entries.sort_unstable();
        entries.dedup();

        let (mut checks, mut margins) = (vec![Checks::default(); blocks.len()], [0; 3]);
        let mut unchecked = vec![0; blocks.len()];
        for &index in order.iter().rev() {
            let block = &blocks[index];
            for (stack, margin) in margins.iter_mut().enumerate() {
                let peak =
                    block.code().map_or(block.shape.0[stack].len(), |(body, _)| body.peak[stack]);
                *margin = (peak + SLACK).max(*margin);
            }
            let Some((body, end)) = block.code() else { continue };
            for Edge { target, held } in end.edges() {
                for (stack, room) in checks[*target].room.iter_mut().enumerate() {
                    *room |= held[stack].len() - blocks[*target].shape.0[stack].len()
                        > body.taken[stack];
                }
            }
            let steps = body.steps
                + end.edges().iter().map(|edge| unchecked[edge.target]).max().unwrap_or(0);
            match heads[index] || entries.contains(&index) {
                true => checks[index].fuel = Some(steps),
                false => unchecked[index] = steps,
            }
        }
        Self { blocks, order, entries, checks, has_loop: heads.contains(&true), margins }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.order.iter().filter_map(|&index| self.blocks[index].code()).map(|(body, _)| body)
    }

    /// How many variables its constant indices take for granted.
    pub fn variables(&self) -> usize {
        self.bodies().map(|body| body.variables).max().unwrap_or(0)
    }

    /// The variables that are loaded most often, among those that only constant indices reach.
    pub fn cached_variables(&self) -> Vec<i64> {
        let indexed = self.bodies().map(|body| body.indexed).max().unwrap_or(0);
        let present = self.variables();
        let mut loads = FxHashMap::<i64, usize>::default();
        for node in self.bodies().flat_map(|body| &body.nodes) {
            if let Node::Load(Area::Variables, Value::Known(index)) = *node
                && (indexed..present).contains(&(index as usize))
            {
                *loads.entry(index).or_default() += 1;
            }
        }
        let mut indices: Vec<_> = loads.keys().copied().collect();
        indices.sort_by_key(|index| (usize::MAX - loads[index], *index));
        indices.truncate(CACHED);
        indices
    }

    /// A measure of the work of compiling it.
    pub fn size(&self) -> usize {
        self.order.iter().map(|&index| self.blocks[index].size()).sum()
    }
}

impl<At> Block<At> {
    pub fn size(&self) -> usize {
        let work = self
            .code()
            .map_or(0, |(body, end)| body.nodes.len() + body.stores.len() + 2 * end.edges().len());
        2 + self.shape.registers() + work
    }
}

/// The reachable blocks in reverse post-order, and for each block whether a loop comes back to it.
fn depth_first<At>(blocks: &[Block<At>]) -> (Vec<usize>, Vec<bool>) {
    let [mut seen, mut open, mut heads] = [(); 3].map(|()| vec![false; blocks.len()]);
    let (mut order, mut path) = (Vec::new(), vec![(0, blocks[0].successors())]);
    (seen[0], open[0]) = (true, true);
    while let Some((index, successors)) = path.last_mut() {
        match successors.pop() {
            Some(next) if seen[next] => heads[next] |= open[next],
            Some(next) => {
                (seen[next], open[next]) = (true, true);
                path.push((next, blocks[next].successors()));
            }
            None => {
                open[*index] = false;
                order.push(*index);
                path.pop();
            }
        }
    }
    order.reverse();
    (order, heads)
}

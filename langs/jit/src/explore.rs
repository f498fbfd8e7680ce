//! Finding the blocks that can follow a position.
//!
//! There is one block for each position and context: the frames of the calls that were inlined on
//! the way. When a second path reaches a block, its shape widens to suit both, and it is built again.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builder::{Hints, Reason};
use crate::graph::{Block, Edge, End, Graph, Role};
use crate::range::Range;
use crate::shape::Shape;
use crate::{Builder, FRAMES, Flow, Guest, Stop};

/// The frames in a context: at first, and for a region that is too large with so many.
const CONTEXTS: [usize; 2] = [12, 2];
/// The size of a region, as [`Block::size`] counts it.
const MAX_SIZE: usize = 12_000;
/// Operations described for one region, repeats included.
const MAX_WORK: usize = 400_000;
/// Operations and nodes in one block.
const BLOCK_WORK: usize = 4000;
const BLOCK_NODES: usize = 300;
/// Turns of a loop with a constant count that are written out.
const UNROLLED: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Purpose {
    /// To run, given these answers to the first operation's questions.
    Run(Vec<i64>),
    Leave,
    Serve,
}

/// A position in a context.
type Point<At> = (At, Vec<i64>);

/// The region that starts at `entry`, and the operations that were described to find it.
pub fn explore<G: Guest>(guest: &G, entry: G::At) -> (Graph<G::At>, usize) {
    let mut work = 0;
    let mut attempt = |context| {
        let mut explorer = Explorer::new(guest, context);
        explorer.run(entry);
        work += explorer.work;
        Graph::new(explorer.blocks)
    };
    let mut graph = attempt(CONTEXTS[0]);
    if graph.order.iter().any(|&index| matches!(graph.blocks[index].role, Role::Frontier)) {
        graph = attempt(CONTEXTS[1]);
    }
    (graph, work)
}

struct Explorer<'a, G: Guest> {
    guest: &'a G,
    max_context: usize,
    blocks: Vec<Block<G::At>>,
    purposes: Vec<Purpose>,
    indices: FxHashMap<(Point<G::At>, Purpose), usize>,
    /// Blocks to build, and blocks that must be built again if the hints grow.
    waiting: BTreeSet<usize>,
    guessing: BTreeSet<usize>,
    /// Frames that can be on the stack twice. A context starts at the last of them.
    recursive: FxHashSet<i64>,
    /// Where a loop with a constant count is not unrolled.
    heads: FxHashSet<Point<G::At>>,
    work: usize,
}

impl<'a, G: Guest> Explorer<'a, G> {
    fn new(guest: &'a G, max_context: usize) -> Self {
        let (blocks, purposes, indices, waiting, guessing, recursive, heads) = Default::default();
        Self {
            guest,
            max_context,
            blocks,
            purposes,
            indices,
            waiting,
            guessing,
            recursive,
            heads,
            work: 0,
        }
    }

    fn run(&mut self, entry: G::At) {
        // What was learned about loops and recursion changes all that follows, so the search restarts.
        while !self.search(entry) {
            let (recursive, heads) =
                (std::mem::take(&mut self.recursive), std::mem::take(&mut self.heads));
            *self = Self {
                recursive,
                heads,
                work: self.work,
                ..Self::new(self.guest, self.max_context)
            };
        }
    }

    /// Returns whether the search is complete.
    fn search(&mut self, entry: G::At) -> bool {
        self.reach((entry, Vec::new()), Purpose::Run(Vec::new()), Shape::default());
        let (mut hints, mut size) = (Hints::default(), 0);
        while let Some(index) = self.waiting.pop_first() {
            let is_new = self.blocks[index].code().is_none();
            if self.work > MAX_WORK || (is_new && size > MAX_SIZE) {
                self.blocks[index].role = Role::Frontier;
                continue;
            }
            let learned = self.recursive.len() + self.heads.len();
            let hinted = hints.frames.len() + hints.notes.len();
            self.build(index, &mut hints);
            size += if is_new { self.blocks[index].size() } else { 0 };
            if self.recursive.len() + self.heads.len() > learned && self.work < MAX_WORK / 2 {
                return false;
            }
            if hints.frames.len() + hints.notes.len() > hinted {
                self.waiting.append(&mut self.guessing);
            }
        }
        true
    }

    /// The block for `point`, made to suit `shape`.
    fn reach(&mut self, point: Point<G::At>, purpose: Purpose, shape: Shape) -> usize {
        let (at, next) = (point.0, self.blocks.len());
        let index = *self.indices.entry((point, purpose.clone())).or_insert(next);
        let runs = matches!(purpose, Purpose::Run(_));
        if index == next {
            self.blocks.push(Block { at, shape, role: Role::Leave });
            self.purposes.push(purpose);
        } else {
            let widened = self.blocks[index].shape.widened(&shape);
            if std::mem::replace(&mut self.blocks[index].shape, widened) == self.blocks[index].shape
            {
                return index;
            }
        }
        if runs {
            self.waiting.insert(index);
        }
        index
    }

    fn build(&mut self, index: usize, hints: &mut Hints) {
        let Purpose::Run(answers) = self.purposes[index].clone() else { return };
        let mut b = Builder::new(&self.blocks[index].shape, answers, hints);
        let (mut at, mut visits, start) = (self.blocks[index].at, FxHashMap::default(), self.work);
        let end = loop {
            self.work += 1;
            let flow = self.guest.lower(at, &mut b);
            debug_assert!(!b.has_changed || matches!(flow, Ok(Flow::Next(_) | Flow::Jump(_))));
            let (next, may_loop) = match flow {
                Ok(Flow::Next(next)) => (next, false),
                Ok(Flow::Jump(next)) => (next, true),
                Ok(Flow::Serve(next)) => break self.serve(&mut b, at, next),
                Err(stop) => break self.stop(&mut b, at, stop),
            };
            b.finish(self.guest.is_step(at));
            at = next;
            let mut is_over = self.work - start > BLOCK_WORK || b.body.nodes.len() > BLOCK_NODES;
            if may_loop {
                let point = (at, self.context(&b));
                let count: &mut usize = visits.entry(point.clone()).or_default();
                *count += 1;
                if *count > UNROLLED {
                    self.heads.insert(point.clone());
                }
                is_over |= self.heads.contains(&point);
            }
            if is_over {
                break End::Jump(self.edge(&mut b, at, Purpose::Run(Vec::new())));
            }
        };
        if b.read_hints {
            self.guessing.insert(index);
        }
        self.blocks[index].role = Role::Code(Box::new((b.body, end)));
    }

    fn serve(&mut self, b: &mut Builder<'_>, at: G::At, next: G::At) -> End {
        let (edge, context) = (self.edge(b, at, Purpose::Serve), self.context(b));
        let mut shape = Shape::default();
        shape.0[FRAMES] = context.iter().map(|&frame| Range::only(frame)).collect();
        self.blocks[edge.target].role =
            Role::Serve(self.reach((next, context), Purpose::Run(Vec::new()), shape));
        End::Jump(edge)
    }

    fn stop(&mut self, b: &mut Builder<'_>, at: G::At, Stop(reason): Stop) -> End {
        let ranges = b.ranges.clone();
        let mut given = |answer: i64, assume: &dyn Fn(&mut Builder<'_>)| {
            assume(b);
            let answers = b.answers.iter().copied().chain([answer]).collect();
            let edge = self.edge(b, at, Purpose::Run(answers));
            b.ranges.clone_from(&ranges);
            edge
        };
        match reason {
            Reason::Flag(flag, yes, no) => End::Branch(
                flag,
                [(yes, true), (no, false)]
                    .map(|(answer, set)| given(answer, &|b| b.assume(flag, set))),
            ),
            Reason::Cases(value, cases) => {
                let cases = cases
                    .into_iter()
                    .map(|case| (case, given(case, &|b| b.narrow(value, Range::only(case)))));
                End::Switch(value, cases.collect(), self.edge(b, at, Purpose::Leave))
            }
            Reason::Cut => End::Jump(self.edge(b, at, Purpose::Run(Vec::new()))),
            Reason::Leave => End::Jump(self.edge(b, at, Purpose::Leave)),
        }
    }

    /// The frames that the next block is specialised on, oldest first.
    fn context(&mut self, b: &Builder<'_>) -> Vec<i64> {
        let mut context = Vec::new();
        for frame in
            b.held[FRAMES].iter().rev().map_while(|&frame| b.constant(frame)).take(CONTEXTS[0])
        {
            if context.contains(&frame) {
                self.recursive.insert(frame);
            }
            context.push(frame);
        }
        let to_recursive =
            context.iter().position(|frame| self.recursive.contains(frame)).map(|index| index + 1);
        context.truncate(to_recursive.unwrap_or(usize::MAX).min(self.max_context));
        context.reverse();
        context
    }

    fn edge(&mut self, b: &mut Builder<'_>, at: G::At, purpose: Purpose) -> Edge {
        let context = self.context(b);
        let mut ranges = b
            .held
            .each_ref()
            .map(|values| values.iter().map(|&value| b.range(value)).collect::<Vec<_>>());
        let spilled = ranges[FRAMES].len() - context.len();
        for frame in ranges[FRAMES].drain(..spilled).filter_map(Range::constant) {
            if !b.hints.frames.contains(&frame) {
                b.hints.frames.push(frame);
            }
        }
        Edge {
            target: self.reach((at, context), purpose, Shape::new(ranges)),
            held: b.held.clone(),
        }
    }
}

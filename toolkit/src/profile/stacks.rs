//! The steps of each call stack, for flame graphs.
//!
//! Recursion is folded: a call of something that is already running goes back to that one's stack.
//! So no callee stands twice in a stack.

use std::collections::BTreeMap;

use esorun_common::engine::visible;
use rustc_hash::FxHashMap;

use crate::text::cut;

/// Even without recursion, a small program can have very many stacks, and a large one very deep
/// ones. Beyond these bounds, `…` stands for a callee's callers.
const MAX_STACKS: usize = 50_000;
const MAX_DEPTH: usize = 128;
/// The most columns of one name.
const NAME_WIDTH: usize = 60;

/// A tree, in which each stack is its parent with one more callee.
#[derive(Clone, Debug)]
pub struct Stacks {
    stacks: Vec<Stack>,
    /// The index of each stack, by its parent and its callee.
    children: FxHashMap<(usize, usize), usize>,
}

#[derive(Clone, Debug)]
struct Stack {
    parent: Option<usize>,
    /// It is `None` for the `…`.
    callee: Option<usize>,
    depth: usize,
    steps: u64,
}

impl Stacks {
    pub const ROOT: usize = 0;
    const ELIDED: usize = 1;

    pub fn new(top_level: usize) -> Self {
        let root = Stack { parent: None, callee: Some(top_level), depth: 1, steps: 0 };
        let elided = Stack { parent: Some(Self::ROOT), callee: None, depth: 2, steps: 0 };
        Self { stacks: vec![root, elided], children: FxHashMap::default() }
    }

    /// The stack that has `callee` on top of `parent`.
    pub fn push(&mut self, parent: usize, callee: usize) -> usize {
        if let Some(&known) = self.children.get(&(parent, callee)) {
            return known;
        }
        let has_room = self.stacks.len() < MAX_STACKS && self.stacks[parent].depth < MAX_DEPTH;
        let parent = if has_room { parent } else { Self::ELIDED };
        *self.children.entry((parent, callee)).or_insert_with(|| {
            let depth = self.stacks[parent].depth + 1;
            self.stacks.push(Stack { parent: Some(parent), callee: Some(callee), depth, steps: 0 });
            self.stacks.len() - 1
        })
    }

    pub fn add_steps(&mut self, stack: usize, steps: u64) {
        self.stacks[stack].steps += steps;
    }

    /// A line such as `(main);line;fizz 165` for each stack that took steps, in alphabetical order.
    pub fn folded(&self, name_of: impl Fn(usize) -> String) -> String {
        let name = |stack: &Stack| stack.callee.map_or("…".into(), |it| escaped(&name_of(it)));
        let names: Vec<_> = self.stacks.iter().map(name).collect();
        // Two definitions may have one name, and their stacks then make one line.
        let mut lines = BTreeMap::new();
        for (index, stack) in self.stacks.iter().enumerate().filter(|(_, stack)| stack.steps > 0) {
            let outward = std::iter::successors(Some(index), |&index| self.stacks[index].parent);
            let mut frames: Vec<_> = outward.map(|index| names[index].as_str()).collect();
            frames.reverse();
            *lines.entry(frames.join(";")).or_insert(0) += stack.steps;
        }
        lines.iter().map(|(stack, steps)| format!("{stack} {steps}\n")).collect()
    }
}

/// `name` without the characters that separate frames and counts.
fn escaped(name: &str) -> String {
    visible(&cut(name, NAME_WIDTH)).replace(';', "\\u{3b}").replace(char::is_whitespace, "␣")
}

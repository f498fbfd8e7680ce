//! Choosing the phrases that are worth a definition or a loop.
//!
//! What a definition saves depends on how often the larger phrases use it, and on what the smaller
//! phrases within it cost. So two passes alternate a few times: one works out sizes, from small
//! phrases to large, and the other makes choices, from large to small.

use std::cmp::Reverse;
use std::iter::repeat_n;

use super::phrases::{Id, Phrase, Phrases};

const ROUNDS: usize = 5;

/// About how many bytes each part of a program takes in a language.
pub struct Costs<'a> {
    pub code: &'a dyn Fn(u32) -> usize,
    /// A call of the definition with this rank.
    pub call: &'a dyn Fn(usize) -> usize,
    /// What a definition adds to a body of this size.
    pub definition: &'a dyn Fn(usize) -> usize,
    /// What a loop with this count adds to a body of this size.
    pub looping: &'a dyn Fn(usize, usize) -> usize,
    pub max_definitions: usize,
}

#[derive(Debug)]
pub enum Item {
    Codes(Vec<u32>),
    /// The definition with this rank.
    Call(usize),
    Loop {
        body: Vec<Item>,
        count: u32,
    },
}

/// A program in no language yet. Its items are in the order of the text.
#[derive(Debug)]
pub struct Plan {
    /// By rank: the one that is called most comes first.
    pub definitions: Vec<Vec<Item>>,
    pub main: Vec<Item>,
}

impl Plan {
    /// The plan with no definition and no loop.
    pub fn literal(codes: &[u32]) -> Self {
        Self { definitions: Vec::new(), main: vec![Item::Codes(codes.into())] }
    }

    pub fn cheap(phrases: &Phrases, costs: &Costs<'_>) -> Self {
        let choices = vec![Choice::default(); phrases.all.len()];
        let mut planner = Planner { phrases, costs, choices, ranking: Vec::new() };
        for _ in 0..ROUNDS {
            planner.measure();
            planner.choose();
            planner.rank();
        }
        planner.measure();
        let body = |&(_, id): &(usize, Id)| planner.items(&[id], Some(id));
        let definitions = planner.ranking.iter().map(body).collect();
        Self { definitions, main: planner.items(&phrases.text, None) }
    }
}

/// What is decided about one phrase.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// Its bytes where it is written out.
    size: usize,
    is_loop: bool,
    /// The places in the program that hold it or call it.
    uses: usize,
    /// What a definition would save.
    saving: usize,
    /// If it has a definition, the rank of that.
    rank: Option<usize>,
}

struct Planner<'a> {
    phrases: &'a Phrases,
    costs: &'a Costs<'a>,
    choices: Vec<Choice>,
    /// The phrases that have a definition, by rank. Each comes with its number of uses.
    ranking: Vec<(usize, Id)>,
}

impl Planner<'_> {
    /// The bytes of one use.
    fn cost(&self, id: Id) -> usize {
        let Choice { size, rank, .. } = self.choices[id as usize];
        rank.map_or(size, self.costs.call)
    }

    fn measure(&mut self) {
        for (id, &phrase) in self.phrases.all.iter().enumerate() {
            self.choices[id].size = match phrase {
                Phrase::Code(code) => (self.costs.code)(code),
                Phrase::Pair(left, right) => self.cost(left) + self.cost(right),
                Phrase::Run { body, count } => {
                    let once = self.cost(body);
                    let looped = once + (self.costs.looping)(count as usize, once);
                    let unrolled = once * count as usize;
                    self.choices[id].is_loop = looped < unrolled;
                    looped.min(unrolled)
                }
            };
        }
    }

    fn choose(&mut self) {
        let mut uses = vec![0; self.choices.len()];
        self.phrases.text.iter().for_each(|&id| uses[id as usize] += 1);
        for (id, &phrase) in self.phrases.all.iter().enumerate().rev() {
            let choice = &mut self.choices[id];
            choice.uses = uses[id];
            let likely_rank = self.ranking.partition_point(|&(others, _)| others > choice.uses);
            let calls = choice.uses * (self.costs.call)(likely_rank);
            let definition = choice.size + (self.costs.definition)(choice.size);
            choice.saving = (choice.uses * choice.size).saturating_sub(definition + calls);

            let copies = if choice.saving > 0 { 1 } else { choice.uses };
            match phrase {
                Phrase::Code(_) => {}
                Phrase::Pair(left, right) => {
                    uses[left as usize] += copies;
                    uses[right as usize] += copies;
                }
                Phrase::Run { body, .. } if choice.is_loop => uses[body as usize] += copies,
                Phrase::Run { body, count } => uses[body as usize] += copies * count as usize,
            }
        }
    }

    /// The phrases that save most get a definition, and of those the most used get the shortest names.
    fn rank(&mut self) {
        let savings = self.choices.iter().map(|choice| choice.saving).zip(0..);
        let mut best: Vec<(usize, Id)> = savings.filter(|&(saving, _)| saving > 0).collect();
        best.sort_unstable_by_key(|&entry| Reverse(entry));
        best.truncate(self.costs.max_definitions);
        self.ranking =
            best.into_iter().map(|(_, id)| (self.choices[id as usize].uses, id)).collect();
        self.ranking.sort_unstable_by_key(|&entry| Reverse(entry));
        self.choices.iter_mut().for_each(|choice| choice.rank = None);
        for (rank, &(_, id)) in self.ranking.iter().enumerate() {
            self.choices[id as usize].rank = Some(rank);
        }
    }

    /// The items that write `ids`. A phrase that has a definition becomes a call, except for `own`,
    /// whose body is being written.
    ///
    /// This recurses for each loop. A loop writes at least twice the text of its body, so loops
    /// nest only a few deep.
    fn items(&self, ids: &[Id], own: Option<Id>) -> Vec<Item> {
        let mut items = Vec::new();
        let mut waiting: Vec<_> = ids.iter().rev().copied().collect();
        while let Some(id) = waiting.pop() {
            let choice = self.choices[id as usize];
            if let Some(rank) = choice.rank.filter(|_| own != Some(id)) {
                items.push(Item::Call(rank));
                continue;
            }
            match self.phrases.all[id as usize] {
                Phrase::Code(code) => match items.last_mut() {
                    Some(Item::Codes(codes)) => codes.push(code),
                    _ => items.push(Item::Codes(vec![code])),
                },
                Phrase::Pair(left, right) => waiting.extend([right, left]),
                Phrase::Run { body, count } if choice.is_loop => {
                    items.push(Item::Loop { body: self.items(&[body], None), count });
                }
                Phrase::Run { body, count } => waiting.extend(repeat_n(body, count as usize)),
            }
        }
        items
    }
}

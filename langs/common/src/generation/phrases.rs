//! Finding what repeats in a text, by the method known as Re-Pair.
//!
//! The most frequent pair of neighbours becomes a phrase, which takes its place everywhere, until no pair
//! is there twice. Equal neighbours become a run. So `la la la ` goes by `A A A ` and `BBB` to `C`,
//! where A is the pair `la`, B is the pair of A and a space, and C is a run of three B.

use std::collections::{BinaryHeap, HashMap};

/// An index among the phrases. The parts of a phrase come before it.
pub type Id = u32;
/// An index in the text as it was given.
type Position = u32;

/// No position, or no phrase.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phrase {
    Code(u32),
    Pair(Id, Id),
    Run { body: Id, count: u32 },
}

/// A text as a sequence of phrases.
#[derive(Debug)]
pub struct Phrases {
    pub(super) all: Vec<Phrase>,
    pub(super) text: Vec<Id>,
}

impl Phrases {
    pub fn of(codes: &[u32]) -> Self {
        let mut search = Search::default();
        let end = codes.len() as Position;
        for (at, &code) in (0..end).zip(codes) {
            let phrase = search.id_of(Phrase::Code(code));
            let previous = at.checked_sub(1).unwrap_or(NONE);
            let next = if at + 1 == end { NONE } else { at + 1 };
            search.links.push(Link { phrase, previous, next });
        }
        search.enqueue_pairs_at((0..end).collect());
        while let Some(pair) = search.queue.pop() {
            search.consider(pair);
        }
        let text = search.links.iter().map(|link| link.phrase).filter(|&id| id != NONE).collect();
        Self { all: search.all, text }
    }
}

/// The text is a linked list, in which a phrase stands where its first code did.
#[derive(Clone, Copy)]
struct Link {
    phrase: Id,
    previous: Position,
    next: Position,
}

/// Two neighbours, and where they were when they were last counted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    count: usize,
    ids: [Id; 2],
    positions: Vec<Position>,
}

#[derive(Default)]
struct Search {
    all: Vec<Phrase>,
    ids: HashMap<Phrase, Id>,
    links: Vec<Link>,
    queue: BinaryHeap<Pair>,
}

impl Search {
    fn id_of(&mut self, phrase: Phrase) -> Id {
        *self.ids.entry(phrase).or_insert_with(|| {
            self.all.push(phrase);
            self.all.len() as Id - 1
        })
    }

    fn pair_at(&self, at: Position) -> Option<[Id; 2]> {
        let left = self.links.get(at as usize)?;
        Some([left.phrase, self.links.get(left.next as usize)?.phrase])
    }

    fn enqueue(&mut self, ids: [Id; 2], positions: Vec<Position>) {
        if positions.len() > 1 {
            self.queue.push(Pair { count: positions.len(), ids, positions });
        }
    }

    /// Queues the pairs that start at `positions`. A pair is queued with all its positions at once.
    /// That is possible because a new pair always holds a phrase that has just been made.
    fn enqueue_pairs_at(&mut self, positions: Vec<Position>) {
        let mut found: HashMap<[Id; 2], Vec<Position>> = HashMap::new();
        for at in positions {
            if let Some(ids) = self.pair_at(at) {
                found.entry(ids).or_default().push(at);
            }
        }
        // The map's order is random, but it does not affect the result: the queue has no ties.
        for (ids, positions) in found {
            self.enqueue(ids, positions);
        }
    }

    fn consider(&mut self, Pair { count, ids, mut positions }: Pair) {
        positions.retain(|&at| self.pair_at(at) == Some(ids));
        // Other phrases may have taken some of this pair's positions. If it has lost many, it goes
        // back into the queue. If it has lost only a few, it is used now, so that no pair is
        // counted again and again.
        if positions.len() * 16 < count * 15 {
            return self.enqueue(ids, positions);
        }
        let mut changed = Vec::new();
        for at in positions {
            // The pair may be gone from here, since joining a run also takes the positions after
            // it.
            if self.pair_at(at) == Some(ids) {
                self.join(at, ids);
                changed.extend([self.links[at as usize].previous, at]);
            }
        }
        changed.dedup();
        self.enqueue_pairs_at(changed);
    }

    fn join(&mut self, at: Position, ids @ [left, right]: [Id; 2]) {
        self.unlink_after(at);
        let mut count = 2;
        while left == right && self.pair_at(at) == Some(ids) {
            self.unlink_after(at);
            count += 1;
        }
        let phrase = if left == right {
            Phrase::Run { body: left, count }
        } else {
            Phrase::Pair(left, right)
        };
        self.links[at as usize].phrase = self.id_of(phrase);
    }

    fn unlink_after(&mut self, at: Position) {
        let gone = self.links[at as usize].next as usize;
        let next = self.links[gone].next;
        self.links[gone].phrase = NONE;
        self.links[at as usize].next = next;
        if let Some(link) = self.links.get_mut(next as usize) {
            link.previous = at;
        }
    }
}

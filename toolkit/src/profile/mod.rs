//! Where a run goes.
//!
//! The [`profiler`] counts steps by position, and keeps a [`call_graph`] with its folded [`stacks`].
//! It makes one [`Profile`] for each file, with the [`code`] that was expected to run. Everything that
//! is shown comes from those: the [`shades`], the [`arrows`] of a grid, the [`table`] of calls,
//! [`coverage`] with its [`functions`], and the [`picture`].

pub mod arrows;
mod call_graph;
mod code;
pub mod coverage;
pub mod functions;
pub mod picture;
pub mod profiler;
pub mod shades;
mod stacks;
pub mod table;

use std::borrow::Cow;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Definition, IsCode};

use crate::language::Language;
use crate::text::{counted_steps, grouped};

/// What a profile calls the program's top level.
const TOP_LEVEL_NAME: &str = "(main)";

/// What happened in one file, in one run or in several. All offsets are those of its text.
#[derive(Clone, Debug)]
pub struct Profile {
    pub source: Source,
    pub language: &'static Language,
    /// Each position that is code or has run, in order.
    pub positions: Vec<Position>,
    /// The definitions in this file that were called.
    pub callees: Vec<Callee>,
    /// Whether a run went further than its count. What was not seen to run may then have run after all.
    pub is_cut_short: bool,
    /// The offsets that a run has shown to be text or a comment. When runs are added up, these overrule
    /// [`IsCode::Presumably`].
    not_code: Vec<u32>,
    /// In the order of their names. That of a main codebox is empty.
    definitions: Vec<Definition>,
    /// In the order of where they come from, and then of where they go.
    moves: Vec<Move>,
}

/// A word, a cell or a character.
#[derive(Clone, Debug)]
pub struct Position {
    pub range: Range<usize>,
    /// How often it ran.
    pub hits: u64,
    /// The same, with the steps of the libraries that it called.
    pub steps: u64,
    /// Whether a run came to it. A step that fails is reached, but is no hit.
    pub is_reached: bool,
    is_code: IsCode,
    /// Whether it has called one of the callees.
    pub is_call: bool,
}

/// A word, a codebox or an operator, or the program's top level.
#[derive(Clone, Debug)]
pub struct Callee {
    pub name: String,
    /// The line on which it starts, if that is known.
    pub line: Option<usize>,
    /// The same as an offset.
    start: Option<usize>,
    pub calls: u64,
    /// The steps that it took itself.
    pub own_steps: u64,
    /// The steps that were taken while it was running. Recursion does not count a step twice.
    pub total_steps: u64,
}

/// How often the pointer went from one cell of a grid to another.
#[derive(Clone, Copy, Debug)]
struct Move {
    /// It is `None` where the pointer enters the grid.
    from: Option<usize>,
    to: usize,
    count: u64,
}

/// One line of a profile's source.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub number: usize,
    pub start: usize,
    pub text: &'a str,
    /// The positions that start on this line. The line end may be one of them.
    pub positions: &'a [Position],
    pub is_in_grid: bool,
}

impl Profile {
    pub fn steps(&self) -> u64 {
        self.positions.iter().map(|position| position.steps).sum()
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let (mut next, mut later) = (0, &self.positions[..]);
        (1..).zip(self.source.text().split_terminator('\n')).map(move |(number, text)| {
            let start = next;
            next += text.len() + 1;
            let positions;
            (positions, later) =
                later.split_at(later.iter().take_while(|it| it.range.start < next).count());
            Line { number, start, text, positions, is_in_grid: self.is_in_grid(start) }
        })
    }

    /// The profile to draw. If the count was cut short, it has only the positions that were reached, so
    /// that nothing is drawn as missed.
    pub fn for_drawing(&self) -> Cow<'_, Self> {
        let mut profile = Cow::Borrowed(self);
        if self.is_cut_short {
            profile.to_mut().positions.retain(|position| position.is_reached);
        }
        profile
    }

    /// Its definitions, if the language is two-dimensional.
    fn grids(&self) -> &[Definition] {
        if self.language.grid_editor().is_some() { &self.definitions } else { &[] }
    }

    /// Whether `offset` is in a grid, or on its border.
    fn is_in_grid(&self, offset: usize) -> bool {
        any_contains(self.grids(), |grid| &grid.whole, offset)
    }

    /// Adds the counts of another run, unless the file has changed in between.
    pub fn add(&mut self, other: Self) {
        if self.source.text() != other.source.text() {
            return;
        }
        merge(
            &mut self.positions,
            other.positions,
            |it| it.range.start,
            |sum, more| {
                sum.hits += more.hits;
                sum.steps += more.steps;
                sum.is_reached |= more.is_reached;
                sum.is_code = sum.is_code.max(more.is_code);
                sum.is_call |= more.is_call;
            },
        );
        merge(&mut self.not_code, other.not_code, |&offset| offset, |_, _| {});
        self.positions.retain(|it| {
            it.is_code != IsCode::Presumably
                || it.is_reached
                || self.not_code.binary_search(&(it.range.start as u32)).is_err()
        });
        self.is_cut_short |= other.is_cut_short;
        merge(
            &mut self.callees,
            other.callees,
            |it| (it.start, it.name.clone()),
            |sum, more| {
                sum.calls += more.calls;
                sum.own_steps += more.own_steps;
                sum.total_steps += more.total_steps;
            },
        );
        self.add_moves(other.moves);
    }

    fn add_moves(&mut self, moves: Vec<Move>) {
        merge(&mut self.moves, moves, |it| (it.from, it.to), |sum, more| sum.count += more.count);
    }
}

impl Line<'_> {
    pub fn steps(&self) -> u64 {
        self.positions.iter().map(|position| position.steps).sum()
    }

    /// The position that holds the byte at `offset`.
    pub fn position_at(&self, offset: usize) -> Option<&Position> {
        let index = self.positions.partition_point(|position| position.range.end <= offset);
        self.positions.get(index).filter(|position| position.range.contains(&offset))
    }
}

impl Position {
    /// Whether coverage expects it to run.
    pub fn is_code(&self) -> bool {
        self.is_code != IsCode::No
    }

    /// Whether it is code that no run came to.
    pub fn is_missed(&self) -> bool {
        self.is_code() && !self.is_reached
    }

    /// Its counts in a few words, for a tooltip.
    pub fn summary(&self) -> String {
        match self.steps {
            0 if self.is_reached => "the run failed here".into(),
            0 => "never ran".into(),
            steps if steps == self.hits => counted_steps(steps),
            steps => format!(
                "{} here, {} in libraries",
                counted_steps(self.hits),
                grouped(steps - self.hits)
            ),
        }
    }
}

/// Puts `more` among `items`, in the order of `key`. Items with the same key are added up.
fn merge<T, K: Ord>(items: &mut Vec<T>, more: Vec<T>, key: fn(&T) -> K, add: fn(&mut T, &T)) {
    items.extend(more);
    items.sort_by_key(key);
    items.dedup_by(|later, kept| {
        let is_same = key(later) == key(kept);
        if is_same {
            add(kept, later);
        }
        is_same
    });
}

/// Whether the range of one of `items`, which are in order, contains `offset`.
fn any_contains<T>(items: &[T], range_of: fn(&T) -> &Range<usize>, offset: usize) -> bool {
    let index = items.partition_point(|item| range_of(item).end <= offset);
    items.get(index).is_some_and(|item| range_of(item).contains(&offset))
}

//! What a language tells coverage: which parts of a source are code.
//!
//! The source alone does not always tell. A Mirth quote may be text, and a Merriment cell may be a
//! comment. So the language also gets to see what a run has [`Observed`].

use std::ops::Range;

use super::Definition;
use crate::Source;

/// Gives what a run has done with each of its sources.
pub type Observe<'a> = &'a dyn Fn(&Source) -> Observed<'a>;

/// What one run has done with one source. The default is for a source that has not run.
///
/// The slices are indexed by an offset in the source's text, and may end before the text does.
#[derive(Clone, Debug, Default)]
pub struct Observed<'a> {
    pub hits: &'a [u64],
    /// The offset of the step that failed, which is not among the hits.
    pub failed_at: Option<usize>,
    /// Whether the program has written, compared or taken apart what stands there.
    pub is_data: &'a [bool],
    /// In a two-dimensional language, each cell that the pointer left, and where it went. In order.
    pub moves: Vec<(usize, usize)>,
    /// Whether every run of the program does the same, since this one ended without reading.
    pub is_only_possible_run: bool,
}

/// The code in one source.
#[derive(Debug)]
pub struct Code {
    pub source: Source,
    /// The bytes of each thing that may be a step, in order.
    pub commands: Vec<(Range<usize>, IsCode)>,
    /// The definitions in the source, those that never take effect too, in any order.
    pub definitions: Vec<Definition>,
    /// Whether commands are words between white space. If not, each character is one.
    pub has_words: bool,
}

/// Whether coverage expects something to run. When runs are added up, `Yes` overrules `No`, and both
/// overrule `Presumably`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum IsCode {
    /// It could run, and this run has not shown it to be anything else.
    Presumably,
    No,
    Yes,
}

impl Observed<'_> {
    pub fn has_reached(&self, offset: usize) -> bool {
        self.hits.get(offset).is_some_and(|&hits| hits > 0) || self.failed_at == Some(offset)
    }

    pub fn is_data(&self, offset: usize) -> bool {
        self.is_data.get(offset) == Some(&true)
    }

    /// The cells to which the pointer went from the one at `offset`.
    pub fn moves_from(&self, offset: usize) -> impl Iterator<Item = usize> {
        let later = &self.moves[self.moves.partition_point(|&(from, _)| from < offset)..];
        later.iter().map_while(move |&(from, to)| (from == offset).then_some(to))
    }
}

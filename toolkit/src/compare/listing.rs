//! A source as a report shows it: with every character visible, and the roles that give it colours.

use std::ops::Range;

use esorun_common::engine::{Role, SemanticToken};

use crate::program::Program;
use crate::text::visible_block;

#[derive(Debug, Default)]
pub struct Listing {
    /// The source, with an escape for each hidden character other than a tab or a line end.
    pub text: String,
    /// Where each piece of `text` ends, and its role. Neighbouring pieces have different roles.
    ends: Vec<(usize, Option<Role>)>,
}

impl Listing {
    pub fn of(program: &Program) -> Self {
        let source = program.source().text();
        let mut listing = Self::default();
        let mut done = 0;
        for SemanticToken { range, role, .. } in program.describe().tokens {
            listing.add(&source[done..range.start], None);
            done = range.end;
            listing.add(&source[range], Some(role));
        }
        listing.add(&source[done..], None);
        listing
    }

    /// The same with four spaces for each tab, so that it can stand in a column of a terminal.
    #[must_use]
    pub fn without_tabs(&self) -> Self {
        let mut listing = Self::default();
        for (text, role) in self.pieces(0..self.text.len()) {
            listing.add(&text.replace('\t', "    "), role);
        }
        listing
    }

    fn add(&mut self, source: &str, role: Option<Role>) {
        if !source.is_empty() {
            self.text += &visible_block(source);
            self.ends.pop_if(|&mut (_, last)| last == role);
            self.ends.push((self.text.len(), role));
        }
    }

    /// The bytes `range` of the text, in pieces that each have one role or none.
    pub fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = (&str, Option<Role>)> {
        let first = self.ends.partition_point(|&(end, _)| end <= range.start);
        let mut start = range.start;
        self.ends[first..].iter().map_while(move |&(end, role)| {
            let piece = &self.text[start..end.min(range.end)];
            start += piece.len();
            (!piece.is_empty()).then_some((piece, role))
        })
    }
}

//! A source as a report shows it: every character visible, tabs as blanks, and with the roles that
//! give it colours.

use std::ops::Range;

use esorun_common::engine::{Role, SemanticToken};

use crate::program::Program;
use crate::text::visible_lines;

#[derive(Debug, Default)]
pub struct Listing {
    pub text: String,
    /// Where each piece of `text` ends, and its role. Neighbouring pieces have different roles.
    ends: Vec<(usize, Option<Role>)>,
}

impl Listing {
    pub fn of(program: &Program) -> Self {
        let source = program.source().text().trim_end_matches('\n');
        let mut listing = Self::default();
        let mut done = 0;
        for SemanticToken { range, role, .. } in program.describe().tokens {
            let [start, end] = [range.start, range.end].map(|offset| offset.min(source.len()));
            listing.add(&source[done..start], None);
            listing.add(&source[start..end], Some(role));
            done = end;
        }
        listing.add(&source[done..], None);
        listing
    }

    fn add(&mut self, source: &str, role: Option<Role>) {
        if !source.is_empty() {
            self.text += &visible_lines(&source.replace('\t', "    "));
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

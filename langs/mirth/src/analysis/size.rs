//! How much of a source is neither comment nor layout.

use esorun_common::Source;

use super::code::Tally;
use super::{Analysis, Contents, Letters, Purpose};
use crate::Options;
use crate::lexer::Token;

/// Which characters of a quote count, or of the top level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counted {
    /// It is a comment.
    Nothing,
    /// It is code, or the digits of a shuffle.
    AllButWhiteSpace,
    /// It is a text or a list, in which a space is an element like any other.
    All,
}

/// The characters of `source`, without its comments and the white space in its code.
pub fn code_size(source: &Source, options: &Options) -> usize {
    let analysis = Analysis::of(source, options);
    let quotes = analysis.what_counts_in_quotes();
    let inside =
        |quote: Option<u32>| quote.map_or(Counted::AllButWhiteSpace, |it| quotes[it as usize]);
    let mut is_counted: Vec<_> =
        analysis.elements.iter().map(|it| inside(it.quote) != Counted::Nothing).collect();
    for (&quote, &counted) in analysis.quotes.iter().zip(&quotes) {
        if counted == Counted::Nothing {
            analysis.marks_of_comment(quote).for_each(|index| is_counted[index] = false);
        }
    }
    let mut size = is_counted.into_iter().filter(|&is_counted| is_counted).count();

    // Only white space lies between two elements.
    for (index, element) in analysis.elements.iter().enumerate().skip(1) {
        let holder = match analysis.quote_of(element) {
            Some(quote) if element.token == Token::Open => quote.parent,
            _ => element.quote,
        };
        if inside(holder) == Counted::All {
            let since_previous = analysis.offset(index - 1)..analysis.offset(index);
            size += source.text()[since_previous].chars().count() - 1;
        }
    }
    size
}

impl Analysis<'_> {
    fn what_counts_in_quotes(&self) -> Vec<Counted> {
        let mut all: Vec<Counted> = Vec::new();
        for (quote, is_code) in self.quotes.iter().zip(self.quotes_that_are_code()) {
            let outside = quote.parent.map_or(Counted::AllButWhiteSpace, |it| all[it as usize]);
            all.push(match quote.purpose {
                _ if outside != Counted::AllButWhiteSpace => outside,
                Purpose::Comment => Counted::Nothing,
                _ if is_code || quote.purpose == Purpose::Indices => Counted::AllButWhiteSpace,
                _ => Counted::All,
            });
        }
        all
    }

    /// A quote that is left on the stack may be code or text. It is taken for code if the program
    /// runs such quotes at all, and this one has no more plain letters than operators. A lone operator
    /// does not count, since `[+]` is the usual way to write that character.
    fn quotes_that_are_code(&self) -> impl Iterator<Item = bool> {
        let runs_values = self.computed().runs_value.is_some();
        let defined: Letters = self.defined_letters().collect();
        self.quotes.iter().zip(self.tallies()).map(move |(quote, Tally { operators, letters })| {
            let is_lone_character = quote.close == Some(quote.open + 2)
                && self.character(quote.open + 1).is_some_and(|it| !defined.contains(it));
            let looks_like_code = !is_lone_character && operators >= letters.max(1);
            match (quote.contents, quote.purpose) {
                (Contents::Code, _) => true,
                (Contents::Unknown, Purpose::Code | Purpose::Body(_)) => runs_values,
                (Contents::Unknown, Purpose::Value) => runs_values && looks_like_code,
                _ => false,
            }
        })
    }
}

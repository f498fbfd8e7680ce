//! Splitting source into tokens, each of which is one character.
//!
//! Only brackets are syntax. What any other character does is decided when it runs, because a quote
//! may be used as text, and text may be run. That is the job of [`Action`](crate::operator::Action).

use esorun_common::Source;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    /// White space is not skipped: it is an element of its quote, and a step when it runs.
    #[regex(r"\s", character)]
    Blank(char),
    #[regex(r"[^\[\]\s]", character)]
    Character(char),
}

#[inline(always)]
fn character(lexer: &mut Lexer<'_, Token>) -> Option<char> {
    lexer.slice().chars().next()
}

/// The offset of each token of a program, and the token. The `#!` line is skipped.
pub fn tokens(source: &Source) -> impl Iterator<Item = (usize, Token)> {
    let mut lexer = Token::lexer(source.text());
    lexer.bump(source.start());
    // Every character fits some pattern, so there are no errors.
    lexer.spanned().map_while(|(token, range)| Some((range.start, token.ok()?)))
}

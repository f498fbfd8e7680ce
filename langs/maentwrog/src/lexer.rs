//! Splitting source into words, and telling what kind each one is.
//!
//! The run, `check` and the editors all take their words from here.

use esorun_common::{Source, Span};
use logos::{Filter, Logos};

/// What a word is. The patterns are the manual's rules for reading a word.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Mode)]
#[logos(skip r"[\t-\r ]+")]
pub enum Token<'a> {
    /// It holds the whole word, though only the digits at the start count. See [`number_in`].
    #[regex(r"-?[0-9]\S*", whole_word)]
    Number(&'a str),

    // Each of the five prefixes holds the name that follows it, which may be empty.
    #[regex(r"=\S*", after_prefix)]
    Assign(&'a str),
    #[regex(r"\*[a-zA-Z]\S*", after_prefix)]
    Declare(&'a str),
    #[regex(r"@\S*", after_prefix)]
    If(&'a str),
    #[regex(r"\$\S*", after_prefix)]
    Repeat(&'a str),
    #[regex(r"\[\S*", after_prefix)]
    While(&'a str),

    /// Any other word. `:`, `;` and `rem` are names too, of predefined words.
    #[regex(r"\S+", whole_word, priority = 1)]
    #[regex(r"[\s--[\t-\r ]]", non_ascii_white_space)]
    Name(&'a str),
}

/// A word of the source.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub token: Token<'a>,
    pub text: &'a str,
    pub span: Span,
}

/// The words of a text, in order.
pub struct Lexer<'a> {
    tokens: logos::Lexer<'a, Token<'a>>,
    /// What is added to an offset in the text to give the start of a span.
    base: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The 1993 interpreter knows only ASCII's white space. To it, a no-break space is part of a word.
    classic: bool,
}

impl<'a> Lexer<'a> {
    /// Reads `text` from the offset `start`. The spans count from `base`.
    pub fn new(text: &'a str, base: usize, start: usize, classic: bool) -> Self {
        let mut tokens = Token::lexer_with_extras(text, Mode { classic });
        tokens.bump(start);
        Self { tokens, base }
    }

    /// Reads all of a program, but not its `#!` line.
    pub fn of_program(source: &'a Source, base: usize, classic: bool) -> Self {
        Self::new(source.text(), base, source.start(), classic)
    }

    /// The offset in the text of the first byte that has not been read.
    pub fn offset(&self) -> usize {
        self.tokens.span().end
    }

    pub fn is_classic(&self) -> bool {
        self.tokens.extras.classic
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        // Every character fits some pattern, so there are no errors.
        let token = self.tokens.next()?.ok()?;
        let text = self.tokens.slice();
        Some(Word {
            token,
            text,
            span: Span::new(self.base + self.tokens.span().start, text.len()),
        })
    }
}

impl<'a> Token<'a> {
    /// How `word` would be read if it stood by itself.
    pub fn of(word: &'a str) -> Self {
        // Classic mode is used because it splits at fewer characters. So it keeps a word of either
        // mode in one piece.
        Lexer::new(word, 0, 0, true).next().map_or(Self::Name(word), |word| word.token)
    }

    /// The word that a prefix runs.
    pub fn target(self) -> Option<&'a str> {
        match self {
            Self::If(name) | Self::Repeat(name) | Self::While(name) => Some(name),
            _ => None,
        }
    }
}

/// The value of a [`Token::Number`].
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Exact(i64),
    /// The number does not fit 64 bits, and this is the nearest one that does.
    Saturated(i64),
}

/// The number at the start of `word`. The 1993 interpreter cuts it to 32 bits, and never warns.
pub fn number_in(word: &str, classic: bool) -> Number {
    let end = 1 + word.bytes().skip(1).take_while(u8::is_ascii_digit).count();
    let nearest = if word.starts_with('-') { i64::MIN } else { i64::MAX };
    match word[..end].parse::<i64>() {
        parsed if classic => Number::Exact((parsed.unwrap_or(nearest) as i32).into()),
        Ok(number) => Number::Exact(number),
        Err(_) => Number::Saturated(nearest),
    }
}

type Tokens<'a> = logos::Lexer<'a, Token<'a>>;

/// The patterns stop at any white space. In classic mode, the word goes on up to ASCII's.
fn whole_word<'a>(tokens: &mut Tokens<'a>) -> &'a str {
    if tokens.extras.classic {
        let rest = tokens.remainder();
        tokens.bump(rest.find(|c| matches!(c, '\t'..='\r' | ' ')).unwrap_or(rest.len()));
    }
    tokens.slice()
}

fn after_prefix<'a>(tokens: &mut Tokens<'a>) -> &'a str {
    &whole_word(tokens)[1..]
}

/// It starts a name in classic mode, and otherwise only separates words.
fn non_ascii_white_space<'a>(tokens: &mut Tokens<'a>) -> Filter<&'a str> {
    if tokens.extras.classic { Filter::Emit(whole_word(tokens)) } else { Filter::Skip }
}

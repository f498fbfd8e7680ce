//! What a word is, by the first rule that fits.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word<'a> {
    Number(i64),
    /// A number beyond 64 bits, as the nearest one within them.
    Saturated(i64),
    Assign(&'a str),
    Declare(&'a str),
    If(&'a str),
    Repeat(&'a str),
    While(&'a str),
    Name(&'a str),
}

impl<'a> Word<'a> {
    pub fn classify(text: &'a str, classic: bool) -> Self {
        match text.as_bytes() {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => Self::number(text, classic),
            [b'=', ..] => Self::Assign(&text[1..]),
            [b'*', letter, ..] if letter.is_ascii_alphabetic() => Self::Declare(&text[1..]),
            [b'@', ..] => Self::If(&text[1..]),
            [b'$', ..] => Self::Repeat(&text[1..]),
            [b'[', ..] => Self::While(&text[1..]),
            _ => Self::Name(text),
        }
    }

    /// The word that a prefix runs.
    pub fn target(self) -> Option<&'a str> {
        match self {
            Self::If(name) | Self::Repeat(name) | Self::While(name) => Some(name),
            _ => None,
        }
    }

    fn number(text: &str, classic: bool) -> Self {
        let end = 1 + text.bytes().skip(1).take_while(u8::is_ascii_digit).count();
        let nearest = if text.starts_with('-') { i64::MIN } else { i64::MAX };
        match text[..end].parse::<i64>() {
            parsed if classic => Self::Number((parsed.unwrap_or(nearest) as i32).into()),
            Ok(number) => Self::Number(number),
            Err(_) => Self::Saturated(nearest),
        }
    }
}

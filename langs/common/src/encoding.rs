//! From the bytes of a file to text, and back.

use yore::code_pages::CP1252;

use crate::Diagnostic;
use crate::engine::Fault;

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";
const SAVE_AS_UTF_8: &str = "save the program as UTF-8 text";

/// How a file's text was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8 with no byte-order mark.
    Utf8,
    /// UTF-8 after a byte-order mark.
    Utf8Marked,
    /// Little-endian UTF-16 after a byte-order mark.
    Utf16Le,
    /// Big-endian UTF-16 after a byte-order mark.
    Utf16Be,
    /// The fallback for everything else.
    Windows1252,
}

impl Encoding {
    /// Finds the encoding of `bytes` and decodes them. The mark is dropped; line ends stay as they are.
    pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Self), Box<Diagnostic>> {
        let mut encoding = Self::Utf8;
        match bytes.as_slice() {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(unreadable("this file is UTF-32"));
            }
            [0xFF, 0xFE, rest @ ..] => {
                return Ok((utf_16(rest, u16::from_le_bytes)?, Self::Utf16Le));
            }
            [0xFE, 0xFF, rest @ ..] => {
                return Ok((utf_16(rest, u16::from_be_bytes)?, Self::Utf16Be));
            }
            marked if marked.starts_with(UTF_8_MARK) => {
                bytes.drain(..UTF_8_MARK.len());
                encoding = Self::Utf8Marked;
            }
            _ => {}
        }
        // A few NULs are not enough to refuse a file: one is a legal count for Merthese's `y`.
        let nuls = memchr::memchr_iter(0, &bytes).count();
        if nuls > 0 && looks_like_utf_16(&bytes) {
            return Err(unreadable("this file looks like UTF-16 with no byte-order mark"));
        }
        let mostly_nuls = nuls >= 16 && nuls * 2 > bytes.len();
        match String::from_utf8(bytes) {
            Ok(text) if !mostly_nuls => Ok((text, encoding)),
            Err(error) if nuls == 0 => {
                Ok((CP1252.decode(error.as_bytes()).into_owned(), Self::Windows1252))
            }
            _ => Err(unreadable("this is a binary file, not program text")),
        }
    }

    /// The bytes that [`decode`](Self::decode) reads back as `text`, mark included.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8Marked => [UTF_8_MARK, text.as_bytes()].concat(),
            Self::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => windows_1252(text),
        }
    }
}

fn unreadable(cause: &str) -> Fault {
    Diagnostic::error(cause).hint(SAVE_AS_UTF_8)
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| unreadable("this file has a UTF-16 byte-order mark but is not valid UTF-16"))
}

/// A character that the encoding lacks is written by its number, as in HTML.
fn windows_1252(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match CP1252.encode_char(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(format!("&#{};", u32::from(character)).bytes()),
        }
    }
    bytes
}

/// Guesses whether a file with no byte-order mark is UTF-16. Programs are mostly ASCII, and in
/// UTF-16 an ASCII character has one zero byte, always on the same side.
fn looks_like_utf_16(bytes: &[u8]) -> bool {
    let (units, rest) = bytes.as_chunks::<2>();
    let mostly_zero = |half: usize| {
        let ascii = units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0);
        ascii.count() * 3 > units.len() * 2
    };
    rest.is_empty() && (mostly_zero(0) || mostly_zero(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_has_a_character_in_windows_1252() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = Encoding::decode(bytes.clone()).unwrap();
        assert!(
            text.contains("\x7F€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ\u{A0}¡")
        );
        assert_eq!(encoding.encode(&text), bytes);
        assert_eq!(encoding.encode("é↊"), b"\xE9&#8586;");
    }

    #[test]
    fn utf_16_must_be_whole() {
        assert_eq!(Encoding::decode(b"\xFE\xFF\xD8\x3D\xDE\x00".into()).unwrap().0, "😀");
        for broken in [&b"\xFF\xFEa\0b"[..], b"\xFF\xFE\x3D\xD8a\0"] {
            assert!(Encoding::decode(broken.into()).is_err());
        }
    }
}

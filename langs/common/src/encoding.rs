//! From the bytes of a file to text, and back.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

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
            [0xFF, 0xFE, rest @ ..] => return Ok((utf_16(UTF_16LE, rest)?, Self::Utf16Le)),
            [0xFE, 0xFF, rest @ ..] => return Ok((utf_16(UTF_16BE, rest)?, Self::Utf16Be)),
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
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                Ok((text.into_owned(), Self::Windows1252))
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
            Self::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

fn unreadable(cause: &str) -> Fault {
    Diagnostic::error(cause).hint(SAVE_AS_UTF_8)
}

fn utf_16(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, Fault> {
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(Into::into)
        .ok_or_else(|| unreadable("this file has a UTF-16 byte-order mark but is not valid UTF-16"))
}

/// Programs are mostly ASCII, so in UTF-16 the same half of most units is zero.
fn looks_like_utf_16(bytes: &[u8]) -> bool {
    let (units, rest) = bytes.as_chunks::<2>();
    let mostly_zero = |half: usize| {
        let ascii = units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0);
        ascii.count() * 3 > units.len() * 2
    };
    rest.is_empty() && (mostly_zero(0) || mostly_zero(1))
}

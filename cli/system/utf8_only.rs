//! Output for a Windows console, which refuses bytes that are not UTF-8.

use std::char::REPLACEMENT_CHARACTER;

/// Turns a stream of bytes into text, with a `�` for whatever is not UTF-8.
#[derive(Debug, Default)]
pub struct Utf8Only {
    /// The start of a character whose other bytes may still come.
    unfinished: Vec<u8>,
}

impl Utf8Only {
    pub fn push(&mut self, bytes: &[u8]) -> String {
        let mut bytes = [&self.unfinished, bytes].concat();
        let last = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let may_go_on = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        let whole = bytes.len() - if may_go_on { last.len() } else { 0 };
        self.unfinished = bytes.split_off(whole);
        String::from_utf8_lossy(&bytes).into()
    }

    /// What stands for a character that was never finished.
    pub fn finish(&mut self) -> Option<char> {
        (!std::mem::take(&mut self.unfinished).is_empty()).then_some(REPLACEMENT_CHARACTER)
    }
}

#[cfg(test)]
mod tests {
    use super::Utf8Only;

    #[test]
    fn the_text_is_the_same_wherever_the_bytes_are_cut() {
        let bytes = b"a\xC8\n\xC3\xA9\xFF\xF0\x9F\x99\x82\xE2\x82b\xE2\x82";
        for size in 1..=bytes.len() {
            let mut stream = Utf8Only::default();
            let mut text: String = bytes.chunks(size).map(|chunk| stream.push(chunk)).collect();
            text.extend(stream.finish());
            assert_eq!(text, "a�\né�🙂�b�");
        }
    }
}

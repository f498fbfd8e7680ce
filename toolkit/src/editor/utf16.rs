//! Between byte offsets and the UTF-16 units that editors count.

/// An index of one text, which converts in either direction without reading the text again.
#[derive(Clone, Debug)]
pub struct Utf16 {
    /// The characters beyond ASCII. Between them, one byte is one unit.
    wide: Vec<WideCharacter>,
    /// The bytes of the text.
    length: usize,
}

#[derive(Clone, Copy, Debug)]
struct WideCharacter {
    character: char,
    /// Where it starts, in bytes and in units.
    offset: usize,
    units: usize,
}

impl Utf16 {
    pub fn of(text: &str) -> Self {
        let mut wide = Vec::new();
        let mut units = 0;
        for (offset, character) in text.char_indices() {
            if !character.is_ascii() {
                wide.push(WideCharacter { character, offset, units });
            }
            units += character.len_utf16();
        }
        Self { wide, length: text.len() }
    }

    /// The units of the text up to `offset`. An offset inside a character counts as the end of that
    /// character, and one past the text as the end of the text.
    pub fn units_before(&self, offset: usize) -> usize {
        let offset = offset.min(self.length);
        let earlier = &self.wide[..self.wide.partition_point(|wide| wide.offset < offset)];
        let Some(last) = earlier.last() else { return offset };
        let ascii = offset.saturating_sub(last.offset + last.character.len_utf8());
        last.units + last.character.len_utf16() + ascii
    }

    /// The offset after so many `units`. Half a surrogate pair gives the start of its character, and
    /// too many units give the end of the text.
    pub fn offset_after(&self, units: usize) -> usize {
        let earlier = &self.wide[..self.wide.partition_point(|wide| wide.units <= units)];
        let Some(last) = earlier.last() else { return units.min(self.length) };
        match units.checked_sub(last.units + last.character.len_utf16()) {
            Some(ascii) => {
                (last.offset + last.character.len_utf8()).saturating_add(ascii).min(self.length)
            }
            None => last.offset,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_and_count_lands_on_a_whole_character() {
        let index = Utf16::of("aé😀b");
        let units: Vec<_> = (0..10).map(|offset| index.units_before(offset)).collect();
        assert_eq!(units, [0, 1, 2, 2, 4, 4, 4, 4, 5, 5]);
        let offsets: Vec<_> = (0..7).map(|units| index.offset_after(units)).collect();
        assert_eq!(offsets, [0, 1, 3, 3, 7, 8, 8]);
        assert_eq!(index.offset_after(usize::MAX), 8);
    }
}

//! Between byte offsets and the UTF-16 units that editors count.

#[derive(Clone, Debug)]
pub struct Utf16 {
    /// After each character that is not ASCII: the offset, and the units up to it.
    marks: Vec<(usize, usize)>,
}

impl Utf16 {
    pub fn of(text: &str) -> Self {
        let mut marks = vec![(0, 0)];
        let mut units = 0;
        for (offset, character) in text.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                marks.push((offset + character.len_utf8(), units));
            }
        }
        Self { marks }
    }

    /// `offset` is at the start of a character, or at the end of the text.
    pub fn units_before(&self, offset: usize) -> usize {
        let (mark, units) = self.marks[self.marks.partition_point(|mark| mark.0 <= offset) - 1];
        units + offset - mark
    }

    /// Half a surrogate pair gives an offset inside its character, and too many units one past the text.
    pub fn offset_after(&self, units: usize) -> usize {
        let (offset, mark) = self.marks[self.marks.partition_point(|mark| mark.1 <= units) - 1];
        offset + units - mark
    }
}

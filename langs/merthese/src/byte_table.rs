//! What each byte of source does with the modules that are loaded, found without a search.

use crate::operator::Op;

/// In UTF-8, a character beyond ASCII starts with this byte or a higher one.
const FIRST_LEADING_BYTE: usize = 0xC0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    /// No operator starts with it.
    Ignored,
    /// An ASCII operator with one meaning.
    Only(Op),
    /// An operator with several meanings, or the start of a character beyond ASCII.
    Other,
}

#[derive(Clone, Debug)]
pub struct ByteTable([Byte; 256]);

impl ByteTable {
    /// The table for when no module is loaded.
    pub fn new() -> Self {
        let mut bytes = [Byte::Ignored; 256];
        bytes[FIRST_LEADING_BYTE..].fill(Byte::Other);
        Self(bytes)
    }

    #[inline(always)]
    pub fn get(&self, byte: u8) -> Byte {
        self.0[usize::from(byte)]
    }

    /// Records that `character` now runs one of `picks`, and then all of `chain`.
    pub fn set(&mut self, character: char, picks: &[Op], chain: &[Op]) {
        if character.is_ascii() {
            self.0[character as usize] = match (picks, chain) {
                ([], []) => Byte::Ignored,
                (&[only], []) => Byte::Only(only),
                _ => Byte::Other,
            };
        }
    }
}

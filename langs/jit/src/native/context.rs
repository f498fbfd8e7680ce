//! What native code is handed, and the functions that it calls.

use esorun_common::engine::{decode_character, encode_character};

use crate::shape::REGISTERS;

/// The bytes that one character or number can take.
pub const LONGEST_WRITE: usize = 20;

#[repr(C)]
pub struct Context {
    /// The steps that may still be taken.
    pub fuel: i64,
    /// For each stack: just past its top in memory, its lowest usable cell, and the highest top that
    /// leaves the region's margin free.
    pub tops: [*mut i64; 3],
    pub floors: [*mut i64; 3],
    pub ceilings: [*mut i64; 3],
    /// In the order of [`Area`](crate::Area). The marks, if used, are as many as the heap's cells.
    pub areas: [*mut u8; 3],
    pub lengths: [usize; 2],
    pub input: *const u8,
    pub input_end: *const u8,
    pub output: *mut u8,
    /// While `output` is below this, the longest write fits.
    pub output_end: *mut u8,
    /// On leaving, the parameters of the block that was not run.
    pub held: [i64; 3 * REGISTERS],
}

/// The character at `input` times 8 plus its length, or 0 if it takes more bytes to tell.
///
/// # Safety
///
/// `input..end` must be readable.
pub unsafe extern "C" fn decode(input: *const u8, end: *const u8) -> i64 {
    // SAFETY: the caller vouches for the range.
    let bytes = unsafe { std::slice::from_raw_parts(input, end.offset_from_unsigned(input)) };
    decode_character(bytes).map_or(0, |(code, length)| code << 3 | length as i64)
}

/// Writes a character and returns its length, or 0 if `code` is none.
///
/// # Safety
///
/// [`LONGEST_WRITE`] bytes at `output` must be writable.
pub unsafe extern "C" fn encode(output: *mut u8, code: i64) -> i64 {
    let mut buffer = [0; 4];
    let length = encode_character(code, &mut buffer).map_or(0, <[u8]>::len);
    // SAFETY: the caller vouches for the room, and bytes need no alignment.
    unsafe { output.cast::<[u8; 4]>().write(buffer) };
    length as i64
}

/// Writes a number in decimal, and returns its length.
///
/// # Safety
///
/// [`LONGEST_WRITE`] bytes at `output` must be writable.
pub unsafe extern "C" fn format(output: *mut u8, number: i64) -> i64 {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    // SAFETY: the caller vouches for the room, and a sign and 19 digits fit in it.
    unsafe { output.copy_from_nonoverlapping(digits.as_ptr(), digits.len()) };
    digits.len() as i64
}

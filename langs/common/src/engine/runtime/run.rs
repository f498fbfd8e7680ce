//! One run of a machine: its budget, and its characters in and out.
//!
//! The host grants a **budget**, and an ordinary step spends one unit of it. A slow step, such as
//! reversing a quote of 1,000 elements, is also [charged](Run::charge) for its **work**, which is
//! the number of ordinary steps that would take as long. It still counts as one step, but the run
//! pauses that much sooner. So the host gets control back at a steady rate.

use crate::engine::Fault;
use crate::io::Note;
use crate::{Diagnostic, Io, Limit};

/// A run pauses once this much output is waiting.
const OUTPUT_BATCH: usize = 64 << 10;
/// How many ordinary steps take as long as one notice.
const NOTICE_WORK: usize = 1000;
/// An input byte that is not UTF-8 reads as this plus the byte.
pub const RAW_BYTE_BASE: i64 = 0xDC00;

/// The answer to a read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    Character(i64),
    End,
    /// The host must give more input, or close it.
    Wait,
}

/// The buffers that native code reads and writes by itself.
#[derive(Debug)]
pub struct Buffers<'a> {
    pub input: &'a [u8],
    pub read: &'a mut usize,
    pub output: &'a mut Vec<u8>,
    /// The length that `output` may reach.
    pub output_end: usize,
}

/// The budget and the buffers of a run in progress.
#[derive(Debug)]
pub struct Run<'a> {
    pub(crate) io: &'a mut Io,
    /// The steps that the stepper may take before it returns. It counts each one off here.
    pub left: u64,
    /// The part of the budget that [`within`](Self::within) is holding back. That makes the stepper
    /// return sooner, so that the compiler gets its turn.
    withheld: u64,
    /// The budget, less all that was charged for work. It is what [`steps`](Self::steps) counts
    /// from.
    granted: u64,
    /// Up to this length of output, a write needs neither to pause nor to fail.
    output_threshold: usize,
}

impl<'a> Run<'a> {
    pub(crate) fn new(io: &'a mut Io, budget: u64) -> Self {
        let output_threshold = io.allowance.min((io.output.len() + OUTPUT_BATCH) as u64) as usize;
        // Native code keeps the budget in a signed integer, so it must fit one.
        let budget = budget.min(1 << 62);
        Self { io, left: budget, withheld: 0, granted: budget, output_threshold }
    }

    /// The steps taken in this run.
    pub fn steps(&self) -> u64 {
        self.granted - self.left - self.withheld
    }

    /// Spends budget on a slow step. `work` is the number of ordinary steps that would take as
    /// long. One unit is always left, for the step in progress.
    #[inline]
    pub fn charge(&mut self, work: usize) {
        let from_left = self.left.saturating_sub(1).min(work as u64);
        let from_withheld = self.withheld.min(work as u64 - from_left);
        self.withheld -= from_withheld;
        self.left -= from_left;
        self.granted -= from_withheld + from_left;
    }

    /// Makes the step in progress the last of this run.
    pub fn stop(&mut self) {
        self.charge(usize::MAX);
    }

    /// Ends the run without completing the step in progress.
    pub fn abandon(&mut self) {
        self.granted = self.steps();
        self.left = 0;
        self.withheld = 0;
    }

    /// Calls `work` with at most `steps` of the budget. The rest is held back until it returns.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        self.withheld = self.left.saturating_sub(steps);
        self.left -= self.withheld;
        let result = work(self);
        self.left += std::mem::take(&mut self.withheld);
        result
    }

    /// Whether so much output is waiting that the host should take it.
    pub fn is_full(&self) -> bool {
        self.io.output.len() >= self.output_threshold
            && self.io.allowance > self.output_threshold as u64
    }

    #[inline(always)]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        if self.io.output.len() + bytes.len() >= self.output_threshold {
            return self.write_and_pause(bytes);
        }
        self.io.output.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    fn write_and_pause(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        let room = self.io.allowance - self.io.output.len() as u64;
        let fitting = room.min(bytes.len() as u64) as usize;
        self.io.output.extend_from_slice(&bytes[..fitting]);
        self.stop();
        if fitting < bytes.len() { Err(Diagnostic::limit(Limit::Output)) } else { Ok(()) }
    }

    pub fn write_number(&mut self, number: i64) -> Result<(), Fault> {
        self.write(itoa::Buffer::new().format(number).as_bytes())
    }

    #[inline(always)]
    pub fn write_character(&mut self, code: i64) -> Result<(), Fault> {
        if (0..0x80).contains(&code) {
            return self.write(&[code as u8]);
        }
        match encode_character(code, &mut [0; 4]) {
            Some(bytes) => self.write(bytes),
            None => Err(Self::not_a_character(code)),
        }
    }

    pub fn not_a_character(value: impl std::fmt::Display) -> Fault {
        Diagnostic::error(format!("cannot write {value}: it is not a Unicode character"))
    }

    #[inline]
    pub fn read_character(&mut self) -> Read {
        let (code, length) = match (decode_character(self.io.unread()), self.io.unread().first()) {
            (Some(decoded), _) => decoded,
            _ if !self.io.closed => return Read::Wait,
            (None, Some(&byte)) => (RAW_BYTE_BASE + i64::from(byte), 1),
            (None, None) => return Read::End,
        };
        self.io.read += length;
        Read::Character(code)
    }

    /// Sends a line to standard error.
    pub fn notice(&mut self, line: String) {
        self.charge(NOTICE_WORK);
        self.io.note(Note::Notice(line));
    }

    #[inline]
    pub fn buffers(&mut self) -> Buffers<'_> {
        let output_end = self.output_threshold;
        let Io { input, read, output, .. } = &mut *self.io;
        Buffers { input, read, output, output_end }
    }
}

/// The bytes that stand for `code`, if it is a character or a raw byte.
pub fn encode_character(code: i64, buffer: &mut [u8; 4]) -> Option<&[u8]> {
    if (RAW_BYTE_BASE + 0x80..=RAW_BYTE_BASE + 0xFF).contains(&code) {
        buffer[0] = code as u8;
        return Some(&buffer[..1]);
    }
    let character = char::from_u32(code.try_into().ok()?)?;
    Some(character.encode_utf8(buffer).as_bytes())
}

/// The first character of `bytes` and its length, unless it takes more bytes to tell.
#[inline]
pub fn decode_character(bytes: &[u8]) -> Option<(i64, usize)> {
    let first = *bytes.first()?;
    let length = match first {
        0..0x80 => return Some((first.into(), 1)),
        0x80..0xE0 => 2,
        0xE0..0xF0 => 3,
        0xF0.. => 4,
    };
    match std::str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => text.chars().next().map(|character| (character as i64, length)),
        Err(error) => error.error_len().map(|_| (RAW_BYTE_BASE + i64::from(first), 1)),
    }
}

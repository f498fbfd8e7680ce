//! A program's input and output, as buffers that the host fills and drains between runs.

use crate::Diagnostic;

/// Something that a program produced, for the host to show.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Bytes for standard output.
    Output(&'a [u8]),
    /// A warning.
    Warning(&'a Diagnostic),
    /// A line for standard error.
    Notice(&'a str),
}

#[derive(Clone, Debug)]
pub(crate) enum Note {
    Warning(Box<Diagnostic>),
    Notice(String),
}

/// The buffers between a machine and its host.
#[derive(Clone, Debug)]
pub struct Io {
    pub(crate) input: Vec<u8>,
    /// How much of `input` the program has consumed.
    pub(crate) read: usize,
    pub(crate) closed: bool,
    pub(crate) output: Vec<u8>,
    /// The length that `output` may reach: the output limit less all that was drained.
    pub(crate) allowance: u64,
    /// Warnings and notices, each with the length that `output` had when it was made. That keeps
    /// them in order with the output.
    notes: Vec<(usize, Note)>,
}

impl Default for Io {
    fn default() -> Self {
        Self::new(u64::MAX)
    }
}

impl Io {
    /// Empty buffers. The program may write `max_output` bytes in all.
    pub fn new(max_output: u64) -> Self {
        Self {
            input: Vec::new(),
            read: 0,
            closed: false,
            output: Vec::new(),
            allowance: max_output,
            notes: Vec::new(),
        }
    }

    /// Appends to the input.
    pub fn give(&mut self, bytes: &[u8]) {
        self.input.drain(..std::mem::take(&mut self.read));
        self.input.extend_from_slice(bytes);
    }

    /// Marks the end of the input.
    pub fn close(&mut self) {
        self.closed = true;
    }

    /// The input that was given and has not been read.
    pub fn unread(&self) -> &[u8] {
        &self.input[self.read..]
    }

    /// Hands everything produced since the last call to `show`, in order.
    pub fn drain(&mut self, mut show: impl FnMut(Event<'_>)) {
        let mut shown = 0;
        for (length, note) in self.notes.drain(..) {
            if length > shown {
                show(Event::Output(&self.output[shown..length]));
                shown = length;
            }
            show(match &note {
                Note::Warning(warning) => Event::Warning(warning),
                Note::Notice(line) => Event::Notice(line),
            });
        }
        if self.output.len() > shown {
            show(Event::Output(&self.output[shown..]));
        }
        self.allowance -= self.output.len() as u64;
        self.output.clear();
    }

    pub(crate) fn note(&mut self, note: Note) {
        self.notes.push((self.output.len(), note));
    }
}

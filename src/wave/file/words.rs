//! Splits a stream of text at white space, in a buffer of fixed size.

use std::io::{ErrorKind, Read};

use super::{Error, read_error};

/// Also the longest word: a vector of a million bits.
const BUFFER_BYTES: usize = 1 << 20;
/// Small enough to stay in the cache between the reading and the splitting.
const READ_BYTES: usize = 1 << 16;

pub(super) struct Words {
    input: Box<dyn Read>,
    buffer: Box<[u8]>,
    /// The current word is `start..cursor`, and what has been read ends at `filled`.
    start: usize,
    cursor: usize,
    filled: usize,
    line: u64,
    at_end: bool,
}

impl Words {
    pub(super) fn new(input: Box<dyn Read>) -> Words {
        let buffer = vec![0; BUFFER_BYTES].into();
        Words { input, buffer, start: 0, cursor: 0, filled: 0, line: 1, at_end: false }
    }

    /// Moves on to the next word, if there is one.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        loop {
            let text = &self.buffer[..self.filled];
            let mut at = self.cursor;
            while let Some(&byte @ ..=b' ') = text.get(at) {
                self.line += u64::from(byte == b'\n');
                at += 1;
            }
            self.start = at;
            while let Some(b'!'..) = text.get(at) {
                at += 1;
            }
            self.cursor = at;
            if at < self.filled || self.at_end {
                return Ok(self.start < at);
            }
            self.refill()?;
        }
    }

    #[inline]
    pub(super) fn word(&self) -> &[u8] {
        &self.buffer[self.start..self.cursor]
    }

    /// Whether nothing follows the current word, so that it may be part of a longer one.
    #[inline]
    pub(super) fn is_last(&self) -> bool {
        self.at_end && self.cursor == self.filled
    }

    /// The current word, made fit for a message.
    pub(super) fn quoted(&self) -> String {
        let word = self.word();
        format!("`{}`", word[..word.len().min(40)].escape_ascii())
    }

    /// An error at the current word. At the end of the file, the likely cause is given instead.
    #[cold]
    pub(super) fn malformed(&self, what: &str) -> Error {
        let what = if self.is_last() { "the file is cut short" } else { what };
        Error::Malformed(format!("line {}: {what}", self.line))
    }

    /// Keeps the word that the last read cut in two, and reads on.
    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        let kept = self.filled - self.start;
        if kept == BUFFER_BYTES {
            return Err(self.malformed("a megabyte without white space is not VCD"));
        }
        self.buffer.copy_within(self.start..self.filled, 0);
        let space = &mut self.buffer[kept..BUFFER_BYTES.min(kept + READ_BYTES)];
        let read = loop {
            match self.input.read(space) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(read_error)?,
            }
        };
        (self.start, self.cursor, self.filled, self.at_end) = (0, 0, kept + read, read == 0);
        Ok(())
    }
}

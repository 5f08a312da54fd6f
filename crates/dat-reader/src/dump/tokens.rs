//! The words of a stream, one at a time.
//!
//! The `vcd` crate is not used: it refuses the `U`, `L` and `H` that VHDL simulators write, and
//! allocates for every value of every signal.

use std::io::{ErrorKind, Read};

use dat_model::{Limit, Limits, MAX_BITS};

use crate::fault::{Fault, Result, invalid};

/// Room for the widest value, and as much again.
const BUFFER_BYTES: usize = 2 * MAX_BITS;
const READ_BYTES: usize = 1 << 16;
/// The most words of one declaration that are kept.
const MAX_WORDS: usize = 64;

pub(super) struct Tokens<'a> {
    input: &'a mut dyn Read,
    limits: &'a Limits,
    buffer: Vec<u8>,
    /// What has been read, and not yet handed out.
    start: usize,
    end: usize,
    bytes_read: u64,
    /// The line of the last token.
    line: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(input: &'a mut dyn Read, limits: &'a Limits) -> Self {
        Self { input, limits, buffer: Vec::new(), start: 0, end: 0, bytes_read: 0, line: 1 }
    }

    /// The next run of bytes between blanks, and its line. It is empty at the end.
    #[inline]
    pub(super) fn next(&mut self) -> Result<(&[u8], usize)> {
        let (mut length, mut lines) = (0, 0);
        loop {
            let rest = &self.buffer[self.start..self.end];
            if length == 0 {
                let blanks = rest.iter().take_while(|&&byte| byte <= b' ');
                let (count, ends) = blanks.fold((0, 0), |(count, ends), &byte| {
                    (count + 1, ends + usize::from(byte == b'\n'))
                });
                (self.start, lines) = (self.start + count, lines + ends);
            }
            let rest = &self.buffer[self.start + length..self.end];
            let found = rest.iter().position(|&byte| byte <= b' ');
            length += found.unwrap_or(rest.len());
            if found.is_some() || !self.fill()? {
                self.line += if length > 0 { lines } else { 0 };
                self.start += length;
                return Ok((&self.buffer[self.start - length..self.start], self.line));
            }
        }
    }

    /// The words before the next `$end`.
    pub(super) fn until_end(&mut self) -> Result<Vec<String>> {
        let (mut words, line) = (Vec::new(), self.line);
        loop {
            match self.next()?.0 {
                b"$end" => return Ok(words),
                b"" => break,
                _ if words.len() == MAX_WORDS => {}
                word => words.push(String::from_utf8_lossy(word).into_owned()),
            }
        }
        Err(invalid("the VCD file ends before the $end of this").on_line(line))
    }

    /// Reads more, and says whether there was any.
    #[cold]
    fn fill(&mut self) -> Result<bool> {
        self.limits.tick("reading", self.bytes_read, None)?;
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        if self.end > BUFFER_BYTES {
            return Err(Limit::Bits.into());
        }
        self.buffer.resize(self.buffer.len().max(self.end + READ_BYTES), 0);
        let count = loop {
            match self.input.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => self.limits.check_time()?,
                count => break count?,
            }
        };
        (self.end, self.bytes_read) = (self.end + count, self.bytes_read + count as u64);
        Ok(count > 0)
    }
}

//! The words of a VIPR text, read a piece at a time.

use std::fmt::Display;
use std::io::{ErrorKind, Read};

use super::error::{ProofError, quoted};
use super::statement::CONSTANT_COMMENT;
use crate::number::Rational;

const PIECE: usize = 1 << 16;
/// Reading a number takes time with the square of its length.
const LONGEST_WORD: usize = 1 << 20;
/// An end to a source that has none.
const SIZE_LIMIT: u64 = 1 << 32;
/// With no more digits in an exponent, a short word cannot ask for a long number.
const EXPONENT_DIGITS: usize = 3;
/// So many digits always fit a machine word.
const WORD_DIGITS: usize = 18;

pub(super) struct Words<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// The last word is `buffer[start..end]`.
    start: usize,
    end: usize,
    size: u64,
    /// Of the last word, from 1.
    pub(super) line: usize,
    pub(super) begins_line: bool,
    /// The objective's constant, once its comment has gone by.
    pub(super) constant: Option<Rational>,
}

impl<'a> Words<'a> {
    pub(super) fn new(source: &'a mut dyn Read) -> Self {
        let buffer = Vec::new();
        Self {
            source,
            buffer,
            start: 0,
            end: 0,
            size: 0,
            line: 1,
            begins_line: true,
            constant: None,
        }
    }

    pub(super) fn fault(&self, cause: impl Display) -> ProofError {
        ProofError::at(self.line, cause)
    }

    #[cold]
    pub(super) fn expected(&self, wanted: &str) -> ProofError {
        match self.last() {
            [] => self.fault(format_args!("the proof ends early, where {wanted} should follow")),
            word => self.fault(format_args!("expected {wanted}, found {}", quoted(word))),
        }
    }

    pub(super) fn last(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The next word, which is empty at the end of the text.
    pub(super) fn next(&mut self) -> Result<&[u8], ProofError> {
        let last_line = self.line;
        self.begins_line = self.size == 0;
        loop {
            self.start = self.end;
            if self.end == self.buffer.len() && !self.read_piece()? {
                self.line = last_line;
                return Ok(&[]);
            }
            match self.buffer[self.end] {
                b'\n' => {
                    (self.end, self.line, self.begins_line) = (self.end + 1, self.line + 1, true)
                }
                b'%' if self.begins_line => self.read_comment()?,
                byte if byte.is_ascii_whitespace() => self.end += 1,
                _ => break,
            }
        }
        self.extend_to(|byte| byte.is_ascii_whitespace())?;
        Ok(self.last())
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> Result<(), ProofError> {
        let is_there = self.next()? == keyword.as_bytes();
        if is_there { Ok(()) } else { Err(self.expected(&format!("`{keyword}`"))) }
    }

    /// The next word as a count or an index.
    pub(super) fn natural(&mut self, wanted: &str) -> Result<usize, ProofError> {
        self.next()?;
        self.last_as_natural(wanted)
    }

    pub(super) fn last_as_natural(&self, wanted: &str) -> Result<usize, ProofError> {
        let value = short_natural(self.last()).and_then(|value| usize::try_from(value).ok());
        value.ok_or_else(|| self.expected(wanted))
    }

    pub(super) fn number(&mut self) -> Result<Rational, ProofError> {
        self.next()?;
        self.last_as_number()
    }

    pub(super) fn last_as_number(&self) -> Result<Rational, ProofError> {
        number(self.last()).ok_or_else(|| self.expected("a number such as -12 or 7/3"))
    }

    fn read_comment(&mut self) -> Result<(), ProofError> {
        self.extend_to(|byte| byte == b'\n')?;
        if let Some(text) = self.last().strip_prefix(CONSTANT_COMMENT.as_bytes()) {
            let fault = || self.fault("the objective's constant is no number");
            self.constant = Some(number(text.trim_ascii()).ok_or_else(fault)?);
        }
        Ok(())
    }

    /// Lengthens the last word up to a byte that ends it.
    #[inline]
    fn extend_to(&mut self, ends: impl Fn(u8) -> bool) -> Result<(), ProofError> {
        loop {
            let length = self.buffer[self.end..].iter().position(|&byte| ends(byte));
            self.end = length.map_or(self.buffer.len(), |length| self.end + length);
            if self.end - self.start > LONGEST_WORD {
                return Err(self.fault("a word or comment is longer than the limit of 1 MiB"));
            }
            if length.is_some() || !self.read_piece()? {
                return Ok(());
            }
        }
    }

    /// Drops what comes before the last word and reads on. Tells whether there was more.
    #[cold]
    fn read_piece(&mut self) -> Result<bool, ProofError> {
        self.buffer.drain(..self.start);
        (self.start, self.end) = (0, self.end - self.start);
        let read = (&mut self.source).take(PIECE as u64).read_to_end(&mut self.buffer);
        let count = read.map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory => self.fault("there is not enough memory for the proof"),
            _ => ProofError::from_io(&error),
        })?;
        self.size += count as u64;
        if self.size > SIZE_LIMIT {
            return Err(self.fault("the proof is larger than the limit of 4 GiB"));
        }
        Ok(count > 0)
    }
}

#[inline]
fn short_natural(digits: &[u8]) -> Option<i64> {
    if digits.is_empty() || digits.len() > WORD_DIGITS {
        return None;
    }
    let append =
        |value, digit: &u8| digit.is_ascii_digit().then(|| 10 * value + i64::from(digit - b'0'));
    digits.iter().try_fold(0, append)
}

fn number(word: &[u8]) -> Option<Rational> {
    // Nearly all of a proof is short whole numbers.
    let (sign, digits) = word.strip_prefix(b"-").map_or((1, word), |digits| (-1, digits));
    if let Some(value) = short_natural(digits) {
        return Some(Rational::small(sign * value, 1));
    }
    let text = str::from_utf8(word).ok()?;
    let is_short = |rest: &str| {
        let digits = rest.trim_start_matches(['+', '-']).bytes().take_while(u8::is_ascii_digit);
        digits.count() <= EXPONENT_DIGITS
    };
    text.split(['e', 'E']).skip(1).all(is_short).then(|| text.parse().ok())?
}

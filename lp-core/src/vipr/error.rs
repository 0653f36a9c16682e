//! Why a proof was refused.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::io;

/// Why a proof could not be read, does not hold, or is not about the model.
///
/// It prints the line of the VIPR text, if the fault lies in one, and the cause.
#[derive(Clone, PartialEq, Eq)]
pub struct ProofError {
    line: Option<usize>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
}

impl ProofError {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { line: None, cause: cause.to_string(), io_kind: None }
    }

    #[cold]
    pub(super) fn at(line: usize, cause: impl Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(super) fn from_io(error: &io::Error) -> Self {
        Self { io_kind: Some(error.kind()), ..Self::new(error) }
    }

    /// The line of the fault, from 1, unless it concerns the proof as a whole.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong, without the line.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The kind of failure, if the bytes themselves could not be read.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }
}

impl Display for ProofError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl Debug for ProofError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Error for ProofError {}

/// A word from a file, made short and safe for a terminal.
pub(super) fn quoted(word: &[u8]) -> String {
    const LONGEST: usize = 60;
    let rest = if word.len() > LONGEST { "..." } else { "" };
    format!("`{}{rest}`", word[..word.len().min(LONGEST)].escape_ascii())
}

//! What a reader has to say about a place in a file.

use std::error::Error;
use std::fmt::{self, Debug, Display, Write};
use std::io;
use std::path::{Path, PathBuf};

/// A remark on a slice of the text. Lines are counted only for the few that are shown.
pub(super) struct Fault<'a> {
    place: &'a str,
    cause: String,
}

pub(super) type Parsed<'a, T = ()> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    #[cold]
    pub(super) fn new(place: &'a str, cause: impl Into<String>) -> Self {
        Self { place, cause: cause.into() }
    }

    /// A fault just after the last visible character of `text`.
    pub(super) fn at_end(text: &'a str, cause: impl Into<String>) -> Self {
        Self::new(&text[text.trim_ascii_end().len()..], cause)
    }

    /// A fault whose cause begins with the word at `place`.
    pub(super) fn about(place: &'a str, predicate: &str) -> Self {
        Self::new(place, format!("{} {predicate}", Quoted(place)))
    }

    pub(super) fn unsupported(place: &'a str, feature: &str) -> Self {
        let cause = format!("{feature} are not supported");
        Self::new(place, cause)
    }

    /// Whether the fault begins in `word`, which is a slice of the same text.
    pub(super) fn lies_within(&self, word: &str) -> bool {
        word.as_bytes().as_ptr_range().contains(&self.place.as_ptr())
    }

    /// The fault as a consequence of something else.
    pub(super) fn prefixed(self, reason: impl Display) -> Self {
        Self::new(self.place, format!("{reason}. As it is read, {}", self.cause))
    }

    fn position(&self, text: &str) -> (usize, usize) {
        let before = &text[..self.place.as_ptr().addr() - text.as_ptr().addr()];
        let line = before.rsplit('\n').next().unwrap_or(before);
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1)
    }

    pub(super) fn into_error(self, text: &str) -> ReadError {
        ReadError { position: Some(self.position(text)), ..ReadError::new(self.cause) }
    }

    pub(super) fn into_warning(self, text: &str) -> ReadWarning {
        let (line, column) = self.position(text);
        ReadWarning { line, column, cause: self.cause }
    }
}

/// A word from a file, made short and safe for a terminal.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 60;
        let mut characters = self.0.chars();
        f.write_char('`')?;
        for character in characters.by_ref().take(LONGEST) {
            if character.is_control() || steers_direction(character) {
                write!(f, "{}", character.escape_default())?;
            } else {
                f.write_char(character)?;
            }
        }
        f.write_str(if characters.next().is_some() { "...`" } else { "`" })
    }
}

/// Whether this is one of Unicode's bidirectional controls, which reorder the text around them.
pub fn steers_direction(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Why a model could not be read. It prints the path if known, the line, the column and the cause.
#[derive(Clone)]
pub struct ReadError {
    path: Option<PathBuf>,
    position: Option<(usize, usize)>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
}

impl ReadError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { path: None, position: None, cause: cause.into(), io_kind: None }
    }

    pub(super) fn from_io(error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::OutOfMemory => "there is not enough memory for the model's text".into(),
            _ => error.to_string(),
        };
        Self { io_kind: Some(error.kind()), ..Self::new(cause) }
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    /// The line of the fault, from 1, unless it concerns the file as a whole.
    pub fn line(&self) -> Option<usize> {
        self.position.map(|(line, _)| line)
    }

    /// The column of the fault, in characters from 1, unless it concerns the file as a whole.
    pub fn column(&self) -> Option<usize> {
        self.position.map(|(_, column)| column)
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The kind of failure, if the bytes themselves could not be read.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some((line, column)) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Error for ReadError {}

/// A place in a file that other solvers may read differently, or that was left out of the model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadWarning {
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// What was found, and how it was read.
    pub cause: String,
}

impl Display for ReadWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

//! The failure to write.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::io;
use std::path::Path;

/// Why a model could not be written.
#[derive(Clone)]
pub struct WriteError {
    message: String,
    io_kind: Option<io::ErrorKind>,
}

impl WriteError {
    pub(super) fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), io_kind: None }
    }

    pub(super) fn from_io(path: &Path, error: &io::Error) -> Self {
        let message = format!("cannot write {}: {error}", path.display());
        Self { message, io_kind: Some(error.kind()) }
    }

    /// The kind of failure, if it was the file that could not be written.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }
}

impl Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Debug for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Error for WriteError {}

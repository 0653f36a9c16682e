//! From a [`Model`] to a text or a file.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::io;
use std::path::Path;

use super::change::Change;
use super::replace::replace_file;
use super::sheet::Sheet;
use super::{lp, mps};
use crate::model::Model;

/// A file format to write. Reading needs none, since the content tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CPLEX LP: algebra that a person can read, and the safer choice for a maximisation.
    Lp,
    /// Free MPS. It is valid fixed MPS too if every name and number is short enough.
    Mps,
    /// Fixed MPS, with names cut to 8 characters and numbers rounded to 12.
    FixedMps,
}

impl Format {
    /// The format of a path that ends in `.lp` or `.mps`, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "lp" => Some(Self::Lp),
            "mps" => Some(Self::Mps),
            _ => None,
        }
    }
}

/// A model as the text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The text, which is ASCII.
    pub text: String,
    /// Every way in which it differs from the model.
    pub changes: Vec<Change>,
}

impl Written {
    /// Whether nothing was rounded, so that the file has exactly the model's optimum.
    pub fn is_exact(&self) -> bool {
        !self.changes.iter().any(|change| matches!(change, Change::Rounded { .. }))
    }

    /// Saves the text, replacing any file at `path` in one step.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        let path = path.as_ref();
        replace_file(path, self.text.as_bytes()).map_err(|error| WriteError {
            message: format!("cannot write {}: {error}", path.display()),
            io_kind: Some(error.kind()),
        })
    }
}

impl Model {
    /// The model as the text of a file that other solvers read with the same optimum.
    ///
    /// ```
    /// # use lp_core::{Format, Model, Rational};
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0..);
    /// model.maximize(x);
    /// model.add_constraint("cap", x.at_most(Rational::new(1, 3)));
    ///
    /// let written = model.write(Format::Lp)?;
    /// assert_eq!(written.text, "Maximize\n obj: x\nSubject To\n cap: 3 x <= 1\nEnd\n");
    /// assert!(written.is_exact());
    /// # Ok::<(), lp_core::WriteError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the model is invalid, or holds a number whose exponent is beyond ±10,000.
    pub fn write(&self, format: Format) -> Result<Written, WriteError> {
        let sheet = Sheet::new(&self.content, format)?;
        let text = if format == Format::Lp { lp::write(&sheet) } else { mps::write(&sheet) };
        Ok(Written { text, changes: sheet.changes })
    }

    /// Writes the model to a path that ends in `.lp` or `.mps`, replacing any file there in one step.
    ///
    /// # Errors
    ///
    /// If the path has another ending, and as [`Model::write`] and [`Written::save`].
    pub fn write_file(&self, path: impl AsRef<Path>) -> Result<Written, WriteError> {
        let path = path.as_ref();
        let format = Format::from_path(path).ok_or_else(|| {
            WriteError::new(format_args!("{} ends in neither .lp nor .mps", path.display()))
        })?;
        let written = self.write(format)?;
        written.save(path)?;
        Ok(written)
    }
}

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

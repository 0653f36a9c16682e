//! From a [`Model`] to a text or a file.

mod change;
mod decimal;
mod error;
mod kind;
#[cfg(feature = "proof")]
mod labels;
mod lp;
mod mps;
mod naming;
mod replace;
mod reserved;
mod sheet;

use std::path::Path;

pub use change::Change;
pub use error::WriteError;
pub use kind::Format;
pub use replace::replace_file;
use sheet::Sheet;

use crate::model::Model;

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
    /// Whether nothing was rounded or omitted, so that the file has exactly the model's optimum.
    pub fn is_exact(&self) -> bool {
        !self
            .changes
            .iter()
            .any(|change| matches!(change, Change::Rounded { .. } | Change::Omitted { .. }))
    }

    /// Saves the text, replacing any file at `path` in one step.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        let path = path.as_ref();
        replace_file(path, self.text.as_bytes()).map_err(|error| WriteError::from_io(path, &error))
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
    /// If the model is invalid, or its numbers have larger exponents than can be read back.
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

//! The error for a model that cannot mean anything.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

/// A mistake in a model's data, such as a NaN, a missing key or a handle from another model.
///
/// Its message names the constraint, the variable and the key concerned.
#[derive(Clone, PartialEq, Eq)]
pub struct InvalidModel {
    message: Arc<str>,
}

impl InvalidModel {
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: message.to_string().into() }
    }

    /// What is wrong and where, without the opening words of the message.
    pub fn cause(&self) -> &str {
        &self.message
    }
}

impl Display for InvalidModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the model is invalid: {}", self.message)
    }
}

impl Debug for InvalidModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Error for InvalidModel {}

//! The errors and warnings of one model, gathered so that a single build shows them all.

use proc_macro2::Span;

use crate::token::Extent;

/// Shows that an error has been reported, so that nobody reports its consequences.
#[derive(Clone, Copy)]
pub struct Reported;

pub struct Warning {
    pub span: Span,
    /// A name for the kind of warning, which rustc prints before the message.
    pub title: &'static str,
    pub message: String,
}

#[derive(Default)]
pub struct Diagnostics {
    pub errors: Vec<(Extent, String)>,
    pub warnings: Vec<Warning>,
}

impl Diagnostics {
    pub fn error(&mut self, extent: Extent, message: impl Into<String>) -> Reported {
        self.errors.push((extent, message.into()));
        Reported
    }

    pub fn warn(&mut self, span: Span, title: &'static str, message: String) {
        self.warnings.push(Warning { span, title, message });
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }
}

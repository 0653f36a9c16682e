//! The model that was solved, as its solution or its error keeps it.

use std::sync::Arc;

use crate::lower::{Lowered, Owner};
use crate::model::{Content, Program};

#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) content: Arc<Content>,
    /// Absent if the model's own program was solved.
    pub(crate) lowered: Option<Arc<Lowered>>,
}

impl Subject {
    /// The whole program, helpers included, with the sides that the user wrote.
    #[inline]
    pub(crate) fn program(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| &lowered.exact)
    }

    /// The program that a verdict and its certificate are about.
    pub(crate) fn judged(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| lowered.judged())
    }

    /// The program before any big M was put in.
    pub(crate) fn as_written(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| lowered.as_written())
    }

    pub(crate) fn owner(&self, row: usize) -> Owner {
        self.lowered.as_ref().map_or(Owner::Row(row), |lowered| lowered.sources[row].owner)
    }
}

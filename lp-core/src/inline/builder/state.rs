//! The builder's state, from the first statement to the model, and the first fault on the way.

use std::cell::OnceCell;

use super::extras::Extras;
use super::scalar::ZERO;
use crate::__private::fault::{Cause, Fault, Place};
use crate::__private::keys::Slot;
use crate::__private::notes::Notes;
use crate::model::{Content, Program, new_stamp};
use crate::number::Scalar;

/// A model under construction. Terms gather until a `finish_` method says what they were for.
pub struct Builder {
    pub(in crate::__private) program: Program,
    /// Boxed to keep the builder small, since most models have none.
    pub(in crate::__private) notes: Option<Box<Notes>>,
    pub(super) extras: Option<Box<Extras>>,
    pub(super) has_objective: bool,
    pub(in crate::__private) stamp: u32,
    pub(in crate::__private) fault: Option<Fault>,
    /// The constant of the expression being gathered.
    pub(super) constant: Scalar,
    /// The first thing wrong with the expression being gathered.
    cause: OnceCell<Cause>,
    /// Single variables are numbered among themselves. This many precede every family, so their
    /// number is their column.
    pub(super) leading_singles: usize,
    /// The columns of the other single variables.
    pub(super) later_singles: Vec<usize>,
}

impl Builder {
    /// An empty model with room for what the macro could count.
    #[inline]
    pub fn new(columns: usize, rows: usize, terms: usize) -> Self {
        let program = Program {
            columns: Vec::with_capacity(columns),
            rows: Vec::with_capacity(rows),
            terms: Vec::with_capacity(terms),
            ..Program::default()
        };
        Self::continuing(program, new_stamp())
    }

    #[inline]
    pub(in crate::__private) fn continuing(program: Program, stamp: u32) -> Self {
        Self {
            program,
            notes: None,
            extras: None,
            has_objective: false,
            stamp,
            fault: None,
            constant: ZERO,
            cause: OnceCell::new(),
            leading_singles: 0,
            later_singles: Vec::new(),
        }
    }

    /// The index of the next column.
    #[inline]
    pub fn next_column(&self) -> usize {
        self.program.columns.len()
    }

    /// The index of the next row.
    #[inline]
    pub fn next_row(&self) -> usize {
        self.program.rows.len()
    }

    /// The index of the next `let`.
    #[inline]
    pub fn next_let(&self) -> usize {
        self.notes.as_ref().map_or(0, |notes| notes.let_count())
    }

    /// Hands the model all but the program. It is false if an objective opposes the model's.
    #[inline]
    #[must_use]
    pub(in crate::__private) fn move_into(&mut self, content: &mut Content) -> bool {
        content.has_objective |= self.has_objective;
        self.extras.take().is_none_or(|extras| extras.move_into(content))
    }

    #[inline]
    pub(super) fn index_of(&self, slot: Slot) -> Option<usize> {
        slot.0.map_err(|complaint| self.note_cause(Cause::Worded(complaint))).ok()
    }

    /// Notes a mistake, already in words, in the expression being gathered.
    #[cold]
    pub fn complain(&self, complaint: &str) {
        self.note_cause(Cause::Worded(complaint.into()));
    }

    #[cold]
    pub(in crate::__private) fn note_cause(&self, cause: Cause) {
        self.cause.get_or_init(|| cause);
    }

    /// Pins what went wrong in the gathered expression, if anything did, on its statement.
    #[inline]
    pub(super) fn locate_fault(&mut self, place: Place) {
        if self.cause.get().is_some() {
            self.record_fault(place);
        }
    }

    #[cold]
    fn record_fault(&mut self, place: Place) {
        if let Some(cause) = self.cause.take() {
            self.fault.get_or_insert(Fault { place, cause });
        }
    }
}

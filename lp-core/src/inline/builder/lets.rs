//! Naming an expression with `let`, and using it again.

use std::ops::Range;

use super::scalar::{ZERO, number};
use super::state::Builder;
use crate::__private::fault::{Cause, Place};
use crate::__private::keys::Slot;
use crate::model::Term;
use crate::number::Scalar;

impl Builder {
    /// Makes what was gathered a `let`, and returns its index.
    pub fn finish_let(&mut self) -> usize {
        let index = self.next_let();
        let (constant, calls) = (self.take_finite_constant(), self.take_calls());
        if let Some(extras) = &mut self.extras {
            extras.logic.let_calls.extend_from_slice(&calls);
        }
        let terms = self.program.terms.drain(self.program.finished_terms()..);
        self.notes.get_or_insert_default().add_let(terms, calls, constant);
        self.locate_fault(Place::Let(index));
        index
    }

    /// Adds a multiple of a `let`.
    pub fn let_term(&mut self, named: Slot, factor: Scalar) {
        let (Some(index), Some(notes)) = (self.index_of(named), &self.notes) else { return };
        let factor = match factor.finite() {
            Ok(factor) => factor,
            Err(flaw) => return self.note_cause(Cause::LetCoefficient(index, flaw)),
        };
        let (terms, calls, constant) = notes.let_parts(index);
        for Term { column, coefficient } in terms {
            self.program.terms.push(Term { column: *column, coefficient: coefficient * &factor });
        }
        for (function, coefficient) in calls {
            let coefficient = coefficient.clone() * Scalar::Finite(factor.clone());
            self.extras.get_or_insert_default().calls.push((function.clone(), coefficient));
        }
        self.constant(Scalar::Finite(factor * constant));
    }

    /// Adds a multiple of every member of a family of `let`s.
    pub fn all_let_terms(&mut self, lets: Range<usize>, factor: Scalar) {
        for index in lets {
            self.let_term(Slot::at(index), factor.clone());
        }
        self.check_factor(factor);
    }

    /// The value of a `let` that holds no variable.
    pub fn let_value(&self, named: Slot) -> Scalar {
        let found = self.index_of(named).zip(self.notes.as_ref());
        found.map_or(ZERO, |(index, notes)| number(notes.let_parts(index).2))
    }
}

//! Gathering the terms of one expression.

use std::mem::{replace, take};
use std::ops::Range;

use super::scalar::{ZERO, fraction};
use super::state::Builder;
use crate::__private::fault::Cause;
use crate::__private::keys::Slot;
use crate::model::{Call, Expression, Term, Variable};
use crate::number::{Rational, Scalar};

impl Builder {
    /// Adds a multiple of a variable.
    #[inline]
    pub fn term(&mut self, variable: Slot, coefficient: Scalar) {
        match (&variable.0, coefficient.as_small()) {
            (&Ok(column), Some((numerator, denominator))) => {
                self.program
                    .terms
                    .push(Term { column, coefficient: Rational::small(numerator, denominator) });
            }
            _ => self.unusual_term(variable, coefficient),
        }
    }

    #[cold]
    fn unusual_term(&mut self, variable: Slot, coefficient: Scalar) {
        let Some(column) = self.index_of(variable) else { return };
        match coefficient.finite() {
            Ok(coefficient) => self.program.terms.push(Term { column, coefficient }),
            Err(flaw) => self.note_cause(Cause::Coefficient(column, flaw)),
        }
    }

    /// Adds terms from a table, where three numbers stand for each: a single variable, and the
    /// numerator and denominator of its coefficient. A flat table is the quickest to compile.
    pub fn literal_terms(&mut self, table: &[i64]) {
        for &[number, numerator, denominator] in table.as_chunks().0 {
            let column = self.single_column(number as usize);
            let coefficient = Rational::small(numerator, denominator);
            self.program.terms.push(Term { column, coefficient });
        }
    }

    /// Adds a multiple of every member of a family of variables.
    pub fn all_terms(&mut self, columns: Range<usize>, coefficient: Scalar) {
        for column in columns {
            self.term(Slot::at(column), coefficient.clone());
        }
        self.check_factor(coefficient);
    }

    /// Adds a multiple of a function.
    pub(in crate::__private) fn call_term(&mut self, call: Call) {
        self.extras.get_or_insert_default().calls.push(call);
    }

    /// Adds a constant.
    #[inline]
    pub fn constant(&mut self, value: Scalar) {
        match (self.constant.as_small(), value.as_small()) {
            (Some((0, _)), Some((numerator, denominator))) => {
                self.constant = fraction(numerator, denominator)
            }
            _ => self.add_constant(value),
        }
    }

    fn add_constant(&mut self, value: Scalar) {
        self.constant = replace(&mut self.constant, ZERO) + value;
    }

    /// Checks a factor after its use, in case it multiplied only an empty sum.
    #[inline]
    pub fn check_factor(&self, factor: Scalar) {
        if let Err(flaw) = factor.finite() {
            self.note_cause(Cause::Factor(flaw));
        }
    }

    #[inline]
    pub(super) fn has_calls(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| !extras.calls.is_empty())
    }

    pub(super) fn take_calls(&mut self) -> Vec<Call> {
        self.extras.as_mut().map_or_else(Vec::new, |extras| take(&mut extras.calls))
    }

    pub(super) fn take_finite_constant(&mut self) -> Rational {
        replace(&mut self.constant, ZERO).finite().unwrap_or_else(|flaw| {
            self.note_cause(Cause::Constant(flaw));
            Rational::ZERO
        })
    }

    /// What was gathered, as a value.
    pub fn take_expression(&mut self) -> Expression {
        let innermost = self.extras.as_ref().and_then(|extras| extras.open.last());
        let first = innermost.map_or(self.program.finished_terms(), |call| call.first_term);
        self.program.merge_terms_from(first);
        let mut terms = Vec::with_capacity(self.program.terms.len() - first);
        for Term { column: index, coefficient } in self.program.terms.drain(first..) {
            let variable = Variable { index, stamp: self.program.columns[index].stamp };
            terms.push((variable, Scalar::Finite(coefficient)));
        }
        Expression { terms, calls: self.take_calls(), constant: replace(&mut self.constant, ZERO) }
    }
}

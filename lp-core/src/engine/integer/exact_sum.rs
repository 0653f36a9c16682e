//! Adds up exact terms by column, in time that follows their number.

use std::mem::take;

use crate::model::Term;
use crate::number::Rational;

pub(crate) struct ExactSum {
    coefficients: Vec<Rational>,
    columns: Vec<usize>,
}

impl ExactSum {
    pub(super) fn new(columns: usize) -> Self {
        Self { coefficients: vec![Rational::ZERO; columns], columns: Vec::new() }
    }

    pub(super) fn get(&self, column: usize) -> &Rational {
        &self.coefficients[column]
    }

    pub(super) fn add(&mut self, column: usize, coefficient: Rational) {
        if self.coefficients[column].is_zero() {
            self.columns.push(column);
            self.coefficients[column] = coefficient;
        } else {
            self.coefficients[column] += coefficient;
        }
    }

    pub(super) fn add_terms(&mut self, terms: &[Term], multiplier: &Rational) {
        for term in terms {
            self.add(term.column, &term.coefficient * multiplier);
        }
    }

    /// Takes the sum, and leaves nothing.
    pub(super) fn take_terms(&mut self) -> Vec<Term> {
        let mut terms = Vec::with_capacity(self.columns.len());
        for column in self.columns.drain(..) {
            let coefficient = take(&mut self.coefficients[column]);
            if !coefficient.is_zero() {
                terms.push(Term { column, coefficient });
            }
        }
        terms
    }
}

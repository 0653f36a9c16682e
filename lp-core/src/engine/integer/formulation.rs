//! The program that a search works on.

use crate::model::{Bounds, Program, Term};
use crate::number::Rational;

/// A program to minimise. Its objective, with the constant, is the user's objective to minimise.
#[derive(Clone, Default)]
pub(crate) struct Formulation {
    pub(super) program: Program,
    /// The integer columns that come out whole by themselves once the others are. Their bounds may
    /// be rounded, but nothing branches on them and no solution has to give their values.
    pub(super) is_implied: Vec<bool>,
}

/// `Σ terms <= limit`, which every solution within the cutoff satisfies.
#[derive(Clone, Default)]
pub(crate) struct Cut {
    pub(super) terms: Vec<Term>,
    pub(super) limit: Rational,
}

impl Formulation {
    /// The program in which only the decisions have to be whole.
    pub(super) fn without_implied(&self) -> Program {
        let mut program = self.program.clone();
        for (column, is_implied) in program.columns.iter_mut().zip(&self.is_implied) {
            column.integer &= !is_implied;
        }
        program
    }

    /// Whether a solution has to give this column a whole value.
    pub(super) fn is_decision(&self, column: usize) -> bool {
        self.program.columns[column].integer && !self.is_implied[column]
    }

    pub(super) fn decisions(&self) -> Vec<usize> {
        let mut decisions = Vec::with_capacity(self.is_implied.len());
        for column in 0..self.is_implied.len() {
            if self.is_decision(column) {
                decisions.push(column);
            }
        }
        decisions
    }
}

/// The terms and variables, which most work on a program is in proportion to.
pub(super) fn size_of(program: &Program) -> u64 {
    (program.terms.len() + program.variable_count()) as u64
}

pub(super) fn add_row(program: &mut Program, terms: &[Term], bounds: Bounds) {
    program.terms.extend_from_slice(terms);
    program.finish_row(bounds.relation(), bounds, 0);
}

pub(super) fn at_most(limit: Rational) -> Bounds {
    Bounds { lower: None, upper: Some(limit) }
}

/// The coefficient of a column among some terms, which is zero if it is not there.
pub(super) fn coefficient_of(terms: &[Term], column: usize) -> Rational {
    for term in terms {
        if term.column == column {
            return term.coefficient.clone();
        }
    }
    Rational::ZERO
}

//! A row in which a continuous column lies above a sum of integers, as in `load <= makespan`.

use std::rc::Rc;

use super::facts::{Facts, Side, scaled};
use crate::engine::integer::step::step_of;
use crate::model::Term;
use crate::number::Rational;
use crate::vipr::Premises;

/// Times `factor`, the row reads `term >= factor * side + step * Σ terms`, where the sum is whole.
pub(super) struct WholeSum {
    pub(super) terms: Rc<[Term]>,
    step: Rational,
    factor: Rational,
    side: Side,
}

impl WholeSum {
    /// The sum that a row holds below a multiple of a column, if the row has that form.
    pub(super) fn below(facts: &Facts, term: &Term, row: usize) -> Option<Self> {
        let all = &facts.rows[row].terms;
        let factor =
            &term.coefficient / &all.iter().find(|own| own.column == term.column)?.coefficient;
        let side = facts.row_side(row, factor.is_negative())?.clone();
        let others: Vec<_> =
            all.iter().filter(|other| other.column != term.column).cloned().collect();
        let is_whole = others.iter().all(|other| facts.is_integer(other.column));
        let step = is_whole.then(|| step_of(&others))?? * factor.abs();
        Some(Self { terms: scaled(&others, &(-&factor / &step)), step, factor, side })
    }

    /// The least value of the sum that pushes the term up to `bound`.
    pub(super) fn reach(&self, bound: &Rational) -> Rational {
        ((bound - &self.factor * &self.side.value) / &self.step).ceil()
    }

    /// How far a value of the sum pushes the term.
    pub(super) fn bound_at(&self, sum: &Rational) -> Rational {
        &self.factor * &self.side.value + &self.step * sum
    }

    /// What adds up to that bound on the term, given an inequality that bounds the sum from below.
    pub(super) fn premises(&self, reached: usize) -> Premises {
        vec![(self.side.source, self.factor.clone()), (reached, self.step.clone())]
    }
}

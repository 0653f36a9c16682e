//! Reading a certificate off a final tableau.

use std::cmp::Ordering;

use super::cell::Cell;
use super::grid::{Entering, Grid};
use crate::certificate::Certificate;
use crate::engine::Outcome;
use crate::model::Sense;
use crate::number::Rational;

impl<C: Cell> Grid<C> {
    #[inline]
    pub(crate) fn into_optimum(self, sense: Sense) -> Outcome {
        let duals = self.row_multipliers(self.rows, &self.cost_scale, sense == Sense::Maximize);
        Outcome {
            certificate: Certificate::Optimal { values: self.point(), duals },
            basis: self.basis,
        }
    }

    /// Phase 1 is at its minimum, so its row sets the violated bounds against the binding ones.
    pub(crate) fn into_infeasibility(self) -> Outcome {
        let mut multipliers = self.row_multipliers(self.rows + 1, &C::ONE, false);
        for row in 0..self.rows {
            if let Some(constraint) = self.basic(row).checked_sub(self.columns) {
                let scale =
                    C::ratio([&self.variables[self.columns + row].scale, &C::ONE], [&C::ONE; 2]);
                multipliers[constraint] = scale * -(self.violation(row) as i8);
            }
        }
        Outcome { certificate: Certificate::Infeasible { multipliers }, basis: self.basis }
    }

    pub(crate) fn into_unboundedness(self, Entering { column, direction }: Entering) -> Outcome {
        let mut ray = vec![Rational::ZERO; self.columns];
        for row in 0..self.rows + 1 {
            let (variable, rate) = if row < self.rows {
                (self.basic(row), self.entry(row, column))
            } else {
                (self.nonbasic(column), &self.denominator)
            };
            if variable < self.columns {
                let rate = C::ratio([rate, &C::ONE], [&self.denominator, &C::ONE]);
                ray[variable] = if direction == Ordering::Less { -rate } else { rate };
            }
        }
        Outcome {
            certificate: Certificate::Unbounded { point: self.point(), ray },
            basis: self.basis,
        }
    }

    pub(crate) fn point(&self) -> Vec<Rational> {
        let mut point = Rational::zeros(self.columns);
        for place in 0..self.variables.len() {
            let variable = &self.variables[place];
            let Some(value) = point.get_mut(variable.index) else { continue };
            *value = match place.checked_sub(self.columns) {
                None => C::ratio(
                    [&variable.value(self.basis.status[variable.index]), &C::ONE],
                    [&self.value_scale, &C::ONE],
                ),
                Some(row) => C::ratio(
                    [self.entry(row, self.columns), &C::ONE],
                    [&self.denominator, &self.value_scale],
                ),
            };
        }
        point
    }

    /// The coefficient of each non-basic constraint in an objective row; zero for the basic ones.
    fn row_multipliers(
        &self,
        objective: usize,
        objective_scale: &C,
        is_negated: bool,
    ) -> Vec<Rational> {
        let mut multipliers = Rational::zeros(self.rows);
        for column in 0..self.columns {
            let (entry, variable) = (self.entry(objective, column), &self.variables[column]);
            if let Some(constraint) = variable.index.checked_sub(self.columns) {
                let multiplier =
                    C::ratio([entry, &variable.scale], [&self.denominator, objective_scale]);
                multipliers[constraint] = if is_negated { -multiplier } else { multiplier };
            }
        }
        multipliers
    }
}

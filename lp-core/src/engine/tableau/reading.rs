//! Reading a certificate off a final tableau.

use std::cmp::Ordering;

use super::cell::Cell;
use super::{Entering, Grid};
use crate::certificate::Certificate;
use crate::engine::Outcome;
use crate::model::Sense;
use crate::number::Rational;

impl<C: Cell> Grid<C> {
    pub(crate) fn into_optimum(self, sense: Sense) -> Outcome {
        let mut duals = self.row_prices(self.rows, &self.cost_scale);
        if sense == Sense::Maximize {
            duals.iter_mut().for_each(|dual| *dual = -&*dual);
        }
        Outcome {
            certificate: Certificate::Optimal { values: self.point(), duals },
            basis: self.basis,
        }
    }

    /// Phase 1 is at its minimum, so its row sets the violated bounds against the binding ones.
    pub(crate) fn into_infeasibility(self) -> Outcome {
        let mut multipliers = self.row_prices(self.rows + 1, &C::ONE);
        for row in 0..self.rows {
            if let Some(constraint) = self.basic(row).checked_sub(self.columns) {
                let scale =
                    C::ratio([&self.variables[self.basic(row)].scale, &C::ONE], [&C::ONE; 2]);
                multipliers[constraint] = scale * -(self.violation(row) as i8);
            }
        }
        Outcome { certificate: Certificate::Infeasible { multipliers }, basis: self.basis }
    }

    pub(crate) fn into_unboundedness(self, Entering { column, direction }: Entering) -> Outcome {
        let mut ray = vec![Rational::ZERO; self.columns];
        let rates = (0..self.rows).map(|row| (self.basic(row), self.entry(row, column)));
        for (variable, rate) in rates.chain([(self.nonbasic(column), &self.denominator)]) {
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
        let resting = |column: usize| self.variables[column].value(self.basis.status[column]);
        let mut point: Vec<Rational> = (0..self.columns)
            .map(|column| C::ratio([&resting(column), &C::ONE], [&self.value_scale, &C::ONE]))
            .collect();
        for row in (0..self.rows).filter(|&row| self.basic(row) < self.columns) {
            point[self.basic(row)] = C::ratio(
                [self.entry(row, self.columns), &C::ONE],
                [&self.denominator, &self.value_scale],
            );
        }
        point
    }

    /// The coefficient of each non-basic constraint in an objective row; zero for the basic ones.
    fn row_prices(&self, objective: usize, objective_scale: &C) -> Vec<Rational> {
        let mut prices = vec![Rational::ZERO; self.rows];
        for column in 0..self.columns {
            let variable = self.nonbasic(column);
            if let Some(constraint) = variable.checked_sub(self.columns) {
                let price = [self.entry(objective, column), &self.variables[variable].scale];
                prices[constraint] = C::ratio(price, [&self.denominator, objective_scale]);
            }
        }
        prices
    }
}

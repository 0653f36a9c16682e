//! The floating-point simplex as branch and bound uses it: many short solves, in the model's units.

use std::cmp::Ordering;

use super::{Guess, Simplex};
use crate::engine::{Budget, Limit};

/// Looser than for a single solve: what a node's answer lacks only weakens its proven bound.
const NODE_TOLERANCE: f64 = 1e-8;

impl Simplex {
    pub(crate) fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let (scale, data) = (self.matrix.scale[column], &mut self.given[column]);
        (data.lower, data.upper) = (lower * scale, upper * scale);
    }

    /// Lowers the cost of moving away from a column's only bound, by more than any rounding error.
    ///
    /// At the optimum its true reduced cost then has a sign that can be proven.
    pub(crate) fn bias_away_from_bound(&mut self, column: usize, open_sign: f64) {
        self.given[column].cost -= 10.0 * NODE_TOLERANCE * open_sign;
    }

    /// Solves again after bounds have changed. It stops early once the objective passes `cutoff`.
    pub(crate) fn reoptimize(&mut self, cutoff: f64, budget: &mut Budget) -> Result<Guess, Limit> {
        self.tolerance = NODE_TOLERANCE;
        self.pivots_left = 1000 + 10 * self.slots.len();
        self.working.copy_from_slice(&self.given);
        self.compute_reduced_costs();
        self.flip_to_dual_feasible();
        self.compute_values();
        self.shift_to_dual_feasible();
        self.run_dual((cutoff - self.objective()) * self.matrix.objective_scale, budget)
    }

    /// The objective after a few pivots with one bound of a basic column moved; infinite if that
    /// seems infeasible. It stops once the objective has risen by `headroom`.
    ///
    /// The simplex must have just been solved, and is left as it is.
    pub(crate) fn strong_branch(
        &self,
        column: usize,
        is_upper: bool,
        bound: f64,
        headroom: f64,
        budget: &mut Budget,
    ) -> Result<f64, Limit> {
        const PIVOTS: usize = 25;
        let mut trial = self.clone();
        trial.pivots_left = PIVOTS;
        let data = &mut trial.working[column];
        *(if is_upper { &mut data.upper } else { &mut data.lower }) =
            bound * self.matrix.scale[column];
        if let Some(position) = trial.slots.iter().position(|slot| slot.variable == column) {
            (trial.slots[position].lower, trial.slots[position].upper) = (data.lower, data.upper);
            trial.violated.insert(position);
        }
        Ok(match trial.run_dual(headroom * self.matrix.objective_scale, budget)? {
            Guess::Infeasible { .. } => f64::INFINITY,
            _ => trial.objective(),
        })
    }

    pub(crate) fn objective(&self) -> f64 {
        let columns = self.working[..self.matrix.columns.len()]
            .iter()
            .zip(&self.given)
            .zip(&self.basis.status);
        let resting: f64 =
            columns.map(|((working, given), &status)| given.cost * working.value(status)).sum();
        let basic: f64 =
            self.slots.iter().map(|slot| self.given[slot.variable].cost * slot.value).sum();
        (resting + basic) / self.matrix.objective_scale
    }

    /// The values of the columns, and then of as many rows as there is room for.
    pub(crate) fn read_values(&self, values: &mut [f64]) {
        for (column, value) in values.iter_mut().enumerate() {
            *value =
                self.working[column].value(self.basis.status[column]) / self.matrix.scale[column];
        }
        for slot in &self.slots {
            if let Some(value) = values.get_mut(slot.variable) {
                *value = slot.value / self.matrix.scale[slot.variable];
            }
        }
    }

    pub(crate) fn read_duals(&mut self, duals: &mut [f64]) {
        self.solve_for_duals();
        duals.fill(0.0);
        self.add_over_rows(&self.spare, 1.0 / self.matrix.objective_scale, duals);
    }

    /// The multipliers of the rows that give a basic column's row of the tableau.
    pub(crate) fn multipliers_isolating(&mut self, column: usize) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.slots.len()];
        if let Some(position) = self.slots.iter().position(|slot| slot.variable == column) {
            self.factor.solve_leaving(position, &mut self.inverse_row);
            self.add_over_rows(
                &self.inverse_row,
                1.0 / self.matrix.scale[column],
                &mut multipliers,
            );
        }
        multipliers
    }

    /// Adds a multiple of the Farkas multipliers that go with [`Guess::Infeasible`].
    pub(crate) fn add_dual_ray(&self, side: Ordering, multiple: f64, duals: &mut [f64]) {
        self.add_over_rows(
            &self.inverse_row,
            multiple * f64::from(side as i8) / self.matrix.objective_scale,
            duals,
        );
    }

    fn add_over_rows(&self, by_slot: &super::vector::Vector, multiple: f64, by_row: &mut [f64]) {
        for entry in by_slot.entries.iter() {
            let row = self.factor.row_of_slot[entry.index];
            by_row[row] +=
                multiple * entry.value * self.matrix.scale[self.matrix.columns.len() + row];
        }
    }
}

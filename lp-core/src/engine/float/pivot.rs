//! The parts of a pivot that the primal and the dual simplex share.

use super::state::{BasicVariable, Simplex};
use super::vector::{BitSet, Vector};
use crate::engine::{Budget, Limit, Status};

impl Simplex {
    /// Computes `pivot_row` over the movable variables from `inverse_row`.
    pub(super) fn compute_pivot_row(&mut self) {
        let (rows, row_of_slot) = (&self.matrix.rows, &self.factor.row_of_slot);
        let mut work = 0;
        for entry in self.inverse_row.entries.iter() {
            work += rows.length(row_of_slot[entry.index]);
        }
        // Rows overlap, so they fill in less than the sum of their lengths.
        if work * 2 > self.pivot_row.values.len() {
            self.pivot_row.expect_dense();
        }
        for entry in self.inverse_row.entries.iter() {
            let row = row_of_slot[entry.index];
            self.pivot_row.add_multiple(entry.value, rows.get(row));
            self.pivot_row.add(self.matrix.columns.len() + row, -entry.value);
        }
        self.pivot_row.gather_among(&self.movable);
    }

    pub(super) fn compute_entering_column(&mut self, variable: usize) {
        Self::add_column(&self.matrix, &self.factor, &mut self.entering_column, variable, 1.0);
        self.factor.solve_entering(&mut self.entering_column);
    }

    /// Moves the basic variables as a step along a solved column asks.
    #[inline]
    pub(super) fn move_values(
        slots: &mut [BasicVariable],
        violated: &mut BitSet,
        column: &Vector,
        step: f64,
        tolerance: f64,
    ) {
        for entry in column.entries.iter() {
            let slot = &mut slots[entry.index];
            slot.value -= step * entry.value;
            violated.set(entry.index, slot.is_violated(tolerance));
        }
    }

    /// Exchanges a slot's variable, which comes to rest at a bound, for `entering`.
    ///
    /// `entering_column`, `inverse_row` and `pivot_row` must be those of this pivot.
    pub(super) fn exchange(&mut self, position: usize, entering: usize, rests: Status, pivot: f64) {
        let leaving = self.slots[position].variable;
        let step = (self.slots[position].value - self.working[leaving].value(rests)) / pivot;
        Self::move_values(
            &mut self.slots,
            &mut self.violated,
            &self.entering_column,
            step,
            self.tolerance,
        );

        let dual_step = self.reduced_costs[entering] / pivot;
        if dual_step != 0.0 {
            for entry in self.pivot_row.entries.iter() {
                self.reduced_costs[entry.index] -= dual_step * entry.value;
            }
        }
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -dual_step);

        let (data, slot) = (self.working[entering], &mut self.slots[position]);
        *slot = BasicVariable {
            variable: entering,
            value: data.value(self.basis.status[entering]) + step,
            lower: data.lower,
            upper: data.upper,
            ..*slot
        };
        self.violated.set(position, slot.is_violated(self.tolerance));
        (self.basis.status[entering], self.basis.status[leaving]) = (Status::Basic, rests);
        self.movable.set(entering, false);
        self.movable.set(leaving, self.working[leaving].lower < self.working[leaving].upper);
        self.factor.update(position, pivot);
    }

    /// Counts a pivot, and tells whether the engine may go on guessing.
    pub(super) fn may_pivot(&mut self, budget: &mut Budget) -> Result<bool, Limit> {
        if self.pivots_left == 0 {
            return Ok(false);
        }
        self.pivots_left -= 1;
        budget.spend_pivot().map(|()| true)
    }

    /// Whether the pivot came out the same from its column and from its row.
    pub(super) fn is_accurate(&self, by_column: f64, by_row: f64) -> bool {
        /// A small disagreement calls for new factors. With those, only a large one is worth refusing.
        const SLACK: f64 = 1e-8;
        const SLACK_OF_NEW_FACTORS: f64 = 1e-3;
        let slack = if self.factor.updates() == 0 { SLACK_OF_NEW_FACTORS } else { SLACK };
        (by_column - by_row).abs() < slack * by_column.abs()
    }
}

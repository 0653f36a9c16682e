//! The state that the primal and the dual simplex share, and how it is computed afresh.

use std::rc::Rc;

use super::breakpoint::RatioTest;
use super::factor::{Factor, Floats};
use super::problem::VariableData;
use super::scaling::Matrix;
use super::vector::{BitSet, Vector};
use crate::engine::random::Random;
use crate::engine::sparse::{Lists, factorize};
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::Program;

/// A position of the basis.
#[derive(Clone, Copy)]
pub(super) struct BasicVariable {
    pub(super) variable: usize,
    pub(super) value: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// The squared length of this row of the basis' inverse, for dual steepest edge.
    pub(super) weight: f64,
}

#[derive(Clone)]
pub(crate) struct Simplex {
    pub(crate) matrix: Rc<Matrix>,
    /// The problem to solve.
    pub(crate) given: Vec<VariableData>,
    /// The same with the shifts and perturbations that keep the pivots going.
    pub(super) working: Vec<VariableData>,
    pub(crate) basis: Basis,
    pub(super) slots: Vec<BasicVariable>,
    pub(super) factor: Factor,
    /// Kept up to date only for the movable variables.
    pub(super) reduced_costs: Vec<f64>,
    /// The variables that are non-basic and not fixed.
    pub(super) movable: BitSet,
    /// The slots whose value lies outside its bounds.
    pub(super) violated: BitSet,
    /// The word of `violated` at which the next scan begins.
    pub(super) scan_from: usize,
    pub(super) tolerance: f64,
    /// Where coefficients are rounded: the size of the entries and reduced costs that may be only that.
    pub(crate) noise: f64,
    pub(super) pivots_left: usize,
    pub(super) random: Random,
    pub(super) entering_column: Vector,
    pub(super) inverse_row: Vector,
    pub(super) pivot_row: Vector,
    pub(super) spare: Vector,
    pub(super) ratio_test: RatioTest,
}

impl BasicVariable {
    #[inline(always)]
    pub(super) fn is_violated(&self, tolerance: f64) -> bool {
        (self.value - self.upper > tolerance) | (self.lower - self.value > tolerance)
    }

    /// How far the value lies above its bounds, or (negative) below them.
    #[inline(always)]
    pub(super) fn violation(&self) -> f64 {
        let (above, below) = (self.value - self.upper, self.value - self.lower);
        (if above > 0.0 { above } else { 0.0 }) + (if below < 0.0 { below } else { 0.0 })
    }
}

impl Simplex {
    pub(crate) fn new(program: &Program, basis: Basis, budget: &Budget) -> Result<Self, Limit> {
        Self::of_matrix(Matrix::of_program(program), basis, budget)
    }

    pub(super) fn of_matrix(
        (matrix, given): (Matrix, Vec<VariableData>),
        mut basis: Basis,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        budget.poll()?;
        let (rows, variables) = (matrix.rows.len(), given.len());
        let mut slots = Vec::with_capacity(rows);
        for variable in 0..variables {
            if basis.is_basic(variable) {
                slots.push(BasicVariable::new(variable));
            }
        }
        Ok(Self {
            factor: factorize_basis(&matrix, &mut slots, &mut basis, budget)?,
            matrix: Rc::new(matrix),
            working: given.clone(),
            given,
            basis,
            slots,
            reduced_costs: vec![0.0; variables],
            movable: BitSet::new(variables),
            violated: BitSet::new(rows),
            scan_from: 0,
            tolerance: 0.0,
            noise: 0.0,
            pivots_left: 0,
            random: Random::new(0),
            entering_column: Vector::new(rows),
            inverse_row: Vector::new(rows),
            pivot_row: Vector::new(variables),
            spare: Vector::new(rows),
            ratio_test: RatioTest::default(),
        })
    }

    /// Moves to another basis, and keeps the weights of the variables that stay basic.
    pub(crate) fn set_basis(&mut self, basis: &Basis, budget: &Budget) -> Result<(), Limit> {
        let mut staying = 0;
        for position in 0..self.slots.len() {
            if basis.is_basic(self.slots[position].variable) {
                self.slots[staying] = self.slots[position];
                staying += 1;
            }
        }
        self.slots.truncate(staying);
        let (new, old) = (&basis.status[..], &self.basis.status[..basis.status.len()]);
        for variable in 0..new.len() {
            if (new[variable] == Status::Basic) & (old[variable] != Status::Basic) {
                self.slots.push(BasicVariable::new(variable));
            }
        }
        self.basis.status.copy_from_slice(&basis.status);
        if staying < self.slots.len() { self.refactor(budget) } else { Ok(()) }
    }

    pub(super) fn refactor(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.factor = factorize_basis(&self.matrix, &mut self.slots, &mut self.basis, budget)?;
        Ok(())
    }

    /// Factorises anew, and computes values and reduced costs without the updates' errors.
    pub(super) fn recompute(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.refactor(budget)?;
        self.compute_reduced_costs();
        self.compute_values();
        Ok(())
    }

    /// Adds a multiple of a variable's column to a vector over the slots.
    #[inline]
    pub(super) fn add_column(
        matrix: &Matrix,
        factor: &Factor,
        vector: &mut Vector,
        variable: usize,
        multiple: f64,
    ) {
        match variable.checked_sub(matrix.columns.len()) {
            Some(row) => vector.add(factor.slot_of_row[row], -multiple),
            None => {
                for entry in matrix.columns.get(variable) {
                    vector.add(factor.slot_of_row[entry.index], multiple * entry.value);
                }
            }
        }
    }

    /// Puts every non-basic variable on a working bound, and solves for the basic ones.
    pub(super) fn compute_values(&mut self) {
        self.spare.expect_dense();
        let working = &self.working[..];
        let statuses = &mut self.basis.status[..working.len()];
        self.movable.assign(working.len(), |variable| {
            let (status, data) = (&mut statuses[variable], &working[variable]);
            if *status == Status::Basic {
                return false;
            }
            *status = data.resting(*status);
            let value = data.value(*status);
            if value != 0.0 {
                Self::add_column(&self.matrix, &self.factor, &mut self.spare, variable, -value);
            }
            data.lower < data.upper
        });
        self.factor.solve(&mut self.spare);
        for slot in &mut self.slots {
            slot.value = 0.0;
        }
        for entry in self.spare.entries.iter() {
            self.slots[entry.index].value = entry.value;
        }
        let (slots, tolerance) = (&mut self.slots[..], self.tolerance);
        self.violated.assign(slots.len(), |position| {
            let slot = &mut slots[position];
            (slot.lower, slot.upper) = (working[slot.variable].lower, working[slot.variable].upper);
            slot.is_violated(tolerance)
        });
    }

    /// Leaves the duals of the working costs gathered in `spare`.
    pub(super) fn solve_for_duals(&mut self) {
        self.spare.expect_dense();
        let (slots, costs) = (&self.slots[..], &mut self.spare.values[..self.slots.len()]);
        for position in 0..slots.len() {
            costs[position] = self.working[slots[position].variable].cost;
        }
        self.factor.solve_transposed(&mut self.spare);
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.solve_for_duals();
        let (working, reduced) = (&self.working[..], &mut self.reduced_costs[..self.working.len()]);
        for variable in 0..working.len() {
            reduced[variable] = working[variable].cost;
        }
        let (of_columns, of_rows) = reduced.split_at_mut(self.matrix.columns.len());
        for dual in self.spare.entries.iter() {
            let row = self.factor.row_of_slot[dual.index];
            of_rows[row] += dual.value;
            for entry in self.matrix.rows.get(row) {
                of_columns[entry.index] -= dual.value * entry.value;
            }
        }
    }

    /// How much the objective gains per unit if a non-basic variable leaves its bound.
    #[inline(always)]
    pub(super) fn gain(&self, variable: usize) -> f64 {
        match self.basis.status[variable] {
            Status::AtLower => -self.reduced_costs[variable],
            Status::AtUpper => self.reduced_costs[variable],
            Status::AtZero | Status::Basic => self.reduced_costs[variable].abs(),
        }
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.violated.count() == 0
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        let mut is_feasible = true;
        self.movable.for_each(|variable| {
            is_feasible &= self.gain(variable) <= self.tolerance.max(self.noise)
        });
        is_feasible
    }
}

impl BasicVariable {
    fn new(variable: usize) -> Self {
        Self { variable, value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 }
    }
}

/// Factorises, with rows in place of any dependent columns, and orders the slots by pivot.
fn factorize_basis(
    matrix: &Matrix,
    slots: &mut [BasicVariable],
    basis: &mut Basis,
    budget: &Budget,
) -> Result<Factor, Limit> {
    let column_count = matrix.columns.len();
    loop {
        let mut entries = 0;
        for slot in slots.iter() {
            entries +=
                if slot.variable < column_count { matrix.columns.length(slot.variable) } else { 1 };
        }
        let mut columns = Lists::with_capacity(slots.len(), entries);
        for slot in slots.iter() {
            match slot.variable.checked_sub(column_count) {
                Some(row) => columns.push(row, -1.0),
                None => columns.extend(matrix.columns.get(slot.variable)),
            }
            columns.finish_list();
        }
        let factors = factorize(&Floats, &columns, slots.len(), budget)?;
        if factors.spare_rows.is_empty() {
            let unordered = slots.to_vec();
            for position in 0..slots.len() {
                slots[position] = unordered[factors.pivots[position].column];
            }
            // Values and reduced costs are computed afresh too, in the units of the factors' costs.
            let other_work = 2 * matrix.rows.entries().len() + 5 * column_count;
            return Ok(Factor::new(factors, other_work));
        }
        for (spare, &position) in factors.spare_columns.iter().enumerate() {
            let row = factors.spare_rows[spare];
            basis.status[slots[position].variable] = Status::AtLower;
            slots[position] = BasicVariable::new(column_count + row);
            basis.status[column_count + row] = Status::Basic;
        }
    }
}

//! The state that the primal and the dual simplex share, and how it is computed afresh.

use std::rc::Rc;

use super::dual_ratio::RatioTest;
use super::factor::{Factor, Floats};
use super::scaling::{Matrix, approximate};
use super::vector::{BitSet, Vector};
use crate::engine::random::Random;
use crate::engine::sparse::{Lists, factorize};
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::{Program, Sense};

/// The bounds and the cost of a variable, scaled.
#[derive(Clone, Copy)]
pub(crate) struct Datum {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) cost: f64,
}

/// A position of the basis.
#[derive(Clone, Copy)]
pub(super) struct Slot {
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
    pub(crate) given: Vec<Datum>,
    /// The same with the shifts and perturbations that keep the pivots going.
    pub(super) working: Vec<Datum>,
    pub(crate) basis: Basis,
    pub(super) slots: Vec<Slot>,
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
    pub(super) pivots_left: usize,
    pub(super) random: Random,
    pub(super) entering_column: Vector,
    pub(super) inverse_row: Vector,
    pub(super) pivot_row: Vector,
    pub(super) spare: Vector,
    pub(super) ratio_test: RatioTest,
}

impl Slot {
    /// How far the value lies above its bounds, or (negative) below them.
    #[inline(always)]
    pub(super) fn violation(&self) -> f64 {
        let (above, below) = (self.value - self.upper, self.value - self.lower);
        (if above > 0.0 { above } else { 0.0 }) + (if below < 0.0 { below } else { 0.0 })
    }
}

impl Datum {
    #[inline]
    pub(super) fn resting(&self, status: Status) -> Status {
        status.resting(self.lower.is_finite(), self.upper.is_finite())
    }

    #[inline]
    pub(super) fn value(&self, status: Status) -> f64 {
        match status {
            Status::AtLower => self.lower,
            Status::AtUpper => self.upper,
            Status::Basic | Status::AtZero => 0.0,
        }
    }
}

impl Simplex {
    pub(crate) fn new(program: &Program, mut basis: Basis, budget: &Budget) -> Result<Self, Limit> {
        let matrix = Matrix::new(program);
        budget.poll()?;
        let (rows, variables) = (program.rows.len(), program.variable_count());
        let cost_scale = if program.sense == Sense::Maximize {
            -matrix.objective_scale
        } else {
            matrix.objective_scale
        };
        let datum = |(variable, &scale): (usize, &f64)| Datum {
            lower: program
                .bounds(variable)
                .lower
                .as_ref()
                .map_or(f64::NEG_INFINITY, |bound| approximate(bound) * scale),
            upper: program
                .bounds(variable)
                .upper
                .as_ref()
                .map_or(f64::INFINITY, |bound| approximate(bound) * scale),
            cost: program
                .columns
                .get(variable)
                .map_or(0.0, |column| approximate(&column.cost) * cost_scale / scale),
        };
        let given: Vec<Datum> = matrix.scale.iter().enumerate().map(datum).collect();
        let mut slots = Vec::with_capacity(rows);
        slots.extend((0..variables).filter(|&variable| basis.is_basic(variable)).map(Slot::new));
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
        let newcomers = (0..basis.status.len())
            .filter(|&variable| basis.is_basic(variable) && !self.basis.is_basic(variable));
        self.slots.retain(|slot| basis.is_basic(slot.variable));
        let staying = self.slots.len();
        self.slots.extend(newcomers.map(Slot::new));
        self.basis.status.copy_from_slice(&basis.status);
        if staying < self.slots.len() { self.refactor(budget) } else { Ok(()) }
    }

    pub(super) fn refactor(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.factor = factorize_basis(&self.matrix, &mut self.slots, &mut self.basis, budget)?;
        Ok(())
    }

    /// Factorises anew, and computes values and reduced costs without the updates' errors.
    pub(super) fn renew(&mut self, budget: &Budget) -> Result<(), Limit> {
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
            None => matrix.columns.get(variable).iter().for_each(|entry| {
                vector.add(factor.slot_of_row[entry.index], multiple * entry.value)
            }),
        }
    }

    /// Puts every non-basic variable on a working bound, and solves for the basic ones.
    pub(super) fn compute_values(&mut self) {
        self.spare.expect_dense();
        for (variable, (status, datum)) in
            self.basis.status.iter_mut().zip(&self.working).enumerate()
        {
            self.movable.set(variable, *status != Status::Basic && datum.lower < datum.upper);
            if *status != Status::Basic {
                *status = datum.resting(*status);
                if datum.value(*status) != 0.0 {
                    Self::add_column(
                        &self.matrix,
                        &self.factor,
                        &mut self.spare,
                        variable,
                        -datum.value(*status),
                    );
                }
            }
        }
        self.factor.solve(&mut self.spare);
        self.slots.iter_mut().for_each(|slot| slot.value = 0.0);
        self.spare.entries.iter().for_each(|entry| self.slots[entry.index].value = entry.value);
        for (position, slot) in self.slots.iter_mut().enumerate() {
            (slot.lower, slot.upper) =
                (self.working[slot.variable].lower, self.working[slot.variable].upper);
            self.violated.set(position, slot.violation().abs() > self.tolerance);
        }
    }

    /// Leaves the duals of the working costs gathered in `spare`.
    pub(super) fn solve_for_duals(&mut self) {
        self.spare.expect_dense();
        for (position, slot) in self.slots.iter().enumerate() {
            self.spare.values[position] = self.working[slot.variable].cost;
        }
        self.factor.solve_transposed(&mut self.spare);
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.solve_for_duals();
        self.reduced_costs
            .iter_mut()
            .zip(&self.working)
            .for_each(|(reduced, datum)| *reduced = datum.cost);
        let (of_columns, of_rows) = self.reduced_costs.split_at_mut(self.matrix.columns.len());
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
        self.violated.words.iter().all(|&word| word == 0)
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        let mut is_feasible = true;
        self.movable.for_each(|variable| is_feasible &= self.gain(variable) <= self.tolerance);
        is_feasible
    }
}

impl Slot {
    fn new(variable: usize) -> Self {
        Self { variable, value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 }
    }
}

/// Factorises, with rows in place of any dependent columns, and orders the slots by pivot.
fn factorize_basis(
    matrix: &Matrix,
    slots: &mut Vec<Slot>,
    basis: &mut Basis,
    budget: &Budget,
) -> Result<Factor, Limit> {
    let column_count = matrix.columns.len();
    loop {
        let size = |slot: &Slot| {
            if slot.variable < column_count { matrix.columns.get(slot.variable).len() } else { 1 }
        };
        let mut columns = Lists::with_capacity(slots.len(), slots.iter().map(size).sum());
        for slot in slots.iter() {
            match slot.variable.checked_sub(column_count) {
                Some(row) => columns.push(row, -1.0),
                None => matrix
                    .columns
                    .get(slot.variable)
                    .iter()
                    .for_each(|entry| columns.push(entry.index, entry.value)),
            }
            columns.finish_list();
        }
        let factors = factorize(&Floats, &columns, slots.len(), budget)?;
        if factors.spare_rows.is_empty() {
            *slots = factors.pivots.iter().map(|pivot| slots[pivot.column]).collect();
            return Ok(Factor::new(factors, 2 * matrix.rows.entries().len() + 5 * column_count));
        }
        for (&position, &row) in factors.spare_columns.iter().zip(&factors.spare_rows) {
            basis.status[slots[position].variable] = Status::AtLower;
            slots[position] = Slot::new(column_count + row);
            basis.status[column_count + row] = Status::Basic;
        }
    }
}

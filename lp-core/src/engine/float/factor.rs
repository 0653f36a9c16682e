//! The LU factors of the basis, kept up to date by Forrest and Tomlin's method.
//!
//! Rows and basis positions are both numbered by pivot, so the solves never permute anything.

use super::vector::{BitSet, Gathered, NEGLIGIBLE, Vector};
use crate::engine::sparse::{Factors, Field, Lists, Pool};

pub(super) struct Floats;

impl Field for Floats {
    type Element = f64;

    #[inline]
    fn size(&self, element: f64) -> f64 {
        if element.abs() > 1e-11 { element.abs() } else { 0.0 }
    }

    #[inline]
    fn is_zero(&self, element: f64) -> bool {
        element.abs() <= NEGLIGIBLE
    }

    #[inline]
    fn inverse(&self, element: f64) -> f64 {
        1.0 / element
    }

    #[inline(always)]
    fn product(&self, left: f64, right: f64) -> f64 {
        left * right
    }

    #[inline(always)]
    fn minus_product(&self, from: f64, left: f64, right: f64) -> f64 {
        from - left * right
    }
}

#[derive(Clone)]
pub(super) struct Factor {
    pub(super) slot_of_row: Vec<usize>,
    pub(super) row_of_slot: Vec<usize>,
    lower_columns: Triangle,
    lower_rows: Triangle,
    upper_columns: Pool<f64>,
    upper_rows: Pool<f64>,
    pub(super) inverse_pivots: Vec<f64>,
    /// The pivots that no update has touched. The others come after them, in the order of `moved`.
    unmoved: BitSet,
    moved: Vec<usize>,
    /// The unmoved pivots with more in their column; a solve can pass over the many others.
    unmoved_with_column: BitSet,
    /// For each update, the slot and the combination of rows that was added to its row.
    eta_slots: Vec<usize>,
    etas: Lists<f64>,
    /// The last entering column and leaving row, halfway through their solves.
    spike: Gathered,
    leaving_row: Gathered,
    /// In rough units of time: to factorise anew, per solve for the updates, and spent on them so far.
    renewal_cost: usize,
    burden: usize,
    burden_paid: usize,
}

#[derive(Clone)]
struct Triangle {
    lists: Lists<f64>,
    non_empty: BitSet,
}

impl Triangle {
    fn new(lists: Lists<f64>) -> Self {
        let mut non_empty = BitSet::new(lists.len());
        (0..lists.len()).for_each(|slot| non_empty.set(slot, !lists.get(slot).is_empty()));
        Self { lists, non_empty }
    }

    #[inline(always)]
    fn apply(&self, vector: &mut Vector, slot: usize) {
        let value = vector.values[slot];
        if value.abs() > NEGLIGIBLE {
            vector.add_multiple(-value, self.lists.get(slot));
        }
    }
}

impl Factor {
    /// `other_work` is what the caller has to redo after each factorisation.
    pub(super) fn new(mut factors: Factors<f64>, other_work: usize) -> Self {
        let size = factors.pivots.len();
        let slot_of_row = factors.renumber();
        let entries = factors.lower.entries().len() + factors.upper.entries().len();
        let mut unmoved = BitSet::new(size);
        (0..size).for_each(|slot| unmoved.insert(slot));
        let upper_columns = Triangle::new(factors.upper.transposed(size));
        Self {
            slot_of_row,
            row_of_slot: factors.pivots.iter().map(|pivot| pivot.row).collect(),
            lower_rows: Triangle::new(factors.lower.transposed(size)),
            lower_columns: Triangle::new(factors.lower),
            upper_columns: upper_columns.lists.into(),
            unmoved_with_column: upper_columns.non_empty,
            upper_rows: factors.upper.into(),
            inverse_pivots: factors.pivots.iter().map(|pivot| pivot.inverse).collect(),
            unmoved,
            moved: Vec::new(),
            eta_slots: Vec::new(),
            etas: Lists::with_capacity(0, 0),
            spike: Gathered::default(),
            leaving_row: Gathered::default(),
            renewal_cost: 2000 + 40 * size + 20 * entries + factors.work + other_work,
            burden: 0,
            burden_paid: 0,
        }
    }

    pub(super) fn updates(&self) -> usize {
        self.eta_slots.len()
    }

    /// Whether a new factorisation would lower the average cost of a pivot.
    pub(super) fn is_worn(&self) -> bool {
        self.burden_paid > self.renewal_cost
            || self.updates() >= 100 + self.inverse_pivots.len() / 20
    }

    /// Replaces a vector by the basis' inverse times it, gathered.
    pub(super) fn solve(&self, vector: &mut Vector) {
        self.solve_undivided(vector);
        vector.gather_scaled(&self.inverse_pivots);
    }

    /// As [`Self::solve`], with the result left in the array and not yet times `inverse_pivots`.
    pub(super) fn solve_undivided(&self, vector: &mut Vector) {
        self.solve_lower(vector);
        self.solve_upper(vector);
    }

    /// As [`Self::solve`], for the column that is about to enter.
    pub(super) fn solve_entering(&mut self, vector: &mut Vector) {
        self.solve_lower(vector);
        vector.copy_to(&mut self.spike);
        self.solve_upper(vector);
        vector.gather_scaled(&self.inverse_pivots);
    }

    /// Replaces a vector by it times the basis' inverse, gathered.
    pub(super) fn solve_transposed(&self, vector: &mut Vector) {
        self.solve_upper_transposed(vector);
        self.solve_lower_transposed(vector);
    }

    /// The row of the basis' inverse for the slot that is about to leave.
    pub(super) fn solve_leaving(&mut self, slot: usize, vector: &mut Vector) {
        vector.start();
        vector.add(slot, 1.0);
        self.solve_upper_transposed(vector);
        vector.copy_to(&mut self.leaving_row);
        self.solve_lower_transposed(vector);
    }

    fn solve_lower(&self, vector: &mut Vector) {
        vector.sweep_up(
            &self.lower_columns.non_empty,
            #[inline(always)]
            |vector, slot| self.lower_columns.apply(vector, slot),
        );
        for (update, &slot) in self.eta_slots.iter().enumerate() {
            let mut sum = 0.0;
            for entry in self.etas.get(update) {
                sum += entry.value * vector.values[entry.index];
            }
            if sum != 0.0 {
                vector.add(slot, sum);
            }
        }
    }

    fn solve_upper(&self, vector: &mut Vector) {
        self.moved.iter().rev().for_each(|&slot| self.subtract_column(vector, slot));
        vector.sweep_down(
            &self.unmoved_with_column,
            #[inline(always)]
            |vector, slot| self.subtract_column(vector, slot),
        );
    }

    #[inline(always)]
    fn subtract_column(&self, vector: &mut Vector, slot: usize) {
        let value = vector.values[slot];
        if value.abs() > NEGLIGIBLE {
            vector.add_multiple(-value * self.inverse_pivots[slot], self.upper_columns.get(slot));
        }
    }

    fn solve_upper_transposed(&self, vector: &mut Vector) {
        vector.sweep_up(
            &self.unmoved,
            #[inline(always)]
            |vector, slot| self.subtract_row(vector, slot),
        );
        self.moved.iter().for_each(|&slot| self.subtract_row(vector, slot));
    }

    fn solve_lower_transposed(&self, vector: &mut Vector) {
        for (update, &slot) in self.eta_slots.iter().enumerate().rev() {
            let value = vector.values[slot];
            if value.abs() > NEGLIGIBLE {
                vector.add_multiple(value, self.etas.get(update));
            }
        }
        vector.sweep_down(
            &self.lower_rows.non_empty,
            #[inline(always)]
            |vector, slot| self.lower_rows.apply(vector, slot),
        );
        vector.gather();
    }

    #[inline(always)]
    fn subtract_row(&self, vector: &mut Vector, slot: usize) {
        let value = vector.values[slot];
        if value.abs() > NEGLIGIBLE {
            let value = value * self.inverse_pivots[slot];
            vector.values[slot] = value;
            vector.add_multiple(-value, self.upper_rows.get(slot));
        } else {
            vector.values[slot] = 0.0;
        }
    }

    /// Puts the last entering column in place of the last leaving one; `pivot` is where they cross.
    pub(super) fn update(&mut self, slot: usize, pivot: f64) {
        for entry in self.upper_columns.get(slot) {
            self.upper_rows.remove(entry.index, slot);
        }
        for entry in self.upper_rows.get(slot) {
            self.upper_columns.remove(entry.index, slot);
        }
        self.upper_columns.clear(slot);
        self.upper_rows.clear(slot);
        for entry in self.spike.iter().filter(|entry| entry.index != slot) {
            self.upper_columns.push(slot, entry.index, entry.value);
            self.upper_rows.push(entry.index, slot, entry.value);
        }
        let old_pivot = 1.0 / self.inverse_pivots[slot];
        for entry in self.leaving_row.iter().filter(|entry| entry.index != slot) {
            self.etas.push(entry.index, entry.value * old_pivot);
        }
        self.etas.finish_list();
        self.eta_slots.push(slot);
        self.inverse_pivots[slot] /= pivot;
        self.unmoved.set(slot, false);
        self.unmoved_with_column.set(slot, false);
        self.moved.retain(|&other| other != slot);
        self.moved.push(slot);
        self.burden += 8 + self.spike.len() + 2 * self.leaving_row.len();
        self.burden_paid += self.burden;
    }
}

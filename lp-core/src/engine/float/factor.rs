//! The LU factors of the basis, kept up to date by Forrest and Tomlin's method.
//!
//! Rows and basis positions are both numbered by pivot, so the solves never permute anything.

use super::triangle::{Triangle, non_empty};
use super::tuning::{LEAST_PIVOT, LEAST_WORN_PIVOT, NEGLIGIBLE};
use super::vector::{BitSet, Gathered, Vector};
use crate::engine::sparse::{Factors, Field, Lists};

/// A column with no larger entry left counts as dependent on the others.
const SINGULAR: f64 = 1e-11;
/// With fewer updates, the factors are about as exact as new ones.
const FRESH_UPDATES: usize = 10;
/// Errors gather even in cheap updates, so there are at most this many, and one for some rows.
const MOST_UPDATES: usize = 100;
const ROWS_PER_UPDATE: usize = 20;
/// Rough times, in multiplications: of a factorisation, and of an update in each later solve.
const RENEWAL_COST: usize = 2000;
const RENEWAL_COST_PER_ROW: usize = 40;
const RENEWAL_COST_PER_ENTRY: usize = 20;
const UPDATE_BURDEN: usize = 8;

pub(super) struct Floats;

impl Field for Floats {
    type Element = f64;

    #[inline]
    fn size(&self, element: f64) -> f64 {
        if element.abs() > SINGULAR { element.abs() } else { 0.0 }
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
    with_lower_column: BitSet,
    with_lower_row: BitSet,
    upper_columns: Triangle,
    upper_rows: Triangle,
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
    /// The non-zeros of the last whole solve by [`Self::solve_partly`], and room for a partial one.
    whole_solve_size: usize,
    needed: Vec<usize>,
    /// In rough units of time: to factorise anew, per solve for the updates, and spent on them so far.
    renewal_cost: usize,
    burden: usize,
    burden_paid: usize,
}

impl Factor {
    /// `other_work` is what the caller has to redo after each factorisation.
    pub(super) fn new(mut factors: Factors<f64>, other_work: usize) -> Self {
        let size = factors.pivots.len();
        let slot_of_row = factors.renumber();
        // Only an elimination that did some work can have cancelled an entry.
        if factors.work > 0 {
            factors.upper.drop_zeros();
        }
        let entries = factors.lower.entries().len() + factors.upper.entries().len();
        let mut unmoved = BitSet::new(size);
        unmoved.assign(size, |_| true);
        let (mut row_of_slot, mut inverse_pivots) = (vec![0; size], vec![0.0; size]);
        for slot in 0..size {
            (row_of_slot[slot], inverse_pivots[slot]) =
                (factors.pivots[slot].row, factors.pivots[slot].inverse);
        }
        let (lower_rows, upper_columns) =
            (factors.lower.transposed(size), factors.upper.transposed(size));
        Self {
            slot_of_row,
            row_of_slot,
            with_lower_column: non_empty(&factors.lower),
            with_lower_row: non_empty(&lower_rows),
            unmoved_with_column: non_empty(&upper_columns),
            lower_rows: Triangle::new(lower_rows),
            lower_columns: Triangle::new(factors.lower),
            upper_columns: Triangle::new(upper_columns),
            upper_rows: Triangle::new(factors.upper),
            inverse_pivots,
            unmoved,
            moved: Vec::new(),
            eta_slots: Vec::new(),
            etas: Lists::with_capacity(0, 0),
            spike: Gathered::default(),
            leaving_row: Gathered::default(),
            renewal_cost: RENEWAL_COST
                + RENEWAL_COST_PER_ROW * size
                + RENEWAL_COST_PER_ENTRY * entries
                + factors.work
                + other_work,
            whole_solve_size: 0,
            needed: Vec::new(),
            burden: 0,
            burden_paid: 0,
        }
    }

    pub(super) fn updates(&self) -> usize {
        self.eta_slots.len()
    }

    pub(super) fn is_fresh(&self) -> bool {
        self.updates() < FRESH_UPDATES
    }

    pub(super) fn least_pivot(&self) -> f64 {
        if self.is_fresh() { LEAST_PIVOT } else { LEAST_WORN_PIVOT }
    }

    /// Whether a new factorisation would lower the average cost of a pivot.
    pub(super) fn is_worn(&self) -> bool {
        self.burden_paid > self.renewal_cost
            || self.updates() >= MOST_UPDATES + self.inverse_pivots.len() / ROWS_PER_UPDATE
    }

    /// Replaces a vector by the basis' inverse times it, gathered.
    pub(super) fn solve(&self, vector: &mut Vector) {
        self.solve_lower(vector);
        self.solve_upper(vector);
        vector.gather_scaled(&self.inverse_pivots);
    }

    /// As [`Self::solve`], with the result left in the array and not yet times `inverse_pivots`.
    /// It is right only at the places of `wanted`.
    ///
    /// A long column of the basis fills in every solve that meets it, although a few places depend
    /// on only a few others. So where whole solves have been much longer, it goes by rows instead.
    pub(super) fn solve_partly(&mut self, vector: &mut Vector, wanted: &Gathered) {
        /// How much longer a whole solve must be, given that rows are walked twice and branch more.
        const ADVANTAGE: usize = 8;
        /// The last whole solve says less and less, so one part in this many is forgotten each time.
        const FORGETTING: usize = 128;
        self.solve_lower(vector);
        if self.whole_solve_size > ADVANTAGE * (wanted.len() + ADVANTAGE)
            && self.find_needed(wanted)
        {
            self.whole_solve_size -= self.whole_solve_size.div_ceil(FORGETTING);
            while let Some(slot) = self.needed.pop() {
                let mut sum = 0.0;
                self.upper_rows.visit(slot, |other, value| {
                    sum += value * vector.values[other] * self.inverse_pivots[other]
                });
                vector.add(slot, -sum);
            }
        } else {
            self.solve_upper(vector);
            self.whole_solve_size = vector.marks.count();
        }
    }

    /// Lists the slots on which the wanted ones depend, in the order of the pivots, unless that
    /// takes as long as a whole solve.
    fn find_needed(&mut self, wanted: &Gathered) -> bool {
        let (mut is_needed, mut work) = (BitSet::new(self.inverse_pivots.len()), 0);
        for entry in wanted.iter() {
            is_needed.insert(entry.index);
        }
        self.needed.clear();
        let mut list = |slot: usize, is_needed: &mut BitSet| {
            self.needed.push(slot);
            if work < self.whole_solve_size {
                self.upper_rows.visit(slot, |other, _| {
                    is_needed.insert(other);
                    work += 1;
                });
            }
        };
        for (word, &unmoved) in self.unmoved.words.iter().enumerate() {
            let mut ahead = unmoved;
            while let pending @ 1.. = is_needed.words[word] & ahead {
                ahead &= !1 << pending.trailing_zeros();
                list(word * 64 + pending.trailing_zeros() as usize, &mut is_needed);
            }
        }
        for &slot in &self.moved {
            if is_needed.contains(slot) {
                list(slot, &mut is_needed);
            }
        }
        work < self.whole_solve_size
    }

    /// As [`Self::solve`], for the column that is about to enter.
    pub(super) fn solve_entering(&mut self, vector: &mut Vector) {
        vector.expect(self.spike.forecast());
        self.solve_lower(vector);
        vector.copy_to(&mut self.spike);
        vector.expect(vector.entries.forecast());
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
        vector.expect(vector.entries.forecast());
        vector.add(slot, 1.0);
        self.solve_upper_transposed(vector);
        vector.copy_to(&mut self.leaving_row);
        self.solve_lower_transposed(vector);
    }

    fn solve_lower(&self, vector: &mut Vector) {
        vector.sweep_up(
            &self.with_lower_column,
            #[inline(always)]
            |vector, slot| subtract_line(&self.lower_columns, vector, slot),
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
        for step in (0..self.moved.len()).rev() {
            self.subtract_column(vector, self.moved[step]);
        }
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
            self.upper_columns.add_to(vector, -value * self.inverse_pivots[slot], slot);
        }
    }

    fn solve_upper_transposed(&self, vector: &mut Vector) {
        vector.sweep_up(
            &self.unmoved,
            #[inline(always)]
            |vector, slot| self.subtract_row(vector, slot),
        );
        for &slot in &self.moved {
            self.subtract_row(vector, slot);
        }
    }

    fn solve_lower_transposed(&self, vector: &mut Vector) {
        for update in (0..self.eta_slots.len()).rev() {
            let value = vector.values[self.eta_slots[update]];
            if value.abs() > NEGLIGIBLE {
                vector.add_multiple(value, self.etas.get(update));
            }
        }
        vector.sweep_down(
            &self.with_lower_row,
            #[inline(always)]
            |vector, slot| subtract_line(&self.lower_rows, vector, slot),
        );
        vector.gather();
    }

    #[inline(always)]
    fn subtract_row(&self, vector: &mut Vector, slot: usize) {
        let value = vector.values[slot];
        if value.abs() > NEGLIGIBLE {
            let value = value * self.inverse_pivots[slot];
            vector.values[slot] = value;
            self.upper_rows.add_to(vector, -value, slot);
        } else {
            vector.values[slot] = 0.0;
        }
    }

    /// Puts the last entering column in place of the last leaving one; `pivot` is where they cross.
    pub(super) fn update(&mut self, slot: usize, pivot: f64) {
        self.upper_columns.clear(slot, &mut self.upper_rows);
        self.upper_rows.clear(slot, &mut self.upper_columns);
        for entry in self.spike.iter() {
            if entry.index != slot {
                self.upper_columns.insert(slot, entry.index, entry.value);
                self.upper_rows.insert(entry.index, slot, entry.value);
            }
        }
        let old_pivot = 1.0 / self.inverse_pivots[slot];
        for entry in self.leaving_row.iter() {
            if entry.index != slot {
                self.etas.push(entry.index, entry.value * old_pivot);
            }
        }
        self.etas.finish_list();
        self.eta_slots.push(slot);
        self.inverse_pivots[slot] /= pivot;
        if !self.unmoved.contains(slot) {
            self.moved.retain(|&other| other != slot);
        }
        self.unmoved.set(slot, false);
        self.unmoved_with_column.set(slot, false);
        self.moved.push(slot);
        self.burden += UPDATE_BURDEN + self.spike.len() + 2 * self.leaving_row.len();
        self.burden_paid += self.burden;
    }
}

/// One step of a solve with a triangle that has ones on its diagonal.
#[inline(always)]
fn subtract_line(triangle: &Triangle, vector: &mut Vector, slot: usize) {
    let value = vector.values[slot];
    if value.abs() > NEGLIGIBLE {
        triangle.add_to(vector, -value, slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::random::Random;
    use crate::engine::sparse::factorize;
    use crate::engine::{Budget, Controls};

    const SIZE: usize = 300;

    /// Mostly a unit column with a neighbour; every fiftieth has nearly all entries.
    fn column(diagonal: usize, random: &mut Random) -> Vec<f64> {
        let mut column = vec![0.0; SIZE];
        for (row, entry) in column.iter_mut().enumerate() {
            if diagonal.is_multiple_of(50) && row % 7 != 3 || row == diagonal + 1 && row % 3 != 0 {
                *entry = (random.factor() - 1.5) / 4.0;
            }
        }
        column[diagonal] = 1.0 + random.factor();
        column
    }

    fn load(vector: &mut Vector, values: &[f64]) {
        for (index, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            vector.add(index, value);
        }
    }

    fn assert_solves(columns: &[Vec<f64>], solution: &Vector, right_side: &[f64]) {
        for (row, side) in right_side.iter().enumerate() {
            let terms =
                solution.entries.iter().map(|entry| columns[entry.index][row] * entry.value);
            assert!((terms.sum::<f64>() - side).abs() < 1e-9);
        }
    }

    #[test]
    fn solves_stay_right_through_updates_of_long_and_short_columns() {
        let random = &mut Random::new(1);
        let written: Vec<Vec<f64>> = (0..SIZE).map(|diagonal| column(diagonal, random)).collect();
        let mut lists = Lists::with_capacity(0, 0);
        for column in &written {
            (0..SIZE)
                .filter(|&row| column[row] != 0.0)
                .for_each(|row| lists.push(row, column[row]));
            lists.finish_list();
        }
        let factors = factorize(&Floats, &lists, SIZE, &Budget::new(&Controls::default())).unwrap();
        let pivots = factors.pivots.clone();
        let by_slot =
            |column: &[f64]| pivots.iter().map(|pivot| column[pivot.row]).collect::<Vec<_>>();
        let mut columns: Vec<_> =
            pivots.iter().map(|pivot| by_slot(&written[pivot.column])).collect();
        let mut factor = Factor::new(factors, 0);
        let (mut entering, mut row, mut part) =
            (Vector::new(SIZE), Vector::new(SIZE), Vector::new(SIZE));
        let mut partial_solves = 0;
        for update in 0..60 {
            let diagonal = if update % 20 == 19 { 100 } else { random.word() as usize % SIZE };
            let new = by_slot(&column(diagonal, random));
            load(&mut entering, &new);
            factor.solve_entering(&mut entering);
            assert_solves(&columns, &entering, &new);

            let slot = pivots.iter().position(|pivot| pivot.column == diagonal).unwrap();
            factor.solve_leaving(slot, &mut row);
            for (other, column) in columns.iter().enumerate() {
                let product: f64 =
                    row.entries.iter().map(|entry| entry.value * column[entry.index]).sum();
                assert!((product - f64::from(other == slot)).abs() < 1e-9);
            }

            let (ones, mut whole) = ([1.0; SIZE], Vector::new(SIZE));
            part.add(slot, 1.0);
            part.gather();
            let wanted = part.entries.clone();
            load(&mut whole, &ones);
            factor.solve(&mut whole);
            load(&mut part, &ones);
            factor.solve_partly(&mut part, &wanted);
            partial_solves += usize::from(factor.whole_solve_size < SIZE);
            let found = part.values[slot] * factor.inverse_pivots[slot];
            assert!((found - whole.gathered(slot)).abs() < 1e-9);
            part.discard();

            factor.update(slot, entering.gathered(slot));
            columns[slot] = new;
        }
        assert!(partial_solves > 10);
    }
}

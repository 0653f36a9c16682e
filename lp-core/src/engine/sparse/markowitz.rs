//! Sparse elimination, with pivots chosen for little fill (Markowitz) among the large enough.

use super::buckets::Buckets;
use super::{Factors, Field, Lists, Peeled, Pool};
use crate::engine::{Budget, Limit};
use crate::order::sorted_by_key;

/// A pivot must be this large against the largest entry of its column.
const THRESHOLD: f64 = 0.1;
/// Rows and columns to look at once a pivot is in hand.
const CANDIDATES: usize = 4;

/// The part of a matrix that is still to be eliminated.
pub(super) struct Active<'a, E> {
    columns: Pool<E>,
    rows: Pool<()>,
    open: &'a mut Peeled,
    open_rows: usize,
    open_columns: usize,
    entry_count: usize,
}

impl<'a, E: Copy + Default> Active<'a, E> {
    pub(super) fn new(matrix: &Lists<E>, open: &'a mut Peeled) -> Self {
        let mut columns = Lists::with_capacity(matrix.len(), 2 * matrix.entries().len());
        let mut pattern = Lists::with_capacity(matrix.len(), matrix.entries().len());
        for column in 0..matrix.len() {
            if open.column_is_open[column] {
                for entry in matrix.get(column).iter().filter(|entry| open.row_is_open[entry.index])
                {
                    columns.push(entry.index, entry.value);
                    pattern.push(entry.index, ());
                }
            }
            columns.finish_list();
            pattern.finish_list();
        }
        let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
        Self {
            entry_count: columns.entries().len(),
            columns: columns.into(),
            rows: pattern.transposed(open.row_is_open.len()).into(),
            open_rows: count(&open.row_is_open),
            open_columns: count(&open.column_is_open),
            open,
        }
    }

    fn is_dense(&self) -> bool {
        2 * self.entry_count >= self.open_rows * self.open_columns
    }

    pub(super) fn eliminate_while_sparse<F: Field<Element = E>>(
        &mut self,
        field: &F,
        factors: &mut Factors<E>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        if self.is_dense() {
            return Ok(());
        }
        let (row_count, column_count) =
            (self.open.row_is_open.len(), self.open.column_is_open.len());
        let (mut by_row, mut by_column) = (
            Buckets::new(row_count, self.open_columns),
            Buckets::new(column_count, self.open_rows),
        );
        (0..row_count)
            .filter(|&row| self.open.row_is_open[row])
            .for_each(|row| by_row.file(row, self.rows.get(row).len()));
        for column in (0..column_count).filter(|&column| self.open.column_is_open[column]) {
            by_column.file(column, self.columns.get(column).len());
        }
        let mut multipliers = vec![Multiplier::default(); row_count];
        while !self.is_dense() {
            if self.open_rows.is_multiple_of(64) {
                budget.poll()?;
            }
            let Some((row, column)) = self.choose_pivot(field, &by_row, &by_column) else {
                self.give_up_on_columns(factors);
                break;
            };
            self.eliminate(field, (row, column), &mut multipliers, factors);
            by_row.remove(row);
            by_column.remove(column);
            let step = factors.pivots.len() - 1;
            factors
                .lower
                .get(step)
                .iter()
                .for_each(|entry| by_row.file(entry.index, self.rows.get(entry.index).len()));
            factors
                .upper
                .get(step)
                .iter()
                .for_each(|entry| by_column.file(entry.index, self.columns.get(entry.index).len()));
        }
        Ok(())
    }

    fn give_up_on_columns(&mut self, factors: &mut Factors<E>) {
        for (column, is_open) in
            self.open.column_is_open.iter_mut().enumerate().filter(|(_, is_open)| **is_open)
        {
            *is_open = false;
            factors.spare_columns.push(column);
        }
    }

    fn choose_pivot<F: Field<Element = E>>(
        &self,
        field: &F,
        by_row: &Buckets,
        by_column: &Buckets,
    ) -> Option<(usize, usize)> {
        let least_size = |column: usize| {
            let largest = self
                .columns
                .get(column)
                .iter()
                .map(|entry| field.size(entry.value))
                .fold(0.0, |a, b| if a > b { a } else { b });
            (THRESHOLD * largest).max(f64::MIN_POSITIVE)
        };
        let (mut best, mut least_fill, mut seen) = (None, usize::MAX, 0);
        for count in 1..=self.open_rows.max(self.open_columns) {
            let is_enough = |least_fill: usize, seen: usize| {
                least_fill <= (count - 1) * (count - 1)
                    || least_fill < usize::MAX && seen >= CANDIDATES
            };
            for column in by_column.with_count(count) {
                let least_size = least_size(column);
                for entry in self.columns.get(column) {
                    let fill = (count - 1) * (self.rows.get(entry.index).len() - 1);
                    if fill < least_fill && field.size(entry.value) >= least_size {
                        (best, least_fill) = (Some((entry.index, column)), fill);
                    }
                }
                seen += 1;
                if is_enough(least_fill, seen) {
                    return best;
                }
            }
            for row in by_row.with_count(count) {
                for column in self.rows.get(row).iter().map(|entry| entry.index) {
                    let entries = self.columns.get(column);
                    let fill = (count - 1) * (entries.len() - 1);
                    let is_large = || {
                        entries.iter().any(|entry| {
                            entry.index == row && field.size(entry.value) >= least_size(column)
                        })
                    };
                    if fill < least_fill && is_large() {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                seen += 1;
                if is_enough(least_fill, seen) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate<F: Field<Element = E>>(
        &mut self,
        field: &F,
        (row, column): (usize, usize),
        multipliers: &mut [Multiplier<E>],
        factors: &mut Factors<E>,
    ) {
        let inverse = field.inverse(self.columns.remove(column, row));
        self.rows.remove(row, column);
        for entry in self.columns.get(column) {
            let value = field.product(entry.value, inverse);
            multipliers[entry.index] = Multiplier { value, last_column: column };
            factors.lower.push(entry.index, value);
            self.rows.remove(entry.index, column);
        }
        for entry in self.rows.get(row) {
            factors.upper.push(entry.index, self.columns.remove(entry.index, row));
        }
        factors.finish_pivot(row, column, inverse);

        let (lower, upper) = (
            factors.lower.get(factors.pivots.len() - 1),
            factors.upper.get(factors.pivots.len() - 1),
        );
        for across in upper.iter().filter(|_| !lower.is_empty()) {
            let entries = self.columns.get_mut(across.index);
            factors.work += entries.len() + lower.len();
            // Rows outside the pivot column have a multiplier of zero, which saves a branch.
            for entry in entries {
                let multiplier = &mut multipliers[entry.index];
                entry.value = field.minus_product(entry.value, multiplier.value, across.value);
                multiplier.last_column = across.index;
            }
            for down in
                lower.iter().filter(|down| multipliers[down.index].last_column != across.index)
            {
                self.columns.push(
                    across.index,
                    down.index,
                    field.minus_product(E::default(), down.value, across.value),
                );
                self.rows.push(down.index, across.index, ());
                self.entry_count += 1;
            }
        }
        lower.iter().for_each(|down| multipliers[down.index].value = E::default());
        self.entry_count -= lower.len() + upper.len() + 1;
        (self.open.row_is_open[row], self.open.column_is_open[column]) = (false, false);
        self.open_rows -= 1;
        self.open_columns -= 1;
    }

    /// The open rows, the open columns from the sparsest on, and their cells column by column.
    pub(super) fn into_dense(self) -> (Vec<usize>, Vec<usize>, Vec<E>) {
        let open =
            |flags: &[bool]| (0..flags.len()).filter(|&line| flags[line]).collect::<Vec<usize>>();
        let (rows, columns) = (open(&self.open.row_is_open), open(&self.open.column_is_open));
        let order =
            sorted_by_key(columns.len(), &|place| self.columns.get(columns[place]).len() as u64);
        let columns: Vec<usize> = order.map(|place| columns[place]).collect();
        let mut position = vec![0; self.open.row_is_open.len()];
        rows.iter().enumerate().for_each(|(place, &row)| position[row] = place);
        let mut cells = vec![E::default(); rows.len() * columns.len()];
        for (place, &column) in columns.iter().enumerate() {
            for entry in self.columns.get(column) {
                cells[place * rows.len() + position[entry.index]] = entry.value;
            }
        }
        (rows, columns, cells)
    }
}

#[derive(Clone, Copy, Default)]
struct Multiplier<E> {
    value: E,
    /// The last column in which this row was seen to have an entry.
    last_column: usize,
}

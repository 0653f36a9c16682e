//! Sparse elimination, with pivots chosen for little fill (Markowitz) among the large enough.

use super::buckets::Buckets;
use super::factors::{Factors, Field};
use super::lists::{Lists, Pool, position};
use super::peel::Peeled;
use crate::engine::{Budget, Limit};
use crate::order::sorted_by_key;

/// A pivot must be this large against the largest entry of its column.
const THRESHOLD: f64 = 0.1;
/// Rows and columns to look at once a pivot is in hand.
const CANDIDATES: usize = 4;
/// Pivots between looks at the clock.
const POLL_INTERVAL: usize = 64;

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
                for entry in matrix.get(column) {
                    if open.row_is_open[entry.index] {
                        columns.push(entry.index, entry.value);
                        pattern.push(entry.index, ());
                    }
                }
            }
            columns.finish_list();
            pattern.finish_list();
        }
        let peeled = open.row_singletons.len() + open.column_singletons.len();
        Self {
            entry_count: columns.entries().len(),
            columns: columns.into(),
            rows: pattern.transposed(open.row_is_open.len()).into(),
            open_rows: open.row_is_open.len() - peeled,
            open_columns: open.column_is_open.len() - peeled,
            open,
        }
    }

    /// Whether half the cells are filled, from where arrays beat lists.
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
        for &row in &open_lines(&self.open.row_is_open) {
            by_row.file(row, self.rows.get(row).len());
        }
        for &column in &open_lines(&self.open.column_is_open) {
            by_column.file(column, self.columns.get(column).len());
        }
        let mut multipliers = vec![Multiplier::default(); row_count];
        while !self.is_dense() {
            if self.open_rows.is_multiple_of(POLL_INTERVAL) {
                budget.poll()?;
            }
            let Some((row, column)) = self.choose_pivot(field, &by_row, &by_column) else {
                factors.spare_columns = open_lines(&self.open.column_is_open);
                self.open.column_is_open.fill(false);
                break;
            };
            self.eliminate(field, (row, column), &mut multipliers, factors);
            by_row.remove(row);
            by_column.remove(column);
            let step = factors.pivots.len() - 1;
            for entry in factors.lower.get(step) {
                by_row.file(entry.index, self.rows.get(entry.index).len());
            }
            for entry in factors.upper.get(step) {
                by_column.file(entry.index, self.columns.get(entry.index).len());
            }
        }
        Ok(())
    }

    fn choose_pivot<F: Field<Element = E>>(
        &self,
        field: &F,
        by_row: &Buckets,
        by_column: &Buckets,
    ) -> Option<(usize, usize)> {
        let least_size = |column: usize| {
            let mut largest = 0.0;
            for entry in self.columns.get(column) {
                let size = field.size(entry.value);
                largest = if size > largest { size } else { largest };
            }
            (THRESHOLD * largest).max(f64::MIN_POSITIVE)
        };
        let (mut best, mut least_fill, mut seen) = (None, usize::MAX, 0);
        for count in 1..self.open_rows.max(self.open_columns) + 1 {
            let is_enough = |least_fill: usize, seen: usize| {
                least_fill <= (count - 1) * (count - 1)
                    || least_fill < usize::MAX && seen >= CANDIDATES
            };
            let mut next = by_column.first(count);
            while let Some(column) = next {
                next = by_column.after(column);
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
            let mut next = by_row.first(count);
            while let Some(row) = next {
                next = by_row.after(row);
                for entry in self.rows.get(row) {
                    let (column, entries) = (entry.index, self.columns.get(entry.index));
                    let fill = (count - 1) * (entries.len() - 1);
                    if fill < least_fill
                        && field.size(entries[position(entries, row)].value) >= least_size(column)
                    {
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
        for across in if lower.is_empty() { &[] } else { upper } {
            let entries = self.columns.get_mut(across.index);
            factors.work += entries.len() + lower.len();
            // Rows outside the pivot column have a multiplier of zero, which saves a branch.
            for entry in entries {
                let multiplier = &mut multipliers[entry.index];
                entry.value = field.minus_product(entry.value, multiplier.value, across.value);
                multiplier.last_column = across.index;
            }
            for down in lower {
                if multipliers[down.index].last_column != across.index {
                    let fill = field.minus_product(E::default(), down.value, across.value);
                    self.columns.push(across.index, down.index, fill);
                    self.rows.push(down.index, across.index, ());
                    self.entry_count += 1;
                }
            }
        }
        for down in lower {
            multipliers[down.index].value = E::default();
        }
        self.entry_count -= lower.len() + upper.len() + 1;
        (self.open.row_is_open[row], self.open.column_is_open[column]) = (false, false);
        self.open_rows -= 1;
        self.open_columns -= 1;
    }

    /// What is left, with the columns from the sparsest on.
    pub(super) fn into_dense(self) -> Dense<E> {
        let (rows, open) =
            (open_lines(&self.open.row_is_open), open_lines(&self.open.column_is_open));
        let mut positions = vec![0; self.open.row_is_open.len()];
        for (position, &row) in rows.iter().enumerate() {
            positions[row] = position;
        }
        let mut columns = Vec::with_capacity(open.len());
        let mut cells = vec![E::default(); rows.len() * open.len()];
        for place in sorted_by_key(open.len(), &|place| self.columns.get(open[place]).len() as u64)
        {
            for entry in self.columns.get(open[place]) {
                cells[columns.len() * rows.len() + positions[entry.index]] = entry.value;
            }
            columns.push(open[place]);
        }
        Dense { rows, columns, cells }
    }
}

fn open_lines(is_open: &[bool]) -> Vec<usize> {
    let mut lines = Vec::new();
    for (line, &is_open) in is_open.iter().enumerate() {
        if is_open {
            lines.push(line);
        }
    }
    lines
}

/// Some rows and columns of a matrix, and their cells column by column.
pub(super) struct Dense<E> {
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
    pub(super) cells: Vec<E>,
}

impl<E: Copy + Default> Dense<E> {
    pub(super) fn new(columns: &Lists<E>, row_count: usize) -> Self {
        let mut cells = vec![E::default(); row_count * columns.len()];
        for column in 0..columns.len() {
            for entry in columns.get(column) {
                cells[column * row_count + entry.index] = entry.value;
            }
        }
        Self { rows: (0..row_count).collect(), columns: (0..columns.len()).collect(), cells }
    }
}

#[derive(Clone, Copy, Default)]
struct Multiplier<E> {
    value: E,
    /// The last column in which this row was seen to have an entry.
    last_column: usize,
}
